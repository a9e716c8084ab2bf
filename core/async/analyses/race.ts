import * as z from "zod";
import {
  type Completed,
  defineAnalysis,
  type Findings,
  type OutcomeKey,
  type Verdict,
} from "../../analysis/contract.ts";
import { formatCount, listSome } from "../../analysis/format.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, VCD_OUTPUT } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { RACE_MODELS, type RaceModel } from "../machine/steps.ts";
import type { Witness } from "../machine/witness.ts";
import { Race } from "../races/race.ts";
import {
  describeHazards,
  type Flow,
  flowOf,
  flowVerdict,
  flowViews,
  leadingRow,
  statesOfRow,
  ternaryTransition,
} from "./flow.ts";
import { changeOptions, LATCH, networkInputs, networkOptions } from "./options.ts";
import {
  binaryRaceOf,
  binaryTransition,
  extendedRace,
  glitchesOf,
  type RaceAnalysis,
  raceSetting,
  ternaryRaceOf,
  witnessesOf,
} from "./race-result.ts";
import { roundsVcd, roundsView } from "./rounds.ts";
import { Setup } from "./setup.ts";
import { assumptionsOf, statesTable } from "./views.ts";
import { onStage, runViews, vcdOf } from "./witnesses.ts";

const inputs = networkInputs(LATCH);
const options = z.object({
  ...changeOptions.shape,
  race: option(z.enum([...RACE_MODELS, "xmw"]).default("gmw"), {
    label: "Race model",
    help: "whether one excited variable moves at a time (gsw), any set of them (gmw), or any set on ternary states (xmw)",
    usual: true,
  }),
  ...networkOptions.shape,
});

type Done = Completed<typeof inputs, z.output<typeof options>, RaceAnalysis | Flow>;

const LISTED = 3;

function flowIn({ result }: Done): Flow | undefined {
  return "rows" in result ? result : undefined;
}

/** Those of a row of the flow table are found when it is asked about. */
function witnessesIn(done: Done, setup: Setup, race: RaceModel, outcome?: OutcomeKey): Witness[] {
  const flow = flowIn(done);
  const row = flow && (outcome ?? leadingRow(flow));
  if (!flow || !row) return done.result.kept.witnesses;
  const { origin, before, start } = statesOfRow(setup.machine, flow, row);
  const found = new Race(raceSetting(setup, race), before, start).run();
  return witnessesOf(found, glitchesOf(found)).map((witness) => ({ ...witness, origin }));
}

function verdictOf(result: RaceAnalysis): Verdict {
  const {
    name,
    determinate,
    criticalRace,
    oscillation,
    matchDependent,
    stable = [],
    hazards,
    outcomeLub,
  } = result;
  if (determinate === undefined || (determinate && !hazards)) return OPEN_VERDICT;
  const glitches = describeHazards(hazards ?? {}).filter((text) => text.endsWith("hazard"));
  const glitching = glitches.length > 0 ? ` Output ${listSome(glitches, LISTED)}.` : "";
  if (determinate) {
    const end = stable.at(0) ?? outcomeLub ?? "";
    const settles = `${name} settles in ${end.length > 0 && end.length <= 32 ? `state ${end}` : "one state"} whatever the delays`;
    return glitching
      ? { status: "fail", sentence: `${settles}.${glitching}` }
      : { status: "pass", sentence: `${settles}, with no hazard.` };
  }
  const rests =
    stable.length > LISTED || stable.some(({ length }) => length > 16)
      ? "several states"
      : stable.join(" or ");
  const endings = [
    stable.length > 0 && `end in ${rests}`,
    oscillation && `oscillate${matchDependent ? " on exact ties" : ""}`,
  ]
    .filter(Boolean)
    .join(", or ");
  const finding = criticalRace
    ? `has a critical race: it can ${endings}`
    : oscillation
      ? "oscillates"
      : "does not settle in one state";
  return { status: "fail", sentence: `${name} ${finding}.${glitching}` };
}

export const race = defineAnalysis({
  name: "async race",
  title: "Race analysis",
  summary: "Where a network can end up when inputs change, and whether its outputs can glitch or oscillate",
  live: true,
  inputs,
  options,
  suggestedOptions: { set: "s=0,r=0" },

  run(given, chosen, context): Findings<RaceAnalysis | Flow> {
    const setup = new Setup(given, chosen, context);
    const [changes, { delay, race, all }] = [setup.changes(chosen), chosen];
    if (race === "xmw")
      return all
        ? flowOf(setup, ternaryTransition(setup, extendedRace(setup)), { delay, race })
        : ternaryRaceOf(setup, changes, { delay, race });
    return all
      ? flowOf(setup, binaryTransition(raceSetting(setup, race)), { delay, race })
      : binaryRaceOf(setup, changes, { delay, race });
  },

  illustrate(done) {
    const [setup, { race }, { kept }] = [
      new Setup(done.inputs, done.options, done.context),
      done.options,
      done.result,
    ];
    if (race === "xmw") return void (kept.pictures = [roundsView(setup, done.options, flowIn(done))]);
    kept.witnesses = witnessesIn(done, setup, race);
    kept.pictures = firstRuns(
      kept.witnesses,
      onStage(() => setup.stage(race)),
    );
  },

  explain(done, outcome) {
    const [setup, { race }] = [new Setup(done.inputs, done.options, done.context), done.options];
    if (race === "xmw") return [roundsView(setup, done.options, flowIn(done), outcome)];
    return [
      chosenRun(
        witnessesIn(done, setup, race, outcome),
        outcome,
        onStage(() => setup.stage(race)),
      ),
    ];
  },

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      write(done) {
        const [setup, { race }] = [new Setup(done.inputs, done.options, done.context), done.options];
        if (race === "xmw") return roundsVcd(setup, done.options, flowIn(done));
        return vcdOf(witnessesIn(done, setup, race).at(0), () => setup.stage(race), done.context);
      },
    },
  },

  verdict: (result) => ("rows" in result ? flowVerdict(result) : verdictOf(result)),

  present(result, medium): View[] {
    const assumptions = assumptionsOf(
      result,
      result.kept,
      "The inputs change together, once, and then keep their values.",
      result.kept.race === "xmw" &&
        ("rows" in result || result.engine === "ternary") &&
        "A race of too many ternary states is answered by ternary simulation, which gives the same bounds.",
    );
    if ("rows" in result) return [...flowViews(result, medium), assumptions];
    const hazards = result.hazards && describeHazards(result.hazards);
    const lub = (text: string | undefined): string[] => (text ? [text] : []);
    return [
      ...metricsOf(
        property("Determinate", result.determinate),
        property("Free of hazards", hazards && hazards.length === 0, true, listSome(hazards ?? [], 2)),
        amount("Outcome", result.outcomeCount, result.oscillation ? "with an oscillation" : undefined),
        amount("States", result.states, `${formatCount(result.transitions ?? 0)} transitions`),
        amount("States seen", result.statesSeen),
        property("Forcing", result.forcing, false),
      ),
      ...runViews(result.kept, medium),
      ...statesTable(result.variables, [
        ["Outcome", result.outcome],
        ["Stable", result.stable],
        ["In transient cycles", result.transientStates],
        ["Bound on all states", lub(result.reachLub)],
        ["Bound on the outcome", lub(result.outcomeLub)],
      ]),
      assumptions,
    ];
  },
});
