/** What is shown of a tour. The views need the tour itself, so a result should keep them. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import type { GraphView, MetricsView, SourceView, TableView, View } from "../../analysis/views.ts";
import { countBits } from "../../engines/bits.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { cubeNodes } from "../../memory/cube-layout.ts";
import {
  checkTour,
  edgeOf,
  missingEdges,
  spellState,
  statesOf,
  stepAlong,
  type Tour,
  type TourCheck,
} from "./tour.ts";

const [MOST_NUMBERED_BITS, MOST_DRAWN_BITS] = [4, 5];
const MOST_ROWS = 200;
const [STATES_PER_LINE, MOST_LISTED_STATES] = [8, 2048];
const SERIES = ["Sets a bit", "Clears a bit", "Taken again", "✗ Bad step"];
const [SETS, CLEARS, REPEATED, BAD] = SERIES.keys();

export function tourVerdict({ steps, edges, covered, badSteps, complete }: TourCheck): Verdict {
  const extent = complete
    ? `${edges === 2 ? "both" : `all ${formatCount(edges)}`} edges`
    : `${formatCount(covered)} of ${plural(edges, "edge")}`;
  const named = listSome(badSteps.map(String), 8);
  const bad = badSteps.length === 1 ? `; step ${named} does` : `; steps ${named} do`;
  return {
    status: complete && badSteps.length === 0 ? "pass" : "fail",
    sentence: `The tour covers ${extent} in ${plural(steps, "step")}${badSteps.length > 0 ? `${bad} not flip exactly one bit` : ""}.`,
  };
}

/** Undefined if the cube is too large to draw. */
export function cubeGraph(tour: Tour, marksMissing = true): GraphView | undefined {
  const { bits, steps } = tour;
  if (bits > MOST_DRAWN_BITS) return undefined;
  const isNumbered = bits <= MOST_NUMBERED_BITS;
  const nodes = cubeNodes(Array.from({ length: 1 << bits }, (_, state) => spellState(state, bits)));
  const edges: GraphView["edges"] = marksMissing
    ? missingEdges(tour).map((edge) => ({ ...stepAlong(edge, bits), label: "✗" }))
    : [];
  for (const indices of groupBy(
    [...steps.keys()],
    (index) => (steps[index].from << bits) | steps[index].to,
  ).values()) {
    const { from, to } = steps[indices[0]];
    const label =
      indices
        .slice(0, 2)
        .map((index) => index + 1)
        .join() + (indices.length > 2 ? "…" : "");
    const series = indices.length > 1 ? REPEATED : to > from ? SETS : CLEARS;
    if (from === to) nodes[from].label += ` ✗${label}`;
    else if (countBits(from ^ to) > 1) edges.push({ from, to, series: BAD, label: `✗${label}` });
    else edges.push({ from, to, series, label: isNumbered ? label : "" });
  }
  const used = edges.reduce((most, { series = 0 }) => Math.max(most, series + 1), 0);
  const notes = [
    isNumbered ? "Each arrow carries the numbers of its steps." : "Only bad steps are numbered.",
  ];
  if (edges.some(({ series }) => series === undefined)) notes.push("A dashed arrow is never taken.");
  if (steps.some(({ from, to }) => from === to)) notes.push("A ✗ in a state is a step that stays there.");
  const title = `The ${bits}-bit cube with its tour`;
  return { type: "graph", title, nodes, series: SERIES.slice(0, used), edges, footnote: notes.join(" ") };
}

function metricsOf({ steps, edges, covered, badSteps, complete }: TourCheck): MetricsView {
  return {
    type: "metrics",
    metrics: [
      {
        label: "Edges covered",
        value: `${formatCount(covered)} of ${formatCount(edges)}`,
        tone: complete ? "good" : "bad",
      },
      { label: "Steps", value: formatCount(steps) },
      {
        label: "Bad steps",
        value: formatCount(badSteps.length),
        tone: badSteps.length > 0 ? "bad" : undefined,
      },
    ],
  };
}

function tableOf<Item>(
  title: string,
  labels: string[],
  items: Item[],
  rowOf: (item: Item) => string[],
): TableView[] {
  if (items.length === 0) return [];
  const columns = labels.map((label) => ({ label, style: "code" as const }));
  const footnote =
    items.length > MOST_ROWS ? `The first ${MOST_ROWS} of ${formatCount(items.length)}.` : undefined;
  return [{ type: "table", title, columns, rows: items.slice(0, MOST_ROWS).map(rowOf), footnote }];
}

/** As a tour file, for a tour without restarts. */
export function formatStates(states: string[]): string {
  return (
    states
      .map((state, index) => state + ((index + 1) % STATES_PER_LINE === 0 ? "\n" : " "))
      .join("")
      .trimEnd() + "\n"
  );
}

export function statesListing(tour: Tour): SourceView {
  const isCut = tour.steps.length > MOST_LISTED_STATES;
  return {
    type: "source",
    title: isCut ? `The first ${formatCount(MOST_LISTED_STATES)} states` : "States",
    text: formatStates(statesOf({ ...tour, steps: tour.steps.slice(0, MOST_LISTED_STATES) })),
  };
}

export function tourViews(tour: Tour): View[] {
  const { bits, steps } = tour;
  const graph = cubeGraph(tour);
  const ends = ({ from, to }: Tour["steps"][number]): string[] => [
    spellState(from, bits),
    spellState(to, bits),
  ];
  const bad = [...steps.entries()].filter(([, step]) => edgeOf(step, bits) === undefined);
  return [
    metricsOf(checkTour(tour)),
    ...(graph ? [graph] : []),
    ...tableOf("Bad steps", ["Step", "From", "To", "Bits flipped"], bad, ([index, step]) => [
      String(index + 1),
      ...ends(step),
      String(countBits(step.from ^ step.to)),
    ]),
    ...tableOf("Edges never taken", ["From", "To"], missingEdges(tour), (edge) =>
      ends(stepAlong(edge, bits)),
    ),
  ];
}

/** A counter is one cycle through the states, and so misses no edge that it should take. */
export function counterViews(tour: Tour): View[] {
  const graph = cubeGraph(tour, false);
  return [statesListing(tour), ...(graph ? [graph] : [])];
}
