import { describe, expect, it } from "vitest";
import { comparatorOf } from "../../../../core/cam/bist/comparator.ts";
import { builtInLogic } from "../../../../core/cam/engine/prefix-logic.ts";
import { BUILT_IN_LIBRARIES } from "../../../../core/cam/faults/built-in.ts";
import { readFaultFile } from "../../../../core/cam/faults/reader.ts";
import { countOfType, faultsOf } from "../../../../core/cam/faults/sites.ts";
import { OUTPUTS } from "../../../../core/cam/model.ts";
import { builtInTests } from "../../../../core/cam/test/catalogue.ts";
import { sizesOf } from "../../../../core/netlist/rtl/size.ts";
import { has, runOn } from "../../ram/bist/tools.ts";
import { RandomNotation, SOAK } from "../random-notation.ts";
import { build, expectAsEngine, filesOf, hasIcarus, printedBy } from "./icarus.ts";

const timeout = 120_000 * SOAK;
const OWN_FAULTS = `
fault leak cell
  when 0 +1 = 1
  compare 1 0 -> match
  read 1 -> 0 ?
fault weak row
  write 0 m -> ?
  write 1 0 -> x
  compare 0 m -> ?
fault drained column
  read 0 -> 1 0
`;
const LIBRARIES = [
  ...BUILT_IN_LIBRARIES,
  { name: "own", types: () => readFaultFile({ name: "own.camf", text: OWN_FAULTS }, () => undefined).types },
];

function randomFault(random, library, cam) {
  const style = random.pick("ripple", "lookahead");
  const types = library
    .types({ cam, prefixLogic: () => builtInLogic(style, cam.words) })
    .filter((type) => countOfType(type, cam) > 0);
  const faults = [...faultsOf(types.length > 0 ? [random.pick(...types)] : [], cam)];
  return faults.length > 0 ? [faults[random.below(faults.length)]] : [];
}

/** The same design, with its responses from the reference model. */
function withReference({ trace, design }) {
  const outputs = new Map(
    [...design.generator.circuit.outputs].filter(([name]) => !/^(expected|checked)_/.test(name)),
  );
  const generator = {
    ...design.generator,
    predicts: false,
    circuit: { ...design.generator.circuit, outputs },
  };
  return {
    trace,
    design: { ...design, generator, comparator: comparatorOf(design.cam, generator, design.cycles) },
  };
}

describe.skipIf(!hasIcarus)("in Icarus Verilog", { timeout }, () => {
  it("every built-in test passes on a good CAM", () => {
    for (const [place, { name, hasSteps }] of builtInTests.entries())
      if (hasSteps)
        expect(expectAsEngine(build(name, { words: 6, bits: 3 }), [], place % 2, name)).toBe(false);
  });

  it("the faults of every library fail just as in the engine", () => {
    const tests = [
      "mlt1",
      "tcam1",
      "tsaf-drive",
      "any(w 1); up(w 0, w x, r & c 0, c 1 only 1, c 0 mask 1, w {i}, r); bits(c 0 only j)",
    ];
    for (const [place, library] of LIBRARIES.entries()) {
      const own = library.name.endsWith("psf") ? ["psf-parallel"] : tests;
      let failed = 0;
      for (let round = 0; round < SOAK || (failed === 0 && round < 12); round++) {
        const random = new RandomNotation(1000 * place + round);
        const options = {
          words: random.pick(4, 5, 6) & ~1,
          bits: 3,
          valid: "yes",
          cell: random.pick("binary", "ternary"),
          priority: random.pick("low", "high"),
        };
        const built = build(own, { ...options, observe: OUTPUTS.join() });
        const [fault] = randomFault(random, library, built.trace.cam);
        failed += expectAsEngine(built, [fault.behaviour], (place + round) % 2, fault.id);
      }
      expect(failed, library.name).toBeGreaterThan(0);
    }
  });

  it("random tests with up to three faults fail as in the engine, by expressions and by the reference model", () => {
    for (let seed = 0; seed < 32 * SOAK; seed++) {
      const random = new RandomNotation(seed);
      const { sources, options } = random.suite();
      const built = build(sources, { ...options, bits: Math.min(options.bits, seed % 4 === 0 ? 34 : 5) });
      const faults = Array.from({ length: seed % 4 }).flatMap(() =>
        randomFault(random, random.pick(...LIBRARIES), built.trace.cam),
      );
      const label = `seed ${seed}: ${faults.map(({ id }) => id).join()}`;
      expectAsEngine(
        random.pick(built, withReference(built)),
        faults.map(({ behaviour }) => behaviour),
        random.below(2),
        label,
      );
    }
  });

  it("the reference model checks just the digits that the engine checks", () => {
    for (let seed = 0; seed < 8 * SOAK; seed++) {
      const { sources, options } = new RandomNotation(seed).suite();
      const built = withReference(build(sources, { ...options, observe: OUTPUTS.join() }));
      const files = filesOf(built);
      // A CAM whose outputs float fails every check, and the log shows which digits those are.
      files["cam_bist_tb.v"] = files["cam_bist_tb.v"].replace(/cam_model cam \([^;]*;/, "");
      const checked = files["vectors.csv"]
        .split("\n")
        .slice(1, -1)
        .map((row) => row.split(",")[4])
        .join(" ");
      const shapeOf = (text) =>
        text
          .match(/\w+=\S+/g)
          ?.map((check) =>
            check.replace(/=.*/, (value) => (check.startsWith("address") ? "" : value.replace(/[^?]/g, "."))),
          );
      expect(shapeOf(printedBy(files).join(" ")), `seed ${seed}`).toEqual(shapeOf(checked));
    }
  });

  it("the reference model raises no word line for the odd words of a memory of one word", () => {
    const built = withReference(build("w 0 @odd, w 0 @even", { words: 1, observe: "wordline" }));
    expect(expectAsEngine(built, [], 0, "one word")).toBe(false);
  });

  it.each(["psf-euler", "psf-hamilton"])("the fixed generator of %s passes, and finds a fault", (name) => {
    const library = BUILT_IN_LIBRARIES.find((own) => own.name === "spsf");
    for (const observe of ["error", "hit,error"]) {
      const built = build(name, { words: 6, bits: 3, hardwired: true, observe });
      expect(expectAsEngine(built, [], 1, name)).toBe(false);
      const [fault] = randomFault(new RandomNotation(1), library, built.trace.cam);
      expect(expectAsEngine(built, [fault.behaviour], 0, fault.id)).toBe(true);
    }
  });

  it("a register with many loads takes them from a case, and still counts", () => {
    const built = (count) =>
      build(
        Array.from(
          { length: count },
          (_, place) => `for k = ${place} to ${place + 1} (w {k} @{k % N}, c {k})`,
        ).join("\n"),
      );
    expect(expectAsEngine(built(20), [], 0, "twenty loops")).toBe(false);
    expect(filesOf(built(20))["cam_bist_controller.v"]).not.toMatch(/(else if .*\n\s*){17}/);
  });

  it("a controller that never ends fails", () => {
    const files = filesOf(build("mlt1"));
    files["cam_bist_controller.v"] = files["cam_bist_controller.v"].replace(
      /assign done = .*/,
      "assign done = 0;",
    );
    expect(printedBy(files).at(-1)).toBe("FAIL");
  });
});

describe.skipIf(!has("yosys", "-V"))("in Yosys", { timeout }, () => {
  const synthesised = (built, top) => {
    const script = `read_verilog *.v; proc; select -assert-none t:*latch*; synth -nofsm -noabc -top ${top}; check -assert; stat`;
    return runOn(filesOf(built), ["yosys", "-p", script]);
  };

  it.each([
    ["smarch-cam", () => build("smarch-cam")],
    ["psf-euler", () => build("psf-euler")],
    [
      "a reference model",
      () =>
        withReference(
          build("up(w {i} & c {i / 3}, r, e)", { valid: "yes", cell: "ternary", observe: OUTPUTS.join() }),
        ),
    ],
  ])("the whole folder for %s has no latch, loop or warning", (_, make) => {
    expect(synthesised(make(), "cam_bist")).not.toMatch(/^Warning/m);
  });

  it.each(["psf-euler", "psf-hamilton"])(
    "the fixed generator of %s has the flip-flops that are reported",
    (name) => {
      const built = build(name, { words: 32, bits: 8, hardwired: true });
      const statistics = synthesised(built, "cam_bist_controller").split("Printing statistics").at(-1);
      const found = [...statistics.matchAll(/\$_S?DFF\w+ +(\d+)/g)].reduce(
        (sum, [, count]) => sum + Number(count),
        0,
      );
      expect(found).toBe(
        sizesOf(built.design.generator.circuit).reduce((sum, { flipFlops }) => sum + flipFlops, 0),
      );
    },
  );
});
