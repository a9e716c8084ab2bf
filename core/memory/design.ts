/** A memory design: a named geometry that supplies its options to any memory analysis, and its scrambling. */
import * as z from "zod";
import type { DocumentKind, InputSpec, Source, Warn } from "../analysis/contract.ts";
import { inputError, toProblem } from "../analysis/errors.ts";
import { formatCount } from "../analysis/format.ts";
import { option, type OptionValues, parseOptions } from "../analysis/options.ts";
import { type Line, linesOf } from "../text/lines.ts";
import { contentOf, refuseAsAmbiguous } from "../text/settings.ts";
import { isScramblingLine, ScramblingReader, type Topology } from "./topology.ts";
import { memoryLines } from "./settings.ts";

/** Keeps every address exact in a double. */
const MAX_SIDE = 2 ** 24;
const MAX_WIDTH = 1024;

export const memoryOptions = z.object({
  rows: option(z.int().min(1).max(MAX_SIDE).optional(), {
    label: "Rows",
    help: "rows of the array",
    placeholder: "R",
  }),
  cols: option(z.int().min(1).max(MAX_SIDE).optional(), {
    label: "Columns",
    help: "words in a row",
    placeholder: "C",
  }),
  width: option(z.int().min(1).max(MAX_WIDTH).default(1), {
    label: "Word width",
    help: "bits in a word",
    placeholder: "W",
  }),
  cycleNs: option(z.number().positive().optional(), {
    label: "Cycle time (ns)",
    help: "nanoseconds for one operation",
    placeholder: "N",
  }),
});

interface MemoryDesign {
  /** Those that it gives. */
  options: Partial<z.output<typeof memoryOptions>>;
  topology: Topology;
}

/** One word, or words that name a setting, and then a number. Any other first line is a title. */
const MISTYPED_SETTING =
  /^\s*([\w-]+[\s:=,;]*|.*\b(rows?|col\w*|width|bits|words|cycle)\b\D*)[\s:=,;][\d.,]+$/i;

function readSetting(line: Line, values: OptionValues): void {
  const expected = "Expected rows, cols, width, cycle-ns, rowmap, colmap, row[K], col[K] or invert.";
  const { key, written, complain } = memoryLines.read(line, values, expected);
  if (/^[1-9]\d{0,2},\d{3}$/.test(written) || (key !== "cycleNs" && /[.,]\d{3}$/.test(written)))
    refuseAsAmbiguous(written, complain);
  values[key] = written.replace(/^(\d+),(\d+)$/, "$1.$2");
  try {
    parseOptions(memoryOptions, { [key]: values[key] });
  } catch (error) {
    complain(toProblem(error).message.replace(/^--|\.$/g, ""));
  }
}

/** One `name value` a line; `:`, `=`, `,` or `;` may stand between them. */
export function readMemoryDesign(source: Source, warn: Warn): MemoryDesign {
  const values: OptionValues = {};
  const lines = linesOf(source).filter((line) => contentOf(line.text).trim() !== "");
  const scrambling = new Set(lines.filter((line) => isScramblingLine(contentOf(line.text))));
  for (const line of lines.filter((candidate) => !scrambling.has(candidate))) {
    const content = contentOf(line.text);
    const looksLikeSetting = memoryLines.keyOf(content) !== undefined || MISTYPED_SETTING.test(content);
    if (line === lines[0] && !looksLikeSetting) line.skipAsTitle(warn);
    else readSetting(line, values);
  }
  for (const key of ["rows", "cols"]) {
    if (!(key in values))
      throw inputError(`${source.name} does not give "${key}".`, `Add a line such as "${key} 256".`);
  }
  const { rows = 1, cols = 1, width, cycleNs } = parseOptions(memoryOptions, values);
  const reader = new ScramblingReader({ rows, cols });
  for (const line of scrambling) reader.read(line, contentOf(line.text));
  const options = { rows, cols, ...("width" in values && { width }), ...(cycleNs && { cycleNs }) };
  return { options, topology: reader.finish() };
}

export const memoryKind: DocumentKind = {
  id: "memory",
  noun: "memory design",
  folder: "Memories",
  reviewable: true,
  extensions: [".memory", ".topo"],
  template: "rows 256\ncols 64\nwidth 1\ncycle-ns 5\n",
  recognise: (text) => text.split("\n", 20).some((line) => memoryLines.keyOf(line) === "rows"),
  check(source, warn) {
    const { options, topology } = readMemoryDesign(source, warn);
    const { rows = 0, cols = 0, width = 1 } = options;
    const bits = BigInt(rows) * BigInt(cols) * BigInt(width);
    return `${formatCount(rows * cols)} words × ${width} = ${formatCount(bits.toString())} bits${topology.isPlain ? "" : ", scrambled"}`;
  },
  isInline: (reference) => reference.includes("\n"),
  supplies: (source, warn) => readMemoryDesign(source, warn).options,
};

export const memoryInput = {
  kind: memoryKind,
  label: "Memory",
  help: "a memory design, which supplies rows, columns, width, cycle time and scrambling",
  ifAbsent: "None: the options below give the size, if any",
} satisfies InputSpec;
