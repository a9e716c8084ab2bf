/**
 * A quick estimate for one long element. Each primitive is taken alone on the cell that it operates on, as if its other
 * cells were in their states, so all of them step together, 32 to a word.
 */
import { countBits } from "../../engines/bits.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import type { Primitive } from "../faults/model.ts";

const [READ, WRITE_ZERO] = [0, 1];

interface Slice {
  lanes: number;
  /** By kind of operation, then by place in the sequence and the value held. */
  accepts: Int32Array[];
  /** By place. */
  isLast: Int32Array;
  leavesOne: number;
  inverts: number;
  returnsOne: number;
  spoilsAnother: number;
}

function sliceOf(primitives: Primitive[], places: number): Slice {
  const lanesWith = (has: (primitive: Primitive) => boolean): number =>
    primitives.reduce((bits, primitive, lane) => (has(primitive) ? bits | (1 << lane) : bits), 0);
  const accepting = (kind: number, place: number, held: number): number =>
    lanesWith(({ cells, actor }) => {
      const { state, operations } = cells[actor];
      const operation = operations.at(place);
      if (!operation || (operation.write ? WRITE_ZERO + operation.value : READ) !== kind) return false;
      return ((place === 0 ? state : operations[place - 1].value) ?? held) === held;
    });
  return {
    lanes: lanesWith(() => true),
    accepts: range(3).map((kind) =>
      Int32Array.from(range(2 * places), (index) => accepting(kind, index >> 1, index & 1)),
    ),
    isLast: Int32Array.from(range(places), (place) =>
      lanesWith(({ cells, actor }) => cells[actor].operations.length === place + 1),
    ),
    leavesOne: lanesWith(({ becomes }) => becomes === 1),
    inverts: lanesWith(({ becomes }) => becomes === "inverted"),
    returnsOne: lanesWith(({ returns }) => returns === 1),
    spoilsAnother: lanesWith(({ cells, actor }) => actor < cells.length - 1),
  };
}

export class LoneCells {
  readonly #slices: Slice[];
  readonly #prefixes: Int32Array;

  constructor(primitives: Primitive[]) {
    const identityOf = ({ cells, actor, becomes, returns }: Primitive): string =>
      JSON.stringify([cells[actor], actor === cells.length - 1 && [becomes, returns]]);
    const lanes = [
      ...groupBy(
        primitives.filter(({ actor }) => actor >= 0),
        identityOf,
      ).values(),
    ].map(([first]) => first);
    const places = lanes.reduce(
      (most, { cells, actor }) => Math.max(most, cells[actor].operations.length),
      1,
    );
    this.#slices = range(Math.ceil(lanes.length / 32)).map((word) =>
      sliceOf(lanes.slice(32 * word, 32 * word + 32), places),
    );
    this.#prefixes = new Int32Array(places);
  }

  /** How many are neither caught nor left wrong by these operations on a cell that holds `start`. */
  misses(start: number, operations: string): number {
    const prefixes = this.#prefixes;
    let misses = 0;
    for (const { lanes, accepts, isLast, leavesOne, inverts, returnsOne, spoilsAnother } of this.#slices) {
      let [alive, good, held] = [lanes, -start, -start];
      prefixes.fill(0);
      for (let index = 0; index < operations.length && alive !== 0; index++) {
        const isRead = operations[index] === "r";
        if (operations[index] === "c") good = ~good;
        const accepted = accepts[isRead ? READ : WRITE_ZERO - good];
        let fired = 0;
        for (let place = prefixes.length - 1; place >= 0; place--) {
          const matched =
            (place === 0 ? -1 : prefixes[place - 1]) &
            ((held & accepted[2 * place + 1]) | (~held & accepted[2 * place]));
          fired |= matched & isLast[place];
          prefixes[place] = matched;
        }
        if (isRead) alive &= ~(((fired & returnsOne) | (~fired & held)) ^ good);
        alive &= ~(fired & spoilsAnother);
        const correct = isRead ? held : good;
        held = (fired & (leavesOne | (inverts & ~correct))) | (~fired & correct);
      }
      misses += countBits(alive & ~(held ^ good));
    }
    return misses;
  }
}
