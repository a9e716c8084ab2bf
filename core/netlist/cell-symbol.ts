/** The symbol of a cell type, from its function and never from its name. */
import type { SchematicSymbol } from "../analysis/schematic.ts";
import type { CellType } from "./cells.ts";
import {
  areEquivalent,
  choose,
  constant,
  type Expression,
  join,
  not,
  restrict,
  variable,
} from "./expression.ts";

export interface CellSymbol {
  symbol: SchematicSymbol;
  /** The input pins from top to bottom, and which of them have a bubble. */
  pins: { pin: number; inverted?: boolean }[];
  inverts?: boolean;
}

/** Comparing functions is exponential in the worst case; a wider cell is a box. */
const MOST_PINS_COMPARED = 10;

const MUX_ORDERS = [
  [0, 1, 2],
  [1, 0, 2],
  [0, 2, 1],
  [2, 0, 1],
  [1, 2, 0],
  [2, 1, 0],
];

/** Whether `written` is `plain` inverted; undefined if it is neither that nor `plain`. */
function inversionOf(written: Expression, plain: Expression): boolean | undefined {
  return [false, true].find((inverts) => areEquivalent(written, inverts ? not(plain) : plain));
}

/** An AND or OR with the fewest bubbles, if each pin has a value that alone decides the output. */
function asJunction(inputs: string[], written: Expression): CellSymbol | undefined {
  for (const output of [false, true]) {
    const controlling = inputs.map((name) =>
      [false, true].find((value) => areEquivalent(restrict(written, name, value), constant(output))),
    );
    if (controlling.includes(undefined) || areEquivalent(written, constant(output))) continue;
    const surplus = 2 * controlling.filter(Boolean).length - inputs.length;
    const isOr =
      surplus === 0 ? (written.kind === "not" ? written.operand : written).kind === "or" : surplus > 0;
    const pins = controlling.map((value, pin) => ({ pin, inverted: value !== isOr }));
    return { symbol: inputs.length === 1 ? "buffer" : isOr ? "or" : "and", pins, inverts: output !== isOr };
  }
  return undefined;
}

/** A C-element rises when all its inputs are high and falls when all are low, apart from those with a bubble. */
function asCElement(inputs: string[], self: string, written: Expression): CellSymbol | undefined {
  const pins = asJunction(inputs, restrict(written, self, false))?.pins ?? [];
  if (pins.length < 2) return undefined;
  const candidates = [false, true].map((isFlipped) =>
    pins.map(({ pin, inverted }) => ({ pin, inverted: inverted !== isFlipped })),
  );
  const fitting = candidates.find((candidate) => {
    const literals = candidate.map(({ pin, inverted }) =>
      inverted ? not(variable(inputs[pin])) : variable(inputs[pin]),
    );
    return areEquivalent(written, choose(variable(self), join("or", literals), join("and", literals)));
  });
  if (!fitting) return undefined;
  const inverts = fitting.every(({ inverted }) => inverted);
  return { symbol: "c-element", pins: inverts ? fitting.map(({ pin }) => ({ pin })) : fitting, inverts };
}

function recognise({ inputs, outputs, flipFlop, primitive, self }: CellType): CellSymbol {
  const pins = inputs.map((_, pin) => ({ pin }));
  if (flipFlop) return { symbol: "flip-flop", pins };
  if (primitive)
    return { symbol: inputs.length === 1 ? "buffer" : primitive.junction, pins, inverts: primitive.inverts };
  if (outputs.length !== 1 || inputs.length === 0 || inputs.length > MOST_PINS_COMPARED)
    return { symbol: "box", pins };

  const written = outputs[0].function;
  if (self !== undefined) return asCElement(inputs, self, written) ?? { symbol: "box", pins };
  const junction = asJunction(inputs, written);
  if (junction) return junction;
  const parity = inversionOf(written, join("xor", inputs.map(variable)));
  if (parity !== undefined) return { symbol: "xor", pins, inverts: parity };
  for (const order of inputs.length === 3 ? MUX_ORDERS : []) {
    const [low, high, select] = order.map((pin) => variable(inputs[pin]));
    const inverts = inversionOf(written, choose(select, high, low));
    if (inverts !== undefined) return { symbol: "mux", pins: order.map((pin) => ({ pin })), inverts };
  }
  return { symbol: "box", pins };
}

const known = new WeakMap<CellType, CellSymbol>();

export function symbolOf(type: CellType): CellSymbol {
  const symbol = known.get(type) ?? recognise(type);
  known.set(type, symbol);
  return symbol;
}
