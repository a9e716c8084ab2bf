/** Faults inside gates: open transistors, and the defects of a table. */
import { inputError } from "../../analysis/errors.ts";
import { range } from "../../engines/combinatorics.ts";
import type { CellType } from "../../netlist/cells.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import { errorAt } from "../../text/scanner.ts";
import type { Cell } from "../circuit/model.ts";
import type { DefectTable, PinValues } from "./defects.ts";
import { countOccurrences, stagesOf, TooManyOperands } from "./stages.ts";

/** Works something out once for each cell type. */
function perType<Value>(workOut: (gate: Cell) => Value): (gate: Cell) => Value {
  const known = new Map<CellType, Value>();
  return (gate) => {
    if (!known.has(gate.type)) known.set(gate.type, workOut(gate));
    return known.get(gate.type) as Value;
  };
}

function transistorsByOutput({ type, name, span }: Cell): string[][] {
  try {
    return type.outputs.map(({ pin, function: expression }) => {
      const pairs = stagesOf(expression, type.inputs).reduce(
        (sum, { pullDown }) => sum + countOccurrences(pullDown),
        0,
      );
      return range(pairs).flatMap((index) => [`${pin}.n${index + 1}`, `${pin}.p${index + 1}`]);
    });
  } catch (error) {
    if (!(error instanceof TooManyOperands)) throw error;
    throw errorAt(
      span,
      `${name} has ${error.message}, for which the stuck-open model has no transistors`,
      "Build it from smaller gates.",
    );
  }
}

export function stuckOpenFaultNames(gates: Cell[]): string[] {
  const transistors = perType(transistorsByOutput);
  return gates.flatMap((gate) =>
    transistors(gate).flatMap((names, output) =>
      gate.outputs[output] === UNCONNECTED ? [] : names.map((name) => `${gate.name}.${name}:open`),
    ),
  );
}

/** Exactly, or failing that in any letter case. */
function matching(name: string, names: string[]): string | undefined {
  return names.includes(name) ? name : names.find((other) => other.toLowerCase() === name.toLowerCase());
}

function defectsOf({ name, inputs, outputs }: CellType, table: DefectTable): string[] {
  const defects = table.get(matching(name, [...table.keys()]) ?? "");
  for (const { forces, before = [], when, line } of [...(defects?.values() ?? [])].flat()) {
    const check = (values: PinValues, pins: string[], side: string): void => {
      const [stranger] = values.find(([pin]) => !matching(pin, pins)) ?? [];
      if (stranger === undefined) return;
      throw line.error(
        Math.max(0, line.text.indexOf(`${stranger}=`)),
        stranger.length,
        `${name} has no ${side} pin "${stranger}"`,
        `It has ${pins.join(", ")}.`,
      );
    };
    check(
      forces,
      outputs.map(({ pin }) => pin),
      "output",
    );
    check([...before, ...when], inputs, "input");
  }
  return [...(defects?.keys() ?? [])];
}

export function defectFaultNames(gates: Cell[], table: DefectTable): string[] {
  const defects = perType(({ type }) => defectsOf(type, table));
  const names = gates.flatMap((gate) => defects(gate).map((defect) => `${gate.name}.${defect}:defect`));
  if (names.length > 0) return names;
  const types = [...new Set(gates.map(({ type }) => type.name))].sort();
  throw inputError(
    "The defect table has no defect of any gate in this circuit.",
    `Its gates are of the types ${types.join(", ")}.`,
  );
}
