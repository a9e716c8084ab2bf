/** What grading on an array gives, and the ids of the instances that it counts. */
import type { Problem } from "../../analysis/errors.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Geometry } from "../../memory/tile.ts";
import { type Instance, instanceId } from "../engine/instances.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import { ALIASED, type Contents, IMPOSSIBLE, type Spot } from "./model.ts";

/** An instance at one spot, from given contents or from the worst. */
export interface Case {
  instance: Instance;
  spot: Spot;
  contents: Contents | undefined;
}

/** One counted instance. */
export interface Row extends Case {
  id(): string;
  verdict: number;
}

export class Score {
  total = 0;
  detected = 0;
  aliased = 0;

  add(verdict: number, weight: number): void {
    if (verdict !== IMPOSSIBLE) this.total += weight;
    if (verdict >= 0) this.detected += weight;
    if (verdict === ALIASED) this.aliased += weight;
  }

  addAll({ total, detected, aliased }: Score, weight = 1): void {
    this.total += weight * total;
    this.detected += weight * detected;
    this.aliased += weight * aliased;
  }
}

/** An instance of `engine/`, which is counted once, or for each position or content. */
export interface Grade {
  instance: Instance;
  score: Score;
  rows(onlyEscapes: boolean): Iterable<Row>;
}

const SIDE_SHOWN = { whole: 64, corner: 32 };

/** The top left of the chip, with the faults counted on the cell of their victim. */
export class BlindSpots {
  readonly shown: Geometry;
  readonly scores: Score[];
  /** Set if some faults have too many positions to be put on the map. */
  isPartial = false;
  readonly #cols: number;

  constructor(size: Geometry) {
    const side = Math.max(size.rows, size.cols) <= SIDE_SHOWN.whole ? SIDE_SHOWN.whole : SIDE_SHOWN.corner;
    this.shown = { rows: Math.min(size.rows, side), cols: Math.min(size.cols, side) };
    this.scores = range(cellsIn(this.shown)).map(() => new Score());
    this.#cols = size.cols;
  }

  at(cell: number): Score | undefined {
    const [row, column] = [Math.floor(cell / this.#cols), cell % this.#cols];
    return column < this.shown.cols ? this.scores.at(row * this.shown.cols + column) : undefined;
  }
}

export interface ArrayGrades {
  /** In the order of the list, without the instances that were not reached before a limit. */
  grades: Grade[];
  /** How many of those counted each element is the one to detect. */
  byElement: number[];
  blindSpots: BlindSpots;
  limit?: Problem;
}

/** ` at ` and the logical address of each role; with its bit, if words have several. */
export function positionId(
  { wiring, width }: Schedule,
  instance: Instance,
  { addresses, bits }: Spot,
): string {
  const hasBits = width > 1 && instance.fault.mechanism.kind !== "decoder";
  const places = instance.placement.slots.map(
    (slot) => `${wiring.logicalOf(addresses[slot])}${hasBits ? `.${bits[slot]}` : ""}`,
  );
  return `${instanceId(instance)} at ${places.join()}`;
}

/** ` from ` and the logical contents; words of several bits are separated by commas. */
export function contentsId({ wiring, width, size }: Schedule, contents: Contents): string {
  const words: string[] = [];
  for (let logical = 0; logical < cellsIn(size); logical++) {
    const address = wiring.fromLogical(logical);
    let word = "";
    for (let bit = width - 1; bit >= 0; bit--) word += contents(address, bit) ^ wiring.flipOnPins(address);
    words.push(word);
  }
  return ` from ${words.join(width > 1 ? "," : "")}`;
}
