/**
 * Performs only the operations on a few cells, in time order, at a cost that does not grow with the array. It serves
 * every test whose writes do not depend on other cells: all but the circular ones.
 */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { cellsIn } from "./blocks.ts";
import type { Routine, Schedule } from "./model.ts";
import { type Pass, UNKNOWN } from "./passes.ts";
import { blocksTouching, hasPause, type Port, runsDown } from "./player.ts";
import { countWeightTest, playWeightTest } from "./rowcol.ts";

const MAX_RECORDED_VISITS = 2 ** 25;

/** The visits of `rowcol`, cell after cell. Each is 4 × its turn + 2 if it is a flip + its value. */
interface Recording {
  starts: Int32Array;
  visits: Int32Array;
}

function record({ tiling: { shape } }: Routine): Recording {
  const { writes } = countWeightTest(shape);
  if (writes > MAX_RECORDED_VISITS)
    throw limitError(
      `rowcol makes ${formatCount(String(writes))} writes on this array, and at most ${formatCount(MAX_RECORDED_VISITS)} are followed for each fault.`,
      "Grade it on 128 × 128 cells or fewer.",
    );
  const starts = new Int32Array(cellsIn(shape) + 1);
  const count = (cell: number): number => starts[cell + 1]++;
  playWeightTest(shape, { fill: count, flip: count });
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const [visits, next] = [new Int32Array(Number(writes)), starts.slice()];
  let turn = 0;
  playWeightTest(shape, {
    fill: (cell, value) => (visits[next[cell]++] = 4 * turn++ + value),
    flip: (cell, value) => (visits[next[cell]++] = 4 * turn++ + 2 + value),
  });
  return { starts, visits };
}

/** A chosen cell within one block. */
interface Followed {
  address: number;
  index: number;
  held: number;
  copy: number;
}

export class PartialPlayer {
  readonly #schedule: Schedule;
  readonly #recordings = new Map<Routine, Recording>();

  constructor(schedule: Schedule) {
    this.#schedule = schedule;
  }

  play(port: Port, descending: ReadonlySet<number>, addresses: number[]): void {
    const held = this.#schedule.isTransparent ? 0 : UNKNOWN;
    for (const block of blocksTouching(this.#schedule, addresses)) {
      const { routine, indices } = block;
      const cells = indices.flatMap((index, place) =>
        index < 0 ? [] : [{ address: addresses[place], index, held, copy: 0 }],
      );
      if (block.followsGap) port.skip?.(hasPause(routine));
      let sortedBy: Pass["walk"] | undefined;
      for (const pass of routine.passes) {
        const [{ walk, written }, isDown] = [pass, runsDown(pass, descending)];
        if (walk !== sortedBy) cells.sort((one, other) => walk.stepOf(one.index) - walk.stepOf(other.index));
        sortedBy = walk;
        port.begin?.(pass, block, isDown ? "down" : "up");
        if (written.kind === "rowcol") this.#weightTest(port, pass, routine, cells);
        else if (written.kind === "save")
          for (const cell of cells) cell.copy = port.read(cell.address, undefined);
        else
          for (let turn = 0; turn < cells.length; turn++)
            this.#visit(port, pass, cells[isDown ? cells.length - 1 - turn : turn]);
      }
    }
  }

  #visit(port: Port, pass: Pass, cell: Followed): void {
    const { accesses, after } = pass.visit(cell.held, pass.digitAt(cell.index));
    for (const access of accesses) {
      const value = port.valueFor(access >> 1) ^ cell.copy;
      if (access & 1) port.write(cell.address, value);
      else port.read(cell.address, value);
    }
    cell.held = after;
  }

  #weightTest(port: Port, pass: Pass, routine: Routine, cells: Followed[]): void {
    if (!this.#recordings.has(routine)) this.#recordings.set(routine, record(routine));
    const { starts, visits } = this.#recordings.get(routine) as Recording;
    const merged = new Float64Array(
      cells.reduce((sum, { index }) => sum + starts[index + 1] - starts[index], 0),
    );
    let filled = 0;
    cells.forEach(({ index }, place) => {
      for (let own = starts[index]; own < starts[index + 1]; own++)
        merged[filled++] = visits[own] * cells.length + place;
    });
    const zero = this.#schedule.words.codeOf(pass.background);
    for (const entry of merged.sort()) {
      const [{ address }, visit] = [cells[entry % cells.length], Math.floor(entry / cells.length)];
      const value = port.valueFor(zero ^ (visit & 1));
      port.skip?.(false);
      if (visit & 2) port.read(address, value);
      port.write(address, visit & 2 ? ~value : value);
    }
  }
}
