import { wordsFor } from "../../engines/bits.ts";
import { indices } from "../../engines/int-list.ts";
import { failureFinder, type Trial } from "./responses.ts";

/**
 * How many different sets of failing bits some detected faults have. No dictionary is stored: groups of faults are
 * split word by word, and a fault that is alone in its group is simulated no more.
 */
export function countSignatures(trial: Trial, detected: Int32Array, checkpoint: () => void): number {
  const failuresIn = failureFinder(trial, checkpoint);
  const groups = new Int32Array(trial.faulty.rules.count);
  const sizes = [detected.length];
  let live = detected;
  for (let word = 0; word < wordsFor(trial.patterns.count) && live.length > 1; word++) {
    const splits = new Map<string, number>();
    for (const [fault, failures] of failuresIn(word, live)) {
      const order = indices(failures.length / 2).sort(
        (one, other) => failures[2 * one] - failures[2 * other],
      );
      const key = `${groups[fault]} ${order.map((pair) => failures[2 * pair]).join()} ${order.map((pair) => failures[2 * pair + 1]).join()}`;
      if (!splits.has(key)) splits.set(key, sizes.push(0) - 1);
      sizes[groups[fault]]--;
      sizes[(groups[fault] = splits.get(key) as number)]++;
    }
    live = live.filter((fault) => sizes[groups[fault]] > 1);
  }
  return sizes.filter((size) => size > 0).length;
}
