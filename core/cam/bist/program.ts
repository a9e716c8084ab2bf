/**
 * Tests as a microprogram over registers. A microword makes at most one cycle of the test, and may load registers
 * and jump in the same clock, so a loop costs no clock of its own after its start. The words depend on the text of
 * the tests alone, and not on the size of the memory.
 */
import { UniqueNames } from "../../text/names.ts";
import { type Suite } from "../test/suite.ts";
import {
  binaryOf,
  boundsOf,
  type CamTest,
  type Data,
  type Expression,
  type Item,
  itemsIn,
  type ListLoop,
  type Loop,
  numberAt,
  operationsIn,
  type RangeLoop,
  variableAt,
  variablesOf,
  type WrittenOperation,
} from "../test/syntax.ts";

/** Of several values, `index` picks one. */
export interface Load {
  register: string;
  values: Expression[];
  index?: Expression;
}

/** One operation of a microword. Its variables are registers. */
export interface Step extends WrittenOperation {
  /** The registers that can be read here. */
  visible: string[];
  /** The data that the tests write anywhere, as they would be meant here: guesses at what a read returns. */
  written: Expression[];
}

export interface Microword {
  steps: Step[];
  /** All at once, from the values before. */
  loads: Load[];
  /** The jump that repeats a loop makes its loads only when it is taken. */
  jump?: { condition: Expression; target: number; repeats: boolean };
}

/** Where programs stand in one microprogram. Each ends with a jump past the last word. */
export interface Layout {
  entries: number[];
  /** The register of each param, by its name in lower case. It is loaded as a program starts. */
  registers: Map<string, string>;
}

const MOST_GUESSES = 32;

/** By name. A loop's variable is a register of its own, which is how the outer value comes back. */
type Bindings = Map<string, string>;

function substituted(
  expression: Expression,
  replace: (variable: Expression & { kind: "variable" }) => Expression,
): Expression {
  if (expression.kind === "variable") return replace(expression);
  return { ...expression, operands: expression.operands.map((operand) => substituted(operand, replace)) };
}

function assignedIn(items: Item[]): string[] {
  return itemsIn(items).flatMap((item) => (item.kind === "let" ? [item.variable] : []));
}

class Assembler {
  readonly words: Microword[] = [];
  readonly #suite: Suite;
  readonly #names = new UniqueNames(["N", "B"]);
  readonly #registers = new Map<string, string>();
  /** The registers of the loops that are open. */
  readonly #open: string[] = [];
  #written: Expression[] = [];
  #outermost: Bindings = new Map();
  /** Whether some jump leads to the next word, which then cannot share the one before. */
  #isTarget = true;

  constructor(suite: Suite) {
    this.#suite = suite;
  }

  addTest({ params, items }: CamTest): void {
    this.#begin(items, new Map());
    const starts = params.map((param) => {
      const given = this.#suite.params.get(param.variable.toLowerCase());
      return given === undefined ? param : { ...param, value: numberAt(param.value.span, given) };
    });
    this.#items([...starts, ...items], new Map());
  }

  addPrograms(tests: CamTest[]): Layout {
    const [registers, ends] = [new Map<string, string>(), [] as { target: number }[]];
    const registerOf = (param: string): string => {
      if (!registers.has(param)) registers.set(param, this.#names.claim(param));
      return registers.get(param) as string;
    };
    const entries = tests.map(({ source, params, items }) => {
      const entry = this.#label();
      this.#begin(
        items,
        new Map(params.map(({ variable }) => [variable, registerOf(variable.toLowerCase())])),
      );
      this.#items(items, new Map());
      const end = { condition: numberAt({ source, offset: 0, length: 0 }, 1n), target: 0, repeats: false };
      this.#control([], end);
      ends.push(end);
      return entry;
    });
    for (const end of ends) end.target = this.words.length;
    return { entries, registers };
  }

  #begin(items: Item[], outermost: Bindings): void {
    this.#outermost = outermost;
    this.#written = operationsIn(items)
      .flatMap(({ kind, data }) => (kind === "w" && data && data.kind !== "digits" ? [data] : []))
      .slice(0, MOST_GUESSES);
  }

  #registerOf(name: string, bindings: Bindings): string {
    if (name === "N" || name === "B") return name;
    if (!bindings.has(name) && !this.#outermost.has(name)) this.#outermost.set(name, this.#names.claim(name));
    return bindings.get(name) ?? (this.#outermost.get(name) as string);
  }

  /** Loops that are not open together share their registers. */
  #openRegister(name: string): string {
    let key = name;
    while (this.#open.includes(this.#registers.get(key) ?? "")) key += " ";
    if (!this.#registers.has(key)) this.#registers.set(key, this.#names.claim(name));
    this.#open.push(this.#registers.get(key) as string);
    return this.#registers.get(key) as string;
  }

  #bound(expression: Expression, bindings: Bindings): Expression {
    return substituted(expression, ({ span, name }) => variableAt(span, this.#registerOf(name, bindings)));
  }

  #control(loads: Load[], jump?: Microword["jump"]): void {
    const last = this.words.at(-1);
    if (last && !this.#isTarget && !last.jump && last.loads.length === 0)
      Object.assign(last, { loads, jump });
    else this.words.push({ steps: [], loads, jump });
    this.#isTarget = false;
  }

  #label(): number {
    this.#isTarget = true;
    return this.words.length;
  }

  #items(items: Item[], bindings: Bindings): void {
    for (const item of items) {
      if (item.kind === "cycle") {
        this.words.push({
          steps: item.operations.map((operation) => this.#step(operation, bindings)),
          loads: [],
        });
        this.#isTarget = false;
      } else if (item.kind === "let") {
        this.#control([
          {
            register: this.#registerOf(item.variable, bindings),
            values: [this.#bound(item.value, bindings)],
          },
        ]);
      } else if (item.kind === "if") {
        const operands = [this.#bound(item.condition, bindings)];
        const condition: Expression = { kind: "unary", operator: "!", span: item.condition.span, operands };
        const skip = { condition, target: 0, repeats: false };
        this.#control([], skip);
        this.#items(item.body, bindings);
        skip.target = this.#label();
      } else this.#loop(item, bindings);
    }
  }

  #step(operation: WrittenOperation, bindings: Bindings): Step {
    const bound = (value?: Expression): Expression | undefined => value && this.#bound(value, bindings);
    const word = (data?: Data): Data | undefined => (data?.kind === "digits" ? data : bound(data));
    const [address, only, data, mask] = [
      bound(operation.address),
      bound(operation.only),
      word(operation.data),
      word(operation.mask),
    ];
    const known = new Map([...this.#outermost, ...bindings]);
    const meant = (guess: Expression, index?: Expression): Expression =>
      substituted(
        guess,
        ({ span, name }) => (name === "i" && index) || variableAt(span, known.get(name) ?? name),
      );
    return {
      ...operation,
      address,
      only,
      data,
      mask,
      expects: operation.expects.map(({ output, value }) => ({ output, value: bound(value) })),
      visible: [...this.#open, ...this.#outermost.values()],
      written:
        operation.kind === "r" ? this.#written.flatMap((guess) => [meant(guess, address), meant(guess)]) : [],
    };
  }

  #loop(loop: Loop, outer: Bindings): void {
    if (loop.kind === "list" && loop.values.length === 0) return;
    const [depth, assigned] = [this.#open.length, assignedIn(loop.body)];
    const variable = this.#openRegister(loop.variable);
    const starts: Load[] = [];
    // What the loop's head gives is fixed when the loop begins.
    const frozen = (value: Expression, purpose: string): Expression => {
      if (!variablesOf(value).some((name) => assigned.includes(name))) return this.#bound(value, outer);
      const register = this.#openRegister(`${loop.variable}_${purpose}`);
      starts.push({ register, values: [this.#bound(value, outer)] });
      return variableAt(value.span, register);
    };
    const { skip, condition, advances } =
      loop.kind === "list"
        ? this.#listControl(loop, variable, outer, starts, frozen)
        : this.#rangeControl(loop, variable, outer, starts, frozen);
    const skipping = skip && { condition: skip, target: 0, repeats: false };
    this.#control(starts, skipping);
    const target = this.#label();
    this.#items(loop.body, new Map([...outer, [loop.variable, variable]]));
    this.#control(advances, { condition, target, repeats: true });
    if (skipping) skipping.target = this.#label();
    this.#open.length = depth;
  }

  #rangeControl(
    loop: RangeLoop,
    variable: string,
    outer: Bindings,
    starts: Load[],
    frozen: Freeze,
  ): LoopControl {
    const { isDown, ...bounds } = boundsOf(loop, this.#suite.any);
    const [from, to] = [bounds.from, bounds.to].map((bound) => this.#bound(bound, outer));
    const isDisturbed = assignedIn(loop.body).includes(loop.variable);
    const counter = isDisturbed ? this.#openRegister(`${loop.variable}_count`) : variable;
    const [last, step] = [frozen(bounds.to, "last"), frozen(loop.step, "step")];
    const now = variableAt(loop.span, counter);
    const next = binaryOf(isDown ? "-" : "+", now, step);
    const registers = [...new Set([variable, counter])];
    starts.push(...registers.map((register) => ({ register, values: [from] })));
    const isUnit = step.kind === "number" && step.value === 1n;
    return {
      skip: loop.form === "for" ? binaryOf(isDown ? "<" : ">", from, to) : undefined,
      condition: isUnit ? binaryOf("!=", now, last) : binaryOf(isDown ? ">=" : "<=", next, last),
      advances: registers.map((register) => ({ register, values: [next] })),
    };
  }

  #listControl(
    loop: ListLoop,
    variable: string,
    outer: Bindings,
    starts: Load[],
    frozen: Freeze,
  ): LoopControl {
    const number = (value: number): Expression => numberAt(loop.span, BigInt(value));
    const counter = this.#openRegister(`${loop.variable}_place`);
    const index = variableAt(loop.span, counter);
    const later = loop.values.slice(1).map((value) => frozen(value, "value"));
    starts.push(
      { register: variable, values: [this.#bound(loop.values[0], outer)] },
      { register: counter, values: [number(0)] },
    );
    return {
      condition: binaryOf("!=", index, number(later.length)),
      advances: [
        ...(later.length > 0 ? [{ register: variable, values: later, index }] : []),
        { register: counter, values: [binaryOf("+", index, number(1))] },
      ],
    };
  }
}

type Freeze = (value: Expression, purpose: string) => Expression;

interface LoopControl {
  /** Holds if the loop is empty. */
  skip?: Expression;
  /** Holds if another pass follows. */
  condition: Expression;
  advances: Load[];
}

/** Every register starts at 0. */
export function assemble(suite: Suite): Microword[] {
  const assembler = new Assembler(suite);
  for (const test of suite.tests) assembler.addTest(test);
  return assembler.words;
}

/** Each test as a program of its own. Every register but those of the params is 0 as one starts. */
export function assemblePrograms(suite: Suite): { words: Microword[]; layout: Layout } {
  const assembler = new Assembler(suite);
  return { layout: assembler.addPrograms(suite.tests), words: assembler.words };
}
