/** Finds a state in a graph, and a shortest way to it. */
import { inputError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { capped } from "../../engines/budget.ts";
import { readCondition } from "../machine/condition.ts";
import { keyOf } from "../machine/events.ts";
import { graphFrom } from "../machine/steps.ts";
import type { Stage, StateSpace } from "./space.ts";

const MOST_SEARCHED = 6_000_000;

/** The shown values, with `-` or `?` for any; else a condition on the nets. */
function testOf({ machine, display }: Stage, text: string): (state: Int32Array) => boolean {
  const bare = text.replace(/\s/g, "");
  const wanted = display.separator ? bare.split(display.separator) : [...bare];
  const isPattern =
    wanted.length === display.shown.length &&
    wanted.every((value, index) => {
      const { element } = display.shown[index];
      return (
        /^[-?]$/.test(value) ||
        (element?.kind === "module"
          ? element.type.states.some(({ name }) => name === value)
          : /^[01]$/.test(value))
      );
    });
  if (isPattern && machine.hasModules)
    return (state) =>
      display
        .valuesOf(state)
        .every((value, index) => value === wanted[index] || /^[-?]$/.test(wanted[index]));
  if (isPattern) {
    const opposites = wanted.map((value) => "10".indexOf(value));
    return (state) => display.probe(state).every((value, index) => value !== opposites[index]);
  }
  if (/^[01?-]{2,}$/.test(bare))
    throw inputError(
      `A state has ${plural(display.shown.length, "value")}, and "${bare}" has ${bare.length}.`,
      "A dash stands for any value.",
    );
  return readCondition(machine, "find", text).holds;
}

/** The nearest state that matches, with a shortest run to it. */
export function findState(
  stage: Stage,
  { graph, classes }: StateSpace,
  text: string,
): { run?: Int32Array[]; text: string } {
  const [matches, state] = [testOf(stage, text), new Int32Array(stage.machine.words)];
  let [first, count] = [-1, 0];
  for (let index = 0; index < graph.size; index++)
    if (matches(graph.states.read(index, state)) && count++ === 0) first = index;
  const among = classes
    ? `the ${plural(graph.size, "state")}`
    : `the nearest ${formatCount(graph.size)} states`;
  if (count === 0) return { text: `None of ${among} matches.` };
  const run = graph.runTo(first);
  return {
    run,
    text: `${formatCount(count)} of ${among} ${count === 1 ? "matches; it" : "match; the nearest"} is ${plural(run.length - 1, "step")} in.`,
  };
}

/** The run with a shortest way to the target after its end, or else in place of all that it can do without. */
export function runToTarget(
  stage: Stage,
  space: StateSpace,
  run: Int32Array[],
  target: Int32Array,
  goesOn: boolean,
): Int32Array[] {
  const { machine, race, budget } = stage;
  const index = goesOn ? -1 : space.graph.states.find(target);
  if (index >= 0) {
    const way = space.graph.runTo(index);
    const root = keyOf(machine, way[0]);
    return [
      ...run.slice(
        0,
        run.findIndex((state) => keyOf(machine, state) === root),
      ),
      ...way,
    ];
  }
  const graph = graphFrom(
    machine,
    race,
    run.slice(-1),
    capped({ ...budget, states: Infinity }, MOST_SEARCHED, 20 * MOST_SEARCHED),
  );
  const found = graph.find((state) => state.every((word, place) => word === target[place]));
  if (found === undefined)
    throw inputError("No path leads from the present state to that one while the inputs are held.");
  return [...run, ...graph.runTo(found).slice(1)];
}
