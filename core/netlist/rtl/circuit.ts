/**
 * A synchronous circuit at register level, with one clock and an asynchronous reset. Its Verilog, its simulator and its
 * size all come from this one description, and all leave out whatever no output depends on.
 */
import { constant, HIGH, like, type Memory, type Named, type Rom, type Signal, valueOf } from "./signal.ts";

export class Circuit {
  readonly inputs: Signal[] = [];
  readonly parameters: Signal[] = [];
  readonly outputs = new Map<string, Signal>();
  /** Registers, wires and selections, each after the wires that it reads. */
  readonly named: (Signal & Named)[] = [];
  /** What is named from now on belongs to this part. */
  part = "";
  readonly #names = new Set(["clk", "rst_n"]);

  #claim(name: string): Named {
    if (this.#names.has(name)) throw new Error(`The circuit has two signals named ${name}.`);
    this.#names.add(name);
    return { name, part: this.part };
  }

  #keep(signal: Signal & Named): Signal {
    this.named.push(signal);
    return signal;
  }

  input(name: string, bits: number): Signal {
    this.inputs.push({ kind: "input", name: this.#claim(name).name, bits, operands: [] });
    return this.inputs[this.inputs.length - 1];
  }

  /** The simulator takes its default value. */
  parameter(name: string, bits: number, value: number): Signal {
    this.#claim(name);
    this.parameters.push({ kind: "parameter", name, bits, value: BigInt(value), operands: [] });
    return this.parameters[this.parameters.length - 1];
  }

  output(name: string, signal: Signal): void {
    this.outputs.set(this.#claim(name).name, signal);
  }

  /** `declaredBits` is its width in Verilog, if that depends on a parameter. */
  register(name: string, bits: number, initial = 0, declaredBits?: string): Signal {
    if (bits === 0) return constant(0, 0);
    return this.#keep({
      kind: "register",
      ...this.#claim(name),
      bits,
      operands: [],
      initial: valueOf(constant(bits, initial)) as bigint,
      changes: [],
      declaredBits,
    });
  }

  /** Earlier changes take precedence. With none whose condition holds, the register keeps its value. */
  update(register: Signal, ...changes: [condition: Signal, value: Signal | number][]): void {
    if (register.kind !== "register") return;
    for (const [condition, value] of changes)
      if (valueOf(condition) !== 0n) register.changes.push([condition, like(register, value)]);
  }

  /** The signal as it was a clock ago. */
  delayed(name: string, signal: Signal): Signal {
    if (valueOf(signal) === 0n) return signal;
    const register = this.register(name, signal.bits);
    this.update(register, [HIGH, signal]);
    return register;
  }

  wire(name: string, signal: Signal): Signal {
    if (signal.kind === "constant" || "name" in signal) return signal;
    return this.#keep({ kind: "wire", ...this.#claim(name), bits: signal.bits, operands: [signal] });
  }

  /** A multiplexer, or with constant choices a table. `notes` become comments. */
  select(name: string, selector: Signal, choices: Signal[], notes: string[] = []): Signal {
    const [first] = choices;
    if (selector.kind === "constant") return choices.at(Number(selector.value)) ?? first;
    const isSame = (choice: Signal): boolean =>
      choice === first || (choice.kind === "constant" && choice.value === valueOf(first));
    if (choices.every(isSame)) return first;
    const operands = [selector, ...choices.map((choice) => like(first, choice))];
    return this.#keep({ kind: "select", ...this.#claim(name), bits: first.bits, operands, notes });
  }

  /** It is read without a clock, and has no reset. */
  memory(name: string, words: number, bits: number): Memory {
    return { ...this.#claim(name), words, bits };
  }

  rom(name: string, digits: string): Rom {
    return { ...this.#claim(name), digits };
  }
}

export function wordOf(memory: Memory, address: Signal): Signal {
  return { kind: "memory", memory, bits: memory.bits, operands: [address] };
}

export function digitOf(rom: Rom, address: Signal): Signal {
  if (address.kind === "constant") return constant(1, rom.digits[Number(address.value)] === "1");
  return { kind: "rom", rom, bits: 1, operands: [address] };
}

/** What a register or a memory takes in at the clock. */
export function clockedInputs(signal: Signal): Signal[] {
  if (signal.kind === "register") return signal.changes.flat();
  return signal.kind === "memory" ? (signal.memory.write ?? []) : [];
}

/** All that the roots depend on, over any number of clocks, each after its operands. */
export function coneOf(roots: Iterable<Signal>): Set<Signal> {
  const [cone, pending] = [new Set<Signal>(), [...roots]];
  const visit = (signal: Signal): void => {
    if (cone.has(signal)) return;
    signal.operands.forEach(visit);
    cone.add(signal);
    pending.push(...clockedInputs(signal));
  };
  for (const root of pending) visit(root);
  return cone;
}

export function memoriesIn(cone: Set<Signal>): Memory[] {
  return [...new Set([...cone].flatMap((signal) => (signal.kind === "memory" ? [signal.memory] : [])))];
}

export function romsIn(cone: Set<Signal>): Rom[] {
  return [...new Set([...cone].flatMap((signal) => (signal.kind === "rom" ? [signal.rom] : [])))];
}

export function isTable({ kind, operands }: Signal): boolean {
  return kind === "select" && operands.slice(1).every((choice) => choice.kind === "constant");
}
