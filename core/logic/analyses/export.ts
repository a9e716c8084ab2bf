import * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { View } from "../../analysis/views.ts";
import { columnNames, observedNames } from "../patterns/layout.ts";
import type { Patterns } from "../patterns/patterns.ts";
import { grade } from "../simulation/grading.ts";
import { namesTable } from "./names-table.ts";
import {
  chainsOption,
  circuitInputs,
  faultInputs,
  faultOptions,
  patternInputs,
  patternOptions,
} from "./options.ts";
import { faultsOutput, patternsOutput } from "./outputs.ts";
import { Setup } from "./setup.ts";
import { statusesOf } from "./statuses.ts";

export interface Export {
  top: string;
  patterns: number;
  /** In each pattern. */
  vectors: number;
  columnCount: number;
  observedCount: number;
  /** With `--list`. */
  columns?: string[];
  observed?: string[];
}

const inputs = { ...circuitInputs, ...patternInputs, ...faultInputs };
const options = z.object({ ...patternOptions(true), chains: chainsOption, ...faultOptions.shape });

function patternsOf(
  { inputs: given, options: chosen }: Completed<typeof inputs, z.output<typeof options>, Export>,
  setup: Setup,
): Patterns {
  return setup.patterns(given.patterns, chosen);
}

export const exportAnalysis = defineAnalysis({
  name: "logic export",
  title: "Pattern export",
  summary:
    "Patterns with their responses as plain text, STIL or a Verilog test bench; or the scan-cut netlist",
  live: true,
  seeded: true,
  inputs,
  options,
  suggestedOptions: { random: 100 },

  run(given, chosen, context): Findings<Export> {
    const setup = new Setup(given, chosen, context);
    const { layout } = setup;
    const [columns, observed] = [columnNames(layout), observedNames(layout)];
    const patterns = setup.patternsIfAny(given.patterns, chosen)?.count ?? 0;
    const counts = {
      patterns,
      vectors: layout.vectors,
      columnCount: columns.length,
      observedCount: observed.length,
    };
    return { result: { top: setup.circuit.name, ...counts, ...(chosen.list && { columns, observed }) } };
  },

  outputs: {
    out: patternsOutput(patternsOf, true),
    faultsOut: faultsOutput((done: Parameters<typeof patternsOf>[0], setup) =>
      statusesOf(grade(setup.gradingTask(patternsOf(done, setup)), { progress: done.context.checkpoint })),
    ),
  },

  verdict: ({ top, patterns, columnCount, observedCount }) => ({
    status: "none",
    sentence: `${top} has ${plural(columnCount, "column")} and ${plural(observedCount, "observed value")}${patterns > 0 ? `, and ${plural(patterns, "pattern")} to export` : ""}.`,
  }),

  present({ patterns, vectors, columnCount, observedCount, columns, observed }, medium): View[] {
    const metrics = [
      {
        label: "Patterns",
        value: formatCount(patterns),
        detail: vectors === 2 ? "of two vectors each" : undefined,
      },
      { label: "Columns", value: formatCount(columnCount) },
      { label: "Observed values", value: formatCount(observedCount) },
    ];
    const hint: View = {
      type: "notes",
      title: "Files",
      notes: [
        `${medium === "window" ? "Export, above," : "--out"} writes plain patterns, STIL, a Verilog test bench or the scan-cut netlist.`,
      ],
    };
    return [
      { type: "metrics", metrics },
      ...(medium === "report" ? [] : [hint]),
      ...namesTable("Columns of a vector", columns),
      ...namesTable("Observed values", observed),
    ];
  },
});
