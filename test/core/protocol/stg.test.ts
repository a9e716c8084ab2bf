/** The checks on signal transition graphs against their definitions, and the gates that are made from one. */
import { expect, it } from "vitest";
import { executeHere, resultHere } from "../../support/analyse.ts";
import { choicePlacesOf, randomNet } from "./random-nets.ts";
import { unlessTooLarge } from "./reference-search.ts";
import { checkStg, PAIRED } from "./reference-stg.ts";
import { both, covering, lengthsOf, someOf } from "./trials.ts";

it("every field is as defined, and every trace is a shortest one that shows its failure", () => {
  const verdicts = both(
    "consistent",
    "deadlockFree",
    "outputPersistent",
    "inputProper",
    "diInterface",
    ...PAIRED,
  );
  const features = [
    ...both("isStateGraph", "isUnbounded", "arbitrates"),
    "usc null",
    "bound 3",
    "deadTransitions 1",
  ];
  covering(700, [...verdicts, ...features], (random, note, show) => {
    const net = randomNet(random);
    const mutexes = net.isStateGraph ? [] : someOf(random, choicePlacesOf(net), 40);
    const options = mutexes.length > 0 ? { mutex: mutexes.map((place) => `p${place}`).join() } : {};
    show(net.text, JSON.stringify(options));
    const expected = unlessTooLarge(() => checkStg(net, mutexes));
    if (!expected) return;
    const { result, limit } = executeHere("protocol stg", { stg: "net.g" }, options, { "net.g": net.text });
    note({ isUnbounded: expected.isUnbounded === true });
    if (expected.isUnbounded) {
      if (result.consistent !== false) expect(limit.message).toContain("unbounded");
      return;
    }
    const { fields, lengths, shows, conflicts } = expected;
    expect(result).toMatchObject(fields);
    note({ ...fields, isStateGraph: Boolean(net.isStateGraph) });
    if (!fields.consistent) return void expect(result.traces.consistent).toHaveLength(lengths.consistent);
    if (mutexes.length > 0)
      note({ arbitrates: fields.outputPersistent && !checkStg(net).fields.outputPersistent });
    const single = Object.fromEntries(
      Object.entries(result.traces).filter(([name]) => !PAIRED.includes(name)),
    );
    expect(lengthsOf(single)).toEqual(lengths);
    for (const [name, trace] of Object.entries(single)) expect(shows(name, trace), name).toBe(true);
    for (const name of PAIRED.filter((own) => fields[own] === false))
      expect(conflicts(name, result.conflict[name]), name).toBe(true);
  });
});

it("the gates of a sound graph with complete state coding implement it", () => {
  covering(1200, both("hasInternal", "hasDummy"), (random, note, show) => {
    const net = randomNet(random, undefined, false);
    const files = { "net.g": net.text };
    const checks = resultHere("protocol stg", { stg: "net.g" }, {}, files);
    if (!checks.holds || !checks.csc) return;
    const { outputs } = executeHere("protocol stg", { stg: "net.g" }, {}, files, { verilog: "gates.v" });
    files["gates.v"] = outputs.verilog;
    show(net.text, files["gates.v"]);
    expect(
      resultHere("protocol verify", { implementation: "gates.v", spec: "net.g" }, { complete: true }, files)
        .holds,
    ).toBe(true);
    const has = (wanted) => net.signals.some(({ kind }) => kind === wanted);
    note({ hasInternal: has("internal"), hasDummy: has("dummy") });
  });
});
