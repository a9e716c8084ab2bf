import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readFaults } from "../../../../core/ram/faults/reader.ts";
import { readMarchTest } from "../../../../core/ram/march/reader.ts";
import { followUpHere, problemOf, resultHere } from "../../../support/analyse.ts";
import { faultList, largeFault, marchTest, smallFault } from "../engine/arbitraries.ts";
import { failingReads, operationsOf, positionsById, tuples } from "../engine/plain-simulator.ts";

const diagnose = (log, test, faults, options) =>
  resultHere("ram diagnose", { log: "fails.log", test, faults }, options, { "fails.log": log });
const asLog = (fails) => fails.map(({ element, op, address }) => `${element} ${op} ${address}\n`).join("");

/** For every position of every instance, the logs that its power-up contents give. */
function everyLog(test, faults, memory) {
  const parsed = readMarchTest({ name: "test", text: test }, () => {});
  const operations = operationsOf(parsed, memory, Array(test.split("any").length).fill("up"));
  return readFaults({ name: "faults", text: faults }, () => {}).flatMap((fault) =>
    [...positionsById(fault, memory)].flatMap(([id, positions]) =>
      positions.map((position) => {
        const values = fault.mechanism.kind === "decoder" && memory.width === 2 ? [0, 1, 2, 3] : [0, 1];
        const logs = tuples(values, position.cells.length).flatMap((initial) =>
          [0, 1].map((latch) => {
            const cells = position.cells.map((cell, role) => ({ ...cell, initial: initial[role] }));
            return asLog(failingReads(operations, { ...position, cells, latch }, memory));
          }),
        );
        return { id, position, logs };
      }),
    ),
  );
}

describe("the candidates and positions are those of a plain simulator", { timeout: 120_000 }, () => {
  function agreesOn(fault, [mostRows, mostCols], width, numRuns) {
    let ambiguous = 0;
    const memories = fc.record({
      rows: fc.integer({ min: 1, max: mostRows }),
      cols: fc.integer({ min: 2, max: mostCols }),
      backToBack: fc.constantFrom("element", "time", "cell"),
    });
    const parts = [marchTest({ patterns: true }), faultList(fault, 4), memories, fc.nat()];
    fc.assert(
      fc.property(...parts, (test, faults, memory, pick) => {
        const all = everyLog(test, faults, { ...memory, width, backgrounds: ["0".repeat(width)] });
        const logs = [...new Set(all.flatMap((one) => one.logs))].filter((log) => log !== "");
        fc.pre(logs.length > 0);
        const log = logs[pick % logs.length];
        const matching = all.filter((one) => one.logs.includes(log));
        const result = diagnose(log, test, faults, { ...memory, width });
        expect(new Set(result.candidates)).toEqual(new Set(matching.map(({ id }) => id)));
        expect(result.positions).toBe(matching.length);
        for (const { id, position } of matching) {
          const holds = ({ from, to }, role) =>
            from <= position.cells[role].address && position.cells[role].address <= to;
          expect(result.locations.some((own) => own.id === id && own.cells.every(holds))).toBe(true);
        }
        ambiguous += Number(matching.length > 1);
      }),
      { seed: 2006, numRuns },
    );
    expect(ambiguous).toBeGreaterThan(numRuns / 10);
  }

  it("for faults of one and two cells", () => agreesOn(smallFault, [3, 4], 1, 150));
  it("for faults of three cells", () => agreesOn(largeFault, [3, 3], 1, 25));
  it("on words", () => agreesOn(smallFault, [2, 2], 2, 60));
  it("on words with bits that behave alike", () =>
    agreesOn(
      smallFault.filter((text) => !text.includes("af")),
      [1, 2],
      3,
      40,
    ));
});

const SMALL = { rows: 4, cols: 4 };

it("counts the positions on an array of any size", () => {
  const [side, victim] = [65_536, 3_000_000_000];
  const result = diagnose(`1 0 ${victim}\n`, "march-c-", "<0w1;0/1/->", { rows: side, cols: side });
  expect(result).toMatchObject({ candidates: ["<0w1;0/1/-> @ a<v"], positions: victim });
  expect(result.locations[0].aggressors).toEqual([{ role: "a", from: 0, to: victim - 1 }]);
});

it("explains a log of two faults address by address, and gives the nearest single ones", () => {
  const result = diagnose(
    "1 0 2\n3 0 2\n5 0 2\n2 0 7\n4 0 7\n",
    "march-c-",
    "one: <0/1/->\nzero: <1/0/->\n",
    SMALL,
  );
  expect(result.candidates).toEqual([]);
  expect(result.explanations).toEqual([
    { address: 2, candidates: ["one"] },
    { address: 7, candidates: ["zero"] },
  ]);
  expect(result.nearest[0]).toEqual({ id: "one", victim: 2, missing: 2, extra: 0 });
});

it("keeps, of the couplings within a word, those on the bit that was read wrongly", () => {
  const { candidates } = diagnose("1 0 9 0x0 0x4\n", "u(w0) u(r0)", "<0;0/1/->", {
    ...SMALL,
    width: 4,
    scope: "intra",
  });
  expect(candidates).toEqual([0, 1, 3].map((bit) => `<0;0/1/-> @ a=b${bit},v=b2`));
});

it("replays a candidate", () => {
  const inputs = { log: "1 0 9\n", test: "march-c-", faults: "cfid" };
  const [item] = resultHere("ram diagnose", inputs, SMALL).candidates;
  const [replay] = followUpHere("ram diagnose", inputs, SMALL, { type: "explain", outcome: { item } });
  expect(replay.summary).toMatch(/^Detected: .* operation 0 of element 1/);
});

describe("a fail log", () => {
  const clean = diagnose("2 0 9\n4 0 9\n", "march-c-", "static", SMALL);

  it.each([
    "2,0,0x9\n4,0,0X9",
    "# from the tester\n4\t0\t9\t1\t0\n2\t0\t9\t1\t0 # again below\n2 0 9",
    'Lot 7, wafer 3\n\n"Element";"Op";"Address"\n"2";"0";"9"\n;;\n4,0;0,0;9,0\n',
    "sep=,\nTime,Address,Element,Operation\n10:01,9,2,0\n10:02,9,4,0\n",
    "element,op,address\n(index),(index),(word)\n2,0,9\n4,0,9",
    "2026-12-21 lot 7\nLot,Element #,Op #,Address,Day\n---|---\nA 1,2,0,9,21 Dec\nA 1,4,0,9,21 Dec\nTotal fails: 2\n",
    "#,Element,Op,Address\n1,2,0,9\n2,4,0,9\n",
    "Element Op Fail Address Expected Data Read Data\n2 0 9 1 0\n4 0 9 1 0\n",
    "2, 0 9\n4 0,9\n",
    "element op row col\n2 0 2 1\n4 0 2 1\n",
  ])("may be written as %j", (log) => {
    expect(clean.candidates.length).toBeGreaterThan(1);
    expect(diagnose(log, "march-c-", "static", SMALL)).toEqual(clean);
  });

  it.each([
    'element,op,address\n2,0,"1,419"',
    "element;op;address\n2;0;1 419",
    "2;0;1.419",
    "Element,Op,Address (hex)\n2,0,058B",
  ])("%j fails at address 1419", (log) => {
    expect(diagnose(log, "march-c-", "static", { rows: 64, cols: 64 }).locations[0].victim).toBe(1419);
  });

  it.each([
    ["2 0 9\n2 0 16", 2, "there is no address 16"],
    ["6 0 9", 1, "there is no element 6"],
    ["2 1 9", 1, "is a write"],
    ["2 0 9\n2 0", 2, "this is not a failing read"],
    ["2 0 9 0 1", 1, "the test expects 1 there"],
    ["2 0 9\n2 0 nine", 2, "is not a number"],
    ["element,op,address\n#N/A,0,9\n4,0,9", 2, '"#N/A" is not a number'],
    ["#REF!,0,9\n4,0,9", 1, '"#REF!" is not a number'],
    ["element;op;address\n2;0;1.000", 2, "thousands or decimals"],
    ["element,op,address\n2,0,1,419", 2, "4 values under 3 headings"],
    ["all passed", 1, "this is not a failing read"],
  ])("%j is refused at its line", (log, line, cause) => {
    const { location, message } = problemOf(() => diagnose(log, "march-c-", "static", SMALL));
    expect([location.line, message]).toEqual([line, expect.stringContaining(cause)]);
  });
});
