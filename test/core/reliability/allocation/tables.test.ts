import { expect, test } from "vitest";
import { partsKind } from "../../../../core/reliability/allocation/documents.ts";
import {
  gridOf,
  withCells,
  withColumn,
  withoutRow,
  withPasted,
} from "../../../../core/reliability/allocation/editing.ts";
import { problemOf } from "../../../support/analyse.ts";
import { run } from "./support.ts";

const CLEAN = "name,kind,reliability,cost\nfan,cold,0.925,1200.5\npump,active,0.9,3\n";

test.each([
  '\uFEFFsep=;\r\nSubsystem;Type;R;Unit cost (EUR)\r\n"fan"; B ;92,5%;1.200,50\r\n;;;\r\npump;;0,9;3',
  'Parts list\n\n# a comment\nID\tRedundancy\tp\tc\tnotes\nfan\tCOLD\t9.25e-1\t1200.50\t"two\nlines"\npump\ta\t90 %\t3\n',
])("a table as it was saved gives the same design: %#", (text) => {
  expect(partsKind.recognise(text)).toBe(true);
  expect(run("allocate", text, { budget: 2410 }).subsystems).toEqual(
    run("allocate", CLEAN, { budget: 2410 }).subsystems,
  );
});

test("the three ways to give a rate agree", () => {
  const { subsystems } = run("evaluate", "lambda,fit,mtbf\n1e-5,,\n,10000,\n,,100000", { time: 500 });
  for (const own of subsystems)
    expect([own.reliability, own.mttf]).toEqual([
      expect.closeTo(Math.exp(-0.005), 14),
      expect.closeTo(1e5, 6),
    ]);
});

test.each([
  ["kind", "quad", /"quad" is not a kind/],
  ["r", "1.2", /"1.2" is not a probability/],
  ["r", "0", /above 0/],
  ["r", "", /is missing/],
  ["cost", "-1", /"-1" is not a number of 0 or more/],
  ["cost", "", /is missing/],
  ["alpha", "", /is missing/],
  ["alpha", "2", /from 0 to 1/],
  ["count", "1", /at least the 2/],
  ["max", "1", /at least 2/],
  ["need", "1.5", /whole number/],
])("a bad %s of %j is named by row and column", (column, value, message) => {
  const good = { kind: "warm", r: "0.9", cost: "2", alpha: "0.5", count: "3", max: "4", need: "2" };
  const text = [Object.keys(good), Object.values(good), Object.values({ ...good, [column]: value })].join(
    "\n",
  );
  const problem = problemOf(() => run("allocate", text, { budget: 20 }));
  expect(problem.message).toContain(`row 2, column "${column}"`);
  expect(problem.message).toMatch(message);
  expect(problem.location).toMatchObject({ source: "parts.csv", line: 3 });
  if (column !== "cost" || value !== "")
    expect(gridOf(text).rows.map((row) => row.problem?.column)).toEqual([
      undefined,
      Object.keys(good).indexOf(column),
    ]);
});

test("a design that costs exactly the budget fits, and costs of many digits are rounded", () => {
  expect(run("allocate", "r,cost\n0.9,0.1\n0.9,0.2", { budget: 0.3 })).toMatchObject({
    feasible: true,
    cost: 0.3,
  });
  expect(run("allocate", "r,cost\n0.9,0.33333333333333331\n0.9,1000", { budget: 1001 }).counts).toEqual([
    3, 1,
  ]);
});

test("counts may be given for each row, to choose among alternatives", () => {
  const text = "name,r\na,0.9\na,0.8\nb,0.5";
  expect(run("evaluate", text, { counts: "0,2,1" })).toMatchObject({
    reliability: expect.closeTo(0.48, 12),
    counts: [2, 1],
  });
  expect(problemOf(() => run("evaluate", text, { counts: "1,2,1" })).message).toMatch(/exactly one row/);
});

test("edits keep the rest of the text", () => {
  const text = "# note\r\nname;r;cost\r\na;0,9;1\r\nb;0,8";
  expect(withCells(text, 0, 0, [['x;"y"']])).toBe('# note\r\nname;r;cost\r\n"x;""y""";0,9;1\r\nb;0,8');
  expect(withPasted(text, 1, 1, "0,7\t2\n0,6\t3\n")).toBe(
    "# note\r\nname;r;cost\r\na;0,9;1\r\nb;0,7;2\r\n;0,6;3\r\n",
  );
  expect(withPasted(text, 1, 1, CLEAN)).toBe(CLEAN);
  expect(withoutRow(text, 0)).toBe("# note\r\nname;r;cost\r\nb;0,8");
  expect(gridOf(withCells(withColumn(text, "max"), 1, 3, [["4"]])).rows[1].cells).toEqual([
    "b",
    "0,8",
    "",
    "4",
  ]);
});
