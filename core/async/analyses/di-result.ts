/** What `async di` finds out: about all the delay extensions of a network, or about one. */
import type { Findings } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { type Budget, capped, ifItFits } from "../../engines/budget.ts";
import { surveyOf } from "../explore/choose.ts";
import type { Breaking } from "../insensitivity/breaking.ts";
import { type Decider, Insensitivity } from "../insensitivity/decide.ts";
import { isDelayDense } from "../insensitivity/density.ts";
import { Extension } from "../insensitivity/extension.ts";
import { Display } from "../machine/display.ts";
import { eventOf, stepsOf } from "../machine/events.ts";
import { Machine } from "../machine/machine.ts";
import type { RaceModel } from "../machine/steps.ts";
import type { Witness } from "../machine/witness.ts";
import type { Setup } from "./setup.ts";
import type { Kept } from "./witnesses.ts";

export interface BreakingExtension {
  insert: string[];
  trace: string[];
}

/** The classes that a network is in, as far as a quick look can tell. */
export type Card = Partial<Record<"semiModular" | "speedIndependent" | "tracePreserving", boolean>> & {
  critical?: string[];
};

/** At a limit, what is not known is absent. */
export interface DelayInsensitivity {
  name: string;
  connections: number;
  delayDense: boolean;
  quasiSemiModular?: boolean;
  decidedBy?: Decider;
  stronglyDelayInsensitive?: boolean;
  witness?: BreakingExtension;
  tracePreserving?: boolean;
  traceWitness?: BreakingExtension;
  /** At a limit, those found so far. */
  critical?: string[];
  /** With `--insert`. */
  safe?: boolean;
  complete?: boolean;
  livelockFree?: boolean;
  bisimilar?: boolean;
  extensionStates?: number;
  extensionQuasiSemiModular?: boolean;
  limitReached?: true;
  kept: Kept & { race: RaceModel; isExtension: boolean; card?: Card };
}

const RUNS_KEPT = 14;
const QUICK = { states: 50_000, steps: 1_000_000 };

function spelt({ insert, extension, run }: Breaking): BreakingExtension {
  return { insert: insert.map(({ name }) => name), trace: stepsOf(extension, run) };
}

function unsafeWitness(breaking: Breaking, title?: string): Witness {
  const { insert, trace } = spelt(breaking);
  const [state, next] = breaking.run.slice(-2);
  const event = eventOf(breaking.extension, breaking.extension.movesBetween(state, next)[0]);
  return {
    title: title ?? `${event} on a stale value`,
    summary: "A slow wire lets an element make a move that it could not make if it saw its inputs at once.",
    ...(insert.length > 0 && { insert }),
    steps: trace,
    ending: "Without the delays, this step cannot happen here.",
    isFailure: true,
  };
}

function foreignWitness(breaking: Breaking): Witness {
  return {
    ...unsafeWitness(breaking, "A new trace"),
    summary: "With these delays the variables can move in an order that the network itself never shows.",
    ending: "Without the delays, no run has the variables move in this order.",
  };
}

function startOf(setup: Setup, race: RaceModel, isExtension: boolean): DelayInsensitivity {
  const { name, connections } = setup.facts;
  return {
    name,
    connections,
    delayDense: isDelayDense(setup.loaded.original),
    kept: { witnesses: [], race, isExtension },
  };
}

function until(result: DelayInsensitivity, work: () => void): Findings<DelayInsensitivity> {
  const limit = untilLimit(work);
  return { result: { ...result, ...(limit && { limitReached: true }) }, limit };
}

/** Keeps `names` in the order of the connections, also if a limit ends the search. */
function listCritical(
  insensitivity: Insensitivity,
  race: RaceModel,
  names: string[],
  onFound?: (name: string, show: () => Breaking) => void,
): string[] {
  const places = new Map(insensitivity.connections.map(({ name }, place) => [name, place]));
  insensitivity.findCritical(race, ({ name }, show) => {
    names.push(name);
    names.sort((one, other) => (places.get(one) as number) - (places.get(other) as number));
    onFound?.(name, show);
  });
  return names;
}

export function allExtensionsOf(
  setup: Setup,
  race: RaceModel,
  asked: { traces: boolean; critical: boolean },
): Findings<DelayInsensitivity> {
  const insensitivity = new Insensitivity(setup.machine, setup.budget, setup.isExplicit);
  const result = startOf(setup, race, false);
  const { witnesses } = result.kept;
  return until(result, () => {
    const violation = insensitivity.violationIn(setup.machine);
    result.quasiSemiModular = !violation;
    const { decidedBy, breaking } = insensitivity.decide(violation, result.delayDense);
    Object.assign(result, {
      decidedBy,
      stronglyDelayInsensitive: !breaking,
      witness: breaking && spelt(breaking),
    });
    if (breaking) witnesses.push(unsafeWitness(breaking));
    if (asked.traces) {
      // A safe extension has no new traces.
      const foreign = breaking && insensitivity.foreignTrace(race);
      Object.assign(result, { tracePreserving: !foreign, traceWitness: foreign && spelt(foreign) });
      if (foreign) witnesses.push(foreignWitness(foreign));
    }
    if (!asked.critical) return;
    result.critical = [];
    if (breaking)
      listCritical(insensitivity, race, result.critical, (name, show) => {
        if (witnesses.length < RUNS_KEPT) witnesses.push(unsafeWitness(show(), `${name} is critical`));
      });
  });
}

export function oneExtensionOf(setup: Setup, race: RaceModel): Findings<DelayInsensitivity> {
  const { machine, budget } = setup;
  const original = new Machine(setup.loaded.original);
  const [insensitivity, extension] = [
    new Insensitivity(original, budget, setup.isExplicit),
    new Extension(original, machine, race, budget),
  ];
  const result = startOf(setup, race, true);
  return until(result, () => {
    const unsafe = extension.unsafeRun();
    result.safe = !unsafe;
    if (unsafe) {
      result.witness = { insert: setup.delays.names, trace: stepsOf(machine, unsafe) };
      result.kept.witnesses.push(unsafeWitness({ insert: [], extension: machine, run: unsafe }));
    }
    const { states, isComplete, isLivelockFree } = extension.bufferProperties();
    // A step's label says what state it leads to, so the only candidate for a bisimulation is the projection.
    Object.assign(result, {
      complete: isComplete,
      livelockFree: isLivelockFree,
      bisimilar: !unsafe && isComplete,
      extensionStates: states,
    });
    result.quasiSemiModular = !insensitivity.violationIn(original);
    result.extensionQuasiSemiModular = !insensitivity.violationIn(machine);
    const foreign = unsafe && extension.foreignRun();
    result.tracePreserving = !foreign;
    if (!foreign) return;
    result.traceWitness = { insert: setup.delays.names, trace: stepsOf(machine, foreign) };
    result.kept.witnesses.push(foreignWitness({ insert: [], extension: machine, run: foreign }));
  });
}

export function cardOf({ machine, budget }: Setup, result: DelayInsensitivity): Card {
  const quick: Budget = capped(budget, QUICK.states, QUICK.steps);
  const { race } = result.kept;
  const request = {
    machine,
    display: new Display(machine, []),
    stopsAtViolation: false,
    stopsAtForbidden: false,
    wantsClasses: true,
  };
  const { isComplete, violation, grows, terminalClasses } = surveyOf(request, race, quick, true);
  const [insensitivity, holds] = [new Insensitivity(machine, quick, true), result.stronglyDelayInsensitive];
  return {
    semiModular: violation ? false : isComplete ? !grows : undefined,
    speedIndependent: terminalClasses === undefined ? undefined : terminalClasses === 1,
    tracePreserving:
      result.tracePreserving ?? (holds === false ? ifItFits(() => !insensitivity.foreignTrace(race)) : holds),
    critical:
      result.critical ??
      (holds === false ? ifItFits(() => listCritical(insensitivity, race, [])) : undefined),
  };
}
