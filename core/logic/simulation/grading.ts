/**
 * Grades faults against patterns, dropping each once it is detected often enough. Threads take blocks of patterns in
 * turn and share what they find. Since a fault is dropped only for blocks after one that detects it, its first
 * pattern is the same with any number of threads. Without scan they take parts of the fault list instead.
 */
import type { Recruit } from "../../analysis/contract.ts";
import { type Problem, untilLimit } from "../../analysis/errors.ts";

import { indices } from "../../engines/int-list.ts";
import {
  awaitUnits,
  closeWork,
  isClosed,
  sharedIntegers,
  type SharedWork,
  shareWork,
  takeUnit,
  unitsTaken,
} from "../../engines/shared-work.ts";
import type { FaultyNetwork } from "../network/network.ts";
import type { Patterns } from "../patterns/patterns.ts";
import { PlainSimulator } from "./plain.ts";
import { type Clocking, SequentialSimulator } from "./sequential.ts";
import { hasSimd, SIMD_WORDS, SimdSimulator } from "./simd.ts";
import type { FaultSimulator, Tallies } from "./simulator.ts";
import { TernarySimulator } from "./ternary.ts";

/** `simd` and `plain` take known values, and may be given a reduced network. */
export type Engine = "simd" | "plain" | "ternary";

export interface GradingTask {
  faulty: FaultyNetwork;
  patterns: Patterns;
  engine: Engine | Clocking;
  /** How many detections a fault needs. */
  wanted: number;
}

/** For each fault. */
export interface Grades {
  /** The first pattern that detects it, counting from 1; or 0. */
  firsts: Int32Array;
  /** How many patterns detect it: exact below `wanted`. */
  counts: Int32Array;
  /** Set if it turned a known observed value to X; exact if it is never detected. */
  blurs: Int32Array;
}

export interface Grading extends Grades {
  /** How many patterns every fault has been through. */
  simulated: number;
  limit?: Problem;
}

export interface GradingControl {
  /** May throw to end the work. */
  progress?: (fraction: number, soFar: Grading) => void;
  recruit?: Recruit;
  /** What an earlier grading of the first patterns found. */
  earlier?: Grading;
}

interface Brief extends GradingTask {
  grades: Grades;
  work: SharedWork;
  firstBlock: number;
}

export const GRADING_HELPER = "grading";
/** About what it takes to start a thread and hand it the network. */
const WORTH_THREADS_MS = 120;
const FAULTS_IN_A_PART = 2048;
/** Each part simulates the good machine again. */
const MOST_PARTS = 16;

export function fastestEngine(hasUnknowns: boolean): Engine {
  return hasUnknowns ? "ternary" : hasSimd() ? "simd" : "plain";
}

export function simulatorFor(engine: Engine, faulty: FaultyNetwork, blurs?: Int32Array): FaultSimulator {
  if (engine === "ternary") return new TernarySimulator(faulty, blurs);
  return engine === "simd" ? new SimdSimulator(faulty) : new PlainSimulator(faulty);
}

function record({ count, faults, tallies }: Tallies, firstPattern: number, { grades, wanted }: Brief): void {
  const { firsts, counts } = grades;
  for (let hit = 0; hit < count; hit++) {
    const fault = faults[hit];
    const first = firstPattern + tallies[2 * hit] + 1;
    for (let seen = 0; seen === 0 || seen > first;) {
      const found = Atomics.compareExchange(firsts, fault, seen, first);
      seen = found === seen ? first : found;
    }
    if (wanted === 1) counts[fault] = 1;
    else Atomics.add(counts, fault, tallies[2 * hit + 1]);
  }
}

function blockGrader(brief: Brief, engine: Engine): (unit: number) => void {
  const { faulty, patterns, grades, wanted, firstBlock } = brief;
  const { firsts, counts, blurs } = grades;
  const simulator = simulatorFor(engine, faulty, blurs);
  const live = indices(faulty.rules.count);
  let liveCount = live.length;
  return (unit) => {
    const firstPattern = 32 * simulator.words * (firstBlock + unit);
    // Nothing is detected before the first pattern.
    let kept = firstPattern === 0 ? liveCount : 0;
    for (let index = kept; index < liveCount; index++) {
      const fault = live[index];
      if (firsts[fault] === 0 || firsts[fault] > firstPattern || counts[fault] < wanted) live[kept++] = fault;
    }
    liveCount = kept;
    if (kept > 0)
      record(simulator.tally(patterns, firstBlock + unit, live.subarray(0, kept)), firstPattern, brief);
  };
}

function partGrader(
  brief: Brief,
  clocking: Clocking,
  onCycle?: (cycle: number) => void,
): (unit: number) => void {
  const { faulty, patterns, grades, wanted, work } = brief;
  const { firsts, counts, blurs } = grades;
  const size = Math.ceil(faulty.rules.count / work.total);
  const lasts = new Int32Array(faulty.rules.count);
  return (unit) => {
    const simulator = new SequentialSimulator(faulty, clocking, patterns, blurs);
    let live = indices(faulty.rules.count).slice(unit * size, (unit + 1) * size);
    for (let cycle = 1; cycle <= patterns.count && live.length > 0 && !isClosed(work); cycle++) {
      let isAnyDone = false;
      simulator.step(live, (fault) => {
        if (lasts[fault] === cycle) return;
        lasts[fault] = cycle;
        firsts[fault] ||= cycle;
        if (++counts[fault] >= wanted) isAnyDone = true;
      });
      if (isAnyDone) live = live.filter((fault) => counts[fault] < wanted);
      onCycle?.(cycle);
    }
  };
}

function graderOf(brief: Brief, onCycle?: (cycle: number) => void): (unit: number) => void {
  const { engine } = brief;
  return typeof engine === "string" ? blockGrader(brief, engine) : partGrader(brief, engine, onCycle);
}

/** What a recruited thread does. */
export function helpGrading(brief: Brief): void {
  const grader = graderOf(brief);
  while (takeUnit(brief.work, grader));
}

export function grade(task: GradingTask, { progress, recruit, earlier }: GradingControl = {}): Grading {
  const { faulty, patterns, engine } = task;
  const { count } = faulty.rules;
  const grades: Grades = {
    firsts: sharedIntegers(count),
    counts: sharedIntegers(count),
    blurs: sharedIntegers(count),
  };
  const blockSize = engine === "simd" ? 32 * SIMD_WORDS : 32;
  const isScanned = typeof engine === "string";
  const firstBlock = earlier ? Math.floor(earlier.simulated / blockSize) : 0;
  if (earlier) for (const key of ["firsts", "counts", "blurs"] as const) grades[key].set(earlier[key]);
  const work = shareWork(
    isScanned
      ? Math.ceil(patterns.count / blockSize) - firstBlock
      : Math.min(MOST_PARTS, Math.ceil(count / FAULTS_IN_A_PART)),
  );
  const brief: Brief = { ...task, grades, work, firstBlock };

  const simulated = (): number =>
    isScanned ? Math.min(patterns.count, blockSize * (firstBlock + unitsTaken(work))) : 0;
  const started = Date.now();
  let spare = recruit;
  let limit: Problem | undefined;
  const report = (unitsDone: number): void => {
    const elapsed = Date.now() - started;
    if (
      spare &&
      elapsed > WORTH_THREADS_MS / 8 &&
      unitsTaken(work) < work.total &&
      elapsed * (work.total / unitsDone - 1) > WORTH_THREADS_MS
    ) {
      spare(GRADING_HELPER, brief);
      spare = undefined;
    }
    limit ??= untilLimit(() => progress?.(unitsDone / work.total, { ...grades, simulated: simulated() }));
    if (limit) closeWork(work);
  };
  try {
    const grader = graderOf(brief, (cycle) => report(unitsTaken(work) - 1 + cycle / patterns.count));
    while (takeUnit(work, grader)) if (unitsTaken(work) < work.total) report(unitsTaken(work));
    awaitUnits(work, isScanned ? undefined : () => report(work.total));
  } finally {
    closeWork(work);
  }
  const isComplete = !limit || simulated() === patterns.count;
  return {
    ...grades,
    simulated: isComplete ? patterns.count : simulated(),
    limit: isComplete ? undefined : limit,
  };
}
