/** The probability of a product, exactly or by Cașcaval's approximation for failing nodes, and of many together. */
import { CERTAIN, type Chance, inSeries } from "../../chance.ts";
import type { Graph } from "../graph.ts";
import type { Product } from "./products.ts";

/** With Kahan's compensation. */
export class Sum {
  value = 0;
  #lost = 0;

  add(term: number): void {
    const corrected = term - this.#lost;
    const next = this.value + corrected;
    this.#lost = next - this.value - corrected;
    this.value = next;
  }
}

function allOf(parts: Iterable<number>, chances: Chance[]): Chance {
  let whole = CERTAIN;
  for (const part of parts) whole = inSeries(whole, chances[part]);
  return whole;
}

/** `up` is the chance that a variable is true. */
export function probabilityOf({ all, notAll }: Product, chances: Chance[]): number {
  return notAll.reduce((product, group) => product * allOf(group, chances).down, allOf(all, chances).up);
}

/** A group of links, with those of their ends that may yet be down. */
interface Exposed {
  links: number[];
  nodes: number[];
}

/** Each group is paired with at most one other that shares a node. */
function inPairs(groups: Exposed[], chances: Chance[]): number {
  const weightOf = (...own: Exposed[]): Chance =>
    allOf(new Set(own.flatMap(({ links, nodes }) => [...links, ...nodes])), chances);
  const left = groups.toSorted((one, other) => one.links[0] - other.links[0]);
  let product = 1;
  for (let group = left.shift(); group; group = left.shift()) {
    const { nodes } = group;
    const place = left.findIndex((other) => other.nodes.some((node) => nodes.includes(node)));
    const partner = place < 0 ? undefined : left.splice(place, 1)[0];
    product *= partner
      ? weightOf(group).down + weightOf(partner).down - weightOf(group, partner).down
      : weightOf(group).down;
  }
  return product;
}

/** Conditions on each node that several groups share. */
function conditioned(groups: Exposed[], chances: Chance[]): number {
  const all = groups.flatMap(({ nodes }) => nodes);
  const shared = all.find((node, place) => all.indexOf(node) < place);
  if (shared === undefined) return inPairs(groups, chances);
  const ifUp = groups.map(({ links, nodes }) => ({ links, nodes: nodes.filter((node) => node !== shared) }));
  const ifDown = groups.filter(({ nodes }) => !nodes.includes(shared));
  return (
    chances[shared].up * conditioned(ifUp, chances) + chances[shared].down * conditioned(ifDown, chances)
  );
}

/** Of a product of links alone, once their ends may fail too. It is exact if `isFull`, and else a lower bound. */
export function withFailingNodes(
  { all, notAll }: Product,
  { links }: Graph,
  chances: Chance[],
  isFull: boolean,
): number {
  const endsOf = (own: number[]): Set<number> =>
    new Set(own.flatMap((link) => [links.length + links[link].from, links.length + links[link].to]));
  const sure = endsOf(all);
  const groups = notAll.map((group) => ({
    links: group,
    nodes: [...endsOf(group)].filter((node) => !sure.has(node) && chances[node].down > 0),
  }));
  return allOf([...all, ...sure], chances).up * (isFull ? conditioned : inPairs)(groups, chances);
}
