/**
 * The minimal cuts between two terminals, after Provan and Shier: the source's side grows, and each vertex that is
 * refused must still reach the target. A node that may be cut is two vertices with an arc between them.
 */
import { range } from "../../../engines/combinatorics.ts";
import { pruned } from "../blocks.ts";
import { arcsOf, type Graph } from "../graph.ts";
import type { SetSearch } from "./paths.ts";

const [UNDECIDED, INSIDE, OUTSIDE] = [0, 1, 2];

interface Choice {
  sides: Uint8Array;
  /** Disjoint ways from the inside to the outside, by arc. No cut that is left has fewer parts than there are of them. */
  flow: Uint8Array;
  ways: number;
}

class CutSearch {
  readonly #tails: number[] = [];
  readonly #heads: number[] = [];
  readonly #parts: number[] = [];
  readonly #out: number[][];
  readonly #in: number[][];
  readonly #target: number;
  readonly #search: SetSearch;

  constructor(graph: Graph, search: SetSearch) {
    const [{ nodeCount, links, terminals }, arcs] = [graph, arcsOf(graph, "out")];
    let count = nodeCount;
    const exits = arcs.map(({ length }, node) =>
      length > 0 && !terminals.includes(node) && search.counts(node) ? count++ : node,
    );
    [this.#out, this.#in] = range(2).map(() => range(count).map((): number[] => []));
    [this.#target, this.#search] = [terminals[1], search];
    exits.forEach((exit, node) => {
      if (exit !== node) this.#add(node, exit, links.length + node);
      for (const { link, to } of arcs[node]) this.#add(exit, to, link);
    });
  }

  run(source: number): void {
    const [{ most, visit, checkpoint }, sides] = [this.#search, new Uint8Array(this.#out.length)];
    [sides[source], sides[this.#target]] = [INSIDE, OUTSIDE];
    const open: Choice[] = [{ sides, flow: new Uint8Array(this.#parts.length), ways: 0 }];
    for (let choice = open.pop(); choice; choice = open.pop()) {
      checkpoint();
      if (most < Infinity && !this.#bound(choice)) continue;
      const next = this.#settle(choice.sides);
      if (next === undefined) continue;
      const own = choice.sides;
      if (next >= 0)
        open.push(
          { ...choice, sides: own.with(next, INSIDE) },
          { ...choice, sides: own.with(next, OUTSIDE), flow: choice.flow.slice() },
        );
      else {
        const cut = this.#parts.filter(
          (_, arc) => own[this.#tails[arc]] === INSIDE && own[this.#heads[arc]] === OUTSIDE,
        );
        if (cut.length <= most) visit(cut.sort((one, other) => one - other));
      }
    }
  }

  #add(tail: number, head: number, part: number): void {
    this.#out[tail].push(this.#parts.length);
    this.#in[head].push(this.#parts.length);
    this.#tails.push(tail);
    this.#heads.push(head);
    this.#parts.push(part);
  }

  #inside(sides: Uint8Array): number[] {
    const found: number[] = [];
    for (let vertex = sides.indexOf(INSIDE); vertex >= 0; vertex = sides.indexOf(INSIDE, vertex + 1))
      found.push(vertex);
    return found;
  }

  /** Takes in what cannot reach the target, and gives a vertex to decide; -1 if there is none, and nothing if no cut is left. */
  #settle(sides: Uint8Array): number | undefined {
    const [leads, queue] = [new Uint8Array(sides.length), [this.#target]];
    leads[this.#target] = 1;
    for (const vertex of queue)
      for (const arc of this.#in[vertex]) {
        const tail = this.#tails[arc];
        if (leads[tail] || sides[tail] === INSIDE) continue;
        leads[tail] = 1;
        queue.push(tail);
      }
    for (let vertex = 0; vertex < sides.length; vertex++)
      if (sides[vertex] === OUTSIDE && !leads[vertex]) return undefined;
    const inside = this.#inside(sides);
    let next = -1;
    for (const vertex of inside)
      for (const arc of this.#out[vertex]) {
        const head = this.#heads[arc];
        if (sides[head] !== UNDECIDED) continue;
        if (leads[head]) next = head;
        else sides[inside[inside.push(head) - 1]] = INSIDE;
      }
    return next;
  }

  /** Adds ways while there are any; false if they are too many. With just as many as may be, all within their reach is inside. */
  #bound(choice: Choice): boolean {
    const [{ sides, flow }, { most }] = [choice, this.#search];
    for (; choice.ways <= most; choice.ways++) {
      const [queue, via] = [this.#inside(sides), new Int32Array(sides.length).fill(-1)];
      let end = -1;
      const follow = (arc: number, vertex: number): void => {
        if (sides[vertex] === INSIDE || via[vertex] >= 0) return;
        via[vertex] = arc;
        if (sides[vertex] === OUTSIDE) end = vertex;
        else queue.push(vertex);
      };
      for (let next = 0; next < queue.length && end < 0; next++) {
        for (const arc of this.#out[queue[next]]) if (!flow[arc]) follow(arc, this.#heads[arc]);
        for (const arc of this.#in[queue[next]]) if (flow[arc]) follow(arc, this.#tails[arc]);
      }
      if (end < 0) {
        if (choice.ways === most) for (const vertex of queue) sides[vertex] = INSIDE;
        return true;
      }
      for (let arc = via[end]; arc >= 0; arc = via[flow[arc] ? this.#tails[arc] : this.#heads[arc]])
        flow[arc] ^= 1;
    }
    return false;
  }
}

export function forEachCut(graph: Graph, search: SetSearch): void {
  new CutSearch(pruned(graph), search).run(graph.terminals[0]);
}
