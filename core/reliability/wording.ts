/** Probabilities in words. */
import { formatDecimal } from "../analysis/format.ts";
import type { Chance } from "./chance.ts";

const SECONDS_OF_A_YEAR = 365.25 * 86_400;
const MOST_DECIMALS = 15;
const UNITS = [
  ["days", 86_400],
  ["h", 3600],
  ["min", 60],
] as const;

/** With three figures after its nines, and as "1 − 2e-20" where a number has no room for them. */
export function formatReliability({ up, down }: Chance): string {
  if (down === 0 || up === 0) return String(Math.round(up));
  if (up < 0.01) return formatRisk(up);
  const decimals = Math.max(6, Math.floor(-Math.log10(down)) + 3);
  return decimals > MOST_DECIMALS ? `1 − ${formatRisk(down)}` : up.toFixed(decimals);
}

export function formatRisk(probability: number): string {
  if (probability === 0) return "0";
  return Math.abs(probability) < 1e-3 ? probability.toExponential(3) : probability.toPrecision(4);
}

export function formatNines({ down }: Chance): string {
  return down === 0 ? "never fails" : `${Math.abs(Math.log10(down)).toFixed(2)} nines`;
}

export function formatDowntime({ down }: Chance): string {
  const seconds = down * SECONDS_OF_A_YEAR;
  const [unit, size] = UNITS.find(([, own]) => seconds >= 2 * own) ?? ["s", 1];
  return `${seconds < 0.1 ? formatRisk(seconds) : formatDecimal(seconds / size, 1)} ${unit}`;
}
