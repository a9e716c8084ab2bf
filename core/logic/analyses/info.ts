import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { Exploration, SchematicView } from "../../analysis/schematic.ts";
import type { View } from "../../analysis/views.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { type Circuit, columnsOf, observedOf, type Scan } from "../circuit/model.ts";
import { Sites } from "../faults/sites.ts";
import { schematicOf, withFlips } from "../pictures/schematic.ts";
import { probeCircuit } from "../simulation/probe.ts";
import { circuitOf } from "./loading.ts";
import { namesTable } from "./names-table.ts";
import { circuitInputs, circuitOptions } from "./options.ts";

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
  kept?: { schematic: SchematicView };
}

/** The values are those of the vector of zeros, apart from what the user has flipped. */
function liveSchematic(circuit: Circuit, scan: Scan, exploration?: Exploration): SchematicView {
  const columns = columnsOf(circuit, "full");
  const probe = probeCircuit(circuit, scan, withFlips("0".repeat(columns.length), columns, exploration));
  return schematicOf(
    circuit,
    exploration,
    { probe, flips: true },
    {
      title: `Schematic of ${circuit.name}`,
      summary: "The values are those under a vector of zeros.",
      item: "circuit",
    },
  );
}

export const info = defineAnalysis({
  name: "logic info",
  title: "Circuit summary",
  summary: "The ports, clocks, gates, flip-flops and fault sites of a netlist",
  live: true,
  inputs: circuitInputs,
  options: circuitOptions,

  run(inputs, options, context): Findings<CircuitInfo> {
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
      sites: new Sites(circuit, options.sites).count,
      cellTypes: Object.fromEntries(byType.map(([name, cells]) => [name, cells.length])),
      warnings,
      ...(options.list && {
        columns: columnsOf(circuit, options.scan),
        observed: observedOf(circuit, options.scan),
      }),
    };
    return { result };
  },

  illustrate({ inputs, options, context, result }) {
    result.kept = { schematic: liveSchematic(circuitOf(inputs, options, context.warn), options.scan) };
  },

  explain: ({ inputs, options, context }, { exploration }) => [
    liveSchematic(circuitOf(inputs, options, context.warn), options.scan, exploration),
  ],

  verdict: ({ top, gates, flipFlops, sites }) => ({
    status: "none",
    sentence: `${top} has ${plural(gates, "gate")}, ${plural(flipFlops, "flip-flop")} and ${plural(sites, "fault site")}.`,
  }),

  present(result, medium): View[] {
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
      ...(result.kept && medium !== "terminal" ? [result.kept.schematic] : []),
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
