import { defineAnalysis } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { TableView, View } from "../../analysis/views.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { columnsOf, observedOf } from "../circuit/model.ts";
import { Sites } from "../faults/sites.ts";
import { circuitInputs, circuitOf, circuitOptions } from "./options.ts";

export interface CircuitInfo {
  top: string;
  inputs: number;
  outputs: number;
  flipFlops: number;
  gates: number;
  depth: number;
  clocks: string[];
  sites: number;
  /** How many gates and flip-flops there are of each type. */
  cellTypes: Record<string, number>;
  warnings: string[];
  /** With `--list`. */
  columns?: string[];
  observed?: string[];
}

function namesTable(title: string, names: string[] | undefined): TableView[] {
  const columns: TableView["columns"] = [
    { label: "Bit", style: "number" },
    { label: "Name", style: "code" },
  ];
  return names
    ? [{ type: "table", title, columns, rows: names.map((name, index) => [String(index + 1), name]) }]
    : [];
}

export const info = defineAnalysis({
  name: "logic info",
  title: "Circuit summary",
  summary: "The ports, clocks, gates, flip-flops and fault sites of a netlist",
  live: true,
  inputs: circuitInputs,
  options: circuitOptions,

  run(inputs, options, context) {
    const warnings: string[] = [];
    const circuit = circuitOf(inputs, options, (warning) => warnings.push(warning));
    warnings.forEach(context.warn);
    const { gates, flipFlops } = circuit;
    const byType = [...groupBy([...gates, ...flipFlops], ({ type }) => type.name)];
    const result: CircuitInfo = {
      top: circuit.name,
      inputs: circuit.inputs.length,
      outputs: circuit.outputs.length,
      flipFlops: flipFlops.length,
      gates: gates.length,
      depth: circuit.depth,
      clocks: circuit.clocks,
      sites: new Sites(circuit, options.sites).list.length,
      cellTypes: Object.fromEntries(byType.map(([name, cells]) => [name, cells.length])),
      warnings,
      ...(options.list && {
        columns: columnsOf(circuit, options.scan),
        observed: observedOf(circuit, options.scan),
      }),
    };
    return { result };
  },

  verdict: ({ top, gates, flipFlops, sites }) => ({
    status: "none",
    sentence: `${top} has ${plural(gates, "gate")}, ${plural(flipFlops, "flip-flop")} and ${plural(sites, "fault site")}.`,
  }),

  present(result): View[] {
    const { clocks } = result;
    const types = Object.entries(result.cellTypes).sort(([, first], [, second]) => second - first);
    return [
      {
        type: "metrics",
        metrics: [
          {
            label: "Inputs",
            value: formatCount(result.inputs),
            detail: clocks.length > 0 ? `and the clock network's ${clocks.join(", ")}` : undefined,
          },
          { label: "Outputs", value: formatCount(result.outputs) },
          { label: "Flip-flops", value: formatCount(result.flipFlops) },
          {
            label: "Gates",
            value: formatCount(result.gates),
            detail: `${formatCount(result.depth)} on the longest path`,
          },
          { label: "Fault sites", value: formatCount(result.sites) },
        ],
      },
      {
        type: "table",
        title: "Cells by type",
        columns: [
          { label: "Type", style: "code" },
          { label: "Cells", style: "number" },
        ],
        rows: types.map(([name, count]) => [name, formatCount(count)]),
      },
      ...namesTable("Columns of a vector", result.columns),
      ...namesTable("Observed values", result.observed),
    ];
  },
});
