/** A survey of a signal transition graph as a result, and in words. */
import { exactInteger } from "../../analysis/format.ts";
import type { KeptRuns } from "../../analysis/runs.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import type { Stg } from "../../netlist/stg.ts";
import type { Engine, Surveyed } from "../engine/turns.ts";
import { stepOf, type StgWitness } from "../pictures/stg-run.ts";
import {
  hasDummies,
  STG_PROPERTIES,
  type StgProperty,
  type StgSurvey,
  type StgViolation,
} from "../stg/survey.ts";
import { allOf } from "./common.ts";

/** A property is null if a limit or an inconsistency leaves it open. A count above 2^53 is a decimal string. */
export interface StgChecks extends Record<StgProperty, boolean | null> {
  /** Whether all of `checks` hold. */
  holds: boolean | null;
  checks: StgProperty[];
  states: number | string | null;
  bound: number | null;
  deadTransitions: number | null;
  initialHigh: string[];
  nonPersistent: string[];
  cscSignals: string[];
  traces: Partial<Record<StgProperty, string[]>>;
  /** The two runs of a property that compares two states. */
  conflict: Partial<Record<StgProperty, string[][]>>;
  engine: Engine;
  limitReached?: true;
  kept: KeptRuns<StgWitness> & {
    name: string;
    initial: number[];
    size: [signals: number, places: number, transitions: number];
  };
}

export const PROPERTY_LABELS: Record<StgProperty, [label: string, failure: string]> = {
  consistent: ["Consistent", "is inconsistent"],
  deadlockFree: ["Deadlock-free", "can deadlock"],
  outputPersistent: ["Persistent", "is not output-persistent"],
  inputProper: ["Input-proper", "is not input-proper"],
  outputDeterminate: ["Determinate", "is not output-determinate"],
  diInterface: ["DI interface", "has no delay-insensitive interface"],
  csc: ["CSC", "has no complete state coding"],
  usc: ["USC", "has no unique state coding"],
};

function spellRun({ transitions, signals }: Stg, initial: number[], run: number[]): string[] {
  const values = [...initial];
  return run.map((transition) => {
    const { signal, direction } = transitions[transition];
    const { name, kind } = signals[signal];
    values[signal] ^= 1;
    return kind === "dummy" ? name : direction === "~" ? edgeOf(name, values[signal]) : name + direction;
  });
}

function witnessOf(
  stg: Stg,
  property: StgProperty,
  { run, other, signal = -1, effect }: StgViolation,
): StgWitness {
  const { name, kind } = stg.signals[signal] ?? { name: "", kind: "" };
  const last = stg.transitions[run.at(-1) ?? -1] as Stg["transitions"][number] | undefined;
  const onStep = `${last?.label} ${effect} the ${kind === "internal" ? "internal signal" : kind} ${name}`;
  const findings: Record<StgProperty, [title: string, summary: string]> = {
    consistent: [
      `${last?.label} fires where ${name} is already ${Number(last?.direction === "+")}`,
      "The edges of a signal must alternate.",
    ],
    deadlockFree: ["Nothing can fire", "A shortest run into a deadlock."],
    outputPersistent: [
      onStep,
      "Its gate would have a hazard. If this is arbitration, name the place with --mutex.",
    ],
    inputProper: [
      onStep,
      "The environment cannot see internal signals, and the circuit cannot hold it back.",
    ],
    diInterface: [onStep, "The order of two inputs is lost on wires with unknown delays."],
    outputDeterminate: [
      `The same changes may or may not enable ${name}`,
      "No circuit can tell the two runs apart.",
    ],
    csc: [
      `Two states with equal values differ in whether ${name} is enabled`,
      "A gate cannot tell them apart, so a further signal is needed.",
    ],
    usc: ["Two states have equal values", "That is harmless unless they enable different outputs."],
  };
  const [title, summary] = findings[property];
  const [steps, second] = [run, other].map((own) => own?.map((transition) => stepOf(stg, transition)));
  return { title, summary, steps: steps ?? [], other: second, ending: `${title}.`, isFailure: true };
}

export function stgResultOf(
  stg: Stg,
  { survey, engine, limit }: Surveyed<StgSurvey>,
  checks: StgProperty[],
): StgChecks {
  const { signals, places, transitions } = stg;
  const isWhole = !limit && !survey.violations.consistent;
  const initial = survey.initial.map((value) => value ?? 0);
  const judged = STG_PROPERTIES.filter((property) =>
    survey.violations.consistent ? property === "consistent" : property !== "usc" || !hasDummies(stg),
  );
  const failures = judged.flatMap((property) =>
    survey.violations[property] ? [{ property, ...survey.violations[property] }] : [],
  );
  const verdictOf = (property: StgProperty): boolean | null =>
    !judged.includes(property) ? null : survey.violations[property] ? false : isWhole || null;
  const namesOf = (among: Iterable<number>): string[] =>
    [...among].map((signal) => signals[signal].name).sort();
  // Nothing can be said of an inconsistent graph, so it fails whatever is asked.
  const decisive = [
    verdictOf("consistent"),
    ...checks.filter((property) => judged.includes(property)).map(verdictOf),
  ];
  return {
    holds: allOf(decisive),
    checks,
    ...(Object.fromEntries(STG_PROPERTIES.map((property) => [property, verdictOf(property)])) as Record<
      StgProperty,
      boolean | null
    >),
    states: isWhole ? exactInteger(survey.states) : null,
    bound: isWhole ? survey.bound : null,
    deadTransitions: isWhole ? transitions.length - survey.fired.size : null,
    initialHigh: namesOf([...initial.keys()].filter((signal) => initial[signal] === 1)),
    nonPersistent: namesOf(survey.violations.consistent ? [] : survey.nonPersistent),
    cscSignals: namesOf(survey.violations.consistent ? [] : survey.cscSignals),
    traces: Object.fromEntries(failures.map(({ property, run }) => [property, spellRun(stg, initial, run)])),
    conflict: Object.fromEntries(
      failures.flatMap(({ property, run, other }) =>
        other ? [[property, [other, run].map((own) => spellRun(stg, initial, own))]] : [],
      ),
    ),
    engine,
    kept: {
      name: stg.name,
      initial,
      size: [signals.filter(({ kind }) => kind !== "dummy").length, places.length, transitions.length],
      witnesses: failures
        .toSorted(
          (one, other) => Number(checks.includes(other.property)) - Number(checks.includes(one.property)),
        )
        .map((failure) => witnessOf(stg, failure.property, failure)),
    },
  };
}
