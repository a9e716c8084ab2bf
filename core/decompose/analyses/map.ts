import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { amount, metricsOf } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import type { SchematicView } from "../../analysis/schematic.ts";
import type { View } from "../../analysis/views.ts";
import { Random } from "../../engines/random.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { readImplementation } from "../blocks/checking.ts";
import { writeBlif } from "../blocks/covers.ts";
import { realizes } from "../blocks/writing.ts";
import { isBinary } from "../function/model.ts";
import { Mapper, type MappingStep } from "../mapping/mapper.ts";
import { circuitDrawing } from "../pictures/blocks.ts";
import { functionInputs, Setup } from "./setup.ts";
import { proofMetric, verdictWithProof } from "./views.ts";

export interface Mapping {
  /** Without constants and buffers. */
  luts: number;
  depth: number;
  maxFanin: number;
  verified: boolean;
  blif: string;
  steps: MappingStep[];
  kept: { name: string; lutSize: number; schematic?: SchematicView };
}

const ZEAL = { fast: 0.1, normal: 1, high: 8 };
const STEPS_SHOWN = 200;

function describe(step: MappingStep): string {
  switch (step.kind) {
    case "lut":
      return `${step.output} is one table of ${step.inputs.join(" ") || "no input"}`;
    case "sum":
      return `${step.output} is a sum of ${plural(step.products, "product")}`;
    case "split":
      return `split on ${step.input}`;
    case "rewiring":
      return `rewired from ${step.from} tables to ${step.to}, after:`;
    case "separation":
      return `${step.v.join(" ")}${step.shared.length > 0 ? `, sharing ${step.shared.join(" ")},` : ""} in ${plural(step.classes, "class", "classes")} on ${step.wires.join(" ") || "no wire"}`;
  }
}

/** What follows a separation stands below it, and only branches are indented. */
function outline(steps: MappingStep[], indent = ""): string[] {
  return steps.flatMap((step) => [
    indent + describe(step),
    ...(!("steps" in step)
      ? []
      : outline(
          step.steps,
          step.kind === "separation" && step.steps.length === 1 && steps.length === 1
            ? indent
            : `${indent}  `,
        )),
  ]);
}

export const map = defineAnalysis({
  name: "decompose map",
  title: "Mapping to lookup tables",
  summary: "Decomposes a function into few lookup tables of K inputs, and proves the network",
  live: false,
  seeded: true,
  inputs: functionInputs,
  options: z.object({
    lut: option(z.int().min(3).max(8), {
      label: "Inputs of a table",
      help: "the inputs of a lookup table, from 3 to 8",
      placeholder: "K",
      usual: true,
    }),
    effort: option(z.enum(["fast", "normal", "high"]).default("normal"), {
      label: "Effort",
      help: "how long to look for a smaller network",
      usual: true,
    }),
  }),
  suggestedOptions: { lut: 4 },

  run(inputs, { lut: lutSize, effort: zeal }, context): Findings<Mapping> {
    const { relation, effort } = new Setup(inputs, context);
    if (!isBinary(relation))
      throw inputError(`${relation.name} has multi-valued signals, and only binary functions can be mapped.`);
    const mapper = new Mapper(relation, lutSize, effort, new Random(context.settings.seed));
    const steps = mapper.map(relation, ZEAL[zeal]);
    const { covers, ...figures } = mapper.circuit.finished((name) => mapper.wires.claim(name), effort.budget);
    const blif = writeBlif(relation, covers);
    if (effort.limit) context.warn(`${effort.limit.message} This is the best network so far.`);
    return {
      result: {
        ...figures,
        verified: realizes(relation, blif),
        blif,
        steps,
        kept: { name: relation.name, lutSize },
      },
    };
  },

  illustrate({ inputs, context, result }) {
    const implementation = readImplementation(
      { name: "", text: result.blif },
      new Setup(inputs, context).relation,
      false,
      NO_WARNINGS,
    );
    result.kept.schematic = circuitDrawing(implementation).view;
  },

  outputs: {
    blif: {
      help: "write the network as BLIF",
      files: [{ label: "BLIF", name: "mapped.blif" }],
      write: ({ result }) => result.blif,
    },
  },

  verdict: ({ verified, luts, depth, kept }) =>
    verdictWithProof(
      verified,
      `${kept.name} takes ${plural(luts, "lookup table")} of ${kept.lutSize} inputs, ${depth} deep.`,
    ),

  present({ verified, luts, depth, maxFanin, steps, kept: { schematic } }): View[] {
    const lines = outline(steps);
    const text = [
      ...lines.slice(0, STEPS_SHOWN),
      ...(lines.length > STEPS_SHOWN ? [`and ${plural(lines.length - STEPS_SHOWN, "more step")}`] : []),
    ].join("\n");
    return [
      ...metricsOf(
        proofMetric(verified),
        amount("Lookup tables", luts),
        amount("Depth", depth),
        amount("Most inputs", maxFanin),
      ),
      ...(schematic ? [schematic] : []),
      { type: "source", title: "Separations", text },
    ];
  },
});
