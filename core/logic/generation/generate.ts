/**
 * Test generation from end to end. Every fault is decided first, so that a complete set is in hand early, and a limit
 * that ends the rest costs only compactness. Effort is counted in steps and never in seconds, so that a seed gives
 * the same patterns on every machine.
 */
import { type Problem as Limit, untilLimit } from "../../analysis/errors.ts";
import { smallSubset } from "../simulation/subset.ts";
import { PatternBuilder } from "./builder.ts";
import { Compactor, hardestFirst, type Persistence } from "./compaction.ts";
import { type Cube, packCubes, textOf } from "./cubes.ts";
import { type IndependenceEffort, IndependentFaults } from "./independence.ts";
import { findMinimum } from "./minimum.ts";
import type { Problem } from "./problem.ts";
import { Squeezer } from "./squeezing.ts";
import { Survey } from "./survey.ts";
import { TestSet } from "./test-set.ts";

export const EFFORTS = ["fast", "normal", "high", "exact"] as const;

export interface GenerationOptions {
  effort: (typeof EFFORTS)[number];
  /** The most for one fault. */
  conflicts: number;
  /** For each fault, how many patterns must detect it; 0 if it is not a target. */
  demands: Int32Array;
  /** Set if faults are to be detected several times: the patterns in use already, which must not be made again. */
  distinctFrom?: string[];
}

export interface Stage {
  name: string;
  fraction: number;
  /** How many faults each pattern of the set in the making adds. */
  gains: number[];
  patterns: number;
}

interface Round {
  persistence: Persistence;
  /** Whether to generate afresh, and keep the result if it is smaller. */
  generates: boolean;
  sweeps: number;
  /** Sweeping ends at this much work, or after this many sweeps without a gain. */
  work: number;
  patience: number;
  independence: IndependenceEffort;
}

const QUICK: Persistence = { conflicts: 0, waste: 0, flexibleLoad: 0 };
const NORMAL: Round = {
  persistence: { conflicts: 30, waste: 1e5, flexibleLoad: 3000 },
  generates: true,
  sweeps: 3,
  work: 5e6,
  patience: 2,
  independence: { candidates: 1000, work: 2e6 },
};
const HIGH: Round = {
  persistence: { conflicts: 200, waste: 5e6, flexibleLoad: 60_000 },
  generates: true,
  sweeps: 16,
  work: 6e7,
  patience: 8,
  independence: { candidates: 3000, work: 3e7 },
};
/**
 * Squeezing ends at this much work in all, or at this much work or this many turns of each pattern without a gain. One
 * pattern above the lower bound, it goes on several times as long.
 */
const SQUEEZE = { work: 2.5e8, workForAGain: 1e8, turnsForAGain: 150, forTheLast: 3 };
const FAST_INDEPENDENCE: IndependenceEffort = { candidates: 150, work: 1e5 };
const FIRST_INDEPENDENCE: IndependenceEffort = { candidates: 600, work: 1e6 };
const MOST_SAMPLES = 4096;
const SWEEP_NOISE = 0.5;

export class Generator {
  readonly survey: Survey;
  readonly builder: PatternBuilder;
  /** The smallest complete set so far. */
  patterns: Cube[] = [];
  lowerBound = 0;
  /** False while the faults that have a test are detected only once, though more is demanded. */
  meetsDemands = true;
  /** The targets that have a test, hardest first once that is known. */
  testable: Int32Array = new Int32Array(0);
  readonly #problem: Problem;
  readonly #options: GenerationOptions;
  readonly #independent: IndependentFaults;
  /** Recent patterns, kept or not, which show which faults can share one. */
  #samples: Cube[] = [];
  #stage: () => Stage = () => ({ name: "", fraction: 0, gains: [], patterns: 0 });

  constructor(problem: Problem, options: GenerationOptions) {
    this.#problem = problem;
    this.#options = options;
    this.survey = new Survey(problem);
    this.builder = new PatternBuilder(problem);
    this.#independent = new IndependentFaults(problem, this.builder);
  }

  get stage(): Stage {
    return this.#stage();
  }

  /** Returns the limit that ended it, if one did. */
  run(): Limit | undefined {
    const { survey } = this;
    const { demands, conflicts, effort } = this.#options;
    const targets = demands.map((_, fault) => fault).filter((fault) => demands[fault] > 0);
    this.#stage = () => ({
      name: "Deciding the faults",
      fraction: (0.3 * survey.decided) / targets.length,
      gains: survey.gains,
      patterns: survey.patterns.length,
    });
    const limit = untilLimit(() => survey.decide(targets, this.builder, conflicts));
    this.testable = targets.filter((fault) => survey.tests[fault] >= 0);
    this.patterns = survey.patterns;
    this.lowerBound = Math.min(1, this.testable.length);
    if (this.testable.length === 0) return limit;
    const isMultiple = this.#options.distinctFrom !== undefined;
    this.meetsDemands = !isMultiple;
    // In reverse order: the late patterns were made for hard faults, and detect most of the easy ones as well.
    this.patterns = this.#setOf(survey.patterns.toReversed(), 1).dropRedundant().patterns;
    return (
      limit ??
      untilLimit(() => {
        if (effort !== "fast" || isMultiple) this.testable = hardestFirst(this.#problem, this.testable);
        if (isMultiple) this.patterns = this.#generate(effort === "fast" ? QUICK : NORMAL.persistence);
        this.meetsDemands = true;
        if (effort === "fast") return this.#bound(FAST_INDEPENDENCE);
        const steps = [
          () => this.#improve({ ...NORMAL, generates: !isMultiple }),
          effort !== "normal" && (() => this.#improve(HIGH)),
          effort !== "normal" && !isMultiple && (() => this.#squeeze()),
          effort !== "normal" && (() => this.#bound(HIGH.independence)),
          effort === "exact" && (() => this.#minimise()),
        ];
        for (const step of steps) if (step && this.patterns.length > this.lowerBound) step();
      })
    );
  }

  #taken(patterns: Cube[]): Set<string> {
    return new Set([...(this.#options.distinctFrom ?? []), ...patterns.map(textOf)]);
  }

  #setOf(patterns: Cube[], enough?: number): TestSet {
    return new TestSet(this.#problem, patterns, this.testable, this.#options.demands, enough);
  }

  #show(name: string, fraction: number): void {
    const { gains } = this.stage;
    this.#stage = () => ({ name, fraction, gains, patterns: this.patterns.length });
  }

  #generate(persistence: Persistence): Cube[] {
    const { demands, conflicts } = this.#options;
    const patterns: Cube[] = [];
    const gains: number[] = [];
    let done = 0;
    this.#stage = () => ({
      name: "Packing faults into patterns",
      fraction: 0.3 + (0.4 * done) / this.testable.length,
      gains,
      patterns: patterns.length,
    });
    const compactor = new Compactor(this.#problem, this.builder, persistence);
    for (const [pattern, gain] of compactor.generate(
      this.testable,
      demands,
      this.survey,
      this.#taken([]),
      conflicts,
    )) {
      patterns.push(pattern);
      gains.push(gain);
      done += gain;
      this.#problem.checkpoint();
    }
    return this.#setOf(patterns).dropRedundant().patterns;
  }

  #bound(effort: IndependenceEffort): void {
    this.#show("Finding a lower bound", 0.9);
    try {
      if (this.patterns.length > this.lowerBound)
        this.#independent.enlarge(this.#setOf(this.patterns, 2), this.#samples, effort);
    } finally {
      const { demands } = this.#options;
      const needed = this.#independent.faults.reduce((sum, fault) => sum + demands[fault], 0);
      this.lowerBound = Math.max(this.lowerBound, needed);
    }
  }

  #improve(round: Round): void {
    const { builder } = this;
    const { simulator, network, checkpoint } = this.#problem;
    const fresh = round.generates ? this.#generate(round.persistence) : this.patterns;
    if (fresh.length < this.patterns.length) {
      const pool = [...fresh, ...this.patterns];
      this.patterns = fresh;
      if (!this.#options.distinctFrom) {
        const { chosen } = smallSubset(
          simulator,
          packCubes(pool, network.inputs),
          this.testable,
          false,
          checkpoint,
        );
        if (chosen.length < fresh.length) this.patterns = chosen.map((index) => pool[index]);
      }
    }
    this.#bound(FIRST_INDEPENDENCE);
    const compactor = new Compactor(this.#problem, builder, round.persistence);
    const start = builder.work;
    for (
      let sweep = 0, idle = 0;
      sweep < round.sweeps && idle < round.patience && builder.work - start < round.work;
      sweep++
    ) {
      if (this.patterns.length <= this.lowerBound) return;
      this.#show(
        "Emptying patterns",
        0.7 + 0.3 * Math.max(sweep / round.sweeps, (builder.work - start) / round.work),
      );
      const set = this.#setOf(this.patterns);
      const before = this.patterns.length;
      this.#samples = [...this.patterns, ...this.#samples].slice(0, MOST_SAMPLES);
      try {
        compactor.sweep(set, this.#taken(this.patterns), SWEEP_NOISE);
      } finally {
        this.patterns = set.dropRedundant().patterns;
      }
      idle = this.patterns.length < before ? 0 : idle + 1;
    }
    this.#bound(round.independence);
  }

  #squeeze(): void {
    const { builder } = this;
    const start = builder.work;
    const squeezer = new Squeezer(
      this.#problem,
      builder,
      new Compactor(this.#problem, builder, HIGH.persistence),
    );
    let [lastGain, idle] = [start, 0];
    for (const smaller of squeezer.run(this.#setOf(this.patterns))) {
      if (smaller) [this.patterns, lastGain, idle] = [smaller, builder.work, 0];
      const { length } = this.patterns;
      const patience = length === this.lowerBound + 1 ? SQUEEZE.forTheLast : 1;
      const spent = Math.max(
        (builder.work - start) / (patience * SQUEEZE.work),
        (builder.work - lastGain) / (patience * SQUEEZE.workForAGain),
        ++idle / (patience * SQUEEZE.turnsForAGain * length),
      );
      if (length <= this.lowerBound || spent > 1) return;
      this.#show("Squeezing patterns out", 0.9);
    }
  }

  #minimise(): void {
    this.#show("Proving the minimum", 0.95);
    findMinimum(
      this.#problem,
      this.testable,
      this.#independent.faults,
      this.patterns.length,
      (smaller) => (this.patterns = smaller),
    );
    this.lowerBound = this.patterns.length;
  }
}
