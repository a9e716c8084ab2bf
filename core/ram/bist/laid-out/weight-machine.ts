/** `rowcol` from nested state machines: read and write within a cell, passes within a weight, weights within an even cell. */
import type { Geometry } from "../../../memory/tile.ts";
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import { add, and, equal, HIGH, not, or, type Signal, subtract, xor } from "../../../netlist/rtl/signal.ts";
import { type Controller, PARTS } from "./controller.ts";
import { type WeightControl, WeightPath } from "./weight-path.ts";

const STATES = [
  ["fill", "write the value to every cell, descending"],
  ["first_sweep", "flip every cell of the rectangle"],
  ["second_sweep", "flip every cell back"],
  ["line", "flip the line at the weight, and lower the weight"],
  ["last_sweep", "restore the rectangle, and take the next even cell"],
];

export function weightMachine(
  circuit: Circuit,
  shape: Geometry,
  running: Signal,
): WeightControl & Omit<Controller, "circuit"> {
  circuit.part = PARTS.control;
  const state = circuit.register("state", 3);
  const [isFilling, inFirst, inSecond, isOnLine, inLast] = STATES.map(([name], number) =>
    circuit.wire(`in_${name}`, equal(state, number)),
  );
  const [fill, writing] = [circuit.register("fill", 1, 1), circuit.register("writing", 1)];
  const path = new WeightPath(circuit, shape, { isFilling, isOnLine });

  circuit.part = PARTS.control;
  const writes = circuit.wire("writes", and(running, or(isFilling, writing)));
  const reads = circuit.wire("reads", and(running, not(writes)));
  const passEnds = circuit.wire("pass_ends", and(writes, path.isLastIndex));
  // After the second fill, the cell (0,0) is passed over.
  const cellEnds = circuit.wire("cell_ends", and(passEnds, or(inLast, and(isFilling, not(fill)))));
  const halfEnds = circuit.wire("half_ends", and(cellEnds, path.isLastCell));
  const weightEnds = circuit.wire("weight_ends", and(passEnds, isOnLine));
  circuit.update(writing, [HIGH, reads]);
  circuit.update(fill, [halfEnds, not(fill)]);
  circuit.update(
    state,
    [halfEnds, 0],
    [or(cellEnds, and(weightEnds, not(path.weightIsZero))), 1],
    [passEnds, add(state, 1)],
  );
  for (const { register, moves, isSpent } of path.counts({
    index: writes,
    weight: weightEnds,
    cell: cellEnds,
  }))
    circuit.update(register, [and(moves, isSpent), -1], [moves, subtract(register, 1)]);

  const isChanged = or(and(inFirst, not(path.isWithinWeight)), and(inSecond, path.isWithinWeight), inLast);
  return {
    path,
    reads,
    writes,
    value: circuit.wire("value", xor(fill, isChanged, writing)),
    ends: and(halfEnds, not(fill)),
    idleClocks: 0n,
    listing: {
      title: "States",
      rows: [
        ["State", "Name", "Action"],
        ...STATES.map(([name, action], number) => [String(number), name, action]),
      ],
      current: state,
    },
    descriptions: { [PARTS.control]: [`${STATES.length} states`, "weight counter"] },
  };
}
