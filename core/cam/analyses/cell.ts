import * as z from "zod";
import { defineAnalysis } from "../../analysis/contract.ts";
import { capitalised } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import {
  CELL_OPERATIONS,
  type CellOperation,
  formatEvent,
  LINE_FAULTS,
  type LineFault,
  runCell,
  type Settled,
} from "../cell/lines.ts";
import { cellViews, describeOperation } from "../cell/views.ts";

export interface CellResult {
  events: string[];
  next: Settled;
  response: Settled | null;
  kept: { operation: CellOperation; state: 0 | 1; fault?: LineFault };
}

function describeOutcome({ next, response }: Pick<CellResult, "next" | "response">): string {
  const spell = (value: Settled): string => (value === "?" ? "either value" : value);
  return `${response === null ? "" : `answers ${spell(response)} and `}leaves ${spell(next)}`;
}

export const cell = defineAnalysis({
  name: "cam cell",
  title: "Inside a CAM cell",
  summary: "The six events on the lines of one cell during an operation, with or without a stuck line",
  live: true,
  inputs: {},
  options: z.object({
    op: option(z.enum(CELL_OPERATIONS), {
      label: "Operation",
      help: "a read, or a write or compare of 0, 1 or x (masked)",
      usual: true,
    }),
    state: option(z.enum(["0", "1"]), {
      label: "Stored bit",
      help: "what the cell holds before the operation",
      usual: true,
    }),
    fault: option(z.enum(LINE_FAULTS).optional(), {
      label: "Stuck line",
      help: "a type of the input library",
      usual: true,
    }),
  }),
  suggestedOptions: { op: "w1", state: "0", fault: "b-sa0" },

  run(_inputs, { op: operation, state: digit, fault }) {
    const state = digit === "0" ? 0 : 1;
    const { events, next, response } = runCell(operation, state, fault);
    const result: CellResult = {
      events: events.map(formatEvent),
      next,
      response,
      kept: { operation, state, fault },
    };
    return { result };
  },

  verdict(result) {
    const { operation, state, fault } = result.kept;
    const [outcome, good] = [result, runCell(operation, state)].map(describeOutcome);
    const action = `${describeOperation(operation)} in a cell that holds ${state} ${outcome}`;
    const contrast = outcome === good ? ", as in a good cell" : `; in a good cell it ${good}`;
    return {
      status: "none",
      sentence: fault ? `With ${fault}, ${action}${contrast}.` : `${capitalised(action)}.`,
    };
  },

  present: ({ kept }) => cellViews(kept.operation, kept.state, kept.fault),
});
