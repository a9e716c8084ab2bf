import * as z from "zod";
import { defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { listSome, plural } from "../../analysis/format.ts";
import { amount, metricsOf, property } from "../../analysis/metrics.ts";
import { VCD_OUTPUT } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { X } from "../../netlist/ternary.ts";
import { ternaryText } from "../machine/display.ts";
import { describeRound } from "../pictures/rounds.ts";
import { judgeBounds, type RoundWatcher, ternarySimulation } from "../races/ternary.ts";
import { type Flow, flowOf, flowVerdict, flowViews, ternaryTransition } from "./flow.ts";
import { changeOptions, LATCH, networkInputs, networkOptions } from "./options.ts";
import { roundsVcd, roundsView } from "./rounds.ts";
import { type NetworkFacts, Setup } from "./setup.ts";
import { assumptionsOf, type Model } from "./views.ts";
import { type Kept, runViews } from "./witnesses.ts";

export interface TernarySimulation extends NetworkFacts {
  afterA: string;
  afterB: string;
  unknownA: number;
  unknownB: number;
  roundsA: number;
  roundsB: number;
  determinate: boolean;
  staticHazards: string[];
  indefinite: string[];
  /** The first rounds of each algorithm, as rows of a table. */
  kept: Kept & Model & { rounds: string[][] };
}

const [ROUNDS_LISTED, VALUES_LISTED, NAMES_LISTED] = [40, 48, 4];

function flowIn(result: TernarySimulation | Flow): Flow | undefined {
  return "rows" in result ? result : undefined;
}

function verdictOf({ name, determinate, staticHazards, indefinite }: TernarySimulation): Verdict {
  const findings = [
    !determinate &&
      `may end in more than one state${indefinite.length > 0 ? `, with ${listSome(indefinite, NAMES_LISTED)} unknown` : ""}`,
    staticHazards.length > 0 && `may glitch on ${listSome(staticHazards, NAMES_LISTED)}`,
  ].filter(Boolean);
  return findings.length > 0
    ? { status: "fail", sentence: `Under wire delays, ${name} ${findings.join(", and ")}.` }
    : {
        status: "pass",
        sentence: `${name} ends in one state with no static hazard, whatever the delays of its gates and wires.`,
      };
}

function roundsTable({ variables, roundsA, roundsB, kept }: TernarySimulation): View {
  const notes = [
    `In the order ${listSome(variables, VALUES_LISTED)}.`,
    variables.length > VALUES_LISTED && "Choose others with --show.",
    Math.max(roundsA, roundsB) > ROUNDS_LISTED &&
      `Only the first ${ROUNDS_LISTED} rounds of each algorithm are listed.`,
  ];
  return {
    type: "table",
    title: "Rounds",
    columns: [{ label: "Round" }, { label: "State", style: "code", isTernary: true }, { label: "Changes" }],
    rows: kept.rounds,
    footnote: notes.filter(Boolean).join(" "),
  };
}

export const ternary = defineAnalysis({
  name: "async ternary",
  title: "Ternary simulation",
  summary:
    "Races and static hazards under any gate and wire delays, in time linear in the size of the network",
  live: true,
  inputs: networkInputs(LATCH),
  options: z.object({ ...changeOptions.shape, ...networkOptions.shape }),
  suggestedOptions: { set: "s=0,r=0" },

  run(inputs, options, context): Findings<TernarySimulation | Flow> {
    const setup = new Setup(inputs, options, context);
    const { network, shown } = setup;
    const [simulate, changes, { delay }] = [ternarySimulation(network), setup.changes(options), options];
    if (options.all) return flowOf(setup, ternaryTransition(setup, simulate), { delay });

    const listed = shown.slice(0, VALUES_LISTED);
    const rounds = [["Before", ternaryText(listed, network.start), ""]];
    const list: RoundWatcher = (algorithm, round, changed, values) => {
      if (round <= ROUNDS_LISTED && changed.length > 0)
        rounds.push([
          `${algorithm}, ${round === 0 ? "inputs" : round}`,
          ternaryText(listed, values),
          describeRound(network, changed, values),
        ]);
    };
    const run = simulate(network.start, changes, list);
    const { isDeterminate, hazards } = judgeBounds(network, network.start, run);
    const outputsWith = (hazard: string): string[] =>
      network.outputs.filter((_, output) => hazards[output] === hazard).map((net) => network.nets[net]);
    const unknownIn = (values: Uint8Array): number =>
      shown.filter(({ net }) => values[net as number] === X).length;
    const result: TernarySimulation = {
      ...setup.facts,
      afterA: ternaryText(shown, run.afterA),
      afterB: ternaryText(shown, run.afterB),
      unknownA: unknownIn(run.afterA),
      unknownB: unknownIn(run.afterB),
      roundsA: run.roundsA,
      roundsB: run.roundsB,
      determinate: isDeterminate,
      staticHazards: outputsWith("static"),
      indefinite: outputsWith("indefinite"),
      kept: { delay, witnesses: [], rounds },
    };
    return { result };
  },

  illustrate({ inputs, options, context, result }) {
    result.kept.pictures = [roundsView(new Setup(inputs, options, context), options, flowIn(result))];
  },

  explain: ({ inputs, options, context, result }, outcome) => [
    roundsView(new Setup(inputs, options, context), options, flowIn(result), outcome),
  ],

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      help: "write the rounds as a waveform",
      write: ({ inputs, options, context, result }) =>
        roundsVcd(new Setup(inputs, options, context), options, flowIn(result)),
    },
  },

  verdict: (result) => ("rows" in result ? flowVerdict(result) : verdictOf(result)),

  present(result, medium): View[] {
    const assumptions = assumptionsOf(
      result,
      result.kept,
      "An X is possible under some delays of the gates and wires. With fewer delays, or with gates that have inner state, it may never show.",
    );
    if ("rows" in result) return [...flowViews(result, medium), assumptions];
    return [
      ...metricsOf(
        property("Determinate", result.determinate),
        amount("Unknown after A", result.unknownA, plural(result.roundsA, "round")),
        amount("Unknown after B", result.unknownB, plural(result.roundsB, "round")),
        amount("Static hazards", result.staticHazards.length, listSome(result.staticHazards, NAMES_LISTED)),
      ),
      ...runViews(result.kept, medium),
      roundsTable(result),
      assumptions,
    ];
  },
});
