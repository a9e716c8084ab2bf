/** By name in lower case: 0, 1 or X. */
export type Values = Map<string, number>;

/** The hidden variables of a cell, and their values after a vector. `before` is absent at the first. */
export interface Memory {
  names: string[];
  /** The pins and variables that `next` depends on. */
  reads: string[];
  next(now: Values, before: Values | undefined): number[];
}
