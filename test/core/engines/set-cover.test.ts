import fc from "fast-check";
import { expect, it } from "vitest";
import { smallestCover } from "../../../core/engines/set-cover.ts";
import { fewestCovering } from "../logic/trials.ts";

const row = fc
  .noBias(fc.uniqueArray(fc.nat(17), { minLength: 2, maxLength: 5 }))
  .map((sets) => sets.sort((one, other) => one - other));

it("finds a smallest cover, and with few nodes a cover and a true bound", () => {
  fc.assert(
    fc.property(
      fc.array(row, { maxLength: 40, size: "max" }),
      fc.constantFrom(1, 3, Infinity),
      (rows, nodes) => {
        const { chosen, lowerBound } = smallestCover(rows, { nodes });
        const fewest = fewestCovering(rows);
        expect(rows.filter((sets) => !sets.some((set) => chosen.includes(set)))).toEqual([]);
        expect(lowerBound).toBeLessThanOrEqual(fewest);
        if (nodes === Infinity) expect([chosen.length, lowerBound]).toEqual([fewest, fewest]);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});
