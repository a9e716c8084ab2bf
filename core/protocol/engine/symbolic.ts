/** Checks a model on decision diagrams: each violation is a set, met with the reachable one. */
import { Layers, singletonOf } from "../../engines/bdd/layers.ts";
import { type Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { closureOf, imageOf, preimageOf, reachableFrom } from "../../engines/bdd/reachability.ts";
import type { Budget } from "../../engines/budget.ts";
import { NO_SUBSET } from "../../engines/explorer/subsets.ts";
import { remembered } from "../../engines/memo.ts";
import { internalsOf } from "../model/model.ts";
import { missingTraceIn } from "./completeness.ts";
import type { Check, Survey, SurveyRequest } from "./survey.ts";
import { findLivelock } from "./symbolic-livelock.ts";
import { type NetEvent, type SignalSets, SymbolicModel } from "./symbolic-model.ts";

/** The reachable states that offend, or in which an event does. */
interface Offence {
  set: number;
  event?: number;
}

function takenWhere(bdd: Bdd, { events }: SignalSets): number {
  return bdd.any(events.map(({ guard }) => guard));
}

function missingTraceOf(
  { bdd, encoding, signals }: SymbolicModel,
  reached: number,
  hidden: NetEvent[],
  budget: Budget,
): number[] | null {
  const visible = signals.filter(({ allowed }) => allowed !== FALSE);
  // Enough, and far cheaper: whatever is allowed can happen, whichever of its possible states the implementation is in.
  const backwards: typeof preimageOf = (_, set, event) => bdd.and(reached, preimageOf(bdd, set, event));
  const isNeverLost = (signal: SignalSets): boolean => {
    const possible = closureOf(bdd, bdd.and(reached, takenWhere(bdd, signal)), hidden, backwards);
    return bdd.without(bdd.and(reached, signal.allowed), possible) === FALSE;
  };
  if (visible.every(isNeverLost)) return null;
  const byNet = new Map(visible.map((signal) => [signal.net, signal]));
  const closures = new Map([[FALSE, NO_SUBSET]]);
  const closed = (set: number): number => remembered(closures, set, () => closureOf(bdd, set, hidden));
  return missingTraceIn(
    {
      first: closed(singletonOf(bdd, encoding.start)),
      allowedIn: (set) =>
        visible.filter(({ allowed }) => bdd.and(set, allowed) !== FALSE).map(({ net }) => net),
      after: (set, net) =>
        closed(bdd.any((byNet.get(net) as SignalSets).events.map((event) => imageOf(bdd, set, event)))),
    },
    budget,
  );
}

export function surveySymbolically(request: SurveyRequest, survey: Survey, budget: Budget): void {
  const { stepper } = request;
  const { model, gates } = stepper;
  const symbolic = new SymbolicModel(model, stepper.monitors, budget);
  const { bdd, encoding, signals } = symbolic;
  const moving = (among: SignalSets[]): NetEvent[] =>
    among.flatMap(({ events }) => events.filter(({ flips }) => flips.length > 0));
  const reached = reachableFrom(bdd, encoding.start, moving(signals));
  const layers = new Layers(bdd, encoding.start, moving(signals));
  survey.states = bdd.count(reached);

  const note = (check: Check, offences: Offence[]): void => {
    const run = layers.runTo(bdd.any(offences.map(({ set }) => set)));
    if (!run) return;
    const { event } = offences.find(({ set }) => bdd.holds(set, run.states[run.events.length])) as Offence;
    survey.traces[check] = [...run.events.map(({ net }) => net), ...(event === undefined ? [] : [event])];
  };
  const outside = (set: number, others: number[]): number =>
    others.reduce((left, other) => bdd.without(left, other), set);

  note(
    "conformance",
    signals.map(({ net, refused }) => ({ set: bdd.and(reached, refused), event: net })),
  );
  const excitations = new Map(signals.map(({ net, ready }) => [net, ready]));
  note(
    "hazard",
    signals.flatMap((signal) =>
      gates.fanoutOf(signal.net).exposed.map((gate) => {
        const before = excitations.get(gate) as number;
        const lost = bdd.without(
          before,
          imageOf(bdd, before, { guard: TRUE, flips: encoding.levels[signal.net] }),
        );
        const set = bdd.and(reached, bdd.and(lost, takenWhere(bdd, signal)));
        if (set !== FALSE) survey.hazards.add(gate);
        return { set, event: signal.net };
      }),
    ),
  );
  const own = signals.filter(({ isOwn }) => isOwn);
  const idle = outside(
    reached,
    own.map(({ ready }) => ready),
  );
  const ends = model.specification
    ? outside(
        idle,
        signals.map(({ allowed }) => allowed),
      )
    : FALSE;
  survey.terminates = ends !== FALSE;
  note("deadlock", [{ set: outside(reached, [ends, ...signals.map(({ unblocked }) => unblocked)]) }]);
  note(
    "stall",
    own.map(({ allowed }) => ({ set: bdd.and(idle, allowed) })),
  );

  const internalNets = internalsOf(model);
  const internals = signals.filter(({ net }) => internalNets.has(net));
  if (request.wantsLivelock) findLivelock(symbolic, { reached, layers, internals }, stepper, survey, budget);
  survey.isWhole = true;
  if (request.wantsMissing(survey))
    survey.missing = missingTraceOf(symbolic, reached, moving(internals), budget);
}
