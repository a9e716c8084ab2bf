/** The bound on an exact search, past which the best that has been found is kept. */
import { limitError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Budget } from "../../engines/budget.ts";

const DEFAULT_NODES = 20_000_000;

export class Effort {
  /** The first one that was reached. */
  limit: Problem | undefined;
  /** For all but the search itself. After a limit it lets the best result be built, which can still be cancelled. */
  readonly budget: Budget;
  readonly #most: number;
  #spent = 0;

  constructor(budget: Budget, most = Number.isFinite(budget.states) ? budget.states : DEFAULT_NODES) {
    this.#most = most;
    this.budget = {
      ...budget,
      states: Infinity,
      tick: (...counts) =>
        this.limit ? void untilLimit(() => budget.tick(...counts)) : budget.tick(...counts),
    };
  }

  get left(): number {
    return this.#most - this.#spent;
  }

  spend(nodes = 1): void {
    if ((this.#spent += nodes) > this.#most)
      throw limitError(
        `The exact search needs more than ${formatCount(this.#most)} nodes.`,
        "Raise the limit with --max-states.",
      );
    if (nodes > 1 || this.#spent % 4096 === 0) this.budget.tick(0, 0);
  }

  /** Returns whether the search came to its end. None begins after a limit. */
  attempt(search: () => void): boolean {
    this.limit ??= untilLimit(search);
    return !this.limit;
  }
}
