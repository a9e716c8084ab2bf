/** Puts cells after those that drive them, and refuses a combinational loop. */
import { listSome } from "../../analysis/format.ts";
import { UNCONNECTED } from "../../netlist/flatten.ts";
import { errorAt } from "../../text/scanner.ts";
import type { Cell } from "./model.ts";

export const LOOP_MESSAGE = "a combinational loop runs through";
const NETS_LISTED = 20;
const [UNSEEN, OPEN, PLACED] = [0, 1, 2];

/** `loop` runs against the signals. */
function loopError(cell: Cell, loop: number[], netNames: string[]): Error {
  const names = loop.reverse().map((net) => netNames[net]);
  return errorAt(
    cell.span,
    `${LOOP_MESSAGE} ${listSome(names, NETS_LISTED)}`,
    cell.type.flipFlop
      ? "Without scan, clear and preset act within the cycle."
      : "Fault testing needs a flip-flop in every loop.",
  );
}

/** Depth first, which keeps the cells of one cone together. `awaitedBy` gives the nets that a cell must follow. */
export function orderCells(cells: Cell[], awaitedBy: (cell: Cell) => number[], netNames: string[]): Cell[] {
  const drivers = new Int32Array(netNames.length).fill(-1);
  cells.forEach(({ outputs }, index) => {
    for (const net of outputs) if (net !== UNCONNECTED) drivers[net] = index;
  });
  const states = new Uint8Array(cells.length);
  const pinsSeen = new Int32Array(cells.length);
  const ordered: Cell[] = [];
  const path: number[] = [];
  for (let root = 0; root < cells.length; root++) {
    if (states[root] === UNSEEN) path.push(root);
    while (path.length > 0) {
      const current = path[path.length - 1];
      const awaited = awaitedBy(cells[current]);
      states[current] = OPEN;
      if (pinsSeen[current] === awaited.length) {
        states[current] = PLACED;
        ordered.push(cells[path.pop() as number]);
        continue;
      }
      const driver = drivers[awaited[pinsSeen[current]++]];
      if (driver < 0 || states[driver] === PLACED) continue;
      if (states[driver] === UNSEEN) path.push(driver);
      else {
        const loop = path.slice(path.indexOf(driver));
        const blamed = loop.find((index) => cells[index].type.flipFlop) ?? driver;
        throw loopError(
          cells[blamed],
          loop.map((index) => awaitedBy(cells[index])[pinsSeen[index] - 1]),
          netNames,
        );
      }
    }
  }
  return ordered;
}
