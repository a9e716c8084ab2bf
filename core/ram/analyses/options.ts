/** The options that RAM analyses share, and their reading into the engine's settings. */
import * as z from "zod";
import type { Context, Source } from "../../analysis/contract.ts";
import { FaultlineError, inputError, type Problem, toProblem } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { memoryOptions, readMemoryDesign } from "../../memory/design.ts";
import { addressesKind, patternsKind } from "../backgrounds/kinds.ts";
import { testKind } from "../documents.ts";
import type { Scope, Settings } from "../engine/settings.ts";
import { readNeighbourhood } from "../faults/neighbourhood.ts";
import { readPlaces } from "../faults/places.ts";
import type { Include } from "../march/arguments.ts";
import { readBackgrounds } from "../march/backgrounds.ts";
import type { MarchTest } from "../march/model.ts";
import { compileTest, type Geometry, type Program } from "../march/program.ts";
import { readTest } from "../march/shorthand.ts";

const neighbourhoodOption = option(z.string().default("type1"), {
  label: "Neighbourhood",
  help: "for neighbourhood faults and multirun:HxW: type1, type2, or a picture such as .#./#v#/.#.",
  placeholder: "PICTURE",
});

export const testOptions = memoryOptions.extend({
  wordBackgrounds: option(z.string().optional(), {
    label: "Word backgrounds",
    ofTest: true,
    help: 'run the test once for each of these words: "standard", or words separated by commas',
    placeholder: "LIST",
  }),
  neighbourhood: neighbourhoodOption,
});

export const backToBackOption = option(z.enum(["element", "time", "cell"]).default("element"), {
  label: "Back to back",
  help: "which operations are consecutive: those of one visit, those adjacent in time, or all on the cell",
});

export const anyOption = option(z.enum(["both", "up", "down"]).default("both"), {
  label: "⇕ runs",
  help: "the directions that a ⇕ element may take",
});

export const scopeOptions = testOptions.extend({
  aggressors: option(z.enum(["both", "shared", "distinct"]).default("both"), {
    label: "Aggressors",
    help: "whether linked two-cell primitives without names share their aggressor",
  }),
  scope: option(z.enum(["both", "inter", "intra"]).default("both"), {
    label: "Scope",
    help: "count couplings between words, within a word, or both",
  }),
  shapes: option(z.string().optional(), {
    label: "Shapes",
    help: "place each fault of several cells on these shapes instead, such as P1,P5 or anywhere",
    placeholder: "LIST",
  }),
  at: option(z.string().optional(), {
    label: "Shapes at",
    help: "put the top left of each shape only here",
    placeholder: "ROW,COL",
  }),
  cells: option(z.string().optional(), {
    label: "Addresses",
    help: "put faults only on these addresses, in place of any shapes",
    placeholder: "A,B,…",
  }),
});

export const gradingOptions = scopeOptions.extend({
  init: option(z.enum(["any", "0", "1"]).default("any"), {
    label: "Power-up",
    help: "what the cells hold at power-up",
  }),
  any: anyOption,
  backToBack: backToBackOption,
});

type TestOptions = z.output<typeof testOptions>;

/** A file is looked for as its name is written, and then beside the test that names it. */
function includeFor(source: Source, context: Context): Include {
  const folder = /^.*[\\/]/.exec(source.name)?.[0];
  return (name, holds, location) => {
    const kind = { patterns: patternsKind, addresses: addressesKind, test: testKind }[holds];
    let problem: Problem | undefined;
    for (const path of folder ? [name, folder + name] : [name]) {
      try {
        return context.include(path, kind);
      } catch (error) {
        if (toProblem(error).kind !== "input") throw error;
        problem ??= toProblem(error);
      }
    }
    throw new FaultlineError({ ...(problem as Problem), location: problem?.location ?? location });
  };
}

export function testOf(
  source: Source,
  options: { neighbourhood?: string },
  context: Context,
  block?: Geometry,
): MarchTest {
  const { warn, checkpoint, settings } = context;
  const neighbourhood = readNeighbourhood(options.neighbourhood);
  return readTest(source, {
    warn,
    checkpoint,
    block,
    neighbourhood,
    seed: settings.seed,
    include: includeFor(source, context),
  });
}

/** For the analyses that take only plain tests. */
export function programOf(
  source: Source,
  options: Partial<TestOptions> & { width: number },
  context: Context,
): Program {
  return compileTest(
    testOf(source, options, context, sizeOf(options)),
    readBackgrounds(options.wordBackgrounds, options.width),
  );
}

export function warnIfScrambled(designs: Source[], { warn }: Context): void {
  for (const design of designs)
    if (!readMemoryDesign(design, warn).topology.isPlain)
      warn(
        `This analysis leaves out the scrambling of ${design.name}: it takes addresses and data to be physical.`,
      );
}

export function sizeOf({ rows, cols }: Partial<Geometry>): Geometry | undefined {
  if (rows !== undefined && cols !== undefined) return { rows, cols };
  if (rows === undefined && cols === undefined) return undefined;
  throw inputError("A size needs both --rows and --cols.");
}

/** The side of the largest array, which bounds a position when no size is given. */
const LARGEST: Geometry = { rows: 2 ** 24, cols: 2 ** 24 };

/** Reads a whole number in decimal or 0x form that must be below `count`. */
export function readIndex(flag: string, text: string, noun: string, count: number): number {
  if (!/^(\d+|0x[\da-f]+)$/i.test(text))
    throw inputError(`${flag}: "${text}" is not a valid ${noun}.`, "Expected a whole number.");
  if (Number(text) < count) return Number(text);
  throw inputError(
    `${flag}: there is no ${noun} ${text}.`,
    `They count from 0 to ${formatCount(count - 1)}.`,
  );
}

export function listItems(text: string): string[] {
  return text.replace(/\s*=\s*/g, "=").match(/[^\s,;]+/g) ?? [];
}

export function readCorner(text: string, size: Geometry | undefined): NonNullable<Scope["at"]> {
  const { rows, cols } = size ?? { rows: LARGEST.rows / 2, cols: LARGEST.cols / 2 };
  const items = listItems(text);
  if (items.length !== 2)
    throw inputError(`--at: "${text}" is not a row and a column.`, "Expected such as 2,5.");
  return {
    row: readIndex("--at", items[0], "row", rows),
    column: readIndex("--at", items[1], "column", cols),
  };
}

function readCells(text: string, { rows, cols }: Geometry): number[] {
  const cells = listItems(text).map((item) => readIndex("--cells", item, "address", rows * cols));
  if (cells.length === 0 || new Set(cells).size < cells.length) {
    throw inputError(
      `--cells: "${text}" is not a list of different addresses.`,
      "Expected such as 11,35,51.",
    );
  }
  return cells.sort((first, second) => first - second);
}

export function scopeOf(options: z.output<typeof scopeOptions>): Scope {
  const { width, aggressors, shapes, at, cells } = options;
  const size = sizeOf(options);
  const complain = (message: string, hint?: string): never => {
    throw inputError(`--shapes: ${message}.`, hint);
  };
  return {
    width,
    size,
    neighbourhood: readNeighbourhood(options.neighbourhood),
    aggressors,
    words: options.scope,
    shapes: shapes === undefined ? undefined : readPlaces(shapes, complain),
    at: at === undefined ? undefined : readCorner(at, size),
    cells: cells === undefined ? undefined : readCells(cells, size ?? { rows: LARGEST.rows, cols: 1 }),
  };
}

export function settingsOf(options: z.output<typeof gradingOptions>): Settings {
  const init = options.init === "any" ? undefined : options.init === "1" ? 1 : 0;
  return { ...scopeOf(options), init, any: options.any, backToBack: options.backToBack };
}
