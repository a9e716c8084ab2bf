/** Runs a circuit clock by clock, as generated JavaScript. No name of the circuit goes into that code. */
import { type Circuit, coneOf, isTable, memoriesIn } from "./circuit.ts";
import { type Memory, onesOf, type Signal, valueOf } from "./signal.ts";

/** A number for up to 32 bits, and a bigint for more. */
export type Value = number | bigint;

export interface Simulator {
  /** To be set before each clock, in the order of the circuit's inputs. */
  inputs: Value[];
  /** What the watched signals were just before the last clock edge. */
  values: Value[];
  clock(): void;
}

const NUMBER_BITS = 32;

export function valueIn(bits: number, value: bigint): Value {
  return bits > NUMBER_BITS ? value : Number(value);
}

/** All zeros. */
export function storeOf(words: number, bits: number): Record<number, Value> {
  return bits > NUMBER_BITS ? new Array<bigint>(words).fill(0n) : new Uint32Array(words);
}

function literal(bits: number, value: bigint): string {
  return `0x${value.toString(16)}${bits > NUMBER_BITS ? "n" : ""}`;
}

function cut(bits: number, code: string): string {
  return bits === NUMBER_BITS ? `(${code}) >>> 0` : `(${code}) & ${literal(bits, onesOf(bits))}`;
}

function parityOf(value: Value): number {
  return value.toString(2).replaceAll("0", "").length % 2;
}

class Compiler {
  /** The tables and memories that the code refers to. */
  readonly stores: unknown[] = [];
  readonly #storeNames = new Map<object, string>();
  readonly #names = new Map<Signal, string>();
  readonly #inputs: Signal[];

  constructor(inputs: Signal[]) {
    this.#inputs = inputs;
  }

  name(signal: Signal): string {
    if (signal.kind === "constant" || signal.kind === "parameter") return literal(signal.bits, signal.value);
    if (!this.#names.has(signal)) this.#names.set(signal, `v${this.#names.size}`);
    return this.#names.get(signal) as string;
  }

  #store(owner: object, make: () => unknown): string {
    if (!this.#storeNames.has(owner)) this.#storeNames.set(owner, `s${this.stores.push(make()) - 1}`);
    return this.#storeNames.get(owner) as string;
  }

  memory(memory: Memory): string {
    return this.#store(memory, () => storeOf(memory.words, memory.bits));
  }

  statement(signal: Signal): string {
    if (["constant", "parameter", "register"].includes(signal.kind)) return "";
    const name = this.name(signal);
    if (signal.kind !== "select" || isTable(signal)) return `const ${name} = ${this.#expression(signal)};`;
    const [selector, ...choices] = signal.operands.map((operand) => this.name(operand));
    const cases = choices.map((choice, index) => `case ${index}: ${name} = ${choice}; break;`);
    return `let ${name} = ${choices[0]}; switch (${selector}) { ${cases.join(" ")} }`;
  }

  #expression(signal: Signal): string {
    const { bits, operands } = signal;
    const names = operands.map((operand) => this.name(operand));
    const [first, second, third] = names;
    const isWide = bits > NUMBER_BITS;
    const widened = (index: number): string => (isWide ? `BigInt(${names[index]})` : names[index]);
    switch (signal.kind) {
      case "input":
        return `inputs[${this.#inputs.indexOf(signal)}]`;
      case "select": {
        const table = operands.slice(1).map((choice) => valueIn(bits, valueOf(choice) as bigint));
        return `${this.#store(signal, () => table)}[${first} < ${table.length} ? ${first} : 0]`;
      }
      case "memory":
        return `${this.memory(signal.memory)}[${first}] ?? ${literal(bits, 0n)}`;
      case "rom":
        return `${this.#store(signal.rom, () => Uint8Array.from(signal.rom.digits, Number))}[${first}]`;
      case "slice": {
        if (operands[0].bits <= NUMBER_BITS) return cut(bits, `${first} >>> ${signal.low}`);
        return `${isWide ? "" : "Number"}(BigInt.asUintN(${bits}, ${first} >> ${signal.low}n))`;
      }
      case "binary":
        if (signal.operator === "==") return `${first} === ${second} ? 1 : 0`;
        if (signal.operator === "<") return `${first} < ${second} ? 1 : 0`;
        if (signal.operator === "<<" || signal.operator === ">>") {
          const operator = signal.operator === ">>" && !isWide ? ">>>" : signal.operator;
          const shifted = cut(bits, `${first} ${operator} ${isWide ? "BigInt" : "Number"}(${second})`);
          return `${second} >= ${bits} ? ${literal(bits, 0n)} : ${shifted}`;
        }
        if (signal.operator === "*" && !isWide) return cut(bits, `Math.imul(${first}, ${second})`);
        return cut(bits, `${first} ${signal.operator} ${second}`);
      case "not":
        return cut(bits, `~${first}`);
      case "parity":
        return `parityOf(${first})`;
      case "mux":
        return `${first} ? ${second} : ${third}`;
      case "concat": {
        let low = bits;
        const placed = operands.map(
          (operand, index) => `${widened(index)} << ${(low -= operand.bits)}${isWide ? "n" : ""}`,
        );
        return cut(bits, placed.join(" | "));
      }
      case "repeat":
        return `${widened(0)} * ${literal(bits, onesOf(bits) / onesOf(operands[0].bits))}`;
      default:
        return first;
    }
  }
}

/** It starts as after a reset, with zeros in its memories. */
export function simulatorOf(circuit: Circuit, watched: Signal[]): Simulator {
  const [cone, compiler] = [coneOf(watched), new Compiler(circuit.inputs)];
  const name = (signal: Signal): string => compiler.name(signal);
  const registers = [...cone].filter((signal) => signal.kind === "register");
  const body = [
    ...[...cone].map((signal) => compiler.statement(signal)),
    ...watched.map((signal, index) => `values[${index}] = ${name(signal)};`),
    ...memoriesIn(cone).map((memory) => {
      const [enable, address, data] = memory.write?.map(name) ?? [];
      return memory.write ? `if (${enable}) ${compiler.memory(memory)}[${address}] = ${data};` : "";
    }),
    // Every next value is found before any register changes.
    ...registers.map((register, index) => {
      const choices = register.changes.map(([condition, value]) => `${name(condition)} ? ${name(value)} : `);
      return `const next${index} = ${choices.join("")}${name(register)};`;
    }),
    ...registers.map((register, index) => `${name(register)} = next${index};`),
  ];
  const code = [
    ...compiler.stores.map((_, index) => `const s${index} = stores[${index}];`),
    ...registers.map((register) => `var ${name(register)} = ${literal(register.bits, register.initial)};`),
    `return () => {\n${body.join("\n")}\n};`,
  ];
  const [inputs, values] = [circuit.inputs, watched].map((signals) =>
    signals.map(({ bits }) => valueIn(bits, 0n)),
  );
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the code holds only numbers and names made here
  const make = new Function("stores", "inputs", "values", "parityOf", code.join("\n")) as (
    ...parts: unknown[]
  ) => () => void;
  return { inputs, values, clock: make(compiler.stores, inputs, values, parityOf) };
}
