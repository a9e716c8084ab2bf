/** The input and the options that the analyses share, and the function that they work on. */
import * as z from "zod";
import type { Completed, Context, Inputs, InputSpecs, OutputSpec } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { budgetOf } from "../../engines/budget.ts";
import { Assembly, type Separation, separationOf } from "../blocks/assembly.ts";
import { tableFileOf } from "../blocks/table-files.ts";
import { composed } from "../blocks/writing.ts";
import { functionKind } from "../documents.ts";
import { Effort } from "../exact/effort.ts";
import { chosenSplit, exactSingle } from "../exact/single.ts";
import { relationOf } from "../function/building.ts";
import { MAX_DOMAIN, type SetFunction } from "../function/model.ts";
import { readFunction } from "../function/read.ts";
import type { Relation } from "../function/relation.ts";
import { readSplit, type Split } from "../function/split.ts";

export const functionInputs = {
  function: {
    kind: functionKind,
    label: "Function",
    help: "an Espresso PLA, or a set matrix (.smx)",
    positional: true,
    suggested: [{ name: "comparator.pla", text: functionKind.template }],
  },
} satisfies InputSpecs;

export const AUTOMATIC = "auto";

export const radixOption = option(z.int().min(2).max(MAX_DOMAIN).optional(), {
  label: "Values of a wire",
  help: "the values of each wire of g; by default the largest domain",
  placeholder: "N",
  ifUnset: "the largest domain",
});

export const splitOptions = z.object({
  v: option(z.string(), {
    label: "V, the bound set",
    help: `the inputs of V, or ${AUTOMATIC} for a set that saves many wires`,
    placeholder: "NAMES",
    usual: true,
  }),
  u: option(z.string().optional(), {
    label: "U",
    help: "the inputs of U, which may overlap V; by default all the others",
    placeholder: "NAMES",
    ifUnset: "the others",
    usual: true,
  }),
  radix: radixOption,
});

export const separationOptions = splitOptions.extend({
  method: option(z.enum(["exact", "table"]).default("exact"), {
    label: "Method",
    help: "the fewest classes, or first fit on the table of blankets",
    usual: true,
  }),
  then: option(z.string().optional(), {
    label: "Further steps",
    help: "separate blocks further, each as BLOCK:V or BLOCK:V/U, with semicolons between",
    placeholder: "STEPS",
  }),
});

/** What a result keeps to build its blocks again. */
export interface Built {
  name: string;
  radix: number;
  separations: Separation[];
}

export class Setup {
  readonly read: SetFunction;
  readonly relation: Relation;
  readonly effort: Effort;
  readonly radix: number;

  constructor(inputs: Inputs<typeof functionInputs>, context: Context, radix?: number) {
    this.effort = new Effort(budgetOf(context));
    this.read = readFunction(inputs.function[0], context.warn);
    this.relation = relationOf(this.read, this.effort.budget);
    this.radix =
      radix ?? Math.max(...[...this.read.inputs, ...this.read.outputs].map(({ domain }) => domain));
  }

  splitOf({ u, v }: { u?: string; v: string }, block = this.relation, flags?: string[]): Split {
    const isLeftToUs = v.trim() === AUTOMATIC && !block.inputs.some(({ name }) => name === AUTOMATIC);
    if (!isLeftToUs) return readSplit(block, u, v, flags);
    if (u !== undefined || block.inputs.length === 0)
      throw inputError(`V can be ${AUTOMATIC} only where there are inputs, and U is left out.`);
    return chosenSplit(block, this.radix, this.effort);
  }

  namesOf(inputs: number[]): string[] {
    return inputs.map((input) => this.read.inputs[input].name);
  }

  /** The first separation, and then the further steps, each an exact single one. */
  assemble(first: Separation, steps = ""): { assembly: Assembly; verified: boolean; built: Built } {
    const assembly = new Assembly(this.relation, this.radix, this.effort.budget, [first]);
    for (const step of steps.split(";").filter((text) => text.trim() !== "")) {
      const [, name, v, u] = /^\s*([^:]+?)\s*:([^/]+)(?:\/(.*))?$/s.exec(step) ?? [];
      if (name === undefined) throw inputError(`--then: "${step.trim()}" is not BLOCK:V or BLOCK:V/U.`);
      const block = assembly.blockNamed(name);
      const split = this.splitOf({ u, v }, block, ["--then", "--then"]);
      assembly.separate(separationOf(split.u, [exactSingle(block, split, this.effort)], name));
    }
    const built = { name: this.read.name, radix: this.radix, separations: assembly.separations };
    return { assembly, verified: composed(this.relation, assembly.blocks).verified, built };
  }
}

type Finished = Completed<typeof functionInputs, unknown, { kept: { built?: Built } }>;

export function rebuilt({ inputs, context, result: { kept } }: Finished): {
  setup: Setup;
  assembly?: Assembly;
} {
  const setup = new Setup(inputs, context, kept.built?.radix);
  return {
    setup,
    assembly:
      kept.built && new Assembly(setup.relation, setup.radix, setup.effort.budget, kept.built.separations),
  };
}

function blocksOf(finished: Finished): Assembly | undefined {
  return (
    rebuilt(finished).assembly ?? void finished.context.warn("There is no separation, so nothing is written.")
  );
}

export function blockOutputs<Result extends Finished["result"]>(): Record<
  "blif" | "tables",
  OutputSpec<typeof functionInputs, unknown, Result>
> {
  return {
    blif: {
      help: "write the blocks as one BLIF model, or as BLIF-MV if a signal has more than two values",
      files: [{ label: "BLIF", name: "blocks.blif" }],
      write(finished) {
        const assembly = blocksOf(finished);
        return assembly && composed(assembly.whole, assembly.blocks).blif;
      },
    },
    tables: {
      help: "write each block, with its don't cares, as a PLA or a set matrix",
      files: [{ label: "Tables of the blocks", name: "tables" }],
      isFolder: true,
      write(finished) {
        const assembly = blocksOf(finished);
        return assembly && new Map(assembly.blocks.map(tableFileOf));
      },
    },
  };
}
