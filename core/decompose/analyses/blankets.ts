import * as z from "zod";
import { defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { amount, metricsOf, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { type Block, holderOf, productOf, readBlanket } from "../blankets/blanket.ts";
import { separationOf } from "../blocks/assembly.ts";
import { spellEntry } from "../function/model.ts";
import { blocksPanel } from "../pictures/blocks.ts";
import type { Panels } from "../pictures/panels.ts";
import { spellBlock } from "../pictures/workings.ts";
import { AUTOMATIC, blockOutputs, type Built, functionInputs, Setup, splitOptions } from "./setup.ts";
import { TableMethod } from "./table-method.ts";
import { panelViews, proofMetric, verdictWithProof } from "./views.ts";

/** From `product` on, the fields are there only if a blanket was given. */
export interface Blankets {
  u: string[];
  v: string[];
  rows: number;
  betaU: number[][];
  betaV: number[][];
  betaY: number[][];
  blockTable: number[][][];
  compatibilityTable: string[][];
  product?: number[][];
  uBelowG1?: boolean;
  vBelowG2?: boolean;
  productBelowY?: boolean;
  holds?: boolean;
  /** If it holds: whether the separation that the blankets give realizes the function. */
  verified?: boolean;
  kept: { name: string; built?: Built; panels: Panels; failure?: string };
}

function verdictOf({
  holds,
  verified = false,
  rows,
  betaU,
  betaV,
  kept: { name, failure },
}: Blankets): Verdict {
  if (holds === undefined)
    return {
      status: "none",
      sentence: `The ${plural(rows, "row")} of ${name} form ${plural(betaU.length, "block")} over U and ${betaV.length} over V.`,
    };
  return holds
    ? verdictWithProof(verified, `The blankets give a separation of ${name}.`)
    : { status: "fail", sentence: `The condition fails: ${failure}.` };
}

export const blankets = defineAnalysis({
  name: "decompose blankets",
  title: "Blankets",
  summary: "The blankets and tables of a function, and whether given blankets separate it",
  live: true,
  inputs: functionInputs,
  options: splitOptions.extend({
    g2: option(z.string().optional(), {
      label: "Blanket of g2",
      help: "a blanket for V to check, such as 3,6/1,2,4,5",
      placeholder: "BLOCKS",
      usual: true,
    }),
    g1: option(z.string().optional(), {
      label: "Blanket of g1",
      help: "a blanket for U to check; by default that of U itself",
      placeholder: "BLOCKS",
      ifUnset: "that of U",
      usual: true,
    }),
  }),
  suggestedOptions: { v: AUTOMATIC },

  run(inputs, options, context): Findings<Blankets> {
    if (options.g1 !== undefined && options.g2 === undefined) throw inputError("--g1 needs --g2.");
    const setup = new Setup(inputs, context, options.radix);
    const [{ read }, split] = [setup, setup.splitOf(options)];
    const method = new TableMethod(setup, split);
    const [{ rows, tables }, u, v] = [method, setup.namesOf(split.u), setup.namesOf(split.v)];
    const [betaU, betaV, betaY] = [tables.u.blocks, tables.v.blocks, method.outputBlocks()];
    const highest = read.type === "fr" ? read.rows.length : rows.length;
    const [g1, g2] = (["g1", "g2"] as const).map((key) =>
      options[key] === undefined ? undefined : readBlanket(`--${key}`, options[key], rows, highest),
    );
    const product = g2 ? productOf(g1 ?? betaU, g2) : [];
    const given = Object.entries({ βg1: g1, βg2: g2, "βg1 ∗ βg2": g2 && product }).flatMap(
      ([name, blocks]) => (blocks ? [{ name, blocks }] : []),
    );
    const notes = [betaU, betaV].map(({ length }) => plural(length, "block"));
    const panels = {
      split: { inputs: read.inputs.map(({ name }) => name), u, v, notes },
      ...method.panels([0, 1], given),
    };
    const compatibilityTable = tables.entries.map((line) =>
      line.map((entry) => spellEntry(entry, read.outputs)),
    );
    const result: Blankets = {
      u,
      v,
      rows: rows.length,
      betaU,
      betaV,
      betaY,
      blockTable: tables.blockTable,
      compatibilityTable,
      kept: { name: read.name, panels },
    };
    if (!g2) return { result };

    const conditions: [below: Block[], above: Block[], names: string[]][] = [
      [betaU, g1 ?? betaU, ["βU", "βg1"]],
      [betaV, g2, ["βV", "βg2"]],
      [product, betaY, ["the product", "βY"]],
    ];
    const holders = conditions.map(([below, above]) => below.map((block) => holderOf(block, above)));
    const [uBelowG1, vBelowG2, productBelowY] = holders.map((own) => !own.includes(-1));
    const failed = holders.findIndex((own) => own.includes(-1));
    Object.assign(result, { product, uBelowG1, vBelowG2, productBelowY, holds: failed < 0 });
    if (failed >= 0) {
      const [below, , [lower, upper]] = conditions[failed];
      result.kept.failure = `the block ${spellBlock(below[holders[failed].indexOf(-1)])} of ${lower} lies in no block of ${upper}`;
      return { result };
    }
    const functions = [
      ...(g1 ? [method.functionOf(0, holders[0], g1.length)] : []),
      method.functionOf(1, holders[1], g2.length),
    ];
    const { assembly, verified, built } = setup.assemble(separationOf(split.u, functions));
    const { kept, ...fields } = result;
    return {
      result: {
        ...fields,
        verified,
        kept: {
          ...kept,
          built,
          panels: { ...panels, blocks: { ...blocksPanel(assembly), steps: undefined } },
        },
      },
    };
  },

  outputs: blockOutputs<Blankets>(),

  verdict: verdictOf,

  present: (result, medium) => [
    ...metricsOf(
      result.verified === undefined ? [] : proofMetric(result.verified),
      amount("Rows", result.rows),
      property("βU ≤ βg1", result.uBelowG1),
      property("βV ≤ βg2", result.vBelowG2),
      property("βg1 ∗ βg2 ≤ βY", result.productBelowY),
    ),
    ...panelViews(result.kept.panels, medium),
  ],
});
