/** The fewest classes of many bound sets of one function: on packed truth tables if it is narrow, else on diagrams. */
import { copying } from "../../engines/bdd/copying.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import { Relation } from "../function/relation.ts";
import type { Split } from "../function/split.ts";
import { Shuffled, tableOf, WORD_VARIABLES } from "../function/truth.ts";
import type { Colouring, Lines } from "./colouring.ts";
import { classesOf, columnsOf, diagramLines } from "./columns.ts";
import type { Effort } from "./effort.ts";

export type Counter = (split: Split, effort: Effort) => Colouring;

/** A column: some words of each plane. */
interface Slice {
  planes: Int32Array[];
  first: number;
}

/** Of all the planes together. */
const MOST_BITS_PACKED = 2 ** 23;
/** A manager never frees a node, so it is replaced when it has gained this many. */
const MOST_GARBAGE = 1_000_000;

function sliceLines(
  { planesOf }: Relation,
  words: number,
  { isComplete, isPairwise }: Lines<number[]>,
): Lines<Slice> {
  return {
    isComplete,
    isPairwise,
    fit(one, other) {
      for (const own of planesOf) {
        for (let word = 0; word < words; word++) {
          let lost = -1;
          for (const plane of own)
            lost &= one.planes[plane][one.first + word] | other.planes[plane][other.first + word];
          if (lost !== 0) return false;
        }
      }
      return true;
    },
    merged: (one, other) => ({
      first: 0,
      planes: one.planes.map((plane, index) =>
        plane
          .slice(one.first, one.first + words)
          .map((bits, word) => bits | other.planes[index][other.first + word]),
      ),
    }),
  };
}

function areEqual(planes: Int32Array[], one: number, other: number, words: number): boolean {
  for (const plane of planes)
    for (let word = 0; word < words; word++) if (plane[one + word] !== plane[other + word]) return false;
  return true;
}

function packedCounter(relation: Relation, padding: number): Counter {
  const { bdd, levels } = relation;
  const shuffled = new Shuffled(
    relation.planes.map((plane) => tableOf(bdd, plane, range(bdd.levels), padding)),
  );
  const [planes, algebra] = [shuffled.tables, diagramLines(relation)];
  return ({ v, shared }, effort) => {
    const bitsOf = (inputs: number[]): number[] =>
      inputs.flatMap((input) => levels[input]).map((level) => bdd.levels - 1 - level + padding);
    const own = bitsOf(v.filter((input) => !shared.includes(input)));
    const all = [...bitsOf(shared), ...own];
    shuffled.raise(all);
    const words = planes[0].length >> all.length;
    const [columns, byHash] = [[] as { line: Slice; share: number }[], new Map<number, number[]>()];
    for (let [column, first] = [0, 0]; first < planes[0].length; column++, first += words) {
      let [hash, any] = [column >> own.length, 0];
      for (const plane of planes) {
        for (let word = first; word < first + words; word++) {
          hash = Math.imul(hash ^ plane[word], 0x9e3779b1) ^ (hash >>> 15);
          any |= plane[word];
        }
      }
      const [alike, share, start] = [remembered(byHash, hash, () => []), column >> own.length, first];
      if (
        any !== 0 &&
        !alike.some(
          (other) =>
            columns[other].share === share && areEqual(planes, columns[other].line.first, start, words),
        )
      )
        alike.push(columns.push({ line: { planes, first }, share }) - 1);
    }
    return classesOf(columns, sliceLines(relation, words, algebra), effort);
  };
}

/** Gives the relation, or a copy of it once that is clogged. */
export function refreshing(
  original: Relation,
  budget: Budget,
): () => { relation: Relation; algebra: Lines<number[]> } {
  const copy = (): ReturnType<ReturnType<typeof refreshing>> & { size: number } => {
    const relation = new Relation(original, budget, original.order);
    relation.planes = original.planes.map(copying(original.bdd, relation.bdd));
    return { relation, algebra: diagramLines(relation), size: relation.bdd.size };
  };
  let current = copy();
  return () => (current = current.relation.bdd.size > current.size + MOST_GARBAGE ? copy() : current);
}

export function diagramCounter(original: Relation, budget: Budget): Counter {
  const fresh = refreshing(original, budget);
  return ({ v, shared }, effort) => {
    const { relation, algebra } = fresh();
    return classesOf(columnsOf(relation, v, shared, "V").distinct, algebra, effort);
  };
}

/** For bound sets of at most `size` inputs. */
export function counterOf(relation: Relation, size: number, budget: Budget): Counter {
  const widths = relation.levels.map(({ length }) => length).sort((one, other) => other - one);
  const left = widths.slice(size).reduce((sum, width) => sum + width, 0);
  // Dummy variables see to it that each column fills a word.
  const padding = Math.max(0, WORD_VARIABLES - left);
  const isNarrow = relation.planes.length * 2 ** (relation.bdd.levels + padding) <= MOST_BITS_PACKED;
  return isNarrow ? packedCounter(relation, padding) : diagramCounter(relation, budget);
}
