/** Checks a signal transition graph on decision diagrams: each violation is a set, met with the reachable one. */
import { Layers } from "../../engines/bdd/layers.ts";
import { FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { forgetting } from "../../engines/bdd/quantify.ts";
import { imageOf, reachableFrom } from "../../engines/bdd/reachability.ts";
import type { Budget } from "../../engines/budget.ts";
import { combinations, groupBy, product, range } from "../../engines/combinatorics.ts";
import type { Stg } from "../../netlist/stg.ts";
import { initialValueFor } from "../../netlist/token-game.ts";
import { Encoding, placesOf } from "../engine/encoding.ts";
import {
  type Effect,
  hasDummies,
  isLocal,
  type StepRule,
  stepRuleOf,
  type StgProperty,
  type StgRequest,
  type StgSurvey,
  type StgViolation,
} from "./survey.ts";
import { enablingSets, placeVariables, reachSymbolically, type SymbolicNet } from "./symbolic-net.ts";

/** The states in which a transition breaks a property. */
interface Offence extends Pick<StgViolation, "signal" | "effect"> {
  set: number;
  transition: number;
}

function nearest(net: SymbolicNet, offences: Offence[]): StgViolation {
  const { run, state } = net.runTo(net.bdd.any(offences.map(({ set }) => net.bdd.and(set, net.reached))));
  const { transition, signal, effect } = offences.find(({ set }) => net.bdd.holds(set, state)) as Offence;
  return { run: [...run, transition], signal, effect };
}

/** Where a signal's edges need both initial values, the nearer edge decides and the other is at fault. */
function checkConsistency(net: SymbolicNet, { transitions }: Stg, survey: StgSurvey): void {
  const needs = transitions.flatMap((own, transition) =>
    [0, 1].flatMap((hasChanged) => {
      const [value, { signal }] = [initialValueFor(own, hasChanged), own];
      const set =
        value < 0 ? FALSE : net.bdd.and(net.encoding.enables(own, 0), net.hasChanged(signal, hasChanged));
      return net.isReached(set) ? [{ set, transition, signal, value }] : [];
    }),
  );
  for (const [signal, own] of groupBy(needs, (need) => need.signal)) {
    const isSplit = own.some(({ value }) => value !== own[0].value);
    const first = isSplit ? net.runTo(net.bdd.any(own.map(({ set }) => set))).state : undefined;
    survey.initial[signal] ??= own.find(({ set }) => !first || net.bdd.holds(set, first))?.value;
  }
  const wrong = needs.filter(({ signal, value }) => value !== survey.initial[signal]);
  if (wrong.length > 0) survey.violations.consistent = nearest(net, wrong);
}

function checkSteps(net: SymbolicNet, stg: Stg, enabled: number[], rule: StepRule, survey: StgSurvey): void {
  const { bdd } = net;
  const supports = enabled.map((set) => new Set(bdd.support(set)));
  const offences: (Offence & { property: StgProperty })[] = [];
  for (const { transition, guard, flips } of net.firings) {
    const mover = stg.transitions[transition].signal;
    enabled.forEach((before, signal) => {
      if (signal !== mover && !flips.some((level) => supports[signal].has(level))) return;
      const after = imageOf(bdd, before, { guard: TRUE, flips });
      const note = (effect: Effect, where: number): void => {
        const [property, set] = [rule(mover, effect, signal), bdd.and(guard, where)];
        if (property && net.isReached(set)) offences.push({ property, set, transition, signal, effect });
      };
      note("disables", bdd.without(before, after));
      note("triggers", signal === mover ? after : bdd.without(after, before));
    });
  }
  for (const [property, own] of groupBy(offences, (offence) => offence.property)) {
    survey.violations[property] = nearest(net, own);
    if (property === "outputPersistent")
      survey.nonPersistent = new Set(own.flatMap(({ signal }) => signal ?? []));
  }
}

function checkCodes(net: SymbolicNet, { places, signals }: Stg, enabled: number[], survey: StgSurvey): void {
  const { bdd, reached } = net;
  const placeLevels = net.encoding.levels.slice(0, places.length).flat();
  const codesOf = forgetting(bdd, placeLevels);
  const sharedCodes = (set: number): number =>
    bdd.and(codesOf(bdd.and(reached, set)), codesOf(bdd.without(reached, set)));
  /** Two states with one code, of which only one is in the set. */
  const conflictOver = (set: number): StgViolation => {
    const { run: other, state } = net.runTo(sharedCodes(set));
    const sameCode = net.encoding.levels
      .slice(places.length)
      .flatMap((levels) => levels.map((level) => bdd.literal(level, state[level])));
    return { other, run: net.runTo(bdd.all([...sameCode, bdd.holds(set, state) ? bdd.not(set) : set])).run };
  };

  const signalAt: number[] = [];
  signals.forEach((_, signal) =>
    net.encoding.levels[places.length + signal].forEach((level) => (signalAt[level] = signal)),
  );
  survey.codes = () => ({
    bdd,
    signals: signalAt,
    reached: codesOf(reached),
    enabled: enabled.map((set) => codesOf(bdd.and(reached, set))),
  });
  if (bdd.count(codesOf(reached)) >> BigInt(placeLevels.length) === survey.states) return;
  const telling = placeLevels.map((level) => bdd.literal(level)).find((set) => sharedCodes(set) !== FALSE);
  survey.violations.usc = conflictOver(telling as number);
  signals.forEach((own, signal) => {
    if (!isLocal(own) || sharedCodes(enabled[signal]) === FALSE) return;
    survey.cscSignals.add(signal);
    survey.violations.csc ??= { ...conflictOver(enabled[signal]), signal };
  });
}

/** Two copies of the net take their dummies apart, and change each signal together. */
function indeterminacyOf(stg: Stg, placeBits: number[], budget: Budget): StgViolation | undefined {
  const { places, signals, transitions } = stg;
  const firsts = [0, places.length];
  const moves = [...groupBy(transitions.keys(), (transition) => transitions[transition].signal)].flatMap(
    ([signal, own]): (number | undefined)[][] =>
      signals[signal].kind === "dummy"
        ? own.flatMap((transition) => [
            [transition, undefined],
            [undefined, transition],
          ])
        : [...product([own, own])],
  );
  const partsOf = (move: (number | undefined)[]): [transition: Stg["transitions"][number], first: number][] =>
    move.flatMap((transition, copy) =>
      transition === undefined ? [] : [[transitions[transition], firsts[copy]]],
    );
  const groups = [
    ...moves.map((move) => partsOf(move).flatMap((part) => placesOf(...part))),
    ...range(places.length).map((place) => firsts.map((first) => first + place)),
  ];
  const encoding = new Encoding(
    firsts.flatMap(() => placeVariables(stg, placeBits)),
    groups,
    budget,
  );
  const { bdd, start } = encoding;
  const events = moves
    .flatMap((move) =>
      encoding
        .together(partsOf(move).map((part) => encoding.firingsOf(...part)))
        .map((event) => ({ ...event, move })),
    )
    .filter(({ flips }) => flips.length > 0);
  const reached = reachableFrom(bdd, start, events);
  const [one, other] = firsts.map((first) => enablingSets(encoding, stg, first));
  const differences = signals.map((signal, index) =>
    isLocal(signal) ? bdd.and(reached, bdd.xor(one[index], other[index])) : FALSE,
  );
  const found = new Layers(bdd, start, events).runTo(bdd.any(differences));
  if (!found) return undefined;
  const runs = [0, 1].map((copy) => found.events.flatMap(({ move }) => move[copy] ?? []));
  const signal = differences.findIndex((set) => bdd.holds(set, found.states[found.events.length]));
  return { run: runs[0], other: runs[1], signal };
}

export function surveySymbolically({ stg, mutexes }: StgRequest, survey: StgSurvey, budget: Budget): void {
  const net = reachSymbolically(stg, survey.placeBits, budget);
  const { bdd, encoding, reached } = net;
  [survey.states, survey.bound] = [bdd.count(reached), net.bound()];
  checkConsistency(net, stg, survey);
  if (survey.violations.consistent) return;

  const guards = stg.transitions.map((transition) => encoding.enables(transition, 0));
  survey.fired = new Set(range(guards.length).filter((transition) => net.isReached(guards[transition])));
  survey.isDeterministic = [
    ...groupBy(survey.fired, (transition) => stg.transitions[transition].signal).values(),
  ]
    .flatMap((alike) => [...combinations(alike, 2)])
    .every(([one, other]) => !net.isReached(bdd.and(guards[one], guards[other])));
  if (!mutexes) return;

  const dead = guards.reduce((left, guard) => bdd.without(left, guard), reached);
  if (dead !== FALSE) survey.violations.deadlockFree = { run: net.runTo(dead).run };
  const enabled = enablingSets(encoding, stg, 0);
  checkSteps(net, stg, enabled, stepRuleOf(stg, mutexes), survey);
  checkCodes(net, stg, enabled, survey);
  if (survey.violations.csc && (!survey.isDeterministic || hasDummies(stg)))
    survey.violations.outputDeterminate = indeterminacyOf(stg, survey.placeBits, budget);
}
