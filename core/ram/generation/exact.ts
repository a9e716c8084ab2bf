/**
 * Every test on solid data, by length. A state is the good value and the planes of every lane; equal states merge, and
 * one whose survivors include another's is dropped. The first state without survivors ends a shortest test.
 */
import type { Simulator } from "./simulator.ts";
import { freshMarch, march, OPERATIONS, PAUSE_STEP, type Sketch, type Step } from "./steps.ts";

interface State {
  /** Undefined before the first step. */
  planes: Int32Array | undefined;
  tile: number;
  parent?: State;
  step?: Step;
}

/** The elements of one length grow threefold with it. */
const LONGEST = 13;
const MOST_STATES = 500_000;
/** Each new state is held against so many others. */
const MOST_COMPARED = 3000;
const WORK = { state: 250, step: 600 };

function* operationStrings(length: number, head = ""): Generator<string> {
  if (head.length === length) yield head;
  else for (const operation of OPERATIONS) yield* operationStrings(length, head + operation);
}

function isWithin(small: Int32Array, large: Int32Array): boolean {
  for (let index = 0; index < small.length; index++) if ((small[index] & ~large[index]) !== 0) return false;
  return true;
}

function sketchTo({ parent, step }: State): Sketch {
  if (!parent || !step) return [];
  return [...sketchTo(parent), step.kind === "march" ? march(step.operations, step.isDown) : step];
}

export class ExactSearch {
  /** No shorter test detects all the simulator's lanes. */
  lowerBound = 0;
  /** A test of that length that does, once there is one. */
  shortest: Sketch | undefined;
  isOver = false;
  readonly #simulator: Simulator;
  readonly #hasPauses: boolean;
  readonly #levels: State[][] = [[]];
  readonly #seen = new Set<string>();
  readonly #kept = new Map<number, Int32Array[]>();
  readonly #scratch: Int32Array;
  readonly #progress = this.#search();

  constructor(simulator: Simulator, hasPauses: boolean) {
    [this.#simulator, this.#hasPauses] = [simulator, hasPauses];
    this.#scratch = new Int32Array(simulator.vectorSize);
  }

  /** Goes on for so much work, or until the bound reaches `enough`. */
  advance(work: number, enough: number, checkpoint: () => void): void {
    const end = this.#simulator.work + work;
    while (!this.isOver && this.lowerBound < enough && this.#simulator.work < end) {
      checkpoint();
      this.isOver = this.#progress.next().done === true;
    }
  }

  *#search(): Generator<void> {
    const { isContinued, startTile } = this.#simulator;
    const root: State = { planes: undefined, tile: startTile };
    this.#levels[0].push(root);
    if (isContinued && this.#hasPauses) this.#reach(root, PAUSE_STEP, 0);
    for (let length = 1; length <= LONGEST && this.#seen.size < MOST_STATES && !this.shortest; length++) {
      this.lowerBound = length;
      this.#levels.push([]);
      yield;
      for (let last = 1; last <= length; last++) {
        for (const operations of operationStrings(last)) {
          for (const step of [freshMarch(operations, false), freshMarch(operations, true)]) {
            this.#simulator.work += WORK.step;
            for (const state of this.#levels[length - last]) {
              if (state.planes || isContinued || operations[0] !== "r") this.#reach(state, step, length);
              if (this.shortest || this.#seen.size >= 2 * MOST_STATES) return;
            }
          }
          yield;
        }
      }
      // Every test of this length has been tried.
      this.lowerBound = length + 1;
    }
  }

  #reach(parent: State, step: Step, length: number): void {
    const [simulator, planes, tile] = [this.#simulator, this.#scratch, parent.tile ^ step.flips];
    simulator.advance(parent.planes, step, parent.tile, planes);
    simulator.work += WORK.state;
    const key = String.fromCharCode(tile, ...new Uint16Array(planes.buffer));
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    const kept = this.#kept.get(tile) ?? [];
    simulator.work += 3 * kept.length;
    if (kept.some((other) => isWithin(other, planes))) return;
    const state: State = { planes: planes.slice(), tile, parent, step };
    if (planes.every((bits) => bits === 0)) this.shortest = sketchTo(state);
    this.#levels[length].push(state);
    const rest = kept.filter((other) => !isWithin(planes, other));
    this.#kept.set(tile, rest.length < MOST_COMPARED ? [state.planes as Int32Array, ...rest] : rest);
    if (this.#hasPauses && !this.shortest) this.#reach(state, PAUSE_STEP, length);
  }
}
