/** The true minimum number of patterns: by set cover over all vectors if they are few, else by SAT on copies of the circuit. */
import { range } from "../../engines/combinatorics.ts";
import { inputLiteral } from "../network/network.ts";
import { countFree, exhaustivePatterns } from "../patterns/patterns.ts";
import { detectionLists, smallSubset } from "../simulation/subset.ts";
import { type Cube, cubeAt, packCubes } from "./cubes.ts";
import { Formula, GoodCircuit } from "./formula.ts";
import { MiterEncoder } from "./miter.ts";
import type { Problem } from "./problem.ts";

const MOST_BITS_TO_ENUMERATE = 14;
const FAULTS_ADDED_AT_ONCE = 4;

/**
 * Looks for `count` patterns that detect all the faults, which come hardest first. A fault is encoded only once a
 * model has missed it, and the independent ones are given a pattern each, which spares the solver their permutations.
 */
function patternsOfCount(
  problem: Problem,
  faults: Int32Array,
  independent: number[],
  count: number,
): Cube[] | undefined {
  const { network, rules, roles, simulator, checkpoint } = problem;
  const formula = new Formula();
  const { solver } = formula;
  const miter = new MiterEncoder(network);
  const copies = range(count).map(() => new GoodCircuit(formula, network, roles));
  const inputs = copies.map((copy) => range(network.inputs).map((input) => copy.railOf(inputLiteral(input))));
  independent.forEach((fault, index) => solver.addShort(miter.detection(copies[index], rules, fault)));
  while (solver.solve({ checkpoint }) === "satisfiable") {
    const patterns = inputs.map((literals) =>
      Uint8Array.from(literals, (literal) => Number(solver.valueOf(literal) > 0)),
    );
    const detected = detectionLists(simulator, packCubes(patterns, network.inputs), faults, 1, checkpoint);
    const missed = faults.filter((fault) => !detected.has(fault));
    if (missed.length === 0) return patterns;
    solver.backtrack();
    for (const fault of missed.subarray(0, FAULTS_ADDED_AT_ONCE))
      solver.addClause(copies.map((copy) => miter.detection(copy, rules, fault)));
  }
  return undefined;
}

/** `onSmaller` hears of each set that is smaller than `known`. If this returns, none is smaller than the last. */
export function findMinimum(
  problem: Problem,
  faults: Int32Array,
  independent: number[],
  known: number,
  onSmaller: (patterns: Cube[]) => void,
): void {
  const { roles, simulator, checkpoint } = problem;
  if (countFree(roles) <= MOST_BITS_TO_ENUMERATE) {
    const vectors = exhaustivePatterns(roles);
    const { chosen, limit } = smallSubset(simulator, vectors, faults, true, checkpoint);
    if (chosen.length < known) onSmaller(chosen.map((vector) => cubeAt(vectors, vector)));
    // A limit that has been reached stays reached.
    if (limit) checkpoint();
    return;
  }
  for (let count = known - 1; count >= Math.max(independent.length, 1); count--) {
    const patterns = patternsOfCount(problem, faults, independent, count);
    if (!patterns) return;
    onSmaller(patterns);
  }
}
