/**
 * Counts the operations of a test without building a data word. A loop whose passes are all alike is run only for
 * its first and last value, which is also where an address that is linear in the variable leaves its range.
 */
import { FaultlineError, limitError } from "../../analysis/errors.ts";
import { locate } from "../../text/scanner.ts";
import type { Scope } from "./scope.ts";
import {
  controlsOf,
  type Cycle,
  type Direction,
  type Expression,
  type Item,
  itemsIn,
  type Loop,
  operationsIn,
  variablesOf,
} from "./syntax.ts";
import { type Action, type Passes, Walker } from "./walker.ts";

export interface Counts {
  writes: number;
  reads: number;
  compares: number;
  erases: number;
  drives: number;
  operations: number;
  cycles: number;
}

const FIELDS = { w: "writes", r: "reads", c: "compares", e: "erases", drive: "drives" } as const;

export function noCounts(): Counts {
  return { writes: 0, reads: 0, compares: 0, erases: 0, drives: 0, operations: 0, cycles: 0 };
}

const ALL_FIELDS = Object.keys(noCounts()) as (keyof Counts)[];

export function sumOf(parts: Counts[]): Counts {
  const sum = noCounts();
  for (const part of parts) for (const field of ALL_FIELDS) sum[field] += part[field];
  return sum;
}

/** The addresses and the columns of `only`, which must be in range. */
function placesIn(items: Item[]): Expression[] {
  return operationsIn(items).flatMap(({ address, only }) => [address ?? [], only ?? []].flat());
}

/** The variables on which a count or a place may depend. */
function decidingVariables(items: Item[]): Set<string> {
  const all = itemsIn(items);
  const names = new Set([...all.flatMap(controlsOf), ...placesIn(items)].flatMap(variablesOf));
  const assignments = all.filter((item) => item.kind === "let");
  for (const name of names)
    for (const { variable, value } of assignments)
      if (variable === name) variablesOf(value).forEach((source) => names.add(source));
  return names;
}

function isLinear(expression: Expression, name: string): boolean {
  const varying = expression.operands.filter((operand) => variablesOf(operand).includes(name));
  if (varying.length === 0) return true;
  const operator = "operator" in expression ? expression.operator : "";
  const keepsLinear = ["+", "-", "~"].includes(operator) || (operator === "*" && varying.length === 1);
  return keepsLinear && varying.every((operand) => isLinear(operand, name));
}

export class Counter extends Walker {
  readonly #deciding: Set<string>;
  #counts = noCounts();

  constructor(items: Item[], scope: Scope, any: Direction, checkpoint: () => void) {
    super(scope, any, checkpoint);
    this.#deciding = decidingVariables(items);
  }

  count(item: Item): Counts {
    this.#counts = noCounts();
    this.compile(item)();
    return this.#counts;
  }

  override compile(item: Item): Action {
    return item.kind === "let" && !this.#deciding.has(item.variable) ? () => undefined : super.compile(item);
  }

  protected cycle({ operations }: Cycle): Action {
    const fields = operations.map(({ kind }) => FIELDS[kind]);
    const checks = operations.flatMap((operation) => [
      this.addressOf(operation),
      ...(operation.only ? [this.columnOf(operation.only)] : []),
    ]);
    return () => {
      for (const check of checks) check();
      for (const field of fields) this.#counts[field]++;
      this.#counts.operations += fields.length;
      this.#counts.cycles++;
    };
  }

  #isUniform({ kind, variable, body }: Loop): boolean {
    const inner = itemsIn(body);
    return (
      kind === "range" &&
      !inner.some((item) => item.kind === "let" && this.#deciding.has(item.variable)) &&
      !inner.flatMap(controlsOf).flatMap(variablesOf).includes(variable) &&
      placesIn(body).every((place) => isLinear(place, variable))
    );
  }

  protected override repeater(loop: Loop, pass: (value: bigint) => void): (passes: Passes) => void {
    const oneByOne = super.repeater(loop, pass);
    if (!this.#isUniform(loop)) return oneByOne;
    const isChecked = placesIn(loop.body).flatMap(variablesOf).includes(loop.variable);
    return (passes) => {
      if (passes.count === 0n) return;
      const before = { ...this.#counts };
      pass(passes.valueAt(0n));
      const after = { ...this.#counts };
      try {
        if (isChecked && passes.count > 1n) pass(passes.valueAt(passes.count - 1n));
      } catch (error) {
        // The error to report is that of the first bad pass.
        if (error instanceof FaultlineError && error.problem.kind === "input") oneByOne(passes);
        throw error;
      }
      const times = Math.min(Number(passes.count), Number.MAX_VALUE);
      for (const field of ALL_FIELDS)
        this.#counts[field] = before[field] + (after[field] - before[field]) * times;
      if (!Number.isSafeInteger(this.#counts.operations))
        throw limitError("this loop makes more than 2^53 operations", undefined, locate(loop.span));
    };
  }
}
