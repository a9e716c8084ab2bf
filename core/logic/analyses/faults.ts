import * as z from "zod";
import { defineAnalysis } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { TableView, View } from "../../analysis/views.ts";
import { defectsKind } from "../faults/defects.ts";
import { FAULT_MODELS, FaultList, faultModelOf, type FaultOptions } from "../faults/fault-list.ts";
import { circuitInputs, circuitOf, circuitOptions } from "./options.ts";

export interface FaultCount {
  top: string;
  model: FaultOptions["model"];
  /** Classes. */
  total: number;
  uncollapsed: number;
  assumptions: string[];
  /** With `--list`. */
  classes?: string[][];
}

const faultOptions = z.object({
  model: option(z.enum(FAULT_MODELS).default("stuck-at"), {
    label: "Fault model",
    help: "the fault model",
    usual: true,
  }),
  collapse: option(z.enum(["equiv", "none"]).default("equiv"), {
    label: "Collapse",
    help: "count equivalent stuck-at or transition faults as one",
    usual: true,
  }),
  ...circuitOptions.shape,
});

function assumptionsOf({ model, collapse, sites, scan }: FaultOptions): string[] {
  if (model === "stuck-open")
    return [
      "Each output of each gate is a static CMOS network derived from its function, with a fault for each transistor.",
    ];
  if (model === "table")
    return ["Each gate of a type in the defect table has a fault for each defect of that type."];
  return [
    `Faults sit on the stem of each net, and on its branch to ${sites === "pins" ? "each sink" : "each sink if it has several"}. A library cell is one gate.`,
    `The clock network has no faults${scan === "full" ? ", nor have asynchronous clear and preset pins" : ""}.`,
    collapse === "none"
      ? "Every fault counts on its own."
      : "Faults that are equivalent at a gate count as one; dominance is not used.",
  ];
}

export const faults = defineAnalysis({
  name: "logic faults",
  title: "Fault list",
  summary: "The stuck-at, transition, stuck-open or defect-table faults of a netlist, in equivalence classes",
  live: true,
  inputs: {
    ...circuitInputs,
    defects: {
      kind: defectsKind,
      label: "Defect table",
      help: "the defects of each cell type, for --model table",
      ifAbsent: "None: only the table model needs one",
    },
  },
  options: faultOptions,

  run(inputs, options, context) {
    const circuit = circuitOf(inputs, options, context.warn);
    const model = faultModelOf(circuit, options, inputs.defects.at(0));
    const classes = new FaultList(
      model,
      options.collapse === "equiv" ? model.collapse?.(context.checkpoint) : undefined,
    ).members();
    const result: FaultCount = {
      top: circuit.name,
      model: options.model,
      total: classes.length,
      uncollapsed: classes.reduce((sum, names) => sum + names.length, 0),
      assumptions: assumptionsOf(options),
      ...(options.list && { classes }),
    };
    return { result };
  },

  verdict({ top, model, total, uncollapsed }) {
    const classes = total === uncollapsed ? "" : ` in ${plural(total, "class", "classes")}`;
    return {
      status: "none",
      sentence: `${top} has ${plural(uncollapsed, `${model === "table" ? "defect" : model} fault`)}${classes}.`,
    };
  },

  present({ total, uncollapsed, classes, assumptions }): View[] {
    const table: TableView | undefined = classes && {
      type: "table",
      title: "Classes",
      columns: [
        { label: "Class", style: "code" },
        { label: "Its other faults", style: "code" },
      ],
      rows: classes.map(([first, ...rest]) => [first, rest.join(" ")]),
    };
    const metrics = [
      { label: "Classes", value: formatCount(total) },
      { label: "Faults", value: formatCount(uncollapsed) },
    ];
    return [
      { type: "metrics", metrics },
      ...(table ? [table] : []),
      { type: "notes", title: "Assumptions", notes: assumptions },
    ];
  },
});
