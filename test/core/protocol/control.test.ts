/** Control nets against their definitions. */
import { expect, it } from "vitest";
import { assignments, problemOf, resultHere } from "../../support/analyse.ts";
import { randomControlNet } from "./random-control.ts";
import { checkControl } from "./reference-control.ts";
import { unlessTooLarge } from "./reference-search.ts";
import { both, chance, covering, someOf } from "./trials.ts";

it("every field is as defined, and every trace is a shortest one that shows its failure", () => {
  const verdicts = both(
    "holds",
    "residueFree",
    "deadlockFree",
    "divergenceFree",
    "determinate",
    "performs",
    "contactFree",
  );
  covering(
    500,
    [...verdicts, "dataRaces A", "deviceConflicts left", "determinate null", "outcomes 2"],
    (random, note, show) => {
      const [net, schema] = [randomControlNet(random), chance(random, 20)];
      const fixed = Object.fromEntries(
        someOf(random, net.registers, schema ? 0 : 40).map((name) => [name, random.below(2 ** net.width)]),
      );
      const options = { schema, ...(assignments(fixed) && { set: assignments(fixed) }) };
      const run = () => resultHere("protocol net", { net: "test.cnet" }, options, { "test.cnet": net.text });
      show(net.text, JSON.stringify(options));
      const expected = unlessTooLarge(() => checkControl(net, schema, fixed) ?? "no start");
      if (expected === "no start")
        return void expect(problemOf(run).text).toContain("no values of the registers");
      if (!expected) return;
      const result = run();
      expect(result).toMatchObject(expected.fields);
      if (!schema)
        expect(result.outcomes?.map((outcome) => JSON.stringify(outcome)).sort()).toEqual(expected.outcomes);
      for (const [property, length] of Object.entries(expected.lengths)) {
        expect(result.traces[property]?.length, property).toBe(length);
        if (length === undefined) continue;
        const fired = result.traces[property].map((step) =>
          net.nodes.find(({ inputs }) => inputs.includes(step.match(/p\d+/)[0])),
        );
        expect(expected.shows(property, fired, result.starts[property]), property).toBe(true);
      }
      note({ ...expected.fields, outcomes: expected.outcomes?.length });
    },
  );
});
