/** The flow table of `--all`, for `race` and `ternary` alike. */
import type { Findings, OutcomeKey, Verdict } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { subjectOf } from "../../analysis/runs.ts";
import type { Medium, View } from "../../analysis/views.ts";
import { setValue, valueOf } from "../../engines/explorer/fields.ts";
import { ternaryText } from "../machine/display.ts";
import { stateOfKey } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import { type FlowRow, flowTable, isProper, type Transition } from "../races/flow-table.ts";
import { isForcing } from "../races/forcing.ts";
import { type InputChange, judgeBounds, type TernaryBounds } from "../races/ternary.ts";
import type { NetworkFacts, Setup } from "./setup.ts";
import type { Model } from "./views.ts";
import { type Kept, runViews } from "./witnesses.ts";

export interface Flow extends NetworkFacts {
  inputs: string[];
  rows: FlowRow[];
  rowCount: number;
  improper: number;
  keyCombinational?: boolean;
  truncated?: true;
  limitReached?: true;
  kept: Kept & Model & { origins: string[]; stableCount: number };
}

const [OUTCOMES_LISTED, HAZARDS_LISTED] = [4, 4];

export function flowOf(setup: Setup, transition: Transition, model: Model): Findings<Flow> {
  const { machine, display, budget } = setup;
  const { rows, rowCount, improper, origins, stableCount, limit } = flowTable(
    machine,
    display,
    transition,
    budget,
  );
  const result: Flow = {
    ...setup.facts,
    inputs: machine.inputs.map(({ name }) => name),
    rows,
    rowCount,
    improper,
    ...(limit ? { limitReached: true } : { keyCombinational: isForcing(machine, undefined, budget) }),
    ...(rowCount > rows.length && { truncated: true }),
    kept: { ...model, witnesses: [], origins, stableCount },
  };
  return { result, limit };
}

/** The value of each net in one state, and the inputs in which another differs from it. */
export function asNets(
  machine: Machine,
): (before: Int32Array, start: Int32Array) => { before: Uint8Array; changes: InputChange[] } {
  const { network, inputs } = machine;
  const probe = machine.probe([...network.nets.keys()]);
  return (before, start) => ({
    before: probe(before).slice(),
    changes: inputs.flatMap((field, input): InputChange[] =>
      valueOf(before, field) === valueOf(start, field)
        ? []
        : [[network.inputs[input], valueOf(start, field)]],
    ),
  });
}

export function ternaryTransition(
  { machine, shown }: Setup,
  bound: (before: Uint8Array, changes: InputChange[]) => TernaryBounds,
): Transition {
  const netsOf = asNets(machine);
  return (state, start) => {
    const { before, changes } = netsOf(state, start);
    const bounds = bound(before, changes);
    const { isDeterminate, hazards } = judgeBounds(machine.network, before, bounds);
    const end = isDeterminate ? start.slice() : undefined;
    if (end)
      for (const field of machine.variables) setValue(end, field, bounds.afterB[field.element.outputs[0]]);
    return { outcome: [ternaryText(shown, bounds.afterB)], hazards, end };
  };
}

function itemOfRow({ rows }: Flow, row: number): string {
  return `${row + 1}. ${rows[row].input}`;
}

/** The first that is improper, else the first of all. */
export function leadingRow(flow: Flow): OutcomeKey | undefined {
  return flow.rows.length === 0
    ? undefined
    : {
        item: itemOfRow(
          flow,
          Math.max(
            0,
            flow.rows.findIndex((row) => !isProper(row)),
          ),
        ),
      };
}

/** The row's stable state, and that state with its input changed. */
export function statesOfRow(
  machine: Machine,
  flow: Flow,
  outcome: OutcomeKey,
): { origin: string; before: Int32Array; start: Int32Array } {
  const row = parseInt(subjectOf(outcome)) - 1;
  const field = machine.inputs.find(({ name }) => name === flow.rows.at(row)?.input.slice(0, -1));
  if (!field) throw inputError("The flow table has no such row.");
  const origin = flow.kept.origins[row];
  const [before, start] = [stateOfKey(machine, origin), stateOfKey(machine, origin)];
  setValue(start, field, 1 - valueOf(before, field));
  return { origin, before, start };
}

export function describeHazards(hazards: FlowRow["hazards"]): string[] {
  return Object.entries(hazards).flatMap(([name, hazard]) =>
    hazard === "none"
      ? []
      : [hazard === "indefinite" ? `${name} is indefinite` : `${name} has a ${hazard} hazard`],
  );
}

export function flowVerdict({ name, improper, rowCount, limitReached, kept }: Flow): Verdict {
  const changes = `${plural(rowCount, "single input change")} of ${name}`;
  const can =
    kept.race === "gsw" || kept.race === "gmw"
      ? "can race or glitch"
      : "may race or glitch under wire delays";
  if (improper > 0)
    return {
      status: "fail",
      sentence: `${limitReached ? "So far, " : ""}${formatCount(improper)} of the ${changes} ${can}.`,
    };
  return limitReached
    ? OPEN_VERDICT
    : { status: "pass", sentence: `Each of the ${changes} ends in one state, with no hazard.` };
}

export function flowViews(flow: Flow, medium: Medium): View[] {
  const items = flow.rows.map((_, row) => itemOfRow(flow, row));
  const table: View = {
    type: "table",
    title: "Flow table",
    columns: [
      { label: "Change", style: "code" },
      { label: "Inputs", style: "code" },
      { label: "From", style: "code" },
      { label: "Outcome", style: "code", isTernary: true },
      { label: "Finding" },
    ],
    rows: flow.rows.map(({ inputs, from, outcome, hazards, determinate }, row) => [
      items[row],
      inputs,
      from,
      listSome(outcome, OUTCOMES_LISTED),
      listSome([...(determinate ? [] : ["not determinate"]), ...describeHazards(hazards)], HAZARDS_LISTED) ||
        "proper",
    ]),
    items,
    lead: leadingRow(flow)?.item,
    footnote: `Inputs read ${listSome(flow.inputs, 20)}; states read ${listSome(flow.variables, 20)}.${flow.truncated ? ` The first ${formatCount(items.length)} rows.` : ""}`,
  };
  return [
    ...metricsOf(
      amount("Stable states", flow.kept.stableCount),
      amount("Changes", flow.rowCount),
      [{ label: "Improper", value: formatCount(flow.improper), tone: flow.improper > 0 ? "bad" : "good" }],
      property("Every input vector forces", flow.keyCombinational, false),
    ),
    table,
    ...(medium === "report" && flow.improper > 0 ? runViews(flow.kept, medium) : []),
  ];
}
