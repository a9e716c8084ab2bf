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
} satisfies InputSpec;

/** With `inputs`, a line of as many single digits is one vector, as a spreadsheet saves it. */
export function readVectors(source: Source, warn: Warn, inputs?: string[]): string[] {
  const lines = linesOf(source)
    .map((line) => ({ line, words: [...blankCellMarks(line.text.split(/#|\/\//)[0]).matchAll(/[^\s,;]+/g)] }))
    .filter(({ words }) => words.length > 0);
  for (
    let skipped = 0;
    skipped < 2 && lines.length > 1 && !/^[01][01xz]*$/i.test(lines[0].words[0][0]);
    skipped++
  ) {
    const [{ line, words }] = lines.splice(0, 1);
    const names = words.map(([name]) => name.toLowerCase());
    const expected = inputs?.map((name) => name.toLowerCase()) ?? [];
    if (names.join() === expected.join()) continue;
    if (names.toSorted().join() === expected.toSorted().join())
      throw line.error(
        0,
        line.text.length,
        "these inputs are in another order than the cell's",
        `Expected ${inputs?.join(" ")}.`,
      );
    line.skipAsTitle(warn);
  }
  if (lines.length === 0) throw inputError(`${source.name} has no vectors.`);
  return lines.flatMap(({ line, words }) => {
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
        `Expected ${inputs.length}, for ${inputs.join(" ") || "no inputs"}.`,
      );
    return words.map(([word]) => word);
  });
}

export const vectorsKind: DocumentKind = {
  id: "cell-vectors",
  noun: "list of vectors",
  folder: "Cells",
  extensions: [".vectors"],
  template: "# One vector a line, in the order of the inputs\n11\n01\n",
  recognise: () => false,
  check: (source, warn) => plural(readVectors(source, warn).length, "vector"),
  isInline: (reference) => reference.includes("\n") || /^[\dxz,;\s]+$/i.test(reference),
};

export const vectorsInput = {
  kind: vectorsKind,
  label: "Vectors",
  help: "vectors separated by commas, or a file with one on each line",
  ofTest: true,
} satisfies InputSpec;
