import fc from "fast-check";
import { expect, it } from "vitest";
import { Circuit } from "../../../../core/netlist/rtl/circuit.ts";
import { constant } from "../../../../core/netlist/rtl/signal.ts";
import { simulatorOf } from "../../../../core/netlist/rtl/simulator.ts";
import { BlockStorage } from "../../../../core/ram/bist/laid-out/storage.ts";

/** Modulo x^3 + x + 1, by long division. */
function remainderOf(words) {
  let rest = words.reduce((sum, word) => (sum << 1) ^ word, 0);
  for (let place = 16; place >= 3; place--) if ((rest >> place) & 1) rest ^= 0b1011 << (place - 3);
  return rest;
}

it("the signature register tells two blocks of wide words apart just when their remainders differ", () => {
  const block = fc.array(fc.noBias(fc.nat(31)), { minLength: 4, maxLength: 4 });
  let aliased = 0;
  fc.assert(
    fc.property(block, block, (kept, found) => {
      const circuit = new Circuit();
      const [received, signs, checks, isAtEnd] = [5, 1, 1, 1].map((bits, index) =>
        circuit.input(`in${index}`, bits),
      );
      const storage = new BlockStorage(circuit, 4, constant(2, 0), received);
      const { inputs, values, clock } = simulatorOf(circuit, [
        storage.signature([3, 1, 0], signs, checks, isAtEnd),
      ]);
      // A word comes in the clock after its read.
      [0, ...kept, ...found].forEach((word, time) => {
        inputs.splice(0, 4, word, ...[time < 4, time >= 4 && time < 8, time % 4 === 3].map(Number));
        clock();
      });
      expect(values[0]).toBe(Number(remainderOf(kept) !== remainderOf(found)));
      aliased += 1 - values[0];
    }),
    { seed: 1996, numRuns: 200 },
  );
  expect(aliased).toBeGreaterThan(10);
});
