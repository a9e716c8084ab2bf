/** The choices of words along an axis, sorted by the words of the shrunk array that stand for them. */
import type { Axis } from "../faults/model.ts";
import { choiceAt, countAlong } from "../faults/sites.ts";
import type { Shrinking } from "./shrinking.ts";

export interface WordClass {
  /** In the shrunk array. */
  words: number[];
  count: number;
}

/** `count` choices of one class: `words`, and those whose last word is 2, 4, … further on. False ends the visits. */
export type VisitRun = (words: number[], count: number) => boolean | void;

export function forEachRun(axis: Axis, size: number, shrinking: Shrinking, visit: VisitRun): void {
  if (axis.kind !== "pair") {
    for (let index = 0; index < countAlong(axis, size); index++)
      if (visit(choiceAt(axis, size, index), 1) === false) return;
    return;
  }
  for (let first = 0; first < size; first++) {
    for (let second = 0, end: number; second < size; second = end) {
      end = Math.max(second + 1, shrinking.nextNear(second, first));
      if (second === first && !axis.mayCoincide) continue;
      for (let start = second; start < Math.min(second + 2, end); start++)
        if (visit([first, start], Math.ceil((end - start) / 2)) === false) return;
    }
  }
}

/** Of words that are anchored by the first, or a pair. */
export function keyOf(words: number[], size: number): number | string {
  return words.length <= 2 ? (words[0] ?? 0) * (size + 1) + (words[1] ?? 0) : words.join();
}

export function wordClasses(
  axis: Axis,
  size: number,
  shrinking: Shrinking,
  checkpoint: () => void,
): Map<number | string, WordClass> {
  const classes = new Map<number | string, WordClass>();
  let visits = 0;
  forEachRun(axis, size, shrinking, (real, count) => {
    if (++visits % 65_536 === 0) checkpoint();
    const words = shrinking.place(real);
    const known = classes.get(keyOf(words, size));
    if (known) known.count += count;
    else classes.set(keyOf(words, size), { words, count });
  });
  return classes;
}
