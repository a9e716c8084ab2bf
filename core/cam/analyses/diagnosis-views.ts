/** What `cam diagnose` shows. */
import type { Completed, OutcomeKey, Source } from "../../analysis/contract.ts";
import { formatCount, formatPercent, listSome, plural } from "../../analysis/format.ts";
import type { Medium, MetricsView, TableView, View } from "../../analysis/views.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { readLog } from "../diagnosis/log.ts";
import { uniformRun } from "../engine/logic.ts";
import { FaultSource } from "../faults/selection.ts";
import { witnessOf } from "../grading/whole-array.ts";
import { siteMap, typeOf } from "../pictures/places.ts";
import { findTest } from "../test/catalogue.ts";
import { readSuite, traceOf } from "../test/suite.ts";
import type {
  diagnosisInputs,
  DiagnosisOptions,
  DiagnosisResult,
  DictionaryResult,
  LocationResult,
  LogResult,
} from "./diagnosis-result.ts";
import { defectTable, failureTable, withMore } from "./findings.ts";
import { gradingOf } from "./grading.ts";
import { runReplay } from "./replaying.ts";
import { describeCam } from "./wording.ts";

type Finished = Completed<typeof diagnosisInputs, DiagnosisOptions, DiagnosisResult>;

const MOST_ROWS = { window: 1000, report: 100, terminal: 20 };
const MOST_CLASS_SIZES = 12;

function metrics(
  { memory }: DiagnosisResult,
  ...figures: [label: string, value: string, detail?: string][]
): MetricsView {
  return {
    type: "metrics",
    metrics: figures.map(([label, value, detail]) => ({ label, value, detail })),
    basis: describeCam(memory),
  };
}

function logViews(result: LogResult, most: number): View[] {
  const { candidates, candidateCount, total, types, memory, kept } = result;
  const shown = candidates.slice(0, most);
  const sites = groupBy(candidates, (id) => id.slice(typeOf(id).length)).size;
  const table: TableView = {
    type: "table",
    title: "Candidates",
    columns: [{ label: "Fault", style: "code" }, { label: "Electrical defects" }],
    rows: shown.map((id) => [
      id,
      Object.hasOwn(result.defects, typeOf(id)) ? listSome(result.defects[typeOf(id)], 2) : "–",
    ]),
    items: shown,
    footnote: withMore(candidateCount - shown.length),
  };
  if (Object.keys(result.defects).length === 0)
    [table.columns, table.rows] = [table.columns.slice(0, 1), shown.map((id) => [id])];
  const advice =
    "No single fault of these libraries fits. Check the test and the size, or add libraries; the part may also have several faults.";
  return [
    metrics(
      result,
      ["Candidates", formatCount(candidateCount), `of ${plural(total, "fault")}`],
      ["Types", formatCount(types.length)],
      [candidates.length < candidateCount ? "Sites, at least" : "Sites", formatCount(sites)],
      ["Failed checks", formatCount(kept.failures.length)],
    ),
    ...(candidateCount > 0
      ? [siteMap("Candidates on the array", memory, candidates), table]
      : [{ type: "notes" as const, title: "No candidate", notes: [advice] }]),
    ...defectTable(types),
    failureTable("The log", kept.failures.slice(0, most), kept.failures.length),
  ];
}

function locationViews(result: LocationResult, most: number): View[] {
  const { cells, cycles, failingElements, faults, memory, kept } = result;
  const steps = kept.steps.slice(0, most);
  const map = siteMap(
    "Located cells",
    memory,
    cells.map((cell) => `@${cell}`),
  );
  const table: TableView = {
    type: "table",
    title: "Location steps",
    columns: [
      { label: "Test", style: "code" },
      { label: "Cycles", style: "number" },
      { label: "Failed checks", style: "number" },
      { label: "Names", style: "code" },
    ],
    rows: steps.map((step) => [
      step.name,
      formatCount(step.cycles),
      formatCount(step.failures),
      listSome(step.cells, 8) || "–",
    ]),
    items: steps.map(({ name }) => name),
    footnote: withMore(kept.steps.length - steps.length),
  };
  return [
    metrics(
      result,
      ["Cells", formatCount(cells.length), `for ${listSome(faults, 3)}`],
      ["Failing elements", failingElements.join(", ") || "none", "of MLT-1"],
      ["Cycles", formatCount(cycles), `in ${plural(kept.steps.length, "test")}`],
    ),
    table,
    ...(cells.length > 0
      ? [
          {
            ...map,
            marks: map.marks.map((mark) => ({
              ...mark,
              label: mark.label.replaceAll("@", ""),
              item: undefined,
            })),
          },
        ]
      : []),
    ...defectTable(faults),
  ];
}

function dictionaryViews(result: DictionaryResult, most: number): View[] {
  const { total, detected, coverage, classes, unique, largestClass, kept } = result;
  const shown = kept.largest.slice(0, most);
  const sizes = kept.sizes.toSorted(([one], [other]) => one - other);
  const [small, large] = [sizes.slice(0, MOST_CLASS_SIZES), sizes.slice(MOST_CLASS_SIZES)];
  const bars = small.map(([size, count]) => ({
    label: size === 1 ? "alone" : `one of ${formatCount(size)}`,
    part: size * count,
    whole: detected,
  }));
  if (large.length > 0)
    bars.push({
      label: "one of more",
      part: large.reduce((sum, [size, count]) => sum + size * count, 0),
      whole: detected,
    });
  const table: TableView = {
    type: "table",
    title: "The largest classes",
    columns: [
      { label: "Size", style: "number" },
      { label: "Faults", style: "code" },
      { label: "Failures", style: "number" },
      { label: "The first", style: "code" },
    ],
    rows: shown.map(({ size, faults, failures, first }) => [
      formatCount(size),
      faults.slice(0, 3).join(", ") + (size > 3 ? ", …" : ""),
      formatCount(failures),
      first,
    ]),
    items: shown.map(({ faults }) => faults[0]),
    itemColumn: 1,
    footnote: withMore(classes - shown.length),
  };
  const figures = metrics(
    result,
    ["Coverage", formatPercent(coverage), `${formatCount(detected)} of ${plural(total, "fault")}`],
    ["Classes", formatCount(classes), "each with its own failures"],
    ["Told apart", formatCount(unique), "alone in their class"],
    ["Largest class", formatCount(largestClass)],
  );
  if (classes === 0) return [figures];
  return [
    figures,
    { type: "bars", title: "Detected faults, by the size of their class", bars },
    table,
    ...defectTable(shown.flatMap(({ faults }) => faults.slice(0, 3))),
  ];
}

export function diagnosisViews(result: DiagnosisResult, medium: Medium): View[] {
  if ("candidates" in result) return logViews(result, MOST_ROWS[medium]);
  return "cells" in result
    ? locationViews(result, MOST_ROWS[medium])
    : dictionaryViews(result, MOST_ROWS[medium]);
}

/** The item is a step such as `flr0 row=2`. */
function stepReplay({ inputs, options, context }: Finished, { init }: LocationResult, item: string): View[] {
  const [name, param] = item.split(" ");
  const suite = readSuite([findTest(name) as Source], { ...options, param }, context.warn);
  const faults = new FaultSource(suite.cam, inputs.faults, options.pcl, context).injected(options.fault);
  const scenario = { trace: traceOf(suite, context.checkpoint), faults, run: uniformRun(init === 1 ? 1 : 0) };
  return [
    runReplay(
      scenario,
      { title: item, setting: { suite, libraries: inputs.faults, pcl: options.pcl } },
      context.checkpoint,
    ),
  ];
}

export function explainDiagnosis(finished: Finished, { item }: OutcomeKey): View[] {
  const { inputs, options, result, context } = finished;
  if ("cells" in result)
    return result.kept.steps.some(({ name }) => name === item) ? stepReplay(finished, result, item) : [];
  const suite = readSuite(inputs.test, options, context.warn);
  const { question, source } = gradingOf(
    suite,
    inputs.faults,
    { ...options, init: options.init ?? "any" },
    context,
  );
  const faults = source.injected(item);
  const log = inputs.log.map((own) => readLog(own, question.trace, context)).at(0);
  const run = log
    ? witnessOf({ ...question, logged: log.logged }, faults[0].behaviour)?.run
    : uniformRun(result.init === 1 ? 1 : 0);
  if (!run) return [];
  const telling = {
    title: item,
    lead: log && "This run gives exactly the log.",
    setting: { suite, libraries: inputs.faults, pcl: options.pcl },
  };
  return [
    runReplay({ trace: question.trace, faults, run }, telling, context.checkpoint),
    ...defectTable([item]),
  ];
}
