/** A survey of a control net as a result, and in words. */
import { exactInteger } from "../../analysis/format.ts";
import type { KeptRuns } from "../../analysis/runs.ts";
import type { ControlMachine } from "../control/machine.ts";
import type { ControlRun } from "../control/space.ts";
import type { ControlProperty, ControlSurvey } from "../control/survey.ts";
import { type ControlWitness, stepOf } from "../pictures/control-run.ts";
import { some } from "../pictures/frame.ts";
import { allOf } from "./common.ts";

/** By register. A value above 2^53 is a decimal string. */
type Valuation = Record<string, number | string>;

/** A property is null if it was not asked, or a limit leaves it open. */
export interface ControlChecks extends Record<ControlProperty, boolean | null> {
  holds: boolean | null;
  properlyTerminating: boolean | null;
  initialStates: number | string | null;
  markings: number | null;
  modules: string[];
  dataRaces: string[];
  deviceConflicts: string[];
  outcomes: Valuation[] | null;
  /** The nodes that fire, and the registers that the run starts with. */
  traces: Partial<Record<ControlProperty, string[]>>;
  starts: Partial<Record<ControlProperty, Valuation>>;
  limitReached?: true;
  kept: KeptRuns<ControlWitness> & { name: string; isSchema: boolean };
}

const PROPERTIES = [
  "deadlockFree",
  "residueFree",
  "divergenceFree",
  "performs",
  "determinate",
  "contactFree",
] as const;

function endOf(machine: ControlMachine, { values, firings }: ControlRun): Int32Array {
  return firings.reduce((state, firing) => machine.fire(state, firing), machine.startWith(values));
}

function describe(
  machine: ControlMachine,
  property: ControlProperty,
  run: ControlRun,
): [title: string, summary: string] {
  const { places, halt, registers, observed, requirements, nodes } = machine.net;
  const end = endOf(machine, run);
  const [left, values] = [machine.markedIn(end).filter((place) => place !== halt), machine.valuesIn(end)];
  const [marked, outcome] = [
    some(left.map((place) => places[place])),
    some(observed.map((own) => `${registers[own].name} = ${values[own]}`)),
  ];
  switch (property) {
    case "deadlockFree":
      return [
        `A run stops with ${marked} marked`,
        `No node can fire, and ${places[halt]} has not been reached.`,
      ];
    case "residueFree":
      return [`A run ends with ${marked} still marked`, "The token would disturb the next run."];
    case "divergenceFree":
      return [
        "A run can go on for ever",
        "No node is kept waiting throughout, so finite delays do not end it.",
      ];
    case "performs":
      return [
        `A run ends with ${outcome}, which is wrong`,
        `It breaks: ensure ${requirements.find(({ evaluate }) => evaluate(values, run.values) === 0n)?.text}`,
      ];
    case "determinate":
      return [
        `One of two outcomes is ${outcome}`,
        "From the same start, the outcome depends on the delays or the choices.",
      ];
    case "contactFree":
      return [
        `${nodes[run.firings[run.firings.length - 1].node].name} loses a token`,
        "Two pulses meet in one place.",
      ];
  }
}

function witnessesOf(machine: ControlMachine, survey: ControlSurvey): ControlWitness[] {
  const { net } = machine;
  const witness = (run: ControlRun, title: string, summary: string, isFailure = true): ControlWitness => ({
    title,
    summary,
    steps: run.firings.map((firing) => stepOf(net, firing)),
    values: run.values.map(String),
    loop: run.loop,
    ending: isFailure ? summary : undefined,
    isFailure,
  });
  const failures = (among: readonly ControlProperty[]): ControlWitness[] =>
    among.flatMap(
      (property) =>
        survey.failures[property]?.map((run) => witness(run, ...describe(machine, property, run))) ?? [],
    );
  return [
    ...failures(PROPERTIES.slice(0, -1)),
    ...[...survey.deviceConflicts].map(([device, run]) =>
      witness(run, `Two operations call ${device} at once`, "A call module serves one caller at a time."),
    ),
    ...(survey.example ? [witness(survey.example, "A run to the end", "A shortest one.", false)] : []),
    ...[...survey.dataRaces].map(([register, run]) =>
      witness(
        run,
        `A race for ${net.registers[register].name}`,
        "One node that is ready writes it, and another reads or writes it.",
      ),
    ),
    ...failures(PROPERTIES.slice(-1)),
  ];
}

export function controlResultOf(machine: ControlMachine, survey: ControlSurvey): ControlChecks {
  const [{ net, isSchema }, { failures, isWhole }] = [machine, survey];
  const isAsked = (property: ControlProperty): boolean =>
    property === "performs"
      ? !isSchema && net.requirements.length > 0
      : property !== "determinate" || !isSchema;
  const verdictOf = (property: ControlProperty): boolean | null =>
    failures[property] ? false : (isWhole && isAsked(property)) || null;
  const valuationOf = (registers: number[], values: bigint[]): Valuation =>
    Object.fromEntries(
      registers.map((register, index) => [net.registers[register].name, exactInteger(values[index])]),
    );
  const runs = PROPERTIES.flatMap(
    (property) => failures[property]?.slice(0, 1).map((run) => ({ property, ...run })) ?? [],
  );
  const byValues = (one: bigint[], other: bigint[]): number =>
    Number(one.map((value, index) => value - other[index]).find(Boolean) ?? 0);
  return {
    holds: allOf([
      ...PROPERTIES.slice(0, -1).filter(isAsked).map(verdictOf),
      survey.deviceConflicts.size === 0,
    ]),
    ...(Object.fromEntries(PROPERTIES.map((property) => [property, verdictOf(property)])) as Record<
      ControlProperty,
      boolean | null
    >),
    properlyTerminating: allOf([verdictOf("deadlockFree"), verdictOf("divergenceFree")]),
    initialStates: isWhole || survey.initialStates > 0n ? exactInteger(survey.initialStates) : null,
    markings: isWhole ? survey.markings : null,
    modules: [...new Set(net.nodes.map(({ kind }) => kind))].filter((kind) => kind !== "op").sort(),
    dataRaces: [...survey.dataRaces.keys()].map((register) => net.registers[register].name).sort(),
    deviceConflicts: [...survey.deviceConflicts.keys()].sort(),
    outcomes: survey.outcomes?.toSorted(byValues).map((values) => valuationOf(net.observed, values)) ?? null,
    traces: Object.fromEntries(
      runs.map(({ property, firings }) => [property, firings.map(({ node }) => net.nodes[node].name)]),
    ),
    starts: Object.fromEntries(
      runs.map(({ property, values }) => [property, valuationOf(isSchema ? [] : [...values.keys()], values)]),
    ),
    kept: { name: net.name, isSchema, witnesses: witnessesOf(machine, survey) },
  };
}
