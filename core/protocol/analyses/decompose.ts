import * as z from "zod";
import {
  type Completed,
  defineAnalysis,
  type Findings,
  type InputSpecs,
  type Verdict,
} from "../../analysis/contract.ts";
import { exactInteger, plural } from "../../analysis/format.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, type KeptRuns, type RunPainter, runViews } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { budgetOf } from "../../engines/budget.ts";
import { behaviourKind } from "../../netlist/documents.ts";
import { stemOf } from "../../text/names.ts";
import { commandKind } from "../documents.ts";
import { surveyModel } from "../engine/choose.ts";
import { runShowing } from "../engine/completeness.ts";
import { CompiledGates } from "../engine/gates.ts";
import { Stepper } from "../engine/stepper.ts";
import { closedNetwork, type Wiring, wiringOf } from "../model/decomposition.ts";
import { readAsCommands, usable } from "../model/protocol.ts";
import { some } from "../pictures/frame.ts";
import { type ModelWitness, paintModel } from "../pictures/model-run.ts";
import { type Blame, inquire, missingWitness } from "./blame.ts";
import { allOf, briefly, findingsOf } from "./common.ts";

/** A condition is null if an earlier one fails, or a limit leaves it open. */
export interface Decomposition extends Wiring {
  holds: boolean | null;
  closed: boolean;
  computationInterference: boolean | null;
  trace: string[] | null;
  blame?: Blame;
  behavesAsSpecified: boolean | null;
  missingTrace: string[] | null;
  states: number | string | null;
  limitReached?: true;
  kept: KeptRuns<ModelWitness> & {
    name: string;
    specification: string;
    components: number;
    isEnclosed: boolean;
  };
}

const inputs = {
  network: {
    kind: commandKind,
    otherKinds: [behaviourKind],
    label: "Network",
    help: ".tc or .g files, all of whose components form the network",
    positional: true,
    multiple: true,
    suggested: [
      {
        name: "counter.tc",
        text: "# Two toggles and a merge count to four\ncomponent First = TOGGLE(a,u,v)\ncomponent Second = TOGGLE(v,w,p)\ncomponent Merge = MERGE(u,w,q)\n",
      },
    ],
  },
  spec: {
    kind: commandKind,
    otherKinds: [behaviourKind],
    label: "Specification",
    help: "a .tc file, whose first component counts, or a .g file",
    suggested: [{ name: "modulo-4.tc", text: "component Modulo4 = pref[a?;q!; a?;q!; a?;q!; a?;p!]\n" }],
  },
} satisfies InputSpecs;

const options = z.object({
  di: option(z.boolean().default(false), {
    label: "Delay-insensitive",
    help: "put a wire with a delay of its own on each terminal of each component",
    usual: true,
  }),
});

type Request = Omit<Completed<typeof inputs, z.output<typeof options>, unknown>, "result">;

/** There is no stepper unless the network is closed and has no output interference. */
function load({ inputs: { network, spec }, options: { di }, context }: Request): {
  wiring: Wiring;
  stepper?: Stepper;
  kept: Decomposition["kept"];
} {
  const budget = budgetOf(context);
  const members = network.flatMap((source) => readAsCommands(source, context.warn, budget).map(usable));
  const [wanted] = readAsCommands(spec[0], context.warn, budget, 1).map(usable);
  const [wiring, name] = [wiringOf(members, wanted), stemOf(network[0].name)];
  const kept = {
    name,
    specification: wanted.name,
    components: members.length,
    isEnclosed: di,
    witnesses: [],
  };
  if (wiring.dangling.length + wiring.outputInterference.length > 0) return { wiring, kept };
  return {
    wiring,
    kept,
    stepper: new Stepper(new CompiledGates(closedNetwork(name, members, wanted, di)), []),
  };
}

function painterOf(request: Request): RunPainter<ModelWitness> | undefined {
  const { stepper } = load(request);
  return stepper && ((...shown) => paintModel(stepper, ...shown));
}

function verdictOf({ holds, dangling, outputInterference, kept }: Decomposition): Verdict {
  const { name, specification, components, isEnclosed, witnesses } = kept;
  if (holds === null) return OPEN_VERDICT;
  const what = `${isEnclosed ? "delay-insensitive " : ""}decomposition of ${specification}`;
  if (holds)
    return { status: "pass", sentence: `${name} is a ${what} into ${plural(components, "component")}.` };
  const reasons = [
    ...(dangling.length > 0 ? [`nobody reads or nobody produces ${some(dangling)}`] : []),
    ...(outputInterference.length > 0 ? [`two members produce ${some(outputInterference)}`] : []),
    ...witnesses.map(({ title }) => title),
  ];
  return { status: "fail", sentence: `${name} is no ${what}: ${reasons.join(", and ")}.` };
}

export const decompose = defineAnalysis({
  name: "protocol decompose",
  title: "Decomposition into components",
  summary:
    "Whether a network of trace commands implements a specification, with or without delays in its wires",
  live: true,
  inputs,
  options,

  run(given, chosen, context): Findings<Decomposition> {
    const { wiring, stepper, kept } = load({ inputs: given, options: chosen, context });
    const open = {
      computationInterference: null,
      trace: null,
      behavesAsSpecified: null,
      missingTrace: null,
      states: null,
    };
    const result: Decomposition = {
      holds: false,
      closed: wiring.dangling.length === 0,
      ...wiring,
      ...open,
      kept,
    };
    if (!stepper) return { result };
    const budget = budgetOf(context);
    const { survey, limit } = surveyModel(
      { stepper, wantsLivelock: false, wantsMissing: ({ traces }) => !traces.conformance },
      budget,
    );
    const { traces, isWhole, missing } = survey;
    if (isWhole) [result.states, result.computationInterference] = [exactInteger(survey.states), false];
    if (traces.conformance) {
      const { witness, blame } = inquire(stepper, "conformance", traces.conformance);
      Object.assign(result, { computationInterference: true, trace: witness.steps, blame });
      kept.witnesses.push(witness);
    }
    if (missing !== undefined) result.behavesAsSpecified = missing === null;
    if (missing) {
      result.missingTrace = missing.map((net) => stepper.model.nets[net]);
      kept.witnesses.push(
        missingWitness(stepper, missing, runShowing(stepper, missing.slice(0, -1), budget)),
      );
    }
    result.holds = allOf([!traces.conformance, result.behavesAsSpecified]);
    return findingsOf(result, limit, result.holds === false, context);
  },

  illustrate(completed) {
    const [paint, { kept }] = [painterOf(completed), completed.result];
    kept.pictures = paint && firstRuns(kept.witnesses, paint);
  },

  explain(completed, outcome) {
    const paint = painterOf(completed);
    return paint ? [chosenRun(completed.result.kept.witnesses, outcome, paint)] : [];
  },

  verdict: verdictOf,

  present(
    { states, closed, dangling, outputInterference, computationInterference, behavesAsSpecified, kept },
    medium,
  ): View[] {
    const wires = kept.isEnclosed
      ? "Each terminal of each component has a wire with a delay of its own, whose inner end is named as in a@Component."
      : "Components have any delays, and wires have none.";
    return [
      ...metricsOf(
        amount("States", states ?? undefined),
        property("Closed", closed, true, briefly(dangling, "symbol")),
        property(
          "No output interference",
          outputInterference.length === 0,
          true,
          briefly(outputInterference, "symbol"),
        ),
        property(
          "No computation interference",
          computationInterference === null ? null : !computationInterference,
        ),
        property("Behaves as specified", behavesAsSpecified),
      ),
      ...runViews(kept, medium),
      { type: "notes", title: "Assumptions", notes: [wires] },
    ];
  },
});
