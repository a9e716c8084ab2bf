/** Every single input change from every stable state that determinate changes lead to. */
import { inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import type { Budget } from "../../engines/budget.ts";
import { setValue, valueOf } from "../../engines/explorer/fields.ts";
import { StateGraph } from "../../engines/explorer/graph.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import { DIGITS } from "../../netlist/ternary.ts";
import { type Display, MOST_LISTED } from "../machine/display.ts";
import { keyOf } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import type { Hazard } from "./hazards.ts";

export interface FlowRow {
  from: string;
  /** The values of the inputs before the change. */
  inputs: string;
  input: string;
  outcome: string[];
  hazards: Record<string, Hazard>;
  determinate: boolean;
}

export interface FlowTable {
  rows: FlowRow[];
  /** The key of each row's stable state. */
  origins: string[];
  rowCount: number;
  improper: number;
  stableCount: number;
  limit?: Problem;
}

/** Follows a change from one state to another that differs from it at most in its inputs. */
export type Transition = (
  before: Int32Array,
  start: Int32Array,
) => { outcome: string[]; hazards: Hazard[]; end?: Int32Array };

export function isProper({ determinate, hazards }: Pick<FlowRow, "determinate" | "hazards">): boolean {
  return determinate && Object.values(hazards).every((hazard) => hazard === "none");
}

export function hazardsByName(
  { network }: Pick<Machine, "network">,
  hazards: Hazard[],
): Record<string, Hazard> {
  return Object.fromEntries(network.outputs.map((net, output) => [network.nets[net], hazards[output]]));
}

export function flowTable(
  machine: Machine,
  display: Display,
  transition: Transition,
  budget: Budget,
): FlowTable {
  if (machine.inputs.length === 0) throw inputError("--all: the network has no inputs to change.");
  const first = transition(machine.initial, machine.initial).end;
  if (!first)
    throw inputError(
      "--all: the initial state is not stable, and does not settle in one state.",
      "Give a stable one with --init.",
    );
  const table: FlowTable = { rows: [], origins: [], rowCount: 0, improper: 0, stableCount: 0 };
  const expand = (before: Int32Array, emit: (next: Int32Array) => void): void => {
    budget.tick(table.rowCount / machine.inputs.length, graph.size);
    const inputs = machine.inputs.map((field) => DIGITS[valueOf(before, field)]).join("");
    for (const field of machine.inputs) {
      const start = before.slice();
      setValue(start, field, 1 - valueOf(before, field));
      const { outcome, hazards, end } = transition(before, start);
      const input = edgeOf(field.name, valueOf(start, field));
      const row = {
        from: display.textOf(before),
        inputs,
        input,
        outcome,
        hazards: hazardsByName(machine, hazards),
        determinate: end !== undefined,
      };
      if (!isProper(row)) table.improper++;
      if (table.rowCount++ < MOST_LISTED) {
        table.rows.push(row);
        table.origins.push(keyOf(machine, before));
      }
      if (end) emit(end);
    }
  };
  const graph: StateGraph = new StateGraph({ words: machine.words, expand }, [first], budget);
  table.limit = untilLimit(() => graph.explore());
  return { ...table, stableCount: graph.size };
}
