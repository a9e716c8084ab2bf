import * as z from "zod";
import { defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { code, listed } from "../../analysis/listing.ts";
import { amount, metricsOf, OPEN_VERDICT } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import type { View } from "../../analysis/views.ts";
import { bestOf, wiresOf } from "../exact/choosing.ts";
import { counterOf, refreshing } from "../exact/counting.ts";
import { frontOf } from "../exact/double.ts";
import { Effort } from "../exact/effort.ts";
import { countCandidates, solvedSplits } from "../exact/search.ts";
import { widthOf } from "../function/model.ts";
import type { Split } from "../function/split.ts";
import { functionInputs, radixOption, Setup } from "./setup.ts";

interface BoundSet {
  v: string[];
  shared: string[];
}

interface Ranked extends BoundSet {
  u: string[];
  classes: number[];
  hInputs: number;
}

/** With `--double`, the histogram is by the inputs of h, `minHInputs` stands for `minClasses`, and the best have `u` and `classes`. */
export interface BoundSetSearch {
  candidates: number;
  minClasses?: number | null;
  minHInputs?: number | null;
  histogram: Record<string, number>;
  best: (BoundSet & Partial<Ranked>)[];
  decomposable: number;
  /** Whether every candidate was solved, and exactly. */
  optimal: boolean;
  limitReached?: true;
  kept: { name: string; isDouble: boolean; ranked: Ranked[] };
}

const RANKED = 200;

/** Gives the classes of each g, and the inputs of h. */
function solverOf(
  { relation, radix, effort: { budget } }: Setup,
  size: number,
  isDouble: boolean,
): (split: Split, effort: Effort) => [number[], number] {
  if (isDouble) {
    const fresh = refreshing(relation, budget);
    return (split, effort) => {
      const { relation: copy, algebra } = fresh();
      const { counts } = bestOf(frontOf(copy, split, effort, algebra).points, radix);
      return [counts, wiresOf(counts, radix)];
    };
  }
  const counter = counterOf(relation, size, budget);
  return (split, effort) => {
    const { count } = counter(split, effort);
    return [[count], split.u.length + widthOf(count, radix)];
  };
}

function verdictOf({
  candidates,
  decomposable,
  best,
  kept: { name, isDouble, ranked },
}: BoundSetSearch): Verdict {
  if (ranked.length === 0) return OPEN_VERDICT;
  const [{ classes, hInputs, v }] = ranked;
  const least = isDouble ? `${plural(hInputs, "input")} of h` : plural(classes[0], "class", "classes");
  const share = `${formatCount(decomposable)} of ${plural(candidates, "bound set")} ${decomposable === 1 ? "decomposes" : "decompose"} ${name}.`;
  return {
    status: "none",
    sentence: `${share} The best, ${v.join(" ")}${best.length > 1 ? ` and ${formatCount(best.length - 1)} more, have` : ", has"} ${least}.`,
  };
}

export const search = defineAnalysis({
  name: "decompose search",
  title: "Bound sets",
  summary: "Ranks every bound set of one size by its fewest classes",
  live: true,
  inputs: functionInputs,
  options: z.object({
    size: option(z.int().min(1), {
      label: "Inputs in V",
      help: "the size of each bound set",
      placeholder: "K",
      usual: true,
    }),
    shared: option(z.int().min(0).default(0), {
      label: "Of those also in U",
      help: "how many of its inputs are in U as well",
      placeholder: "S",
      usual: true,
    }),
    double: option(z.boolean().default(false), {
      label: "Double",
      help: "rank double separations, by the inputs of h",
      usual: true,
    }),
    radix: radixOption,
  }),
  suggestedOptions: { size: 2 },

  run(inputs, { size, shared, double: isDouble, radix }, context): Findings<BoundSetSearch> {
    const setup = new Setup(inputs, context, radix);
    const [{ relation, effort: whole }, { length }] = [setup, setup.read.inputs];
    if (size > length) throw inputError(`--size must be at most ${length}, the number of inputs.`);
    if (shared > size) throw inputError("--shared must be at most --size.");
    const total = countCandidates(relation, size, shared);
    const kept: BoundSetSearch["kept"] = { name: relation.name, isDouble, ranked: [] };
    const result: BoundSetSearch = {
      candidates: 0,
      histogram: {},
      best: [],
      decomposable: 0,
      optimal: true,
      kept,
    };
    const scoreOf = ({ classes, hInputs }: Ranked): number => (isDouble ? hInputs : classes[0]);
    const trim = (): unknown =>
      kept.ranked.sort((one, other) => scoreOf(one) - scoreOf(other)).splice(RANKED);
    let [least, unproved] = [Infinity, undefined as Problem | undefined];
    const solve = solverOf(setup, size, isDouble);
    const solved = solvedSplits(relation, size, shared, (split) => {
      // The limit on nodes is for each set by itself.
      const effort = new Effort(whole.budget, whole.left);
      const answer = solve(split, effort);
      unproved ??= effort.limit;
      return answer;
    });
    const stopped = untilLimit(() => {
      for (const [split, [classes, hInputs]] of solved) {
        const [u, v, both] = [split.u, split.v, split.shared].map((own) => setup.namesOf(own));
        const ranked = { v, shared: both, u, classes, hInputs };
        const score = scoreOf(ranked);
        if (score < least) [least, result.best] = [score, []];
        if (score === least) result.best.push(isDouble ? ranked : { v, shared: both });
        result.histogram[score] = (result.histogram[score] ?? 0) + 1;
        result.decomposable += Number(Math.max(hInputs, size, isDouble ? u.length : 0) < length);
        if (kept.ranked.push(ranked) > 4 * RANKED) trim();
        context.progress(++result.candidates, total);
      }
    });
    trim();
    const limit = stopped ?? unproved;
    const minimum = { [isDouble ? "minHInputs" : "minClasses"]: Number.isFinite(least) ? least : null };
    return {
      result: { ...minimum, ...result, optimal: !limit, ...(limit && { limitReached: true }) },
      limit,
    };
  },

  next({ kept: { isDouble, ranked } }, { inputs, options: { radix } }) {
    const analysis = isDouble ? "decompose double" : "decompose single";
    return ranked.slice(0, 1).map(({ u, v, shared }) => ({
      analysis,
      inputs,
      options: { v: v.join(), u: shared.length > 0 ? u.join() : undefined, radix },
    }));
  },

  verdict: verdictOf,

  present({ candidates, decomposable, histogram, kept: { isDouble, ranked } }, medium): View[] {
    const points = Object.entries(histogram).map(([score, count]) => ({
      x: Number(score),
      y: count,
      label: plural(count, "bound set"),
    }));
    const xLabel = isDouble ? "Inputs of h" : "Classes";
    const rows = ranked.map(({ v, shared, classes, hInputs }) => [
      v.join(" "),
      shared.join(" "),
      classes.join(" × "),
      String(hInputs),
    ]);
    const columns = [
      code("V"),
      code("Also in U"),
      ...["Classes", "Inputs of h"].map((label) => ({ label, style: "number" as const })),
    ];
    const footnote = candidates > ranked.length ? `The best of ${formatCount(candidates)}.` : undefined;
    return [
      ...metricsOf(amount("Bound sets", candidates), amount("Decompositions", decomposable)),
      {
        type: "chart",
        title: `Bound sets by their ${xLabel.toLowerCase()}`,
        xLabel,
        yLabel: "Bound sets",
        isWhole: true,
        series: [{ name: "Bound sets", style: "bars", points }],
      },
      ...listed(
        {
          title: "The best bound sets",
          columns,
          rows: rows.slice(0, medium === "window" ? RANKED : 20),
          isSortable: true,
          footnote,
        },
        medium,
      ),
    ];
  },
});
