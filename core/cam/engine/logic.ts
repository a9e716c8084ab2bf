/**
 * The values that the one simulator computes with. The same steps give a single run, three-valued bounds on all
 * runs, or a formula over all runs, according to what an arbitrary choice is taken to be.
 */

/** FALSE, TRUE, or something that depends on choices. The lowest bit negates. */
export type Bit = number;
export const [FALSE, TRUE, OPEN] = [0, 1, 2];

/** Occasions of a choice before the first operation. A valid bit is the value of column -1. */
export const [POWER_UP_VALUE, POWER_UP_X] = [-1, -2];

export interface Logic {
  /** What every choice is, if they are all alike. Words in the same state are then simulated as one. */
  readonly uniform?: Bit;
  and(first: Bit, second: Bit): Bit;
  /** The same arguments name the same choice, and may be asked for again. */
  choose(word: number, column: number, occasion: number): Bit;
}

export function not(bit: Bit): Bit {
  return bit ^ 1;
}

export function isKnown(bit: Bit): boolean {
  return bit < OPEN;
}

export function or(logic: Logic, first: Bit, second: Bit): Bit {
  return not(logic.and(not(first), not(second)));
}

export function either(logic: Logic, condition: Bit, ifTrue: Bit, ifFalse: Bit): Bit {
  if (condition === TRUE || ifTrue === ifFalse) return ifTrue;
  if (condition === FALSE) return ifFalse;
  return or(logic, logic.and(condition, ifTrue), logic.and(not(condition), ifFalse));
}

export function xor(logic: Logic, first: Bit, second: Bit): Bit {
  return either(logic, first, not(second), second);
}

/** Whether the bit has this level. */
export function isAt(bit: Bit, level: number): Bit {
  return level === 1 ? bit : not(bit);
}

function and(first: Bit, second: Bit): Bit {
  if (first === FALSE || second === FALSE) return FALSE;
  return first === TRUE && second === TRUE ? TRUE : OPEN;
}

/** Kleene's logic. It is exact for a fault-free memory, whose unknown cells are independent and never copied. */
export const THREE_VALUED: Logic = { uniform: OPEN, and, choose: () => OPEN };

/** The run in which every cell, valid bit and choice has one value. */
export function uniformRun(value: 0 | 1): Logic {
  return {
    uniform: value,
    and,
    choose: (_word, _column, occasion) => (occasion === POWER_UP_X ? FALSE : value),
  };
}

/** The run with these choices. */
export function chosenRun(choose: Logic["choose"]): Logic {
  return { and, choose };
}
