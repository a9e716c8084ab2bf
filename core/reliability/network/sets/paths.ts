/** The simple paths between two terminals. No branch of the search is a dead end. */
import { type Arc, arcsOf, distancesFrom, type Graph } from "../graph.ts";

export interface SetSearch {
  /** Whether an inner node is a part that sets may hold. */
  counts: (node: number) => boolean;
  /** The most parts in a set. */
  most: number;
  /** Each set is ascending. */
  visit: (set: number[]) => void;
  checkpoint: () => void;
}

export function forEachPath(graph: Graph, { counts, most, visit, checkpoint }: SetSearch): void {
  const [[source, target], ways, waysBack] = [graph.terminals, arcsOf(graph, "out"), arcsOf(graph, "in")];
  const isOnPath = new Uint8Array(graph.nodeCount);
  // Each further link brings a node as well, if all nodes count.
  const perLink = ways.every((_, node) => node === source || node === target || counts(node)) ? 2 : 1;
  const stack: { node: number; parts: number[]; onward: Arc[] }[] = [];
  const enter = (node: number, parts: number[]): void => {
    checkpoint();
    isOnPath[node] = 1;
    let onward = ways[node].filter(({ to }) => !isOnPath[to]);
    // A single way on is the one by which the target was seen to be in reach.
    if (onward.length > 1 || node === source) {
      const distances = distancesFrom([target], waysBack, ({ to }) => !isOnPath[to]);
      onward = onward.filter(
        ({ to }) => distances[to] >= 0 && parts.length + 1 + perLink * distances[to] <= most,
      );
    }
    stack.push({ node, parts, onward: onward.reverse() });
  };
  enter(source, []);
  while (stack.length > 0) {
    const { node, parts, onward } = stack[stack.length - 1];
    const arc = onward.pop();
    if (!arc) {
      isOnPath[node] = 0;
      stack.pop();
    } else if (arc.to !== target)
      enter(arc.to, [...parts, arc.link, ...(counts(arc.to) ? [graph.links.length + arc.to] : [])]);
    else if (parts.length < most) visit([...parts, arc.link].sort((one, other) => one - other));
  }
}
