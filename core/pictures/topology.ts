/** A graph of parts that may fail. The window's canvas takes its looks from here. */
import type { TopologyPart, TopologyView } from "../analysis/topology.ts";
import { clip } from "../text/names.ts";
import {
  arrowAt,
  circle,
  path,
  type Point,
  rect,
  type Scene,
  stepsOfCurve,
  text,
  textWidth,
} from "./scene.ts";
import type { Colour } from "./theme.ts";

export interface Look {
  colour: Colour;
  width: number;
  legend: string;
}

const LOOKS = {
  failed: { colour: "edge", width: 1, legend: "Failed (dashed)" },
  critical: { colour: "bad", width: 4, legend: "! Single point of failure" },
  high: { colour: "warning", width: 3, legend: "High importance" },
  middle: { colour: "accent", width: 2, legend: "Some importance" },
  low: { colour: "edge", width: 1.2, legend: "" },
} satisfies Record<string, Look>;

const [MOST_LINKS_LABELLED, MOST_NODES_LABELLED] = [24, 70];
const [MARGIN, GREATEST_HEIGHT, LEGEND_HEIGHT, CAPTION_HEIGHT] = [40, 520, 22, 16];
/** Between the middles of parallel links. */
export const PARTING = 26;

/** Width says what colour does, for those who cannot tell it. */
export function lookOf({ isFailed, isCritical, weight = 0 }: TopologyPart): Look {
  return LOOKS[
    isFailed ? "failed" : isCritical ? "critical" : weight >= 0.3 ? "high" : weight >= 0.03 ? "middle" : "low"
  ];
}

export function legendOf({ links, nodes }: TopologyView): Look[] {
  const used = new Set([...links, ...nodes].map(lookOf));
  return Object.values(LOOKS).filter((look) => look.legend !== "" && used.has(look));
}

/** By part. Those that matter most come first, and no other node has one that would run into an earlier. */
export function captionsOf({ links, nodes }: TopologyView, places: Point[]): string[] {
  const captionOf = ({ label, isCritical }: TopologyPart): string =>
    (isCritical ? "! " : "") + clip(label, 18);
  const rankOf = ({ isTerminal, isFailed, isCritical, weight = 0 }: TopologyView["nodes"][number]): number =>
    isTerminal ? 4 : isFailed ? 3 : isCritical ? 2 : weight;
  const [captions, labelled] = [nodes.map(() => ""), [] as number[]];
  for (const node of [...nodes.keys()].sort((one, other) => rankOf(nodes[other]) - rankOf(nodes[one]))) {
    if (nodes.length > MOST_NODES_LABELLED && rankOf(nodes[node]) < 2) break;
    const [caption, [x, y]] = [captionOf(nodes[node]), places[node]];
    const isClear = (other: number): boolean =>
      Math.abs(places[other][1] - y) > CAPTION_HEIGHT ||
      Math.abs(places[other][0] - x) > textWidth(caption + captions[other]) / 2;
    if (!labelled.every(isClear)) continue;
    captions[node] = caption;
    labelled.push(node);
  }
  return [
    ...links.map((link) => (links.length <= MOST_LINKS_LABELLED || link.isFailed ? captionOf(link) : "")),
    ...captions,
  ];
}

export function radiusOf({ nodes }: TopologyView, node: number): number {
  const plain = Math.min(5.5, Math.max(1.8, 26 / Math.sqrt(nodes.length)));
  const isRare = nodes.filter(({ isTerminal }) => isTerminal).length <= MOST_LINKS_LABELLED;
  return nodes[node].isTerminal && isRare ? 7.5 : plain;
}

/** The nodes' places, centred across the width and within the height. */
export function placesOf({ nodes }: TopologyView, width: number, height: number): Point[] {
  const [[left, across], [top, down]] = (["x", "y"] as const).map((axis) => {
    const all = nodes.map((node) => node[axis]);
    return [Math.min(...all), Math.max(...all) - Math.min(...all) || 1e-9];
  });
  const scale = Math.min((width - 3 * MARGIN) / across, (height - 1.5 * MARGIN) / down);
  return nodes.map(({ x, y }) => [
    width / 2 + (x - left - across / 2) * scale,
    0.75 * MARGIN + (y - top) * scale,
  ]);
}

export function topologyScene(view: TopologyView, width: number): Scene {
  const [{ title, links, nodes }, places] = [view, placesOf(view, width, GREATEST_HEIGHT)];
  const captions = captionsOf(view, places);
  const bottom = Math.max(...places.map(([, y]) => y)) + 0.75 * MARGIN;
  const pairs = links.map(({ from, to }) => `${Math.min(from, to)} ${Math.max(from, to)}`);
  const lines = links.flatMap((link, index) => {
    const [[fromX, fromY], [toX, toY], { colour, width: thickness }] = [
      places[link.from],
      places[link.to],
      lookOf(link),
    ];
    const length = Math.hypot(toX - fromX, toY - fromY);
    if (length === 0) return [];
    const twins = [...pairs.keys()].filter((other) => pairs[other] === pairs[index]);
    const bend =
      ((twins.indexOf(index) - (twins.length - 1) / 2) * PARTING * (link.from < link.to ? 2 : -2)) / length;
    const control: Point = [
      (fromX + toX) / 2 - bend * (toY - fromY),
      (fromY + toY) / 2 + bend * (toX - fromX),
    ];
    const along = (share: number): Point =>
      [0, 1].map(
        (axis) =>
          (1 - share) ** 2 * places[link.from][axis] +
          2 * share * (1 - share) * control[axis] +
          share ** 2 * places[link.to][axis],
      ) as Point;
    const line = path(stepsOfCurve([fromX, fromY], control, [toX, toY]), { stroke: colour }, thickness);
    if (link.isFailed) line.attributes["stroke-dasharray"] = "4 4";
    const [[x, y], room] = [along(0.5), 6 * captions[index].length];
    return [
      line,
      ...(link.isOneWay ? [arrowAt(along(0.8), along(0.7), { fill: colour, stroke: colour })] : []),
      ...(room > 0
        ? [
            rect({ x: x - room / 2, y: y - 6, width: room, height: 12 }, { fill: "surface" }),
            text(x, y, captions[index], { size: 9, anchor: "middle", fill: "muted" }),
          ]
        : []),
    ];
  });
  const dots = nodes.flatMap((node, index) => {
    const [[x, y], radius, paint] = [
      places[index],
      radiusOf(view, index),
      { fill: node.isFailed ? "surface" : lookOf(node).colour, stroke: "text" } as const,
    ];
    const caption = captions[links.length + index];
    return [
      node.isTerminal
        ? rect({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius }, paint, 2)
        : circle(x, y, radius, paint),
      ...(caption
        ? [text(x, y - radius - 8, caption, { size: 10, anchor: "middle", bold: node.isTerminal })]
        : []),
    ];
  });
  const legend = legendOf(view).flatMap(({ colour, width: thickness, legend: name }, index) => [
    rect({ x: 160 * index, y: bottom + 8 - thickness / 2, width: 16, height: thickness }, { fill: colour }),
    text(160 * index + 22, bottom + 8, name, { size: 10, fill: "muted" }),
  ]);
  return {
    title,
    width,
    height: bottom + LEGEND_HEIGHT,
    shapes: [...lines, ...dots, ...legend],
    targets: [],
  };
}
