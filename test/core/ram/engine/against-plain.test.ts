import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readFaults } from "../../../../core/ram/faults/reader.ts";
import { readMarchTest } from "../../../../core/ram/march/reader.ts";
import { assignments, coverage, executeHere } from "../../../support/analyse.ts";
import { faultList, largeFault, marchTest, semantics, smallFault } from "./arbitraries.ts";
import {
  everyRun,
  failingReads,
  isAlwaysDetected,
  operationsOf,
  positionsById,
  tuples,
} from "./plain-simulator.ts";

/** FAULTLINE_SOAK=20 runs twenty times as many cases, with other seeds. */
const SOAK = Number(process.env.FAULTLINE_SOAK ?? 1);
const runs = (numRuns) => ({ seed: 2004 + SOAK, numRuns: numRuns * SOAK });

const parseTest = (text) => readMarchTest({ name: "test", text }, () => {});
const parseFaults = (text) => readFaults({ name: "faults", text }, () => {});
const size = (mostRows, mostCols) =>
  fc.record({ rows: fc.integer({ min: 1, max: mostRows }), cols: fc.integer({ min: 1, max: mostCols }) });
const BIT = { width: 1, backgrounds: ["0"] };
const words = fc.constantFrom(
  { width: 2, backgrounds: ["00"] },
  { width: 2, backgrounds: ["00", "01"] },
  { width: 3, backgrounds: ["011", "101"] },
);
const optionsOf = ({ backgrounds, ...rest }) => ({
  ...rest,
  wordBackgrounds: backgrounds.join(),
  witnesses: 1000,
});

function plainEscapes(test, faults, memory) {
  const all = everyRun(parseTest(test), memory);
  const instances = parseFaults(faults).flatMap((fault) => [...positionsById(fault, memory)]);
  const escapes = instances.filter(
    ([, positions]) => !positions.every((position) => isAlwaysDetected(all, position, memory)),
  );
  return { total: instances.length, undetected: escapes.map(([id]) => id).sort() };
}

function plainReplay(test, { inject, rows, cols, place, init, orders }, memory) {
  const [fault] = parseFaults(inject);
  const layout = fault.layouts.find(({ roles }) => roles.length === Object.keys(place).length);
  const cells = layout.roles.map((role) => {
    const [address, bit = 0] = String(place[role]).split(".").map(Number);
    return { address, bit, initial: init[role] };
  });
  const sized = { ...memory, rows, cols };
  return failingReads(
    operationsOf(parseTest(test), sized, orders),
    { fault, layout, cells, latch: init.latch },
    sized,
  );
}

/** Checks verdicts and witnesses, and that the random cases were not all on one side. */
function agreesOn(arbitraries, numRuns) {
  const seen = { detected: 0, escaped: 0 };
  fc.assert(
    fc.property(...arbitraries, (test, faults, ...parts) => {
      const memory = Object.assign({}, BIT, ...parts);
      const result = coverage(test, faults, optionsOf(memory));
      expect({ total: result.total, undetected: result.undetected.toSorted() }).toEqual(
        plainEscapes(test, faults, memory),
      );
      for (const witness of result.witnesses) expect(plainReplay(test, witness, memory)).toEqual([]);
      seen.detected += result.detected;
      seen.escaped += result.undetected.length;
    }),
    runs(numRuns),
  );
  expect(Math.min(seen.detected, seen.escaped)).toBeGreaterThan(numRuns / 5);
}

describe("the engine agrees with a plain whole-array simulator", () => {
  it("on faults of one and two cells", () => {
    agreesOn([marchTest({ patterns: true }), faultList(smallFault, 6), size(3, 4), semantics], 250);
  });

  it("on faults of three cells", () => {
    agreesOn(
      [marchTest({ patterns: true, mostAny: 2 }), faultList(largeFault, 2), size(3, 3), semantics],
      60,
    );
  });

  it("on words, with backgrounds", () => {
    agreesOn(
      [marchTest({ patterns: true, mostAny: 1 }), faultList(smallFault, 4), size(2, 2), semantics, words],
      120,
    );
  });

  it("on sequences and stuck-open cells near the ends of a long array", () => {
    const edgy = fc.constantFrom(
      "sof",
      "<0w1r1/0/0>",
      "<1w0r0/1/1>",
      "<0r0r0/1/1>",
      "<1r1w0/1/->",
      "<0w1w0/1/->",
    );
    const long = fc.constantFrom({ rows: 1, cols: 15 }, { rows: 14, cols: 1 }, { rows: 5, cols: 9 });
    agreesOn(
      [
        marchTest({ patterns: true, mostAny: 2 }),
        faultList(edgy, 3),
        long,
        fc.constant({ init: "any", any: "both", backToBack: "time" }),
      ],
      100,
    );
  });

  it("on every failing read of a concrete run", () => {
    let failures = 0;
    const memories = fc.oneof(fc.constant(BIT), words);
    const choices = fc.infiniteStream(fc.nat());
    fc.assert(
      fc.property(
        marchTest({ patterns: true }),
        fc.oneof(smallFault, largeFault),
        memories,
        semantics,
        choices,
        (test, text, word, { backToBack }, stream) => {
          const pick = (count) => stream.next().value % count;
          const [fault] = parseFaults(text);
          const { roles } = fault.layouts[pick(fault.layouts.length)];
          const wholeWords = fault.mechanism.kind === "decoder";
          const places = roles.map(() => (wholeWords ? `${pick(6)}` : `${pick(6)}.${pick(word.width)}`));
          fc.pre(new Set(places).size === places.length);
          const anyCount = (test.split("any").length - 1) * word.backgrounds.length;
          const flags = {
            place: assignments(Object.fromEntries(roles.map((role, index) => [role, places[index]]))),
            init: assignments(
              Object.fromEntries(roles.map((role) => [role, pick(wholeWords ? 2 ** word.width : 2)])),
            ),
            orders: Array.from({ length: anyCount }, () => ["up", "down"][pick(2)]).join(),
          };
          const options = {
            ...flags,
            rows: 2,
            cols: 3,
            width: word.width,
            wordBackgrounds: word.backgrounds.join(),
            backToBack,
          };
          const { result } = executeHere("ram run", { test, inject: text }, options);
          expect(result.fails).toEqual(plainReplay(test, result, { ...word, backToBack }));
          expect(result.events.some(({ outcome }) => outcome === "detected")).toBe(result.detected);
          failures += result.fails.length;
        },
      ),
      runs(600),
    );
    expect(failures).toBeGreaterThan(300);
  });

  it("on the chance of detection under a random address order", () => {
    const withoutEdges = semantics.filter(({ backToBack }) => backToBack !== "time");
    const fault = fc.oneof(smallFault, largeFault).filter((text) => text !== "sof" && !text.includes("@"));
    fc.assert(
      fc.property(marchTest({ patterns: false, mostAny: 2 }), fault, withoutEdges, (test, text, chosen) => {
        const memory = { ...BIT, ...chosen, rows: 1, cols: 3 };
        const sequences = tuples([0, 1, 2], 3).filter((sequence) => new Set(sequence).size === 3);
        const chances = [...positionsById(parseFaults(text)[0], memory).values()].map(
          ([position]) =>
            sequences.filter((sequence) =>
              isAlwaysDetected(everyRun(parseTest(test), memory, sequence), position, memory),
            ).length / 6,
        );
        const expected =
          (100 * chances.reduce((sum, chance) => sum + 1 - (1 - chance) ** 3, 0)) / chances.length;
        expect(coverage(test, text, { ...chosen, vary: "order", runs: 3 }).expectedCoverage).toBeCloseTo(
          expected,
          9,
        );
      }),
      runs(60),
    );
  });

  it("on the chance of detection under a random background", () => {
    const fault = smallFault.filter((text) => text !== "sof" && !text.includes("@"));
    fc.assert(
      fc.property(marchTest({ patterns: false, mostAny: 2 }), fault, semantics, (test, text, chosen) => {
        const memory = { ...BIT, ...chosen, rows: 1, cols: 2 };
        const flipped = (flips) =>
          everyRun(parseTest(test), memory).map((run) =>
            run.map((step) => (step.pause ? step : { ...step, word: [step.word[0] ^ flips[step.address]] })),
          );
        const chances = [...positionsById(parseFaults(text)[0], memory).values()].map((positions) => {
          // A background belongs to the fault's cells, wherever they lie.
          const detects = (flips) =>
            positions.every((position) =>
              isAlwaysDetected(
                flipped(position.cells.length === 1 ? [flips[0], flips[0]] : flips),
                position,
                memory,
              ),
            );
          return tuples([0, 1], 2).filter(detects).length / 4;
        });
        const expected = (100 * chances.reduce((sum, chance) => sum + chance, 0)) / chances.length;
        expect(
          coverage(test, text, { ...chosen, rows: 1, cols: 2, vary: "background" }).expectedCoverage,
        ).toBeCloseTo(expected, 9);
      }),
      runs(60),
    );
  });
});

describe("without a size", () => {
  it("an instance escapes exactly if it does on some large array, of any remainder", () => {
    fc.assert(
      fc.property(
        marchTest({ patterns: true }),
        faultList(fc.oneof(smallFault, largeFault), 4),
        semantics,
        (test, faults, chosen) => {
          const sides = [65_532, 65_533, 65_534, 65_535, 65_536, 65_537];
          const sizes =
            chosen.backToBack === "time" || faults.includes("sof") ? tuples(sides, 2) : [[65_536, 65_536]];
          const escapes = sizes.flatMap(
            ([rows, cols]) => coverage(test, faults, { ...chosen, rows, cols, witnesses: 0 }).undetected,
          );
          expect(new Set(coverage(test, faults, chosen).undetected)).toEqual(new Set(escapes));
        },
      ),
      runs(25),
    );
  });
});
