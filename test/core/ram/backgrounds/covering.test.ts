import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toProblem } from "../../../../core/analysis/errors.ts";
import { countBits } from "../../../../core/engines/bits.ts";
import { combinations, range } from "../../../../core/engines/combinatorics.ts";
import { Random } from "../../../../core/engines/random.ts";
import { Annealer, develop, Tuples } from "../../../../core/ram/backgrounds/covering-annealing.ts";
import { coveringArray } from "../../../../core/ram/backgrounds/covering-array.ts";
import { checkCovering, isCheckable } from "../../../../core/ram/backgrounds/covering-check.ts";
import {
  doubled,
  fromResidues,
  hashed,
  separatingPoints,
  weightClass,
} from "../../../../core/ram/backgrounds/covering-constructions.ts";
import { cyclicArray } from "../../../../core/ram/backgrounds/covering-cyclic.ts";
import { greedyRows } from "../../../../core/ram/backgrounds/covering-greedy.ts";

const PATIENCE = 60_000;
const carryOn = () => {};
const arrayOf = (rows, cells = rows[0].length) => ({
  count: rows.length,
  cells,
  at: (row, cell) => rows[row][cell],
});
const columnOf = (array, cell) => range(array.count).map((row) => array.at(row, cell));

function valuesOn(columns) {
  return new Set(columns[0].map((_, row) => columns.map((column) => column[row]).join("")));
}

function plainMissing(array, strength) {
  const columns = range(array.cells).map((cell) => columnOf(array, cell));
  const words = range(2 ** strength).map((word) => word.toString(2).padStart(strength, "0"));
  return [...combinations(range(array.cells), strength)].flatMap((cells) => {
    const shown = valuesOn(cells.map((cell) => columns[cell]));
    return words.filter((values) => !shown.has(values)).map((values) => ({ cells, values }));
  });
}

function kindOfRefusal(action) {
  try {
    action();
  } catch (error) {
    return toProblem(error).kind;
  }
}

describe("checkCovering", () => {
  it(
    "agrees with a plain check",
    () => {
      const sizes = fc.tuple(fc.integer({ min: 1, max: 10 }), fc.nat(2), fc.nat(150), fc.nat());
      fc.assert(
        fc.property(sizes, ([strength, extra, count, seed]) => {
          const random = new Random(seed);
          const cells = strength + (strength > 6 ? extra % 2 : 2 * extra);
          const array = arrayOf(
            range(count).map(() => range(cells).map(() => random.below(2))),
            cells,
          );
          const missing = plainMissing(array, strength);
          const total = [...combinations(range(cells), strength)].length * 2 ** strength;
          expect(checkCovering(array, strength, carryOn)).toEqual({
            total,
            covered: total - missing.length,
            missing: missing.slice(0, 1000),
          });
        }),
        { seed: 1, numRuns: 60 },
      );
    },
    PATIENCE,
  );

  it("counts one tuple at strength 0 and none above the number of cells", () => {
    expect(checkCovering(arrayOf([[0, 1]]), 0, carryOn)).toEqual({ total: 1, covered: 1, missing: [] });
    expect(checkCovering(arrayOf([[0, 1]]), 3, carryOn)).toEqual({ total: 0, covered: 0, missing: [] });
  });

  it("refuses what is too large before it reads an entry", () => {
    const array = { count: 24, cells: 1e6, at: () => expect.unreachable() };
    expect([isCheckable(1e6, 2), isCheckable(1024, 2), isCheckable(64, 5)]).toEqual([false, true, true]);
    expect(kindOfRefusal(() => checkCovering(array, 2, carryOn))).toBe("limit");
  });
});

describe("the methods", () => {
  it(
    "finds the smallest class by weight",
    () => {
      for (let cells = 2; cells <= 9; cells++) {
        for (let strength = 1; strength < cells; strength++) {
          const sizes = range(cells - strength + 1).map(() => 0);
          for (const word of range(2 ** cells)) sizes[countBits(word) % sizes.length]++;
          const array = weightClass(cells, strength, Infinity);
          expect(array.count).toBe(Math.min(...sizes));
          expect(plainMissing(array, strength)).toEqual([]);
        }
      }
    },
    PATIENCE,
  );

  it.each([
    [11, 3, 12],
    [12, 4, 24],
    [24, 4, 48],
    [64, 4, 68],
    [30, 5, 136],
  ])("takes E(%i,%i) with %i rows from quadratic residues", (cells, strength, count) => {
    const array = fromResidues(cells, strength, 200, carryOn);
    expect(array.count).toBe(count);
    expect(checkCovering(array, strength, carryOn).missing).toEqual([]);
  });

  it("doubles E(8,3) to 18, 26 and 34 rows", () => {
    let array = fromResidues(8, 3, 13, carryOn);
    for (const count of [18, 26, 34]) {
      array = doubled(array, 2 * array.cells);
      expect(array.count).toBe(count);
      expect(checkCovering(array, 3, carryOn).missing).toEqual([]);
    }
  });

  it("hashes, and needs all of its points", () => {
    const base = weightClass(5, 4, Infinity);
    const points = separatingPoints(2, 4);
    expect(checkCovering(hashed(base, points, 25), 4, carryOn).missing).toEqual([]);
    expect(checkCovering(hashed(base, 2, 25), 4, carryOn).missing).not.toEqual([]);
    const cubic = hashed(weightClass(5, 3, Infinity), separatingPoints(3, 3), 125);
    expect(checkCovering(cubic, 3, carryOn).missing).toEqual([]);
  });

  it("grows covering arrays greedily", () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 5 }), fc.nat(5), fc.nat(), (strength, extra, seed) => {
        const rows = greedyRows(strength + extra, strength, new Random(seed), carryOn);
        expect(plainMissing(arrayOf(rows), strength)).toEqual([]);
      }),
      { seed: 2, numRuns: 25 },
    );
  });

  it("anneals to success exactly when the developed rows cover", () => {
    const verdicts = new Set();
    const sizes = fc.tuple(
      fc.integer({ min: 5, max: 8 }),
      fc.integer({ min: 1, max: 5 }),
      fc.boolean(),
      fc.nat(2),
    );
    fc.assert(
      fc.property(
        sizes,
        fc.integer({ min: 1, max: 6 }),
        fc.nat(),
        ([cells, order, isComplemented, spare], count, seed) => {
          const random = new Random(seed);
          const symmetry = { order, isComplemented, constants: isComplemented && spare === 1 ? 0 : spare };
          const starters = range(count + 1).map(() => new Uint8Array(cells).map(() => random.below(2)));
          const annealer = new Annealer(new Tuples(cells, 3), symmetry, starters);
          annealer.removeStarter();
          const isFound = annealer.anneal(20_000, 1, 0.4, random, carryOn);
          verdicts.add(isFound);
          expect(plainMissing(arrayOf(develop(annealer.starters, symmetry)), 3).length === 0).toBe(isFound);
        },
      ),
      { seed: 3, numRuns: 100 },
    );
    expect(verdicts.size).toBe(2);
  });

  it(
    "rotates words that are shorter than a machine word",
    () => {
      const array = cyclicArray(61, 33, new Random(1), carryOn);
      expect(array.count).toBeLessThanOrEqual(32);
      expect(checkCovering(array, 3, carryOn).missing).toEqual([]);
    },
    PATIENCE,
  );
});

describe("coveringArray", () => {
  it.each([
    [7, 0, 1],
    [7, 1, 2],
    [3, 3, 8],
    [3, 9, 8],
    [3, 2, 4],
    [16, 2, 8],
    [1024, 2, 14],
    [6, 5, 32],
    [12, 3, 15],
    [64, 3, 32],
    [12, 4, 24],
    [9, 5, 70],
  ])(
    "covers %i cells at strength %i with at most %i rows",
    (cells, strength, most) => {
      const array = coveringArray(cells, strength, 1, carryOn);
      expect(array.cells).toBe(cells);
      expect(array.count).toBeLessThanOrEqual(most);
      expect(checkCovering(array, Math.min(strength, cells), carryOn).missing).toEqual([]);
    },
    PATIENCE,
  );

  it.each([
    [1e6, 2, 24],
    [2 ** 48, 2, 53],
    [2 ** 48, 3, 1400],
    [1e6, 4, 700],
    [1024, 5, 1000],
  ])(
    "covers samples of %i cells at strength %i with at most %i rows",
    (cells, strength, most) => {
      const array = coveringArray(cells, strength, 1, carryOn);
      const random = new Random(4);
      expect(array.count).toBeLessThanOrEqual(most);
      for (let sample = 0; sample < 40; sample++) {
        // Cells that are close share the most of their construction.
        const chosen = new Set([sample === 0 ? cells - 1 : random.below(cells)]);
        const [first] = chosen;
        while (chosen.size < strength) chosen.add((first + 2 ** random.below(sample + 8)) % cells);
        expect(valuesOn([...chosen].map((cell) => columnOf(array, cell))).size).toBe(2 ** strength);
      }
    },
    PATIENCE,
  );

  it(
    "gives the same rows for a seed once it has forgotten them",
    () => {
      const first = coveringArray(6, 4, 7, carryOn);
      expect(coveringArray(6, 4, 7, carryOn)).toBe(first);
      for (const cells of range(20)) coveringArray(cells + 1, 1, 7, carryOn);
      const second = coveringArray(6, 4, 7, carryOn);
      expect(second).not.toBe(first);
      for (const cell of range(6)) expect(columnOf(second, cell)).toEqual(columnOf(first, cell));
    },
    PATIENCE,
  );

  it.each([
    [2 ** 49, 2],
    [64, 12],
    [30, 30],
    [2 ** 48, 20],
  ])("refuses %i cells at strength %i", (cells, strength) => {
    expect(kindOfRefusal(() => coveringArray(cells, strength, 1, carryOn))).toBe("limit");
  });

  it("stops when the checkpoint throws", () => {
    const stop = () => {
      throw new Error("stopped");
    };
    expect(() => coveringArray(16, 4, 1, stop)).toThrow("stopped");
  });
});
