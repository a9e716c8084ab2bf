/** Reads a table of subsystems. Rows of one name are the alternatives of one subsystem. */
import type { Source, Warn } from "../../analysis/contract.ts";
import type { FaultlineError } from "../../analysis/errors.ts";
import { errorAt } from "../../text/scanner.ts";
import { lossOf } from "../chance.ts";
import { fieldOf, readSheet, type Sheet, type SheetRow } from "../reading/sheet.ts";
import {
  chanceOf,
  type Decimal,
  decimalOf,
  failureRateOf,
  numberOf,
  refusal,
  type Value,
} from "../reading/values.ts";
import { isVoting, type Kind, KINDS, MOST_UNITS, objectionTo, type Part } from "./kinds.ts";

export interface Subsystem {
  name: string;
  parts: Part[];
}

export interface PartsTable {
  sheet: Sheet;
  subsystems: Subsystem[];
}

/** The names that each column may have. */
export const COLUMNS = {
  name: ["name", "subsystem", "id"],
  kind: ["kind", "type", "redundancy"],
  reliability: ["reliability", "r", "p"],
  cost: ["cost", "c", "unit cost"],
  count: ["count", "k"],
  rate: ["lambda", "fit", "mtbf", "mttf"],
  other: ["need", "min", "max", "alpha", "beta", "gamma", "delta", "stages"],
};
export const KNOWN_KEYS = [
  ...new Set([...Object.keys(COLUMNS).slice(0, 4), ...Object.values(COLUMNS).flat()]),
];

const LETTERS = "abcdefgh";

/** Points at the empty cell, or at the row if it has none in such a column. */
export function missing(
  { keys, headers }: Sheet,
  row: SheetRow,
  names: string[],
  expected: string,
): FaultlineError {
  const column = keys.findIndex((key) => names.includes(key));
  const { span } = row.cells[column] ?? row.cells[0];
  return errorAt(
    span,
    `row ${row.number}, column "${headers[column]?.text ?? names[0]}": ${expected} is missing`,
  );
}

export function amountOf(value: Value): Decimal {
  numberOf(value, "a number of 0 or more", (number) => number >= 0);
  return decimalOf(value);
}

function kindOf(value: Value | undefined): Kind {
  if (!value) return "active";
  const word = value.text.toLowerCase().replace(/[\s_/]+/g, "-");
  const kind = KINDS.find((name, index) => word === name || word === LETTERS[index]);
  if (!kind) throw refusal(value, `a kind of redundancy: ${KINDS.join(", ")}, or a letter from A to H`);
  return kind;
}

function lifeOf(sheet: Sheet, row: SheetRow, hours: number | undefined): Pick<Part, "exposure" | "rate"> {
  const given = fieldOf(row.fields, ...COLUMNS.reliability);
  const rated = failureRateOf(row.fields);
  if (given) {
    const chance = chanceOf(given);
    if (chance.up === 0) throw refusal(given, "a reliability above 0");
    const exposure = Math.abs(lossOf(chance));
    return { exposure, rate: hours === undefined ? undefined : exposure / hours };
  }
  if (!rated)
    throw missing(sheet, row, [...COLUMNS.reliability, ...COLUMNS.rate], "a reliability or a failure rate");
  const { span, place, text } = rated.value;
  if (hours === undefined)
    throw errorAt(
      span,
      `${place}: "${text}" needs the length of the mission`,
      "Give it in hours with --time.",
    );
  return { exposure: rated.rate * hours, rate: rated.rate };
}

function stagesOf(value: Value): number[] {
  const words = value.text.split(/\s+/);
  if (words.length > MOST_UNITS) throw refusal(value, `a list of at most ${MOST_UNITS} stages`);
  return words.map((text) => numberOf({ ...value, text }, "a positive number", (rate) => rate > 0));
}

export function readPart(sheet: Sheet, row: SheetRow, hours: number | undefined): Part {
  const { fields } = row;
  const read = (keys: string[], expected: string, fits: (number: number) => boolean): number | undefined => {
    const value = fieldOf(fields, ...keys);
    return value && numberOf(value, expected, fits);
  };
  const whole = (...keys: string[]): number | undefined =>
    read(
      keys,
      `a whole number from 1 to ${MOST_UNITS}`,
      (count) => Number.isInteger(count) && count >= 1 && count <= MOST_UNITS,
    );
  const factor = (key: string): number | undefined =>
    read([key], "a positive number", (number) => number > 0);
  const kind = kindOf(fieldOf(fields, ...COLUMNS.kind));
  const [cost, stages] = [fieldOf(fields, ...COLUMNS.cost), fields.get("stages")];
  const part: Part = {
    row,
    name: fieldOf(fields, ...COLUMNS.name)?.text ?? String(row.number),
    kind,
    ...lifeOf(sheet, row, hours),
    cost: cost && amountOf(cost),
    count: whole(...COLUMNS.count),
    need: whole("need") ?? 1,
    min: whole("min"),
    max: whole("max"),
    alpha: read(["alpha"], "a number from 0 to 1", (alpha) => alpha >= 0 && alpha <= 1) ?? 0,
    factors: { beta: factor("beta"), gamma: factor("gamma"), delta: factor("delta") },
    stages: stages ? stagesOf(stages) : [],
  };
  const refuse = (keys: string[], expected: string): FaultlineError =>
    refusal(fieldOf(fields, ...keys) as Value, expected);
  if (kind === "warm" && !fields.has("alpha"))
    throw missing(sheet, row, ["alpha"], "the ageing of the warm spare");
  if (kind === "chain" && !stages) throw missing(sheet, row, ["stages"], "the list of stage rates");
  if (part.need > 1 && (isVoting(kind) || kind === "chain"))
    throw refuse(["need"], `for ${kind}: only active, cold, hot and warm take it`);
  if (part.max !== undefined && part.max < (part.min ?? part.need))
    throw refuse(["max"], `at least ${part.min ?? part.need}`);
  const objection = part.count === undefined ? undefined : objectionTo(part, part.count);
  if (objection) throw refuse(COLUMNS.count, objection);
  return part;
}

export function readParts(source: Source, hours: number | undefined, warn: Warn): PartsTable {
  const sheet = readSheet(source, KNOWN_KEYS, warn);
  if (sheet.rows.length === 0) throw errorAt(sheet.headers[0].span, "the table has no rows");
  const byName = new Map<string, Part[]>();
  for (const row of sheet.rows) {
    const part = readPart(sheet, row, hours);
    byName.set(part.name, [...(byName.get(part.name) ?? []), part]);
  }
  return { sheet, subsystems: [...byName].map(([name, parts]) => ({ name, parts })) };
}
