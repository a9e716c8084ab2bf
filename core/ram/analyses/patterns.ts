import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import type { MetricsView, View } from "../../analysis/views.ts";
import { testInput } from "../documents.ts";
import type { Region } from "../engine/instances.ts";
import { MAX_CELLS } from "../faults/model.ts";
import { readNeighbourhood } from "../faults/neighbourhood.ts";
import { readShape } from "../faults/places.ts";
import { type Exercise, exerciseGroups, exerciseWeights, type Spread } from "./exercise.ts";
import { arrayInputs, layoutOptions, startingContents, startOption, TestSetup } from "./laying-out.ts";
import { readCorner } from "./options.ts";

export interface PatternsResult extends Exercise {
  test: string;
}

/** Undefined for `rowcol`. */
function readGroups(text: string): Region | undefined {
  const written = text.toLowerCase().replace(/\s/g, "");
  const refuse = (): never => {
    throw inputError(
      `--groups: "${text}" is not a kind of group.`,
      "Expected type1, type2, a picture such as ##/#., any:K or rowcol.",
    );
  };
  if (written === "rowcol") return undefined;
  if (written.startsWith("type")) return readNeighbourhood(written, "--groups");
  if (!/^(any:0*[1-9]\d*|p[1-6]|sq|[#v./]*[#v][#v./]*)$/.test(written)) refuse();
  const region: Region = written.startsWith("any:")
    ? { kind: "anywhere", cellCount: Number(written.slice(4)) }
    : readShape(written, refuse);
  if ((region.kind === "shape" ? region.cells.length : region.cellCount) <= MAX_CELLS) return region;
  throw limitError(`--groups: a group may have ${MAX_CELLS} cells.`);
}

function describeSpread({ possible, min, max }: Spread): string {
  return min === possible
    ? `all ${formatCount(possible)}`
    : `${formatCount(min)}${max > min ? ` to ${formatCount(max)}` : ""} of ${formatCount(possible)}`;
}

export const patterns = defineAnalysis({
  name: "ram patterns",
  title: "Patterns exercised",
  summary: "The joint states and transitions that a test brings about in each group of cells",
  live: true,
  inputs: { test: { ...testInput, suggested: ["march-76n"] }, ...arrayInputs },
  options: z.object({
    groups: option(z.string().default("type1"), {
      label: "Groups",
      help: "type1, type2, a picture such as ##/#., any:K for every K cells, or rowcol for each cell's weights",
      placeholder: "KIND",
      usual: true,
    }),
    at: option(z.string().optional(), {
      label: "Group to draw",
      help: "the top left of the group to draw, or the cell for rowcol; by default one that sees least",
      placeholder: "ROW,COL",
      usual: true,
    }),
    init: startOption,
    ...layoutOptions.omit({ cycleNs: true }).shape,
  }),
  suggestedOptions: { rows: 8, cols: 8 },

  run(inputs, options, context): Findings<PatternsResult> {
    const region = readGroups(options.groups);
    const schedule = new TestSetup(inputs.test[0], inputs, options, context).schedule();
    const at = options.at === undefined ? undefined : readCorner(options.at, schedule.size);
    const run = { schedule, contents: startingContents(schedule, options.init), at };
    return {
      result: {
        test: schedule.name,
        ...(region ? exerciseGroups(run, region, context) : exerciseWeights(run, context)),
      },
    };
  },

  verdict: ({ test, groups, states, arcs, eulerian }) => ({
    status: "none",
    sentence:
      `${test} takes ${groups === 1 ? "the one group" : `each of ${plural(groups, "group")}`} through ${describeSpread(states)} states` +
      `${arcs ? ` and ${describeSpread(arcs)} arcs` : ""}${eulerian ? ", its March elements taking each arc exactly once" : ""}.`,
  }),

  present({ groups, states, arcs, eulerian, kept }): View[] {
    const metricOf = (label: string, spread: Spread): MetricsView["metrics"][number] => ({
      label,
      value:
        spread.max > spread.min
          ? `${formatCount(spread.min)} to ${formatCount(spread.max)}`
          : formatCount(spread.min),
      detail: `of ${formatCount(spread.possible)} in each group`,
      tone: spread.min === spread.possible ? "good" : "bad",
    });
    const ofArcs = arcs
      ? [
          metricOf("Arcs", arcs),
          { label: "Eulerian", value: eulerian ? "yes" : "no", detail: "each arc exactly once" },
        ]
      : [];
    return [
      {
        type: "metrics",
        metrics: [{ label: "Groups", value: formatCount(groups) }, metricOf("States", states), ...ofArcs],
      },
      ...kept.pictures,
    ];
  },
});
