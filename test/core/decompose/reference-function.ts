/** Functions by their definition: the set of each output at each minterm. A set is an ascending array of values. */
import { several } from "../protocol/trials.ts";

export const upTo = (count) => several(count, (index) => index);
export const meet = (one, other) => one.filter((item) => other.includes(item));
export const domainsOf = (signals) => signals.map(({ domain }) => domain);
export const namesOf = (signals) => signals.map(({ name }) => name);
export const partOf = (items, places) => places.map((place) => items[place]);
export const freeEntry = ({ outputs }) => domainsOf(outputs).map(upTo);
export const isFree = (f, entry) => entry.every((set, output) => set.length === f.outputs[output].domain);
export const meetEntries = (one, other) => one.map((set, output) => meet(set, other[output]));
export const isPossible = (entry) => entry.every((set) => set.length > 0);
export const contains = (sets, values) => values.every((value, place) => sets[place].includes(value));

/** In counting order. */
export const assignmentsOf = (signals) =>
  signals.reduce(
    (all, { domain }) => all.flatMap((head) => upTo(domain).map((last) => [...head, last])),
    [[]],
  );

export const widthOf = (classes, radix) => upTo(32).find((width) => radix ** width >= classes);
export const radixOf = (f) => Math.max(...domainsOf([...f.inputs, ...f.outputs]));

export const spellEntry = (signals, entry) =>
  entry.map((set, place) => (set.length === signals[place].domain ? "-" : set.join())).join(" ");
export const readEntry = (signals, text) =>
  text
    .split(" ")
    .map((word, place) => (word === "-" ? upTo(signals[place].domain) : word.split(",").map(Number)));

/** One output of a PLA, from the characters of the rows that contain the minterm. */
function plaSet(type, characters) {
  const [isOn, isOff, isDash] = [/[14]/, /0/, /[-2]/].map((pattern) => pattern.test(characters));
  if (isDash && type.includes("d")) return [0, 1];
  if (!type.includes("r")) return [Number(isOn)];
  return [0, 1].filter((value) => !(value === 0 ? isOn : isOff));
}

/** A row of a PLA has `characters` for its outputs, and one of a matrix has `outputs`. */
export function entryAt(f, minterm) {
  const rows = f.rows.filter(({ inputs }) => contains(inputs, minterm));
  return f.type
    ? f.outputs.map((_, output) => plaSet(f.type, rows.map(({ characters }) => characters[output]).join("")))
    : rows.map(({ outputs }) => outputs).reduce(meetEntries, freeEntry(f));
}

export const tableOf = (f) =>
  assignmentsOf(f.inputs).map((minterm) => ({ minterm, entry: entryAt(f, minterm) }));
export const relevantOf = (f) => tableOf(f).filter(({ entry }) => !isFree(f, entry));
export const isConsistent = (f) => tableOf(f).every(({ entry }) => isPossible(entry));

/** The numbered rows that blankets are made of. */
export function matrixOf(f) {
  const setsOf = ({ outputs, characters }) => outputs ?? [...characters].map((own) => plaSet("fr", own));
  const rows =
    f.type && f.type !== "fr"
      ? relevantOf(f).map(({ minterm, entry }) => ({
          inputs: minterm.map((value) => [value]),
          outputs: entry,
        }))
      : f.rows.map((row) => ({ inputs: row.inputs, outputs: setsOf(row) }));
  return rows
    .map((row, index) => ({ ...row, number: index + 1 }))
    .filter(({ outputs }) => !isFree(f, outputs));
}

/** The minterms at which `valuesAt` gives some output a value that it must not have. */
export const mistakesOf = (f, valuesAt) =>
  relevantOf(f)
    .filter(({ minterm, entry }) => !contains(entry, valuesAt(minterm)))
    .map(({ minterm }) => minterm.join(""));
