/** Large cliques of a graph, by tabu search: add a vertex that fits, else swap one in, else force one in. */
import { lowestBit, wordsFor } from "./bits.ts";
import type { Random } from "./random.ts";

const TABU_STEPS = 7;
const STEPS_BEFORE_FORCING = 40;

/** An undirected graph as a matrix of bits. */
export class BitGraph {
  readonly size: number;
  readonly #words: number;
  readonly #bits: Int32Array;

  constructor(size: number) {
    this.size = size;
    this.#words = wordsFor(size);
    this.#bits = new Int32Array(size * this.#words);
  }

  has(one: number, other: number): boolean {
    return ((this.#bits[one * this.#words + (other >> 5)] >>> other) & 1) === 1;
  }

  join(one: number, other: number): void {
    this.#bits[one * this.#words + (other >> 5)] |= 1 << other;
    this.#bits[other * this.#words + (one >> 5)] |= 1 << one;
  }

  /** Adds `amount` to the count of every vertex that is not a neighbour of this one, itself included. */
  countStrangers(vertex: number, counts: Int32Array, amount: number): void {
    for (let word = 0; word < this.#words; word++) {
      for (let rest = ~this.#bits[vertex * this.#words + word]; rest !== 0; rest &= rest - 1) {
        const stranger = 32 * word + lowestBit(rest);
        if (stranger < this.size) counts[stranger] += amount;
      }
    }
  }
}

/** Starts from a clique, and returns the last that it saw of the largest size. */
export function largeClique(graph: BitGraph, start: number[], steps: number, random: Random): number[] {
  const members = new Set<number>();
  /** For each vertex, the members that it is not joined to. */
  const missing = new Int32Array(graph.size);
  const bannedUntil = new Int32Array(graph.size);
  let best = start;
  let lastGain = 0;
  const insert = (vertex: number, step: number): void => {
    for (const member of missing[vertex] > 0 ? members : []) {
      if (graph.has(member, vertex)) continue;
      members.delete(member);
      graph.countStrangers(member, missing, -1);
      bannedUntil[member] = step + TABU_STEPS + random.below(TABU_STEPS);
    }
    members.add(vertex);
    graph.countStrangers(vertex, missing, 1);
  };
  for (const vertex of start) insert(vertex, 0);
  for (let step = 1; step <= steps && members.size < graph.size; step++) {
    const isStale = step - lastGain > STEPS_BEFORE_FORCING;
    const offset = random.below(graph.size);
    let chosen = -1;
    for (let count = 0; count < graph.size; count++) {
      const vertex = count + offset < graph.size ? count + offset : count + offset - graph.size;
      if (
        (chosen >= 0 && missing[vertex] >= missing[chosen]) ||
        bannedUntil[vertex] > step ||
        members.has(vertex)
      )
        continue;
      if (isStale && missing[vertex] === 1) continue;
      chosen = vertex;
      if (missing[vertex] === 0) break;
    }
    if (chosen < 0) continue;
    if (missing[chosen] !== 1) lastGain = step;
    insert(chosen, step);
    if (members.size >= best.length) best = [...members];
  }
  return best;
}
