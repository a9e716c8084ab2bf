/** Places the nodes of a graph: where the file puts them, or else so that distances on the page follow those in the graph. */
import { range } from "../../../engines/combinatorics.ts";
import { Random } from "../../../engines/random.ts";
import { fieldOf } from "../../reading/sheet.ts";
import { type Arc, arcsOf, distancesFrom, type Graph } from "../graph.ts";
import type { Part } from "../topology.ts";

type Place = [x: number, y: number];

const ROUNDS = 20;

function statedPlace({ attributes }: Part): Place | undefined {
  const numberAt = (...keys: string[]): number =>
    Number(fieldOf(attributes, ...keys)?.text.replace(",", ".") ?? NaN);
  const [longitude, latitude] = [numberAt("longitude", "lon", "lng"), numberAt("latitude", "lat")];
  const [x = NaN, y = NaN] = attributes.get("pos")?.text.split(",").map(parseFloat) ?? [];
  const mercator = (Math.asinh(Math.tan((latitude * Math.PI) / 180)) * 180) / Math.PI;
  const candidates: Place[] = [
    [longitude, Math.abs(latitude) < 85 ? -mercator : -latitude],
    [numberAt("x"), numberAt("y")],
    [x, -y],
  ];
  return candidates.find((place) => place.every(Number.isFinite));
}

/** A node with no place goes among its neighbours, and a little aside so that it hides none. */
function completed(stated: (Place | undefined)[], arcs: Arc[][]): Place[] {
  const known = stated.filter((place) => place !== undefined);
  const meanOf = (places: Place[]): Place =>
    [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length) as Place;
  const aside = (Math.max(...known.map(([x]) => x)) - Math.min(...known.map(([x]) => x))) / 80;
  const places = stated.map((place) => place ?? meanOf(known));
  for (let round = 0; round < ROUNDS; round++)
    stated.forEach((place, node) => {
      if (place || arcs[node].length === 0) return;
      const [x, y] = meanOf(arcs[node].map(({ to }) => places[to]));
      places[node] = [x + aside * Math.cos(node), y + aside * Math.sin(node)];
    });
  return places;
}

/** By Zheng, Pawar and Goodman's stochastic descent on stress. */
function byStress(arcs: Arc[][]): Place[] {
  const [random, distances] = [new Random(1), arcs.map((_, node) => distancesFrom([node], arcs))];
  const farthest = distances.reduce(
    (most, row) => row.reduce((own, distance) => Math.max(own, distance), most),
    1,
  );
  const [xs, ys] = range(2).map(() => Float64Array.from(arcs, () => random.below(1000) / 1000));
  const order = range(arcs.length);
  for (let round = 0; round < ROUNDS; round++) {
    const pace = farthest ** 2 * (0.05 / farthest ** 2) ** (round / (ROUNDS - 1));
    for (const one of random.shuffle(order))
      for (let other = 0; other < arcs.length; other++) {
        const wanted = distances[one][other] < 0 ? farthest : distances[one][other];
        if (wanted === 0) continue;
        const across = xs[one] - xs[other] || 1e-6;
        const down = ys[one] - ys[other];
        const share =
          (Math.min(1, pace / (wanted * wanted)) * (1 - wanted / Math.sqrt(across * across + down * down))) /
          2;
        xs[one] -= share * across;
        ys[one] -= share * down;
        xs[other] += share * across;
        ys[other] += share * down;
      }
  }
  // Turned so that the first node and the one farthest from it lie side by side.
  const last = distances[0].reduce(
    (best, distance, node) => (distance >= distances[0][best] ? node : best),
    0,
  );
  const angle = Math.atan2(ys[last] - ys[0], xs[last] - xs[0]);
  return arcs.map((_, node) => [
    xs[node] * Math.cos(angle) + ys[node] * Math.sin(angle),
    ys[node] * Math.cos(angle) - xs[node] * Math.sin(angle),
  ]);
}

export function layoutOf(graph: Graph, nodes: Part[]): Place[] {
  const [stated, arcs] = [nodes.map(statedPlace), arcsOf(graph, "either")];
  return new Set(stated.filter(Boolean).map(String)).size > nodes.length / 2
    ? completed(stated, arcs)
    : byStress(arcs);
}
