/** The state graph with each strongly connected component as one node. */
import { formatCount, plural } from "../../analysis/format.ts";
import type { StateEdge, StateNode } from "../../analysis/run-view.ts";
import type { Classes } from "../../engines/explorer/classes.ts";
import { stepBetween, withdrawnBy } from "../machine/events.ts";
import type { Stage, StateSpace } from "./space.ts";
import { type Graphed, legendOf, MOST_EDGES_SHOWN, MOST_STATES_SHOWN, nodeOf } from "./state-graph.ts";

/** So many states of a component are looked at for a step that disables something. */
const MOST_CHECKED = 200;

export function componentGraphOf(
  stage: Stage,
  space: StateSpace & { classes: Classes },
  run: Int32Array[],
  others: Int32Array[],
  expanded: Int32Array[],
): Graphed {
  const { machine } = stage;
  const { graph, classes } = space;
  const { componentOf } = classes;
  const componentWith = (state: Int32Array): number => componentOf[graph.states.find(state)];
  // The members of each component as a linked list, from its lowest state up.
  const [firsts, following] = [new Int32Array(classes.count).fill(-1), new Int32Array(graph.size)];
  for (let index = graph.size - 1; index >= 0; index--)
    [following[index], firsts[componentOf[index]]] = [firsts[componentOf[index]], index];

  const survey = (
    component: number,
  ): { size: number; exits: Map<number, [number, number]>; violates: boolean } => {
    const found = { size: 0, exits: new Map<number, [number, number]>(), violates: false };
    for (let index = firsts[component]; index >= 0; index = following[index]) {
      const isChecked = found.size++ < MOST_CHECKED;
      // Component 0 is finished first, so nothing leaves it.
      if (component === 0 && !isChecked) continue;
      graph.successors(index, (next) => {
        if (componentOf[next] !== component && !found.exits.has(componentOf[next]))
          found.exits.set(componentOf[next], [index, next]);
        if (isChecked)
          found.violates ||=
            withdrawnBy(machine, graph.states.read(index), graph.states.read(next)).length > 0;
      });
    }
    return found;
  };
  const surveys = new Map<number, ReturnType<typeof survey>>();
  const show = (component: number | undefined): void => {
    if (component !== undefined && !surveys.has(component) && surveys.size < MOST_STATES_SHOWN)
      surveys.set(component, survey(component));
  };
  const expand = (component: number): void => [...(surveys.get(component)?.exits.keys() ?? [])].forEach(show);
  [...run, ...others, ...expanded].map(componentWith).forEach(show);
  const isWhole =
    classes.count <= MOST_STATES_SHOWN &&
    (classes.count < graph.size || graph.transitions <= MOST_EDGES_SHOWN);
  for (const component of isWhole ? surveys.keys() : [run[run.length - 1], ...expanded].map(componentWith))
    expand(component);

  const numbers = new Map([...surveys.keys()].map((component, node) => [component, node]));
  const edges = new Map<string, StateEdge>();
  const join = (state: Int32Array, next: Int32Array): void => {
    const [from, to] = [state, next].map((end) => numbers.get(componentWith(end)));
    if (from === undefined || to === undefined || from === to) return;
    edges.set(`${from} ${to}`, {
      from,
      to,
      label: stepBetween(machine, state, next),
      violates: withdrawnBy(machine, state, next).length > 0,
    });
  };
  const nodes = [...surveys].map(([component, { size, exits, violates }]): StateNode => {
    for (const [from, to] of exits.values()) join(graph.states.read(from), graph.states.read(to));
    const first = nodeOf(stage, space, graph.states.read(firsts[component]));
    const many = {
      label: plural(size, "state"),
      excited: [],
      detail: `Each of these states can reach every other. The nearest is ${first.label}.`,
    };
    return {
      ...first,
      ...(size > 1 && many),
      violates,
      hidden: [...exits.keys()].filter((other) => !surveys.has(other)).length,
    };
  });
  run.slice(1).forEach((next, step) => join(run[step], next));

  const extent = `${isWhole ? "" : `${formatCount(nodes.length)} of `}${plural(classes.count, "component")} of ${plural(graph.size, "state")}.`;
  return {
    view: {
      title: "State graph",
      nodes,
      edges: [...edges.values()],
      footnote: `${legendOf(stage)} ${extent}`,
    },
    path: run.map((state) => numbers.get(componentWith(state))),
  };
}
