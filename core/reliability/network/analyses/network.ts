import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Verdict } from "../../../analysis/contract.ts";
import { inputError, limitError, untilLimit } from "../../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../../analysis/format.ts";
import { code, listed } from "../../../analysis/listing.ts";
import { OPEN_VERDICT } from "../../../analysis/metrics.ts";
import { option } from "../../../analysis/options.ts";
import type { MetricsView, View } from "../../../analysis/views.ts";
import { range } from "../../../engines/combinatorics.ts";
import { Random } from "../../../engines/random.ts";
import { type Chance, isAtLeast } from "../../chance.ts";
import { chanceFrom, decimalFrom } from "../../reading/values.ts";
import { formatDowntime, formatNines, formatReliability, formatRisk } from "../../wording.ts";
import {
  byApproximation,
  byReducedModel,
  bySampling,
  bySweep,
  type Estimate,
  NOTHING_KNOWN,
  type Report,
} from "../methods.ts";
import { formatOption, maxSetsOption, Network, networkInputs, SUGGESTED_TERMINALS } from "../network.ts";
import { type NetworkPanel, panelOf, panelViews, singlePointsOf } from "../pictures/panel.ts";
import { chanceOptions } from "../probabilities.ts";
import { terminalOptions } from "../terminals.ts";
import { labelOf } from "../topology.ts";
import { maxTermsOption } from "./sdp.ts";

const options = terminalOptions.extend({
  ...chanceOptions.shape,
  method: option(z.enum(["exact", "bounds", "monte-carlo", "approx", "reduced"]).default("exact"), {
    label: "Method",
    help: "a frontier sweep, that sweep without its least likely states, sampling, or a paper's approximation",
    usual: true,
  }),
  require: option(z.number().min(0).max(1).optional(), {
    label: "Required reliability",
    help: "exit with 1 if the reliability is lower",
    placeholder: "R",
    usual: true,
  }),
  importance: option(z.boolean().default(false), {
    label: "Importance",
    help: "give Birnbaum's importance of each part; by the exact method only",
    usual: true,
  }),
  fail: option(z.string().optional(), {
    label: "Failed parts",
    help: "links and nodes to take as down",
    placeholder: "NAMES",
    usual: true,
  }),
  tolerance: option(z.number().min(0).max(1).default(1e-6), {
    label: "Tolerance",
    help: "the widest gap between the bounds",
    placeholder: "D",
  }),
  samples: option(z.int().min(1).default(100_000), {
    label: "Samples",
    help: "the trials of monte-carlo",
    placeholder: "N",
  }),
  full: option(z.boolean().default(false), {
    label: "All shared nodes",
    help: "approx conditions on every shared node, and is then exact",
  }),
  model: option(z.int().min(1).max(3).default(1), {
    label: "Reduced model",
    help: "2 leaves the links at the target unchanged, and 3 those at the source",
    placeholder: "N",
  }),
  maxSets: maxSetsOption,
  maxTerms: maxTermsOption,
  format: formatOption,
});

type Options = z.output<typeof options>;

export interface NetworkReliability {
  nodes: number;
  links: number;
  method: Options["method"];
  exact: boolean;
  reliability: number;
  unreliability: number;
  /** Null for the reduced model, which is no bound either way. */
  lower: number | null;
  upper: number | null;
  samples?: number;
  importance?: { name: string; kind: "link" | "node"; birnbaum: number }[];
  /** Null if the bounds lie on both sides of the requirement. */
  meets?: boolean | null;
  limitReached?: true;
  kept: {
    /** What it is the reliability of. */
    subject: string;
    estimate: Omit<Estimate, "importance">;
    required?: number;
    /** The parts of `importance`, and their labels. */
    ranked: [part: number, label: string][];
    critical?: string[];
    panel?: NetworkPanel;
  };
}

const NAMES_LISTED = 8;
/** Below this, a failure probability that is 1 − R has lost digits that matter. */
const LEAST_BY_SUBTRACTION = 1e-8;
/** What such a probability may be off by, so that it decides no requirement that is as near. */
const ROUNDING_OF_A_SUM = 1e-14;

function solve(
  network: Network,
  chances: Chance[],
  given: Options,
  { settings }: Context,
  report: Report,
): void {
  switch (given.method) {
    case "exact":
      return bySweep(network, chances, { importance: given.importance }, report);
    case "bounds":
      return bySweep(network, chances, { tolerance: given.tolerance }, report);
    case "monte-carlo":
      return bySampling(network, chances, given.samples, new Random(settings.seed), report);
    case "approx":
      return byApproximation(network, chances, given, report);
    case "reduced":
      return byReducedModel(network, chances, given.model, report);
  }
}

function subjectOf(network: Network): string {
  if (network.setFile) return `${network.name} works`;
  const [{ terminals, nodeCount }, { parts, linkCount }] = [network.graph, network];
  const labels = terminals.map((node) => labelOf(parts[linkCount + node]));
  if (terminals.length <= 2) return `${labels[0]} reaches ${labels.at(-1)}`;
  return `${terminals.length === nodeCount ? "All" : "The"} ${formatCount(terminals.length)} terminals of ${network.name} are connected`;
}

function metricsFor(estimate: NetworkReliability["kept"]["estimate"]): MetricsView {
  const { exact, lower, upper, samples } = estimate;
  const range =
    lower && upper ? `${formatReliability(lower)} to ${formatReliability(upper)}` : "no bound either way";
  const answer = exact
    ? ({ value: "Exact", tone: "good" } as const)
    : ({
        value: lower && samples === undefined ? "Bounds" : "Estimate",
        tone: "neutral",
        detail: samples === undefined ? range : `${range} at 95%, from ${plural(samples, "sample")}`,
      } as const);
  return {
    type: "metrics",
    metrics: [
      {
        label: "Reliability",
        value: formatReliability(estimate),
        detail: exact || estimate.down > 0 ? formatNines(estimate) : undefined,
      },
      { label: "Failure", value: formatRisk(estimate.down) },
      { label: "Downtime a year", value: formatDowntime(estimate), detail: "if these are availabilities" },
      { label: "Answer", ...answer },
    ],
  };
}

function verdictOf({
  meets,
  method,
  limitReached,
  kept: { subject, estimate, required },
}: NetworkReliability): Verdict {
  const { exact, lower, upper, samples } = estimate;
  if (limitReached && (method === "reduced" || (lower?.up === 0 && upper?.up === 1))) return OPEN_VERDICT;
  const figure =
    !exact && lower && upper && samples === undefined
      ? `between ${formatReliability(lower)} and ${formatReliability(upper)}`
      : `of ${exact ? "" : "about "}${formatReliability(estimate)}`;
  const finding = `${subject} with a probability ${figure}${method === "reduced" ? ", by a model that is not a bound either way" : ""}`;
  if (meets === undefined) return { status: "none", sentence: `${finding}.` };
  if (meets === null)
    return { status: "none", sentence: `${finding}, which leaves open whether it meets ${required}.` };
  return {
    status: meets ? "pass" : "fail",
    sentence: `${finding}, which ${meets ? "meets" : "misses"} ${required}.`,
  };
}

export const network = defineAnalysis({
  name: "reliability network",
  title: "Network reliability",
  summary:
    "The chance that terminals stay connected while links and nodes fail, and the parts that matter most",
  live: true,
  seeded: true,
  inputs: networkInputs,
  options,
  suggestedOptions: { ...SUGGESTED_TERMINALS, linkP: 0.99, importance: true },

  run(inputs, given, context): Findings<NetworkReliability> {
    const { method, require: required } = given;
    if (method === "reduced" && required !== undefined)
      throw inputError("The reduced model is not a bound, so it cannot decide --require.");
    if (given.importance && method !== "exact") context.warn("Only the exact method gives --importance.");
    const subject = new Network(inputs, given, context);
    const [{ parts, linkCount }, chances] = [subject, subject.chances()];
    let known = NOTHING_KNOWN;
    let limit = untilLimit(() =>
      solve(subject, chances, given, context, (better, done) => {
        known = better;
        context.progress(done, 1, () => [metricsFor(better)]);
      }),
    );
    const { importance, ...estimate } = known;
    if (method === "approx" && estimate.down < LEAST_BY_SUBTRACTION)
      context.warn("This method takes the failure probability as 1 − R. The exact one keeps its digits.");
    const ranked = importance
      ? range(parts.length)
          .filter((part) => part < linkCount || chances[part].down > 0)
          .sort((one, other) => importance[other] - importance[one])
      : [];
    const slack = method === "approx" ? ROUNDING_OF_A_SUM : 0;
    const reaches = ({ up, down }: Chance, shift: number): boolean =>
      isAtLeast({ up, down: down + shift }, chanceFrom(decimalFrom(required ?? 0)));
    const meets =
      reaches(estimate.lower ?? estimate, slack) || (reaches(estimate.upper ?? estimate, -slack) && null);
    if (meets === null)
      limit ??= limitError(
        `The bounds lie on both sides of ${required}.`,
        "Narrow them, or use the exact method.",
      ).problem;
    const result: NetworkReliability = {
      nodes: parts.length - linkCount,
      links: linkCount,
      method,
      exact: estimate.exact,
      reliability: estimate.up,
      unreliability: estimate.down,
      lower: estimate.lower?.up ?? null,
      upper: estimate.upper?.up ?? null,
      samples: estimate.samples,
      importance:
        importance &&
        ranked.map((part) => ({
          name: parts[part].name,
          kind: part < linkCount ? "link" : "node",
          birnbaum: importance[part],
        })),
      ...(required !== undefined && { meets }),
      ...(limit && { limitReached: true }),
      kept: {
        subject: subjectOf(subject),
        estimate,
        required,
        ranked: ranked.map((part) => [part, subject.describe(part)]),
      },
    };
    return { result, limit };
  },

  illustrate({ inputs, options: given, context, result: { importance, kept } }) {
    const subject = new Network(inputs, given, context);
    const chances = subject.chances();
    const critical = singlePointsOf(subject, chances);
    kept.critical = critical.map((part) => subject.describe(part));
    kept.panel = panelOf(subject, {
      chances,
      critical,
      importance: new Map(importance?.map(({ birnbaum }, place) => [kept.ranked[place][0], birnbaum])),
    });
  },

  verdict: verdictOf,

  present({ importance = [], kept: { estimate, ranked, critical = [], panel } }, medium): View[] {
    const notes = [listSome(critical, 5 * NAMES_LISTED)];
    return [
      metricsFor(estimate),
      ...panelViews(panel, medium),
      ...(critical.length > 0
        ? [
            {
              type: "notes",
              title: plural(critical.length, "single point of failure", "single points of failure"),
              notes,
            } as const,
          ]
        : []),
      ...listed(
        {
          title: "Importance",
          columns: [code("Part"), { label: "Kind" }, { label: "Birnbaum", style: "number" }],
          rows: importance.map(({ kind, birnbaum }, place) => [ranked[place][1], kind, formatRisk(birnbaum)]),
          isSortable: true,
          footnote: "The reliability with the part up, less that with it down.",
        },
        medium,
      ),
    ];
  },
});
