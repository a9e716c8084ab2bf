/** Writes a test out, operation by operation. */
import type { Cam } from "../model.ts";
import type { Pattern } from "./patterns.ts";
import type { Evaluate, Scope } from "./scope.ts";
import {
  type Cycle,
  type Data,
  type Direction,
  type Item,
  variablesOf,
  type WrittenOperation,
} from "./syntax.ts";
import type { Responses, Trace } from "./trace.ts";
import { type Action, Walker } from "./walker.ts";

/** The columns in which repeated digits hold this one. */
export function columnsWith(digit: "1" | "x", data: Data | undefined, bits: number): bigint {
  if (data?.kind !== "digits") return 0n;
  const filled = data.digits.repeat(Math.ceil(bits / data.digits.length)).slice(-bits);
  return BigInt(`0b${filled.replace(/./g, (own) => (own === digit ? "1" : "0"))}`);
}

/** Whether an x in the data of this operation is a value, and not a masked column. */
export function keepsX({ kind }: WrittenOperation, { cell }: Cam): boolean {
  return cell === "ternary" && kind !== "c";
}

function isFixed(data: Data | undefined): boolean {
  return !data || data.kind === "digits" || variablesOf(data).every((name) => name === "N" || name === "B");
}

/** Not before it is needed, since an operation that is never made raises no error. */
function once(make: () => Pattern): () => Pattern {
  let made: Pattern | undefined;
  return () => (made ??= make());
}

export class Expander extends Walker {
  readonly #trace: Trace;
  #cycle: number;
  #element = 0;

  constructor(trace: Trace, scope: Scope, any: Direction, checkpoint: () => void) {
    super(scope, any, checkpoint);
    this.#trace = trace;
    this.#cycle = trace.cycles;
  }

  /** Returns the number of the last element. */
  expand(items: Item[], elementsBefore: number): number {
    this.#element = elementsBefore;
    for (const item of items) {
      if (item.kind !== "let") this.#element++;
      this.compile(item)();
    }
    return this.#element;
  }

  protected cycle({ operations }: Cycle): Action {
    const actions = operations.map((operation) => this.#operation(operation));
    return () => {
      this.#cycle++;
      for (const action of actions) action();
    };
  }

  #operation(operation: WrittenOperation): Action {
    const [trace, { kind, origin }] = [this.#trace, operation];
    const [address, pattern] = [this.addressOf(operation), this.#patternOf(operation)];
    const expects = operation.expects.map(({ output, value }) => ({
      output,
      value: value && this.scope.compile(value),
    }));
    return () => {
      trace.add(
        { kind, address: address(), pattern: pattern(), cycle: this.#cycle, element: this.#element },
        origin,
      );
      if (expects.length === 0) return;
      const stated: Responses = {};
      for (const { output, value } of expects) stated[output] = value ? String(value()) : "none";
      trace.expectations.set(trace.length - 1, stated);
    };
  }

  #wordOf(data: Data | undefined): Evaluate {
    if (data && data.kind !== "digits") return this.scope.compile(data);
    const ones = columnsWith("1", data, this.scope.cam.bits);
    return () => ones;
  }

  #patternOf(operation: WrittenOperation): () => Pattern {
    const [{ patterns }, { cam }] = [this.#trace, this.scope];
    const xs = columnsWith("x", operation.data, cam.bits);
    const [stored, skipped] = keepsX(operation, cam) ? [xs, 0n] : [0n, xs];
    if (!operation.data) return once(() => patterns.of(0n, -1n));
    const data = this.#wordOf(operation.data);
    const column = operation.only && this.columnOf(operation.only);
    const mask = column ? () => ~(1n << BigInt(column())) : this.#wordOf(operation.mask);
    const make = (): Pattern => patterns.of(data(), mask() | skipped, stored);
    return [operation.data, operation.mask, operation.only].every(isFixed) ? once(make) : make;
  }
}
