/** Which stuck-at faults on the pins of one gate leave it with the same function. */
import { range } from "../../engines/combinatorics.ts";
import { randomWord } from "../../engines/random.ts";
import type { CellType } from "../../netlist/cells.ts";
import { areEquivalent, constant, type Expression, restrict } from "../../netlist/expression.ts";

/** A pin fault is 2 × pin + value, where the pins are the inputs and then the connected outputs. */
export type PinFault = number;

const NARROW = 6;
const SAMPLE_WORDS = 64;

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

function wordOf(expression: Expression, words: Map<string, number>): number {
  if (expression.kind === "constant") return expression.value ? -1 : 0;
  if (expression.kind === "variable") return words.get(expression.name) as number;
  if (expression.kind === "not") return ~wordOf(expression.operand, words);
  const [first, ...rest] = expression.operands.map((operand) => wordOf(operand, words));
  const { kind } = expression;
  return rest.reduce(
    (all, word) => (kind === "and" ? all & word : kind === "or" ? all | word : all ^ word),
    first,
  );
}

/** The values under some random vectors, which tell most functions of a wide gate apart without a search. */
function signatureOf(functions: Expression[], inputs: string[]): string {
  return range(inputs.length > NARROW ? SAMPLE_WORDS : 0)
    .flatMap((sample) => {
      const words = new Map(inputs.map((name, pin) => [name, randomWord(sample, pin)]));
      return functions.map((expression) => wordOf(expression, words));
    })
    .join();
}

function byComparingFunctions(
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
  const signatures = faulty.map((outputs) => signatureOf(outputs, inputs));
  const classes: PinFault[][] = [];
  faulty.forEach((outputs, fault) => {
    const same = classes.find(
      ([first]) =>
        signatures[first] === signatures[fault] &&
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
