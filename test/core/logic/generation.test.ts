import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { executeHere, followUpHere } from "../../support/analyse.ts";
import { adderChain } from "../../support/netlists.ts";
import { refutes } from "../../support/proofs.ts";
import { fewestCovering, PATIENCE, patternsIn, runs, scanned, trials } from "./trials.ts";

/** For each class, the patterns that detect it. */
const testsOf = (reference, patterns) =>
  new Map(reference.classes().map(([name]) => [name, reference.grade(patterns, name).detecting]));
const namesWhere = (tests, passes) =>
  [...tests].flatMap(([name, detecting]) => (passes(detecting.length) ? [name] : []));

describe("against trying every pattern", { timeout: PATIENCE }, () => {
  const efforts = fc.record({
    effort: fc.constantFrom("fast", "normal", "high"),
    fill: fc.constantFrom("random", "0", "1", "x", "adjacent"),
    seed: fc.nat(99),
  });

  it("detects every testable fault within the constraints, and proves the rest untestable", () => {
    fc.assert(
      fc.property(
        trials(scanned),
        efforts,
        fc.constantFrom(undefined, 0, 1),
        ({ run, reference }, options, held) => {
          const constrain = held === undefined ? undefined : `i0=${held}`;
          const { result, outputs } = run(
            "atpg",
            { ...options, constrain, list: true },
            {},
            { out: "tests.pat", proofs: "proofs" },
          );
          const untestable = namesWhere(
            testsOf(reference, reference.allPatterns({ 0: held })),
            (count) => count === 0,
          );
          const patterns = patternsIn(outputs.out, reference);
          expect(result).toMatchObject({
            untestableFaults: untestable,
            aborted: 0,
            patterns: patterns.length,
          });
          expect(namesWhere(testsOf(reference, patterns), (count) => count === 0)).toEqual(untestable);
          if (constrain) expect(patterns.filter(([bit]) => bit !== String(held))).toEqual([]);
          const formulas = [...outputs.proofs].filter(([name]) => name.endsWith(".cnf"));
          expect(
            formulas.filter(([name, dimacs]) =>
              refutes(dimacs, outputs.proofs.get(name.replace(/cnf$/, "drat"))),
            ),
          ).toHaveLength(untestable.length);
        },
      ),
      runs(100),
    );
  });

  it("never overstates its lower bound, and with exact effort meets the minimum", () => {
    fc.assert(
      fc.property(
        trials(scanned, { gates: 4, flipFlops: 1 }),
        fc.constantFrom("fast", "normal", "high", "exact"),
        ({ run, reference }, effort) => {
          const rows = [...testsOf(reference, reference.allPatterns()).values()].filter(
            (row) => row.length > 0,
          );
          const { patterns, lowerBound, optimal } = run("atpg", { effort }).result;
          fc.pre(patterns < 8);
          const fewest = fewestCovering(rows);
          expect(lowerBound).toBeLessThanOrEqual(fewest);
          if (effort === "exact" || optimal) expect([patterns, optimal]).toEqual([fewest, true]);
        },
      ),
      runs(60),
    );
  });

  it("gives each fault as many different tests as are asked for and exist, on top of given patterns", () => {
    fc.assert(
      fc.property(
        trials(scanned, { gates: 5 }),
        efforts,
        fc.nat(3),
        ({ run, reference, patternFile }, options, givenCount) => {
          const all = reference.allPatterns();
          const given = all.slice(0, givenCount);
          const { outputs } = run(
            "atpg",
            { ...options, ndetect: 3 },
            givenCount > 0 ? { patterns: patternFile(given) } : {},
            { out: "tests.pat" },
          );
          const patterns = patternsIn(outputs.out, reference);
          const capped = (some) =>
            [...testsOf(reference, some).values()].map(({ length }) => Math.min(3, length));
          expect(capped(patterns)).toEqual(capped(all));
          expect(new Set(patterns).size).toBe(patterns.length);
          expect(patterns.slice(0, given.length).map((bits) => bits.slice(0, reference.columns))).toEqual(
            given.map((bits) => bits.slice(0, reference.columns)),
          );
        },
      ),
      runs(40),
    );
  });

  it("shows each fault with a witness that agrees with its status", () => {
    fc.assert(
      fc.property(trials(scanned), fc.nat(), ({ reference, inputs, options, files }, pick) => {
        const [item] = reference.classes()[pick % reference.classes().length];
        const isTestable = reference.grade(reference.allPatterns(), item).detecting.length > 0;
        const [schematic, source] = followUpHere(
          "logic sim",
          inputs,
          { ...options, random: 2 },
          { type: "explain", outcome: { item } },
          files,
        );
        expect(schematic.summary).toMatch(
          isTestable ? /(detects it|would,) at \w/ : /^No pattern can detect it/,
        );
        if (source) expect(reference.grade([source.text.replace(" ", "")], item).detecting).toEqual([1]);
      }),
      runs(150),
    );
  });
});

describe("a circuit too wide to enumerate", { timeout: PATIENCE }, () => {
  const atpg = (text, options) =>
    executeHere("logic atpg", { netlist: "wide.bench" }, options, { "wide.bench": text });

  it("has its minimum proved by the solver", () => {
    // An AND gate needs a pattern for each input and one more; the others fit into those.
    const names = (prefix) => Array.from({ length: 8 }, (_, index) => prefix + index);
    const parity = names("b")
      .slice(1)
      .map((name, index) => `p${index + 1} = XOR(${index === 0 ? "b0" : `p${index}`}, ${name})`);
    const declared = [...names("a"), ...names("b")].map((name) => `INPUT(${name})`);
    const onlyParity = [...declared, "OUTPUT(p7)", ...parity].join("\n");
    expect(atpg(onlyParity, { effort: "exact" }).result).toMatchObject({ patterns: 3, optimal: true });
    expect(
      atpg(`${onlyParity}\nOUTPUT(y)\ny = AND(${names("a")})`, { effort: "exact" }).result,
    ).toMatchObject({ patterns: 9, optimal: true });
  });

  it("gives the same patterns for a seed, and others for another", () => {
    const [one, again, other] = [1, 1, 2].map((seed) => atpg(adderChain(12), { seed }).result.kept.patterns);
    expect(again).toEqual(one);
    expect(other).not.toEqual(one);
  });

  it("reports what is undecided at a conflict limit, and is complete without one", () => {
    // Two ways to work out one parity, compared: only search shows that they never differ.
    const chain = (prefix, order) =>
      order
        .slice(1)
        .map(
          (input, index) =>
            `${prefix}${index + 1} = XOR(${index === 0 ? `i${order[0]}` : prefix + index}, i${input})`,
        );
    const order = [...Array(10).keys()];
    const text = [
      ...order.map((input) => `INPUT(i${input})`),
      "OUTPUT(y)",
      ...chain("a", order),
      ...chain(
        "b",
        order.map((input) => (3 * input) % 10),
      ),
      "y = XOR(a9, b9)",
    ].join("\n");
    const [limited, whole] = [atpg(text, { conflicts: 0 }), atpg(text, { list: true })];
    expect(limited.limit.hint).toContain("--conflicts");
    expect(limited.result.aborted).toBeGreaterThan(0);
    expect(limited.result.detected + limited.result.untestable + limited.result.aborted).toBe(
      limited.result.total,
    );
    expect([whole.limit, whole.result.untestableFaults]).toEqual([
      undefined,
      expect.arrayContaining(["y:sa0"]),
    ]);
  });
});
