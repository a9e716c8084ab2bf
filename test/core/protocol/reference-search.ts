/** Breadth-first search and the subset construction, as plainly as they can be written. */

export class TooLarge extends Error {}

/** `next` gives edges, each with a `state`. The nodes come in order of depth, and each edge gets its node as `to`. */
export function explore(starts, next, keyOf = JSON.stringify, most = 3000) {
  const nodes = new Map();
  const nodeOf = (state, parent) => {
    const key = keyOf(state);
    if (!nodes.has(key))
      nodes.set(key, { state, parent, id: nodes.size, depth: parent ? parent.depth + 1 : 0 });
    if (nodes.size > most) throw new TooLarge();
    return nodes.get(key);
  };
  for (const start of starts) nodeOf(start);
  for (const node of nodes.values())
    node.edges = next(node.state, node).map((edge) => ({ ...edge, to: nodeOf(edge.state, node) }));
  return [...nodes.values()];
}

/** Undefined if the reference cannot follow. */
export function unlessTooLarge(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

export const sorted = (items) => [...new Set(items)].sort();
export const idsOf = (nodes) =>
  nodes
    .map(({ id }) => id)
    .sort()
    .join();

/** The nodes, and all that the followed edges reach from them. */
export function closure(nodes, follows = () => true) {
  const reached = new Set(nodes);
  for (const node of reached) for (const edge of node.edges) if (follows(edge)) reached.add(edge.to);
  return [...reached];
}

/** The nodes that one edge with this label leads to. */
export function after(nodes, label) {
  return [
    ...new Set(
      nodes.flatMap(({ edges }) => edges.filter((edge) => edge.label === label).map(({ to }) => to)),
    ),
  ];
}

/** A graph whose states are the sets of nodes that each visible history can lead to. */
export function determinised(starts, isHidden) {
  const next = (set) => {
    const labels = sorted(
      set.flatMap(({ edges }) => edges.filter((edge) => !isHidden(edge)).map(({ label }) => label)),
    );
    return labels.map((label) => ({ label, state: closure(after(set, label), isHidden) }));
  };
  return explore([closure(starts, isHidden)], next, idsOf);
}

/** The length of a shortest run whose last edge is an offending one. */
export function shortestTo(nodes, offends) {
  const node = nodes.find(({ edges }) => edges.some(offends));
  return node && node.depth + 1;
}
