import { defineAnalysis } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { MetricsView, TableView } from "../../analysis/views.ts";
import { designInput } from "../design.ts";
import type { Cam } from "../model.ts";
import { testOptions } from "../options.ts";
import { arrowNotation, arrowsOf, expressionText } from "../test/arrows.ts";
import { type Counts, sumOf } from "../test/counting.ts";
import { testsInput } from "../test/documents.ts";
import { countOf, readSuite } from "../test/suite.ts";
import { describeSize, settledBy } from "./wording.ts";

export interface CountResult extends Counts {
  /** The sum of the `length` lines; null if a test has none. */
  claimed: number | null;
  matchesClaim: boolean | null;
  kept: {
    cam: Cam;
    tests: { name: string; notation: string; claim?: string }[];
    elements: (Counts & { test: string; notation: string })[];
  };
}

const KINDS = [
  ["writes", "Writes"],
  ["reads", "Reads"],
  ["compares", "Compares"],
  ["erases", "Erases"],
  ["drives", "Drives"],
] as const;
const LONGEST_ELEMENT = 72;

function metricsOf(result: CountResult): MetricsView {
  const { cycles, operations, claimed, matchesClaim, kept } = result;
  const metrics: MetricsView["metrics"] = [
    { label: "Cycles", value: formatCount(cycles), detail: describeSize(kept.cam) },
    claimed === null
      ? { label: "Claimed", value: "none", detail: "no length line" }
      : {
          label: matchesClaim ? "Claimed" : "Claimed wrongly",
          value: formatCount(claimed),
          detail: kept.tests.map(({ claim }) => claim).join(", then "),
          tone: matchesClaim ? "good" : "bad",
        },
    ...KINDS.filter(([key]) => result[key] > 0).map(([key, label]) => ({
      label,
      value: formatCount(result[key]),
    })),
  ];
  if (operations !== cycles)
    metrics.push({ label: "Operations", value: formatCount(operations), detail: "some share a cycle" });
  return { type: "metrics", metrics };
}

function elementTable(result: CountResult): TableView {
  const { tests, elements } = result.kept;
  const kinds = [...KINDS.filter(([key]) => result[key] > 0), ["cycles", "Cycles"] as const];
  return {
    type: "table",
    title: "Elements",
    columns: [
      { label: "Number", style: "number" },
      ...(tests.length > 1 ? [{ label: "Test" }] : []),
      { label: "Element", style: "code" },
      ...kinds.map(([, label]) => ({ label, style: "number" as const })),
    ],
    rows: elements.map((element, index) => [
      String(index + 1),
      ...(tests.length > 1 ? [element.test] : []),
      element.notation.length > LONGEST_ELEMENT
        ? `${element.notation.slice(0, LONGEST_ELEMENT)}…`
        : element.notation,
      ...kinds.map(([key]) => formatCount(element[key])),
    ]),
  };
}

export const count = defineAnalysis({
  name: "cam count",
  title: "CAM test length",
  summary: "The operations and cycles of a test beside the length that it claims, and its arrow notation",
  live: true,
  inputs: { test: testsInput, memory: designInput },
  options: testOptions,
  suggestedOptions: { words: 32, bits: 8 },

  run(inputs, options, { warn, checkpoint }) {
    const suite = readSuite(inputs.test, options, warn);
    const { elements, claimed, ...counts } = countOf(suite, checkpoint);
    const result: CountResult = {
      ...counts,
      claimed,
      matchesClaim: claimed === null ? null : claimed === counts.cycles,
      kept: {
        cam: suite.cam,
        tests: suite.tests.map((test) => ({
          name: test.name,
          notation: arrowNotation(test),
          claim: test.length && expressionText(test.length),
        })),
        elements: elements.map((element) => ({
          ...sumOf([element]),
          test: element.test,
          notation: arrowsOf(element.item),
        })),
      },
    };
    return { result };
  },

  verdict({ cycles, claimed, matchesClaim, kept: { tests, cam } }) {
    const subject = tests.map(({ name }) => name).join(" + ");
    const length = `${subject} takes ${plural(cycles, "cycle")} on ${describeSize(cam)}`;
    if (claimed === null) return { status: "none", sentence: `${length}.` };
    return matchesClaim
      ? { status: "pass", sentence: `${length}, as claimed.` }
      : { status: "fail", sentence: `${length}, not the ${formatCount(claimed)} claimed.` };
  },

  present(result, medium) {
    const { tests, elements } = result.kept;
    if (elements.length === 0) return [metricsOf(result)];
    const text = tests.flatMap(({ notation }) => notation || []).join("\n");
    const notation = { type: "source", title: "In arrow notation", text, leads: true } as const;
    return [metricsOf(result), ...(medium === "terminal" ? [] : [notation]), elementTable(result)];
  },

  settled: ({ kept }) => settledBy(kept.cam),
});
