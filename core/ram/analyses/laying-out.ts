/** The options that lay a test out on one array, and their reading into a schedule. */
import * as z from "zod";
import type { Context, InputSpec, Source } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { option, type OptionValue } from "../../analysis/options.ts";
import { memoryInput, memoryKind, readMemoryDesign } from "../../memory/design.ts";
import type { Geometry } from "../../memory/tile.ts";
import { Topology } from "../../memory/topology.ts";
import type { Complain } from "../../text/lines.ts";
import { testKind } from "../documents.ts";
import { readBackgrounds } from "../march/backgrounds.ts";
import { splitShorthand } from "../march/catalogue.ts";
import { formatTest, isPlain, type MarchTest } from "../march/model.ts";
import { type Pattern, readPattern } from "../march/pattern.ts";
import { readPolynomial } from "../march/polynomial.ts";
import { compileTest, type Program } from "../march/program.ts";
import { readBlocks } from "../schedule/blocks.ts";
import { buildSchedule } from "../schedule/build.ts";
import { type Observation, type Schedule, Wiring } from "../schedule/model.ts";
import { sizeOf, testOf, testOptions } from "./options.ts";

const MAX_SIGNATURE_BITS = 128;

export const arrayInputs = {
  memory: memoryInput,
  topology: {
    kind: memoryKind,
    label: "Topology",
    help: "a file with the size of the array and its scrambling",
    ifAbsent: "None: as the memory design has it",
    folded: true,
  },
} satisfies Record<string, InputSpec>;

export const arrayOptions = z.object({
  descramble: option(z.boolean().default(false), {
    label: "Descramble",
    ofTest: true,
    help: "read the test in physical addresses and data",
  }),
  blocks: option(z.string().optional(), {
    label: "Blocks",
    ofTest: true,
    help: "run the test on one block after another: 8/4 addresses, 8x8/4x4 rectangles, or lines",
    placeholder: "SIZE/STEP",
  }),
  feedback: option(z.enum(["held", "reread"]).default("held"), {
    label: "Feedback",
    ofTest: true,
    help: "whether a circular test carries its end cell from shift to shift, or reads it each time",
  }),
  signature: option(z.string().default("full"), {
    label: "Signature",
    ofTest: true,
    help: "what sig and check keep: the full contents, or their remainder by a polynomial such as x^4+x+1",
    placeholder: "full|POLY",
  }),
  observe: option(z.enum(["signature", "parity"]).default("signature"), {
    label: "Observe",
    ofTest: true,
    help: "judge a transparent test by its signatures, or by an on-line parity checker",
  }),
});

export const startOption = option(z.string().optional(), {
  label: "Contents",
  help: "what the memory holds at the start, as a pattern; for a transparent test 0 unless given",
  placeholder: "PATTERN",
});

export const layoutOptions = testOptions.extend(arrayOptions.shape);

type LayoutOptions = Omit<z.output<typeof layoutOptions>, "cycleNs"> & { init?: string };
export type ArrayInputs = Record<keyof typeof arrayInputs, Source[]>;

function complaintOf(flag: string): Complain {
  return (message, hint) => {
    throw inputError(`${flag}: ${message}.`, hint);
  };
}

/** Undefined for `any`. */
export function readContents(text: string): Pattern | undefined {
  const written = text.toLowerCase().replace(/\s/g, "");
  return written === "any" ? undefined : readPattern(written, complaintOf("--init"));
}

/** For a fault-free run: a transparent test starts from zeros unless it is told otherwise, and any other from the unknown. */
export function startingContents({ isTransparent }: Schedule, init: string | undefined): Pattern | undefined {
  const contents = init === undefined ? undefined : readContents(init);
  if (isTransparent && init !== undefined && !contents)
    throw inputError(
      "--init: one run of a transparent test needs its contents.",
      "Expected a pattern such as 0 or 0110.",
    );
  return contents ?? (isTransparent ? ["0"] : undefined);
}

/** With the name of the design that gives it, if one is scrambled. */
function scramblingOf(
  { memory, topology }: ArrayInputs,
  size: Geometry,
  { warn }: Context,
): { name: string; topology: Topology } | undefined {
  const designs = [...topology, ...memory].map((source) => ({ source, ...readMemoryDesign(source, warn) }));
  const scrambled = designs.filter((design) => !design.topology.isPlain);
  if (scrambled.length > 1)
    throw inputError(`Both ${scrambled[0].source.name} and ${scrambled[1].source.name} give a scrambling.`);
  // The size of a plain memory design may be overruled, but not that of a map.
  for (const { source, topology: own } of topology.length > 0 ? designs : scrambled) {
    if (own.size.rows !== size.rows || own.size.cols !== size.cols)
      throw inputError(
        `The sizes disagree: ${source.name} has ${own.size.rows} rows and ${own.size.cols} columns, and not ${size.rows} and ${size.cols}.`,
        "The topology gives the size; leave out --rows and --cols.",
      );
  }
  return scrambled.map(({ source, topology: own }) => ({ name: source.name, topology: own })).at(0);
}

function observationOf({ feedback, signature: text, observe }: LayoutOptions): Observation {
  const isFull = text.trim().toLowerCase() === "full";
  const signature = isFull ? undefined : readPolynomial(text, complaintOf("--signature"));
  if (signature && signature[0] > MAX_SIGNATURE_BITS)
    throw limitError(`--signature: the degree may be at most ${MAX_SIGNATURE_BITS}.`);
  return { feedback, signature, isParity: observe === "parity" };
}

/** A test with the array that it is given for, if any. */
export class TestSetup {
  readonly test: MarchTest;
  readonly size: Geometry | undefined;
  /** Whether it is the same on every array, so that `program` serves. */
  readonly isPlain: boolean;
  readonly #source: Source;
  readonly #options: LayoutOptions;
  readonly #context: Context;
  readonly #scrambling: ReturnType<typeof scramblingOf>;
  readonly #observation: Observation;

  constructor(source: Source, inputs: ArrayInputs, options: LayoutOptions, context: Context) {
    [this.#source, this.#options, this.#context] = [source, options, context];
    this.size = sizeOf(options);
    this.#scrambling = this.size && scramblingOf(inputs, this.size, context);
    this.#observation = observationOf(options);
    this.test = testOf(source, options, context, this.size && readBlocks(options.blocks, this.size)[0].shape);
    const isScrambled = this.#scrambling !== undefined;
    this.isPlain = this.test.elements.every(isPlain) && options.blocks === undefined && !isScrambled;
    if (options.descramble && !isScrambled) context.warn("--descramble has no effect without a scrambling.");
    const firstRow = /^[01]*/.exec(options.init?.trim() ?? "")?.[0] ?? "";
    if (this.size && firstRow.length > this.size.cols)
      context.warn(
        `--init: a row has only ${this.size.cols} columns, so the rest of the pattern is not used. Put : before it for a bit for each address.`,
      );
    const [{ kind: first }] = this.test.elements;
    const { signature, isParity } = this.#observation;
    if (isParity && first !== "sig" && first !== "save")
      context.warn("--observe has no effect unless the test is transparent.");
    if (signature && (isParity || !this.test.elements.some(({ kind }) => kind === "check")))
      context.warn("--signature has no effect unless the test checks one.");
  }

  /** The flags that give another command this test and this array. */
  flags({ rows, cols }: Geometry): [string, OptionValue | undefined][] {
    const [options, source, { seed }] = [this.#options, this.#source, this.#context.settings];
    const isBuiltIn = testKind.builtIns?.find(source.name)?.text === source.text;
    const defaults = layoutOptions.parse({});
    const keys = [
      "width",
      "wordBackgrounds",
      "neighbourhood",
      "descramble",
      "blocks",
      "feedback",
      "signature",
      "observe",
    ] as const;
    return [
      [
        "test",
        isBuiltIn ? source.name : splitShorthand(source.text) ? source.text.trim() : formatTest(this.test),
      ],
      ["topology", this.#scrambling?.name],
      ["rows", !this.#scrambling && rows],
      ["cols", !this.#scrambling && cols],
      ...keys.map((key): [string, OptionValue | undefined] => [
        key,
        options[key] !== defaults[key] && options[key],
      ]),
      ["seed", seed !== 1 && seed],
    ];
  }

  program(): Program {
    return compileTest(this.test, readBackgrounds(this.#options.wordBackgrounds, this.#options.width));
  }

  /** `standIn` is the size to take if none is given and the test needs none. */
  schedule(standIn?: Geometry): Schedule {
    const [options, context] = [this.#options, this.#context];
    const size = this.size ?? (this.isPlain ? standIn : undefined);
    if (!size)
      throw inputError(
        `${this.isPlain ? "This command" : options.blocks === undefined ? this.test.name : "--blocks"} needs a size.`,
        "Give --rows and --cols, --memory or --topology.",
      );
    const testFor = (block: Geometry, index: number): MarchTest =>
      index === 0 ? this.test : testOf(this.#source, options, context, block);
    const layout = {
      ...this.#observation,
      isParity: this.#observation.isParity && ["sig", "save"].includes(this.test.elements[0].kind),
      wiring: new Wiring(this.#scrambling?.topology ?? new Topology(size), options.descramble),
      blocks: options.blocks,
      backgrounds: readBackgrounds(options.wordBackgrounds, options.width),
    };
    return buildSchedule(testFor, layout, context.checkpoint);
  }
}
