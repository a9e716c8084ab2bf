/**
 * Finds a few concrete positions that together show a fault everything that any position of its region can:
 * every tile phase and, where the ends of the array matter, every way of lying at or near one.
 */
import { combinations, groupBy, product, range } from "../../engines/combinatorics.ts";
import type { Shape } from "../faults/model.ts";
import { bitOf, type Geometry, type Program } from "../march/program.ts";
import type { Region } from "./instances.ts";
import { type Detail, findAddress, seesEdges } from "./projection.ts";
import type { Budget, Scope } from "./settings.ts";

/** Positions with the same addresses: each cell may take any of its `bits`. */
export interface PositionSet {
  geometry: Geometry;
  addresses: number[];
  bits: number[][];
}

/** The least side of an array that is made up for a witness. */
const SMALLEST_SIDE = 6;
export const ONE_CELL: Shape = {
  kind: "shape",
  name: "#",
  height: 1,
  width: 1,
  cells: [{ row: 0, column: 0 }],
};

/** For each bit of the word, the lowest bit that sees the same data throughout the test. */
export function lanesOf(program: Program): number[] {
  const words = [...new Set(program.elements.flatMap(({ visits }) => visits.flat().map(({ word }) => word)))];
  const lanes: number[] = [];
  for (const bits of groupBy(range(program.width), (bit) =>
    words.map((word) => bitOf(word, bit)).join(""),
  ).values()) {
    for (const bit of bits) lanes[bit] = bits[0];
  }
  return lanes;
}

/** The given size; else a large enough array and, if its ends matter, one for each way in which they can cut the tile. */
function geometriesFor({ tile }: Program, scope: Scope, extent: Geometry, edges: boolean): Geometry[] {
  if (scope.size) return [scope.size];
  const sides = (needed: number, period: number): number[] => {
    const least = period * Math.ceil(Math.max(SMALLEST_SIDE, needed + (edges ? 4 : 1) * period) / period);
    return range(edges ? period : 1).map((extra) => least + extra);
  };
  return [...product([sides(extent.rows, tile.rows), sides(extent.cols, tile.cols)])].map(([rows, cols]) => ({
    rows,
    cols,
  }));
}

/** Offsets from 0 to `last`: one period, or two at each end, of which the inner one is like the middle. */
function offsets(last: number, period: number, edges: boolean): number[] {
  const nearStart = range(Math.min(last + 1, edges ? 2 * period : period));
  return edges ? [...new Set([...nearStart, ...nearStart.map((offset) => last - offset)])] : nearStart;
}

function* shapeAddresses(
  program: Program,
  geometry: Geometry,
  shape: Shape,
  edges: boolean,
  at?: Scope["at"],
): Generator<number[]> {
  const rows = at ? [at.row] : offsets(geometry.rows - shape.height, program.tile.rows, edges);
  const columns = at ? [at.column] : offsets(geometry.cols - shape.width, program.tile.cols, edges);
  for (const [top, left] of product([rows, columns])) {
    yield shape.cells.map(({ row, column }) => (top + row) * geometry.cols + left + column);
  }
}

/** The first and last address that each element accesses. Only these can carry a sequence into the next element. */
export function turningPoints(program: Program, geometry: Geometry): Set<number> {
  const size = geometry.rows * geometry.cols;
  const points = program.elements.flatMap(({ visits }) => {
    const isAccessed = (phase: number): boolean => visits[phase].length > 0;
    return [
      findAddress(program, geometry, [0, size, 1], isAccessed),
      findAddress(program, geometry, [size - 1, -1, -1], isAccessed),
    ];
  });
  return new Set(points.filter((address) => address !== undefined));
}

/** One ascending list of addresses for each sequence of sites that fits. A site is a phase or a turning point. */
function* scatteredAddresses(
  program: Program,
  geometry: Geometry,
  count: number,
  edges: boolean,
  budget: Budget,
): Generator<number[]> {
  const size = geometry.rows * geometry.cols;
  const special = edges ? turningPoints(program, geometry) : new Set<number>();
  const nextInPhase = (phase: number, start: number): number | undefined => {
    const address = findAddress(program, geometry, [start, size, 1], (other) => other === phase);
    return address !== undefined && special.has(address) ? nextInPhase(phase, address + 1) : address;
  };
  const sites = [
    ...range(program.phaseCount).map((phase) => (start: number) => nextInPhase(phase, start)),
    ...[...special].map((address) => (start: number) => (address >= start ? address : undefined)),
  ];
  const place = (chosen: typeof sites, spacing: number): number[] | undefined => {
    const addresses: number[] = [];
    for (const site of chosen) {
      const address = site((addresses.at(-1) ?? -1) + spacing);
      if (address === undefined) return undefined;
      addresses.push(address);
    }
    return addresses;
  };
  for (const chosen of product(range(count).map(() => sites))) {
    // Cells that stand apart make a clearer picture; packing them tightly decides whether they fit at all.
    const addresses = place(chosen, geometry.cols + 2) ?? place(chosen, 1);
    if (addresses) yield addresses;
    else budget.spend();
  }
}

function extentOf({ tile }: Program, region: Region, wordCount: number, { at, cells }: Scope): Geometry {
  if (cells) return { rows: Math.ceil((cells[cells.length - 1] + 1) / SMALLEST_SIDE), cols: 1 };
  if (region.kind !== "shape")
    return { rows: (wordCount + 1) * tile.rows, cols: (wordCount + 1) * tile.cols };
  return { rows: (at?.row ?? 0) + region.height, cols: (at?.column ?? 0) + region.width };
}

/** `anyBit` has one bit of each lane. */
export function positionsOf(
  program: Program,
  region: Region,
  detail: Detail,
  scope: Scope,
  anyBit: number[],
  budget: Budget,
): PositionSet[] {
  const edges = seesEdges(detail);
  const wordCount =
    region.kind === "anywhere" ? region.cellCount : region.kind === "shape" ? region.cells.length : 1;
  const bits = region.kind === "word" ? region.bits.map((bit) => [bit]) : range(wordCount).map(() => anyBit);
  const wordsIn = (geometry: Geometry): Iterable<number[]> => {
    if (scope.cells) return combinations(scope.cells, wordCount);
    if (region.kind === "shape") return shapeAddresses(program, geometry, region, edges, scope.at);
    if (detail === "other-reads") return shapeAddresses(program, geometry, ONE_CELL, edges);
    return scatteredAddresses(program, geometry, wordCount, edges, budget);
  };
  const positions: PositionSet[] = [];
  for (const geometry of geometriesFor(program, scope, extentOf(program, region, wordCount, scope), edges)) {
    for (const words of wordsIn(geometry)) {
      budget.spend();
      positions.push({
        geometry,
        addresses: region.kind === "word" ? bits.map(() => words[0]) : words,
        bits,
      });
    }
  }
  return positions;
}
