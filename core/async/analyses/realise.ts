import * as z from "zod";
import { type Completed, defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { toProblem } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, VCD_OUTPUT } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { capped } from "../../engines/budget.ts";
import { type Mode, MODES } from "../behaviours/realise.ts";
import { DELAY_MODELS, type DelayModel } from "../network/delays.ts";
import type { Stage } from "../pictures/space.ts";
import { behaviourInput, mapOption, networkInputs, networkOptions, raceOption } from "./options.ts";
import { realisationOf, type RealisationResult, taskOf } from "./realise-result.ts";
import { Setup } from "./setup.ts";
import { assumptionsOf } from "./views.ts";
import { onStage, runViews, vcdOf } from "./witnesses.ts";

const MAJORITY = `# A C-element of AND and OR gates
input a b
output c
gate c = d | e | f
gate d = a & b
gate e = a & c
gate f = b & c
init c=0
`;

const { network, lib } = networkInputs({ name: "majority", text: MAJORITY });
const inputs = { network, spec: behaviourInput, lib };
const options = z.object({
  mode: option(z.enum(MODES).default("io"), {
    label: "Mode",
    help: "whether an input may change as soon as the behaviour allows (io), or only when the whole circuit is stable",
    usual: true,
  }),
  race: raceOption("gmw"),
  ...networkOptions.shape,
  map: mapOption,
  bounds: option(z.string().optional(), {
    label: "Delay bounds",
    help: "closed intervals for the delays of all gates, all added buffers and single variables: gate=1:2,wire=0:1,c=4:inf",
    placeholder: "NAME=LOW:HIGH,...",
    repeats: true,
  }),
  first: option(z.boolean().default(false), {
    label: "Stop at the first",
    help: "stop at the first illegal step, and give only that",
  }),
});

type Done = Completed<typeof inputs, z.output<typeof options>, RealisationResult>;

const MODE_NAMES: Record<Mode, string> = { io: "input-output mode", fundamental: "fundamental mode" };
/** What each further cell of the grid may take. */
const QUICK = { states: 60_000, steps: 600_000 };
const EVENTS_LISTED = 12;

function stageOf({ inputs: given, options: chosen, context }: Done): () => Stage {
  return () => new Setup(given, chosen, context).stage(chosen.race);
}

function failureOf({
  conforms,
  consistent,
  determinate,
  complete,
  trace,
  untaken = [],
}: RealisationResult): string | undefined {
  if (conforms === false) return `it can show ${listSome(trace ?? [], EVENTS_LISTED)}`;
  if (consistent === false) return "it can come to rest while an output is due";
  if (determinate === false) return "it need not settle in one state";
  return complete === false ? `it never takes ${listSome(untaken, 3)}` : undefined;
}

function summaryOf(result: RealisationResult): string {
  return result.realises === undefined
    ? "Too large to try unasked"
    : result.realises
      ? "Yes"
      : `No: ${failureOf(result)}`;
}

/** Each delay model against each mode. */
function gridOf({ inputs: given, options: chosen, context, result }: Done): string[][] {
  const variables = new Setup(given, chosen, context).machine.variables.map(({ name }) => name);
  const cellOf = (delay: DelayModel, mode: Mode): string => {
    if (delay === chosen.delay && mode === chosen.mode) return summaryOf(result);
    const changed = {
      ...chosen,
      delay,
      mode,
      first: true,
      show: undefined,
      cut: delay === "feedback" ? chosen.cut : undefined,
    };
    try {
      const setup = new Setup(given, changed, context);
      const task = taskOf(setup, given.spec[0], changed, context, variables);
      return summaryOf(
        realisationOf(setup, task, changed, capped(setup.budget, QUICK.states, QUICK.steps)).result,
      );
    } catch (error) {
      // The initial state may not be stable under another model.
      if (toProblem(error).kind !== "input") throw error;
      return toProblem(error).message;
    }
  };
  return DELAY_MODELS.map((delay) => [delay, cellOf(delay, "fundamental"), cellOf(delay, "io")]);
}

function verdictOf(result: RealisationResult): Verdict {
  const { name, behaviour, mode, delay, bounds } = result.kept;
  const setting = `${behaviour} in ${MODE_NAMES[mode]} with ${bounds === undefined ? "" : "bounded "}${delay} delays`;
  if (result.realises === undefined) return OPEN_VERDICT;
  return result.realises
    ? { status: "pass", sentence: `${name} realises ${setting}.` }
    : { status: "fail", sentence: `${name} does not realise ${setting}: ${failureOf(result)}.` };
}

export const realise = defineAnalysis({
  name: "async realise",
  title: "Realisation",
  summary:
    "Whether a network follows a behaviour, in fundamental or input-output mode, with any or with bounded delays",
  live: true,
  inputs,
  options,

  run(given, chosen, context): Findings<RealisationResult> {
    const setup = new Setup(given, chosen, context);
    return realisationOf(setup, taskOf(setup, given.spec[0], chosen, context), chosen, setup.budget);
  },

  illustrate(done) {
    const { kept } = done.result;
    kept.pictures = firstRuns(kept.witnesses, onStage(stageOf(done)));
    kept.grid = gridOf(done);
  },

  explain: (done, outcome) => [chosenRun(done.result.kept.witnesses, outcome, onStage(stageOf(done)))],

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      write: (done) => vcdOf(done.result.kept.witnesses.at(0), stageOf(done), done.context),
    },
  },

  verdict: verdictOf,

  present(result, medium): View[] {
    const { grid, mode, bounds } = result.kept;
    const columns = [{ label: "Delay model" }, { label: "Fundamental mode" }, { label: "Input-output mode" }];
    return [
      ...metricsOf(
        property("Conforms", result.conforms),
        property("Complete", result.complete),
        property("Consistent", result.consistent),
        property("Determinate", result.determinate),
        amount("Pairs of states", result.states),
      ),
      ...runViews(result.kept, medium),
      ...(grid
        ? [{ type: "table" as const, title: "Does it realise the behaviour?", columns, rows: grid }]
        : []),
      ...(result.untaken?.length
        ? [{ type: "notes" as const, title: "Edges never taken", notes: [listSome(result.untaken, 40)] }]
        : []),
      assumptionsOf(
        result,
        result.kept,
        mode === "io"
          ? "An input may change as soon as the behaviour allows it."
          : "An input changes only when the whole circuit is stable.",
        bounds !== undefined &&
          `The delays lie within ${bounds}, and are otherwise unbounded. Events at one instant may come in any order.`,
      ),
    ];
  },
});
