/** A network's picture, and the window's panel around it. */
import type { TopologyPart, TopologyView } from "../../../analysis/topology.ts";
import type { Medium, View } from "../../../analysis/views.ts";
import { range } from "../../../engines/combinatorics.ts";
import type { Chance } from "../../chance.ts";
import { formatReliability, formatRisk } from "../../wording.ts";
import { type Network, NODE_PREFIX } from "../network.ts";
import { labelOf } from "../topology.ts";
import { layoutOf } from "./layout.ts";

export interface Highlight {
  label: string;
  /** The parts that it takes to be up, and those of which it takes some or all to be down. */
  up: number[];
  down: number[];
}

export interface NetworkPanel {
  view: TopologyView;
  /** By part: what `--fail` calls it. */
  names: string[];
  /** By node: what the flags for terminals call it. */
  nodeNames: string[];
  terminals: number[];
  /** Whether the analysis can fail parts, and take more than two terminals. */
  canFail: boolean;
  highlights: Highlight[];
}

const MOST_PARTS_DRAWN = 3000;
export const MOST_HIGHLIGHTS = 300;

/** The parts that can fail, and without which the rest cannot work. None if it does not work anyway, or is too large to draw. */
export function singlePointsOf(network: Network, chances: Chance[]): number[] {
  const works = network.test();
  const worksWithout = (lost: number): boolean => works((part) => part !== lost && chances[part].up > 0);
  if (chances.length > MOST_PARTS_DRAWN || !worksWithout(-1)) return [];
  return range(chances.length).filter((part) => chances[part].down > 0 && !worksWithout(part));
}

interface Shown {
  chances?: Chance[];
  importance?: Map<number, number>;
  critical?: number[];
  highlights?: Highlight[];
}

export function panelOf(
  network: Network,
  { chances, importance, critical, highlights = [] }: Shown,
): NetworkPanel | undefined {
  const { topology, parts, linkCount, name } = network;
  if (!topology || parts.length > MOST_PARTS_DRAWN) return undefined;
  const [{ graph }, failed, isCritical] = [network, new Set(network.failed()), new Set(critical)];
  // Against the greatest of the others, since single points of failure dwarf them all.
  const greatest = Math.max(
    ...[...(importance ?? [])].map(([part, own]) => (isCritical.has(part) || failed.has(part) ? 0 : own)),
    Number.MIN_VALUE,
  );
  const partOf = (part: number): TopologyPart => {
    const [label, own] = [part < linkCount ? parts[part].name : labelOf(parts[part]), importance?.get(part)];
    const facts = [
      `${part < linkCount ? "Link" : "Node"} ${label}`,
      failed.has(part) ? "failed" : chances && `up with ${formatReliability(chances[part])}`,
      own !== undefined && `importance ${formatRisk(own)}`,
      isCritical.has(part) && "a single point of failure",
    ];
    return {
      label,
      summary: facts.filter(Boolean).join(", "),
      weight: own && Math.min(1, own / greatest),
      isCritical: isCritical.has(part),
      isFailed: failed.has(part),
    };
  };
  const linkNames = new Set(network.namesOf(range(linkCount)));
  return {
    view: {
      type: "topology",
      title: `Topology of ${name}`,
      links: graph.links.map(({ from, to, isOneWay }, link) => ({ ...partOf(link), from, to, isOneWay })),
      nodes: layoutOf(graph, topology.nodes).map(([x, y], node) => ({
        ...partOf(linkCount + node),
        x,
        y,
        isTerminal: graph.terminals.includes(node),
      })),
    },
    names: parts.map(({ name: own }, part) =>
      part >= linkCount && linkNames.has(own) ? NODE_PREFIX + own : own,
    ),
    nodeNames: topology.nodes.map((node) => node.name),
    terminals: graph.terminals,
    canFail: critical !== undefined,
    highlights,
  };
}

export function panelViews(panel: NetworkPanel | undefined, medium: Medium): View[] {
  if (!panel) return [];
  return [medium === "window" ? { type: "panel", panel: "reliability network", data: panel } : panel.view];
}
