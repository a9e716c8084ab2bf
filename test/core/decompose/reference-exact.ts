/** The fewest classes, by trying every function g of the assignments. */
import {
  assignmentsOf,
  freeEntry,
  isPossible,
  meetEntries,
  partOf,
  relevantOf,
  upTo,
  widthOf,
} from "./reference-function.ts";

/** For each assignment of V, its relevant minterms: the assignment of U, and the entry. */
function columnsOf(f, { u, v }) {
  const columns = new Map(assignmentsOf(partOf(f.inputs, v)).map((values) => [values.join(""), []]));
  for (const { minterm, entry } of relevantOf(f))
    columns.get(partOf(minterm, v).join("")).push([partOf(minterm, u).join(""), entry]);
  return [...columns.values()];
}

function fitsInto(f, columns, most, classes = []) {
  if (columns.length === 0) return true;
  return upTo(Math.min(most, classes.length + 1)).some((own) => {
    const merged = new Map(classes[own]);
    for (const [line, entry] of columns[0])
      merged.set(line, meetEntries(merged.get(line) ?? freeEntry(f), entry));
    return (
      [...merged.values()].every(isPossible) &&
      fitsInto(f, columns.slice(1), most, classes.toSpliced(own, 1, merged))
    );
  });
}

function fewestOf(f, columns) {
  const sorted = columns.filter(({ length }) => length > 0).sort((one, other) => other.length - one.length);
  let classes = 1;
  while (!fitsInto(f, sorted, classes)) classes++;
  return classes;
}

export const fewestClasses = (f, split) => fewestOf(f, columnsOf(f, split));

/** Each gives the class of each member. */
const partitionsOf = (members) =>
  upTo(members).reduce(
    (all) => all.flatMap((head) => upTo(Math.max(-1, ...head) + 2).map((own) => [...head, own])),
    [[]],
  );

/** Every g1, each with its best g2. */
export function frontOf(f, split) {
  const columns = columnsOf(f, split);
  const lines = [...new Set(columns.flat().map(([line]) => line))];
  const fewest = new Map();
  for (const classOf of partitionsOf(lines.length)) {
    const merged = columns.map((column) =>
      column.map(([line, entry]) => [classOf[lines.indexOf(line)], entry]),
    );
    const count = Math.max(0, ...classOf) + 1;
    const most = Math.min(fewest.get(count) ?? Infinity, columns.length + 1) - 1;
    if (merged.every((column) => fitsInto(f, [column], 1)) && fitsInto(f, merged, most))
      fewest.set(count, fewestOf(f, merged));
  }
  const pairs = [...fewest].sort(([one], [other]) => one - other);
  return pairs.filter(([, count], index) => pairs.slice(0, index).every(([, earlier]) => earlier > count));
}

export const wiresOf = ([one, other], radix) => widthOf(one, radix) + widthOf(other, radix);

export const chosenOf = (front, radix) =>
  front.toSorted(
    (one, other) =>
      wiresOf(one, radix) - wiresOf(other, radix) ||
      one[0] * one[1] - other[0] * other[1] ||
      one[0] - other[0],
  )[0];

/** What `h` must be, given the key of each minterm: the entries that are restricted. */
export function entriesBy(f, keyOf) {
  const entries = new Map();
  for (const { minterm, entry } of relevantOf(f))
    entries.set(keyOf(minterm), meetEntries(entries.get(keyOf(minterm)) ?? entry, entry));
  return entries;
}
