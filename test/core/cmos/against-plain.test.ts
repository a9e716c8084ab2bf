import { expect, it } from "vitest";
import { problemOf } from "../../support/analyse.ts";
import { RandomCell, SOAK, spiceOf } from "./random-cells.ts";
import { extract, simulate } from "./reference/charge.ts";
import { Bench, faultIds, faults } from "./reference/faults.ts";
import { mergeFingers, networkOf } from "./reference/network.ts";
import { check, excite, fold, race } from "./reference/strict.ts";
import { assumptions, modify } from "./reference/testable.ts";
import { cmos, executed } from "./support.ts";

const KINDS = ["input", "node", "open", "on", "key", "bridge"];
const USUAL_KINDS = KINDS.slice(0, 4);

/** `compare` returns what sort of case it met. Each of `sorts` must turn up, so that no branch goes untested. */
function property(name, count, sorts, compare, make = (random) => random.any()) {
  it(name, { timeout: 120_000 * SOAK }, () => {
    const met = new Set();
    for (let seed = 0; seed < count * SOAK; seed++) {
      const random = new RandomCell(seed * 7919 + name.length);
      const drawn = make(random);
      const spice = spiceOf(drawn);
      try {
        [compare(mergeFingers(drawn), spice, random)].flat().forEach((sort) => met.add(sort));
      } catch (error) {
        error.message += `\nSeed ${seed}:\n${spice}`;
        throw error;
      }
    }
    expect([...met]).toEqual(expect.arrayContaining(sorts));
  });
}

function withFaults(cell, random) {
  const ids = random.chance(35) ? [random.pick(faultIds(cell, [random.pick(KINDS)]))].filter(Boolean) : [];
  return { network: networkOf(cell, ids), flags: ids.length > 0 ? { fault: ids.join() } : {} };
}

function strictly(cell, random) {
  const { network, flags } = withFaults(cell, random);
  const [mode, drive] = [random.pick(["none", "tgates", "inverters"]), random.pick(["proper", "any"])];
  return { network: fold(network, mode), drive, flags: { ...flags, fold: mode, drive } };
}

const spell = (names, word) => names.map((name, at) => `${name}=${word[at]}`).join();

function expectLike(actual, expected, flags) {
  expect(actual, JSON.stringify(flags)).toMatchObject(expected);
}

property("excite", 150, [0, 1, 2, 3], (cell, spice, random) => {
  const { network, drive, flags } = strictly(cell, random);
  const [input, key] = [random.word(cell.inputs.length), random.word(network.keys.length)];
  const { excitation, fight, stable } = excite(network, drive, input, key);
  flags.state = spell([...cell.inputs, ...network.keys], input + key);
  expectLike(cmos("excite", spice, flags), { keyNodes: network.keys, excitation, fight, stable }, flags);
  return Object.values(excitation);
});

property("check", 200, ["c1", "c2", "c3", "by design"], (cell, spice, random) => {
  const { network, drive, flags } = strictly(cell, random);
  const result = cmos("check", spice, flags);
  expectLike(result, check(network, drive), flags);
  const broken = ["c1", "c2", "c3"].filter((rule) => !result[rule]);
  expect(result.violations.map(({ rule }) => rule)).toEqual(broken);
  for (const { rule, input, key, node, excitation } of result.violations) {
    const state = excite(network, drive, input, key);
    if (rule !== "c1") expect(state.stable).toBe(true);
    if (rule === "c2") expect(state.fight).toBe(true);
    else expect([state.excitation[node], excitation >= 2]).toEqual([excitation, true]);
  }
  if (!flags.fault && flags.fold === "none")
    expect(result.complementaryDesign).toBe(assumptions(cell)?.complementary ?? false);
  if (result.complementaryDesign) expect(result.wellFormed, JSON.stringify(flags)).toBe(true);
  return result.complementaryDesign ? "by design" : broken;
});

property(
  "race and ternary simulation",
  200,
  ["undefined", "deterministic", "oscillates"],
  (cell, spice, random) => {
    const { network, drive, flags } = strictly(cell, random);
    const { stableStates } = check(network, drive);
    const anywhere = { input: random.word(cell.inputs.length), key: random.word(network.keys.length) };
    const { input, key } = (random.chance(70) && random.pick(stableStates)) || anywhere;
    const to = random.word(cell.inputs.length);
    flags.state = spell([...cell.inputs, ...network.keys], input + key);
    flags.to = spell(cell.inputs, to);
    const expected = race(network, drive, input, key, to);
    expectLike(cmos("race", spice, flags), expected, flags);
    if (!expected.defined) return "undefined";
    for (const state of expected.ternaryB ? expected.outcome : [])
      expect(state).toMatch(new RegExp(`^${expected.ternaryB.replaceAll("X", ".")}$`));
    return expected.deterministic ? "deterministic" : expected.oscillates ? "oscillates" : "races";
  },
  (random) => (random.chance(50) ? random.stages(true) : random.any()),
);

property("sim", 300, ["0", "1", "X"], (cell, spice, random) => {
  const { network, flags } = withFaults(cell, random);
  const vectors = Array.from({ length: 12 }, () => random.word(cell.inputs.length));
  Object.assign(flags, { vectors: vectors.join(), robust: random.chance(50) });
  const expected = simulate(network, vectors, flags.robust);
  expectLike(cmos("sim", spice, flags), expected, flags);
  return [...expected.fights];
});

property("extract", 200, ["combinational", "tristate", "sequential", "unresolved"], (cell, spice) => {
  const expected = extract(networkOf(cell));
  expect(cmos("extract", spice).cells.cell).toMatchObject(expected);
  return expected.kind;
});

property(
  "fault classes and defect tables",
  20,
  ["static", "dynamic", "iddq", "potential", "undetectable"],
  (cell, spice) => {
    const result = cmos("faults", spice, { kinds: KINDS.join(), list: true });
    const sorted = { undetected: result.undetected.toSorted(), noRobustTest: result.noRobustTest.toSorted() };
    expect({ ...result, ...sorted }).toMatchObject(faults(cell, KINDS));
    return Object.values(result.faults).map((fault) => fault.class);
  },
);

property("grading a sequence", 40, [null, 1, 2], (cell, spice, random) => {
  const [bench, robust] = [new Bench(cell), random.chance(50)];
  const vectors = [random.word(cell.inputs.length)];
  while (vectors.length < 6) vectors.push(random.pick(bench.allowedAfter(vectors.at(-1))));
  const result = cmos("faults", spice, { vectors: vectors.join(), robust });
  const steps = Object.keys(result.faults).map((id) => bench.detectedAt(id, vectors, robust));
  expect(Object.values(result.faults).map((fault) => fault.detectedAt)).toEqual(steps);
  expect(result.detected).toBe(steps.filter(Boolean).length);
  return steps;
});

property("generated sequences", 30, ["shortest", "greedy"], (cell, spice, random) => {
  const [bench, robust] = [new Bench(cell), random.chance(50)];
  const kinds = random.pick([KINDS, ["input", "open"], ["open"]]);
  const ids = faultIds(cell, kinds);
  const { sequence, sequenceLength } = cmos("faults", spice, { kinds: kinds.join(), generate: true, robust });
  const wanted = ids.filter((id) => bench.isDetectable(id, robust));
  expect(wanted.filter((id) => !bench.detectedAt(id, sequence, robust))).toEqual([]);
  sequence.forEach((vector, step) => expect(bench.allowedAfter(sequence[step - 1])).toContain(vector));
  if (ids.filter((id) => bench.isDetectable(id, false)).length > 16) return "greedy";
  expect(sequenceLength).toBe(bench.shortest(wanted, robust));
  return "shortest";
});

property(
  "the testable cell, its theorems and its file",
  16,
  ["proper", "improper"],
  (cell, spice, random) => {
    if (!assumptions(cell)) {
      expect(problemOf(() => cmos("testable", spice)).message).toMatch(/^The stage of/);
      return "refused";
    }
    const flags = { control: random.pick(["p", "n"]), list: true };
    const { result, outputs } = executed("testable", spice, flags, { out: "modified.sp" });
    const lists = ["uselessInputs", "inessentialTransistors", "uselessNodes"];
    const sorted = Object.fromEntries(lists.map((list) => [list, result[list].toSorted()]));
    expect({ ...result, ...sorted }).toMatchObject(assumptions(cell));
    const modified = modify(cell, flags.control);
    // The order of the new outputs changes no result.
    expect(result.after.faults).toMatchObject(faults(modified, USUAL_KINDS).faults);
    expect(cmos("faults", outputs.out, { list: true }).faults).toEqual(result.after.faults);
    if (!result.proper) return "improper";
    if (result.stages > 1) return "proper, with several stages";
    for (const [id, fault] of Object.entries(result.before.faults))
      expect(fault.length, id).toBe({ input: 1, open: 2 }[id.split(":")[0]] ?? null);
    // Of two transistors in series on one gate, either may be stuck on unseen.
    const twins = cell.transistors.filter((one) =>
      cell.transistors.some((other) => other !== one && other.gate === one.gate && other.type === one.type),
    );
    expect(twins.map(({ name }) => `on:${name}`)).toEqual(expect.arrayContaining(result.after.undetected));
    return "proper";
  },
  (random) => (random.chance(85) ? random.oneStage() : random.stages(false)),
);
