import { defineAnalysis } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { TableView, View } from "../../analysis/views.ts";
import { type Basis, basisOf } from "./assumptions.ts";
import { circuitInputs, faultInputs, faultOptions } from "./options.ts";
import { faultsOutput } from "./outputs.ts";
import { Setup } from "./setup.ts";

export interface FaultCount extends Basis {
  /** Classes. */
  total: number;
  uncollapsed: number;
  /** With `--list`. */
  classes?: string[][];
}

export const faults = defineAnalysis({
  name: "logic faults",
  title: "Fault list",
  summary: "The stuck-at, transition, stuck-open or defect-table faults of a netlist, in equivalence classes",
  live: true,
  inputs: { ...circuitInputs, ...faultInputs },
  options: faultOptions,

  run(inputs, options, context): { result: FaultCount } {
    const setup = new Setup(inputs, options, context);
    const { count, uncollapsed } = setup.faults;
    return {
      result: {
        ...basisOf(setup),
        total: count,
        uncollapsed,
        ...(options.list && { classes: setup.faults.members() }),
      },
    };
  },

  outputs: { faultsOut: faultsOutput(() => undefined) },

  verdict({ top, model, total, uncollapsed }: FaultCount) {
    const classes = total === uncollapsed ? "" : ` in ${plural(total, "class", "classes")}`;
    return {
      status: "none",
      sentence: `${top} has ${plural(uncollapsed, `${model === "table" ? "defect" : model} fault`)}${classes}.`,
    };
  },

  present({ total, uncollapsed, classes, assumptions }: FaultCount): View[] {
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
