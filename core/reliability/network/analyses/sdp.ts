import * as z from "zod";
import { defineAnalysis, type Findings } from "../../../analysis/contract.ts";
import { untilLimit } from "../../../analysis/errors.ts";
import { plural } from "../../../analysis/format.ts";
import { code, listed } from "../../../analysis/listing.ts";
import { amount, metricsOf } from "../../../analysis/metrics.ts";
import { option } from "../../../analysis/options.ts";
import type { View } from "../../../analysis/views.ts";
import { CERTAIN, type Chance, inSeries } from "../../chance.ts";
import { formatNines, formatReliability, formatRisk } from "../../wording.ts";
import type { SetKind } from "../formats/set-file.ts";
import { tooManyTerms } from "../methods.ts";
import { formatOption, maxSetsOption, Network, networkInputs, SUGGESTED_TERMINALS } from "../network.ts";
import {
  type Highlight,
  MOST_HIGHLIGHTS,
  type NetworkPanel,
  panelOf,
  panelViews,
} from "../pictures/panel.ts";
import { chanceOptions } from "../probabilities.ts";
import { DisjointProducts, type Product } from "../sets/products.ts";
import { probabilityOf, Sum } from "../sets/sums.ts";
import { pairOptions } from "../terminals.ts";

interface NamedProduct {
  all: string[];
  notAll: string[][];
}

export interface DisjointSum {
  kind: SetKind;
  sets: number;
  terms: number;
  processed: number;
  absorbed: number;
  /** After a limit, those of the terms so far. */
  reliability: number;
  unreliability: number;
  lower: number;
  upper: number;
  products?: NamedProduct[];
  /** The sum, without the factor of the terminals. */
  formula?: string;
  limitReached?: true;
  kept: {
    name: string;
    terminals: number;
    shown: [term: string, probability: number][];
    highlights: Highlight[];
    panel?: NetworkPanel;
  };
}

export const maxTermsOption = option(z.int().min(1).default(1_000_000), {
  label: "Most terms",
  help: "the most disjoint products to make",
  placeholder: "N",
});

function spelt({ all, notAll }: NamedProduct): string {
  const joined = (names: string[]): string =>
    names.map((name) => (/[\s()+¬]/.test(name) ? JSON.stringify(name) : name)).join(" ");
  return [
    joined(all) || "1",
    ...notAll.map((group) => (group.length > 1 ? `¬(${joined(group)})` : `¬${joined(group)}`)),
  ].join(" ");
}

function flipped({ up, down }: Chance): Chance {
  return { up: down, down: up };
}

export const sdp = defineAnalysis({
  name: "reliability sdp",
  title: "Sum of disjoint products",
  summary: "A formula for a network's reliability that a reviewer can check, from its minimal paths or cuts",
  live: true,
  inputs: networkInputs,
  options: pairOptions.extend({
    ...chanceOptions.shape,
    kind: option(z.enum(["paths", "cuts"]).optional(), {
      label: "Sets",
      help: "by default paths, or a set file's own; cuts keep the digits of a tiny risk",
      ifUnset: "paths of a graph",
      usual: true,
    }),
    algorithm: option(z.enum(["nmvi", "abraham"]).default("nmvi"), {
      label: "Algorithm",
      help: "invert groups of variables, or single ones",
      usual: true,
    }),
    list: option(z.boolean().default(false), {
      label: "Keep all products",
      help: "give the products and the formula",
    }),
    maxSets: maxSetsOption,
    maxTerms: maxTermsOption,
    format: formatOption,
  }),
  suggestedOptions: { ...SUGGESTED_TERMINALS, linkP: 0.99 },

  run(inputs, options, context): Findings<DisjointSum> {
    const network = new Network(inputs, options, context);
    const [{ setFile, linkCount }, chances, sets] = [network, network.chances(), [] as number[][]];
    const { kind = setFile?.kind ?? "paths" } = options;
    const [truths, sum, maker] = [
      kind === "paths" ? chances : chances.map(flipped),
      new Sum(),
      new DisjointProducts(chances.length, options.algorithm, context.checkpoint),
    ];
    const ends = (setFile ? [] : network.pair.terminals)
      .map((node) => chances[linkCount + node])
      .reduce(inSeries, CERTAIN);
    const [products, kept] = [
      [] as NamedProduct[],
      { name: network.name, terminals: ends.up, shown: [], highlights: [] } as DisjointSum["kept"],
    ];
    let terms = 0;
    const take = (product: Product): void => {
      if (terms === options.maxTerms) throw tooManyTerms(terms);
      const probability = probabilityOf(product, truths);
      sum.add(probability);
      if (++terms > MOST_HIGHLIGHTS && !options.list) return;
      const named = {
        all: network.namesOf(product.all),
        notAll: product.notAll.map((group) => network.namesOf(group)),
      };
      products.push(named);
      if (terms > MOST_HIGHLIGHTS) return;
      const [up, down] =
        kind === "paths" ? [product.all, product.notAll.flat()] : [product.notAll.flat(), product.all];
      kept.shown.push([spelt(named), probability]);
      kept.highlights.push({ label: spelt(named), up, down });
    };
    const limit = untilLimit(() => {
      network.listSets(
        kind,
        { counts: (node) => chances[linkCount + node].down > 0, most: Infinity },
        options.maxSets,
        sets,
      );
      maker.run(sets, take);
    });
    const summed = { up: Math.min(1, sum.value), down: Math.max(0, 1 - sum.value) };
    const { up, down } = inSeries(ends, kind === "paths" ? summed : flipped(summed));
    const result: DisjointSum = {
      kind,
      sets: sets.length,
      terms,
      processed: maker.processed,
      absorbed: maker.absorbed,
      reliability: up,
      unreliability: down,
      lower: limit && kind === "cuts" ? 0 : up,
      upper: limit && kind === "paths" ? ends.up : up,
      ...(options.list && { products, formula: products.map(spelt).join(" + ") || "0" }),
      ...(limit && { limitReached: true }),
      kept,
    };
    return { result, limit };
  },

  illustrate({ inputs, options, context, result: { kept } }) {
    const network = new Network(inputs, options, context);
    kept.panel = panelOf(network, { chances: network.chances(), highlights: kept.highlights.splice(0) });
  },

  verdict({ kind, sets, terms, reliability, unreliability, limitReached, kept }) {
    const bound = limitReached ? `at ${kind === "paths" ? "least" : "most"} ` : "";
    const figure = `a reliability of ${bound}${formatReliability({ up: reliability, down: unreliability })}`;
    return {
      status: "none",
      sentence: `${plural(sets, `minimal ${kind.slice(0, -1)}`)} of ${kept.name}, in ${plural(terms, "disjoint product")}${limitReached ? " so far" : ""}: ${figure}.`,
    };
  },

  present(
    { kind, sets, terms, absorbed, reliability: up, unreliability: down, limitReached, kept },
    medium,
  ): View[] {
    const notes = [
      kind === "paths"
        ? "A name means that the part is up."
        : "A name means that the part is down, and the sum is the chance of failure.",
      "¬(a b) means not both.",
      kept.terminals < 1 &&
        `The terminals stand in series with it, and are up with ${kept.terminals.toPrecision(10)}.`,
      terms > kept.shown.length && `These are the first ${kept.shown.length}; --list with --json has all.`,
    ];
    return [
      ...metricsOf(
        [
          {
            label: "Reliability",
            value: formatReliability({ up, down }),
            detail: limitReached ? undefined : formatNines({ up, down }),
          },
          { label: "Failure", value: formatRisk(down) },
          {
            label: "Answer",
            value: limitReached ? "Bound" : "Exact",
            tone: limitReached ? "neutral" : "good",
          },
        ],
        amount(`Minimal ${kind}`, sets),
        amount("Terms", terms, `${absorbed} absorbed`),
      ),
      ...panelViews(kept.panel, medium),
      ...listed(
        {
          title: "The products",
          columns: [code("Term"), { label: "Probability", style: "number" }],
          rows: kept.shown.map(([term, own]) => [term, formatRisk(own)]),
          isSortable: true,
          footnote: notes.filter(Boolean).join(" "),
        },
        medium,
      ),
    ];
  },
});
