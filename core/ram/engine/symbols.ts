/**
 * What happens to a fault's cells at one moment, packed into an integer: the kind in the low bits, then a
 * mask of the cells in the word accessed, then the data for those cells. Cell n is bit n of every mask.
 */

export const READ = 0;
export const WRITE = 1;
export const PAUSE = 2;
/** Ends every sequence of back-to-back operations. */
export const BREAK = 3;
/** Another address was read, and its data stays in the sense amplifier. */
export const OTHER_READ = 4;

/** A read into the copy of a transparent test. It expects nothing. */
export const SAVE = 5;

const CELLS_SHIFT = 3;
const DATA_SHIFT = 16;

export function symbolOf(kind: number, cells = 0, data = 0): number {
  return kind | (cells << CELLS_SHIFT) | (data << DATA_SHIFT);
}

export function kindOf(symbol: number): number {
  return symbol & ((1 << CELLS_SHIFT) - 1);
}

export function cellsOf(symbol: number): number {
  return (symbol & ((1 << DATA_SHIFT) - 1)) >> CELLS_SHIFT;
}

export function dataOf(symbol: number): number {
  return symbol >> DATA_SHIFT;
}

/** The same access with 0 and 1 exchanged for the cells in `background`. */
export function withBackground(symbol: number, background: number): number {
  return symbol ^ ((background & cellsOf(symbol)) << DATA_SHIFT);
}
