/** A survey of a model as the result of `verify`, and in words. */
import type { ConstraintsView } from "../../analysis/constraints-view.ts";
import type { Verdict } from "../../analysis/contract.ts";
import type { Problem } from "../../analysis/errors.ts";
import { exactInteger, formatCount, listSome, plural } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { type KeptRuns, runViews } from "../../analysis/runs.ts";
import type { Medium, View } from "../../analysis/views.ts";
import { type Chain, spellChain } from "../constraints/chains.ts";
import { surveyModel } from "../engine/choose.ts";
import { runShowing } from "../engine/completeness.ts";
import { type Check, CHECKS } from "../engine/survey.ts";
import type { Engine } from "../engine/turns.ts";
import { describeChain } from "../pictures/constraints.ts";
import type { ModelWitness } from "../pictures/model-run.ts";
import { type Blame, inquire, missingWitness } from "./blame.ts";
import { allOf, briefly } from "./common.ts";
import type { Setup } from "./setup.ts";

/** A verdict is null if a limit leaves it open. A count above 2^53 is a decimal string. */
export interface Verification {
  /** Whether all of `checks` hold, and `complete` if it was asked for. */
  holds: boolean | null;
  checks: Check[];
  states: number | string | null;
  conforms: boolean | null;
  hazardFree: boolean | null;
  hazards: string[];
  deadlockFree: boolean | null;
  stallFree: boolean | null;
  /** Null too without a specification. */
  livelockFree: boolean | null;
  terminates: boolean | null;
  complete?: boolean | null;
  missingTrace?: string[] | null;
  traces: Partial<Record<Check, string[]>>;
  blame: Partial<Record<Check, Blame>>;
  /** What the verdicts rest on: the constraints, and the gates with no delay or with no hazards reported. */
  assumptions: { constraints: string[]; zeroDelay: string[]; inertial: string[] };
  engine: Engine;
  limitReached?: true;
  kept: KeptRuns<ModelWitness> & {
    name: string;
    specification?: string;
    meanings: string[];
    constraints?: ConstraintsView;
  };
}

const FIELDS = {
  conformance: ["conforms", "Conforms"],
  hazard: ["hazardFree", "Hazard-free"],
  deadlock: ["deadlockFree", "Deadlock-free"],
  stall: ["stallFree", "Stall-free"],
  livelock: ["livelockFree", "Livelock-free"],
} as const;
const NAMES_LISTED = 60;

/** Under the given constraints and the added ones. */
export function verification(
  setup: Setup,
  added: Chain[] = [],
  checks = setup.checks,
): { result: Verification; limit?: Problem } {
  const [{ model, budget, wantsComplete }, stepper] = [setup, setup.stepper(added)];
  const wantsLivelock = model.specification !== undefined;
  const { survey, engine, limit } = surveyModel(
    { stepper, wantsLivelock, wantsMissing: () => wantsComplete },
    budget,
  );
  const { traces, isWhole, missing } = survey;
  const namesOf = (nets: Iterable<number>): string[] => [...nets].map((net) => model.nets[net]).sort();
  const verdictOf = (check: Check): boolean | null =>
    traces[check] ? false : (isWhole && (wantsLivelock || check !== "livelock")) || null;
  const failures = CHECKS.flatMap((check) =>
    traces[check] ? [{ check, ...inquire(stepper, check, traces[check], survey.loop) }] : [],
  );
  const [required, others] = [true, false].map((isRequired) =>
    failures
      .filter(({ check }) => checks.includes(check) === isRequired)
      .map(({ witness }) => witness)
      .sort((one, other) => one.steps.length - other.steps.length),
  );
  const complete = missing === undefined ? null : missing === null;
  const lacking = missing
    ? [missingWitness(stepper, missing, runShowing(stepper, missing.slice(0, -1), budget))]
    : [];
  const chains = stepper.monitors.map(({ chain }) => chain);
  const result: Verification = {
    holds: allOf([...checks.map(verdictOf), !wantsComplete || complete]),
    checks,
    states: isWhole ? exactInteger(survey.states) : null,
    conforms: verdictOf("conformance"),
    hazardFree: verdictOf("hazard"),
    hazards: namesOf(survey.hazards),
    deadlockFree: verdictOf("deadlock"),
    stallFree: verdictOf("stall"),
    livelockFree: verdictOf("livelock"),
    terminates: survey.terminates || (isWhole ? false : null),
    ...(wantsComplete && { complete, missingTrace: missing?.map((net) => model.nets[net]) ?? null }),
    traces: Object.fromEntries(failures.map(({ check, witness }) => [check, witness.steps])),
    blame: Object.fromEntries(failures.map(({ check, blame }) => [check, blame])),
    assumptions: {
      constraints: chains.map(spellChain),
      zeroDelay: namesOf(model.instants.map(({ outputs }) => outputs[0])),
      inertial: namesOf(model.inertial),
    },
    engine,
    kept: {
      name: model.name,
      specification: model.specification?.name,
      meanings: chains.map(describeChain),
      witnesses: [...required, ...lacking, ...others],
    },
  };
  return { result, limit };
}

export function verdictOfVerification({ holds, states, assumptions, kept }: Verification): Verdict {
  const { name, specification, witnesses } = kept;
  if (holds === null) return OPEN_VERDICT;
  if (!holds)
    return {
      status: "fail",
      sentence: `${name} fails: ${witnesses[0].title.replace(/^(It|The)\b/, (word) => word.toLowerCase())}.`,
    };
  const { constraints, zeroDelay } = assumptions;
  const conditions = [
    ...(constraints.length > 0 ? [plural(constraints.length, "timing constraint")] : []),
    ...(zeroDelay.length > 0 ? [plural(zeroDelay.length, "zero-delay gate")] : []),
  ];
  const claim =
    specification === undefined
      ? "passes its checks"
      : `implements ${specification === name ? "its specification" : specification}`;
  const size = states === null ? "" : ` (${formatCount(states)} ${states === 1 ? "state" : "states"})`;
  return {
    status: "pass",
    sentence: `${name} ${claim} ${conditions.length > 0 ? `given ${conditions.join(" and ")}` : "for all delays"}${size}.`,
  };
}

function verdictMetrics(result: Verification): View[] {
  return metricsOf(
    amount("States", result.states ?? undefined, result.terminates ? "it can end properly" : undefined),
    ...CHECKS.map((check) =>
      property(
        FIELDS[check][1],
        result[FIELDS[check][0]],
        result.checks.includes(check),
        check === "hazard" ? briefly(result.hazards, "gate") : undefined,
      ),
    ),
    property("Complete", result.complete),
  );
}

function gateAssumptions({ assumptions: { zeroDelay, inertial } }: Verification): string[] {
  return [
    ...(zeroDelay.length > 0
      ? [`Assumed to take no time: the gates of ${listSome(zeroDelay, NAMES_LISTED)}.`]
      : []),
    ...(inertial.length > 0
      ? [
          `Assumed inertial, so that their hazards do not count: the gates of ${listSome(inertial, NAMES_LISTED)}.`,
        ]
      : []),
  ];
}

export function premisesOf(result: Verification): string[] {
  const chains = result.assumptions.constraints.map(
    (text, index) => `${text}. ${result.kept.meanings[index]}`,
  );
  return [...chains, ...gateAssumptions(result)];
}

/** `firstNew` is the place of the first constraint that was suggested and not given. */
export function verificationViews(result: Verification, medium: Medium, firstNew = Infinity): View[] {
  const { assumptions, blame, kept } = result;
  const { constraints } = assumptions;
  const notes = [
    "Each gate has one unbounded delay, and wires have none: every fork is isochronic.",
    ...gateAssumptions(result),
  ];
  const blamed = Object.entries(blame).map(([check, { kind, name, file, line, allowed }]) => [
    check,
    `${kind} ${name}`,
    `${file}:${line}`,
    allowed.join(" "),
  ]);
  const rows = constraints.map((text, index) => [
    index < firstNew ? "accepted" : "suggested",
    text,
    kept.meanings[index],
  ]);
  return [
    ...verdictMetrics(result),
    ...(medium === "window"
      ? []
      : listed(
          {
            title: "Assumed timing",
            columns: [{ label: "Status" }, code("Constraint"), { label: "Meaning" }],
            rows,
          },
          medium,
        )),
    ...(medium !== "terminal" && kept.constraints ? [kept.constraints] : []),
    // A free run is for playing with.
    ...(medium === "window" || kept.witnesses.length > 0 || constraints.length === 0
      ? runViews(kept, medium)
      : []),
    ...listed(
      {
        title: "Blame",
        columns: [{ label: "Check" }, { label: "At fault" }, code("Where"), code("Allowed instead")],
        rows: blamed,
      },
      medium,
    ),
    ...(result.hazards.length > 1
      ? [
          {
            type: "notes",
            title: "Gates with hazards",
            notes: [listSome(result.hazards, NAMES_LISTED)],
          } satisfies View,
        ]
      : []),
    { type: "notes", title: "Assumptions", notes },
  ];
}
