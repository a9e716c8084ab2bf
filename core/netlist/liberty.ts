/** The logic of the cells of a Liberty file. Timing, power and `test_cell` are passed over. */
import type { Source } from "../analysis/contract.ts";
import { FaultlineError } from "../analysis/errors.ts";
import { readCellFunction } from "./cell-function.ts";
import type { CellType, Storage } from "./cells.ts";
import { type Expression, variablesOf } from "./expression.ts";
import { attributeOf, type Group, readLibertyGroups } from "./liberty-syntax.ts";

const SPECIAL_GROUPS = new Map([
  ["latch", "a latch"],
  ["latch_bank", "a latch"],
  ["statetable", "a state-table cell"],
  ["ff_bank", "a bank of flip-flops"],
  ["bus", "a cell with bus pins"],
  ["bundle", "a cell with bundled pins"],
]);

function directionOf(pin: Group): string {
  return attributeOf(pin, "direction")?.toLowerCase() ?? "";
}

function functionOf(group: Group, attribute: string): Expression | undefined {
  const span = group.attributes.get(attribute);
  return span && readCellFunction(span);
}

function storageOf(group: Group): Storage | undefined {
  const next = functionOf(group, "next_state");
  const [state, inverse] = group.names;
  return (
    next && {
      state,
      inverse,
      next,
      clock: functionOf(group, "clocked_on"),
      clear: functionOf(group, "clear"),
      preset: functionOf(group, "preset"),
    }
  );
}

/** Why the cell is neither a gate nor a flip-flop, if it is not. */
function specialOf(cell: Group, pins: Group[], type: CellType): string | undefined {
  const { inputs, outputs, flipFlop } = type;
  const byGroup = cell.groups.map(({ kind }) => SPECIAL_GROUPS.get(kind)).find(Boolean);
  if (byGroup) return byGroup;
  if (pins.some((pin) => pin.attributes.has("three_state"))) return "a three-state cell";
  if (cell.groups.filter(({ kind }) => kind === "ff").length > (flipFlop ? 1 : 0))
    return "not a single flip-flop with a next state";
  const drivers = pins.filter((pin) => ["output", "inout"].includes(directionOf(pin)));
  if (drivers.some((pin) => directionOf(pin) === "inout")) return "a cell with an inout pin";
  if (drivers.some((pin) => !pin.attributes.has("function")))
    return "a cell with an output that has no function";

  const states = [flipFlop?.state, flipFlop?.inverse];
  const readsOnly = (names: (string | undefined)[], functions: (Expression | undefined)[]): boolean =>
    functions.every(
      (expression) => !expression || [...variablesOf(expression)].every((name) => names.includes(name)),
    );
  const outputFunctions = outputs.map((output) => output.function);
  if (
    !readsOnly(
      [...inputs, ...states],
      [...outputFunctions, flipFlop?.next, flipFlop?.clear, flipFlop?.preset],
    )
  ) {
    return "a cell whose function reads something other than its input pins";
  }
  return flipFlop && !readsOnly(states, outputFunctions)
    ? "a flip-flop whose output reads an input pin"
    : undefined;
}

function cellOf(cell: Group): CellType {
  const pins = cell.groups.filter(({ kind }) => kind === "pin");
  const facing = (direction: string): Group[] => pins.filter((pin) => directionOf(pin) === direction);
  const storage = cell.groups.find(({ kind }) => kind === "ff");
  const type: CellType = {
    name: cell.names[0],
    inputs: facing("input").flatMap(({ names }) => names),
    outputs: facing("output").flatMap((pin) => {
      const expression = functionOf(pin, "function");
      return expression ? pin.names.map((name) => ({ pin: name, function: expression })) : [];
    }),
    flipFlop: storage && storageOf(storage),
    pinOrder: pins.flatMap((pin) => (directionOf(pin) === "internal" ? [] : pin.names)),
    powerPins: cell.groups.flatMap(({ kind, names }) => (kind === "pg_pin" ? names : [])),
  };
  return { ...type, special: specialOf(cell, pins, type) };
}

function cellOrProblem(cell: Group): CellType {
  try {
    return cellOf(cell);
  } catch (error) {
    if (!(error instanceof FaultlineError)) throw error;
    return { name: cell.names[0], inputs: [], outputs: [], unreadable: error };
  }
}

export function readLiberty(source: Source): CellType[] {
  return readLibertyGroups(source).flatMap(({ groups }) =>
    groups.filter(({ kind, names }) => kind === "cell" && names.length > 0).map(cellOrProblem),
  );
}
