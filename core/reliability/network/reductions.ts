/** Makes a graph a series of smaller ones, by merging parallel links and contracting nodes of degree 2. */
import { remembered } from "../../engines/memo.ts";
import { CERTAIN, type Chance, inParallel, inSeries } from "../chance.ts";
import { type Block, blocksOf } from "./blocks.ts";
import type { Graph } from "./graph.ts";
import type { Ends } from "./topology.ts";

/** A part of the whole graph, or two groups in series or in parallel. Importance passes down through these. */
export interface Group extends Chance {
  part?: number;
  members?: [Group, Group];
  isParallel?: boolean;
}

export interface Piece extends Graph {
  /** What each of its parts stands for. */
  groups: Group[];
}

export interface Reduced {
  /** The terminals and the cut nodes between them. They are perfect within the pieces. */
  required: Group[];
  pieces: Piece[];
}

type Link = Ends & { group: Group };

function joined(one: Group, other: Group, isParallel: boolean): Group {
  return { ...(isParallel ? inParallel : inSeries)(one, other), members: [one, other], isParallel };
}

function pieceOf(graph: Graph, block: Block, partOf: (part: number) => Group): Piece {
  const [around, between] = [new Map<number, Set<Link>>(), new Map<string, Link>()];
  const keyOf = ({ from, to, isOneWay }: Ends): string =>
    isOneWay ? `${from}>${to}` : `${Math.min(from, to)}-${Math.max(from, to)}`;
  const add = (link: Link): void => {
    const twin = between.get(keyOf(link));
    if (twin) return void (twin.group = joined(twin.group, link.group, true));
    between.set(keyOf(link), link);
    for (const end of [link.from, link.to]) remembered(around, end, () => new Set()).add(link);
  };
  for (const link of block.links) {
    const { from, to, isOneWay } = graph.links[link];
    add({ from, to, isOneWay, group: partOf(link) });
  }

  const [terminals, queue] = [new Set(block.terminals), [...around.keys()]];
  for (const node of queue) {
    if (terminals.has(node) || (around.get(node)?.size ?? Infinity) > 2) continue;
    const links = [...(around.get(node) as Set<Link>)];
    const ends = links.map(({ from, to }) => (from === node ? to : from));
    around.delete(node);
    links.forEach((link, side) => {
      between.delete(keyOf(link));
      around.get(ends[side])?.delete(link);
    });
    queue.push(...ends);
    if (links.length < 2 || ends[0] === ends[1]) continue;
    const [forward, backward] = [0, 1].map((side) =>
      links.every(({ to, isOneWay }, own) => !isOneWay || (to === node) === (own === side)),
    );
    const group = joined(
      joined(links[0].group, partOf(graph.links.length + node), false),
      links[1].group,
      false,
    );
    const [from, to] = forward ? ends : ends.toReversed();
    if (forward || backward) add({ from, to, isOneWay: forward !== backward, group });
  }

  const [nodes, links] = [[...around.keys()], [...between.values()]];
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const numberOf = (node: number): number => numbers.get(node) as number;
  return {
    nodeCount: nodes.length,
    links: links.map(({ from, to, isOneWay }) => ({ from: numberOf(from), to: numberOf(to), isOneWay })),
    terminals: block.terminals.map(numberOf),
    groups: [
      ...links.map(({ group }) => group),
      ...nodes.map((node) => (terminals.has(node) ? CERTAIN : partOf(graph.links.length + node))),
    ],
  };
}

/** None if some terminal cannot be reached. */
export function reduced(graph: Graph, chances: Chance[]): Reduced | undefined {
  const blocks = blocksOf(graph);
  if (!blocks) return undefined;
  const partOf = (part: number): Group => ({ ...chances[part], part });
  const required = new Set([...graph.terminals, ...blocks.flatMap(({ terminals }) => terminals)]);
  return {
    required: [...required].map((node) => partOf(graph.links.length + node)),
    pieces: blocks.map((block) => pieceOf(graph, block, partOf)),
  };
}

/** Gives the parts of a group their shares of its importance, by the chain rule. */
export function passDown(whole: Group, importance: number, into: Float64Array): void {
  const open: [Group, number][] = [[whole, importance]];
  for (const [{ part, members, isParallel }, own] of open) {
    if (part !== undefined) into[part] = own;
    members?.forEach((member, side) =>
      open.push([member, own * members[1 - side][isParallel ? "down" : "up"]]),
    );
  }
}
