/** Simulated annealing (Kirkpatrick, Gelatt and Vecchi) on length plus a price for each lane that is missed. */
import type { Random } from "../../engines/random.ts";
import type { Mover } from "./moves.ts";
import type { Simulator } from "./simulator.ts";
import { isRunnable, lengthOfSketch, type Sketch } from "./steps.ts";

export interface Schedule {
  /** In the units of `Simulator.work`. */
  work: number;
  hottest: number;
  coldest: number;
  /** m misses of n lanes cost `weight` × m / n + `first` × √m, so that the last few of many still count. */
  weight: number;
  first: number;
  /** No sketch may be longer. */
  longest: number;
}

export interface Graded {
  sketch: Sketch;
  length: number;
  misses: number;
}

/** Among equally long tests, the one with fewer elements and pauses. */
const STEP_COST = 0.01;
const WORK_OF_A_MOVE = 250;
const WORK_BETWEEN_CHECKS = 2e6;

export function isBetter(one: Graded, other: Graded | undefined): boolean {
  if (!other) return true;
  return (
    (one.misses - other.misses || one.length - other.length || one.sketch.length - other.sketch.length) < 0
  );
}

/** Tells of each sketch that is better than all before it. If the answer is true, it stops and returns what is left to do. */
export function anneal(
  simulator: Simulator,
  start: Sketch,
  schedule: Schedule,
  mover: Mover,
  random: Random,
  onBest: (best: Graded) => boolean,
  checkpoint: () => void,
): Schedule | undefined {
  const { work, hottest, coldest, weight, first, longest } = schedule;
  const each = weight / simulator.laneCount;
  const priceOf = (misses: number): number => each * misses + first * Math.sqrt(misses);
  const affordable = (price: number): number =>
    ((Math.sqrt(first * first + 4 * each * price) - first) / (2 * each)) ** 2;
  const begun = simulator.work;
  let best: Graded = { sketch: start, length: lengthOfSketch(start), misses: simulator.misses(start) };
  let [current, cost] = [start, best.length + STEP_COST * start.length + priceOf(best.misses)];
  if (onBest(best)) return schedule;
  for (let checked = -Infinity, temperature = hottest; simulator.work - begun < work;) {
    if (simulator.work - checked > WORK_BETWEEN_CHECKS) {
      checkpoint();
      checked = simulator.work;
      temperature = hottest * (coldest / hottest) ** ((checked - begun) / work);
    }
    simulator.work += WORK_OF_A_MOVE;
    const sketch = mover.moved(current);
    const length = lengthOfSketch(sketch);
    // The threshold is drawn first, so that a sketch can be dropped as soon as it is past it.
    const allowance =
      cost -
      temperature * Math.log((random.below(2 ** 30) + 1) / 2 ** 30) -
      length -
      STEP_COST * sketch.length;
    if (allowance < 0 || length > longest || !isRunnable(sketch, simulator.isContinued)) continue;
    const most = affordable(allowance);
    const misses = simulator.misses(sketch, most);
    if (misses > most) continue;
    [current, cost] = [sketch, length + STEP_COST * sketch.length + priceOf(misses)];
    if (misses > best.misses || !isBetter({ sketch, length, misses }, best)) continue;
    if (onBest((best = { sketch, length, misses })))
      return { ...schedule, work: work + begun - simulator.work, hottest: temperature };
  }
  return undefined;
}
