/** The kinds of document that the RAM analyses read. */
import type { DocumentKind, InputSpec, Source, Warn } from "../analysis/contract.ts";
import { FaultlineError } from "../analysis/errors.ts";
import { formatDecimal, plural } from "../analysis/format.ts";
import { NO_WARNINGS } from "../text/lines.ts";
import { familyLibraries, findLibrary, libraries, librarySource } from "./faults/libraries.ts";
import { looksLikeFault, readFaults } from "./faults/reader.ts";
import { readBackgrounds } from "./march/backgrounds.ts";
import { catalogue, catalogueText, readEntry, sizedTests, splitShorthand } from "./march/catalogue.ts";
import { lengthOf } from "./march/measure.ts";
import { isPlain, isTransparent, type MarchTest } from "./march/model.ts";
import { compileTest } from "./march/program.ts";
import { readMarchTest } from "./march/reader.ts";
import { isNotation } from "./march/tokens.ts";

/** `saf,sof` or `saf,<0/1/->`: in a file, the first would be the name of the second. */
const LISTS_SEVERAL = /^[^<:=(]*,/;

export function formatLength(length: number): string {
  return `${formatDecimal(length)}n`;
}

/** The length of a test on its own, with words as wide as its data. */
function standaloneLength(test: MarchTest): number {
  const operations = test.elements.flatMap((element) => (element.kind === "march" ? element.operations : []));
  const width = operations.reduce(
    (widest, { data }) => Math.max(widest, typeof data === "string" ? 1 : data.digits.length),
    1,
  );
  return lengthOf(compileTest(test, readBackgrounds(undefined, width)));
}

/** A document is checked on its own, so the files that it names are not read. A shorthand has no elements until it is run. */
function readAlone(source: Source, warn: Warn): { test?: MarchTest; files: string[] } {
  const files = new Set<string>();
  const include = (name: string): Source => {
    files.add(name);
    return { name, text: "0" };
  };
  const test = splitShorthand(source.text) ? undefined : readMarchTest(source, warn, include);
  return { test, files: [...files] };
}

function describeTest(source: Source, warn: Warn): string {
  const { test, files } = readAlone(source, warn);
  if (!test) return "Written out when it is run";
  if (files.length > 0) return `Reads ${files.join(", ")} when it is run`;
  const elements = plural(test.elements.length, "element");
  if (test.elements.every(isPlain)) return `${formatLength(standaloneLength(test))}, ${elements}`;
  return `${isTransparent(test) ? "Transparent" : "Needs a size"}, ${elements}`;
}

/** False also for a text with an error, which the analysis will report. */
export function needsSize(source: Source, kind: DocumentKind): boolean {
  try {
    if (kind === faultsKind) return readFaults(source, NO_WARNINGS).some(({ isByPosition }) => isByPosition);
    return !readAlone(source, NO_WARNINGS).test?.elements.every(isPlain);
  } catch (error) {
    if (error instanceof FaultlineError) return false;
    throw error;
  }
}

export const testKind: DocumentKind = {
  id: "march-test",
  noun: "March test",
  folder: "Tests",
  reviewable: true,
  extensions: [".march"],
  template: "⇕(w0);\n⇑(r0,w1);\n⇓(r1,w0)\n",
  recognise: (text) => /^[^#<\n]*([({,;]\s*w[01]|fill\s*\()|^[\s{]*(save|sig)\s*(;|$)/im.test(text),
  check: describeTest,
  builtIns: {
    list: () => [
      ...catalogue.map((entry) => ({
        name: entry.name,
        summary: formatLength(standaloneLength(readEntry(entry))),
      })),
      ...sizedTests.flatMap(({ name, example = name, summary }) =>
        example ? [{ name: example, summary }] : [],
      ),
    ],
    find(name) {
      const { family, parameter = "" } = splitShorthand(name) ?? {};
      if (!family || isNotation(parameter)) return catalogueText(name);
      return { name: `${family}:${parameter}`, text: `${family}:${parameter}\n` };
    },
  },
  isInline: isNotation,
};

export const faultsKind: DocumentKind = {
  id: "ram-faults",
  noun: "fault library",
  folder: "Fault libraries",
  reviewable: true,
  extensions: [".faults", ".fp"],
  template: "# One fault a line: [name:] primitive [* primitive] [@ place]\n[coupling]\nshort: <0w1;0/1/->\n",
  recognise: (text) => /[<⟨][^<>⟨⟩\n]*[/:][^<>⟨⟩\n]*[>⟩]|^[^#\n]*\baf\s+[xy]=/im.test(text),
  check(source, warn) {
    const faults = readFaults(source, warn);
    if (faults.some(({ isByPosition }) => isByPosition))
      return "Counted for each position, when a size is given";
    return `${plural(faults.length, "fault")} in ${plural(new Set(faults.map(({ group }) => group)).size, "class", "classes")}`;
  },
  builtIns: {
    list: () => [
      ...libraries.map(({ name, summary }) => ({ name, summary })),
      ...familyLibraries.map(({ name, example = name, summary }) => ({ name: example, summary })),
    ],
    find: librarySource,
  },
  isInline: (reference) =>
    reference.includes("\n") ||
    (looksLikeFault(reference) && !findLibrary(reference) && !LISTS_SEVERAL.test(reference)),
  commaSeparated: true,
};

export const testInput = {
  kind: testKind,
  label: "March test",
  ofTest: true,
  help: "a test of the catalogue, a file, or March notation",
  suggested: ["march-c-"],
} satisfies InputSpec;

export const faultsInput = {
  kind: faultsKind,
  label: "Fault libraries",
  help: "libraries and files separated by commas, or one fault",
  multiple: true,
  suggested: ["static"],
} satisfies InputSpec;
