/** The kinds of redundancy, after "Redundancy Allocation in Hybrid Structure Large Binary Systems", as stage chains. */
import type { Chance } from "../chance.ts";
import type { SheetRow } from "../reading/sheet.ts";
import type { Decimal } from "../reading/values.ts";
import { chanceOfChain, type StageChain } from "./stages.ts";

/** The first eight are the paper's A to H. */
export const KINDS = [
  "active",
  "cold",
  "hot",
  "warm",
  "tmr",
  "nmr",
  "tmr-simplex",
  "tmr-duplex",
  "chain",
] as const;
export type Kind = (typeof KINDS)[number];
export type Factor = "beta" | "gamma" | "delta";

export const MOST_UNITS = 500;

/** One row of a table. */
export interface Part {
  row: SheetRow;
  name: string;
  kind: Kind;
  /** The failure rate times the mission. */
  exposure: number;
  /** Failures in an hour, if known. */
  rate?: number;
  cost?: Decimal;
  count?: number;
  need: number;
  min?: number;
  max?: number;
  alpha: number;
  /** By how much the logic outlives a unit. */
  factors: Partial<Record<Factor, number>>;
  stages: number[];
}

export function isVoting(kind: Kind): boolean {
  return kind === "nmr" || kind.startsWith("tmr");
}

export function defaultCountOf({ kind, need, count, min }: Part): number {
  if (kind === "chain") return count ?? min ?? 1;
  return isVoting(kind) ? 3 : need;
}

/** What the count should be, if it is not valid. */
export function objectionTo(part: Part, count: number): string | undefined {
  const { kind, need } = part;
  if (!Number.isInteger(count) || count < 1 || count > MOST_UNITS)
    return `a whole number from 1 to ${MOST_UNITS}`;
  if (kind === "chain")
    return count === defaultCountOf(part)
      ? undefined
      : `${defaultCountOf(part)}, the fixed count of this chain`;
  if (kind === "nmr") return count % 2 === 1 ? undefined : "an odd count, which nmr needs";
  if (isVoting(kind)) return count === 2 ? `1, or 3 or more, which ${kind} needs` : undefined;
  return count >= need ? undefined : `at least the ${need} that must work`;
}

/** The counts that a search tries, rising. */
export function countsOf(part: Part, maxCount: number): number[] {
  if (part.kind === "chain") return [defaultCountOf(part)];
  const least = part.min ?? defaultCountOf(part);
  const most = part.max ?? (part.kind === "nmr" ? Math.min(maxCount, Math.max(5, least)) : maxCount);
  return Array.from({ length: most - least + 1 }, (_, index) => least + index).filter(
    (count) => objectionTo(part, count) === undefined,
  );
}

/** The column that gives the rate of its logic, if it has any. */
export function factorOf({ kind }: Part, count: number): Factor | undefined {
  if (kind === "chain") return "beta";
  if (!isVoting(kind) || count === 1) return undefined;
  if (kind === "nmr") return count === 3 ? "beta" : "gamma";
  return kind === "tmr" ? "beta" : "delta";
}

function ratesOf({ kind, need, alpha, stages }: Part, count: number): number[] {
  const falling = (last: number): number[] =>
    Array.from({ length: count - last + 1 }, (_, lost) => count - lost);
  const repeated = (rate: number, times: number, last: number): number[] => [
    ...Array<number>(times).fill(rate),
    last,
  ];
  if (isVoting(kind) && count === 1) return [1];
  switch (kind) {
    case "active":
      return falling(need);
    case "cold":
      return repeated(need, count - need, need);
    case "hot":
      return repeated(need + 1, count - need, need);
    case "warm":
      return repeated(need + alpha, count - need, need);
    case "nmr":
      return falling((count + 1) / 2);
    case "tmr":
    case "tmr-duplex":
      return repeated(3, count - 2, 2);
    case "tmr-simplex":
      return repeated(3, count - 2, 1);
    case "chain":
      return stages;
  }
}

export function chainOf(part: Part, count: number): StageChain {
  const factor = factorOf(part, count);
  return { rates: ratesOf(part, count), logic: 1 / ((factor && part.factors[factor]) ?? Infinity) };
}

export function chanceOfPart(part: Part, count: number, missions = 1): Chance {
  return chanceOfChain(chainOf(part, count), part.exposure * missions);
}
