/** A netlist as a network. Workcraft's cells need no library, and a MUTEX is one module. */
import type { Warn } from "../../analysis/contract.ts";
import { type BuiltInCells, elaborate } from "../../netlist/atomic/elaborate.ts";
import type { CellType, Library } from "../../netlist/cells.ts";
import type { Design } from "../../netlist/design.ts";
import { constant } from "../../netlist/expression.ts";
import { WORKCRAFT_CELLS, workcraftCell } from "../../netlist/workcraft-cells.ts";
import type { Module, Part } from "./model.ts";
import { MUTEX } from "./module-type.ts";

/** Only its pins count. */
const MUTEX_CELL: CellType = {
  name: MUTEX.name,
  inputs: MUTEX.inputs,
  outputs: MUTEX.outputs.map((pin) => ({ pin, function: constant(false) })),
};

const CELLS: BuiltInCells<Module> = {
  names: [...WORKCRAFT_CELLS, MUTEX.name],
  special: new Map([
    [
      MUTEX_CELL,
      ({ name, inputs, outputs, span }, claim) => [
        { kind: "module", name: claim(name), type: MUTEX, start: 0, inputs, outputs, span },
      ],
    ],
  ]),
  find: workcraftCell,
};

export function netlistPart(design: Design, library: Library, top: string | undefined, warn: Warn): Part {
  return elaborate(design, library, CELLS, top, warn);
}
