import fc from "fast-check";
import { expect, it } from "vitest";
import { BitGraph, largeClique } from "../../../core/engines/clique.ts";
import { Random } from "../../../core/engines/random.ts";

const SIZE = 40;
const VERTICES = [...Array(SIZE).keys()];

function largestSize(graph, open) {
  return Math.max(
    0,
    ...open.map(
      (one, index) =>
        1 +
        largestSize(
          graph,
          open.slice(0, index).filter((other) => graph.has(one, other)),
        ),
    ),
  );
}

it("finds a largest clique of a small graph", () => {
  const groups = fc.array(fc.noBias(fc.uniqueArray(fc.nat(SIZE - 1), { minLength: 3, maxLength: 8 })), {
    minLength: 35,
    maxLength: 60,
  });
  fc.assert(
    fc.property(groups, (separated) => {
      const graph = new BitGraph(SIZE, "complete");
      for (const vertices of separated) graph.separate(vertices);
      const clique = largeClique(graph, [], 3000, new Random(1));
      expect(
        separated.filter((vertices) => vertices.filter((vertex) => clique.includes(vertex)).length > 1),
      ).toEqual([]);
      expect(clique).toHaveLength(largestSize(graph, VERTICES));
    }),
    { seed: 1, numRuns: 30 },
  );
});
