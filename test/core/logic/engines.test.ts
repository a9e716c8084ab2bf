/** The tuned paths against the plain one, on circuits and pattern sets that span several of their blocks. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { faultOptions } from "../../../core/logic/analyses/options.ts";
import { Setup } from "../../../core/logic/analyses/setup.ts";
import { randomPatterns } from "../../../core/logic/patterns/patterns.ts";
import { grade } from "../../../core/logic/simulation/grading.ts";
import { hasSimd } from "../../../core/logic/simulation/simd.ts";
import { faultline } from "../../support/command.ts";
import { scratchFolder } from "../../support/folder.ts";
import { adderChain } from "../../support/netlists.ts";
import { PATIENCE, runs, scanned, trials } from "./trials.ts";

describe("the simulators", { timeout: PATIENCE }, () => {
  it("agree: SIMD and plain on the reduced network, and three-valued on the full one", () => {
    expect(hasSimd()).toBe(true);
    const large = trials(scanned, { gates: 150, flipFlops: 14, constants: ["1'b0", "1'b1"] });
    fc.assert(
      fc.property(
        large,
        fc.integer({ min: 1, max: 2500 }),
        fc.constantFrom(1, 700),
        ({ files, inputs, options }, count, wanted) => {
          const sources = (role) => (inputs[role] ? [{ name: inputs[role], text: files[inputs[role]] }] : []);
          const given = Object.fromEntries(
            ["netlist", "lib", "defects", "faults"].map((role) => [role, sources(role)]),
          );
          const setup = new Setup(
            given,
            faultOptions.parse({ ...options, constrain: count % 3 === 0 ? `i0=${count % 2}` : undefined }),
            { warn() {}, checkpoint() {} },
          );
          const [simd, plain, ternary] = ["simd", "plain", "ternary"].map((engine) => {
            const { firsts, counts } = grade(
              setup.gradingTask(randomPatterns(count, count, setup.roles), wanted, engine),
            );
            return [[...firsts], [...counts].map((detections) => Math.min(detections, wanted))];
          });
          expect(simd).toEqual(plain);
          expect(ternary).toEqual(plain);
        },
      ),
      runs(50),
    );
  });

  it.each([
    ["sim --random 400000 --ndetect 3", adderChain(400)],
    [
      "sim --random 600 --scan none --init 0",
      `${adderChain(400).replace(/^INPUT\(b(\d+)\)/gm, "b$1 = DFF(s$1)")}`,
    ],
    ["atpg --out tests.pat", adderChain(40)],
  ])("give logic %s the same result on one thread and on three", (command, netlist) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "chain.bench"), netlist);
    const [one, three] = ["1", "3"].map(
      (threads) =>
        faultline(
          folder,
          "logic",
          ...command.split(" "),
          "chain.bench",
          "--threads",
          threads,
          "--list",
          "--json",
        ).json,
    );
    expect(one.detected).toBeGreaterThan(500);
    expect(three).toEqual(one);
  });
});
