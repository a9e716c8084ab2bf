/** Transistor netlists and lists of vectors as documents. */
import type { DocumentKind, InputSpec, Source, Warn } from "../analysis/contract.ts";
import { inputError } from "../analysis/errors.ts";
import { plural } from "../analysis/format.ts";
import { blankCellMarks, linesOf } from "../text/lines.ts";
import { readDeck } from "./spice/reader.ts";

export const spiceKind: DocumentKind = {
  id: "spice",
  noun: "SPICE netlist",
  folder: "Cells",
  reviewable: true,
  extensions: [".sp", ".spice", ".cdl", ".spi", ".cir"],
  template: `* A two-input NAND gate
.subckt nand2 a b y VDD VSS
MP1 y a VDD VDD pmos
MP2 y b VDD VDD pmos
MN1 y a mid VSS nmos
MN2 mid b VSS VSS nmos
.ends
`,
  recognise: (text) => /^\s*\.subckt\s/im.test(text),
  // A document is checked on its own, so the files that it includes are not read.
  check: (source, warn) => plural(readDeck([source], () => undefined, warn).subcircuits.size, "subcircuit"),
  isInline: (reference) => reference.includes("\n"),
};

export const netlistInput = {
  kind: spiceKind,
  label: "Netlist",
  help: "SPICE or CDL files",
  positional: true,
  multiple: true,
  suggested: [{ name: "nand2", text: spiceKind.template }],
} satisfies InputSpec;

/** The one vector of a cell without inputs. */
const NO_INPUTS = "-";

/** A vector with a slip in it must be refused, and not passed over as a title. */
function isMeantAsVector(words: string[], width: number | undefined): boolean {
  const digits = words.length === 1 ? [...words[0]] : words;
  const binary = digits.filter((digit) => /^[01]$/.test(digit));
  return /^([01][01xz]*|-)$/.test(words[0]) || (digits.length === width && binary.length >= width / 2);
}

/**
 * With `inputs`, a line of as many single digits is one vector, as a spreadsheet saves it, and a header may name
 * them in any order.
 */
export function readVectors(source: Source, warn: Warn, inputs?: string[]): string[] {
  const lines = linesOf(source)
    .map((line) => ({ line, words: [...blankCellMarks(line.text.split(/#|\/\//)[0]).matchAll(/[^\s,;]+/g)] }))
    .filter(({ words }) => words.length > 0);
  const expected = inputs?.map((name) => name.toLowerCase()) ?? [];
  let columns: number[] | undefined;
  for (let skipped = 0; skipped < 2 && lines.length > 1; skipped++) {
    const names = lines[0].words.map(([name]) => name.toLowerCase());
    const isHeader = names.toSorted().join() === expected.toSorted().join();
    if (!isHeader && isMeantAsVector(names, inputs?.length)) break;
    const [{ line }] = lines.splice(0, 1);
    if (isHeader) columns = expected.map((name) => names.indexOf(name));
    else line.skipAsTitle(warn);
  }
  if (lines.length === 0) throw inputError(`${source.name} has no vectors.`);
  const vectors = lines.flatMap(({ line, words }) => {
    if (!inputs?.length && words.every(([word]) => word === NO_INPUTS)) return words.map(() => "");
    for (const word of words)
      if (!/^[01]+$/.test(word[0]))
        throw line.error(
          word.index,
          word[0].length,
          `"${word[0]}" is not a vector`,
          "Expected a 0 or 1 for each input.",
        );
    if (words.length === inputs?.length && words.every(([word]) => word.length === 1))
      return [words.map(([word]) => word).join("")];
    const wrong = inputs && words.find(([word]) => word.length !== inputs.length);
    if (wrong)
      throw line.error(
        wrong.index,
        wrong[0].length,
        `the vector ${wrong[0]} has ${plural(wrong[0].length, "digit")}`,
        inputs.length > 0
          ? `Expected ${inputs.length}, for ${inputs.join(" ")}.`
          : `The cell has no inputs, so its vector is ${NO_INPUTS}.`,
      );
    return words.map(([word]) => word);
  });
  return vectors.map((vector) => columns?.map((column) => vector[column]).join("") ?? vector);
}

export const vectorsKind: DocumentKind = {
  id: "cell-vectors",
  noun: "list of vectors",
  folder: "Cells",
  extensions: [".vectors"],
  template: "# One vector a line, in the order of the inputs\n11\n01\n",
  recognise: () => false,
  check: (source, warn) => plural(readVectors(source, warn).length, "vector"),
  isInline: (reference) => reference.includes("\n") || /^[\dxz,;\s-]+$/i.test(reference),
};

export const vectorsInput = {
  kind: vectorsKind,
  label: "Vectors",
  help: "vectors separated by commas, or a file with one on each line",
  ofTest: true,
} satisfies InputSpec;
