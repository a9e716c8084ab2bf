import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ArrayCoverage } from "../../../../core/ram/analyses/array-coverage.ts";
import { arraySettingsOf, countingOptions } from "../../../../core/ram/analyses/counting.ts";
import { allInstancesOf } from "../../../../core/ram/analyses/grading.ts";
import { TestSetup } from "../../../../core/ram/analyses/laying-out.ts";
import { readFaults } from "../../../../core/ram/faults/reader.ts";
import { assignments, resultHere } from "../../../support/analyse.ts";
import { faultList, largeFault, marchTest, smallFault } from "../engine/arbitraries.ts";
import { array, blocksIn, circularTest, orderedTest, savingTest, tile } from "./arbitraries.ts";
import { contentsFrom, designText, plainCoverage, play, runOnce, upTo } from "./plain-array.ts";

/** FAULTLINE_SOAK=20 runs twenty times as many cases, with other seeds. */
const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);
const runs = (numRuns) => ({ seed: 1994 + SOAK, numRuns: numRuns * SOAK, endOnFailure: true });

const LAYOUT = ["rowmap", "colmap", "invert", "fold", "rows", "cols"];
const optionsOf = (setup) =>
  Object.fromEntries(Object.entries(setup).filter(([key]) => !LAYOUT.includes(key)));
const analyse = (name, inputs, setup, more = {}) =>
  resultHere(name, { ...inputs, topology: designText(setup) }, { ...optionsOf(setup), ...more });

/** In the plain simulator and in `ram run`. */
function checkWitness(test, setup, { inject, place, init, orders }) {
  const [fault] = readFaults({ name: "witness", text: inject }, () => {});
  const layout = fault.layouts.find(({ roles }) => roles.length === Object.keys(place).length);
  const initial = contentsFrom(init.contents ?? "0", setup);
  for (const bit of upTo(setup.width ?? 1).filter((own) => init[`bit${own}`]))
    contentsFrom(init[`bit${bit}`], setup).forEach(([value], address) => (initial[address][bit] = value));
  const cells = layout.roles.map((role) => {
    const [address, bit = 0] = String(place[role]).split(".").map(Number);
    if (fault.mechanism.kind === "decoder")
      initial[address] = initial[address].map((_, own) => (init[role] >> own) & 1);
    else initial[address][bit] = init[role];
    return { address, bit };
  });
  expect(["escapes", "aliased"]).toContain(
    runOnce(test, setup, { fault, layout, cells }, initial, orders, init.latch),
  );
  const flags = {
    each: undefined,
    place: assignments(place),
    init: assignments(init),
    orders: orders.join(),
  };
  expect(analyse("ram run", { test, inject }, setup, flags).fails).toEqual([]);
}

function agreesOn(
  arbitraries,
  numRuns,
  isLocal = (test, faults) => !/sig/.test(test) && !(/save/.test(test) && /sof/.test(faults)),
) {
  const seen = { detected: 0, escaped: 0 };
  fc.assert(
    fc.property(...arbitraries, (test, faults, ...parts) => {
      const setup = Object.assign({}, ...parts);
      if (setup.each?.includes("content")) delete setup.init;
      const { total, undetected, aliased, detected, witnesses } = analyse(
        "ram coverage",
        { test, faults },
        setup,
        { witnesses: 3 },
      );
      expect({ total, undetected: undetected.toSorted(), aliased }).toEqual(
        plainCoverage(test, faults, setup, isLocal(test, faults)),
      );
      expect(detected).toBe(total - undetected.length);
      for (const witness of witnesses) checkWitness(test, setup, witness);
      seen.detected += detected;
      seen.escaped += undetected.length;
    }),
    runs(numRuns),
  );
  expect(Math.min(seen.detected, seen.escaped)).toBeGreaterThan(numRuns / 5);
}

const SMALL = [
  [2, 2],
  [1, 4],
  [2, 3],
  [3, 2],
];
const TINY = [
  [2, 2],
  [1, 4],
  [1, 3],
];
const counting = (...each) =>
  fc.record({
    each: fc.constantFrom(...each),
    init: fc.oneof(fc.constant("any"), tile),
    backToBack: fc.constantFrom("element", "element", "time", "cell"),
  });
const BY_POSITION = counting(undefined, "position");
const ANY_COUNT = counting(undefined, "position", "content", "position,content");
const observing = fc.record({
  feedback: fc.constantFrom("held", "reread"),
  signature: fc.constantFrom(undefined, "x+1", "x^2+x+1"),
  observe: fc.constantFrom("signature", "signature", "signature", "parity"),
});
const powerOfTwoBlocks = ({ rows, cols }) =>
  fc.constantFrom(undefined, "2/1", "2/2", `4/${Math.min(3, rows * cols)}`);
const notDecoder = smallFault.filter((text) => !text.startsWith("af"));

describe("grading on an array agrees with a plain simulator of the whole", () => {
  it("under any order, blocks and scrambling", () =>
    agreesOn([orderedTest, faultList(smallFault, 3), array(SMALL), BY_POSITION], 40));

  it("on faults of three cells", () =>
    agreesOn(
      [
        fc.oneof(orderedTest, savingTest),
        faultList(largeFault, 1),
        array([
          [2, 2],
          [2, 3],
        ]),
        BY_POSITION,
      ],
      10,
    ));

  it("under tests that save the contents", () =>
    agreesOn(
      [
        savingTest,
        faultList(smallFault, 2),
        array(TINY),
        ANY_COUNT,
        fc.record({ observe: fc.constantFrom("signature", "signature", "parity") }),
      ],
      40,
    ));

  it("when the contents at power-up are counted", () =>
    agreesOn(
      [orderedTest, faultList(smallFault, 2), array(TINY), counting("content", "position,content")],
      12,
    ));

  it("under circular tests", () =>
    agreesOn(
      [
        circularTest,
        faultList(smallFault, 1),
        array(
          [
            [2, 2],
            [1, 4],
          ],
          powerOfTwoBlocks,
        ),
        ANY_COUNT,
        observing,
      ],
      25,
    ));

  it("on words", () => {
    const words = fc.constantFrom({ width: 2 }, { width: 2, wordBackgrounds: "00,01" });
    const ordered = orderedTest.filter((text) => text.split("any").length <= 2);
    agreesOn(
      [
        ordered,
        faultList(smallFault, 1),
        array([
          [1, 3],
          [1, 2],
        ]),
        words,
        counting(undefined, "position").map((own) => ({ ...own, backToBack: "element" })),
      ],
      15,
    );
    agreesOn(
      [
        fc.oneof(savingTest, circularTest),
        faultList(notDecoder, 1),
        array([[1, 2]], () => fc.constant(undefined)),
        fc.constant({ width: 2 }),
        ANY_COUNT,
        observing,
      ],
      15,
    );
  });

  it("on the families of pattern-sensitive faults", () => {
    const family = fc
      .constantFrom("npsf", "enpsf", "ps:2", "ps:2:3", "ps:2:1x2", "ps:2:lines", "msaf:2")
      .map((name) => `family ${name}\n`);
    const neighbourhood = fc.record({ neighbourhood: fc.constantFrom("#v", "v/#", "#./.v") });
    agreesOn(
      [
        fc.oneof(orderedTest, savingTest),
        family,
        array([
          [2, 2],
          [2, 3],
        ]),
        BY_POSITION,
        neighbourhood,
      ],
      12,
    );
  });

  it("on the faults of row and column weights", () => {
    const faults = fc.constant("family rowcol\n");
    const tests = fc.oneof(orderedTest, savingTest, fc.constant("{rowcol}"), circularTest);
    agreesOn(
      [
        tests,
        faults,
        array([[2, 2]], () => fc.constantFrom(undefined, undefined, "2x2/1x1")),
        counting(undefined, "content"),
      ],
      12,
      () => false,
    );
  });

  it("under the row and column test", () =>
    agreesOn(
      [
        fc.constant("{rowcol}"),
        faultList(smallFault, 2),
        array(
          [
            [2, 2],
            [2, 4],
          ],
          () => fc.constantFrom(undefined, "2x2/1x2"),
        ),
        BY_POSITION,
      ],
      8,
    ));
});

it("a witness gives the other bits of the fault's own words", () => {
  const setup = { rows: 1, cols: 2, width: 2, each: "position,content", signature: "x+1" };
  const { witnesses } = analyse(
    "ram coverage",
    { test: "sig; trc(up); check", faults: "<0w1;0/1/->" },
    setup,
    { witnesses: 99 },
  );
  expect(witnesses.filter(({ place }) => place.a.at(-1) !== place.v.at(-1))).not.toEqual([]);
  for (const witness of witnesses) checkWitness("sig; trc(up); check", setup, witness);
});

it("classes of positions count and name the same as the positions one by one", () => {
  const context = { settings: { seed: 1 }, warn: () => {}, checkpoint: () => {} };
  const graded = (test, faults, setup, mostListed) => {
    const options = countingOptions.parse({ ...optionsOf(setup), rows: setup.rows, cols: setup.cols });
    const settings = arraySettingsOf(options);
    const own = new TestSetup(
      { name: "test", text: test },
      { memory: [{ name: "chip", text: designText(setup) }], topology: [] },
      options,
      context,
    );
    const coverage = new ArrayCoverage(
      own,
      settings,
      allInstancesOf([{ name: "faults", text: faults }], settings, context),
      undefined,
      context,
    );
    coverage.bench.limits.mostListed = mostListed;
    const grades = coverage.grade(() => {});
    const { total, detected, undetected, truncated } = coverage.result(grades, { witnesses: 0 }).result;
    const isMapped = !/<|ps:2$/m.test(faults.replace(/.*@.*/g, "")) && !faults.includes("lines");
    return {
      total,
      detected,
      undetected: truncated ? [] : undetected.sort(),
      map: isMapped && grades.blindSpots.scores,
    };
  };
  const faults = fc.constantFrom(
    "<0w1;0/1/->\n",
    "<1;0w1/0/->\n<1T/0/->\n",
    "<0w1;1;0/1/-> @ P2\n",
    "<1w0;1;0/1/-> @ P6\n",
    "family ps:2:3\n",
    "family ps:2:2x2\n",
    "family ps:2:lines\n",
  );
  const tests = fc.oneof(orderedTest, savingTest, marchTest({ patterns: true, mostAny: 1 }));
  const arrays = array(
    [
      [12, 6],
      [1, 36],
      [5, 16],
      [18, 2],
    ],
    (size) => fc.option(blocksIn(size, 3), { nil: undefined, freq: 2 }),
  );
  fc.assert(
    fc.property(tests, faults, arrays, fc.oneof(fc.constant("any"), tile), (test, list, own, init) => {
      const setup = { ...own, init, each: "position" };
      expect(graded(test, list, setup, 0)).toEqual(graded(test, list, setup, Infinity));
    }),
    runs(40),
  );
});

it("ram trace, ram info and ram patterns agree with the plain run", () => {
  const cases = fc.oneof(
    fc.tuple(
      fc.oneof(orderedTest, savingTest),
      array([
        [2, 3],
        [4, 4],
        [3, 6],
      ]),
    ),
    fc.tuple(
      circularTest,
      array(
        [
          [2, 4],
          [2, 2],
        ],
        powerOfTwoBlocks,
      ),
    ),
    fc.tuple(
      fc.constant("{rowcol}"),
      array(
        [
          [4, 8],
          [8, 2],
          [4, 4],
        ],
        () => fc.constant(undefined),
      ),
    ),
  );
  fc.assert(
    fc.property(cases, tile, fc.constantFrom("held", "reread"), ([test, own], init, feedback) => {
      const setup = { ...own, feedback };
      const [memory, steps] = [contentsFrom(init, setup), []];
      play(test, setup, Array(9).fill("up"), contentsFrom(init, setup), ({ pause, write, address, word }) => {
        if (write) memory[address] = word;
        if (!pause)
          steps.push({ op: write ? "w" : "r", address, value: memory[address][0], memory: memory.join("") });
        return memory[address];
      });
      const hash = steps
        .flatMap(({ op, address, value }) => [Number(op === "w"), address, value])
        .reduce((sum, item) => (31 * sum + item + 1) % 2 ** 32, 0);
      const trace = analyse("ram trace", { test }, setup, { init, count: 1e5 });
      expect(JSON.stringify([trace.steps, trace.traceHash, trace.final])).toBe(
        JSON.stringify([steps, hash, memory.join("")]),
      );
      expect(analyse("ram info", { test }, setup)).toMatchObject({
        operations: steps.length,
        reads: steps.filter(({ op }) => op === "r").length,
      });

      const history = [contentsFrom(init, setup).join(""), ...steps.map((step) => step.memory)];
      const pairs = upTo(memory.length).flatMap((one) =>
        upTo(one).map((other) => history.map((all) => all[one] + all[other])),
      );
      const spread = (possible, counts) => ({ possible, min: Math.min(...counts), max: Math.max(...counts) });
      const arcsOf = (states) =>
        states.flatMap((state, turn) =>
          turn > 0 && state !== states[turn - 1] ? [states[turn - 1] + state] : [],
        );
      expect(analyse("ram patterns", { test }, setup, { init, groups: "any:2" })).toMatchObject({
        groups: pairs.length,
        states: spread(
          4,
          pairs.map((states) => new Set(states).size),
        ),
        arcs: spread(
          8,
          pairs.map((states) => new Set(arcsOf(states)).size),
        ),
      });
    }),
    runs(40),
  );
});
