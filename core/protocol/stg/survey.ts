/** What either engine finds out about a signal transition graph, and the rules on steps that both apply. */
import type { Bdd } from "../../engines/bdd/manager.ts";
import type { Stg, StgSignal } from "../../netlist/stg.ts";

export const STG_PROPERTIES = [
  "consistent",
  "deadlockFree",
  "outputPersistent",
  "inputProper",
  "outputDeterminate",
  "diInterface",
  "csc",
  "usc",
] as const;
export type StgProperty = (typeof STG_PROPERTIES)[number];

export interface StgViolation {
  /** The transitions to fire. */
  run: number[];
  /** A second run, for a property that compares two states. */
  other?: number[];
  /** The signal that the last step disables or triggers, or in which the two states differ. */
  signal?: number;
  effect?: Effect;
}

/** For each signal, the values of all the signals at which it is enabled, as changes from the initial ones. */
export interface Codes {
  bdd: Bdd;
  /** By level, the signal. */
  signals: number[];
  reached: number;
  enabled: number[];
}

export interface StgSurvey {
  states: bigint;
  bound: number;
  /** At most this many bits hold the tokens of each place. */
  placeBits: number[];
  /** Absent for a signal that the file does not give and no edge decides. */
  initial: (number | undefined)[];
  /** Whether no state has two ways to change one signal. */
  isDeterministic: boolean;
  violations: Partial<Record<StgProperty, StgViolation>>;
  nonPersistent: Set<number>;
  cscSignals: Set<number>;
  fired: Set<number>;
  codes?: () => Codes;
}

export interface StgRequest {
  stg: Stg;
  /** The arbitration places. Absent if only the states, the initial values and the consistency are wanted. */
  mutexes?: number[];
}

export type Effect = "disables" | "triggers";

export function blankSurvey({ signals, places }: Stg): StgSurvey {
  return {
    states: 0n,
    bound: 0,
    placeBits: places.map(() => 1),
    initial: signals.map(({ initial }) => initial),
    isDeterministic: true,
    violations: {},
    nonPersistent: new Set(),
    cscSignals: new Set(),
    fired: new Set(),
  };
}

export function isLocal({ kind }: StgSignal): boolean {
  return kind === "output" || kind === "internal";
}

export function hasDummies({ transitions, signals }: Stg): boolean {
  return transitions.some(({ signal }) => signals[signal].kind === "dummy");
}

/** Says which property is broken if a step of one signal has an effect on another. */
export type StepRule = (mover: number, effect: Effect, affected: number) => StgProperty | undefined;

export function stepRuleOf({ signals, transitions }: Stg, mutexes: number[]): StepRule {
  const rivals = mutexes.map(
    (place) => new Set(transitions.flatMap(({ from, signal }) => (from.has(place) ? [signal] : []))),
  );
  return (mover, effect, affected) => {
    if (effect === "disables" && mover === affected) return undefined;
    if (isLocal(signals[affected])) {
      const isArbitration = rivals.some((set) => set.has(mover) && set.has(affected));
      return effect === "disables" && !isArbitration ? "outputPersistent" : undefined;
    }
    if (signals[affected].kind === "dummy") return undefined;
    if (effect === "disables") return isLocal(signals[mover]) ? "inputProper" : undefined;
    if (signals[mover].kind === "input") return "diInterface";
    return signals[mover].kind === "internal" ? "inputProper" : undefined;
  };
}
