/** The cell that `cmos testable` is given, and the one that it makes. */
import * as z from "zod";
import type { Context, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { Cell } from "../cell.ts";
import { type Structure, structureOf } from "../network/network.ts";
import { withControls } from "../testable/modification.ts";
import { split, type SplitStage, stagesOf } from "../testable/parts.ts";
import { gradingOptions } from "./grading.ts";
import { cellOptions, loadCell } from "./loading.ts";

export const testableOptions = cellOptions.extend({
  control: option(z.enum(["p", "n"]).default("p"), {
    label: "Control transistor",
    help: "the part that the control transistor cuts off",
    usual: true,
  }),
  controlPerStage: option(z.boolean().default(false), {
    label: "A control input for each stage",
    help: "give each stage its own control input, in place of one TC",
    usual: true,
  }),
  ...gradingOptions.shape,
});

export type TestableOptions = z.output<typeof testableOptions>;

export interface Modification {
  cell: Cell;
  structure: Structure;
  stages: SplitStage[];
  modified: Cell;
}

export function modificationOf(sources: Source[], options: TestableOptions, context: Context): Modification {
  const { cell, network } = loadCell(sources, options, context);
  const structure = structureOf(network);
  const stages = stagesOf(structure).map((stage) => {
    const parts = split(structure, stage);
    if (typeof parts !== "string") return parts;
    const states = stage.nodes.filter((net) => structure.isState[net]);
    const names =
      stage.nodes.length === 0
        ? [stage.switches[0].name]
        : (states.length > 0 ? states : stage.nodes).map((net) => cell.nets[net]);
    throw inputError(
      `The stage of ${listSome(names, 4)} in ${cell.name} cannot be made testable: ${parts}.`,
      "Each stage needs one node, with only p-transistors above it and only n-transistors below.",
    );
  });
  return {
    cell,
    structure,
    stages,
    modified: withControls(cell, stages, options.control, options.controlPerStage),
  };
}
