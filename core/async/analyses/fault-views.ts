/** The result of a fault campaign on a self-timed circuit, and how it is shown. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatCount, formatPercent, listSome, plural } from "../../analysis/format.ts";
import { amount, metricsOf } from "../../analysis/metrics.ts";
import type { OutcomeKind, OutcomeTable } from "../../analysis/outcomes.ts";
import type { Medium, View } from "../../analysis/views.ts";
import type { Effect } from "../faults/grading.ts";
import type { NetworkFacts } from "./setup.ts";
import { assumptionsOf, type Model } from "./views.ts";
import { type Kept, runViews } from "./witnesses.ts";

export interface SelfTimedCoverage extends NetworkFacts {
  observed: string[];
  total: number;
  detected: number;
  coverage: number;
  /** How many of the detected faults show on every run. */
  certain: number;
  halts: number;
  outOfTurn: number;
  hidden: number;
  /** At a limit, only those that were graded. */
  faults: { name: string; effect: Effect; certain: boolean }[];
  required?: number;
  limitReached?: true;
  kept: Kept & Model;
}

const KINDS: OutcomeKind[] = [
  { status: "halts", detail: "halts", bad: false },
  { status: "halts", detail: "may halt", bad: false },
  { status: "out of turn", detail: "out of turn", bad: false },
  { status: "out of turn", detail: "may misfire", bad: false },
  { status: "hidden", detail: "hidden", bad: true },
];
const NAMES_LISTED = 30;

export function outcomesOf({ name, faults }: SelfTimedCoverage): OutcomeTable {
  const kindOf = ({ effect, certain }: SelfTimedCoverage["faults"][number]): number =>
    KINDS.findIndex(({ status }) => status === effect) + Number(effect !== "hidden" && !certain);
  return {
    items: faults.map((fault) => fault.name),
    groups: faults.map((fault) => (fault.name.includes("@") ? "branch" : "net")),
    basis: "stuck-at, on nets and fork branches, uncollapsed",
    kinds: KINDS,
    subjects: [{ name, kinds: Int32Array.from(faults, kindOf) }],
  };
}

export function coverageVerdict(result: SelfTimedCoverage): Verdict {
  const { name, detected, total, coverage, required, limitReached } = result;
  const graded = limitReached ? `With ${formatCount(result.faults.length)} graded so far, ` : "";
  const finding = `${graded}${formatCount(detected)} of the ${plural(total, "stuck-at fault")} of ${name} can halt it or make it fire out of turn: ${limitReached ? "at least " : ""}${formatPercent(coverage)}.`;
  if (required === undefined || (limitReached && coverage < required))
    return { status: "none", sentence: finding };
  const isMet = coverage >= required;
  return {
    status: isMet ? "pass" : "fail",
    sentence: `${finding} That ${isMet ? "meets" : "is below"} the ${formatPercent(required)} required.`,
  };
}

export function coverageViews(result: SelfTimedCoverage, medium: Medium): View[] {
  const rows = result.faults
    .filter(({ certain }) => !certain)
    .map(({ name, effect }) => [name, effect === "hidden" ? effect : `${effect}, but not on every run`]);
  const doubtful: View = {
    type: "table",
    title: "Faults that can go unseen",
    columns: [{ label: "Fault", style: "code" }, { label: "Effect" }],
    rows,
  };
  return [
    ...metricsOf(
      [
        {
          label: "Fault coverage",
          value: formatPercent(result.coverage),
          detail: `${formatCount(result.detected)} of ${formatCount(result.total)}`,
        },
      ],
      amount("On every run", result.certain),
      amount("Halt", result.halts),
      amount("Out of turn", result.outOfTurn),
      amount("Hidden", result.hidden),
    ),
    ...(medium === "window"
      ? []
      : [...runViews(result.kept, medium), ...(rows.length > 0 ? [doubtful] : [])]),
    assumptionsOf(
      result,
      result.kept,
      `A tester sees ${listSome(result.observed, NAMES_LISTED)}.`,
      "One fault at a time is there from the start, on a net of the first file or on a branch of a fork in it.",
    ),
  ];
}
