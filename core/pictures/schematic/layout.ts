/** Places a schematic with ELK's layered algorithm. The caller supplies the engine, on whatever thread suits it. */
import type { ElkExtendedEdge, ElkNode, ElkPort } from "elkjs/lib/elk-api.js";
import type { SchematicView } from "../../analysis/schematic.ts";
import { pathsTo } from "../../analysis/tree.ts";
import { clip } from "../../text/names.ts";
import { type Box, type Point, textWidth } from "../scene.ts";
import { geometryOf, NAME_SIZE, valueRoom } from "./geometry.ts";

export type LayoutEngine = (graph: ElkNode) => Promise<ElkNode>;

export interface Placement {
  width: number;
  height: number;
  /** In the order of the view's nodes. */
  nodes: Box[];
  /** The outer ones first. */
  frames: (Box & { path: string })[];
  /** The wire to an input pin, from the driver of its net. */
  wires: { node: number; pin: number; points: Point[] }[];
}

export const FRAME_HEADER = 20;

const SPACING = {
  "elk.spacing.nodeNode": "6",
  "elk.spacing.edgeNode": "6",
  "elk.spacing.edgeEdge": "7",
  "elk.layered.spacing.nodeNodeBetweenLayers": "10",
  "elk.layered.spacing.edgeNodeBetweenLayers": "6",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "7",
};

/** Past this many wires, the straightest placement takes too long. */
const MANY_WIRES = 400;

export function frameTitle(path: string): string {
  return clip(path.slice(path.lastIndexOf("/") + 1), 28);
}

function port(id: string, side: "WEST" | "EAST", x: number, y: number): ElkPort {
  return { id, x, y, width: 0, height: 0, layoutOptions: { "elk.port.side": side } };
}

function edgesOf({ nodes }: SchematicView): ElkExtendedEdge[] {
  const drivers = new Map(
    nodes.flatMap(({ outputs, symbol }, node) =>
      outputs.map(({ net }, pin) => [net, { id: `out ${node} ${pin}`, symbol }] as const),
    ),
  );
  return nodes.flatMap(({ inputs }, node) =>
    inputs.flatMap(({ net }, pin) => {
      const driver = drivers.get(net);
      if (!driver) return [];
      // Of the wires in a loop, that out of a flip-flop is the one to run backwards.
      const layoutOptions = { "elk.layered.priority.direction": driver.symbol === "flip-flop" ? "0" : "10" };
      return [
        { id: `wire ${node} ${pin}`, sources: [driver.id], targets: [`in ${node} ${pin}`], layoutOptions },
      ];
    }),
  );
}

/** Two views with equal graphs have the same placement. */
export function graphOf(view: SchematicView): ElkNode {
  const room = valueRoom(view);
  const edges = edgesOf(view);
  const common = {
    ...SPACING,
    "elk.layered.nodePlacement.strategy": edges.length > MANY_WIRES ? "BRANDES_KOEPF" : "NETWORK_SIMPLEX",
  };
  const root: ElkNode = {
    id: "root",
    children: [],
    edges,
    layoutOptions: {
      ...common,
      "elk.algorithm": "layered",
      "elk.direction": "RIGHT",
      "elk.edgeRouting": "ORTHOGONAL",
      "elk.hierarchyHandling": "INCLUDE_CHILDREN",
      "elk.layered.thoroughness": edges.length > MANY_WIRES ? "2" : "7",
      "elk.padding": "[top=8,left=8,bottom=8,right=8]",
      "elk.json.shapeCoords": "ROOT",
      "elk.json.edgeCoords": "ROOT",
    },
  };
  const frames = new Map<string, ElkNode>();
  const enter = (parent: ElkNode, path: string): ElkNode => {
    const known = frames.get(path);
    if (known) return known;
    const least = Math.ceil(textWidth(frameTitle(path), NAME_SIZE + 1)) + 30;
    const layoutOptions = {
      ...common,
      "elk.padding": `[top=${FRAME_HEADER},left=8,bottom=4,right=8]`,
      "elk.layered.mergeHierarchyEdges": "true",
      "elk.nodeSize.constraints": "MINIMUM_SIZE",
      "elk.nodeSize.minimum": `(${least},${FRAME_HEADER})`,
    };
    const frame = { id: `frame ${path}`, children: [], layoutOptions };
    parent.children?.push(frame);
    frames.set(path, frame);
    return frame;
  };
  view.nodes.forEach((node, index) => {
    const { width, height, inputs, outputs } = geometryOf(node, room);
    (node.module === undefined ? [] : pathsTo(node.module)).reduce(enter, root).children?.push({
      id: `node ${index}`,
      width,
      height,
      layoutOptions: { "elk.portConstraints": "FIXED_POS" },
      ports: [
        ...inputs.map((y, pin) => port(`in ${index} ${pin}`, "WEST", 0, y)),
        ...outputs.map((y, pin) => port(`out ${index} ${pin}`, "EAST", width, y)),
      ],
    });
  });
  return root;
}

export async function layOut(graph: ElkNode, engine: LayoutEngine): Promise<Placement> {
  const root = await engine(graph);
  const placement: Placement = {
    width: root.width ?? 0,
    height: root.height ?? 0,
    nodes: [],
    frames: [],
    wires: [],
  };
  const pending = [...(root.children ?? [])];
  for (const { id, x = 0, y = 0, width = 0, height = 0, children = [] } of pending) {
    const name = id.slice(id.indexOf(" ") + 1);
    if (id.startsWith("node")) placement.nodes[Number(name)] = { x, y, width, height };
    else placement.frames.push({ path: name, x, y, width, height });
    pending.push(...children);
  }
  for (const { id, sections = [] } of root.edges ?? []) {
    const [, node, pin] = id.split(" ").map(Number);
    const corners = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
      startPoint,
      ...bendPoints,
      endPoint,
    ]);
    placement.wires.push({ node, pin, points: corners.map(({ x, y }): Point => [x, y]) });
  }
  return placement;
}
