/** Sums up what a test exercises in every group of one kind, and draws one group. */
import type { Context } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { CellMap, CellMapView, View } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Geometry } from "../../memory/tile.ts";
import { type GroupWalk, GroupWalker } from "../array/groups.ts";
import { axesOf, membersOf, MOST_LISTED_POSITIONS, positionClasses } from "../array/positions.ts";
import { ProjectionJudge } from "../array/projection-judge.ts";
import { BlindSpots } from "../array/results.ts";
import { stateIndex, visitedWeights } from "../array/weight-pass.ts";
import type { Region } from "../engine/instances.ts";
import { formatElement } from "../march/model.ts";
import type { Pattern } from "../march/pattern.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import { maxStatesOf } from "./grading.ts";
import { MOST_DRAWN_CELLS, spellState, stateGraph } from "./state-graph.ts";

/** The least and the most over the groups. */
export interface Spread {
  possible: number;
  min: number;
  max: number;
}

export interface Exercise {
  groups: number;
  states: Spread;
  /** Null for the weights of `rowcol`, which have none. */
  arcs: Spread | null;
  eulerian: boolean;
  kept: { pictures: View[] };
}

export interface Run {
  schedule: Schedule;
  contents: Pattern | undefined;
  /** The group to draw, by its top left or its cell; without it, one that sees least. */
  at: { row: number; column: number } | undefined;
}

const LARGEST_PLANE = 64;

function spreadOf(possible: number, counts: number[]): Spread {
  return {
    possible,
    min: counts.reduce((one, other) => Math.min(one, other)),
    max: counts.reduce((one, other) => Math.max(one, other)),
  };
}

function placeOf(cell: number, { cols }: Geometry): string {
  return `(${Math.floor(cell / cols)}, ${cell % cols})`;
}

/** For the top left of the chip, how many of something each cell's group misses. */
function missingMap(
  title: string,
  { shown, scores }: BlindSpots,
  noun: string,
  footnote: string,
): CellMapView {
  const map: CellMap = {
    title: "",
    rows: shown.rows,
    columns: shown.cols,
    shares: scores.map(({ total, detected }) => (total === 0 ? -1 : 1 - detected / total)),
    texts: scores.map(({ total, detected }) => (detected < total ? String(total - detected) : "")),
    labels: scores.map(({ total, detected }, square) =>
      total === 0
        ? ""
        : `${placeOf(square, shown)}: ${formatCount(detected)} of ${formatCount(total)} ${noun}`,
    ),
  };
  return {
    type: "cell-map",
    title,
    scale: "alarm",
    maps: [map],
    legend: ["none missing", "all missing"],
    footnote,
  };
}

/** A run is a change of background and the elements after it; in a test with no such change, each element. */
function graphOf({ routines: [{ passes }], size }: Schedule, cells: number[], { arcs }: GroupWalk): View {
  const changes = passes.filter(({ pattern }) => pattern).map(({ number }) => number);
  const runOf = (element: number): number =>
    changes.length > 0 ? changes.findLastIndex((change) => change <= element) + 1 : element;
  const count = cells.length;
  const drawn = range(count << count).map((arc) => {
    const [state, taken] = [Math.floor(arc / count), arcs.get(arc)];
    const series = taken && runOf(taken.element);
    return {
      from: spellState(state, count),
      to: spellState(state ^ (1 << (arc % count)), count),
      series,
      label: series === undefined ? "✗" : String(series),
    };
  });
  const nameOf = (run: number): string => {
    const written = passes.at(changes.length > 0 ? changes[run - 1] : run)?.written;
    return `${run} ${changes.length > 0 && run === 0 ? "before any background" : written ? formatElement(written) : ""}`;
  };
  const footnote = `An arc has the number of the first ${changes.length > 0 ? "run" : "element"} that takes it. ✗ and dashes: never taken.`;
  return stateGraph(
    `State graph of ${cells.map((cell) => placeOf(cell, size)).join(" ")}`,
    drawn,
    nameOf,
    footnote,
  );
}

export function exerciseGroups({ schedule, contents, at }: Run, region: Region, context: Context): Exercise {
  const { size, wiring, isCircular } = schedule;
  const search = {
    size,
    axes: axesOf(schedule, contents, true),
    mostListed: MOST_LISTED_POSITIONS,
    limit: maxStatesOf(context),
    checkpoint: context.checkpoint,
  };
  const positions = positionClasses(region, search);
  if (positions.length === 0) throw inputError(`No such group fits in ${size.rows} × ${size.cols} cells.`);
  if (
    at &&
    (region.kind !== "shape" || at.row + region.height > size.rows || at.column + region.width > size.cols)
  )
    throw inputError("--at needs a group with a picture that fits there.");
  const [walker, judge] = [
    new GroupWalker(schedule, contents, context.checkpoint),
    new ProjectionJudge(schedule, new Map(), [0]),
  ];
  const known = new Map<string | undefined, { states: number; arcs: number; isEulerian: boolean }>();
  const counts = positions.map(({ cells }, done) => {
    context.progress(done, positions.length);
    const addresses = cells.map((cell) => wiring.addressOf(cell));
    const shared = isCircular ? undefined : judge.keyOf({ addresses, bits: [] });
    const key =
      shared &&
      `${shared} ${addresses.map((address) => (contents ? wiring.contentAt(contents, address) : 0)).join("")}`;
    if (key === undefined || !known.has(key)) {
      const { states, arcs, isEulerian } = walker.walk(addresses);
      known.set(key, { states: states.size, arcs: arcs.size, isEulerian });
    }
    return known.get(key) as NonNullable<ReturnType<typeof known.get>>;
  });
  const cellCount = positions[0].cells.length;
  const arcs = spreadOf(
    cellCount * 2 ** cellCount,
    counts.map((count) => count.arcs),
  );
  const pictures: View[] = [];
  if (region.kind === "shape") {
    const [map, [{ row, column }]] = [new BlindSpots(size), region.cells];
    positions.forEach((position, index) => {
      for (const [first] of membersOf(position, size.cols, map.shown))
        Object.assign(map.at(first - row * size.cols - column) ?? {}, {
          total: arcs.possible,
          detected: counts[index].arcs,
        });
    });
    pictures.push(
      missingMap(
        "Missing arcs",
        map,
        "arcs",
        "Each group is counted at the top left of its picture, on the physical array.",
      ),
    );
  }
  const { cells } = at
    ? positionClasses(region, { ...search, at })[0]
    : positions[counts.findIndex((count) => count.arcs === arcs.min)];
  if (cellCount <= MOST_DRAWN_CELLS)
    pictures.unshift(graphOf(schedule, cells, walker.walk(cells.map((cell) => wiring.addressOf(cell)))));
  return {
    groups: positions.reduce((sum, { weight }) => sum + weight, 0),
    states: spreadOf(
      2 ** cellCount,
      counts.map(({ states }) => states),
    ),
    arcs,
    eulerian: counts.every(({ isEulerian }) => isEulerian),
    kept: { pictures },
  };
}

export function exerciseWeights({ schedule, contents, at }: Run, context: Context): Exercise {
  const { size } = schedule;
  if (schedule.width > 1) throw inputError("The groups of rowcol need --width 1.");
  if (cellsIn(size) > 2 ** 14) throw limitError("The groups of rowcol are followed on at most 16,384 cells.");
  const [visited, possible] = [visitedWeights(schedule, contents, context.checkpoint), 2 * cellsIn(size)];
  const map = new BlindSpots(size);
  const counts = range(cellsIn(size)).map((cell) => {
    const count = visited
      .subarray(cell * possible, (cell + 1) * possible)
      .reduce((sum, mark) => sum + mark, 0);
    Object.assign(map.at(cell) ?? {}, { total: possible, detected: count });
    return count;
  });
  const states = spreadOf(possible, counts);
  const cell = at ? at.row * size.cols + at.column : counts.indexOf(states.min);
  const [rows, columns] = [Math.min(size.cols, LARGEST_PLANE), Math.min(size.rows, LARGEST_PLANE)];
  const planes = [0, 1].map((value): CellMap => {
    const shares = range(rows * columns).map(
      (square) =>
        1 - visited[stateIndex(schedule, cell, value, Math.floor(square / columns), square % columns)],
    );
    return {
      title: `Holding ${value}`,
      rows,
      columns,
      shares,
      texts: shares.map((share) => (share > 0 ? "✗" : "")),
    };
  });
  const footnote = `Down: the other ones in its row. Across: those in its column.${rows * columns < cellsIn(size) ? ` Only counts below ${LARGEST_PLANE} are shown.` : ""}`;
  const pictures: View[] = [
    {
      type: "cell-map",
      title: `Weights that cell ${placeOf(cell, size)} visits`,
      scale: "alarm",
      isBinary: true,
      maps: planes,
      legend: ["visited", "never"],
      footnote,
    },
    missingMap("Missing states", map, "states", "On the physical array."),
  ];
  return { groups: counts.length, states, arcs: null, eulerian: false, kept: { pictures } };
}
