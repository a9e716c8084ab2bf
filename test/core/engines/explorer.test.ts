import { describe, expect, it } from "vitest";
import { Layers } from "../../../core/engines/bdd/layers.ts";
import { Bdd, FALSE, TRUE } from "../../../core/engines/bdd/manager.ts";
import { orderByWiring } from "../../../core/engines/bdd/ordering.ts";
import { reachableFrom } from "../../../core/engines/bdd/reachability.ts";
import { range } from "../../../core/engines/combinatorics.ts";
import { findComponents } from "../../../core/engines/explorer/components.ts";
import { StateGraph } from "../../../core/engines/explorer/graph.ts";
import { StateSet } from "../../../core/engines/explorer/state-set.ts";
import { Random } from "../../../core/engines/random.ts";
import { problemOf } from "../../support/analyse.ts";

const BUDGET = { states: Infinity, bytes: 2 ** 28, steps: Infinity, tick() {} };

/** Edges as `[target, cost]`, and the cheapest cost from node 0 to each. */
function randomGraph(random, size, mostCost) {
  const edges = range(size).map(() =>
    range(random.below(4)).map(() => [random.below(size), mostCost ? random.below(mostCost) : 1]),
  );
  const costs = range(size).map((node) => (node === 0 ? 0 : Infinity));
  for (let round = 0; round < size; round++)
    edges.forEach((own, node) =>
      own.forEach(([target, cost]) => (costs[target] = Math.min(costs[target], costs[node] + cost))),
    );
  const system = {
    words: 2,
    expand: ([node], emit) =>
      edges[node].forEach(([target, cost]) => emit(Int32Array.of(target, -target), cost)),
  };
  return { edges, costs, graph: new StateGraph(system, [Int32Array.of(0, 0)], BUDGET), system };
}

describe("the explicit explorer", () => {
  it("numbers states as a map does, through every growth of its tables", () => {
    const [random, set, map] = [new Random(1), new StateSet(3, BUDGET), new Map()];
    const wrong = range(60_000).filter(() => {
      const state = Int32Array.of(random.below(40), -random.below(40), random.below(30) << 27);
      const known = map.get(state.join());
      map.set(state.join(), known ?? map.size);
      return set.find(state) !== (known ?? -1) || set.add(state) !== map.get(state.join());
    });
    expect(wrong).toEqual([]);
    expect(range(set.size).map((index) => set.read(index).join())).toEqual([...map.keys()]);
  });

  it("stops at the count or the memory that it is given, and names the flag that raises it", () => {
    const overflow = (budget) => {
      const set = new StateSet(1, { ...BUDGET, ...budget });
      return [problemOf(() => range(1000).forEach((state) => set.add(Int32Array.of(state)))).hint, set.size];
    };
    expect(overflow({ states: 100 })).toEqual([expect.stringContaining("--max-states"), 100]);
    expect(overflow({ bytes: 5600 })).toEqual([expect.stringContaining("--max-memory"), 100]);
  });

  it.each([0, 3])(
    "gives the cheapest run to each state, with costs below %i or else by steps",
    (mostCost) => {
      for (let seed = 0; seed < 60; seed++) {
        const { edges, costs, graph, system } = randomGraph(new Random(seed), 60, mostCost);
        if (mostCost) graph.exploreByCost((state, emit) => system.expand(state, emit));
        else graph.explore();
        const found = costs.map(() => Infinity);
        for (const index of range(graph.size)) {
          const run = graph.runTo(index).map(([node]) => node);
          const priceOf = (step) =>
            Math.min(
              ...edges[run[step]].filter(([target]) => target === run[step + 1]).map(([, cost]) => cost),
            );
          found[run.at(-1)] = range(run.length - 1).reduce((sum, step) => sum + priceOf(step), 0);
        }
        expect(found).toEqual(costs);
      }
    },
  );

  it("finds the components in an order that edges never climb, also on a path of a million", () => {
    for (let seed = 0; seed < 100; seed++) {
      const { edges } = randomGraph(new Random(seed), 14, 0);
      const reach = edges.map((_, node) => new Set([node]));
      for (const reached of reach)
        for (const node of reached) edges[node].forEach(([target]) => reached.add(target));
      const numbers = findComponents(
        14,
        (node, visit) => edges[node].forEach(([target]) => visit(target)),
        () => {},
      );
      for (const one of range(14))
        for (const other of reach[one])
          expect(Math.sign(numbers[one] - numbers[other])).toBe(reach[other].has(one) ? 0 : 1);
      expect(new Set(numbers).size).toBe(new Set(reach.map((reached) => [...reached].sort().join())).size);
    }
    const sizes = [];
    findComponents(
      1e6,
      (node, visit) => visit((node + 1) % 1e6),
      ({ length }) => sizes.push(length),
    );
    expect(sizes).toEqual([1e6]);
  });
});

describe("decision diagrams", () => {
  const LEVELS = 7;
  const assignments = range(2 ** LEVELS).map((bits) =>
    Uint8Array.from(range(LEVELS), (level) => (bits >> level) & 1),
  );

  /** A diagram, with its truth table. */
  function randomFunction(bdd, random, depth) {
    const level = random.below(LEVELS);
    if (depth === 0) return [bdd.literal(level), assignments.map((values) => values[level])];
    const [[one, left], [other, right]] = range(2).map(() => randomFunction(bdd, random, depth - 1));
    const [name, table] = [
      ["and", 8],
      ["or", 14],
      ["xor", 6],
      ["without", 2],
    ][random.below(4)];
    return [bdd[name](one, other), left.map((value, index) => (table >> (value + 2 * right[index])) & 1)];
  }

  it("are canonical, and agree with truth tables", () => {
    const [bdd, random, known] = [new Bdd(LEVELS, BUDGET), new Random(2), new Map()];
    for (let trial = 0; trial < 600; trial++) {
      const [node, table] = randomFunction(bdd, random, 1 + random.below(4));
      expect(assignments.map((values) => Number(bdd.holds(node, values)))).toEqual(table);
      expect(bdd.count(node)).toBe(BigInt(table.filter(Boolean).length));
      expect(bdd.support(node)).toEqual(
        range(LEVELS).filter((level) => table.some((value, bits) => value !== table[bits ^ (1 << level)])),
      );
      expect(known.get(table.join()) ?? node).toBe(node);
      known.set(table.join(), node);
    }
    expect(new Bdd(200, BUDGET).count(TRUE)).toBe(2n ** 200n);
  });

  it("saturate to the states that a breadth-first search finds, at the same distances", () => {
    for (let seed = 0; seed < 80; seed++) {
      const [bdd, random] = [new Bdd(LEVELS, BUDGET), new Random(seed)];
      const events = range(6).map(() => {
        const [guard, table] = randomFunction(bdd, random, random.below(3));
        return { guard, table, flips: random.shuffle(range(LEVELS)).slice(0, 1 + random.below(2)) };
      });
      const distances = new Map([[random.below(2 ** LEVELS), 0]]);
      for (const [bits, distance] of distances)
        for (const { table, flips } of events) {
          const next = flips.reduce((flipped, level) => flipped ^ (1 << level), bits);
          if (table[bits] && !distances.has(next)) distances.set(next, distance + 1);
        }
      const [start, [last, farthest]] = [assignments[[...distances.keys()][0]], [...distances].at(-1)];
      const reached = reachableFrom(bdd, start, events);
      expect(assignments.map((values) => bdd.holds(reached, values))).toEqual(
        assignments.map((_, bits) => distances.has(bits)),
      );
      const layers = new Layers(bdd, start, events);
      const { states: run } = layers.runTo(
        bdd.all(range(LEVELS).map((level) => bdd.literal(level, assignments[last][level]))),
      );
      expect([run.length - 1, run[0], run.at(-1)]).toEqual([farthest, start, assignments[last]]);
      expect(layers.runTo(FALSE)).toBeUndefined();
    }
  });

  it("keep neighbours in a shuffled ring within two levels", () => {
    const labels = new Random(3).shuffle(range(50));
    const reads = range(50).map((variable) =>
      [-1, 1].map((side) => labels.at((labels.indexOf(variable) + side) % 50)),
    );
    const order = orderByWiring(reads);
    const spans = reads.flatMap((own, variable) =>
      own.map((other) => Math.abs(order.indexOf(other) - order.indexOf(variable))),
    );
    expect(spans.filter((span) => span > 2).length).toBeLessThanOrEqual(2);
  });
});
