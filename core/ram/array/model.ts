/**
 * Grading on one given array, for what `engine/` cannot do for all arrays at once: any address order, blocks,
 * scrambling, unknown contents that must be kept, and a count of positions or contents. The machines are the same.
 */
import { limitError } from "../../analysis/errors.ts";
import type { Instance } from "../engine/instances.ts";
import type { Machine } from "../engine/machine.ts";
import { detailFor, machineFor } from "../engine/machines.ts";
import type { Detail } from "../engine/projection.ts";
import type { Settings } from "../engine/settings.ts";
import { ESCAPES } from "../engine/tree.ts";
import type { Direction } from "../march/model.ts";
import type { Pattern } from "../march/pattern.ts";
import type { Schedule } from "../schedule/model.ts";
import { freePasses } from "../schedule/player.ts";

export interface ArraySettings extends Omit<Settings, "init"> {
  /** The logical contents at the start; undefined for any. */
  contents: Pattern | undefined;
  isEachPosition: boolean;
  isEachContent: boolean;
}

/** A verdict is the element that is certain to detect, or one of these. */
export { ESCAPES };
/** The full contents would show it, but not their signature. */
export const ALIASED = -2;
/** The fault would change these contents at once, so a faulty memory cannot hold them. */
export const IMPOSSIBLE = -3;

/** The verdict on two cases that must both be detected. */
export function worse(one: number, other: number): number {
  if (one === IMPOSSIBLE || other === IMPOSSIBLE) return one === IMPOSSIBLE ? other : one;
  return one < 0 === other < 0 ? Math.max(one, other) : Math.min(one, other);
}

export function isEscape(verdict: number): boolean {
  return verdict === ESCAPES || verdict === ALIASED;
}

/** Whether a list of the instances, or of the escapes alone, has one with this verdict. */
export function isListed(verdict: number, onlyEscapes: boolean): boolean {
  return onlyEscapes ? isEscape(verdict) : verdict !== IMPOSSIBLE;
}

/** Where the cells of a region lie, by the test's addresses. */
export interface Spot {
  addresses: number[];
  bits: number[];
}

/** One bit of one word. */
export interface Bitcell {
  address: number;
  bit: number;
}

/** What the test finds in a bit at the start. */
export type Contents = (address: number, bit: number) => number;

/** The directions fixed so far, by the number of each ⇕ element. */
export type Directions = ReadonlyMap<number, Direction>;

/** An instance, with its machine on the cells of its region in their order. */
export interface Subject extends Instance {
  /** The fault with its roles renumbered likewise. */
  machine: Machine;
  detail: Detail;
  /** A decoder fault on words of several bits has a copy of the machine in each bit. */
  actsOnWords: boolean;
  /** The cell where it shows. */
  victim: number;
}

export function subjectOf({ fault, placement }: Instance, { backToBack, width }: ArraySettings): Subject {
  const { layout, slots } = placement;
  const cells = layout.cells.map((roles) => roles.map((role) => slots[role]));
  let { mechanism } = fault;
  if (mechanism.kind === "decoder") {
    const { reaches, multi } = mechanism;
    const moved = slots.map((_, slot) => reaches[slots.indexOf(slot)].map((role) => slots[role]));
    mechanism = { ...mechanism, reaches: moved, multi: typeof multi === "number" ? slots[multi] : multi };
  }
  return {
    fault,
    placement,
    machine: machineFor({ ...fault, mechanism }, { ...layout, cells }, backToBack),
    detail: detailFor(fault, backToBack),
    actsOnWords: width > 1 && mechanism.kind === "decoder",
    victim: mechanism.kind === "primitives" ? (cells[0].at(-1) as number) : slots[0],
  };
}

/** The cells of a spot that store the complement of the test's data. */
export function flipsAt({ wiring }: Schedule, addresses: number[]): number {
  return addresses.reduce((mask, address, slot) => mask | (wiring.flipInCell(address) << slot), 0);
}

const MOST_OPEN_DIRECTIONS = 12;

export function directionsFor(schedule: Schedule, { any }: ArraySettings): Directions {
  return new Map(any === "both" ? [] : freePasses(schedule).map((number) => [number, any]));
}

export function descendingIn(directions: Directions): Set<number> {
  return new Set([...directions].flatMap(([number, direction]) => (direction === "down" ? [number] : [])));
}

/** Every way to fix the directions that are still open. */
export function everyChoice(schedule: Schedule, fixed: Directions): Directions[] {
  const open = freePasses(schedule).filter((number) => !fixed.has(number));
  if (open.length > MOST_OPEN_DIRECTIONS)
    throw limitError(
      `Here each choice of directions is run apart, and the test has more than ${MOST_OPEN_DIRECTIONS} ⇕ elements.`,
      "Fix their direction with --any up.",
    );
  return open.reduce<Directions[]>(
    (choices, number) =>
      choices.flatMap((choice) => (["up", "down"] as const).map((way) => new Map(choice).set(number, way))),
    [fixed],
  );
}

/** Decides what a test does to a fault at one spot. */
export interface Judge {
  /** Spots with one key get the same verdicts. */
  keyOf(spot: Spot): string | undefined;
  /** The bits whose contents bear on a verdict. */
  bitcellsOf(spot: Spot): Bitcell[];
  /** The verdict for each content of those, with bit n of the index for the nth. */
  byContent(spot: Spot, subject: Subject, directions?: Directions): Int32Array;
  /** Puts the verdict for the contents, or the worst for any, into `verdicts`: at the latest when `finish` returns. */
  decide(
    spot: Spot,
    subject: Subject,
    contents: Contents | undefined,
    verdicts: Int32Array,
    index: number,
    directions?: Directions,
  ): void;
  finish(): void;
  /** Refuses at once if so many spots and subjects would take too long. */
  checkWork(spot: Spot, count: number, isEveryContent: boolean): void;
}
