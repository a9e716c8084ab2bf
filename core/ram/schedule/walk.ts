/** An address order on a block: which cell ⇑ meets at each step, and the reverse. Cells are counted row by row. */
import { inputError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Geometry } from "../../memory/tile.ts";
import type { Sequence } from "../march/model.ts";

export interface Walk {
  cellAt(step: number): number;
  stepOf(cell: number): number;
}

export const ROW_BY_ROW: Walk = { cellAt: (step) => step, stepOf: (cell) => cell };

const HALF = 2 ** 24;

export function isPowerOfTwo(value: number): boolean {
  return 2 ** Math.round(Math.log2(value)) === value;
}

/** For numbers of up to 48 bits. */
function exclusiveOr(one: number, other: number): number {
  return ((one / HALF) ^ (other / HALF)) * HALF + ((one % HALF) ^ (other % HALF));
}

const GRAY: Walk = {
  cellAt: (step) => exclusiveOr(step, Math.floor(step / 2)),
  stepOf(cell) {
    let step = 0;
    for (let rest = cell; rest > 0; rest = Math.floor(rest / 2)) step = exclusiveOr(step, rest);
    return step;
  },
};

/** The first `longer` residues have one cell more than the others. */
function strided(count: number, stride: number): Walk {
  const [least, longer] = [Math.floor(count / stride), count % stride];
  const boundary = longer * (least + 1);
  return {
    cellAt: (step) =>
      step < boundary
        ? Math.floor(step / (least + 1)) + stride * (step % (least + 1))
        : longer + Math.floor((step - boundary) / least) + stride * ((step - boundary) % least),
    stepOf: (cell) => (cell % stride) * least + Math.min(cell % stride, longer) + Math.floor(cell / stride),
  };
}

export function walkOf(sequence: Sequence | undefined, { rows, cols }: Geometry): Walk {
  const count = rows * cols;
  if (!sequence) return ROW_BY_ROW;
  const refuse = (need: string): Error =>
    inputError(
      `order(${sequence.text}) ${need}, but there are ${formatCount(count)} cells`,
      undefined,
      sequence.location,
    );
  switch (sequence.kind) {
    case "colmajor":
      return strided(count, cols);
    case "stride":
      return strided(count, sequence.step);
    case "gray":
      if (!isPowerOfTwo(count)) throw refuse("needs a power of two");
      return GRAY;
    case "complement":
      return {
        cellAt: (step) => (step % 2 === 0 ? step / 2 : count - (step + 1) / 2),
        stepOf: (cell) => (2 * cell < count ? 2 * cell : 2 * (count - cell) - 1),
      };
    case "list": {
      const { addresses } = sequence;
      if (addresses.length !== count)
        throw refuse(`is a permutation of ${formatCount(addresses.length)} addresses`);
      const steps = new Int32Array(count);
      addresses.forEach((cell, step) => (steps[cell] = step));
      return { cellAt: (step) => addresses[step], stepOf: (cell) => steps[cell] };
    }
  }
}
