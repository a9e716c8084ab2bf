import * as z from "zod";
import { defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { exactInteger, formatCount, listSome, plural } from "../../analysis/format.ts";
import { amount, briefCount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, VCD_OUTPUT } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { surveyOf } from "../explore/choose.ts";
import type { Survey } from "../explore/survey.ts";
import { readCondition } from "../machine/condition.ts";
import { eventOf, stepBetween, stepsOf, withdrawnBy } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import type { Witness } from "../machine/witness.ts";
import { HANDSHAKE, networkInputs, networkOptions, raceOption } from "./options.ts";
import { type NetworkFacts, Setup } from "./setup.ts";
import { assumptionsOf, type Model, statesTable } from "./views.ts";
import { type Kept, onStage, runViews, vcdOf } from "./witnesses.ts";

/** A count above 2^53 is a decimal string. After `--first` or a limit, what is not known is absent. */
export interface Exploration extends Partial<NetworkFacts> {
  engine?: "explicit" | "symbolic";
  states?: number | string;
  statesExact?: string;
  transitions?: number | string;
  stableCount?: number | string;
  stable?: string[];
  deterministic?: boolean;
  semiModular?: boolean;
  quasiSemiModular?: boolean;
  violatingCount?: number | string;
  violating?: string[];
  disabled?: string[];
  trace?: string[] | null;
  terminalClasses?: number;
  speedIndependent?: boolean;
  forbiddenReachable?: boolean;
  forbiddenTrace?: string[] | null;
  truncated?: true;
  limitReached?: true;
  /** At a limit: how many states had been stored. */
  statesSeen?: number;
  kept: Kept & Model & { name: string; forbid?: string };
}

const NAMES_LISTED = 4;

function violationWitness(machine: Machine, run: Int32Array[]): Witness {
  const [state, next] = run.slice(-2);
  const withdrawn = listSome(
    withdrawnBy(machine, state, next).map((move) => eventOf(machine, move)),
    NAMES_LISTED,
  );
  return {
    title: `${stepBetween(machine, state, next)} withdraws ${withdrawn}`,
    summary: "A variable loses an excitation before it has moved, so what it does depends on the delays.",
    steps: stepsOf(machine, run),
    isFailure: true,
  };
}

function witnessesOf(
  { machine, display }: Setup,
  { violation, forbiddenRun, stableRun }: Survey,
  forbid = "",
): Witness[] {
  const forbidden = (run: Int32Array[]): Witness => ({
    title: "A forbidden state",
    summary: `${forbid} can be true.`,
    steps: stepsOf(machine, run),
    ending: `${forbid} is true.`,
    isFailure: true,
  });
  const stable = (run: Int32Array[]): Witness => ({
    title: `Comes to rest in ${display.textOf(run[run.length - 1])}`,
    summary: "A shortest run to a stable state. In a closed network that is a deadlock.",
    steps: stepsOf(machine, run),
  });
  return [
    violation && violationWitness(machine, violation),
    forbiddenRun && forbidden(forbiddenRun),
    stableRun && stable(stableRun),
  ].flatMap((witness) => witness ?? []);
}

function countsOf({ machine }: Setup, survey: Survey): Partial<Exploration> {
  const { stable, violating, violation, terminalClasses } = survey;
  return {
    engine: survey.engine,
    states: exactInteger(survey.states),
    statesExact: String(survey.states),
    transitions: exactInteger(survey.transitions),
    stableCount: exactInteger(stable.count),
    stable: stable.texts,
    deterministic: survey.isDeterministic,
    semiModular: !violation && !survey.grows,
    quasiSemiModular: !violation,
    violatingCount: exactInteger(violating.count),
    violating: violating.texts,
    disabled: machine.variables
      .filter((_, variable) => survey.disabled.has(variable))
      .map(({ name }) => name),
    trace: null,
    ...(terminalClasses !== undefined && { terminalClasses, speedIndependent: terminalClasses === 1 }),
    ...((stable.isTruncated || violating.isTruncated) && { truncated: true }),
  };
}

function verdictOf({
  quasiSemiModular,
  forbiddenReachable,
  semiModular,
  states,
  stableCount,
  kept,
}: Exploration): Verdict {
  const { name, forbid, witnesses } = kept;
  const failures = [
    quasiSemiModular === false && `${name} is not quasi semi-modular: ${witnesses[0].title}.`,
    forbiddenReachable && `${forbid} can be true${quasiSemiModular === false ? "" : ` in ${name}`}.`,
  ].filter(Boolean);
  if (failures.length > 0) return { status: "fail", sentence: failures.join(" ") };
  if (states === undefined) return OPEN_VERDICT;
  const rest =
    stableCount === 0
      ? "none is stable"
      : `${formatCount(stableCount ?? 0)} ${stableCount === 1 ? "is" : "are"} stable`;
  const never = forbid === undefined ? "" : `, and ${forbid} is never true`;
  const size = typeof states === "string" ? `${formatCount(states)} states` : plural(states, "state");
  return {
    status: "pass",
    sentence: `${name} is ${semiModular ? "" : "quasi "}semi-modular${never}. Of its ${size}, ${rest}.`,
  };
}

export const explore = defineAnalysis({
  name: "async explore",
  title: "State exploration",
  summary: "The states that a network can reach, and whether it is semi-modular and speed-independent",
  live: true,
  inputs: networkInputs(HANDSHAKE),
  options: z.object({
    race: raceOption("gsw"),
    ...networkOptions.shape,
    forbid: option(z.string().optional(), {
      label: "Forbidden",
      help: "exit with 1 if this expression over nets can be true",
      placeholder: "EXPR",
      usual: true,
    }),
    first: option(z.boolean().default(false), {
      label: "Stop at the first",
      help: "stop at the first violation, and give only that",
    }),
    noClasses: option(z.boolean().default(false), {
      label: "Skip the classes",
      help: "leave out the terminal classes, which may need every state to be stored",
    }),
  }),

  run(inputs, options, context): Findings<Exploration> {
    const { forbid, first, race, delay } = options;
    const setup = new Setup(inputs, options, context);
    const { machine, display } = setup;
    const forbidden = forbid === undefined ? undefined : readCondition(machine, "--forbid", forbid);
    const request = {
      machine,
      display,
      forbidden,
      stopsAtViolation: first,
      stopsAtForbidden: first,
      wantsClasses: !options.noClasses,
    };
    const survey = surveyOf(request, race, setup.budget, setup.isExplicit);
    const { isComplete, violation, forbiddenRun, limit } = survey;
    const result: Exploration = {
      ...((isComplete || limit) && setup.facts),
      ...(isComplete && countsOf(setup, survey)),
      ...(violation && { quasiSemiModular: false, trace: stepsOf(machine, violation) }),
      ...(isComplete && forbidden && { forbiddenReachable: false, forbiddenTrace: null }),
      ...(forbiddenRun && { forbiddenReachable: true, forbiddenTrace: stepsOf(machine, forbiddenRun) }),
      ...(limit && { limitReached: true, ...(!isComplete && { statesSeen: Number(survey.states) }) }),
      kept: { name: setup.network.name, forbid, delay, race, witnesses: witnessesOf(setup, survey, forbid) },
    };
    return { result, limit };
  },

  illustrate({ inputs, options, context, result }) {
    const stage = new Setup(inputs, options, context).stage(options.race);
    result.kept.pictures = firstRuns(
      result.kept.witnesses,
      onStage(() => stage),
    );
  },

  explain: ({ inputs, options, context, result }, outcome) => [
    chosenRun(
      result.kept.witnesses,
      outcome,
      onStage(() => new Setup(inputs, options, context).stage(options.race)),
    ),
  ],

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      write: ({ inputs, options, context, result }) =>
        vcdOf(
          result.kept.witnesses.at(0),
          () => new Setup(inputs, options, context).stage(options.race),
          context,
        ),
    },
  },

  verdict: verdictOf,

  present: (result, medium): View[] => [
    ...metricsOf(
      amount(
        "States",
        result.states,
        result.transitions === undefined ? undefined : `${briefCount(result.transitions)} transitions`,
      ),
      amount("States seen", result.statesSeen),
      property("Quasi semi-modular", result.quasiSemiModular),
      property("Semi-modular", result.semiModular, false),
      property(
        "Speed-independent",
        result.speedIndependent,
        false,
        plural(result.terminalClasses ?? 0, "terminal class", "terminal classes"),
      ),
      property("Deterministic", result.deterministic, false),
    ),
    ...runViews(result.kept, medium),
    ...statesTable(result.variables ?? [], [
      [`Stable (${formatCount(result.stableCount ?? 0)})`, result.stable],
      [`Violating (${formatCount(result.violatingCount ?? 0)})`, result.violating],
    ]),
    ...(result.disabled?.length
      ? [
          {
            type: "notes" as const,
            title: "Variables that can be disabled",
            notes: [result.disabled.join(", ")],
          },
        ]
      : []),
    assumptionsOf(result, result.kept, "The inputs keep their initial values."),
  ],
});
