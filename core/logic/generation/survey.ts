/** Decides every fault, with no regard to the number of patterns: by random patterns, then PODEM, then the SAT solver. */

import { randomPatterns } from "../patterns/patterns.ts";
import type { PatternBuilder } from "./builder.ts";
import { type Cube, cubeAt, mergeCube } from "./cubes.ts";
import { fillCubes } from "./filling.ts";
import { Podem } from "./podem.ts";
import { type Problem, sortedBy } from "./problem.ts";

/** A block of random patterns that finds fewer new faults than this for each word is the last. */
const LEAST_YIELD = 2;
/** After this many failures in a row, PODEM gets only one in this many faults. Untestable ones come in runs. */
const PODEM_PATIENCE = 6;

export class Survey {
  readonly patterns: Cube[] = [];
  /** For each fault, a pattern that detects it, or -1. */
  readonly tests: Int32Array;
  /** For each fault, 1 if it is proved to have none. */
  readonly untestable: Uint8Array;
  /** How many faults each pattern was the first to detect. */
  readonly gains: number[] = [];
  decided = 0;
  readonly #problem: Problem;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.tests = new Int32Array(problem.rules.count).fill(-1);
    this.untestable = new Uint8Array(problem.rules.count);
  }

  /** What is decided stays, even if a limit ends this. */
  decide(faults: Int32Array, builder: PatternBuilder, conflicts: number): void {
    const problem = this.#problem;
    const isOpen = (fault: number): boolean => this.tests[fault] < 0 && this.untestable[fault] === 0;
    const targets = sortedBy(this.#tryRandom(faults), (fault) => -problem.costOf(fault));
    const podem = new Podem(problem);
    let live = targets;
    let cubes: Cube[] = [];
    let [batched, failures] = [0, 0];
    const simulate = (): void => {
      live = live.filter(isOpen);
      for (const { pattern, detected } of fillCubes(problem, cubes, live, isOpen))
        this.#keep(pattern, detected.filter(isOpen));
      [cubes, batched] = [[], 0];
    };
    const { words } = problem.simulator;
    builder.begin(cubeAt(randomPatterns(1, problem.random.word(), problem.roles), 0));
    try {
      for (const fault of targets) {
        if (!isOpen(fault)) continue;
        problem.checkpoint();
        const found =
          failures < PODEM_PATIENCE || failures % PODEM_PATIENCE === 0 ? podem.findCube(fault) : undefined;
        failures = found ? 0 : failures + 1;
        const cube = found ?? this.#solve(fault, builder, conflicts);
        if (!cube) continue;
        // A simulation costs in proportion to the network, so a larger one gets more cubes into each.
        if (cubes.length === words && !mergeCube(cube, cubes)) simulate();
        if (cubes.length < words) cubes.push(cube);
        if (++batched >= words * problem.scale) simulate();
      }
    } finally {
      if (cubes.length > 0) simulate();
    }
  }

  #solve(fault: number, builder: PatternBuilder, conflicts: number): Cube | undefined {
    builder.begin();
    const answer = builder.add(fault, { conflicts, binding: "literals" });
    if (answer === "satisfiable") return builder.cube();
    if (answer === "unsatisfiable") {
      this.untestable[fault] = 1;
      this.decided++;
    }
    return undefined;
  }

  #keep(pattern: Cube, faults: number[]): void {
    if (faults.length === 0) return;
    for (const fault of faults) this.tests[fault] = this.patterns.length;
    this.patterns.push(pattern);
    this.gains.push(faults.length);
    this.decided += faults.length;
  }

  /** Returns the faults that are left. */
  #tryRandom(faults: Int32Array): Int32Array {
    const { simulator, random, roles } = this.#problem;
    const { words } = simulator;
    let live = faults;
    for (
      let found = Infinity;
      found >= LEAST_YIELD * words * this.#problem.scale ** 1.5 && live.length > 0;
    ) {
      this.#problem.checkpoint();
      const patterns = randomPatterns(32 * words, random.word(), roles);
      const hits = simulator.tally(patterns, 0, live);
      const byPattern = Array.from({ length: patterns.count }, (): number[] => []);
      for (let hit = 0; hit < hits.count; hit++) byPattern[hits.tallies[2 * hit]].push(hits.faults[hit]);
      byPattern.forEach(
        (detected, pattern) => detected.length > 0 && this.#keep(cubeAt(patterns, pattern), detected),
      );
      live = live.filter((fault) => this.tests[fault] < 0);
      found = hits.count;
    }
    return live;
  }
}
