/** The steps of a sweep. Each decides one part, and a node has one slot of the state while it is on the frontier. */
import { arcsOf, type Graph } from "../graph.ts";
import { nodeOrder } from "./ordering.ts";

export interface Entry {
  slot: number;
  isTerminal: boolean;
  isSource: boolean;
}

export interface Step {
  part: number;
  /** Nodes that come onto the frontier: perfect ones before a link, or else the one that is decided. */
  entries: Entry[];
  /** The slots of a link's ends; -1 if a node is decided. */
  from: number;
  to: number;
  isOneWay: boolean;
  /** The slots of the nodes whose last link this is. */
  leaving: number[];
  /** Whether the source, and every terminal, has come by its end. */
  hasSource: boolean;
  hasAll: boolean;
}

export interface Plan {
  steps: Step[];
  slots: number;
  terminalCount: number;
}

export function planOf(graph: Graph, canFail: (node: number) => boolean, checkpoint: () => void): Plan {
  const [arcs, terminals] = [arcsOf(graph, "either"), new Set(graph.terminals)];
  const [left, slotOf, free] = [arcs.map(({ length }) => length), new Map<number, number>(), [] as number[]];
  const plan: Plan = { steps: [], slots: 0, terminalCount: terminals.size };
  let [entries, missing] = [[] as Entry[], terminals.size];
  const add = (step: Pick<Step, "part" | "from" | "to" | "isOneWay" | "leaving">): void => {
    plan.steps.push({ ...step, entries, hasSource: slotOf.has(graph.terminals[0]), hasAll: missing === 0 });
    entries = [];
  };
  const enter = (node: number): void => {
    if (slotOf.has(node)) return;
    const slot = free.pop() ?? plan.slots++;
    slotOf.set(node, slot);
    if (terminals.has(node)) missing--;
    entries.push({ slot, isTerminal: terminals.has(node), isSource: node === graph.terminals[0] });
    if (canFail(node))
      add({ part: graph.links.length + node, from: -1, to: -1, isOneWay: false, leaving: [] });
  };

  const placed = new Set<number>();
  for (const node of nodeOrder(graph, checkpoint)) {
    // Links that free a slot come first.
    const back = arcs[node]
      .filter(({ to }) => placed.has(to))
      .sort((one, other) => left[one.to] - left[other.to]);
    placed.add(node);
    for (const { link } of back) {
      const { from, to, isOneWay } = graph.links[link];
      // A node that can fail has a step to itself, before any perfect one comes.
      for (const end of canFail(to) ? [to, from] : [from, to]) enter(end);
      const leaving = [from, to].filter((end) => --left[end] === 0).map((end) => slotOf.get(end) as number);
      add({ part: link, from: slotOf.get(from) as number, to: slotOf.get(to) as number, isOneWay, leaving });
      free.push(...leaving);
    }
  }
  return plan;
}
