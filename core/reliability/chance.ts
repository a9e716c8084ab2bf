/** A probability with its complement. Neither is ever got from the other by subtraction, which would lose a tiny one. */
export interface Chance {
  up: number;
  down: number;
}

export const CERTAIN: Chance = { up: 1, down: 0 };
export const IMPOSSIBLE: Chance = { up: 0, down: 1 };

export function inSeries(one: Chance, other: Chance): Chance {
  return { up: one.up * other.up, down: one.down + one.up * other.down };
}

export function inParallel(one: Chance, other: Chance): Chance {
  return { up: one.up + one.down * other.up, down: one.down * other.down };
}

/** The loss is −ln R, which adds up in series. */
export function chanceOfLoss(loss: number): Chance {
  return { up: Math.exp(-loss), down: -Math.expm1(-loss) };
}

export function lossOf({ up, down }: Chance): number {
  return down < 0.5 ? -Math.log1p(-down) : -Math.log(up);
}

/** Compared on the side that has the digits. */
export function isAtLeast(chance: Chance, required: Chance): boolean {
  const ROUNDING = 1e-12;
  return required.down < 0.5
    ? chance.down <= required.down * (1 + ROUNDING)
    : chance.up >= required.up * (1 - ROUNDING);
}
