/** Makes a sufficient set of constraints smaller. */
import type { Counterexample } from "./assessment.ts";
import type { Monitor } from "./monitor.ts";
import { runOf, type Trials } from "./trials.ts";

const STATES_FOR_MERGING = 1_500_000;

function failureWithout(trials: Trials, found: Monitor[], dropped: Monitor): Counterexample | undefined {
  const others = found.filter((other) => other !== dropped);
  return trials.assess(others, { violations: 0 }).counterexample();
}

/** The hardest to meet go first. */
function irredundant(trials: Trials, found: Monitor[]): Monitor[] {
  let kept = found;
  for (let before = Infinity; kept.length < before;) {
    before = kept.length;
    for (const monitor of kept.toSorted((one, other) => trials.marginOf(one) - trials.marginOf(other)))
      if (!failureWithout(trials, kept, monitor)) kept = kept.filter((other) => other !== monitor);
  }
  return kept;
}

/** A set with one constraint in place of two, which is no harder to meet than the hardest so far. */
function merged(trials: Trials, found: Monitor[], isSpent: () => boolean): Monitor[] | undefined {
  const needs = new Map(
    found.map((monitor) => [monitor, runOf(failureWithout(trials, found, monitor) as Counterexample)]),
  );
  for (const [monitor, run] of needs) {
    const near = trials.finder.along(run).filter(({ leadIn }) => leadIn <= 1);
    for (const candidate of trials.admitted(near, run)) {
      if (trials.marginOf(candidate) < trials.hardestOf(found)) break;
      for (const [second, other] of needs) {
        if (isSpent()) return undefined;
        if (second === monitor || !trials.blocks(candidate, other)) continue;
        const smaller = [...found.filter((own) => own !== monitor && own !== second), candidate];
        const assessment = trials.assess(smaller, { violations: 0 });
        if (!assessment.counterexample() && !trials.losesTrace(assessment)) return smaller;
      }
    }
  }
  return undefined;
}

/** None of the result can be dropped. */
export function shrunk(trials: Trials, found: Monitor[]): Monitor[] {
  let smallest = irredundant(trials, found);
  const [states, sets] = [trials.states + STATES_FOR_MERGING, (trials.sets + trials.mostSets) / 2];
  const isSpent = (): boolean => trials.states > states || trials.sets > sets;
  while (smallest.length > 1) {
    const smaller = merged(trials, smallest, isSpent);
    if (!smaller) break;
    smallest = irredundant(trials, smaller);
  }
  return smallest;
}
