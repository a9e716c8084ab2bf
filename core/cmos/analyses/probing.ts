/** From the item that a click gives to the view of a cell, for any verb. */
import * as z from "zod";
import type { Context, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { itemsOf } from "../../analysis/options.ts";
import type { Probe, TransistorView } from "../../analysis/transistors.ts";
import { type Cell, namesOf } from "../cell.ts";
import { formatVector } from "../charge/automaton.ts";
import { StageTables } from "../charge/stage-table.ts";
import { defectTable, MOST_INPUTS_FOR_FAULTS } from "../faults/classification.ts";
import { faultNamed } from "../network/faults.ts";
import { chargeView } from "../pictures/cell-view.ts";
import { describeFault } from "../pictures/narration.ts";
import type { Subcircuit } from "../spice/reader.ts";
import type { Netlist } from "./loading.ts";
import { Study } from "./study.ts";

/** What the views of a verb need of its run. */
export interface Shown<Options, Result, Role extends string = "netlist"> {
  inputs: Record<Role | "netlist", Source[]>;
  options: Options;
  result: Result;
  context: Context;
}

/** A click must be answered quickly, so a larger cell gets no search for a test. */
const MOST_TRANSISTORS_SEARCHED = 400;

const probeSchema = z.object({
  cell: z.string(),
  version: z.string().optional(),
  fault: z.string().optional(),
  vectors: z.array(z.string().regex(/^[01]*$/)).optional(),
  robust: z.boolean().optional(),
  strict: z.boolean().optional(),
  focus: z.string().optional(),
});

/** Undefined for an item of the outcomes, which is a plain name. */
export function probeIn(item: string): Probe | undefined {
  try {
    return probeSchema.parse(JSON.parse(item));
  } catch {
    return undefined;
  }
}

export function subcircuitOf(netlist: Netlist, { cell }: Probe): Subcircuit {
  const found = netlist.find(cell);
  if (!found) throw inputError(`There is no subcircuit "${cell}".`);
  return found;
}

/** With a fault and no vectors it shows a shortest test, a robust one if there is such. */
export function probed(cell: Cell, probe: Probe, context: Context, summary = ""): TransistorView {
  const faults = itemsOf(probe.fault).map((id) => faultNamed(cell, id));
  const width = namesOf(cell, "input").length;
  const show = (test: number[], words: string): TransistorView => {
    const vectors =
      probe.vectors ?? (test.length > 0 ? test : [0]).map((vector) => formatVector(vector, width));
    return chargeView(cell, faults, { ...probe, vectors }, words, context.checkpoint);
  };
  if (faults.length !== 1) return show([], summary);
  if (width > MOST_INPUTS_FOR_FAULTS || cell.transistors.length > MOST_TRANSISTORS_SEARCHED)
    return show([], "The cell is too large to search for a test here. Toggle its inputs to try one.");
  const study = new Study(cell, new StageTables(), context);
  const table = defectTable(study.bench, study.faulty(faults[0]));
  return show(
    (table.witness.length === 2 && table.robustTests.at(0)) || table.witness,
    describeFault(faults[0].id, table),
  );
}
