/** A stretch of a fault-free run on the array, logical and physical side by side; and the blocks of a schedule. */
import { formatCount, plural } from "../../analysis/format.ts";
import type { CellMapView, GridView, ReplayView } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Geometry } from "../../memory/tile.ts";
import { formatElement } from "../march/model.ts";
import { addressIn, blocksHolding, cellsIn, cornerCounts } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import { UNKNOWN } from "../schedule/passes.ts";
import { blocksOf } from "../schedule/player.ts";

/** One operation, with all that its picture needs. */
export interface Moment {
  isWrite: boolean;
  address: number;
  code: number;
  element: number;
}

export const STEPS_DRAWN = 1000;
const GRID_SIDE = { rows: 12, cols: 16 };
const MAP_SIDE = 32;
const BLOCKS_OUTLINED = 4;

/** A square shows bit 0 of its word. The window lies round the first address of the stretch. */
function gridOf(
  schedule: Schedule,
  start: Int32Array,
  moments: Moment[],
  side: "Logical" | "Physical",
): GridView {
  const {
    size,
    words,
    wiring: { topology },
  } = schedule;
  const placeOf = (address: number): number => (side === "Logical" ? address : topology.physicalOf(address));
  const first = placeOf(moments[0].address);
  const linesFrom = (place: number, axis: keyof Geometry): number[] => {
    const count = Math.min(size[axis], GRID_SIDE[axis]);
    return range(count).map((line) => line + Math.min(place - (place % count), size[axis] - count));
  };
  const [rows, columns] = [
    linesFrom(Math.floor(first / size.cols), "rows"),
    linesFrom(first % size.cols, "cols"),
  ];
  const places = rows.flatMap((row) => columns.map((column) => row * size.cols + column));
  const digitOf = (place: number, code: number): string =>
    code === UNKNOWN
      ? "x"
      : words.all[code ^ (side === "Logical" ? 0 : topology.inversionAt(place))].slice(-1);
  const digits = places.map((place) =>
    digitOf(place, start[side === "Logical" ? place : topology.logicalOf(place)]),
  );
  const frames = moments.map(({ address, code }) => {
    const square = places.indexOf(placeOf(address));
    if (square >= 0) digits[square] = digitOf(places[square], code);
    return { values: digits.join(""), active: square < 0 ? [] : [square], wrong: [] };
  });
  const title = `${topology.isPlain ? "Array" : `${side} array`}${schedule.width > 1 ? ", bit 0" : ""}`;
  return { type: "grid", title, rows, columns, size: [size.rows, size.cols], labels: [], frames };
}

/** `start` has the code of each logical word before the first moment, which is operation `from`. */
export function traceReplay(
  schedule: Schedule,
  start: Int32Array,
  moments: Moment[],
  from: number,
): ReplayView {
  const {
    size,
    words,
    routines,
    wiring: { topology },
  } = schedule;
  const place = (cell: number): string => `(${Math.floor(cell / size.cols)}, ${cell % size.cols})`;
  const captions = moments.map(({ isWrite, address, code, element }, index) => {
    const written = routines.at(-1)?.passes.at(element)?.written;
    const name = written && routines.length === 1 ? ` ${formatElement(written).slice(0, 32)}` : "";
    const physical = topology.isPlain ? "" : `, physically ${place(topology.physicalOf(address))}`;
    const action = `${isWrite ? "write" : "read"} ${words.all[code]} at address ${address}`;
    return `Operation ${formatCount(from + index)}, element ${element}${name}: ${action}${physical}.`;
  });
  return {
    type: "replay",
    title: schedule.name,
    summary: `Operations ${formatCount(from)} to ${formatCount(from + moments.length - 1)} on a good memory.`,
    captions,
    keySteps: range(moments.length).filter(
      (index) => index > 0 && moments[index].element !== moments[index - 1].element,
    ),
    start: 0,
    pictures: (topology.isPlain ? (["Logical"] as const) : (["Logical", "Physical"] as const)).map((side) =>
      gridOf(schedule, start, moments, side),
    ),
  };
}

/** How many blocks hold each cell, with the first few outlined. */
export function blockMap(schedule: Schedule): CellMapView {
  const { size, routines } = schedule;
  const [rows, columns] = [Math.min(size.rows, MAP_SIDE), Math.min(size.cols, MAP_SIDE)];
  const addresses = range(rows * columns).map(
    (cell) => Math.floor(cell / columns) * size.cols + (cell % columns),
  );
  const counts = addresses.map((address) =>
    routines.reduce((sum, { tiling }) => sum + blocksHolding(tiling, address).length, 0),
  );
  const most = Math.max(1, ...counts);
  const outlines: CellMapView["maps"][number]["outlines"] = [];
  let series = 0;
  for (const {
    routine: { tiling },
    corner,
  } of blocksOf(schedule)) {
    const [{ shape }, first] = [tiling, addressIn(tiling, corner, 0)];
    // A run of addresses goes on in the next row, and a rectangle at the opposite edge, which is left undrawn.
    for (let done = 0; done < shape.cols && first + done < rows * size.cols;) {
      const [row, column] = [Math.floor((first + done) / size.cols), (first + done) % size.cols];
      const length = Math.min(shape.cols - done, size.cols - column);
      if (column < columns)
        outlines.push({
          row,
          column,
          rows: Math.min(shape.rows, rows - row),
          columns: Math.min(length, columns - column),
          series,
        });
      done += tiling.frame === size ? shape.cols : length;
    }
    if (++series === BLOCKS_OUTLINED) break;
  }
  const total = routines.reduce((sum, { tiling }) => sum + cellsIn(cornerCounts(tiling)), 0);
  const corner =
    rows * columns < cellsIn(size) ? ` This is the top left ${rows} × ${columns} of the array.` : "";
  return {
    type: "cell-map",
    title: "Blocks and their overlaps",
    scale: "amount",
    maps: [
      {
        title: "",
        rows,
        columns,
        shares: counts.map((count) => count / most),
        texts: counts.map(String),
        labels: counts.map((count, cell) => `Address ${addresses[cell]}: in ${plural(count, "block")}`),
        outlines,
      },
    ],
    legend: ["never tested", `in ${plural(most, "block")}`],
    footnote: `Of ${plural(total, "block")}, the first ${series === 1 ? "is" : `${series} are`} outlined.${corner}`,
  };
}
