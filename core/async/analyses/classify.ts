import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Source } from "../../analysis/contract.ts";
import { amount, metricsOf, property } from "../../analysis/metrics.ts";
import { chosenRun, firstRuns, NO_RUN, VCD_OUTPUT } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { budgetOf } from "../../engines/budget.ts";
import { NANOSECOND, writeVcd } from "../../netlist/vcd.ts";
import { type Behaviour, edgeFrom, readBehaviour } from "../behaviours/behaviour.ts";
import {
  complicationOf,
  isNontrivial,
  type Obstruction,
  obstructionsOf,
  pathTo,
  stableStates,
} from "../behaviours/classify.ts";
import type { Witness } from "../machine/witness.ts";
import { behaviourViewOf } from "../pictures/behaviour.ts";
import { behaviourInput } from "./options.ts";
import { type Kept, type Painter, runViews } from "./witnesses.ts";

export interface Classification {
  name: string;
  states: number;
  transitions: number;
  stableCount: number;
  simpleDeterministic: boolean;
  nontrivial: boolean;
  obstructions: Obstruction[];
  /** For each obstruction, the events from the initial state through both flips. */
  paths: Partial<Record<Obstruction, string[]>>;
  /** Null where the theorems do not say. */
  ioRealisable: boolean | null;
  fundamentalRealisable: boolean | null;
  kept: Kept & { complication?: string };
}

const ANSWERS: Record<Obstruction, string> = {
  hold: "An output answers the first of two flips of an input, and not the second.",
  late: "An output answers the second of two flips of an input, and not the first.",
};

function behaviourOf([spec]: Source[], context: Context): Behaviour {
  return readBehaviour(spec, context.warn, budgetOf(context));
}

function painterOf(behaviour: Behaviour): Painter {
  return (witness, item) =>
    behaviourViewOf(
      behaviour,
      witness.steps.length > 0 ? witness : { title: behaviour.name, summary: "", steps: [] },
      item,
    );
}

function eventsAlong(behaviour: Behaviour, signals: number[]): string[] {
  let state = 0;
  return signals.map((signal) => {
    const event = edgeFrom(behaviour, state, signal);
    state = behaviour.states[state].edges.get(signal) as number;
    return event;
  });
}

export const classify = defineAnalysis({
  name: "async classify",
  title: "Behaviour classes",
  summary: "Whether any network of gates can realise a behaviour with arbitrary delays in its wires",
  live: true,
  inputs: { spec: behaviourInput },
  options: z.object({}),

  run({ spec }, _options, context): Findings<Classification> {
    const behaviour = behaviourOf(spec, context);
    const { name, states, signals } = behaviour;
    const complication = complicationOf(behaviour);
    const found = complication ? undefined : obstructionsOf(behaviour);
    const witnesses = (["hold", "late"] as const).flatMap(
      (obstruction): (Witness & { obstruction: Obstruction })[] => {
        const path = found?.get(obstruction);
        if (!path) return [];
        const steps = eventsAlong(behaviour, [...pathTo(behaviour, path.start), ...path.signals]);
        return [{ obstruction, title: `Obstruction: ${obstruction}`, summary: ANSWERS[obstruction], steps }];
      },
    );
    const otherwise =
      !complication && witnesses.length === 0 && signals.filter(({ isInput }) => isInput).length === 1
        ? true
        : null;
    const result: Classification = {
      name,
      states: states.length,
      transitions: states.reduce((sum, { edges }) => sum + edges.size, 0),
      stableCount: stableStates(behaviour).length,
      simpleDeterministic: !complication,
      nontrivial: isNontrivial(behaviour, context.checkpoint),
      obstructions: witnesses.map(({ obstruction }) => obstruction),
      paths: Object.fromEntries(witnesses.map(({ obstruction, steps }) => [obstruction, steps])),
      ioRealisable: witnesses.length > 0 ? false : otherwise,
      fundamentalRealisable: found?.has("late") ? false : otherwise,
      kept: { witnesses, complication },
    };
    return { result };
  },

  illustrate({ inputs, context, result: { kept } }) {
    kept.pictures = firstRuns(kept.witnesses, painterOf(behaviourOf(inputs.spec, context)));
  },

  explain: ({ inputs, context, result }, outcome) => [
    chosenRun(result.kept.witnesses, outcome, painterOf(behaviourOf(inputs.spec, context))),
  ],

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      write({ inputs, context, result: { name, kept } }) {
        if (kept.witnesses.length === 0) return void context.warn(NO_RUN);
        const { summary, waveform } = behaviourViewOf(
          behaviourOf(inputs.spec, context),
          kept.witnesses[0],
          "",
        );
        const changesOf = (values: string): Map<number, string> =>
          new Map([...values].map((value, step) => [NANOSECOND * step, value]));
        return writeVcd(
          name,
          summary,
          waveform.signals.map((signal) => ({
            name: signal.name,
            width: 1,
            changes: changesOf(signal.values),
          })),
        );
      },
    },
  },

  verdict({ name, ioRealisable, fundamentalRealisable, kept }) {
    const sentence =
      ioRealisable === false
        ? `No network of gates realises ${name} with arbitrary wire delays, ${fundamentalRealisable === false ? "not even in fundamental mode" : "in input-output mode"}.`
        : ioRealisable
          ? `Buffers, inverters and constants realise ${name} with any delays.`
          : kept.complication
            ? `The theorems say nothing of ${name}, which is not simple deterministic: ${kept.complication}.`
            : `${name} has neither obstruction, but with several inputs the theorems leave it open.`;
    return { status: "none", sentence };
  },

  present: (result, medium): View[] => [
    ...metricsOf(
      amount("States", result.states, `${result.stableCount} stable`),
      amount("Transitions", result.transitions),
      property("Simple", result.simpleDeterministic, false, "and deterministic"),
      property("Nontrivial", result.nontrivial, false),
      property("Realisable", result.ioRealisable, true, "in input-output mode"),
      property("If left to settle", result.fundamentalRealisable, true, "in fundamental mode"),
    ),
    ...runViews(result.kept, medium),
  ],
});
