/** Patterns while they are being made: a byte for each bit, which is 0, 1 or OPEN. */
import { wordsFor } from "../../engines/bits.ts";
import { IntList } from "../../engines/int-list.ts";
import { AND, FIRST_INPUT, inputLiteral, type Network, SOURCE, STRIDE, XOR } from "../network/network.ts";
import { type BitRoles, FREE, type Patterns, readWord } from "../patterns/patterns.ts";
import type { Valuation } from "./trace.ts";

export type Cube = Uint8Array;
export const OPEN = 2;

/** Only the bits that are not free have values. */
export function openCube(roles: BitRoles): Cube {
  return Uint8Array.from(roles, (role) => (role === FREE ? OPEN : Math.max(role, 0)));
}

export function textOf(cube: Cube): string {
  return new TextDecoder().decode(cube.map((bit) => "01X".charCodeAt(bit)));
}

/** Adds a cube to the first of some others that it does not contradict, if there is one. */
export function mergeCube(cube: Cube, others: Cube[]): boolean {
  const cared: number[] = [];
  for (let bit = 0; bit < cube.length; bit++) if (cube[bit] !== OPEN) cared.push(bit);
  const host = others.find((other) => cared.every((bit) => other[bit] === OPEN || other[bit] === cube[bit]));
  if (host) for (const bit of cared) host[bit] = cube[bit];
  return host !== undefined;
}

/** They must have no open bit. */
export function packCubes(cubes: Cube[], width: number): Patterns {
  const ones = new Int32Array(wordsFor(cubes.length) * width);
  cubes.forEach((cube, pattern) => {
    const start = (pattern >> 5) * width;
    for (let bit = 0; bit < width; bit++) ones[start + bit] |= cube[bit] << pattern;
  });
  return { kind: "listed", count: cubes.length, width, ones };
}

export function cubeAt(patterns: Patterns, pattern: number): Cube {
  const word = new Int32Array(patterns.width);
  const cube = new Uint8Array(patterns.width);
  readWord(patterns, pattern >> 5, word);
  for (let bit = 0; bit < cube.length; bit++) cube[bit] = (word[bit] >>> pattern) & 1;
  return cube;
}

/** Finds the inputs of a pattern that are enough to make some literals true whatever the others are. */
export class Justifier {
  readonly #network: Network;
  readonly #valuation: Valuation;
  readonly #costs: Float64Array;
  readonly #stamps: Int32Array;
  readonly #pending = new IntList();
  readonly #choices = new IntList();
  #stamp = 0;

  constructor(network: Network, valuation: Valuation, costs: Float64Array) {
    this.#network = network;
    this.#valuation = valuation;
    this.#costs = costs;
    this.#stamps = new Int32Array(network.size);
  }

  /** Gives those inputs their values in `cube`. What leaves no choice goes first, so that the choices can build on it. */
  justify(literals: Int32Array, cube: Cube): void {
    const { nodes } = this.#network;
    const [pending, choices] = [this.#pending, this.#choices];
    this.#stamp++;
    for (const literal of literals) this.#need(literal);
    while (pending.length > 0 || choices.length > 0) {
      if (pending.length === 0) {
        this.#choose(choices.pop());
        continue;
      }
      const node = pending.pop();
      const kind = nodes[STRIDE * node];
      const first = nodes[STRIDE * node + 1];
      const second = nodes[STRIDE * node + 2];
      const third = nodes[STRIDE * node + 3];
      if (kind === SOURCE) {
        if (node >= FIRST_INPUT) cube[node - FIRST_INPUT] = this.#holds(inputLiteral(node - FIRST_INPUT));
      } else if (kind === AND && this.#holds(first ^ 1) + this.#holds(second ^ 1) === 2) choices.push(node);
      else if (kind === AND && this.#holds(2 * node) === 0)
        this.#need(this.#holds(first ^ 1) === 1 ? first : second);
      else if (kind === AND || kind === XOR || this.#holds(first ^ 1) === 1) this.#need(first, second);
      else this.#need(third, this.#holds(first) === 1 ? first : second);
    }
  }

  #holds(literal: number): number {
    return this.#valuation.values[this.#valuation.rails[literal]];
  }

  #need(literal: number, other = literal): void {
    if (this.#stamps[literal >> 1] !== this.#stamp) this.#pending.push(literal >> 1);
    this.#stamps[literal >> 1] = this.#stamp;
    if (other !== literal) this.#need(other);
  }

  #choose(node: number): void {
    const first = this.#network.nodes[STRIDE * node + 1];
    const second = this.#network.nodes[STRIDE * node + 2];
    if (this.#stamps[first >> 1] === this.#stamp || this.#stamps[second >> 1] === this.#stamp) return;
    this.#need(this.#costs[first ^ 1] <= this.#costs[second ^ 1] ? first : second);
  }
}
