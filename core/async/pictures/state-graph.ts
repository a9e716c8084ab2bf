/** The state graph around a run: all of a small one, else the run with the states that have been asked for. */
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import type { StateEdge, StateGraphView, StateNode } from "../../analysis/run-view.ts";
import { range } from "../../engines/combinatorics.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { eventOf, keyOf, stepBetween, withdrawnBy } from "../machine/events.ts";
import { Steps } from "../machine/steps.ts";
import type { Stage, StateSpace } from "./space.ts";

export const MOST_STATES_SHOWN = 2000;
export const MOST_EDGES_SHOWN = 14_000;
/** Of a large graph: how many states are shown unasked, if the run leaves room. */
const FIRST_SHOWN = 40;
/** A state with more successors shows only those of its single moves. */
const MOST_SUCCESSORS = 63;
const LONGEST_LABEL = 30;
const NAMES_LISTED = 8;

/** A graph, and for each state of the run the index of its node. */
export interface Graphed {
  view: StateGraphView;
  path: (number | undefined)[];
}

function inputsAreLabelled({ machine }: Stage): boolean {
  return machine.inputs.length > 0 && machine.inputs.length <= NAMES_LISTED;
}

export function legendOf(stage: Stage): string {
  const inputs = inputsAreLabelled(stage)
    ? `${stage.machine.inputs.map(({ name }) => name).join(" ")} · `
    : "";
  const { names } = stage.display;
  return `States read ${inputs}${names.length > 2 * NAMES_LISTED ? `${names[0]} … ${names[names.length - 1]}` : names.join(" ")}.`;
}

/** All but what depends on the other nodes. */
export function nodeOf(stage: Stage, { graph, classes }: StateSpace, state: Int32Array): StateNode {
  const { machine, display } = stage;
  const moves = machine.movesIn(state);
  const moving = new Set(moves.map(({ variable }) => variable));
  let label = inputsAreLabelled(stage)
    ? `${machine.inputs.map((field) => valueOf(state, field)).join("")}·`
    : "";
  const excited: number[] = [];
  display.valuesOf(state).forEach((value, index) => {
    if (label.length > 8 * LONGEST_LABEL) return;
    label += index === 0 ? "" : display.separator;
    if (moving.has(display.variables[index] ?? -1))
      excited.push(...range(value.length).map((place) => label.length + place));
    label += value;
  });
  const index = graph.states.find(state);
  const events = listSome(
    moves.map((move) => eventOf(machine, move)),
    NAMES_LISTED,
  );
  const isCut = label.length > LONGEST_LABEL;
  return {
    id: keyOf(machine, state),
    label: isCut ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label,
    excited: excited.filter((place) => !isCut || place < LONGEST_LABEL - 1),
    kind: moves.length === 0 ? "stable" : classes && index >= 0 ? classes.kindOf(index) : "unstable",
    violates: false,
    hidden: 0,
    detail: `${isCut ? `${label}. ` : ""}${moves.length === 0 ? "Nothing is excited." : `Excited: ${events}.`}`,
  };
}

/** `others` are shown too, and `expanded` with their successors. */
export function stateGraphOf(
  stage: Stage,
  space: StateSpace,
  run: Int32Array[],
  others: Int32Array[],
  expanded: Int32Array[],
): Graphed {
  const { machine, race } = stage;
  const { graph, classes } = space;
  const [single, any] = [new Steps(machine, "gsw"), new Steps(machine, race)];
  const successorsOf = (state: Int32Array): { listed: Int32Array[]; count: number } => {
    const moves = machine.movesIn(state);
    const choices = new Map<number, number>();
    for (const { variable } of moves) choices.set(variable, (choices.get(variable) ?? 1) + 1);
    const count =
      race === "gsw" ? moves.length : [...choices.values()].reduce((product, own) => product * own, 1) - 1;
    const listed: Int32Array[] = [];
    (count > MOST_SUCCESSORS ? single : any).expand(
      state,
      (next) => listed.length < MOST_SUCCESSORS && listed.push(next.slice()),
    );
    return { listed, count };
  };

  const numbers = new Map<string, number>();
  const states: Int32Array[] = [];
  const show = (state: Int32Array): void => {
    const key = keyOf(machine, state);
    if (!numbers.has(key)) numbers.set(key, states.push(state.slice(0, machine.words)) - 1);
  };
  const isWhole =
    classes !== undefined && graph.size <= MOST_STATES_SHOWN && graph.transitions <= MOST_EDGES_SHOWN;
  // The order of a whole graph does not depend on the run, so that a window can keep what it has drawn.
  if (isWhole) range(graph.size).forEach((index) => show(graph.states.read(index)));
  else {
    run.slice(-MOST_STATES_SHOWN / 2).forEach(show);
    successorsOf(run[run.length - 1]).listed.forEach(show);
    for (let index = 0; index < states.length && states.length < FIRST_SHOWN; index++)
      successorsOf(states[index]).listed.forEach(show);
    others.slice(-MOST_STATES_SHOWN / 2).forEach(show);
    for (const state of expanded)
      if (states.length < MOST_STATES_SHOWN) [state, ...successorsOf(state).listed].forEach(show);
  }

  const edges = new Map<string, StateEdge>();
  const numberOf = (state: Int32Array): number | undefined => numbers.get(keyOf(machine, state));
  /** Returns whether the step withdraws a move. */
  const join = (state: Int32Array, next: Int32Array, due = machine.movesIn(state)): boolean => {
    const [from, to, violates] = [
      numberOf(state),
      numberOf(next),
      withdrawnBy(machine, state, next, due).length > 0,
    ];
    if (from !== undefined && to !== undefined)
      edges.set(`${from} ${to}`, { from, to, label: stepBetween(machine, state, next), violates });
    return violates;
  };
  const nodes = states.map((state): StateNode => {
    stage.budget.tick(0, 0);
    const { listed, count } = successorsOf(state);
    const due = machine.movesIn(state);
    const violates = listed.map((next) => join(state, next, due)).includes(true);
    return {
      ...nodeOf(stage, space, state),
      violates,
      hidden: count - listed.filter((next) => numberOf(next) !== undefined).length,
    };
  });
  run.slice(1).forEach((next, step) => join(run[step], next));

  const extent = isWhole
    ? ""
    : ` ${formatCount(nodes.length)} of ${classes ? "" : "more than "}${plural(graph.size, "state")}.`;
  return {
    view: { title: "State graph", nodes, edges: [...edges.values()], footnote: legendOf(stage) + extent },
    path: run.map(numberOf),
  };
}
