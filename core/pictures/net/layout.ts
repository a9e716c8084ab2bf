/** Places a Petri net or an automaton with ELK's layered algorithm. An implicit place is no node, but a point of its arc. */
import type { ElkExtendedEdge, ElkNode } from "elkjs/lib/elk-api.js";
import type { NetNode, NetView } from "../../analysis/net-view.ts";
import { clip } from "../../text/names.ts";
import { type Box, type Point, textWidth } from "../scene.ts";
import type { LayoutEngine } from "../schematic/layout.ts";

export interface PlacedArc {
  points: Point[];
  /** An index into the view's arcs; or, if it stands for an implicit place, into its nodes. */
  arc?: number;
  place?: number;
  label?: Box;
}

export interface NetPlacement {
  width: number;
  height: number;
  /** In the order of the view's nodes; absent for an implicit place. */
  nodes: (Box | undefined)[];
  arcs: PlacedArc[];
}

export const [LABEL_SIZE, DETAIL_SIZE, RADIUS] = [11, 9, 9];

export function captionOf(text: string): string {
  return clip(text, 34);
}

function nodeOf({ kind, label, detail }: NetNode, index: number): ElkNode {
  const id = `node ${index}`;
  if (kind === "transition") {
    const width =
      Math.max(textWidth(captionOf(label), LABEL_SIZE), textWidth(captionOf(detail ?? ""), DETAIL_SIZE)) + 10;
    return { id, width, height: detail ? 29 : 18 };
  }
  if (kind === "state")
    return {
      id,
      width: Math.max(2 * RADIUS + 2, textWidth(captionOf(label), DETAIL_SIZE) + 10),
      height: 2 * RADIUS + 2,
    };
  const layoutOptions = { "elk.nodeLabels.placement": "OUTSIDE H_RIGHT V_CENTER" };
  const labels = [{ text: label, width: textWidth(captionOf(label), DETAIL_SIZE), height: DETAIL_SIZE }];
  return { id, width: 2 * RADIUS, height: 2 * RADIUS, labels, layoutOptions };
}

/** Each cycle is cut where it has a token at the start, so that a run goes down the picture. */
export function netGraphOf({ nodes, arcs }: NetView): ElkNode {
  const sources = new Map(
    arcs.flatMap(({ from, to }) => (nodes[to].isImplicit ? [[to, from] as const] : [])),
  );
  const edges = arcs.flatMap(({ from, to, label }, arc): ElkExtendedEdge[] => {
    if (nodes[to].isImplicit) return [];
    const source = sources.get(from);
    const labels = label
      ? [
          {
            text: label,
            width: textWidth(captionOf(label), DETAIL_SIZE) + 2,
            height: 10,
            layoutOptions: { "elk.edgeLabels.inline": "true" },
          },
        ]
      : [];
    const id = source === undefined ? `arc ${arc}` : `place ${from}`;
    return [{ id, sources: [`node ${source ?? from}`], targets: [`node ${to}`], labels }];
  });
  const isLabelled = arcs.some(({ label }) => label);
  return {
    id: "root",
    children: nodes.flatMap((node, index) => (node.isImplicit ? [] : [nodeOf(node, index)])),
    edges,
    layoutOptions: {
      "elk.algorithm": "layered",
      "elk.direction": "DOWN",
      "elk.edgeRouting": "POLYLINE",
      "elk.layered.cycleBreaking.strategy": "MODEL_ORDER",
      "elk.layered.nodePlacement.strategy": edges.length > 200 ? "BRANDES_KOEPF" : "NETWORK_SIMPLEX",
      "elk.spacing.nodeNode": "22",
      "elk.spacing.edgeNode": "12",
      "elk.spacing.edgeEdge": "10",
      "elk.spacing.labelNode": "3",
      "elk.layered.spacing.nodeNodeBetweenLayers": isLabelled ? "6" : "15",
      "elk.layered.spacing.edgeNodeBetweenLayers": "4",
      "elk.padding": "[top=8,left=12,bottom=8,right=12]",
    },
  };
}

export async function layOutNet(view: NetView, engine: LayoutEngine): Promise<NetPlacement> {
  const { width = 0, height = 0, children = [], edges = [] } = await engine(netGraphOf(view));
  const boxOf = ({ x = 0, y = 0, width: across = 0, height: down = 0 }: Partial<Box>): Box => ({
    x,
    y,
    width: across,
    height: down,
  });
  const nodes: NetPlacement["nodes"] = view.nodes.map(() => undefined);
  for (const child of children) nodes[Number(child.id.split(" ")[1])] = boxOf(child);
  const arcs = edges.map(({ id, sections = [], labels = [] }): PlacedArc => {
    const [kind, index] = id.split(" ");
    const corners = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
      startPoint,
      ...bendPoints,
      endPoint,
    ]);
    return {
      [kind]: Number(index),
      points: corners.map(({ x, y }): Point => [x, y]),
      label: labels.map(boxOf).at(0),
    };
  });
  return { width, height, nodes, arcs };
}
