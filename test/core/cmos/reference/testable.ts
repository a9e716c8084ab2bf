/** The assumptions and the modification of Brzozowski's "Testability of CMOS Cells", by listing paths. */
import { assign, conduction, networkOf, reach, stagesOf, unique, words } from "./network.ts";

const RAILS = { p: "VDD", n: "VSS" };

/** Undefined unless each stage is a p-part and an n-part that meet in its one state node. */
function partsOf(network) {
  const stages = stagesOf(network).map((nodes) => {
    const states = nodes.filter((node) => network.keys.includes(node) || network.outputs.includes(node));
    const edges = network.edges.filter((edge) => edge.ends.some((end) => nodes.includes(end)));
    const parts = ["p", "n"].map((type) => {
      const own = edges.filter((edge) => edge.type === type);
      const nets = unique(own.flatMap((edge) => edge.ends));
      return {
        type,
        edges: own,
        inner: nets.filter((net) => net !== states[0] && net !== RAILS[type]),
        nets,
      };
    });
    const hasForm =
      states.length === 1 &&
      parts.every((part) => part.nets.includes(states[0]) && part.nets.includes(RAILS[part.type])) &&
      parts.every((part) => part.inner.every((net) => nodes.includes(net))) &&
      !parts[0].inner.some((net) => parts[1].inner.includes(net));
    return hasForm && { node: states[0], parts, signals: unique(edges.map((edge) => edge.gate)) };
  });
  return stages.every(Boolean) ? stages : undefined;
}

function simplePaths(edges, from, to, visited = [from]) {
  if (from === to) return [[]];
  return edges.flatMap((edge) => {
    const next = edge.ends.includes(from) && edge.ends.find((end) => !visited.includes(end));
    return next ? simplePaths(edges, next, to, [...visited, next]).map((path) => [edge, ...path]) : [];
  });
}

function judge(network, { node, parts, signals }) {
  const assignments = words(signals.length).map((word) => assign(signals, word));
  const joined = (part, values) =>
    reach(
      network,
      part.edges.filter((edge) => conduction(edge, values) === "1"),
      node,
    );
  const conducts = (part, values) => joined(part, values).includes(RAILS[part.type]);
  const matters = (signal) =>
    assignments.some((values) =>
      parts.some((part) => conducts(part, values) !== conducts(part, { ...values, [signal]: "0" })),
    );
  const inessential = (part) => {
    const paths = simplePaths(part.edges, node, RAILS[part.type]);
    const isOn = (other, path) => other.every((edge) => path.some(({ gate }) => gate === edge.gate));
    const essential = paths.filter((path) => paths.filter((other) => isOn(other, path)).length === 1).flat();
    return part.edges.filter((edge) => !essential.includes(edge)).map((edge) => edge.name);
  };
  const isUseless = (part, inner) =>
    !assignments.some((values) => !conducts(part, values) && joined(part, values).includes(inner));
  return {
    complementary: assignments.every((values) => conducts(parts[0], values) !== conducts(parts[1], values)),
    uselessInputs: signals.filter((signal) => !matters(signal)),
    inessentialTransistors: parts.flatMap(inessential),
    uselessNodes: parts.flatMap((part) => part.inner.filter((inner) => isUseless(part, inner))),
  };
}

export function assumptions(cell) {
  const network = networkOf(cell);
  const stages = partsOf(network)?.map((stage) => judge(network, stage));
  if (!stages) return undefined;
  const idle = cell.inputs.filter((input) => !network.edges.some((edge) => edge.gate === input));
  const gather = (list, more = []) => unique([...stages.flatMap((stage) => stage[list]), ...more]).sort();
  const lists = {
    uselessInputs: gather("uselessInputs", idle),
    inessentialTransistors: gather("inessentialTransistors"),
    uselessNodes: gather("uselessNodes"),
  };
  const complementary = stages.every((stage) => stage.complementary);
  return { complementary, proper: complementary && Object.values(lists).flat().length === 0, ...lists };
}

export function modify(cell, control) {
  const nodes = partsOf(networkOf(cell)).map((stage) => stage.node);
  const moved = cell.transistors.map((transistor) => ({
    ...transistor,
    ends: transistor.ends.map((end) =>
      transistor.type === control && nodes.includes(end) ? `${end}_g` : end,
    ),
  }));
  const added = nodes.map((node) => ({
    name: `MC_${node}`,
    type: control,
    gate: "TC",
    ends: [`${node}_g`, node],
  }));
  return {
    inputs: [...cell.inputs, "TC"],
    outputs: [...cell.outputs, ...nodes.map((node) => `${node}_g`)],
    transistors: [...moved, ...added],
  };
}
