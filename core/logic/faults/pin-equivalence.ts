/** Which stuck-at faults on the pins of one gate leave it with the same function. */
import { range } from "../../engines/combinatorics.ts";
import type { CellType } from "../../netlist/cells.ts";
import { areEquivalent, constant, type Expression, restrict } from "../../netlist/expression.ts";

/** A pin fault is 2 × pin + value, where the pins are the inputs and then the connected outputs. */
export type PinFault = number;

/** The textbook rule, which needs no search however many inputs there are. */
function ofPrimitive({ inputs, primitive }: CellType): PinFault[][] {
  if (!primitive || primitive.junction === "xor") return [];
  const controlling = primitive.junction === "or" ? 1 : 0;
  return [
    [
      ...range(inputs.length).map((pin) => 2 * pin + controlling),
      2 * inputs.length + (controlling ^ Number(primitive.inverts)),
    ],
  ];
}

export function byComparingFunctions(
  inputs: string[],
  functions: Expression[],
  checkpoint?: () => void,
): PinFault[][] {
  const faulty = range(2 * (inputs.length + functions.length)).map((fault) => {
    const [pin, value] = [fault >> 1, (fault & 1) === 1];
    return functions.map((expression, output) =>
      pin === inputs.length + output ? constant(value) : restrict(expression, inputs[pin], value),
    );
  });
  const classes: PinFault[][] = [];
  faulty.forEach((outputs, fault) => {
    const same = classes.find(([first]) =>
      outputs.every((expression, output) => areEquivalent(expression, faulty[first][output], checkpoint)),
    );
    if (same) same.push(fault);
    else classes.push([fault]);
  });
  return classes.filter((members) => members.length > 1);
}

/** The classes of two or more faults. `connected` says which outputs count. */
export function equivalentPinFaults(
  type: CellType,
  connected: boolean[],
  checkpoint?: () => void,
): PinFault[][] {
  if (type.primitive && type.inputs.length > 1) return ofPrimitive(type);
  const functions = type.outputs.filter((_, output) => connected[output]).map((output) => output.function);
  return byComparingFunctions(type.inputs, functions, checkpoint);
}
