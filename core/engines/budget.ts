/** How much a search may store and do. Typed arrays lie outside the heap that a worker's limit guards, so they count here. */
import type { Context } from "../analysis/contract.ts";
import { FaultlineError } from "../analysis/errors.ts";
import { formatCount, plural } from "../analysis/format.ts";

export interface Budget {
  states: number;
  bytes: number;
  /** Steps between states, or operations on decision diagrams. Finite only for a trial. */
  steps: number;
  /** Called now and then with how many states are expanded and stored. It may throw to end the search. */
  tick: (expanded: number, stored: number) => void;
}

/** A search has outgrown its budget. Unlike a time limit, this leaves room for trying another way. */
export class OutOfRoom extends FaultlineError {
  constructor(message: string, hint?: string) {
    super({ kind: "limit", message, hint });
  }
}

/** A trial has used up its steps, and might succeed with more. */
export class OutOfSteps extends OutOfRoom {}

export function tooManyStates({ states }: Budget, stored: number): OutOfRoom {
  return stored >= states
    ? new OutOfRoom(
        `The search needs more than ${plural(states, "state")}.`,
        "Raise the limit with --max-states.",
      )
    : new OutOfRoom(
        `More than ${formatCount(stored)} states do not fit in the memory allowed.`,
        "Raise the limit with --max-memory.",
      );
}

export type Allowance = Pick<Context, "settings" | "megabytes" | "progress" | "checkpoint">;

/** Half of the job's memory, since a table is copied when it grows and two searches may be alive at once. */
export function budgetOf({ settings, megabytes, progress, checkpoint }: Allowance): Budget {
  return {
    states: settings.maxStates ?? Infinity,
    bytes: megabytes * 2 ** 19,
    steps: Infinity,
    tick(expanded, stored) {
      if (stored === 0) return checkpoint();
      const metrics = [{ label: "States so far", value: formatCount(stored) }];
      progress(expanded, stored, () => [{ type: "metrics", metrics }]);
    },
  };
}

/** For a trial that gives up early. */
export function capped(budget: Budget, states: number, steps: number): Budget {
  return { ...budget, states: Math.min(budget.states, states), steps: Math.min(budget.steps, steps) };
}

/** Undefined if the work outgrows its budget. */
export function ifItFits<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfRoom) return undefined;
    throw error;
  }
}
