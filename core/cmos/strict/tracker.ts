/** The excitation of the key nodes in one packed key state after another. Only what a change can affect is evaluated again. */
import { bitAt, lowestBit, wordsFor } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { FLOATING, UNRELIABLE } from "./excitation.ts";
import type { NodeFunctions, StrictFunctions } from "./functions.ts";

export class Tracker {
  /** The key state in hand, and the nodes that differ there from their excitation. */
  readonly state: Int32Array;
  readonly unstable: Int32Array;
  readonly excitation: Uint8Array;
  /** How many excitations are neither 0 nor 1. */
  undefinedCount = 0;
  readonly #functions: StrictFunctions;
  readonly #nodes: NodeFunctions[];
  readonly #levels: number[];
  readonly #assignment: Uint8Array;
  /** For each key node, itself and those whose excitation reads it. */
  readonly #affected: number[][];

  /** `start` has the inputs and the first key state, by net. */
  constructor(keyNodes: number[], functions: StrictFunctions, start: Uint8Array) {
    const words = Math.max(1, wordsFor(keyNodes.length));
    [this.state, this.unstable, this.excitation] = [
      new Int32Array(words),
      new Int32Array(words),
      new Uint8Array(keyNodes.length),
    ];
    this.#functions = functions;
    this.#nodes = keyNodes.map((net) => functions.of(net));
    this.#levels = keyNodes.map((net) => functions.levelOf(net));
    this.#assignment = Uint8Array.from(functions.variables, (net) => start[net]);
    this.#affected = keyNodes.map((_, place) => [place]);
    const places = new Map(this.#levels.map((level, place) => [level, place]));
    this.#nodes.forEach(({ is, floats }, reader) => {
      for (const level of new Set([...is, floats].flatMap((root) => functions.bdd.support(root))))
        this.#affected[places.get(level) ?? -1]?.push(reader);
    });
    keyNodes.forEach((net, place) => (this.state[place >>> 5] |= start[net] << place));
    for (const place of range(keyNodes.length)) this.#evaluate(place);
  }

  moveTo(state: Int32Array): void {
    const changed: number[] = [];
    for (let word = 0; word < state.length; word++)
      for (let left = state[word] ^ this.state[word]; left !== 0; left &= left - 1)
        changed.push(32 * word + lowestBit(left));
    this.state.set(state);
    for (const place of changed) this.#assignment[this.#levels[place]] ^= 1;
    for (const place of changed) for (const reader of this.#affected[place]) this.#evaluate(reader);
  }

  unstablePlaces(): number[] {
    const places: number[] = [];
    for (let word = 0; word < this.unstable.length; word++)
      for (let left = this.unstable[word]; left !== 0; left &= left - 1)
        places.push(32 * word + lowestBit(left));
    return places;
  }

  #evaluate(place: number): void {
    const [{ bdd }, { is, floats }, values] = [this.#functions, this.#nodes[place], this.#assignment];
    let value = bdd.holds(is[0], values) ? 0 : 1;
    if (value === 1 && !bdd.holds(is[1], values)) value = bdd.holds(floats, values) ? FLOATING : UNRELIABLE;
    this.undefinedCount += Number(value >= UNRELIABLE) - Number(this.excitation[place] >= UNRELIABLE);
    this.excitation[place] = value;
    if (value === bitAt(this.state, place)) this.unstable[place >>> 5] &= ~(1 << place);
    else this.unstable[place >>> 5] |= 1 << place;
  }
}
