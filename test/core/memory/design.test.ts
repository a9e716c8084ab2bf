import { expect, it } from "vitest";
import { readMemoryDesign } from "../../../core/memory/design.ts";
import { memoryLines } from "../../../core/memory/settings.ts";
import { executeHere, problemOf } from "../../support/analyse.ts";

const read = (text) => readMemoryDesign({ name: "a.memory", text }, () => {});

it.each([
  "rows 64\ncols 4\nwidth 8\ncycle-ns 2.5",
  "Rows: 64 # main array\nCOLUMNS = 4\n\n  width\t8\ncycle_ns: 2.5\n",
  'Register file;;\n"rows";"64";\ncols;4;\n;;\nwidth;8;\ncycle-ns;2,5;',
])("reads %j", (text) => {
  expect(read(text).options).toEqual({ rows: 64, cols: 4, width: 8, cycleNs: 2.5 });
});

it.each([
  ["rows 4\ncolums 4", /^a.memory:2:1: unknown setting "colums"[^]*Did you mean "columns"/],
  ["row 4\ncols 4", /^a.memory:1:1: unknown setting "row"/],
  ["rows 4\ncols 0", /^a.memory:2:6: cols must be at least 1, not "0"/],
  ["rows 1,024\ncols 4", /^a.memory:1:6: "1,024" is ambiguous/],
  ["rows 2.000\ncols 4", /^a.memory:1:6: "2.000" is ambiguous/],
  ["rows 4\nrows 8", /^a.memory:2:1: rows is given twice/],
  ["Word width 8\nrows 4\ncols 4", /^a.memory:1:1: unknown setting "Word"/],
  ["rows 4", /does not give "cols"/],
])("refuses %j", (text, message) => {
  expect(problemOf(() => read(text)).text).toMatch(message);
});

it("supplies the options that are not given outright", () => {
  const files = { "a.memory": "rows 4\ncols 4\ncycle-ns 10" };
  const { result } = executeHere("ram info", { test: "mats+", memory: "a.memory" }, { cols: 8 }, files);
  expect(result).toMatchObject({ operations: 160, seconds: 1.6e-6 });
});

it("changes one setting and keeps the rest of the text", () => {
  const text = memoryLines.withValue(
    memoryLines.withValue("# mine\nrows 4 # for now\ncols 2\n", "rows", "16"),
    "cycleNs",
    "3",
  );
  expect(text).toBe("# mine\nrows 16 # for now\ncols 2\ncycle-ns 3\n");
  expect(memoryLines.valueIn(text, "rows")).toBe("16");
  expect(memoryLines.withValue(text, "cycleNs", "")).toBe("# mine\nrows 16 # for now\ncols 2\n");
});
