/** The outcomes of all instances of a type, kept by class and spelled out only on request. */
import { OUTCOME_COUNT } from "./outcome.ts";

export interface Grades {
  /** By outcome. */
  counts: number[];
  /** Visits the instances with a wanted outcome, in an order that depends only on the test, until `visit` returns false. */
  forEach(
    isWanted: (outcome: number) => boolean,
    visit: (id: string, outcome: number) => boolean | void,
  ): void;
}

export function noCounts(): number[] {
  return new Array<number>(OUTCOME_COUNT).fill(0);
}

export function addCounts(sum: number[], counts: number[], times = 1): number[] {
  for (let outcome = 0; outcome < OUTCOME_COUNT; outcome++) sum[outcome] += times * counts[outcome];
  return sum;
}

export function countsOf(outcomes: Uint8Array): number[] {
  const counts = [...noCounts(), 0];
  for (const outcome of outcomes) counts[outcome]++;
  return counts;
}

export function joined(parts: Grades[]): Grades {
  return {
    counts: parts.reduce((sum, { counts }) => addCounts(sum, counts), noCounts()),
    forEach(isWanted, visit) {
      let goesOn = true;
      for (const part of parts)
        if (goesOn) part.forEach(isWanted, (id, outcome) => (goesOn = visit(id, outcome) !== false));
    },
  };
}

export function listedGrades(outcomes: Uint8Array, idAt: (index: number) => string): Grades {
  return {
    counts: countsOf(outcomes),
    forEach(isWanted, visit) {
      outcomes.every((outcome, index) => !isWanted(outcome) || visit(idAt(index), outcome) !== false);
    },
  };
}
