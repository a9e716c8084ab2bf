/** How many ways there are to put cells in address order on given phases, in an array of any size. */
import { range } from "../../engines/combinatorics.ts";
import { findAddress } from "../engine/projection.ts";
import { type Geometry, phaseAt, type Program } from "../march/program.ts";

/** One address; or any address of a phase that is not reserved. */
export type Seat = { address: number } | { phase: number };

/** Entry [i][j] counts the ways in which a stretch of addresses can hold the cells from i up to j. */
type Ways = bigint[][];

function product(first: Ways, second: Ways): Ways {
  return first.map((row, from) =>
    row.map((_, to) =>
      row.reduce((sum, count, via) => (via < from || via > to ? sum : sum + count * second[via][to]), 0n),
    ),
  );
}

export class Seating {
  readonly #program: Program;
  readonly #size: Geometry;
  readonly #seats: Seat[];
  readonly #reserved: number[];

  /** `reserved` has every address that a seat names. */
  constructor(program: Program, size: Geometry, seats: Seat[], reserved: number[]) {
    [this.#program, this.#size, this.#seats] = [program, size, seats];
    this.#reserved = reserved.toSorted((one, other) => one - other);
  }

  /** The lowest address of each cell with a step of 1, or the highest with -1. Undefined if they do not fit. */
  extreme(step: 1 | -1): number[] | undefined {
    const total = this.#size.rows * this.#size.cols;
    const addresses: number[] = [];
    let next = step > 0 ? 0 : total - 1;
    for (const seat of step > 0 ? this.#seats : this.#seats.toReversed()) {
      const find = (from: number): number | undefined => {
        if ("address" in seat) return (seat.address - from) * step >= 0 ? seat.address : undefined;
        if (from < 0 || from >= total) return undefined;
        const found = findAddress(
          this.#program,
          this.#size,
          [from, step > 0 ? total : -1, step],
          (phase) => phase === seat.phase,
        );
        return found !== undefined && this.#reserved.includes(found) ? find(found + step) : found;
      };
      const address = find(next);
      if (address === undefined) return undefined;
      addresses.push(address);
      next = address + step;
    }
    return step > 0 ? addresses : addresses.reverse();
  }

  count(): bigint {
    let [ways, from] = [this.#single(() => false), 0];
    for (const address of this.#reserved) {
      ways = product(
        product(ways, this.#stretch(from, address)),
        this.#single((seat) => "address" in seat && seat.address === address),
      );
      from = address + 1;
    }
    return product(ways, this.#stretch(from, this.#size.rows * this.#size.cols))[0][this.#seats.length];
  }

  #single(fits: (seat: Seat) => boolean): Ways {
    const places = range(this.#seats.length + 1);
    return places.map((from) =>
      places.map((to) => BigInt(to === from || (to === from + 1 && fits(this.#seats[from])))),
    );
  }

  /** The product of `item(start)`, `item(start + 1)` and so on, which repeat with a period. */
  #periodic(start: number, count: number, period: number, item: (index: number) => Ways): Ways {
    const run = (length: number): Ways =>
      range(length).reduce(
        (ways, index) => product(ways, item(start + index)),
        this.#single(() => false),
      );
    let ways = run(0);
    let times = Math.floor(count / period);
    for (
      let power = times > 0 ? run(period) : ways;
      times > 0;
      times = Math.floor(times / 2), power = product(power, power)
    )
      if (times % 2 === 1) ways = product(ways, power);
    return product(ways, run(count % period));
  }

  /** From one address up to another, with none reserved between. */
  #stretch(from: number, to: number): Ways {
    const [{ cols }, { tile }] = [this.#size, this.#program];
    const inRow = (row: number, first: number, end: number): Ways =>
      this.#periodic(first, end - first, tile.cols, (column) =>
        this.#single((seat) => "phase" in seat && seat.phase === phaseAt(this.#program, row, column)),
      );
    const [firstRow, lastRow] = [Math.floor(from / cols), Math.floor(to / cols)];
    if (firstRow === lastRow) return inRow(firstRow, from % cols, to % cols);
    const between = this.#periodic(firstRow + 1, lastRow - firstRow - 1, tile.rows, (row) =>
      inRow(row, 0, cols),
    );
    return [between, inRow(lastRow, 0, to % cols)].reduce(product, inRow(firstRow, from % cols, cols));
  }
}
