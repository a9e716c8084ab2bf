import * as z from "zod";
import {
  type Completed,
  defineAnalysis,
  type Findings,
  type InputSpecs,
  type Verdict,
} from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { listed } from "../../analysis/listing.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, type RunPainter, runViews } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { budgetOf } from "../../engines/budget.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { errorAt } from "../../text/scanner.ts";
import { ControlMachine } from "../control/machine.ts";
import { readControlNet } from "../control/reader.ts";
import { fixedBy, startsOf } from "../control/starts.ts";
import { writeStructure } from "../control/structure.ts";
import { blankControlSurvey, surveyControl } from "../control/survey.ts";
import { controlNetKind } from "../documents.ts";
import { type ControlWitness, paintControl } from "../pictures/control-run.ts";
import { findingsOf } from "./common.ts";
import { type ControlChecks, controlResultOf } from "./net-result.ts";

const inputs = {
  net: {
    kind: controlNetKind,
    label: "Control net",
    help: "a .cnet file",
    positional: true,
    suggested: [{ name: "sum.cnet", text: controlNetKind.template }],
  },
} satisfies InputSpecs;

const options = z.object({
  set: option(z.string().optional(), {
    label: "Registers at the start",
    help: "fix the first value of some registers, such as A=1,B=2",
    placeholder: "LIST",
    usual: true,
  }),
  schema: option(z.boolean().default(false), {
    label: "Ignore the data",
    help: "ignore the registers, so that each decider may go either way",
    usual: true,
  }),
});

function painterOf({
  inputs: {
    net: [source],
  },
  result,
}: Completed<typeof inputs, unknown, ControlChecks>): RunPainter<ControlWitness> {
  const machine = new ControlMachine(readControlNet(source, NO_WARNINGS), result.kept.isSchema);
  return (...shown) => paintControl(machine, ...shown);
}

function verdictOf({
  holds,
  performs,
  initialStates,
  kept: { name, isSchema, witnesses },
}: ControlChecks): Verdict {
  if (holds === null) return OPEN_VERDICT;
  if (!holds)
    return {
      status: "fail",
      sentence: `${name} fails: ${witnesses[0].title.replace(/^(A|One|Two) /, (word) => word.toLowerCase())}.`,
    };
  if (isSchema) return { status: "pass", sentence: `${name} ends properly whatever its deciders say.` };
  const from =
    initialStates === 1
      ? "its initial state"
      : `each of its ${formatCount(initialStates ?? 0)} initial states`;
  return {
    status: "pass",
    sentence: `${name} ends properly from ${from}, with ${performs ? "the right" : "one"} outcome for all delays.`,
  };
}

export const net = defineAnalysis({
  name: "protocol net",
  title: "Control net",
  summary: "Whether a control net with registers ends properly, with one outcome and the right one",
  live: true,
  inputs,
  options,

  run({ net: [source] }, { set, schema }, context): Findings<ControlChecks> {
    const read = readControlNet(source, context.warn);
    const [machine, fixed] = [new ControlMachine(read, schema), fixedBy(read, set)];
    const [budget, survey] = [budgetOf(context), blankControlSurvey()];
    const limit = untilLimit(() =>
      surveyControl(
        machine,
        schema ? { valuations: [[]], weight: 1n } : startsOf(read, fixed, budget),
        survey,
        budget,
      ),
    );
    if (survey.isWhole && survey.initialStates === 0n)
      throw errorAt(
        read.assumptions[0].span,
        `no values of the registers meet the assumptions${fixed.size > 0 ? " and --set" : ""}`,
      );
    const result = controlResultOf(machine, survey);
    return findingsOf(result, limit, result.holds === false, context);
  },

  illustrate(completed) {
    completed.result.kept.pictures = firstRuns(completed.result.kept.witnesses, painterOf(completed));
  },

  explain: (completed, outcome) => [
    chosenRun(completed.result.kept.witnesses, outcome, painterOf(completed)),
  ],

  outputs: {
    structure: {
      help: "write the control structure, in pulse signalling, as Verilog",
      files: [{ label: "Control structure (Verilog)", name: "structure.v" }],
      write: ({
        inputs: {
          net: [source],
        },
        context,
      }) => writeStructure(readControlNet(source, NO_WARNINGS), context.warn),
    },
  },

  verdict: verdictOf,

  present(result, medium): View[] {
    const { outcomes, dataRaces, deviceConflicts, modules, kept } = result;
    const registers = Object.keys(outcomes?.at(0) ?? {});
    const notes = [
      `It is built of: ${["op", ...modules].join(", ")}.`,
      ...(dataRaces.length > 0 ? [`Nodes that are ready together race for ${dataRaces.join(", ")}.`] : []),
      ...(deviceConflicts.length > 0
        ? [`Two operations can call ${deviceConflicts.join(", ")} at once.`]
        : []),
    ];
    return [
      ...metricsOf(
        amount("Markings", result.markings ?? undefined),
        amount("Initial states", (!kept.isSchema && result.initialStates) || undefined),
        property("Deadlock-free", result.deadlockFree),
        property("Divergence-free", result.divergenceFree),
        property("Residue-free", result.residueFree),
        property("Determinate", result.determinate),
        property("Correct", result.performs),
        property("Contact-free", result.contactFree, false),
      ),
      ...runViews(kept, medium),
      ...listed(
        {
          title: "Outcomes",
          columns: registers.map((label) => ({ label, style: "number" })),
          rows:
            registers.length > 0 ? (outcomes ?? []).map((outcome) => Object.values(outcome).map(String)) : [],
        },
        medium,
      ),
      { type: "notes", title: "The net", notes },
    ];
  },
});
