import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { countBits } from "../../../../core/engines/bits.ts";
import { leastCommonMultiple, product, range } from "../../../../core/engines/combinatorics.ts";
import { Random } from "../../../../core/engines/random.ts";
import { checkSet, formulaOf } from "../../../../core/ram/backgrounds/completeness.ts";
import { annealGenerators } from "../../../../core/ram/backgrounds/generator-annealing.ts";
import { boundGenerators } from "../../../../core/ram/backgrounds/generator-bounding.ts";
import { completeSet } from "../../../../core/ram/backgrounds/multirun.ts";
import { cellOf, foldsOf, torusOf } from "../../../../core/ram/backgrounds/torus.ts";

const PATIENCE = 60_000;
const TYPE_1 = ".#./###/.#.";
const TYPE_2 = "###/###/###";
const MARCH_76 = `000/000/000 000/111/000 111/111/000 011/011/100 011/100/100 100/100/100 100/011/100 110/001/110
  001/001/110 101/101/010 010/101/010 010/010/010 110/110/110 001/110/110 101/010/010 111/000/000`;

const carryOn = () => {};
const groupOf = (picture) =>
  picture
    .split("/")
    .flatMap((line, row) => [...line].flatMap((mark, column) => (mark === "#" ? [{ row, column }] : [])));
const tileOf = (rows, cols, bitAt) =>
  range(rows).map((row) =>
    range(cols)
      .map((column) => bitAt(row, column))
      .join(""),
  );
const bitOf = (tile, row, column) => Number(tile[row % tile.length][column % tile[0].length]);
const side = (max) => fc.integer({ min: 1, max });
const groups = (maxLength) => fc.subarray(groupOf(TYPE_2), { minLength: 1, maxLength });

function plainCheck(tiles, group) {
  const rows = tiles.map((tile) => tile.length).reduce(leastCommonMultiple, 1);
  const cols = tiles.map((tile) => tile[0].length).reduce(leastCommonMultiple, 1);
  const states = range(2 ** (group.length - 1)).map((state) => state.toString(2).padStart(group.length, "0"));
  const [missing, coveredAt] = [[], []];
  let changed = 0;
  for (const [row, column] of product([range(rows), range(cols)])) {
    const shown = new Set();
    for (const [index, tile] of tiles.entries()) {
      const bits = group.map((cell) => bitOf(tile, row + cell.row, column + cell.column));
      shown.add(bits.map((bit) => bit ^ bits[0]).join(""));
      changed += bitOf(tile, row, column) ^ bitOf(tiles[index - 1] ?? ["0"], row, column);
    }
    coveredAt.push(shown.size);
    missing.push(...states.filter((state) => !shown.has(state)).map((state) => ({ row, column, state })));
  }
  const total = rows * cols * states.length;
  const length = 2 + 4 * tiles.length + (2 * changed) / (rows * cols);
  return {
    tile: [rows, cols],
    total,
    covered: total - missing.length,
    length,
    missing: missing.slice(0, 1000),
    coveredAt,
  };
}

/** No XOR of generators is constant at any position. */
function areIndependent(labels, { cells, size, members }) {
  return [...product([range(cells), range(2 ** (size - 1)).slice(1)])].every(([position, choice]) => {
    const bits = range(size).map((place) => countBits(labels[members[position * size + place]] & choice) % 2);
    return new Set(bits).size === 2;
  });
}

const sumOf = (labels) => labels.reduce((sum, label) => sum + label, 0);

describe("checkSet", () => {
  it(
    "agrees with a plain check",
    () => {
      fc.assert(
        fc.property(
          fc.array(fc.tuple(side(4), side(4)), { maxLength: 12 }),
          groups(7),
          fc.nat(),
          (sizes, group, seed) => {
            const random = new Random(seed);
            const tiles = sizes.map(([rows, cols]) => tileOf(rows, cols, () => random.below(2)));
            expect(checkSet(tiles, group, carryOn)).toEqual(plainCheck(tiles, group));
          },
        ),
        { seed: 1, numRuns: 50 },
      );
    },
    PATIENCE,
  );

  it("finds the backgrounds of March-76N complete, and each of them needed", () => {
    const tiles = MARCH_76.split(/\s+/).map((tile) => tile.split("/"));
    const group = groupOf(TYPE_1);
    expect(checkSet(tiles, group, carryOn)).toMatchObject({
      tile: [3, 3],
      total: 144,
      covered: 144,
      length: 76,
    });
    for (const index of range(16))
      expect(checkSet(tiles.toSpliced(index, 1), group, carryOn).covered).toBe(135);
  });

  it("refuses a common tile of more than 65,536 cells", () => {
    const tiles = [["0".repeat(257)], ["0".repeat(256)]];
    expect(() => checkSet(tiles, groupOf("##"), carryOn)).toThrow("65,536");
  });
});

describe("formulaOf", () => {
  it.each([
    ["000/000/000", "0"],
    ["1", "1"],
    ["1100/0011", "r0^c1^1"],
    ["010101", "c0"],
    ["010", null],
    ["001100", null],
  ])("reads %s as %s", (tile, formula) => {
    expect(formulaOf(tile.split("/"))).toBe(formula);
  });

  it("names exactly the XORs among the tiles of 2 x 4", () => {
    const formulas = new Map();
    for (const uses of product(range(4).map(() => [0, 1]))) {
      const bitAt = (row, column) =>
        (uses[0] & row) ^ (uses[1] & column) ^ (uses[2] & (column >> 1)) ^ uses[3];
      const terms = ["r0", "c0", "c1", "1"].filter((_, index) => uses[index]);
      formulas.set(tileOf(2, 4, bitAt).join(), terms.join("^") || "0");
    }
    for (const word of range(256)) {
      const tile = tileOf(2, 4, (row, column) => (word >> (4 * row + column)) & 1);
      expect(formulaOf(tile)).toBe(formulas.get(tile.join()) ?? null);
    }
  });
});

describe("the search for generators", () => {
  it("folds a tile so that it repeats", () => {
    const folds = foldsOf(groupOf("##/#."), 6, 4);
    expect(folds.some(({ shear }) => shear > 0)).toBe(true);
    for (const [fold, row, column] of product([folds, range(6), range(4)])) {
      expect(cellOf(fold, row + 6, column)).toBe(cellOf(fold, row, column));
      expect(cellOf(fold, row, column + 4)).toBe(cellOf(fold, row, column));
    }
  });

  it.each([
    ["###", 1, 4, 0],
    ["###", 1, 5, 0],
    ["##.#", 1, 5, 0],
    ["##/#.", 2, 3, 0],
    ["##/#.", 2, 3, 1],
    ["###/#..", 2, 2, 1],
    ["####", 1, 5, 0],
  ])(
    "bounds %s on %i x %i with shear %i to the least of all labellings",
    (picture, height, width, shear) => {
      const torus = torusOf({ height, width, shear }, groupOf(picture));
      const labellings = [...product(range(torus.cells).map(() => range(2 ** (torus.size - 1))))];
      const least = labellings
        .sort((one, other) => sumOf(one) - sumOf(other))
        .find((labels) => areIndependent(labels, torus));
      const { labels, isExhausted } = boundGenerators(torus, Infinity, Infinity, carryOn);
      expect(isExhausted).toBe(true);
      expect(labels && sumOf(labels)).toBe(least && sumOf(least));
      expect(labels && areIndependent(labels, torus)).toBe(least && true);
    },
    PATIENCE,
  );

  it(
    "anneals to no defects exactly when the generators are independent",
    () => {
      const verdicts = new Set();
      fc.assert(
        fc.property(groups(7), side(3), side(3), fc.nat(), (group, height, width, seed) => {
          const torus = torusOf({ height: height + 2, width: width + 2, shear: 0 }, group);
          const { labels, defects } = annealGenerators(torus, 2000, 2, new Random(seed), carryOn);
          verdicts.add(defects === 0);
          expect(areIndependent(labels, torus)).toBe(defects === 0);
        }),
        { seed: 2, numRuns: 60 },
      );
      expect(verdicts.size).toBe(2);
    },
    PATIENCE,
  );
});

describe("completeSet", () => {
  it.each([
    [TYPE_1, 3, 3, 76],
    [TYPE_1, 4, 4, 74],
    [TYPE_1, 5, 5, 72],
    [TYPE_1, 10, 15, 72],
    [TYPE_1, 3, 4, 74],
    [TYPE_1, 7, 7, 75],
    [TYPE_2, 3, 3, 1082.67],
    [TYPE_2, 4, 4, 1122],
    [TYPE_2, 5, 5, 1112],
    ["###", 1, 3, 20],
    ["###", 1, 5, 30],
    ["##/##", 3, 3, 58],
    ["#", 2, 2, 6],
  ])(
    "serves %s on %i x %i with a length of at most %d",
    (picture, rows, cols, most) => {
      const tiles = completeSet(groupOf(picture), rows, cols, 1, carryOn);
      const { tile, missing, length } = plainCheck(tiles, groupOf(picture));
      expect({ tile, missing }).toEqual({ tile: [rows, cols], missing: [] });
      expect(tiles[0]).toEqual(tileOf(rows, cols, () => 0));
      expect(length).toBeLessThanOrEqual(most);
    },
    PATIENCE,
  );

  it(
    "finds a set unless two cells of the group coincide on the tile",
    () => {
      expect(completeSet(groupOf(TYPE_1), 2, 2, 1, carryOn)).toBeUndefined();
      fc.assert(
        fc.property(groups(6), side(4), side(4), (group, rows, cols) => {
          const cells = new Set(group.map(({ row, column }) => `${row % rows} ${column % cols}`));
          const tiles = completeSet(group, rows, cols, 1, carryOn);
          expect(tiles && plainCheck(tiles, group).missing).toEqual(
            cells.size < group.length ? undefined : [],
          );
        }),
        { seed: 3, numRuns: 40 },
      );
    },
    PATIENCE,
  );

  it(
    "depends on the seed alone",
    () => {
      const generate = () => completeSet(groupOf("##/##"), 3, 7, 5, carryOn);
      expect(generate()).toEqual(generate());
    },
    PATIENCE,
  );

  it("refuses sizes past its limits", () => {
    expect(() => completeSet(groupOf(TYPE_1), 257, 256, 1, carryOn)).toThrow("65,536");
    expect(() => completeSet(groupOf("#".repeat(13)), 65, 65, 1, carryOn)).toThrow("4,096");
    expect(() => completeSet(groupOf("#".repeat(14)), 1, 14, 1, carryOn)).toThrow("at most 13");
  });
});
