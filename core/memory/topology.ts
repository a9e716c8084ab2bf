/** Where each logical address lies on the chip, and which cells store the complement of their data. */
import { type FaultlineError, limitError } from "../analysis/errors.ts";
import { formatCount } from "../analysis/format.ts";
import { leastCommonMultiple } from "../engines/combinatorics.ts";
import type { Line } from "../text/lines.ts";
import { type Geometry, readTile, type Tile, tileAt } from "./tile.ts";

type Axis = keyof Geometry;

/** One bit of the physical row or column, as the XOR of bits of the logical address. */
interface Override {
  bit: number;
  sources: number[];
  isInverted: boolean;
}

interface AxisMap {
  list?: number[];
  overrides: Override[];
  /** The last line that gives part of it. */
  line?: Line;
}

/** A permutation of the cells of one period, numbered row by row, which repeats over the array. */
export interface Stage {
  period: Geometry;
  forward: Int32Array;
  backward: Int32Array;
}

const MAX_PERIOD_CELLS = 2 ** 24;
const NOUNS = { rows: "row", cols: "column" };
const SCRAMBLING =
  /^(\s*)(row[-_ ]?map|col(?:umn)?[-_ ]?map|invert|(?:row|col|column)\s*\[[^\]]*\])[\s:,;]*(.*)$/i;

export class Topology {
  readonly size: Geometry;
  /** Over physical cells. */
  readonly invert: Tile;
  /** They move the rows and the columns apart if the map allows it, and so commute. */
  readonly stages: Stage[];
  /** After so many rows and columns the map repeats. */
  readonly period: Geometry;

  constructor(size: Geometry, stages: Stage[] = [], invert: Tile = ["0"]) {
    [this.size, this.stages, this.invert] = [size, stages, invert];
    const along = (axis: Axis): number => Math.max(1, ...stages.map(({ period }) => period[axis]));
    this.period = { rows: along("rows"), cols: along("cols") };
  }

  get isPlain(): boolean {
    return this.stages.length === 0 && !this.invert.join().includes("1");
  }

  /** Physical cells are numbered row by row, as addresses are. */
  physicalOf(address: number): number {
    return this.#move(address, "forward");
  }

  logicalOf(cell: number): number {
    return this.#move(cell, "backward");
  }

  /** 1 if a physical cell stores the complement. */
  inversionAt(cell: number): number {
    return tileAt(this.invert, Math.floor(cell / this.size.cols), cell % this.size.cols);
  }

  #move(start: number, way: "forward" | "backward"): number {
    const { cols } = this.size;
    let address = start;
    for (const stage of this.stages) {
      const { period } = stage;
      const [row, column] = [Math.floor(address / cols) % period.rows, (address % cols) % period.cols];
      const target = stage[way][row * period.cols + column];
      address += (Math.floor(target / period.cols) - row) * cols + (target % period.cols) - column;
    }
    return address;
  }
}

export function isScramblingLine(content: string): boolean {
  return SCRAMBLING.test(content);
}

function bitOf(value: number, bit: number): number {
  return Math.floor(value / 2 ** bit) % 2;
}

function mapped({ list, overrides }: AxisMap, own: number, address: number): number {
  let place = list ? own - (own % list.length) + list[own % list.length] : own;
  for (const { bit, sources, isInverted } of overrides) {
    const value = sources.reduce((sum, source) => sum ^ bitOf(address, source), Number(isInverted));
    place += (value - bitOf(place, bit)) * 2 ** bit;
  }
  return place;
}

function notOneToOne(line: Line | undefined, cause: string): FaultlineError {
  const at = line as Line;
  const hint = "Expected each logical address on a physical cell of its own.";
  return at.error(0, at.text.length, `the address map is not one-to-one: ${cause}`, hint);
}

/** Collects the lines of a memory design that scramble it. */
export class ScramblingReader {
  readonly #maps: Record<Axis, AxisMap> = { rows: { overrides: [] }, cols: { overrides: [] } };
  readonly #size: Geometry;
  #invert: Tile | undefined;

  constructor(size: Geometry) {
    this.#size = size;
  }

  read(line: Line, content: string): void {
    const [, indent, written, rest] = SCRAMBLING.exec(content) as RegExpExecArray;
    const [name, value] = [written.toLowerCase(), rest.toLowerCase().trim()];
    const atName = line.complaint(indent.length, written.length);
    const atValue = line.complaint(content.length - rest.length, rest.length);
    if (name === "invert") {
      if (this.#invert) atName("invert is given twice");
      this.#invert = readTile(value.replace(/\s/g, ""), atValue);
      return;
    }
    const axis = name.startsWith("row") ? "rows" : "cols";
    const [map, side] = [this.#maps[axis], this.#size[axis]];
    map.line = line;
    if (name.endsWith("map")) {
      const items = value.replace(/^=/, "").match(/[^\s,;]+/g) ?? [];
      if (map.list) atName(`${written} is given twice`);
      if (items.length === 0 || items.some((item) => !/^\d+$/.test(item)))
        atValue(`${written} needs whole numbers`, `Expected such as ${name} 0 1 3 2.`);
      if (items.length > side)
        atValue(`${written} lists ${items.length} ${NOUNS[axis]}s, but there are ${side}`);
      map.list = items.map(Number);
      return;
    }
    const bit = Number(/\[\s*(\d+)\s*\]/.exec(name)?.[1] ?? NaN);
    if (!(2 ** bit < side)) atName(`the ${side} ${NOUNS[axis]}s have no ${written}`, "Bits count from 0.");
    if (map.overrides.some((other) => other.bit === bit)) atName(`${written} is given twice`);
    const terms = value.replace(/^=|[\s,;]/g, "").split("^");
    const sources = terms.filter((term) => /^a\d+$/.test(term)).map((term) => Number(term.slice(1)));
    const wrong = terms.find((term) => !/^(a\d+|[01])$/.test(term));
    if (wrong !== undefined) atValue(`"${wrong}" is not an address bit`, "Expected such as a3 ^ a4 ^ 1.");
    const absent = sources.find((source) => 2 ** source >= this.#size.rows * this.#size.cols);
    if (absent !== undefined) atValue(`the addresses have no bit a${absent}`, "Bits count from 0.");
    map.overrides.push({ bit, sources, isInverted: terms.filter((term) => term === "1").length % 2 === 1 });
  }

  finish(): Topology {
    const [ofRows, ofColumns] = [this.#periodOf("rows"), this.#periodOf("cols")];
    const both = {
      rows: this.#fitted("rows", leastCommonMultiple(ofRows.rows, ofColumns.rows)),
      cols: this.#fitted("cols", leastCommonMultiple(ofRows.cols, ofColumns.cols)),
    };
    const stages =
      ofRows.cols === 1 && ofColumns.rows === 1
        ? [this.#stage(ofRows, ["rows"]), this.#stage(ofColumns, ["cols"])]
        : [this.#stage(both, ["rows", "cols"])];
    const moving = stages.filter(({ forward }) => forward.some((target, cell) => target !== cell));
    return new Topology(this.#size, moving, this.#invert);
  }

  /** A period that the array cuts short is checked whole. */
  #fitted(axis: Axis, period: number): number {
    return this.#size[axis] % period === 0 ? period : this.#size[axis];
  }

  #periodOf(axis: Axis): Geometry {
    const { list, overrides } = this.#maps[axis];
    const columnBits = Math.log2(this.#size.cols);
    if (overrides.length > 0 && !Number.isInteger(columnBits)) return this.#size;
    const period = { rows: 1, cols: 1, [axis]: list?.length ?? 1 };
    const include = (along: Axis, bit: number): void =>
      void (period[along] = leastCommonMultiple(period[along], 2 ** (bit + 1)));
    for (const { bit, sources } of overrides) {
      include(axis, bit);
      for (const source of sources)
        if (source < columnBits) include("cols", source);
        else include("rows", source - columnBits);
    }
    return { rows: this.#fitted("rows", period.rows), cols: this.#fitted("cols", period.cols) };
  }

  #stage(period: Geometry, axes: Axis[]): Stage {
    const line = axes.map((axis) => this.#maps[axis].line).find(Boolean);
    if (period.rows * period.cols > MAX_PERIOD_CELLS)
      throw limitError(
        `this map repeats only after more than ${formatCount(MAX_PERIOD_CELLS)} cells`,
        "Describe one bank, or use lower address bits.",
        line?.locate(0, line.text.length),
      );
    const forward = new Int32Array(period.rows * period.cols);
    const backward = new Int32Array(forward.length).fill(-1);
    const describe = (cell: number): string =>
      axes.length === 1
        ? `${NOUNS[axes[0]]} ${cell}`
        : `cell (${Math.floor(cell / period.cols)}, ${cell % period.cols})`;
    for (let cell = 0; cell < forward.length; cell++) {
      const place = { rows: Math.floor(cell / period.cols), cols: cell % period.cols };
      const address = place.rows * this.#size.cols + place.cols;
      for (const axis of axes) {
        place[axis] = mapped(this.#maps[axis], place[axis], address);
        if (place[axis] >= period[axis])
          throw notOneToOne(
            this.#maps[axis].line,
            `logical ${describe(cell)} lands on ${NOUNS[axis]} ${place[axis]}, outside its group of ${period[axis]}`,
          );
      }
      const target = place.rows * period.cols + place.cols;
      if (backward[target] >= 0)
        throw notOneToOne(
          line,
          `logical ${describe(backward[target])} and ${describe(cell)} both land on physical ${describe(target)}`,
        );
      forward[cell] = target;
      backward[target] = cell;
    }
    return { period, forward, backward };
  }
}
