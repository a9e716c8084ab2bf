/** What is done to a complete sketch without any search. */
import { restoreValues } from "./moves.ts";
import type { Simulator } from "./simulator.ts";
import { isRunnable, march, type Sketch } from "./steps.ts";

function* shortenings(sketch: Sketch, index: number, place: number): Generator<Sketch> {
  const { kind, operations, isDown } = sketch[index];
  if (place === 0) yield sketch.toSpliced(index, 1);
  if (kind !== "march" || operations.length === 1) return;
  const shorter = sketch.with(index, march(operations.slice(0, place) + operations.slice(place + 1), isDown));
  yield shorter;
  if (operations[place] !== "c") return;
  const restored = shorter.slice();
  restoreValues(restored, index, place);
  yield restored;
}

/** Drops elements and operations for as long as it stays complete, and tells of each gain. */
export function prune(
  simulator: Simulator,
  given: Sketch,
  onShorter: (sketch: Sketch) => void,
  checkpoint: () => void,
): void {
  for (let sketch = given, before: Sketch | undefined; before !== sketch;) {
    before = sketch;
    for (let index = sketch.length - 1; index >= 0; index--) {
      for (let place = Math.max(1, sketch[index].operations.length) - 1; place >= 0; place--) {
        checkpoint();
        for (const shorter of shortenings(sketch, index, place)) {
          if (!isRunnable(shorter, simulator.isContinued) || simulator.misses(shorter, 0) > 0) continue;
          onShorter((sketch = shorter));
          break;
        }
      }
    }
  }
}

/** Joins neighbouring elements wherever it stays complete. */
export function withFewestElements(simulator: Simulator, given: Sketch): Sketch {
  let sketch = given;
  for (let index = sketch.length - 2; index >= 0; index--) {
    const [first, second] = [sketch[index], sketch[index + 1]];
    if (first.kind !== "march" || second.kind !== "march") continue;
    const joined = [first, second].map(({ isDown }) =>
      sketch.toSpliced(index, 2, march(first.operations + second.operations, isDown)),
    );
    sketch = joined.find((candidate) => simulator.misses(candidate, 0) === 0) ?? sketch;
  }
  return sketch;
}
