/**
 * Any test, laid out on one array. The test's addresses and data are logical; or, if it is descrambled, physical.
 * `Wiring` relates them to both.
 */
import type { Geometry } from "../../memory/tile.ts";
import type { Topology } from "../../memory/topology.ts";
import type { MarchTest } from "../march/model.ts";
import { type Pattern, patternAt } from "../march/pattern.ts";
import type { Polynomial } from "../march/polynomial.ts";
import type { Tiling } from "./blocks.ts";
import type { Pass, Words } from "./passes.ts";

export class Wiring {
  readonly topology: Topology;
  readonly isDescrambled: boolean;

  constructor(topology: Topology, isDescrambled: boolean) {
    [this.topology, this.isDescrambled] = [topology, isDescrambled];
  }

  /** The test's address for a physical cell, and the reverse. */
  addressOf(cell: number): number {
    return this.isDescrambled ? cell : this.topology.logicalOf(cell);
  }

  cellOf(address: number): number {
    return this.isDescrambled ? address : this.topology.physicalOf(address);
  }

  /** The address on the memory's pins for one of the test, and the reverse. */
  logicalOf(address: number): number {
    return this.isDescrambled ? this.topology.logicalOf(address) : address;
  }

  fromLogical(logical: number): number {
    return this.isDescrambled ? this.topology.physicalOf(logical) : logical;
  }

  /** 1 if the test's data at this address are the complement of those on the pins. */
  flipOnPins(address: number): number {
    return this.isDescrambled ? this.topology.inversionAt(address) : 0;
  }

  /** 1 if they are the complement of what the cell stores. */
  flipInCell(address: number): number {
    return this.isDescrambled ? 0 : this.topology.inversionAt(this.topology.physicalOf(address));
  }

  /** What the test finds at an address if the logical contents are a pattern. */
  contentAt(contents: Pattern, address: number): number {
    const [logical, { cols }] = [this.logicalOf(address), this.topology.size];
    return patternAt(contents, Math.floor(logical / cols), logical % cols, cols) ^ this.flipOnPins(address);
  }
}

/** The test for the blocks of one shape. */
export interface Routine {
  tiling: Tiling;
  test: MarchTest;
  passes: Pass[];
}

/** How the circular tests read and judge. */
export interface Observation {
  feedback: "held" | "reread";
  /** Undefined for the contents themselves. */
  signature: Polynomial | undefined;
  isParity: boolean;
}

export interface Schedule extends Observation {
  name: string;
  size: Geometry;
  width: number;
  backgrounds: string[];
  words: Words;
  wiring: Wiring;
  /** In time order: one, or for `--blocks lines` those of the rows and of the columns. */
  routines: Routine[];
  /** Whether blocks were asked for. */
  hasBlocks: boolean;
  isTransparent: boolean;
  isCircular: boolean;
  isRowCol: boolean;
}
