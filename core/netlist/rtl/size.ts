/** The size of a circuit, part by part, as it is written and before any optimisation. */
import { type Circuit, coneOf, isTable, memoriesIn, romsIn } from "./circuit.ts";
import { bitsBelow, type Signal, valueOf } from "./signal.ts";

export interface PartSize {
  name: string;
  /** With the bits of its memories. */
  flipFlops: number;
  /** Inverters, two-input gates and two-way multiplexers, with adders and comparators as ripple chains. */
  gates: number;
  /** The bits of its constant tables, which are not counted as gates. */
  romBits: number;
}

const [HALF_ADDER, FULL_ADDER] = [2, 5];

function gatesOf(signal: Signal): number {
  const { bits, operands } = signal;
  if (signal.kind === "not" || signal.kind === "mux") return bits;
  if (signal.kind === "parity") return operands[0].bits - 1;
  if (signal.kind === "memory") return bits * (signal.memory.words - 1);
  if (signal.kind === "select") return isTable(signal) ? 0 : bits * (operands.length - 2);
  if (signal.kind !== "binary") return 0;
  const [width, fixed] = [operands[0].bits, valueOf(operands[1])];
  switch (signal.operator) {
    case "==":
      return (fixed === undefined ? 2 : 1) * width - 1;
    case "<":
      return (fixed === undefined ? 2 : 1) * width;
    case "+":
    case "-":
      return (fixed === undefined ? FULL_ADDER : HALF_ADDER) * width;
    case "*":
      return FULL_ADDER * width * ((fixed?.toString(2).replaceAll("0", "").length ?? width) - 1);
    case "<<":
    case ">>":
      return width * operands[1].bits;
    case "/":
    case "%":
      if (fixed === undefined) return (FULL_ADDER + 1) * width * width;
      return (HALF_ADDER + 1) * width * bitsBelow(Number(fixed));
    default:
      return width;
  }
}

/** Logic without a name belongs to the part that first reads it. */
export function sizesOf(circuit: Circuit): PartSize[] {
  const cone = coneOf(circuit.outputs.values());
  const [parts, counted] = [new Map<string, PartSize>(), new Set<Signal>()];
  const partNamed = (name: string): PartSize => {
    if (!parts.has(name)) parts.set(name, { name, flipFlops: 0, gates: 0, romBits: 0 });
    return parts.get(name) as PartSize;
  };
  const count = (signal: Signal, part: PartSize): void => {
    if (counted.has(signal) || "name" in signal) return;
    counted.add(signal);
    (signal.kind === "memory" ? partNamed(signal.memory.part) : part).gates += gatesOf(signal);
    for (const operand of signal.operands) count(operand, part);
  };
  for (const signal of circuit.named.filter((own) => cone.has(own))) {
    const part = partNamed(signal.part);
    part.gates += gatesOf(signal);
    if (isTable(signal)) part.romBits += signal.bits * (signal.operands.length - 1);
    for (const operand of signal.operands) count(operand, part);
    if (signal.kind !== "register") continue;
    part.flipFlops += signal.bits;
    part.gates += signal.bits * signal.changes.filter(([condition]) => valueOf(condition) !== 1n).length;
    for (const input of signal.changes.flat()) count(input, part);
  }
  for (const { part, words, bits, write = [] } of memoriesIn(cone)) {
    partNamed(part).flipFlops += words * bits;
    // Each word has a write enable, and each bit a multiplexer that holds it.
    partNamed(part).gates += words * (bits + 1);
    for (const input of write) count(input, partNamed(part));
  }
  for (const { part, digits } of romsIn(cone)) partNamed(part).romBits += digits.length;
  for (const signal of circuit.outputs.values()) count(signal, partNamed([...parts.keys()].at(0) ?? ""));
  return [...parts.values()].filter(({ flipFlops, gates, romBits }) => flipFlops + gates + romBits > 0);
}
