/** An order of the nodes that keeps the frontier small, by beam search. An order costs Σ 3^width. */
import { range } from "../../../engines/combinatorics.ts";
import { randomWord } from "../../../engines/random.ts";
import { arcsOf, type Graph } from "../graph.ts";

interface Trail {
  node: number;
  before?: Trail;
}

interface Prefix {
  /** For each node, how many of its neighbours are yet to come; ~that once it is placed itself. */
  waiting: Int32Array;
  frontier: number[];
  /** Links from placed nodes to the others. */
  crossing: number;
  cost: number;
  hash: number;
  trail?: Trail;
  /** How many longer prefixes are still to be made of it. The last one takes its array. */
  heirs: number;
}

interface Extension extends Pick<Prefix, "crossing" | "cost" | "hash"> {
  prefix: Prefix;
  node: number;
  rank: number;
}

const [FIRST_BEAM, WIDEST_BEAM, WIDENING] = [4, 1024, 4];
/** What a prefix costs to extend, in the units of an order's cost; and the most cells that all of a search may copy. */
const [COST_OF_A_PREFIX, MOST_COPYING] = [150, 2e9];
/** Past this width the cost would overflow, and no sweep ends anyway. */
const WIDEST_COSTED = 300;

function extensionsOf(prefix: Prefix, neighbours: number[][], starts: number[]): Extension[] {
  const { waiting, frontier } = prefix;
  const candidates = frontier.length > 0 ? new Set(frontier.flatMap((node) => neighbours[node])) : starts;
  const extensions: Extension[] = [];
  for (const node of candidates) {
    if (waiting[node] < 0) continue;
    let width = frontier.length + (waiting[node] > 0 ? 1 : 0);
    for (const other of neighbours[node]) if (waiting[other] === ~1) width--;
    const crossing = prefix.crossing + 2 * waiting[node] - neighbours[node].length;
    const own = 3 ** Math.min(width, WIDEST_COSTED);
    const cost = prefix.cost + own;
    // What is open now is likely to stay so for some steps, and the more so the more links cross.
    const rank = cost + own * (4 + (4 * crossing) / (width + 1));
    extensions.push({ prefix, node, crossing, cost, rank, hash: prefix.hash + (randomWord(1, node) >>> 0) });
  }
  return extensions;
}

function extended({ prefix, node, crossing, cost, hash }: Extension, neighbours: number[][]): Prefix {
  const waiting = --prefix.heirs > 0 ? prefix.waiting.slice() : prefix.waiting;
  waiting[node] = ~waiting[node];
  for (const other of neighbours[node]) waiting[other] += waiting[other] < 0 ? 1 : -1;
  const frontier = [...prefix.frontier, node].filter((own) => waiting[own] !== ~0);
  return { waiting, frontier, crossing, cost, hash, trail: { node, before: prefix.trail }, heirs: 0 };
}

function search(neighbours: number[][], width: number, checkpoint: () => void): Prefix {
  const starts = range(neighbours.length).filter((node) => neighbours[node].length > 0);
  let beam: Prefix[] = [
    {
      waiting: Int32Array.from(neighbours, ({ length }) => length),
      frontier: [],
      crossing: 0,
      cost: 0,
      hash: 0,
      heirs: 0,
    },
  ];
  for (let placed = 0; placed < starts.length; placed++) {
    checkpoint();
    const best = new Map<number, Extension>();
    for (const prefix of beam)
      for (const extension of extensionsOf(prefix, neighbours, starts))
        if (extension.cost < (best.get(extension.hash)?.cost ?? Infinity))
          best.set(extension.hash, extension);
    const kept = [...best.values()].sort((one, other) => one.rank - other.rank).slice(0, width);
    for (const { prefix } of kept) prefix.heirs++;
    beam = kept.map((extension) => extended(extension, neighbours));
  }
  return beam[0];
}

/** The nodes that have links. The beam widens for as long as that costs less than the sweep that it may save. */
export function nodeOrder(graph: Graph, checkpoint: () => void): number[] {
  const neighbours = arcsOf(graph, "either").map((arcs) => [...new Set(arcs.map(({ to }) => to))]);
  const { length } = neighbours;
  let best = search(neighbours, 1, checkpoint);
  for (let width = FIRST_BEAM; width <= WIDEST_BEAM; width *= WIDENING) {
    if (width * length * COST_OF_A_PREFIX > best.cost || width * length ** 2 > MOST_COPYING) break;
    const found = search(neighbours, width, checkpoint);
    if (found.cost < best.cost) best = found;
  }
  const order: number[] = [];
  for (let { trail } = best; trail; trail = trail.before) order.push(trail.node);
  return order.reverse();
}
