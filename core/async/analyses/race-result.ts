/** What `async race` finds out about one change of the inputs. */
import type { Findings } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { capped, ifItFits } from "../../engines/budget.ts";
import { setValue } from "../../engines/explorer/fields.ts";
import { DIGITS } from "../../netlist/ternary.ts";
import { Listing, ternaryText } from "../machine/display.ts";
import type { RaceModel } from "../machine/steps.ts";
import type { Witness } from "../machine/witness.ts";
import { hazardsByName, type Transition } from "../races/flow-table.ts";
import { isForcing } from "../races/forcing.ts";
import type { Hazard } from "../races/hazards.ts";
import { Race, type RaceSetting } from "../races/race.ts";
import { type InputChange, judgeBounds, type TernaryBounds, ternarySimulation } from "../races/ternary.ts";
import { ternaryRace, type TernaryRace } from "../races/xmw.ts";
import type { NetworkFacts, Setup } from "./setup.ts";
import type { Model } from "./views.ts";
import type { Kept } from "./witnesses.ts";

/** Under `xmw`, and at a limit, what is not known is absent. */
export interface RaceAnalysis extends NetworkFacts {
  /** Under `xmw`: whether its states were explored, or were so many that ternary simulation gave the bounds. */
  engine?: "explicit" | "ternary";
  states?: number;
  transitions?: number;
  outcome?: string[];
  outcomeCount?: number;
  stable?: string[];
  transientStates?: string[];
  determinate?: boolean;
  race?: boolean;
  criticalRace?: boolean;
  oscillation?: boolean;
  matchDependent?: boolean;
  hazards?: Record<string, Hazard>;
  /** For each output with a hazard, a shortest run that shows it. */
  hazardRuns?: Record<string, string[]>;
  forcing?: boolean;
  reachLub?: string;
  outcomeLub?: string;
  truncated?: true;
  limitReached?: true;
  statesSeen?: number;
  kept: Kept & Model;
}

/** Past this, or less with more gates, the ternary race is answered by ternary simulation, which gives the same bounds. */
const MOST_TERNARY = { states: 20_000, steps: 400_000, gates: 50 };
const HAZARDS_KEPT = 12;

export function raceSetting({ machine, display, budget }: Setup, race: RaceModel): RaceSetting {
  return { machine, display, race, budget, outputs: machine.probe(machine.network.outputs) };
}

/** The endings of a race that is not determinate come before its hazards, and that of one that is, after them. */
export function witnessesOf(race: Race, hazards: Witness[]): Witness[] {
  return race.outcome.isDeterminate ? [...hazards, ...race.endings()] : [...race.endings(), ...hazards];
}

export function glitchesOf(race: Race): Witness[] {
  const outputs = [...race.hazards.keys()].filter(
    (output) => race.hazards[output] === "static" || race.hazards[output] === "dynamic",
  );
  return outputs.slice(0, HAZARDS_KEPT).map((output) => race.hazardWitness(output));
}

export function binaryTransition(setting: RaceSetting): Transition {
  return (before, start) => {
    const { outcome, hazards } = new Race(setting, before, start).run();
    const { graph, classes } = outcome;
    const listing = new Listing(setting.display);
    for (let index = 0; index < graph.size; index++)
      if (classes.isTerminal(index)) listing.add(graph.states.read(index));
    return {
      outcome: listing.texts,
      hazards,
      end: outcome.isDeterminate ? graph.states.read(classes.terminal[0]) : undefined,
    };
  };
}

export function extendedRace({
  network,
  budget,
  isExplicit,
}: Setup): (before: Uint8Array, changes: InputChange[]) => TernaryBounds & Partial<TernaryRace> {
  const simulate = ternarySimulation(network);
  const scale = Math.ceil(network.elements.length / MOST_TERNARY.gates);
  const trial = capped(budget, MOST_TERNARY.states / scale, MOST_TERNARY.steps / scale);
  if (isExplicit) return (before, changes) => ternaryRace(network, before, changes, budget);
  return (before, changes) =>
    ifItFits(() => ternaryRace(network, before, changes, trial)) ?? simulate(before, changes);
}

function boundsOf({ network, shown }: Setup, bounds: TernaryBounds): Partial<RaceAnalysis> {
  return {
    reachLub: ternaryText(shown, bounds.afterA),
    outcomeLub: ternaryText(shown, bounds.afterB),
    determinate: judgeBounds(network, network.start, bounds).isDeterminate,
  };
}

export function ternaryRaceOf(setup: Setup, changes: InputChange[], model: Model): Findings<RaceAnalysis> {
  const { network } = setup;
  const result: RaceAnalysis = { ...setup.facts, kept: { ...model, witnesses: [] } };
  const limit = untilLimit(() => {
    const { states, transitions, ...bounds } = extendedRace(setup)(network.start, changes);
    const hazards = hazardsByName({ network }, judgeBounds(network, network.start, bounds).hazards);
    const engine = states === undefined ? "ternary" : "explicit";
    Object.assign(result, { engine, states, transitions, hazards }, boundsOf(setup, bounds));
  });
  return { result: { ...result, ...(limit && { limitReached: true }) }, limit };
}

export function binaryRaceOf(
  setup: Setup,
  changes: InputChange[],
  model: Model & { race: RaceModel },
): Findings<RaceAnalysis> {
  const { machine, network, budget } = setup;
  const start = machine.initial.slice();
  for (const [net, value] of changes) setValue(start, machine.inputs[network.inputs.indexOf(net)], value);
  const race = new Race(raceSetting(setup, model.race), machine.initial, start);
  const result: RaceAnalysis = { ...setup.facts, kept: { ...model, witnesses: [] } };

  const limit = untilLimit(() => {
    const { graph, classes, isDeterminate, oscillates } = race.run().outcome;
    const { outcome, stable, transient, hasRace, reachLub, outcomeLub } = race.describe();
    const spell = (values: Uint8Array): string => Array.from(values, (value) => DIGITS[value]).join("");
    Object.assign(result, {
      states: graph.size,
      transitions: race.outcome.transitions,
      outcome: outcome.texts,
      outcomeCount: Number(outcome.count),
      stable: stable.texts,
      transientStates: transient.texts,
      determinate: isDeterminate,
      race: hasRace,
      criticalRace: classes.terminal.length > 1,
      oscillation: oscillates,
      matchDependent: race.outcome.isMatchDependent(),
      hazards: hazardsByName(machine, race.hazards),
      ...(!machine.hasModules && {
        forcing: isForcing(machine, start, budget),
        reachLub: spell(reachLub),
        outcomeLub: spell(outcomeLub),
      }),
      ...([outcome, stable, transient].some(({ isTruncated }) => isTruncated) && { truncated: true }),
    } satisfies Partial<RaceAnalysis>);
    const runs = race.hazards.flatMap((hazard, output) =>
      hazard === "none" ? [] : [{ hazard, output, witness: race.hazardWitness(output) }],
    );
    result.hazardRuns = Object.fromEntries(
      runs.map(({ output, witness }) => [network.nets[network.outputs[output]], witness.steps]),
    );
    const glitches = runs.filter(({ hazard }) => hazard !== "indefinite").slice(0, HAZARDS_KEPT);
    result.kept.witnesses = witnessesOf(
      race,
      glitches.map(({ witness }) => witness),
    );
  });
  if (!limit) return { result };

  // Brzozowski and Seger: with a delay in every wire, ternary simulation gives exactly the least upper bounds.
  const isExact =
    model.delay === "wire" &&
    network.elements.every((element) => element.kind === "gate" && !element.type.self);
  const known =
    isExact &&
    result.states === undefined &&
    boundsOf(setup, ternarySimulation(network)(network.start, changes));
  return { result: { ...result, ...known, limitReached: true, statesSeen: race.outcome.graph.size }, limit };
}
