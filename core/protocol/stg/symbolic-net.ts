/** The reachable states of a signal transition graph on decision diagrams. A place gets more bits when it overflows. */
import { Layers } from "../../engines/bdd/layers.ts";
import { type Bdd, FALSE } from "../../engines/bdd/manager.ts";
import { closureOf, preimageOf, reachableFrom, type SymbolicEvent } from "../../engines/bdd/reachability.ts";
import type { Budget } from "../../engines/budget.ts";
import type { Stg } from "../../netlist/stg.ts";
import { MOST_TOKENS, unboundedError } from "../../netlist/token-game.ts";
import { bitsFor, Encoding, placesOf, type Variable } from "../engine/encoding.ts";
import { lookForPumping } from "./pumping.ts";

export interface Firing extends SymbolicEvent {
  transition: number;
}

export function placeVariables({ places, marking }: Stg, bits: number[]): Variable[] {
  return places.map((_, place) => ({ bits: bits[place], initial: marking.get(place) ?? 0 }));
}

/** For each signal, the markings that enable it, at once or after dummies. Place 0 is the variable `first`. */
export function enablingSets(encoding: Encoding, { signals, transitions }: Stg, first: number): number[] {
  const { bdd } = encoding;
  const direct = signals.map(() => FALSE);
  const dummies: SymbolicEvent[] = [];
  for (const transition of transitions) {
    const { signal } = transition;
    if (signals[signal].kind === "dummy") dummies.push(...encoding.firingsOf(transition, first));
    else direct[signal] = bdd.or(direct[signal], encoding.enables(transition, first));
  }
  return direct.map((set) => closureOf(bdd, set, dummies, preimageOf));
}

/** The places are its first variables. After them, each signal's says whether it differs from its initial value. */
export class SymbolicNet {
  readonly encoding: Encoding;
  readonly bdd: Bdd;
  readonly firings: Firing[];
  readonly reached: number;
  readonly layers: Layers<Firing>;
  readonly #stg: Stg;

  constructor(stg: Stg, placeBits: number[], budget: Budget) {
    const { places, signals, transitions } = stg;
    const changes = signals.map(({ kind }) => ({ bits: Number(kind !== "dummy"), initial: 0 }));
    const groups = transitions.map((transition) => [
      ...placesOf(transition, 0),
      places.length + transition.signal,
    ]);
    this.#stg = stg;
    this.encoding = new Encoding([...placeVariables(stg, placeBits), ...changes], groups, budget);
    const { bdd, levels, start } = this.encoding;
    this.bdd = bdd;
    this.firings = transitions.flatMap((own, transition) =>
      this.encoding.firingsOf(own, 0).map(({ guard, flips }) => ({
        transition,
        guard,
        flips: [...flips, ...levels[places.length + own.signal]],
      })),
    );
    const moving = this.firings.filter(({ flips }) => flips.length > 0);
    this.reached = reachableFrom(bdd, start, moving);
    this.layers = new Layers(bdd, start, moving);
  }

  hasChanged(signal: number, value = 1): number {
    return this.encoding.has(this.#stg.places.length + signal, value);
  }

  isReached(set: number): boolean {
    return this.bdd.and(this.reached, set) !== FALSE;
  }

  /** The transitions of a shortest run into a set that is reached, and the state at its end. */
  runTo(set: number): { run: number[]; state: Uint8Array } {
    const { events = [], states = [] } = this.layers.runTo(this.bdd.and(this.reached, set)) ?? {};
    return { run: events.map(({ transition }) => transition), state: states[events.length] };
  }

  /** The places that a transition would overfill. */
  overflowing(): number[] {
    const { encoding, bdd } = this;
    const full = this.#stg.transitions.flatMap((transition) =>
      [...transition.to].filter(
        (place) =>
          !transition.from.has(place) &&
          this.isReached(bdd.and(encoding.enables(transition, 0), encoding.has(place, MOST_TOKENS))),
      ),
    );
    return [...new Set(full)];
  }

  /** The most tokens on any place. */
  bound(): number {
    return this.#stg.places.reduce((most, _, place) => {
      let tokens = 2 ** this.encoding.levels[place].length - 1;
      while (tokens > most && !this.isReached(this.encoding.has(place, tokens))) tokens--;
      return Math.max(most, tokens);
    }, 0);
  }
}

/** Leaves the bits that each place needs in `placeBits`. */
export function reachSymbolically(stg: Stg, placeBits: number[], budget: Budget): SymbolicNet {
  stg.marking.forEach((tokens, place) => {
    if (tokens > MOST_TOKENS) throw unboundedError(stg, place);
    placeBits[place] = Math.max(1, bitsFor(tokens));
  });
  for (let round = 0; ; round++) {
    const net = new SymbolicNet(stg, placeBits, budget);
    const overflowing = net.overflowing();
    if (overflowing.length === 0) return net;
    if (round === 0) lookForPumping(stg, budget);
    for (const place of overflowing) {
      const feeder = stg.transitions.find(({ to }) => to.has(place));
      if (placeBits[place] === bitsFor(MOST_TOKENS)) throw unboundedError(stg, place, feeder);
      placeBits[place] = Math.min(2 * placeBits[place], bitsFor(MOST_TOKENS));
    }
  }
}
