/** One concrete run: a fault at given cells of a given array, with given power-up contents and directions. */
import type { Bit, Fault, Layout } from "../faults/model.ts";
import type { Direction } from "../march/model.ts";
import type { Geometry } from "../march/program.ts";
import { LATCH } from "./machines.ts";
import type { Position } from "./projection.ts";
import type { Survivor } from "./survivor.ts";

export interface ScenarioCell {
  role: string;
  address: number;
  /** Unused by a decoder fault, which acts on whole words. */
  bit: number;
  /** The power-up value: a bit, or for a decoder fault a word. */
  initial: bigint;
}

export interface Scenario {
  fault: Fault;
  layout: Layout;
  geometry: Geometry;
  /** In the order of the layout's roles. */
  cells: ScenarioCell[];
  /** What a stuck-open cell returns before any read. */
  latch: Bit;
  /** One for each ⇕ element. */
  orders: Direction[];
}

/** `position` and `contents` have the cells in the order of the roles. */
export function scenarioOf(
  fault: Fault,
  layout: Layout,
  position: Position,
  { contents, orders }: Survivor,
): Scenario {
  const cells = layout.roles.map((role, cell) => {
    const initial = contents.reduce(
      (word, plane, bit) => word | (BigInt((plane >> cell) & 1) << BigInt(bit)),
      0n,
    );
    return { role, address: position.addresses[cell], bit: position.bits[cell], initial };
  });
  const latch = fault.mechanism.kind === "stuck-open" && contents[0] & LATCH ? 1 : 0;
  return { fault, layout, geometry: position.geometry, cells, latch, orders };
}
