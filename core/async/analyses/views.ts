/** The pieces that the results of async analyses are shown with. */
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import type { MetricsView, NotesView, View } from "../../analysis/views.ts";
import type { DelayModel } from "../network/delays.ts";
import type { NetworkFacts } from "./setup.ts";

type Metric = MetricsView["metrics"][number];

const [STATES_LISTED, NAMES_LISTED] = [16, 40];

/** Left out if it is not known. A "no" is bad only if it `matters` to the verdict. */
export function property(
  label: string,
  holds: boolean | null | undefined,
  matters = true,
  detail?: string,
): Metric[] {
  if (holds === undefined || holds === null) return [];
  return [{ label, value: holds ? "Yes" : "No", tone: holds ? "good" : matters ? "bad" : "neutral", detail }];
}

/** From a billion up, "2.76 × 10¹¹". */
export function briefCount(count: number | string): string {
  if (Number(count) < 1e9) return formatCount(count);
  const [digits, exponent] = Number(String(count).slice(0, 10)).toExponential(2).split("e+");
  const power = String(Number(exponent) + String(count).length - 10);
  return `${digits} × 10${power.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])}`;
}

export function amount(label: string, count: number | string | undefined, detail?: string): Metric[] {
  return count === undefined ? [] : [{ label, value: briefCount(count), detail }];
}

export function metricsOf(...metrics: Metric[][]): MetricsView[] {
  return metrics.flat().length > 0 ? [{ type: "metrics", metrics: metrics.flat() }] : [];
}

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

/** For an analysis whose verdict a limit may leave open. */
export const OPEN_VERDICT = {
  status: "none",
  sentence: "The search ended at a limit, before it had an answer.",
} as const;
