/**
 * The plain reference: every definition taken literally, on names and strings, with nothing cached or shared with
 * the product. A cell is `{ inputs, outputs, transistors: [{ name, type, gate, ends }] }`, between VDD and VSS.
 */

export const unique = (items) => [...new Set(items)];

/** All bit strings of a length, in counting order. */
export const words = (length) =>
  length === 0 ? [""] : words(length - 1).flatMap((word) => [`${word}0`, `${word}1`]);

export const assign = (names, word) => Object.fromEntries(names.map((name, index) => [name, word[index]]));

export const sameEnds = (one, other) => one.ends.toSorted().join() === other.ends.toSorted().join();

export function mergeFingers(cell) {
  const isFirst = (transistor, index) =>
    cell.transistors.findIndex(
      (other) =>
        other.type === transistor.type && other.gate === transistor.gate && sameEnds(other, transistor),
    ) === index;
  return { ...cell, transistors: cell.transistors.filter(isFirst) };
}

/** `constants` are the nets that are rails. An edge without a gate always conducts. */
export function networkOf(cell, faults = []) {
  const constants = { VDD: "1", VSS: "0" };
  let edges = cell.transistors;
  for (const [kind, site, detail] of faults.map((fault) => fault.split(":"))) {
    const change = (matches, changes) =>
      edges.map((edge) => (matches(edge) ? { ...edge, ...changes } : edge));
    if (kind === "input" || kind === "node") constants[site] = detail;
    if (kind === "open") edges = edges.filter((edge) => edge.name !== site);
    if (kind === "on") edges = change((edge) => edge.name === site, { gate: undefined });
    if (kind === "key")
      edges = change((edge) => edge.gate === site, { gate: detail === "1" ? "VDD" : "VSS" });
    if (kind === "bridge") edges = [...edges, { type: "both", ends: [site, detail] }];
  }
  return withEdges({ inputs: cell.inputs, outputs: cell.outputs, constants }, edges);
}

export function withEdges(network, edges) {
  const sources = unique([...Object.keys(network.constants), ...network.inputs]);
  const gates = edges.flatMap((edge) => edge.gate ?? []);
  const nodes = unique([...edges.flatMap((edge) => edge.ends), ...gates, ...network.outputs])
    .filter((net) => !sources.includes(net))
    .sort();
  return { ...network, edges, sources, nodes, keys: nodes.filter((node) => gates.includes(node)) };
}

/** "1" if it conducts, "0" if not, else "X". */
export function conduction(edge, values) {
  if (edge.gate === undefined) return "1";
  if (values[edge.gate] === "X") return "X";
  const opensOn = (edge.type === "n") !== Boolean(edge.negated) ? "1" : "0";
  return values[edge.gate] === opensOn ? "1" : "0";
}

/** The nets that paths from `start` reach, itself included. A path ends at the first source that it meets. */
export function reach(network, edges, start) {
  const found = new Set([start]);
  for (const net of found) {
    if (net !== start && network.sources.includes(net)) continue;
    for (const { ends } of edges) if (ends.includes(net)) ends.forEach((end) => found.add(end));
  }
  return [...found];
}

export const sourcesReached = (network, edges, values, start) =>
  reach(network, edges, start)
    .filter((net) => network.sources.includes(net))
    .map((net) => values[net]);

export const hasFight = (network, edges, values) =>
  network.sources.some(
    (source) => values[source] === "0" && sourcesReached(network, edges, values, source).includes("1"),
  );

export function stagesOf(network) {
  const stages = network.nodes.map((node) =>
    reach(network, network.edges, node)
      .filter((net) => network.nodes.includes(net))
      .sort(),
  );
  return stages.filter((stage, index) => stage[0] === network.nodes[index]);
}

/** All that one or more steps reach. */
export function descendants(start, successors) {
  const found = new Set(successors(start));
  for (const item of found) successors(item).forEach((next) => found.add(next));
  return found;
}
