/** Grades every instance of a fault list and sums the verdicts. */
import { type Problem, untilLimit } from "../../analysis/errors.ts";
import { percentOf } from "../../analysis/format.ts";
import type { Grader, Variation } from "./grader.ts";
import type { InstanceList } from "./instances.ts";
import { ESCAPES } from "./tree.ts";

export interface Grades {
  /** For each instance graded, the element that is certain to detect it, or ESCAPES. */
  detectedBy: Int32Array;
  /** For each, the probability that one varied run detects it. */
  probabilities?: Float64Array;
  /** Why the grades stop short of the list, if they do. They always end with a whole fault. */
  limit?: Problem;
}

const PROGRESS_INTERVAL = 256;

export function gradeAll(
  grader: Grader,
  instances: InstanceList,
  vary: Variation | undefined,
  onProgress: (done: number) => void,
): Grades {
  const detectedBy = new Int32Array(instances.count);
  const probabilities = vary && new Float64Array(instances.count);
  let done = 0;
  const limit = untilLimit(() => {
    for (const { fault, placements } of instances.entries) {
      for (let index = 0; index < placements.length; index++) {
        if (vary || (done + index) % PROGRESS_INTERVAL === 0) onProgress(done + index);
        detectedBy[done + index] = grader.detectingElement(fault, placements[index]);
        if (vary && probabilities)
          probabilities[done + index] = grader.detectionProbability(fault, placements[index], vary);
      }
      done += placements.length;
    }
  });
  return { detectedBy: detectedBy.subarray(0, done), probabilities: probabilities?.subarray(0, done), limit };
}

export interface Figures {
  total: number;
  detected: number;
  coverage: number;
  expectedCoverage?: number;
}

/** Sums a set of instances. */
export class Tally {
  total = 0;
  detected = 0;
  /** How many instances have each probability of detection. */
  readonly #probabilities = new Map<number, number>();

  add(isDetected: boolean, probability?: number): void {
    this.total++;
    if (isDetected) this.detected++;
    if (probability !== undefined)
      this.#probabilities.set(probability, (this.#probabilities.get(probability) ?? 0) + 1);
  }

  /** The mean probability, in percent, that at least one of so many independent runs detects an instance. */
  expectedCoverage(runs: number): number {
    let expected = 0;
    for (const [probability, count] of this.#probabilities)
      expected += count * (1 - (1 - probability) ** runs);
    return percentOf(expected, this.total);
  }

  figures(runs: number | undefined): Figures {
    const { total, detected } = this;
    const expected = runs === undefined ? {} : { expectedCoverage: this.expectedCoverage(runs) };
    return { total, detected, coverage: percentOf(detected, total), ...expected };
  }
}

export interface Summary {
  all: Tally;
  /** A fault is detected if all its instances are. */
  faults: Tally;
  byClass: Map<string, Tally>;
  byShape: Map<string, Tally>;
}

function tallyFor(tallies: Map<string, Tally>, key: string): Tally {
  let tally = tallies.get(key);
  if (!tally) tallies.set(key, (tally = new Tally()));
  return tally;
}

export function summarise(instances: InstanceList, { detectedBy, probabilities }: Grades): Summary {
  const summary: Summary = { all: new Tally(), faults: new Tally(), byClass: new Map(), byShape: new Map() };
  let index = 0;
  for (const { fault, placements } of instances.entries) {
    if (index === detectedBy.length) break;
    const ofClass = tallyFor(summary.byClass, fault.group);
    let allDetected = true;
    for (const { shape } of placements) {
      const isDetected = detectedBy[index] !== ESCAPES;
      const probability = probabilities?.[index];
      summary.all.add(isDetected, probability);
      ofClass.add(isDetected, probability);
      if (shape !== undefined) tallyFor(summary.byShape, shape).add(isDetected, probability);
      allDetected &&= isDetected;
      index++;
    }
    summary.faults.add(allDetected);
  }
  return summary;
}
