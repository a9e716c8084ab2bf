/** A path through a behaviour, on its state graph and a waveform. */
import { formatCount, plural } from "../../analysis/format.ts";
import type { RunStep, RunView, StateNode } from "../../analysis/run-view.ts";
import { waveformOf } from "../../netlist/atomic/waveform.ts";
import { type Behaviour, edgeFrom, outputsEnabledIn, valueIn } from "../behaviours/behaviour.ts";
import type { Witness } from "../machine/witness.ts";
import { MOST_STATES_SHOWN } from "./state-graph.ts";

export function behaviourViewOf(
  behaviour: Behaviour,
  witness: Witness,
  item: string,
): Omit<RunView, "choices"> {
  const { signals, states } = behaviour;
  const codeOf = (state: number): string =>
    signals.map((_, signal) => valueIn(behaviour, state, signal)).join("");
  const eventsFrom = (state: number): string[] =>
    [...states[state].edges.keys()].map((signal) => edgeFrom(behaviour, state, signal));
  const path = [0];
  for (const event of witness.steps) {
    const state = path[path.length - 1];
    path.push([...states[state].edges.values()][eventsFrom(state).indexOf(event)]);
  }

  const shown = [...new Set([...path, ...[...states.keys()].slice(0, MOST_STATES_SHOWN)])];
  const numbers = new Map(shown.map((state, node) => [state, node]));
  const nodes = shown.map((state): StateNode => {
    const excited = outputsEnabledIn(behaviour, state);
    return {
      id: String(state),
      label: codeOf(state),
      excited,
      kind: excited.length === 0 ? "stable" : "passing",
      violates: false,
      hidden: [...states[state].edges.values()].filter((next) => !numbers.has(next)).length,
      detail: `${states[state].name} allows ${eventsFrom(state).join(", ") || "nothing"}.`,
    };
  });
  const edges = shown.flatMap((state, from) =>
    [...states[state].edges].flatMap(([signal, next]) => {
      const to = numbers.get(next);
      return to === undefined ? [] : [{ from, to, label: edgeFrom(behaviour, state, signal) }];
    }),
  );
  const last = path.length - 1;
  const steps = path.map((state, step): RunStep => {
    const events = step === 0 ? "" : witness.steps[step - 1];
    const caption = [
      step > 0 && `${events} leads to ${states[state].name}.`,
      nodes[numbers.get(state) as number].detail,
      step === last && witness.ending,
    ];
    return {
      events,
      caption: caption.filter(Boolean).join(" "),
      state: numbers.get(state),
      values: "",
      states: [],
      moves: [],
    };
  });
  const extent =
    shown.length < states.length ? ` ${formatCount(shown.length)} of ${plural(states.length, "state")}.` : "";
  const names = signals.map(({ name }) => name);
  return {
    type: "run",
    title: witness.title,
    summary: witness.summary,
    item,
    steps,
    keySteps: [...new Set([0, last])],
    start: last,
    graph: {
      title: `State graph of ${behaviour.name}`,
      nodes,
      edges,
      footnote: `States read ${names.join(" ")}.${extent}`,
    },
    waveform: waveformOf(
      names,
      path.map(codeOf),
      steps.map(({ events }, step) => ({ label: String(step), detail: events })),
    ),
    allowsSets: false,
  };
}
