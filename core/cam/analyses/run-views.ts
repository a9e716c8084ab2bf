/** What `cam run` shows. */
import type { Completed, OutcomeKey } from "../../analysis/contract.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Medium, ReplayView, TableView, View } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import { defectTable, failureTable, withMore } from "./findings.ts";
import { injectionOf, type injectionInputs, type InjectionOptions } from "./injection.ts";
import { runReplay } from "./replaying.ts";
import type { RunResult } from "./run-result.ts";
import { describeCam } from "./wording.ts";

type Finished = Completed<typeof injectionInputs, InjectionOptions, RunResult>;

const MOST_ROWS = { window: 1000, report: 64, terminal: 16 };

function contentsTable({ contents, valid, memory }: RunResult, most: number): TableView {
  return {
    type: "table",
    title: "Final contents",
    columns: [
      { label: "Word" },
      { label: "Data", style: "code" },
      ...(memory.valid ? [{ label: "Valid", style: "code" as const }] : []),
    ],
    rows: contents
      .slice(0, most)
      .map((data, word) => [`w${word}`, data, ...(memory.valid ? [valid[word]] : [])]),
    footnote: withMore(contents.length - most),
  };
}

function matchLineTable(lines: string[], cycles: number[], most: number): TableView {
  return {
    type: "table",
    title: "Match lines, with word 0 on the left",
    columns: [
      { label: "Cycle", style: "number" },
      { label: "Lines", style: "code" },
    ],
    rows: lines.slice(0, most).map((own, index) => [formatCount(cycles[index]), own]),
    footnote: withMore(lines.length - most),
  };
}

export function runViews(result: RunResult, medium: Medium): View[] {
  const { failures, failureCount, faults, matchLines, memory, init, kept } = result;
  const most = MOST_ROWS[medium];
  const failed = failureTable("Failed checks", failures.slice(0, most), failureCount);
  return [
    ...(medium === "terminal" ? [] : (kept?.views ?? [])),
    ...(failureCount > 0 ? [{ ...failed, items: failed.rows.map(([cycle]) => cycle), itemColumn: 0 }] : []),
    ...defectTable(faults),
    ...(matchLines
      ? [matchLineTable(matchLines, result.matchCycles ?? [], Math.max(most, MOST_ROWS.window))]
      : []),
    contentsTable(result, most),
    {
      type: "notes",
      title: "Assumptions",
      notes: [`${describeCam(memory)}.`, `Every cell, valid bit and arbitrary choice starts as ${init}.`],
    },
  ];
}

function replayFrom({ inputs, options, context }: Finished, cycle: number | null): ReplayView {
  const injection = injectionOf(inputs, options, context);
  const { name, trace } = injection;
  const ofCycle =
    cycle === null ? [] : range(trace.length).filter((index) => trace.at(index).cycle === cycle);
  return runReplay(injection, { title: name, opening: ofCycle.at(-1) }, context.checkpoint);
}

export function illustrateRun(finished: Finished): void {
  finished.result.kept = { views: [replayFrom(finished, finished.result.firstInconsistent)] };
}

/** The item is the cycle of a failure. */
export function explainRun(finished: Finished, { item }: OutcomeKey): View[] {
  return [replayFrom(finished, Number(item.replaceAll(",", "")))];
}
