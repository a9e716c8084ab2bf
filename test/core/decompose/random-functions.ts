/** Random functions, their files, and random sets U and V. */
import { executeHere } from "../../support/analyse.ts";
import { chance, pick, several, someOf } from "../protocol/trials.ts";
import { assignmentsOf, isConsistent, namesOf, partOf, spellEntry, upTo } from "./reference-function.ts";

export const TYPES = ["f", "fd", "fr", "fdr"];

export const signalsOf = (prefix, domains) =>
  domains.map((domain, index) => ({ name: prefix + (index + 1), domain }));

function randomSet(random, { domain }, widePercent) {
  const value = random.below(domain);
  return upTo(domain).filter((other) => other === value || chance(random, widePercent));
}

/** Some are cubes that overlap, and some are tables of minterms. A row that would contradict the others is left out. */
function withRows(random, f, outputsOf, mayConflict) {
  const cubes = chance(random, 50)
    ? several(random.below(12), () => f.inputs.map((signal) => randomSet(random, signal, 35)))
    : someOf(random, assignmentsOf(f.inputs), pick(random, [40, 70, 100])).map((minterm) =>
        minterm.map((value) => [value]),
      );
  for (const inputs of cubes) {
    f.rows.push({ inputs, ...outputsOf() });
    if (!mayConflict && cubes.length < 12 && !isConsistent(f)) f.rows.pop();
  }
  return f;
}

export function randomPla(
  random,
  domains,
  { type = pick(random, TYPES), mayConflict = false, alphabet = "" } = {},
) {
  const outputs = signalsOf(
    "y",
    several(1 + random.below(3), () => 2),
  );
  const letters = alphabet || pick(random, ["01", "0011-", "000111-~234"]);
  const outputsOf = () => ({ characters: outputs.map(() => pick(random, letters)).join("") });
  return withRows(
    random,
    { type, inputs: signalsOf("x", domains), outputs, rows: [] },
    outputsOf,
    mayConflict,
  );
}

export function randomMatrix(random, domains, { mayConflict = false } = {}) {
  const outputs = signalsOf(
    "y",
    several(1 + random.below(2), () => 2 + random.below(3)),
  );
  const percent = pick(random, [0, 30, 60]);
  const outputsOf = () => ({ outputs: outputs.map((signal) => randomSet(random, signal, percent)) });
  return withRows(random, { inputs: signalsOf("x", domains), outputs, rows: [] }, outputsOf, mayConflict);
}

/** Binary, with multi-valued inputs, or with multi-valued outputs too. */
export function randomFunction(random, inputs, options = {}) {
  const kind = random.below(4);
  const domains = several(inputs, () => (kind > 1 && chance(random, 35) ? 3 : 2));
  return kind === 3 ? randomMatrix(random, domains, options) : randomPla(random, domains.sort(), options);
}

/** The lines before the rows, and the rows. */
export function linesOf({ type, inputs, outputs, rows, isNamed }) {
  if (!type) {
    const declared = (signals) => signals.map(({ name, domain }) => `${name}:${domain}`).join(" ");
    return [
      [`.inputs ${declared(inputs)}`, `.outputs ${declared(outputs)}`],
      rows.map((row) => `${spellEntry(inputs, row.inputs)} | ${spellEntry(outputs, row.outputs)}`),
    ];
  }
  const fields = inputs.map(({ domain }) => domain).filter((domain) => domain > 2);
  const spell = (set, input) =>
    inputs[input].domain > 2
      ? ` ${upTo(inputs[input].domain)
          .map((value) => Number(set.includes(value)))
          .join("")}`
      : spellEntry([inputs[input]], [set]);
  const shape =
    fields.length > 0
      ? [[".mv", inputs.length + 1, inputs.length - fields.length, ...fields, outputs.length].join(" ")]
      : [`.i ${inputs.length}`, `.o ${outputs.length}`];
  const names = isNamed ? [`.ilb ${namesOf(inputs).join(" ")}`, `.ob ${namesOf(outputs).join(" ")}`] : [];
  return [
    [...shape, ...names, `.type ${type}`],
    rows.map((row) => `${row.inputs.map(spell).join("")} ${row.characters}`),
  ];
}

export const textOf = (f) => `${linesOf(f).flat().join("\n")}\n`;

export function randomSplit(random, { inputs }, sharedPercent = 25) {
  const order = random.shuffle(upTo(inputs.length));
  const v = order.slice(0, 1 + random.below(Math.min(3, inputs.length))).sort();
  const u = upTo(inputs.length).filter((input) => !v.includes(input) || chance(random, sharedPercent));
  return { u, v };
}

export function splitOptions({ inputs }, { u, v }) {
  const listOf = (set) => namesOf(partOf(inputs, set)).join();
  return { v: listOf(v), ...(u.some((input) => v.includes(input)) && { u: listOf(u) }) };
}

export function runOn(verb, f, options = {}, outputs = {}) {
  const name = f.type ? "f.pla" : "f.smx";
  return executeHere(`decompose ${verb}`, { function: name }, options, { [name]: textOf(f) }, outputs);
}
