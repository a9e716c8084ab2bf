/** One operation on one cell: its six events as a waveform and a table, beside those of a good cell, and its automaton. */
import type { Column, MetricsView, TableView, View, WaveformView } from "../../analysis/views.ts";
import { automatonGraph } from "./automaton.ts";
import {
  type CellEvent,
  type CellOperation,
  type CellRun,
  formatEvent,
  type Level,
  type LineFault,
  LINES,
  runCell,
} from "./lines.ts";

const SIGNALS = [...LINES, "s"] as const;
/** By the first letter of the operation. */
export const EVENT_NAMES: Record<string, string[]> = {
  w: ["rest", "set b, bn", "raise w", "store", "lower w", "rest"],
  r: ["rest", "float b", "raise w", "discharge", "lower w", "rest"],
  c: ["rest", "float m", "set c, cn", "m reacts", "sense m", "rest"],
};
const LEGEND =
  "w is the word line, b and bn the bit lines, c and cn the compare lines, m the match line and s the stored bit. " +
  "h and l float high and low, I is intermediate, and ? is 0 or 1.";
const DRAWN: Record<Level, string> = { 0: "0", 1: "1", h: "1", l: "0", I: "X", "?": "X" };

export function describeOperation(operation: CellOperation): string {
  if (operation === "r") return "a read";
  const verb = operation[0] === "w" ? "write" : "compare";
  return operation[1] === "x"
    ? `a masked ${verb}`
    : `a ${verb} ${verb === "write" ? "of" : "with"} ${operation[1]}`;
}

function differing(event: CellEvent, good: CellEvent): string[] {
  return SIGNALS.filter((signal) => event[signal] !== good[signal]);
}

function metricsOf(run: CellRun, good: CellRun, isFaulty: boolean): MetricsView {
  const outcomes = [
    ["Holds afterwards", run.next, good.next],
    ["Response", run.response, good.response],
  ] as const;
  const metrics = outcomes.flatMap(([label, value, expected]): MetricsView["metrics"] => {
    if (value === null) return [];
    if (!isFaulty) return [{ label, value }];
    return [
      { label, value, detail: `${expected} in a good cell`, tone: value === expected ? "good" : "bad" },
    ];
  });
  return { type: "metrics", metrics };
}

/** A signal that the fault changes is drawn twice, with the good one above. */
function waveformOf(names: string[], { events }: CellRun, good: CellRun): WaveformView {
  const signals = SIGNALS.flatMap((signal) => {
    const [values, expected] = [events, good.events].map((run) =>
      run.map((event) => DRAWN[event[signal]]).join(""),
    );
    if (values === expected) return [{ name: signal, values }];
    const wrong = [...events.keys()].filter((step) => values[step] !== expected[step]);
    return [
      { name: `${signal}, good`, values: expected },
      { name: `${signal}, faulty`, values, wrong },
    ];
  });
  const steps = names.map((detail, step) => ({ label: String(step + 1), detail }));
  return { type: "waveform", title: "The lines of the cell", steps, spans: [], signals };
}

function tableOf(names: string[], { events }: CellRun, good: CellRun, fault?: LineFault): TableView {
  const columns: Column[] = [
    { label: "Event", style: "number" },
    { label: "Action" },
    { label: "Good cell", style: "code" },
  ];
  if (fault) columns.push({ label: `With ${fault}`, style: "code" }, { label: "Differs in", isToned: true });
  const differences = events.map((event, step) => differing(event, good.events[step]));
  return {
    type: "table",
    title: "Events, as w b·bn c·cn m s",
    columns,
    rows: events.map((event, step) => [
      String(step + 1),
      names[step],
      formatEvent(good.events[step]),
      ...(fault ? [formatEvent(event), differences[step].join(", ")] : []),
    ]),
    tones: differences.map((signals) => (signals.length > 0 ? "bad" : undefined)),
    footnote: LEGEND,
  };
}

/** `fault` is a type of the `input` library. */
export function cellViews(operation: CellOperation, state: 0 | 1, fault?: LineFault): View[] {
  const [run, good] = [runCell(operation, state, fault), runCell(operation, state)];
  const names = EVENT_NAMES[operation[0]];
  return [
    metricsOf(run, good, fault !== undefined),
    waveformOf(names, run, good),
    tableOf(names, run, good, fault),
    automatonGraph(fault),
  ];
}
