import { defineAnalysis } from "../../analysis/contract.ts";
import { exactInteger, formatCount, formatDecimal, formatSeconds, plural } from "../../analysis/format.ts";
import type { MetricsView, View } from "../../analysis/views.ts";
import { formatLength, testInput } from "../documents.ts";
import { contentsBefore, countAccesses, lengthOf } from "../march/measure.ts";
import { formatElement, formatTest } from "../march/model.ts";
import { contentsOfBlock, costOf, type Counts, storageBits } from "../schedule/cost.ts";
import { arrayInputs, layoutOptions, TestSetup } from "./laying-out.ts";
import { blockMap } from "./trace-views.ts";
import { readMarchTest } from "../march/reader.ts";
import { NO_WARNINGS } from "../../text/lines.ts";

/** Counts above 2^53 are decimal strings. */
interface Cost {
  operations: number | string;
  reads: number | string;
  writes: number | string;
  seconds?: number;
}

export interface InfoResult extends Partial<Cost> {
  test: string;
  notation: string;
  length: number;
  elements: number;
  elementLengths: number[];
  /** Null for `rowcol` and for a transparent test. */
  contentsBefore: (string | null)[] | null;
  transparent: boolean;
  blocks: number;
  /** The copy and the vectors of a test that begins with `save`. */
  storageBits?: number;
  /** Absent from some stored runs, whose notation gives their elements. */
  kept?: { elements: string[]; pictures: View[] };
}

type Figures = Omit<InfoResult, "test" | "notation" | "elements">;

const LONGEST_SHOWN = 72;

function timed({ reads, writes }: Counts, cycleNs: number | undefined): Cost {
  const seconds = cycleNs && (Number(reads + writes) * cycleNs) / 1e9;
  return {
    operations: exactInteger(reads + writes),
    reads: exactInteger(reads),
    writes: exactInteger(writes),
    seconds,
  };
}

function plainFigures(setup: TestSetup, cycleNs: number | undefined): Figures {
  const program = setup.program();
  return {
    length: lengthOf(program),
    elementLengths: program.elements.map((element) => lengthOf(program, [element])),
    contentsBefore: program.elements.map((element) => contentsBefore(program, element)),
    ...(setup.size && timed(countAccesses(program, setup.size), cycleNs)),
    transparent: false,
    blocks: 1,
    kept: { elements: program.elements.map(({ written }) => formatElement(written)), pictures: [] },
  };
}

function scheduledFigures(setup: TestSetup, cycleNs: number | undefined): Figures {
  const schedule = setup.schedule();
  const [{ length, elementLengths, blocks, ...counts }, { isTransparent, routines }] = [
    costOf(schedule),
    schedule,
  ];
  const passes =
    routines.map((routine) => routine.passes).find((own) => own.length === elementLengths.length) ?? [];
  return {
    length,
    elementLengths,
    contentsBefore: isTransparent || schedule.isRowCol ? null : contentsOfBlock(schedule),
    ...timed(counts, cycleNs),
    transparent: isTransparent,
    blocks,
    storageBits: storageBits(schedule),
    kept: {
      elements: passes.map(({ written }) => formatElement(written)),
      pictures: schedule.hasBlocks ? [blockMap(schedule)] : [],
    },
  };
}

function keptOfNotation({ test, notation, elementLengths }: InfoResult): NonNullable<InfoResult["kept"]> {
  const { elements } = readMarchTest({ name: test, text: notation }, NO_WARNINGS);
  return {
    elements: elementLengths.map((_, index) => formatElement(elements[index % elements.length])),
    pictures: [],
  };
}

function cut(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

function metricsOf({
  blocks,
  storageBits: storage,
  length,
  elements,
  operations,
  reads = 0,
  writes = 0,
  seconds,
}: InfoResult): MetricsView {
  const metrics: MetricsView["metrics"] = [
    { label: "Length", value: formatLength(length), detail: plural(elements, "element") },
  ];
  if (operations !== undefined) {
    const detail = `${formatCount(reads)} reads, ${formatCount(writes)} writes`;
    metrics.push({ label: "Operations", value: formatCount(operations), detail });
  }
  if (seconds !== undefined)
    metrics.push({ label: "Test time", value: formatSeconds(seconds), detail: "without pauses" });
  if (blocks > 1) metrics.push({ label: "Blocks", value: formatCount(blocks) });
  if (storage !== undefined)
    metrics.push({ label: "Storage", value: plural(storage, "bit"), detail: "the copy and the vectors" });
  return { type: "metrics", metrics };
}

export const info = defineAnalysis({
  name: "ram info",
  title: "Test length and time",
  summary: "The canonical form of a March test, its length and time, and the contents before each element",
  live: true,
  inputs: { test: testInput, ...arrayInputs },
  options: layoutOptions,

  run(inputs, options, context) {
    const setup = new TestSetup(inputs.test[0], inputs, options, context);
    if (options.cycleNs && !setup.size) context.warn("--cycle-ns gives a time only with --rows and --cols.");
    const figures = (setup.isPlain ? plainFigures : scheduledFigures)(setup, options.cycleNs);
    const result: InfoResult = {
      test: setup.test.name,
      notation: formatTest(setup.test),
      elements: figures.elementLengths.length,
      ...figures,
    };
    return { result };
  },

  verdict({ test, length, elements, seconds, transparent }) {
    const time = seconds === undefined ? "" : ` and takes ${formatSeconds(seconds)}`;
    return {
      status: "none",
      sentence: `${test} is a ${formatLength(length)} ${transparent ? "transparent " : ""}test of ${plural(elements, "element")}${time}.`,
    };
  },

  present(result) {
    const { contentsBefore: contents, kept = keptOfNotation(result) } = result;
    const rows = kept.elements.map((element, index) => [
      String(index),
      element.includes(":") ? cut(element) : element,
      formatDecimal(result.elementLengths[index]),
      ...(contents ? [cut(contents[index] ?? "unknown")] : []),
    ]);
    return [
      metricsOf(result),
      { type: "source", title: "Notation", text: result.notation },
      ...kept.pictures,
      {
        type: "table",
        title: "Elements",
        columns: [
          { label: "Number", style: "number" },
          { label: "Element", style: "code" },
          { label: "Length", style: "number" },
          ...(contents ? [{ label: "Contents before", style: "code" as const }] : []),
        ],
        rows,
      },
    ];
  },
});
