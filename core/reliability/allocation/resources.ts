/** Costs and other amounts as whole numbers of their last decimal place, so that sums and comparisons are exact. */
import type { Warn } from "../../analysis/contract.ts";
import { type Decimal, toNumber } from "../reading/values.ts";
import type { Part } from "./kinds.ts";

export interface Resource {
  name: string;
  /** One whole number stands for 10^`exponent`. */
  exponent: number;
  ofUnit: Map<Part, number>;
}

/** Rounded down. */
export function scaled({ digits, exponent }: Decimal, to: number): number {
  const power = 10n ** BigInt(Math.abs(exponent - to));
  return Number(exponent >= to ? digits * power : digits / power);
}

export function decimalIn({ exponent }: Resource, amount: number): Decimal {
  return { digits: BigInt(amount), exponent };
}

export function unscaled(resource: Resource, amount: number): number {
  return resource.exponent === 0 ? amount : toNumber(decimalIn(resource, amount));
}

/** `mostUnits` of every part must add up without rounding. */
export function resourceOf(
  name: string,
  amounts: Map<Part, Decimal>,
  mostUnits: number,
  warn: Warn,
): Resource {
  const all = [...amounts.values()];
  const finest = all.reduce((least, { exponent }) => Math.min(least, exponent), 0);
  const total = all.reduce((sum, amount) => sum + toNumber(amount) / Number.MAX_SAFE_INTEGER, 0) * mostUnits;
  const exponent = Math.max(finest, Math.ceil(Math.log10(total)));
  if (exponent > finest)
    warn(`The values of "${name}" have too many digits to add exactly, and are rounded to 1e${exponent}.`);
  const rounded = (amount: Decimal): number =>
    exponent > finest ? Math.round(scaled(amount, exponent - 1) / 10) : scaled(amount, exponent);
  return { name, exponent, ofUnit: new Map([...amounts].map(([part, amount]) => [part, rounded(amount)])) };
}
