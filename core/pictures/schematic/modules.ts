/** Draws modules as boxes, with a pin for each net that crosses their edge. */
import type { SchematicNode, SchematicPin, SchematicView } from "../../analysis/schematic.ts";
import { pathsTo } from "../../analysis/tree.ts";

function boxOf(path: string, members: SchematicNode[], { nodes, nets }: SchematicView): SchematicNode {
  const inside = new Set(members);
  const readOutside = new Set(
    nodes.flatMap((node) => (inside.has(node) ? [] : node.inputs.map(({ net }) => net))),
  );
  const outputs = members.flatMap((node) => node.outputs);
  const drivenInside = new Set(outputs.map(({ net }) => net));
  const onEdge = (pin: SchematicPin): SchematicPin => ({
    ...pin,
    name: nets[pin.net].slice(nets[pin.net].lastIndexOf("/") + 1),
    inverted: false,
    mark: undefined,
  });
  const inputs = new Map<number, SchematicPin>();
  for (const pin of members.flatMap((node) => node.inputs))
    if (!drivenInside.has(pin.net) && !inputs.get(pin.net)?.lit) inputs.set(pin.net, onEdge(pin));
  const marked = members.flatMap((node) => [node, ...node.inputs, ...node.outputs]).find(({ mark }) => mark);
  return {
    id: `module ${path}`,
    symbol: "module",
    name: path,
    module: pathsTo(path).at(-2),
    inputs: [...inputs.values()],
    outputs: outputs.filter(({ net, beyond }) => readOutside.has(net) || beyond).map(onEdge),
    mark: marked && `${marked.mark} inside`,
    action: { list: "collapsed", name: path },
  };
}

/** A module inside a collapsed one disappears with it. */
export function collapseModules(view: SchematicView, collapsed: string[] = []): SchematicView {
  const members = new Map<string, SchematicNode[]>();
  const rest = view.nodes.filter((node) => {
    const path =
      node.module === undefined ? undefined : pathsTo(node.module).find((outer) => collapsed.includes(outer));
    if (path !== undefined) members.set(path, [...(members.get(path) ?? []), node]);
    return path === undefined;
  });
  return { ...view, nodes: [...rest, ...[...members].map(([path, nodes]) => boxOf(path, nodes, view))] };
}
