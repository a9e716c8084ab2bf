import { defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { limitError, untilLimit } from "../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import { budgetOf } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { netlistInput } from "../documents.ts";
import { FLOATING } from "../strict/excitation.ts";
import { race as follow, type Race, ternaryRounds } from "../strict/race.ts";
import { raceOptions, transitionOf } from "./race-setup.ts";
import type { RaceResult } from "./results.ts";
import { explainState, illustrateRace, raceViews } from "./strict-views.ts";

const MOST_STATES_WRITTEN = 100_000;
const LATCH = `* Two NOR gates
.subckt latch s r q qn VDD VSS
MP1 m1 s VDD VDD pmos
MP2 qn q m1 VDD pmos
MN1 qn s VSS VSS nmos
MN2 qn q VSS VSS nmos
MP3 m2 r VDD VDD pmos
MP4 q qn m2 VDD pmos
MN3 q r VSS VSS nmos
MN4 q qn VSS VSS nmos
.ends
`;

function dotOf({ reachable, transient, outcome, stable, nameOf, successorsOf }: Race): string {
  if (reachable > MOST_STATES_WRITTEN)
    throw limitError(`--dot writes at most ${formatCount(MOST_STATES_WRITTEN)} states.`);
  const styled = (states: string[], style: string): [string, string][] =>
    states.map((state) => [state, style]);
  const styles = new Map([
    ...styled(transient, ", style=dashed"),
    ...styled(outcome, ", shape=hexagon"),
    ...styled(stable, ", peripheries=2"),
  ]);
  const lines = range(reachable).flatMap((index) => [
    `  s${index} [label="${nameOf(index)}"${styles.get(nameOf(index)) ?? ""}${index === 0 ? ", penwidth=2" : ""}];`,
    ...successorsOf(index).map((next) => `  s${index} -> s${next};`),
  ]);
  return ["digraph race {", ...lines, "}", ""].join("\n");
}

function verdictOf({
  cell,
  defined,
  undefinedAt,
  deterministic,
  outcome,
  stable,
  oscillates,
  ternaryB,
}: RaceResult): Verdict {
  if (defined === null)
    return {
      status: "none",
      sentence: `The race was not followed to its end.${ternaryB === null ? "" : ` Ternary simulation gives ${ternaryB}.`}`,
    };
  if (undefinedAt) {
    const what = undefinedAt.excitation === FLOATING ? "floats" : "is unreliable";
    return {
      status: "fail",
      sentence: `The race is undefined: in key state ${undefinedAt.run.at(-1)}, ${undefinedAt.node} ${what}. If inverters drive transmission gates, try --fold.`,
    };
  }
  if (deterministic)
    return {
      status: "pass",
      sentence: `Whatever the delays, ${cell} ends in ${outcome[0] === "" ? "its only key state" : outcome[0]}.`,
    };
  const endings = [
    ...(stable.length > 0 ? [`end in ${listSome(stable, 4)}`] : []),
    ...(oscillates ? [`oscillate among ${plural(outcome.length - stable.length, "state")}`] : []),
  ];
  return { status: "fail", sentence: `The outcome is not one state: ${cell} may ${endings.join(", or ")}.` };
}

export const race = defineAnalysis({
  name: "cmos race",
  title: "Races in a cell",
  summary: "Where a change of inputs can lead under any delays, beside ternary simulation",
  live: true,
  inputs: { netlist: { ...netlistInput, suggested: [{ name: "latch", text: LATCH }] } },
  options: raceOptions,
  suggestedOptions: { state: "s=1,r=1", to: "s=0,r=0" },
  outputs: {
    dot: {
      help: "write the graph of the race for Graphviz",
      files: [{ label: "Graph (DOT)", name: "race.dot" }],
      write({ inputs, options, context, result }) {
        if (result.defined === null)
          return void context.warn("The race was not followed to its end, so no graph is written.");
        const { structure, functions, after } = transitionOf(inputs.netlist, options, context);
        return dotOf(follow(structure, functions, after, budgetOf(context)));
      },
    },
  },

  run(inputs, options, context): Findings<RaceResult> {
    const { cell, structure, functions, before, after, startsStable } = transitionOf(
      inputs.netlist,
      options,
      context,
    );
    const rounds = startsStable ? ternaryRounds(structure, functions, before, after) : null;
    let found: Race | undefined;
    const limit = untilLimit(() => (found = follow(structure, functions, after, budgetOf(context))));
    const { undefinedAt, reachable = null, transient = [], outcome = [], stable = [] } = found ?? {};
    const result: RaceResult = {
      cell: cell.name,
      keyNodes: structure.keyNodes.map((net) => structure.network.names[net]),
      start: structure.keyNodes.map((net) => before[net]).join(""),
      changes: Object.fromEntries(
        structure.network.inputs
          .filter((net) => before[net] !== after[net])
          .map((net) => [structure.network.names[net], after[net]]),
      ),
      defined: limit ? null : !undefinedAt,
      undefinedAt,
      reachable,
      transient,
      outcome,
      stable,
      oscillates: limit ? null : outcome.length > stable.length,
      deterministic: limit ? null : outcome.length === 1,
      ternaryA: rounds?.[0].at(-1) ?? null,
      ternaryB: rounds?.[1].at(-1) ?? null,
      rounds,
    };
    return { result, limit };
  },

  verdict: verdictOf,
  illustrate: illustrateRace,
  present: raceViews,
  explain: explainState,
});
