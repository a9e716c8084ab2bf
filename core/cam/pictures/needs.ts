/** What it takes to sensitise a fault of cells, in words. */
import { listSome } from "../../analysis/format.ts";
import {
  type Behaviour,
  type CellRule,
  type Condition,
  type Coupling,
  entryOf,
} from "../engine/behaviour.ts";
import { formatSite } from "../faults/sites.ts";
import type { Cam } from "../model.ts";
import { MASKED, ONE, X, ZERO } from "../test/patterns.ts";

const MOST_NAMED = 9;
const KEY_CONDITIONS = {
  alone: "with every other column masked",
  equal: "with the same key bit in the neighbouring column",
  before: "just after a compare that raised this line",
};

function holding(conditions: Condition[]): string {
  return listSome(
    conditions.map((condition) => `${formatSite(condition)} = ${"01x"[condition.value]}`),
    MOST_NAMED,
  );
}

function needOfRule({ table, when = [], key }: CellRule, { cell }: Cam): string[] {
  const stored = cell === "ternary" ? [ZERO, ONE, X] : [ZERO, ONE];
  const pairs = (digits: number[]): [number, number][] =>
    stored.flatMap((own) => digits.map((digit): [number, number] => [own, digit]));
  const isWrong = (entry: number | undefined, right: number): boolean =>
    entry !== undefined && entry !== right;
  const compares = pairs([ZERO, ONE, MASKED])
    .filter(([own, digit]) =>
      isWrong(table.compare?.[entryOf(own, digit)], Number(own === X || digit === MASKED || own === digit)),
    )
    .map(
      ([own, digit]) => `${digit === MASKED ? "a masked compare" : `key ${digit}`} on a stored ${"01x"[own]}`,
    );
  const writes = pairs([...stored, MASKED])
    .filter(([own, digit]) => isWrong(table.write?.[entryOf(own, digit)], digit === MASKED ? own : digit))
    .map(
      ([own, digit]) =>
        `${digit === MASKED ? "a masked write" : `a write of ${"01x"[digit]}`} over a stored ${"01x"[own]}`,
    );
  const reads = stored
    .filter((own) => table.read?.[own]?.some((entry) => entry !== own))
    .map((own) => `a read of a stored ${"01x"[own]}`);
  const operations = [...compares, ...writes, ...reads];
  if (operations.length === 0) return [];
  const conditions = [
    ...(when.length > 0 ? [`while ${holding(when)}`] : []),
    ...(key ? [KEY_CONDITIONS[key.kind]] : []),
    ...(compares.length === operations.length ? ["in a valid word whose other cells match"] : []),
  ];
  return [[operations.join(" or "), ...conditions].join(", ")];
}

function needOfCoupling({ when, change, victims, value }: Coupling): string {
  const wrong = victims.filter(
    (victim) => victims.length === 1 && !when.some((own) => formatSite(own) === formatSite(victim)),
  );
  const state = holding([...when, ...wrong.map((victim) => ({ ...victim, value: 1 - value }))]);
  return change
    ? `a write that changes ${change.some.map(formatSite).join(" or ")} and would leave ${state}`
    : state;
}

/** Undefined for a fault of the lines or the gates round the array. */
export function describeNeed({ rules = [], couplings = [] }: Behaviour, cam: Cam): string | undefined {
  const needs = new Set([
    ...rules.flatMap((rule) => needOfRule(rule, cam)),
    ...couplings.map(needOfCoupling),
  ]);
  return needs.size === 0 ? undefined : `It needs ${[...needs].join("; or ")}.`;
}
