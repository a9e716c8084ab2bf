/**
 * Large cliques of a graph, by tabu search: add a vertex that fits, else swap one in, else force one in. Ties are broken
 * in phases, as in Pullan's "Phased local search for the maximum clique problem": by degree, at random, and by penalty.
 */
import { countBits, lowBits, lowestBit, wordsFor } from "./bits.ts";
import type { Random } from "./random.ts";

const NEVER = 2 ** 31 - 1;
const TABU_STEPS = 7;
const STEPS_BEFORE_FORCING = 40;

/** An undirected graph as a matrix of bits. */
export class BitGraph {
  readonly size: number;
  readonly #words: number;
  readonly #bits: Int32Array;

  constructor(size: number, edges: "none" | "complete" = "none") {
    this.size = size;
    this.#words = wordsFor(size);
    this.#bits = new Int32Array(size * this.#words);
    if (edges === "none") return;
    for (let vertex = 0; vertex < size; vertex++) {
      for (let word = 0; word < this.#words; word++)
        this.#bits[vertex * this.#words + word] = lowBits(size - 32 * word);
      this.#bits[vertex * this.#words + (vertex >> 5)] ^= 1 << vertex;
    }
  }

  has(one: number, other: number): boolean {
    return ((this.#bits[one * this.#words + (other >> 5)] >>> other) & 1) === 1;
  }

  degreeOf(vertex: number): number {
    let degree = 0;
    for (let word = 0; word < this.#words; word++)
      degree += countBits(this.#bits[vertex * this.#words + word]);
    return degree;
  }

  join(one: number, other: number): void {
    this.#bits[one * this.#words + (other >> 5)] |= 1 << other;
    this.#bits[other * this.#words + (one >> 5)] |= 1 << one;
  }

  /** Removes every edge between these vertices. */
  separate(vertices: number[]): void {
    if (vertices.length < 2) return;
    const members = new Int32Array(this.#words);
    for (const vertex of vertices) members[vertex >> 5] |= 1 << vertex;
    for (const vertex of vertices)
      for (let word = 0; word < this.#words; word++)
        this.#bits[vertex * this.#words + word] &= ~members[word];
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

/** For each phase, a score for each vertex, of which the lowest is preferred. */
function preferencesOf(graph: BitGraph): [strangers: Int32Array, none: Int32Array, penalties: Int32Array] {
  const strangers = new Int32Array(graph.size);
  for (let vertex = 0; vertex < graph.size; vertex++) strangers[vertex] = graph.size - graph.degreeOf(vertex);
  return [strangers, new Int32Array(graph.size), new Int32Array(graph.size)];
}

/** Starts from a clique, and returns the last that it saw of the largest size. */
export function largeClique(graph: BitGraph, start: number[], steps: number, random: Random): number[] {
  const { size } = graph;
  const members = new Set<number>();
  /** For each vertex, the members that it is not joined to. */
  const missing = new Int32Array(size);
  const bannedUntil = new Int32Array(size);
  const preferences = preferencesOf(graph);
  const [, , penalties] = preferences;
  let [best, lastGain, phase] = [start, 0, 0];
  const insert = (vertex: number, step: number): void => {
    for (const member of missing[vertex] > 0 ? members : []) {
      if (graph.has(member, vertex)) continue;
      members.delete(member);
      graph.countStrangers(member, missing, -1);
      bannedUntil[member] = step + TABU_STEPS + random.below(TABU_STEPS);
    }
    members.add(vertex);
    bannedUntil[vertex] = NEVER;
    graph.countStrangers(vertex, missing, 1);
  };
  const choose = (step: number, scores: Int32Array): number => {
    let [chosen, fewest, lowest] = [-1, 1, NEVER];
    for (let count = 0, vertex = random.below(size); count < size; count++, vertex++) {
      if (vertex === size) vertex = 0;
      if (missing[vertex] > fewest || bannedUntil[vertex] > step) continue;
      if (missing[vertex] === fewest && scores[vertex] >= lowest) continue;
      [chosen, fewest, lowest] = [vertex, missing[vertex], scores[vertex]];
    }
    return chosen;
  };
  for (const vertex of start) insert(vertex, 0);
  for (let step = 1; step <= steps && members.size < size; step++) {
    let chosen =
      step - lastGain > STEPS_BEFORE_FORCING ? -1 : choose(step, preferences[phase % preferences.length]);
    if (chosen < 0) {
      for (const member of members) penalties[member]++;
      chosen = random.below(size);
      phase++;
      if (members.has(chosen)) continue;
      lastGain = step;
    } else if (missing[chosen] === 0) lastGain = step;
    insert(chosen, step);
    if (members.size >= best.length) best = [...members];
  }
  return best;
}
