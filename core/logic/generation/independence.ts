/**
 * Faults of which no two share a test, each of which therefore needs a pattern of its own. Simulation shows of most
 * pairs that they share one. A large clique is sought among the other pairs, the solver checks its edges, and what it
 * refutes guides the next search.
 */
import { lowestBit } from "../../engines/bits.ts";
import { BitGraph, largeClique } from "../../engines/clique.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Hits } from "../simulation/simulator.ts";
import type { PatternBuilder } from "./builder.ts";
import { type Cube, packCubes } from "./cubes.ts";
import { fillsOf } from "./filling.ts";
import type { Problem } from "./problem.ts";
import type { TestSet } from "./test-set.ts";

export interface IndependenceEffort {
  candidates: number;
  /** As the builder counts it. */
  work: number;
}

const CONFLICTS = 200;
const STEPS_IN_A_ROUND = 300;
/** What one candidate adds to the work of a step of the clique search. */
const WORK_OF_A_CANDIDATE = 0.05;
const PATIENCE = 40;

/** From each pattern in turn, the faults that only it detects; first those that the fewest `samples` detect. */
function candidatesOf(
  { simulator, network }: Problem,
  set: TestSet,
  samples: Cube[],
  count: number,
): number[] {
  const essentials = set.essentials();
  const scarce = Int32Array.from(new Set(essentials.flat()));
  const detections = new Int32Array(set.counts.length);
  const packed = packCubes(samples, network.inputs);
  for (let block = 0; 32 * simulator.words * block < samples.length; block++) {
    const { count: hits, faults, tallies } = simulator.tally(packed, block, scarce);
    for (let hit = 0; hit < hits; hit++) detections[faults[hit]] += tallies[2 * hit + 1];
  }
  const ranked = essentials.flatMap((faults) =>
    faults.sort((one, other) => detections[one] - detections[other]).map((fault, rank) => ({ fault, rank })),
  );
  const first = ranked.sort((one, other) => one.rank - other.rank).map(({ fault }) => fault);
  return [...new Set([...first, ...set.faults.filter((fault) => set.counts[fault] === 2)])].slice(0, count);
}

/** The candidates are its vertices. */
class Search {
  /** Pairs that are proved to share no test, and pairs that are not yet known to share one. */
  readonly apart: BitGraph;
  readonly possible: BitGraph;
  readonly #problem: Problem;
  readonly #builder: PatternBuilder;
  readonly #set: TestSet;
  readonly #faults: Int32Array;
  readonly #vertices: Map<number, number>;

  constructor(problem: Problem, builder: PatternBuilder, set: TestSet, faults: number[]) {
    this.#problem = problem;
    this.#builder = builder;
    this.#set = set;
    this.#faults = Int32Array.from(faults);
    this.#vertices = new Map(faults.map((fault, vertex) => [fault, vertex]));
    this.apart = new BitGraph(faults.length);
    this.possible = new BitGraph(faults.length, "complete");
  }

  learnFrom(samples: Cube[]): void {
    const { simulator, network, checkpoint } = this.#problem;
    const packed = packCubes(samples, network.inputs);
    for (let block = 0; 32 * simulator.words * block < samples.length; block++) {
      checkpoint();
      this.#separateEach(simulator.simulate(packed, block, this.#faults));
    }
  }

  /** Proves the pairs of one candidate that unit propagation alone tells apart. Returns how many it has looked at. */
  imply(one: number): number {
    const { ruleStarts } = this.#problem.rules;
    const builder = this.#builder;
    const fault = this.#faults[one];
    const open = this.#openPartnersOf(one);
    let excluded = open;
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1] && excluded.length > 0; rule++) {
      builder.begin();
      if (builder.assume(rule) === "satisfiable")
        excluded = excluded.filter((other) => !builder.mayAdd(this.#faults[other]));
    }
    for (const other of excluded) this.apart.join(one, other);
    return open.length;
  }

  /** Settles the pairs of one candidate with some others. Returns false if any of them may share a test with it. */
  check(one: number, others: number[]): boolean {
    const { rules, checkpoint } = this.#problem;
    const builder = this.#builder;
    const fault = this.#faults[one];
    let excluded = others;
    for (
      let rule = rules.ruleStarts[fault];
      rule < rules.ruleStarts[fault + 1] && excluded.length > 0;
      rule++
    ) {
      builder.begin(this.#set.slots[this.#set.slotsOf(fault)[0]]);
      const answer = builder.addRule(rule, { conflicts: CONFLICTS, binding: "flexible" });
      if (answer === "unsatisfiable") continue;
      const before = answer === "satisfiable" ? excluded : [];
      excluded = before.filter((other) => {
        checkpoint();
        return (
          builder.add(this.#faults[other], { conflicts: CONFLICTS, binding: "none" }) === "unsatisfiable"
        );
      });
      if (excluded.length < before.length)
        this.#packAround(
          one,
          before.filter((other) => !excluded.includes(other)),
        );
    }
    for (const other of others) {
      if (excluded.includes(other)) this.apart.join(one, other);
      else this.possible.separate([one, other]);
    }
    return excluded.length === others.length;
  }

  #openPartnersOf(one: number): number[] {
    const partners: number[] = [];
    for (let other = 0; other < this.#faults.length; other++)
      if (this.possible.has(one, other) && !this.apart.has(one, other)) partners.push(other);
    return partners;
  }

  /** One pattern with many faults refutes many pairs at once. */
  #packAround(one: number, first: number[]): void {
    const { simulator, random } = this.#problem;
    const builder = this.#builder;
    const rest = random.shuffle(this.#openPartnersOf(one));
    let failures = 0;
    for (const other of [...first, ...rest]) {
      const fault = this.#faults[other];
      if (
        builder.isPromising(fault) &&
        builder.add(fault, { conflicts: 10, binding: "literals" }) !== "satisfiable" &&
        ++failures > 10
      )
        break;
    }
    this.#separateEach(
      simulator.simulate({ ...fillsOf(this.#problem, [builder.cube()]), count: 32 }, 0, this.#faults),
    );
  }

  #separateEach({ count, faults, masks }: Hits): void {
    const { words } = this.#problem.simulator;
    const detected = Array.from({ length: 32 * words }, (): number[] => []);
    for (let hit = 0; hit < count; hit++) {
      const vertex = this.#vertices.get(faults[hit]) as number;
      for (let word = 0; word < words; word++)
        for (let rest = masks[hit * words + word]; rest !== 0; rest &= rest - 1)
          detected[32 * word + lowestBit(rest)].push(vertex);
    }
    for (const vertices of detected) this.possible.separate(vertices);
  }
}

export class IndependentFaults {
  readonly #problem: Problem;
  readonly #builder: PatternBuilder;
  #faults: number[] = [];

  constructor(problem: Problem, builder: PatternBuilder) {
    this.#problem = problem;
    this.#builder = builder;
  }

  get faults(): number[] {
    return this.#faults;
  }

  /** Looks for a larger set among the scarce faults of a test set. `samples` are any other patterns, the denser the better. */
  enlarge(set: TestSet, samples: Cube[], effort: IndependenceEffort): void {
    const problem = this.#problem;
    const builder = this.#builder;
    const { patterns } = set;
    const candidates = [
      ...new Set([...this.#faults, ...candidatesOf(problem, set, samples, effort.candidates)]),
    ];
    const search = new Search(problem, builder, set, candidates);
    const { apart, possible } = search;
    let proved = range(this.#faults.length);
    for (const one of proved) for (const other of range(one)) apart.join(one, other);
    search.learnFrom([...patterns, ...samples]);

    let lastWork = builder.work + effort.work;
    for (let one = 0; one < candidates.length && builder.work < lastWork; one++) {
      problem.checkpoint();
      lastWork -= search.imply(one);
    }
    const adopt = (clique: number[]): void => {
      if (clique.length >= proved.length) proved = clique;
      this.#faults = proved.map((vertex) => candidates[vertex]);
    };
    adopt(largeClique(apart, proved, 2 * candidates.length, problem.random));
    for (
      let guess = proved, idle = 0;
      builder.work < lastWork && proved.length < patterns.length && idle < PATIENCE;
    ) {
      problem.checkpoint();
      const steps = STEPS_IN_A_ROUND * (1 + idle);
      lastWork -= steps * WORK_OF_A_CANDIDATE * candidates.length;
      guess = largeClique(possible, idle % 2 === 0 ? guess : [], steps, problem.random);
      idle = guess.length > proved.length ? 0 : idle + 1;
      if (idle > 0) continue;
      const kept: number[] = [];
      const known = new Set(proved);
      for (const one of guess.toSorted(
        (first, second) => Number(known.has(second)) - Number(known.has(first)),
      )) {
        if (builder.work > lastWork || !kept.every((other) => possible.has(one, other))) continue;
        const open = kept.filter((other) => !apart.has(one, other));
        if (open.length === 0 || search.check(one, open)) kept.push(one);
      }
      guess = kept;
      adopt(largeClique(apart, kept, STEPS_IN_A_ROUND / 4, problem.random));
    }
  }
}
