/** Splits a graph at its cut nodes, and drops what lies on no way between terminals. */
import { type Arc, arcsOf, distancesFrom, type Graph } from "./graph.ts";

export interface Block {
  links: number[];
  /** The node through which it is entered; then its terminals, and the cut nodes that lead on to some. */
  terminals: number[];
}

/** None if some terminal cannot be reached. By Hopcroft and Tarjan's search, from the first terminal. */
export function blocksOf(graph: Graph): Block[] | undefined {
  const { nodeCount, terminals } = graph;
  const reached = distancesFrom([terminals[0]], arcsOf(graph, "out"));
  if (terminals.some((terminal) => reached[terminal] < 0)) return undefined;
  const [leading, arcs] = [distancesFrom(terminals, arcsOf(graph, "in")), arcsOf(graph, "either")];
  const [depths, lowest] = [new Int32Array(nodeCount).fill(-1), new Int32Array(nodeCount)];
  const [needed, blocks, open] = [new Set(terminals), [] as Block[], [] as Arc[]];
  const stack = [{ node: terminals[0], via: -1, next: 0, opened: 0 }];
  depths[terminals[0]] = 0;
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    const arc = arcs[top.node].at(top.next++);
    if (arc) {
      if (
        arc.link === top.via ||
        reached[arc.to] < 0 ||
        leading[arc.to] < 0 ||
        depths[arc.to] > depths[top.node]
      )
        continue;
      if (depths[arc.to] < 0) {
        depths[arc.to] = lowest[arc.to] = stack.length;
        stack.push({ node: arc.to, via: arc.link, next: 0, opened: open.length });
      } else lowest[top.node] = Math.min(lowest[top.node], depths[arc.to]);
      open.push(arc);
      continue;
    }
    stack.pop();
    const parent = stack.at(-1)?.node;
    if (parent === undefined) break;
    lowest[parent] = Math.min(lowest[parent], lowest[top.node]);
    if (lowest[top.node] < depths[parent]) continue;
    const own = open.splice(top.opened);
    const exits = new Set(own.map(({ to }) => to).filter((node) => node !== parent && needed.has(node)));
    if (exits.size === 0) continue;
    needed.add(parent);
    blocks.push({ links: own.map(({ link }) => link), terminals: [parent, ...exits] });
  }
  return blocks;
}

/** The same graph, in which the links that do not matter are self-loops. */
export function pruned(graph: Graph): Graph {
  const kept = new Set(blocksOf(graph)?.flatMap(({ links }) => links));
  return {
    ...graph,
    links: graph.links.map((link, index) => (kept.has(index) ? link : { ...link, to: link.from })),
  };
}
