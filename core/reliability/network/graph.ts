/** A graph with its terminals, as the engines take it. Its parts are numbered links first, and then nodes. */
import { range } from "../../engines/combinatorics.ts";
import type { Ends } from "./topology.ts";

export interface Graph {
  nodeCount: number;
  links: Ends[];
  /** All must be reached from the first. */
  terminals: number[];
}

export interface Arc {
  link: number;
  to: number;
}

/** For each node, the ways out of it, into it, or either. Self-loops are left out. */
export function arcsOf({ nodeCount, links }: Graph, way: "out" | "in" | "either"): Arc[][] {
  const arcs = range(nodeCount).map((): Arc[] => []);
  links.forEach(({ from, to, isOneWay }, link) => {
    if (from === to) return;
    if (!isOneWay || way !== "in") arcs[from].push({ link, to });
    if (!isOneWay || way !== "out") arcs[to].push({ link, to: from });
  });
  return arcs;
}

/** In links; -1 where there is no way. */
export function distancesFrom(
  starts: number[],
  arcs: Arc[][],
  isOpen: (arc: Arc) => boolean = () => true,
): Int32Array {
  const [distances, queue] = [new Int32Array(arcs.length).fill(-1), [...starts]];
  for (const start of starts) distances[start] = 0;
  for (const node of queue)
    for (const arc of arcs[node])
      if (distances[arc.to] < 0 && isOpen(arc)) {
        distances[arc.to] = distances[node] + 1;
        queue.push(arc.to);
      }
  return distances;
}

/** Gives what tells whether the terminals are up and connected. It asks about a part only once, and only if it matters. */
export function connectionTest(graph: Graph): (isUp: (part: number) => boolean) => boolean {
  const [arcs, { nodeCount, links, terminals }] = [arcsOf(graph, "out"), graph];
  const [seenAt, queue, isTerminal] = [
    new Float64Array(nodeCount),
    new Int32Array(nodeCount),
    new Uint8Array(nodeCount),
  ];
  for (const terminal of terminals) isTerminal[terminal] = 1;
  let trial = 0;
  return (isUp) => {
    if (!terminals.every((terminal) => isUp(links.length + terminal))) return false;
    let [missing, length] = [terminals.length - 1, 1];
    [queue[0], seenAt[terminals[0]]] = [terminals[0], ++trial];
    for (let next = 0; next < length && missing > 0; next++)
      for (const { link, to } of arcs[queue[next]]) {
        if (seenAt[to] === trial || !isUp(link)) continue;
        seenAt[to] = trial;
        missing -= isTerminal[to];
        if (isTerminal[to] || isUp(links.length + to)) queue[length++] = to;
      }
    return missing === 0;
  };
}
