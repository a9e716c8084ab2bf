import * as z from "zod";
import {
  type Completed,
  type Context,
  defineAnalysis,
  type Findings,
  type InputSpecs,
  type Source,
  type Verdict,
} from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { amount, metricsOf, property } from "../../analysis/metrics.ts";
import { itemsOf, option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, type KeptRuns, type RunPainter, runViews } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { type Budget, budgetOf } from "../../engines/budget.ts";
import { behaviourKind } from "../../netlist/documents.ts";
import { accepts, countTransitions, isPrefixClosed } from "../commands/automaton.ts";
import { writeStateGraph } from "../commands/levels.ts";
import { differenceOf } from "../commands/operations.ts";
import { commandKind } from "../documents.ts";
import { surveyModel } from "../engine/choose.ts";
import { CompiledGates } from "../engine/gates.ts";
import { Stepper } from "../engine/stepper.ts";
import { whole } from "../engine/turns.ts";
import { closedNetwork } from "../model/decomposition.ts";
import { type Command, readAsCommands, usable } from "../model/protocol.ts";
import { paintCommand } from "../pictures/command-run.ts";
import { type ModelWitness, paintModel } from "../pictures/model-run.ts";
import { inquire } from "./blame.ts";
import { C_ELEMENT } from "./common.ts";

export interface Traces {
  inputs: string[];
  outputs: string[];
  /** Of the minimal automaton, with no dead state. */
  states: number;
  transitions: number;
  prefixClosed: boolean;
  accepts?: boolean;
  equal?: boolean;
  /** Null if they have the same traces. */
  difference?: string[] | null;
  delayInsensitive?: boolean;
  /** The run that ends in interference, if wires with delays cause any. */
  trace?: string[] | null;
  kept: KeptRuns<ModelWitness> & { name: string; other?: string };
}

const inputs = {
  command: {
    kind: commandKind,
    otherKinds: [behaviourKind],
    label: "Command",
    help: "a .tc file, whose first component counts, or a .g file",
    positional: true,
    suggested: [C_ELEMENT],
  },
  equals: {
    kind: commandKind,
    otherKinds: [behaviourKind],
    label: "Compare with",
    help: "exit with 1 unless this file has the same alphabets and traces",
    ifAbsent: "Nothing",
  },
} satisfies InputSpecs;

const options = z.object({
  accepts: option(z.string().optional(), {
    label: "Trace to try",
    help: 'exit with 1 unless this is a trace, such as "a b c"',
    placeholder: "WORD",
    usual: true,
  }),
  di: option(z.boolean().default(false), {
    label: "Delay-insensitive",
    help: "exit with 1 unless it is a delay-insensitive component",
    usual: true,
  }),
});

function firstOf(source: Source, context: Context): Command {
  return readAsCommands(source, context.warn, budgetOf(context), 1)[0];
}

/** Between wires, against its own reflection. */
function enclosed(command: Command): Stepper {
  return new Stepper(new CompiledGates(closedNetwork(command.name, [usable(command)], command, true)), []);
}

function painterOf({
  inputs: {
    command: [source],
  },
  context,
}: Completed<typeof inputs, unknown, Traces>): RunPainter<ModelWitness> {
  const command = firstOf(source, context);
  return (witness, ...rest) =>
    "check" in witness
      ? paintModel(enclosed(command), witness, ...rest)
      : paintCommand(command, witness, ...rest);
}

function compare(command: Command, other: Command, result: Traces, budget: Budget): void {
  const [one, second] = [command.alphabet, other.alphabet];
  const difference = differenceOf(one, second, budget);
  const [own, theirs] = [one, second].map((alphabet) =>
    [alphabet.inputs, alphabet.outputs].map((set) => [...set].sort().join(" ")).join("\n"),
  );
  Object.assign(result, { equal: !difference && own === theirs, difference: difference ?? null });
  result.kept.other = other.name;
  if (!difference) return;
  const title = `${difference.join(" ") || "The empty word"} is a trace only of ${accepts(one, difference) ? command.name : other.name}`;
  result.kept.witnesses.push({
    title,
    summary: "A shortest word that tells the two apart.",
    steps: difference,
    isFailure: true,
  });
}

function verdictOf({
  accepts: isTrace,
  equal,
  difference,
  delayInsensitive,
  states,
  transitions,
  kept,
}: Traces): Verdict {
  const asked: [boolean | undefined, holds: string, fails: string][] = [
    [isTrace, "has that trace", "does not have that trace"],
    [
      equal,
      `equals ${kept.other}`,
      `differs from ${kept.other} in its ${difference ? "traces" : "alphabets"}`,
    ],
    [delayInsensitive, "is delay-insensitive", "is not delay-insensitive"],
  ];
  const claims = asked.flatMap(([holds, yes, no]) => (holds === undefined ? [] : [holds ? yes : no]));
  if (claims.length === 0)
    return {
      status: "none",
      sentence: `${kept.name} has ${plural(states, "state")} and ${plural(transitions, "transition")}.`,
    };
  return {
    status: asked.some(([holds]) => holds === false) ? "fail" : "pass",
    sentence: `${kept.name} ${claims.join(", and ")}.`,
  };
}

export const traces = defineAnalysis({
  name: "protocol traces",
  title: "Trace command",
  summary:
    "The minimal automaton of a command: its traces, its equality to another, and its delay-insensitivity",
  live: true,
  inputs,
  options,

  run(given, { accepts: word, di }, context): Findings<Traces> {
    const [command, budget] = [firstOf(given.command[0], context), budgetOf(context)];
    const { alphabet, name } = command;
    const result: Traces = {
      inputs: [...alphabet.inputs].sort(),
      outputs: [...alphabet.outputs].sort(),
      states: alphabet.size,
      transitions: countTransitions(alphabet),
      prefixClosed: isPrefixClosed(alphabet),
      kept: { name, witnesses: [] },
    };
    if (word !== undefined) {
      const steps = itemsOf(word).map((symbol) => symbol.replace(/^!|[?!]$/g, ""));
      const stranger = steps.find((symbol) => !alphabet.symbols.includes(symbol));
      if (stranger !== undefined) context.warn(`${stranger} is not a symbol of ${name}.`);
      result.accepts = accepts(alphabet, steps);
      const summary = result.accepts ? "It is a trace." : "It is no trace.";
      result.kept.witnesses.push({
        title: "The word that was asked for",
        summary,
        steps,
        isFailure: !result.accepts,
      });
    }
    for (const source of given.equals) compare(command, firstOf(source, context), result, budget);
    if (di) {
      const stepper = enclosed(command);
      const { survey, ...rest } = surveyModel(
        { stepper, wantsLivelock: false, wantsMissing: () => false },
        budget,
      );
      const trace = (survey.traces.conformance ? survey : whole({ survey, ...rest })).traces.conformance;
      const witness = trace && inquire(stepper, "conformance", trace).witness;
      [result.delayInsensitive, result.trace] = [!witness, witness?.steps ?? null];
      if (witness) result.kept.witnesses.push(witness);
    }
    result.kept.witnesses.sort((one, other) => Number(other.isFailure) - Number(one.isFailure));
    return { result };
  },

  illustrate(completed) {
    completed.result.kept.pictures = firstRuns(completed.result.kept.witnesses, painterOf(completed));
  },

  explain: (completed, outcome) => [
    chosenRun(completed.result.kept.witnesses, outcome, painterOf(completed)),
  ],

  outputs: {
    sg: {
      help: "write the state graph over signal levels",
      files: [{ label: "State graph", name: "command.sg" }],
      write({
        inputs: {
          command: [source],
        },
        context,
      }) {
        const { name, alphabet } = firstOf(source, context);
        return writeStateGraph(name, alphabet, budgetOf(context));
      },
    },
  },

  verdict: verdictOf,

  present: (result, medium): View[] => [
    ...metricsOf(
      amount("States", result.states, plural(result.transitions, "transition")),
      property("Prefix-closed", result.prefixClosed, false),
      property("Has the trace", result.accepts),
      property("Equal", result.equal),
      property("Delay-insensitive", result.delayInsensitive),
    ),
    ...runViews(result.kept, medium),
    {
      type: "notes",
      title: "Alphabets",
      notes: [
        `Inputs: ${result.inputs.join(", ") || "none"}.`,
        `Outputs: ${result.outputs.join(", ") || "none"}.`,
      ],
    },
  ],
});
