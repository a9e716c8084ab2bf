import * as z from "zod";
import {
  type Completed,
  defineAnalysis,
  type Findings,
  type InputSpecs,
  type Verdict,
} from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { entriesOf, lookUp } from "../../analysis/lists.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, type RunPainter, runViews } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { budgetOf } from "../../engines/budget.ts";
import { behaviourKind } from "../../netlist/documents.ts";
import { readStg, spellPlace, type Stg } from "../../netlist/stg.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { whole } from "../engine/turns.ts";
import { paintStg, type StgWitness } from "../pictures/stg-run.ts";
import { surveyStg } from "../stg/choose.ts";
import { writeEquations } from "../stg/equations.ts";
import { STG_PROPERTIES } from "../stg/survey.ts";
import { briefly, checksIn, findingsOf } from "./common.ts";
import { PROPERTY_LABELS, type StgChecks, stgResultOf } from "./stg-result.ts";

const inputs = {
  stg: {
    kind: behaviourKind,
    label: "Signal transition graph",
    help: "a .g or .sg file",
    positional: true,
    suggested: [
      {
        name: "C-element.g",
        text: ".inputs a b\n.outputs c\n.graph\na+ c+\nb+ c+\nc+ a- b-\na- c-\nb- c-\nc- a+ b+\n.marking {<c-,a+> <c-,b+>}\n.end\n",
      },
    ],
  },
} satisfies InputSpecs;

const options = z.object({
  check: option(z.string().default(STG_PROPERTIES.slice(0, 5).join()), {
    label: "Required",
    help: `exit with 1 unless these hold, of ${STG_PROPERTIES.join(", ")}`,
    placeholder: "FIELDS",
    someOf: STG_PROPERTIES,
    usual: true,
  }),
  mutex: option(z.string().optional(), {
    label: "Arbitration places",
    help: "places whose consumers' signals may disable each other",
    placeholder: "PLACES",
    usual: true,
  }),
});

type Finished = Completed<typeof inputs, z.output<typeof options>, StgChecks>;

function mutexesOf({ places }: Stg, list: string | undefined): number[] {
  const numbers = new Map(places.map((place, number) => [spellPlace(place), number]));
  return entriesOf(list).map((name) => lookUp("--mutex", "place", name, numbers));
}

function painterOf({ inputs: { stg }, result }: Finished): RunPainter<StgWitness> {
  const graph = readStg(stg[0], NO_WARNINGS);
  return (witness, item, walk) => paintStg(graph, result.kept.initial, witness, item, walk);
}

function verdictOf(result: StgChecks): Verdict {
  const { holds, checks, states, kept } = result;
  if (holds === null) return OPEN_VERDICT;
  const failed = STG_PROPERTIES.filter((name) => result[name] === false);
  const told = (among: typeof failed): string => among.map((name) => PROPERTY_LABELS[name][1]).join(", and ");
  if (!holds) {
    const required = failed.filter((name) => name === "consistent" || checks.includes(name));
    return {
      status: "fail",
      sentence: `${kept.name} ${told(required)}: ${kept.witnesses[0].title.replace(/^(Two|The|Nothing)\b/, (word) => word.toLowerCase())}.`,
    };
  }
  const besides = failed.filter((name) => name !== "usc").slice(0, 2);
  const size = `${formatCount(states ?? 0)} ${states === 1 ? "state" : "states"}`;
  return {
    status: "pass",
    sentence: `${kept.name} passes its checks in all ${size}.${besides.length > 0 ? ` It ${told(besides)}.` : ""}`,
  };
}

export const stg = defineAnalysis({
  name: "protocol stg",
  title: "Specification checks",
  summary: "Whether a signal transition graph is consistent, live, persistent and ready for synthesis",
  live: true,
  inputs,
  options,

  run({ stg: [source] }, { check, mutex }, context): Findings<StgChecks> {
    const checks = checksIn(check, STG_PROPERTIES);
    const graph = readStg(source, context.warn);
    const surveyed = surveyStg({ stg: graph, mutexes: mutexesOf(graph, mutex) }, budgetOf(context));
    const result = stgResultOf(graph, surveyed, checks);
    if (checks.includes("usc") && result.usc === null && result.states !== null)
      context.warn("Unique state coding has no meaning for a graph with dummies, so it is not checked.");
    // A net that may be unbounded has no verdict, whatever was met on the way.
    return findingsOf(
      result,
      surveyed.limit,
      result.holds === false && !surveyed.limit?.message.includes("unbounded"),
      context,
    );
  },

  illustrate(completed) {
    completed.result.kept.pictures = firstRuns(completed.result.kept.witnesses, painterOf(completed));
  },

  explain: (completed, outcome) => [
    chosenRun(completed.result.kept.witnesses, outcome, painterOf(completed)),
  ],

  outputs: {
    verilog: {
      help: "write one complex gate for each output and internal signal; exit with 1 without complete state coding",
      files: [{ label: "Complex gates (Verilog)", name: "gates.v" }],
      requires: { check: "csc" },
      write({
        inputs: {
          stg: [source],
        },
        result,
        context,
      }) {
        if (!result.csc)
          return void context.warn("Without complete state coding there are no gates to write.");
        const graph = readStg(source, NO_WARNINGS);
        const { codes } = whole(surveyStg({ stg: graph, mutexes: [] }, budgetOf(context)));
        return codes && writeEquations(graph, result.kept.initial, codes());
      },
    },
  },

  verdict: verdictOf,

  present(result, medium): View[] {
    const { checks, kept, nonPersistent, cscSignals, deadTransitions, bound, initialHigh } = result;
    const details = {
      outputPersistent: briefly(nonPersistent, "signal"),
      csc: briefly(cscSignals, "signal"),
    } as Record<string, string | undefined>;
    const [signals, places, transitions] = kept.size;
    const witnesses = kept.witnesses.flatMap((run) => [
      run,
      ...(run.other ? [{ ...run, title: "The other run", steps: run.other }] : []),
    ]);
    const notes = [
      `It has ${plural(signals, "signal")}, ${plural(places, "place")} and ${plural(transitions, "transition")}.`,
      initialHigh.length > 0 ? `High at the start: ${initialHigh.join(", ")}.` : "Every signal starts at 0.",
      ...(nonPersistent.length > 0 ? [`Can be disabled: ${nonPersistent.join(", ")}.`] : []),
      ...(cscSignals.length > 0 ? [`In a conflict of state coding: ${cscSignals.join(", ")}.`] : []),
      ...(deadTransitions ? [`${plural(deadTransitions, "transition")} can never fire.`] : []),
    ];
    return [
      ...metricsOf(
        amount(
          "States",
          result.states ?? undefined,
          bound === null ? undefined : bound > 1 ? `${bound}-bounded` : "safe",
        ),
        ...STG_PROPERTIES.map((name) =>
          property(PROPERTY_LABELS[name][0], result[name], checks.includes(name), details[name]),
        ),
      ),
      ...runViews({ ...kept, witnesses }, medium),
      { type: "notes", title: "The graph", notes },
    ];
  },
});
