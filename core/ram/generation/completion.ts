/** Makes a sketch complete: appends random elements, and keeps those that detect something more. */
import { range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import type { Primitive } from "../faults/model.ts";
import type { Lanes, Target } from "./lanes.ts";
import { Simulator } from "./simulator.ts";
import { ALL_ONES, isRunnable, march, PAUSE_STEP, patternStep, type Sketch, type Step } from "./steps.ts";
import { operationsOf, wordsOf } from "./walks.ts";

const CHUNKS_IN_VAIN = 400;

export function primitivesOf({ fault: { mechanism } }: Target): Primitive[] {
  return mechanism.kind === "primitives" ? mechanism.primitives : [];
}

export function needsPauses(targets: Target[]): boolean {
  return targets.some((target) => primitivesOf(target).some(({ retention }) => retention));
}

export function randomOperations(most: number, random: Random): string {
  return range(1 + random.below(most))
    .map(() => "rrwcc"[random.below(5)])
    .join("");
}

/** A few elements, some of which hold the sequences of a target that is still missed. */
function randomChunk(target: Target, isTiled: boolean, random: Random): Sketch {
  const words = primitivesOf(target)
    .flatMap((primitive) => wordsOf(primitive).slice(0, 1))
    .map(operationsOf);
  const some = (most: number): string => (random.below(2) === 0 ? "" : randomOperations(most, random));
  const steps = range(1 + random.below(4)).map((): Step => {
    const isDown = random.below(2) === 0;
    if (needsPauses([target]) && random.below(3) === 0) return PAUSE_STEP;
    if (isTiled && random.below(3) === 0) return patternStep("bg", 1 + random.below(ALL_ONES), isDown);
    const word =
      words.length > 0 && random.below(3) > 0
        ? words[random.below(words.length)]
        : randomOperations(3, random);
    return march((random.below(4) > 0 ? "r" : "") + some(2) + word + some(2), isDown);
  });
  return [...steps, march("r", false)];
}

/** Appends to a sketch for as long as that detects more, and returns what it still misses. */
export function completed(
  given: Sketch,
  lanes: Lanes,
  targets: Target[],
  isTiled: boolean,
  random: Random,
  checkpoint: () => void,
): { sketch: Sketch; missed: Target[] } {
  let sketch = isRunnable(given, lanes.isContinued) ? given : [march("w", false), ...given];
  let missed = new Simulator(lanes, targets, isTiled).missed(sketch);
  let simulator = new Simulator(lanes, missed, isTiled);
  let misses = simulator.misses(sketch);
  for (let inVain = 0; missed.length > 0 && inVain < CHUNKS_IN_VAIN; inVain++) {
    checkpoint();
    const longer = [...sketch, ...randomChunk(missed[random.below(missed.length)], isTiled, random)];
    const left = simulator.misses(longer, misses - 1);
    if (left >= misses) continue;
    const before = missed.length;
    [sketch, missed, misses, inVain] = [longer, simulator.missed(longer), left, -1];
    if (missed.length === before) continue;
    simulator = new Simulator(lanes, missed, isTiled);
    misses = simulator.misses(sketch);
  }
  return { sketch, missed };
}
