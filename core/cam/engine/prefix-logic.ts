/** The logic that passes only the first match: gates from the inputs M, in the order of priority, to the outputs Y. */
import { range } from "../../engines/combinatorics.ts";
import type { Junction } from "../../netlist/expression.ts";
import { type Bit, FALSE, type Logic, not, or, TRUE, xor } from "./logic.ts";

export interface Gate {
  junction: Junction;
  inverts: boolean;
  /** A pin lies after its inversion. */
  pins: { net: number; inverted: boolean }[];
}

export interface PrefixLogic {
  /** The inputs, and then the output of each gate. */
  names: string[];
  inputs: number;
  /** Each after those that it reads. */
  gates: Gate[];
  outputs: number[];
  /** The nets that may be stuck, the gates whose pins may be, and at which levels those. */
  faultyNets: number[];
  faultyGates: number[];
  pinLevels: (0 | 1)[];
}

export interface StuckNet {
  logic: PrefixLogic;
  net: number;
  /** An input of the gate that drives the net, in place of the net itself. */
  pin?: number;
  level: 0 | 1;
}

const LOOKAHEAD = 4;

/** Ak says that no earlier input matches. */
export function builtInLogic(style: "ripple" | "lookahead", size: number): PrefixLogic {
  const names = range(size).map((input) => `M${input}`);
  const gates: Gate[] = [];
  const add = (name: string, plain: number[], inverted: number[]): number => {
    const pins = [
      ...plain.map((net) => ({ net, inverted: false })),
      ...inverted.map((net) => ({ net, inverted: true })),
    ];
    gates.push({ junction: "and", inverts: false, pins });
    return names.push(name) - 1;
  };
  const outputs = [add("Y0", [0], [])];
  const chain: number[] = [];
  for (let input = 1; input < size; input++) {
    const from = input - (style === "lookahead" && input % LOOKAHEAD === 0 ? LOOKAHEAD : 1);
    const earlier = range(input - from).map((offset) => from + offset);
    chain[input] = add(`A${input}`, from === 0 ? [] : [chain[from]], earlier);
    outputs.push(add(`Y${input}`, [chain[input], input], []));
  }
  return {
    names,
    inputs: size,
    gates,
    outputs,
    // The last A has one reader, whose pin stands for it.
    faultyNets: range(names.length).filter((net) => net !== chain[size - 1]),
    faultyGates: range(gates.length).filter((gate) => gates[gate].pins.length > 1),
    pinLevels: [1],
  };
}

/** The value of every net. Of two faults in one place, the first prevails. */
export function evaluateNets(
  { inputs, gates }: PrefixLogic,
  logic: Logic,
  lines: Bit[],
  faults: StuckNet[],
): Bit[] {
  const faulty = new Set(faults.map(({ net }) => net));
  const seen = (value: Bit, net: number, pin?: number): Bit =>
    faulty.has(net)
      ? (faults.find((fault) => fault.net === net && fault.pin === pin)?.level ?? value)
      : value;
  const values = lines.map((line, net) => seen(line, net));
  gates.forEach(({ junction, inverts, pins }, gate) => {
    let value = junction === "and" ? TRUE : FALSE;
    pins.forEach(({ net, inverted }, pin) => {
      const input = seen(inverted ? not(values[net]) : values[net], inputs + gate, pin);
      value =
        junction === "and" ? logic.and(value, input) : (junction === "or" ? or : xor)(logic, value, input);
    });
    values.push(seen(inverts ? not(value) : value, inputs + gate));
  });
  return values;
}
