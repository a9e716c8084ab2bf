import { defineAnalysis } from "../../analysis/contract.ts";
import { exactInteger, formatCount, formatDecimal, formatSeconds, plural } from "../../analysis/format.ts";
import type { MetricsView } from "../../analysis/views.ts";
import { memoryInput } from "../../memory/design.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { formatLength, testInput } from "../documents.ts";
import { contentsBefore, countAccesses, lengthOf } from "../march/measure.ts";
import { formatElement, formatTest } from "../march/model.ts";
import type { Geometry, Program } from "../march/program.ts";
import { readMarchTest } from "../march/reader.ts";
import { programOf, sizeOf, testOptions } from "./options.ts";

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
  contentsBefore: (string | null)[];
}

function costOf(program: Program, size: Geometry, cycleNs: number | undefined): Cost {
  const { reads, writes } = countAccesses(program, size);
  const seconds = cycleNs && (Number(reads + writes) * cycleNs) / 1e9;
  return {
    operations: exactInteger(reads + writes),
    reads: exactInteger(reads),
    writes: exactInteger(writes),
    seconds,
  };
}

function metricsOf({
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
  return { type: "metrics", metrics };
}

export const info = defineAnalysis({
  name: "ram info",
  title: "Test length and time",
  summary: "The canonical form of a March test, its length and time, and the contents before each element",
  live: true,
  inputs: { test: testInput, memory: memoryInput },
  options: testOptions,

  run(inputs, options, context) {
    const program = programOf(inputs.test[0], options, context);
    const size = sizeOf(options);
    if (options.cycleNs && !size) context.warn("--cycle-ns gives a time only with --rows and --cols.");
    const result: InfoResult = {
      test: program.test.name,
      notation: formatTest(program.test),
      length: lengthOf(program),
      elements: program.elements.length,
      elementLengths: program.elements.map((element) => lengthOf(program, [element])),
      contentsBefore: program.elements.map((element) => contentsBefore(program, element)),
      ...(size && costOf(program, size, options.cycleNs)),
    };
    return { result };
  },

  verdict({ test, length, elements, seconds }) {
    const time = seconds === undefined ? "" : ` and takes ${formatSeconds(seconds)}`;
    return {
      status: "none",
      sentence: `${test} is a ${formatLength(length)} test of ${plural(elements, "element")}${time}.`,
    };
  },

  present(result) {
    const { elements } = readMarchTest({ name: result.test, text: result.notation }, NO_WARNINGS);
    const rows = result.contentsBefore.map((contents, index) => [
      String(index),
      formatElement(elements[index % elements.length]),
      formatDecimal(result.elementLengths[index]),
      contents ?? "unknown",
    ]);
    return [
      metricsOf(result),
      { type: "source", title: "Notation", text: result.notation },
      {
        type: "table",
        title: "Elements",
        columns: [
          { label: "Number", style: "number" },
          { label: "Element", style: "code" },
          { label: "Length", style: "number" },
          { label: "Contents before", style: "code" },
        ],
        rows,
      },
    ];
  },
});
