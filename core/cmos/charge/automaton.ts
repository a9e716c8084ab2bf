/** A small cell as a table of states and vectors, filled in as it is used. A vector is a number, with the first input on top. */
import { limitError } from "../../analysis/errors.ts";
import { range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import type { Network } from "../network/network.ts";
import { Simulator } from "./simulator.ts";
import type { StageTables } from "./stage-table.ts";

/** The state in which every node is X. */
export const POWER_UP = 0;
/** In place of the vector before the first. */
export const NO_VECTOR = -1;

export interface Step {
  state: number;
  /** One of 0, 1 and X for each output, held charge included. */
  values: string;
  /** The same, with Z where the output floats. */
  shown: string;
  fight: number;
}

export function checkInputCount(cell: string, count: number, most: number): void {
  if (count > most)
    throw limitError(
      `${cell} has ${count} inputs, and every vector can be tried for at most ${most}.`,
      "cmos sim takes a cell of any size; if this one is a block, name its cells with --cell.",
    );
}

export function formatVector(vector: number, width: number): string {
  return width === 0 ? "" : vector.toString(2).padStart(width, "0");
}

export function bitsOf(vector: number, width: number): number[] {
  return range(width).map((place) => (vector >> (width - 1 - place)) & 1);
}

/** The vectors that may follow one, ascending: any, or in a sequential cell those that differ in one input. */
export function followersOf(width: number, isSequential: boolean): (last: number) => number[] {
  const [all, near] = [range(2 ** width), new Map<number, number[]>()];
  const oneAway = (last: number): number[] =>
    range(width)
      .map((bit) => last ^ (1 << bit))
      .sort((one, other) => one - other);
  return (last) => (isSequential && last !== NO_VECTOR ? remembered(near, last, () => oneAway(last)) : all);
}

export class Automaton {
  readonly width: number;
  readonly #simulator: Simulator;
  readonly #states: string[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #steps: (Step | undefined)[][] = [];
  readonly #blurred = new Map<number, number>();

  constructor(network: Network, tables?: StageTables) {
    this.width = network.inputs.length;
    this.#simulator = new Simulator(network, tables);
    this.#present();
  }

  step(state: number, vector: number): Step {
    return (this.#steps[state][vector] ??= this.#simulate(state, vector));
  }

  /** By robust application, from a state that `last` led to. */
  robustStep(state: number, last: number, vector: number): Step {
    if (last === NO_VECTOR) return this.step(state, vector);
    const blurred = remembered(
      this.#blurred,
      (state * 2 ** this.width + last) * 2 ** this.width + vector,
      () => {
        this.#simulator.load(this.#states[state]);
        this.#simulator.setInputs(bitsOf(last, this.width));
        this.#simulator.blur(bitsOf(vector, this.width));
        return this.#present();
      },
    );
    return this.step(blurred, vector);
  }

  #present(): number {
    const state = this.#simulator.save();
    return remembered(
      this.#numbers,
      state,
      () => Math.min(this.#states.push(state), this.#steps.push([])) - 1,
    );
  }

  #simulate(state: number, vector: number): Step {
    const simulator = this.#simulator;
    simulator.load(this.#states[state]);
    simulator.apply(bitsOf(vector, this.width));
    let [values, shown] = ["", ""];
    for (const net of simulator.structure.network.outputs) {
      values += "01X"[simulator.values[net]];
      shown += simulator.floats(net) ? "Z" : "01X"[simulator.values[net]];
    }
    return { state: this.#present(), values, shown, fight: simulator.fight };
  }
}
