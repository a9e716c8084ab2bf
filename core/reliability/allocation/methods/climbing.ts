/** Pairwise hill climbing, after "Redundancy Allocation in Large Systems": best first, over swaps of one step. */
import { limitError } from "../../../analysis/errors.ts";
import { randomWord } from "../../../engines/random.ts";
import { scoreAt, type Search, type Steps, type Workings } from "./ladders.ts";
import { greedy, lagrange, unfitForLagrange } from "./rules.ts";

/** A design as its parent with a step up and a step down, either of which may be `NONE`. */
interface Candidate {
  parent: Steps;
  up: number;
  down: number;
  loss: number;
  depth: number;
}

const NONE = -1;
const MOST_SEEN = 8_000_000;

function stepsOf({ parent, up, down }: Candidate): Steps {
  return parent.map((step, subsystem) => step + Number(subsystem === up) - Number(subsystem === down));
}

export function pairwiseClimb(search: Search): Workings {
  const { problem, tuning, report } = search;
  const { options, caps } = problem;
  let start: Steps = [];
  (unfitForLagrange(problem) === undefined ? lagrange : greedy)({
    ...search,
    report: (steps) => (start = [...steps]),
  });

  // A design is known by a weighted sum of its steps, which a swap changes in two terms.
  const weights = options.map(
    (_, subsystem) => randomWord(1, subsystem) * 2 ** 10 + (randomWord(2, subsystem) & 1023),
  );
  const keyOf = (steps: Steps): number =>
    steps.reduce((key, step, subsystem) => key + (step - start[subsystem]) * weights[subsystem], 0);
  const seen = new Set<number>();
  /** The most reliable last. It keeps only as many as can still be expanded. */
  const queue: Candidate[] = [];
  let left = tuning.expansions;
  let best: Candidate = { parent: start, up: NONE, down: NONE, loss: Infinity, depth: 0 };

  function consider(candidate: Candidate, key: number): void {
    if (seen.has(key)) return;
    if (seen.add(key).size > MOST_SEEN)
      throw limitError("Hill climbing has seen too many designs.", "Lower --expansions.");
    if (candidate.loss < best.loss) best = candidate;
    if (candidate.depth >= tuning.levels) return;
    queue.splice(queue.findLastIndex(({ loss }) => loss > candidate.loss) + 1, 0, candidate);
    if (queue.length > left + 1) queue.shift();
  }

  const lowered = (step: number): number => Math.max(0, step - 1);
  for (const parent of [
    start,
    ...start.map((step, subsystem) => start.with(subsystem, lowered(step))),
    start.map(lowered),
  ])
    consider({ parent, up: NONE, down: NONE, loss: scoreAt(problem, parent).loss, depth: 0 }, keyOf(parent));
  report(stepsOf(best));

  while (left-- > 0 && queue.length > 0) {
    const expanded = queue.pop() as Candidate;
    const parent = stepsOf(expanded);
    const [score, key] = [scoreAt(problem, parent), keyOf(parent)];
    const movesBy = (change: number): { subsystem: number; cost: number; loss: number; key: number }[] =>
      parent.flatMap((step, subsystem) => {
        const [from, to] = [options[subsystem][step], options[subsystem][step + change]];
        return to
          ? [
              {
                subsystem,
                cost: to.uses[0] - from.uses[0],
                loss: to.loss - from.loss,
                key: change * weights[subsystem],
              },
            ]
          : [];
      });
    const downs = [{ subsystem: NONE, cost: 0, loss: 0, key: 0 }, ...movesBy(-1)];
    for (const up of movesBy(1)) {
      for (const down of downs) {
        const loss = score.loss + up.loss + down.loss;
        if (up.subsystem === down.subsystem || score.cost + up.cost + down.cost > caps[0]) continue;
        if (queue.length > left && loss >= queue[0].loss) continue;
        consider(
          { parent, up: up.subsystem, down: down.subsystem, loss, depth: expanded.depth + 1 },
          key + up.key + down.key,
        );
      }
    }
    report(stepsOf(best));
  }
  return {};
}
