/** Blankets and the table method, by going through every assignment. */
import {
  assignmentsOf,
  contains,
  freeEntry,
  isPossible,
  matrixOf,
  meet,
  meetEntries,
  partOf,
  relevantOf,
} from "./reference-function.ts";

const distinct = (blocks) => [
  ...new Map(blocks.filter(({ length }) => length > 0).map((block) => [block.join(), block])).values(),
];
const transposed = (table) => (table[0] ?? []).map((_, column) => table.map((line) => line[column]));

export const productOf = (one, other) =>
  distinct(one.flatMap((block) => other.map((own) => meet(block, own))));
export const isBelow = (one, other) =>
  one.every((block) => other.some((own) => meet(block, own).length === block.length));
export const unionOf = (blocks) => [...new Set(blocks.flat())].sort((one, other) => one - other);

export function tablesOf(f, { u, v }) {
  const rows = matrixOf(f);
  const numbersOf = (isMeant) => rows.filter(isMeant).map(({ number }) => number);
  const blockOf = (set, values) => numbersOf(({ inputs }) => contains(partOf(inputs, set), values));
  const [betaU, betaV] = [u, v].map((set) =>
    distinct(assignmentsOf(partOf(f.inputs, set)).map((values) => blockOf(set, values))),
  );
  const betaY = distinct(
    assignmentsOf(f.outputs).map((values) => numbersOf(({ outputs }) => contains(outputs, values))),
  );
  const exemplified = new Set(
    relevantOf(f).map(({ minterm }) => [u, v].map((set) => blockOf(set, partOf(minterm, set))).join("/")),
  );
  const blockTable = betaU.map((line) =>
    betaV.map((column) => (exemplified.has(`${line}/${column}`) ? meet(line, column) : [])),
  );
  const entryOf = (block) =>
    rows
      .filter(({ number }) => block.includes(number))
      .map(({ outputs }) => outputs)
      .reduce(meetEntries, freeEntry(f));
  return {
    rows: rows.length,
    betaU,
    betaV,
    betaY,
    blockTable,
    entries: blockTable.map((line) => line.map(entryOf)),
  };
}

function firstFit(lines, blocks) {
  const classes = [];
  lines.forEach((line, index) => {
    const narrowed = (own) => own.line.map((entry, column) => meetEntries(entry, line[column]));
    const home = classes.find((own) => narrowed(own).every(isPossible));
    if (home) Object.assign(home, { line: narrowed(home), block: unionOf([home.block, blocks[index]]) });
    else classes.push({ line, block: blocks[index] });
  });
  return [classes.map(({ line }) => line), classes.map(({ block }) => block)];
}

/** `sides` is "uv", "vu" or "v". Gives what is left of the table, and the blanket of each side. */
export function merged({ entries, betaU, betaV }, sides) {
  const result = { h: entries, u: betaU, v: betaV };
  for (const side of sides) {
    const turned = side === "u" ? (table) => table : transposed;
    const [lines, blanket] = firstFit(turned(result.h), result[side]);
    Object.assign(result, { h: turned(lines), [side]: blanket });
  }
  return result;
}
