/** Cell types: of a library, of a primitive, or made for one cover or assignment. */
import { range } from "../engines/combinatorics.ts";
import {
  choose,
  constant,
  type Expression,
  join,
  type Junction,
  not,
  substitute,
  variable,
} from "./expression.ts";

/** A flip-flop's hidden state. Its expressions read the input pins and the state variables. */
export interface Storage {
  state: string;
  /** The variable that holds the complement, if the cell names one. */
  inverse?: string;
  next: Expression;
  /** The state is taken when this rises. Absent if the clock goes without saying. */
  clock?: Expression;
  /** True while the cell is cleared, or set, whatever the clock does. */
  clear?: Expression;
  preset?: Expression;
}

export interface CellType {
  name: string;
  inputs: string[];
  outputs: { pin: string; function: Expression }[];
  flipFlop?: Storage;
  /** Set on a latch without a clock, which areas with feedback take for a gate. */
  isAsynchronous?: boolean;
  /** The variable by which a gate reads its own output from within, as a C-element does. It is not a pin. */
  self?: string;
  /** Set on a primitive: one junction of all its pins, perhaps inverted. */
  primitive?: { junction: Junction; inverts: boolean };
  /** What the cell is, if it is neither a gate nor a flip-flop: "a latch". Only using it is an error. */
  special?: string;
  /** Likewise, what is wrong with its entry in the library. */
  unreadable?: Error;
  /** Its signal pins as the library lists them, and the pins that a netlist may connect to no effect. */
  pinOrder?: string[];
  powerPins?: string[];
}

export type Library = Map<string, CellType>;

const PRIMITIVES = new Map<string, [junction: Junction, inverts: boolean]>([
  ["AND", ["and", false]],
  ["NAND", ["and", true]],
  ["OR", ["or", false]],
  ["NOR", ["or", true]],
  ["XOR", ["xor", false]],
  ["XNOR", ["xor", true]],
  ["BUF", ["and", false]],
  ["NOT", ["and", true]],
]);

export function isPrimitive(name: string): boolean {
  return PRIMITIVES.has(name);
}

/** Pins 1, 2, … */
export function numberedPins(count: number): string[] {
  return range(count).map((index) => String(index + 1));
}

export function gateType(name: string, inputs: string[], expression: Expression): CellType {
  return { name, inputs, outputs: [{ pin: "Y", function: expression }] };
}

const primitiveTypes = new Map<string, CellType>();

/** `NAND2`, `XOR3`, `NOT`. `family` is in capitals. */
export function primitiveType(family: string, inputCount: number): CellType {
  const name = family === "BUF" || family === "NOT" ? family : `${family}${inputCount}`;
  let type = primitiveTypes.get(name);
  if (!type) {
    const [junction, inverts] = PRIMITIVES.get(family) as [Junction, boolean];
    const inputs = numberedPins(inputCount);
    const plain = join(junction, inputs.map(variable));
    type = { ...gateType(name, inputs, inverts ? not(plain) : plain), primitive: { junction, inverts } };
    primitiveTypes.set(name, type);
  }
  return type;
}

function plainFlipFlop(inputs: string[]): CellType {
  return {
    name: "DFF",
    inputs,
    outputs: [{ pin: "Q", function: variable("state") }],
    flipFlop: {
      state: "state",
      next: variable("D"),
      clock: inputs.includes("C") ? variable("C") : undefined,
    },
  };
}

/** With a clock that goes without saying, and with a clock pin. */
export const UNCLOCKED_FLIP_FLOP = plainFlipFlop(["D"]);
export const CLOCKED_FLIP_FLOP = plainFlipFlop(["D", "C"]);

/**
 * What a flip-flop shows and what it stores next, as functions of its pins and its `state` variable alone. Clear and
 * preset are either held inactive or obeyed; then they force both, and clear wins.
 */
export function flipFlopFunctions(
  type: CellType,
  obeysControls: boolean,
): { outputs: Expression[]; next: Expression } {
  const { state, inverse, next, clear, preset } = type.flipFlop as Storage;
  const given = (value: Expression, expression: Expression): Expression =>
    substitute(expression, (name) => (name === state ? value : name === inverse ? not(value) : undefined));
  const force = (control: Expression | undefined, level: boolean, otherwise: Expression): Expression =>
    control && obeysControls
      ? choose(given(variable(state), control), constant(level), otherwise)
      : otherwise;
  const controlled = (value: Expression): Expression => force(clear, false, force(preset, true, value));
  const shown = controlled(variable(state));
  return {
    outputs: type.outputs.map((output) => given(shown, output.function)),
    next: controlled(given(shown, next)),
  };
}
