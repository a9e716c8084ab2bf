/** Shortest runs on decision diagrams, from breadth-first layers that are made only as deep as they are asked for. */
import { type Bdd, FALSE, TRUE } from "./manager.ts";
import { imageOf, type SymbolicEvent, UNUSED } from "./reachability.ts";

export interface SymbolicRun<Event> {
  /** From the start, so one more than there are events. */
  states: Uint8Array[];
  events: Event[];
}

/** The set that holds just this state. */
export function singletonOf(bdd: Bdd, state: Uint8Array): number {
  return bdd.all(Array.from(state, (value, level) => (value === UNUSED ? TRUE : bdd.literal(level, value))));
}

export class Layers<Event extends SymbolicEvent> {
  readonly #bdd: Bdd;
  readonly #events: Event[];
  readonly #layers: number[];
  #reached: number;

  constructor(bdd: Bdd, start: Uint8Array, events: Event[]) {
    this.#bdd = bdd;
    this.#events = events;
    this.#reached = singletonOf(bdd, start);
    this.#layers = [this.#reached];
  }

  /** A shortest run into `goal`, if there is one of at most so many events. */
  runTo(goal: number, longest = Infinity): SymbolicRun<Event> | undefined {
    for (let depth = 0; goal !== FALSE && depth <= longest && this.#layerAt(depth) !== FALSE; depth++) {
      const met = this.#bdd.and(this.#layers[depth], goal);
      if (met !== FALSE) return this.#backFrom(this.#bdd.pick(met), depth);
    }
    return undefined;
  }

  #layerAt(depth: number): number {
    const [bdd, layers] = [this.#bdd, this.#layers];
    if (depth === layers.length) {
      const images = this.#events.map((event) => imageOf(bdd, layers[depth - 1], event));
      layers.push(bdd.without(bdd.any(images), this.#reached));
      this.#reached = bdd.or(this.#reached, layers[depth]);
    }
    return layers[depth];
  }

  #backFrom(last: Uint8Array, depth: number): SymbolicRun<Event> {
    const run: SymbolicRun<Event> = { states: [last], events: [] };
    for (const candidates of this.#layers.slice(0, depth).reverse()) {
      for (const event of this.#events) {
        const before = run.states[run.states.length - 1].slice();
        for (const level of event.flips) before[level] ^= 1;
        if (!this.#bdd.holds(event.guard, before) || !this.#bdd.holds(candidates, before)) continue;
        run.states.push(before);
        run.events.push(event);
        break;
      }
    }
    return { states: run.states.reverse(), events: run.events.reverse() };
  }
}
