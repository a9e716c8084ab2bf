/** Runs the loops, conditions and assignments of a test. What a cycle does is left to a subclass. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { errorAt, locate } from "../../text/scanner.ts";
import { type Scope, shortened } from "./scope.ts";
import {
  boundsOf,
  type Cycle,
  type Direction,
  type Expression,
  type Item,
  type Loop,
  type WrittenOperation,
} from "./syntax.ts";
import { ALL, EVEN, NOWHERE, ODD } from "./trace.ts";

export type Action = () => void;

/** The values that a loop's variable takes, which are fixed when the loop begins. */
export interface Passes {
  count: bigint;
  valueAt(pass: bigint): bigint;
}

const MAX_PASSES = 100_000_000;
const PASSES_A_CHECKPOINT = 1024;
const BULK_ADDRESSES = { all: ALL, even: EVEN, odd: ODD };

export abstract class Walker {
  protected readonly scope: Scope;
  readonly #any: Direction;
  readonly #checkpoint: () => void;
  #passes = 0;

  constructor(scope: Scope, any: Direction, checkpoint: () => void) {
    this.scope = scope;
    this.#any = any;
    this.#checkpoint = checkpoint;
  }

  protected abstract cycle(cycle: Cycle): Action;

  compile(item: Item): Action {
    if (item.kind === "cycle") return this.cycle(item);
    if (item.kind === "let") {
      const [variable, value] = [this.scope.variable(item.variable), this.scope.compile(item.value)];
      return () => void (variable.value = value());
    }
    const actions = item.body.map((inner) => this.compile(inner));
    const body = (): void => {
      for (const action of actions) action();
    };
    if (item.kind === "if") {
      const condition = this.scope.compile(item.condition);
      return () => void (condition() !== 0n && body());
    }
    const [variable, passes] = [this.scope.variable(item.variable), this.#passesOf(item)];
    const repeat = this.repeater(item, (value) => {
      if (++this.#passes % PASSES_A_CHECKPOINT === 0) this.#checkpoint();
      variable.value = value;
      body();
    });
    return () => {
      const outer = variable.value;
      repeat(passes());
      variable.value = outer;
    };
  }

  /** `pass` runs the body once, for one value. */
  protected repeater(loop: Loop, pass: (value: bigint) => void): (passes: Passes) => void {
    return (passes) => {
      // The first passes are made in any case, since an error in them says more than the limit.
      const isTooLong = passes.count > MAX_PASSES;
      for (let index = 0n; index < passes.count; index++) {
        if (this.#passes > MAX_PASSES || (isTooLong && index > this.scope.cam.words + this.scope.cam.bits)) {
          const message = `the loops of this test make more than ${formatCount(MAX_PASSES)} passes`;
          throw limitError(message, undefined, locate(loop.span));
        }
        pass(passes.valueAt(index));
      }
    };
  }

  #passesOf(loop: Loop): () => Passes {
    if (loop.kind === "list") {
      const list = loop.values.map((value) => this.scope.compile(value));
      return () => {
        const values = list.map((value) => value());
        return { count: BigInt(values.length), valueAt: (pass) => values[Number(pass)] };
      };
    }
    const { isDown, ...bounds } = boundsOf(loop, this.#any);
    const [from, to, step] = [bounds.from, bounds.to, loop.step].map((value) => this.scope.compile(value));
    return () => {
      const [first, last, size] = [from(), to(), step()];
      if (size < 1n) throw errorAt(loop.step.span, `the step is ${shortened(size)}`, "Expected 1 or more.");
      const [reach, stride] = isDown ? [first - last, -size] : [last - first, size];
      return { count: reach < 0n ? 0n : reach / size + 1n, valueAt: (pass) => first + pass * stride };
    };
  }

  #below(expression: Expression, size: number, noun: string, nouns: string): () => number {
    const evaluate = this.scope.compile(expression);
    return () => {
      const index = Number(evaluate());
      if (index >= 0 && index < size) return index;
      const hint = `The memory has ${nouns} 0 to ${size - 1}.`;
      throw errorAt(expression.span, `${noun} ${shortened(evaluate())} is out of range`, hint);
    };
  }

  /** As a trace holds it. */
  protected addressOf({ kind, address, bulk, span }: WrittenOperation): () => number {
    if (kind === "e" && !this.scope.cam.valid) {
      return () => {
        throw errorAt(span, "e needs valid bits", 'Add the line "memory valid=yes", or pass --valid yes.');
      };
    }
    if (address) return this.#below(address, this.scope.cam.words, "address", "words");
    const fixed = bulk ? BULK_ADDRESSES[bulk] : NOWHERE;
    return () => fixed;
  }

  protected columnOf(only: Expression): () => number {
    return this.#below(only, this.scope.cam.bits, "bit", "bits");
  }
}
