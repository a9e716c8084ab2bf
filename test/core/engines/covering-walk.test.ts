import fc from "fast-check";
import { expect, it } from "vitest";
import { coveringWalkBound } from "../../../core/engines/covering-walk.ts";

/** Breadth first, over a node and what is left of each quota. */
function shortestWalk({ isEnd, quotas, arcs, links }) {
  const seen = new Set();
  const queue = [{ node: 0, left: quotas, length: 0 }];
  for (const { node, left, length } of queue) {
    if (isEnd[node] && left.every((count) => count === 0)) return length;
    const starts = [node, ...links.filter(([from]) => from === node).map(([, to]) => to)];
    for (const { to, marks } of arcs.filter(({ from }) => starts.includes(from))) {
      const rest = left.map((count, mark) => Math.max(0, count - marks.filter((one) => one === mark).length));
      if (!seen.has(`${to} ${rest}`)) queue.push({ node: to, left: rest, length: length + 1 });
      seen.add(`${to} ${rest}`);
    }
  }
  return undefined;
}

const between = (min, max) => fc.integer({ min, max });
const graphs = fc.record({
  isEnd: fc.array(fc.boolean(), { minLength: 5, maxLength: 5 }).map((rest) => [false, ...rest]),
  quotas: fc.array(between(1, 3), { minLength: 3, maxLength: 3 }),
  arcs: fc.array(
    fc.record({ from: between(0, 5), to: between(1, 5), marks: fc.array(between(0, 2), { maxLength: 2 }) }),
    { minLength: 10, maxLength: 16 },
  ),
  links: fc.array(fc.tuple(between(1, 3), between(4, 5)), { maxLength: 2 }),
});

it("never exceeds the shortest walk that meets the quotas, and mostly equals it", () => {
  let tight = 0;
  fc.assert(
    fc.property(graphs, (graph) => {
      const shortest = shortestWalk(graph);
      fc.pre(shortest !== undefined);
      const bound = coveringWalkBound(graph);
      expect(bound).toBeLessThanOrEqual(shortest);
      tight += Number(bound === shortest);
    }),
    { seed: 2006, numRuns: 200 },
  );
  expect(tight).toBeGreaterThan(100);
});

it("ends when a mark is out of reach", () => {
  const arcs = [0, 1].map((from) => ({ from, to: 1, marks: [0] }));
  expect(coveringWalkBound({ isEnd: [false, true], quotas: [2, 1], arcs, links: [] })).toBeGreaterThan(2);
});
