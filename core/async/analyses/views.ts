/** The pieces that the results of async analyses are shown with. */
import { listSome, plural } from "../../analysis/format.ts";
import type { NotesView, View } from "../../analysis/views.ts";
import type { DelayModel } from "../network/delays.ts";
import type { NetworkFacts } from "./setup.ts";

const [STATES_LISTED, NAMES_LISTED] = [16, 40];

/** Lists of state strings, under the names of their digits. */
export function statesTable(
  variables: string[],
  lists: [label: string, states: string[] | undefined][],
): View[] {
  const rows = lists.flatMap(([label, states = []]) =>
    states.length === 0 ? [] : [[label, listSome(states, STATES_LISTED).replaceAll(", ", "  ")]],
  );
  if (rows.length === 0) return [];
  return [
    {
      type: "table",
      title: "States",
      columns: [{ label: "Kind" }, { label: "States", style: "code", isTernary: true }],
      rows,
      footnote: `In the order ${listSome(variables, NAMES_LISTED)}.`,
    },
  ];
}

export interface Model {
  delay: DelayModel;
  race?: string;
}

const DELAYS: Record<DelayModel, string> = {
  feedback: "Only feedback lines, modules and gates with inner state have delays.",
  gate: "Gates and modules have delays, and wires have none: every fork is isochronic.",
  wire: "Every gate, module and wire has a delay of its own.",
};

const RACES: Partial<Record<string, string>> = {
  gsw: "One excited variable moves at a time.",
  gmw: "Any set of excited variables may move at once.",
  xmw: "Any set of variables may move at once, and each may pass through X.",
};

export function assumptionsOf(
  { stateVariables, cut }: Partial<NetworkFacts>,
  { delay, race }: Model,
  ...others: (string | false | undefined)[]
): NotesView {
  const notes = [
    race === undefined || race === "xmw"
      ? `The state variables are those of the ${delay} model, but the result covers any delays in the gates and the wires.`
      : `${DELAYS[delay]}${stateVariables === undefined ? "" : ` That makes ${plural(stateVariables, "state variable")}.`}`,
    cut && `The feedback lines are ${listSome(cut, NAMES_LISTED) || "none"}.`,
    `Delays are inertial and finite. ${RACES[race ?? ""] ?? ""}`.trim(),
    ...others,
  ];
  return { type: "notes", title: "Assumptions", notes: notes.filter((note) => typeof note === "string") };
}
