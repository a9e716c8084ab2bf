/** The state graph of a group of cells, as the papers' proofs use it: which transitions a test makes, and which it sees. */
import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { GraphView, View } from "../../analysis/views.ts";
import { lowestBit } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { testInput } from "../documents.ts";
import { Projector } from "../engine/projection.ts";
import { cellsOf, dataOf, kindOf, READ, WRITE } from "../engine/symbols.ts";
import type { Shape } from "../faults/model.ts";
import { readPlaces } from "../faults/places.ts";
import { formatElement } from "../march/model.ts";
import type { Program } from "../march/program.ts";
import { programOf, readCorner } from "./options.ts";
import { MOST_DRAWN_CELLS, spellState, stateGraph } from "./state-graph.ts";

interface Arc {
  /** A digit for each cell, in address order. */
  from: string;
  to: string;
  /** Those that take it; none if it is missing. */
  elements: number[];
  /** The cells that, at some taking of it, are not read before they are next written. */
  unread: number[];
}

export interface Arcs {
  test: string;
  shape: string;
  total: number;
  taken: number;
  /** Taken, and for each cell at least once followed by a read of it. */
  observed: number;
  arcs: Arc[];
  kept: { elements: string[] };
}

function arcsOf(
  program: Program,
  { cells, height, width }: Shape,
  corner: { row: number; column: number },
  isDown: boolean,
): Arc[] {
  const geometry = { rows: corner.row + height, cols: corner.column + width };
  const addresses = cells.map(
    ({ row, column }) => (corner.row + row) * geometry.cols + corner.column + column,
  );
  const projector = new Projector(program, { geometry, addresses, bits: cells.map(() => 0) }, "own");
  const [slots, all] = [range(cells.length), 2 ** cells.length - 1];
  const spell = (state: number): string => spellState(state, cells.length);
  const arcs = range(all + 1).flatMap((state) =>
    slots.map((slot) => ({
      from: spell(state),
      to: spell(state ^ (1 << slot)),
      elements: new Set<number>(),
      read: 0,
    })),
  );
  // For each cell, the arcs since it was last written.
  const pending = slots.map((): typeof arcs => []);
  let [state, known] = [0, 0];
  program.elements.forEach((element, index) => {
    for (const { symbol } of projector.project(
      element,
      element.order === "down" || (element.order === "any" && isDown) ? "down" : "up",
    )) {
      const [cell, slot] = [cellsOf(symbol), lowestBit(cellsOf(symbol))];
      if (kindOf(symbol) === READ) for (const arc of pending[slot]) arc.read |= cell;
      if (kindOf(symbol) !== WRITE) continue;
      pending[slot] = [];
      if (known === all && (state & cell) !== dataOf(symbol)) {
        const arc = arcs[state * slots.length + slot];
        arc.elements.add(index);
        for (const waiting of pending) waiting.push(arc);
      }
      [state, known] = [(state & ~cell) | dataOf(symbol), known | cell];
    }
  });
  return arcs.map(({ from, to, elements, read }) => ({
    from,
    to,
    elements: [...elements],
    unread: slots.filter((slot) => ((read >> slot) & 1) === 0),
  }));
}

function graphOf({ arcs, shape, kept }: Arcs): GraphView {
  return stateGraph(
    `State graph of ${shape}`,
    arcs.map(({ from, to, elements, unread }) => ({
      from,
      to,
      series: elements.at(0),
      label: elements.length === 0 ? "✗" : `${elements[0]}${unread.length > 0 ? "?" : ""}`,
    })),
    (element) => `${element} ${kept.elements[element]}`,
    "An arc has the number of the first element that takes it. ✗ and dashes: never taken. ?: some cell is never read after it.",
  );
}

export const arcs = defineAnalysis({
  name: "ram arcs",
  title: "State graph of a cell group",
  summary: "Which transitions of a group of adjacent cells a test makes, and which it misses",
  live: true,
  inputs: { test: testInput },
  options: z.object({
    shape: option(z.string().default("P1"), {
      label: "Shape",
      help: "P1 to P6, SQ, or a picture such as ##/#.",
      placeholder: "SHAPE",
      usual: true,
    }),
    at: option(z.string().default("0,0"), {
      label: "Top left",
      help: "where the shape lies, which matters if the test has patterns",
      placeholder: "ROW,COL",
      usual: true,
    }),
    any: option(z.enum(["up", "down"]).default("up"), {
      label: "⇕ runs",
      help: "the direction of each ⇕ element",
    }),
  }),

  run({ test }, options, context): Findings<Arcs> {
    const program = programOf(test[0], { width: 1 }, context);
    const complain = (message: string, hint?: string): never => {
      throw inputError(`--shape: ${message}.`, hint);
    };
    const [shape, ...others] = readPlaces(options.shape, complain);
    if (
      shape.kind !== "shape" ||
      others.length > 0 ||
      shape.cells.length === 0 ||
      shape.cells.length > MOST_DRAWN_CELLS
    )
      return complain(`expected one shape of 1 to ${MOST_DRAWN_CELLS} cells`);
    const all = arcsOf(program, shape, readCorner(options.at, undefined), options.any === "down");
    const taken = all.filter(({ elements }) => elements.length > 0);
    const result: Arcs = {
      test: program.test.name,
      shape: shape.name,
      total: all.length,
      taken: taken.length,
      observed: taken.filter(({ unread }) => unread.length === 0).length,
      arcs: all,
      kept: { elements: program.elements.map(({ written }) => formatElement(written)) },
    };
    return { result };
  },

  verdict: ({ test, shape, total, taken, observed }) => ({
    status: "none",
    sentence: `${test} takes ${taken === total ? "all" : `${formatCount(taken)} of the`} ${plural(total, "arc")} of ${shape}, and reads every cell after ${observed === taken ? "each" : formatCount(observed)} of them.`,
  }),

  present(result): View[] {
    const open = result.arcs.filter(({ elements, unread }) => elements.length === 0 || unread.length > 0);
    const rows = open.map(({ from, to, elements, unread }) => [
      `${from} → ${to}`,
      elements.length === 0
        ? "never taken"
        : `taken by element ${elements.join(", ")}, with no read of cell ${unread.join(", ")} before its next write`,
    ]);
    const table: View = {
      type: "table",
      title: "Arcs that are not covered",
      columns: [{ label: "Arc", style: "code" }, { label: "Why" }],
      rows,
      footnote: "Cells count from 0 in address order.",
    };
    return [graphOf(result), ...(rows.length > 0 ? [table] : [])];
  },
});
