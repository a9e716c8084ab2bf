/**
 * Test lengths over sizes. The table of configurations follows Table XIV of Li, "Testing Ternary Content Addressable
 * Memories With Comparison Faults Using March-Like Tests": a reconfigurable CAM may be tested in its cheapest shape.
 */
import * as z from "zod";
import { type Context, defineAnalysis } from "../../analysis/contract.ts";
import { inputError, toProblem } from "../../analysis/errors.ts";
import { formatCount, formatDecimal, percentOf, plural } from "../../analysis/format.ts";
import { itemsOf, option } from "../../analysis/options.ts";
import type { TableView, View } from "../../analysis/views.ts";
import { designInput } from "../design.ts";
import type { Size } from "../fitting.ts";
import { MAX_BITS, MAX_WORDS } from "../model.ts";
import { testOptions } from "../options.ts";
import { testsInput } from "../test/documents.ts";
import { countOf, readEachAlone, type Suite, unmetNeed } from "../test/suite.ts";
import { describeSize } from "./wording.ts";

/** By test; null where its `needs` line excludes the size. */
interface Lengths extends Size {
  cycles: Record<string, number | null>;
}

export interface SizesResult {
  tests: string[];
  againstWords: Lengths[];
  againstBits: Lengths[];
  configurations: Lengths[];
  /** By test; null if it applies to no configuration. */
  best: Record<string, (Size & { cycles: number; compares: number }) | null>;
}

/** The charts go from a 64th of the size to four times the size. */
const SCALES = [-6, -5, -4, -3, -2, -1, 0, 1, 2].map((power) => 2 ** power);
const FOLDS = [1, 2, 4];

function around(count: number, most: number): number[] {
  return [...new Set(SCALES.map((scale) => Math.min(most, Math.ceil(count * scale))))];
}

function readConfigurations(list: string): Size[] {
  const items = itemsOf(list.replace(/\s*[x×*]\s*/gi, "x"));
  if (items.length === 0) throw inputError("--configurations names no configuration.");
  return items.map((item) => {
    const [, count, unit, width] = /^(\d+)([km]?)x(\d+)$/i.exec(item) ?? ["", "0", "", "0"];
    const [words, bits] = [
      Number(count) * 1024 ** (unit === "" ? 0 : /k/i.test(unit) ? 1 : 2),
      Number(width),
    ];
    if (words < 1 || words > MAX_WORDS || bits < 1 || bits > MAX_BITS)
      throw inputError(
        `--configurations: "${item}" is not a size such as 64Kx36.`,
        `Expected 1 to ${formatCount(MAX_WORDS)} words, x, and 1 to ${formatCount(MAX_BITS)} bits.`,
      );
    return { words, bits };
  });
}

function foldingsOf({ words, bits }: Size): Size[] {
  return FOLDS.filter((fold) => words % fold === 0 && bits * fold <= MAX_BITS).map((fold) => ({
    words: words / fold,
    bits: bits * fold,
  }));
}

function resized(suite: Suite, { words, bits }: Size): Suite {
  return { ...suite, cam: { ...suite.cam, words, bits } };
}

/** On a chart, a size is also left out if the test names a word or a bit that is not there. */
function lengthsAt(size: Size, suites: Suite[], isAskedFor: boolean, { checkpoint }: Context): Lengths {
  const cyclesOf = (suite: Suite): number | null => {
    try {
      return unmetNeed(suite) ? null : countOf(suite, checkpoint).cycles;
    } catch (error) {
      if (isAskedFor || toProblem(error).kind !== "input") throw error;
      return null;
    }
  };
  return {
    ...size,
    cycles: Object.fromEntries(suites.map((suite) => [suite.tests[0].name, cyclesOf(resized(suite, size))])),
  };
}

function bestOf(
  suite: Suite,
  configurations: Lengths[],
  { checkpoint }: Context,
): SizesResult["best"][string] {
  const cyclesIn = ({ cycles }: Lengths): number => cycles[suite.tests[0].name] ?? Infinity;
  const best = configurations.reduce((least, other) => (cyclesIn(other) < cyclesIn(least) ? other : least));
  if (cyclesIn(best) === Infinity) return null;
  const { cycles, compares } = countOf(resized(suite, best), checkpoint);
  return { words: best.words, bits: best.bits, cycles, compares };
}

function inShort({ words, bits }: Size): string {
  return `${words % 1024 === 0 ? `${words / 1024}K` : words} × ${bits}`;
}

function lengthColumns(sizes: Lengths[]): TableView["columns"] {
  return sizes.map((size) => ({ label: inShort(size), style: "number" }));
}

function lengthCells(test: string, sizes: Lengths[]): string[] {
  return sizes.map(({ cycles }) => formatCount(cycles[test] ?? "–"));
}

function configurationTable({ tests, configurations, best }: SizesResult): TableView {
  const baseline = best[tests[0]]?.cycles;
  const isCompared = tests.length > 1 && Boolean(baseline);
  return {
    type: "table",
    title: "Cycles in each configuration",
    columns: [
      { label: "Test" },
      ...lengthColumns(configurations),
      { label: "Best" },
      { label: "Its compares", style: "number" },
      ...(isCompared ? [{ label: `Against ${tests[0]}`, style: "number" as const }] : []),
    ],
    rows: tests.map((test) => {
      const own = best[test];
      const share = own ? `${formatDecimal(percentOf(own.cycles, baseline ?? 0), 1)}%` : "–";
      return [
        test,
        ...lengthCells(test, configurations),
        own ? inShort(own) : "none",
        formatCount(own?.compares ?? "–"),
        ...(isCompared ? [share] : []),
      ];
    }),
    footnote: isCompared
      ? "The last column compares the cycles of each test in its own best configuration."
      : undefined,
  };
}

function curve(tests: string[], sizes: Lengths[], axis: keyof Size, asTable: boolean): View {
  const [xLabel, fixed] =
    axis === "words"
      ? ["Words (N)", plural(sizes[0].bits, "bit")]
      : ["Bits (B)", plural(sizes[0].words, "word")];
  const title = `Cycles against ${axis}, at ${fixed}`;
  if (asTable) {
    const rows = tests.map((test) => [test, ...lengthCells(test, sizes)]);
    return { type: "table", title, columns: [{ label: "Test" }, ...lengthColumns(sizes)], rows };
  }
  const series = tests.map((name) => ({
    name,
    points: sizes.flatMap(({ cycles, ...size }): [number, number][] =>
      cycles[name] === null ? [] : [[size[axis], cycles[name]]],
    ),
  }));
  return { type: "lines", title, xLabel, yLabel: "Cycles", series };
}

export const sizes = defineAnalysis({
  name: "cam sizes",
  title: "CAM test length by size",
  summary: "Cycles against words and against bits, and the cheapest configuration of a reconfigurable CAM",
  live: true,
  inputs: {
    test: {
      ...testsInput,
      help: "the tests to compare, each alone; all is every built-in test with steps",
      suggested: ["spta", "tcam1", "tcam2"],
    },
    memory: designInput,
  },
  options: z.object({
    ...testOptions.omit({ observe: true, priority: true }).shape,
    configurations: option(z.string().optional(), {
      label: "Configurations",
      help: "the shapes that the array can take, such as 64Kx36,32Kx72; by default its size, and words two and four times as wide",
      placeholder: "LIST",
      ifUnset: "up to 4× as wide",
      usual: true,
    }),
  }),
  suggestedOptions: { words: 65536, bits: 36 },

  run(inputs, options, context) {
    const { words, bits } = options;
    const suites = readEachAlone(inputs.test, options, context.warn);
    const shapes =
      options.configurations === undefined ? foldingsOf(options) : readConfigurations(options.configurations);
    const configurations = shapes.map((size) => lengthsAt(size, suites, true, context));
    const result: SizesResult = {
      tests: suites.map(({ tests }) => tests[0].name),
      againstWords: around(words, MAX_WORDS).map((count) =>
        lengthsAt({ words: count, bits }, suites, false, context),
      ),
      againstBits: around(bits, MAX_BITS).map((count) =>
        lengthsAt({ words, bits: count }, suites, false, context),
      ),
      configurations,
      best: Object.fromEntries(
        suites.map((suite) => [suite.tests[0].name, bestOf(suite, configurations, context)]),
      ),
    };
    return { result };
  },

  verdict({ tests, best }) {
    const shortest = tests
      .flatMap((test) => (best[test] ? [{ test, ...best[test] }] : []))
      .sort((one, other) => one.cycles - other.cycles)
      .at(0);
    if (!shortest) return { status: "none", sentence: "No test applies to any of these configurations." };
    const subject =
      tests.length > 1 ? `The shortest is ${shortest.test}, configured` : `${shortest.test} is shortest`;
    return {
      status: "none",
      sentence: `${subject} as ${describeSize(shortest)}: ${plural(shortest.cycles, "cycle")}.`,
    };
  },

  present: (result, medium) => [
    configurationTable(result),
    curve(result.tests, result.againstWords, "words", medium === "terminal"),
    curve(result.tests, result.againstBits, "bits", medium === "terminal"),
  ],
});
