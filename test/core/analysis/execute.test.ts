import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import * as z from "zod";
import { commandLine } from "../../../core/analysis/command-line.ts";
import { execute } from "../../../core/analysis/execute.ts";
import { formatPercent } from "../../../core/analysis/format.ts";
import { testKind } from "../../../core/ram/documents.ts";
import { coverage, executeHere, problemOf } from "../../support/analyse.ts";

describe("inputs", () => {
  it("are a built-in name first, then a file, then notation", () => {
    const files = { mats: "up(w1)", "up(w0)": "down(w1)" };
    const origins = ["mats", "up(w0)", "up(w1)"].map(
      (test) => executeHere("ram info", { test }, {}, files).inputs[0].origin,
    );
    expect(origins).toEqual(["built-in", "document", "inline"]);
  });

  it("may be listed with commas, and count once each", () => {
    const { inputs, result } = executeHere(
      "ram coverage",
      { test: "mats", faults: ["saf, a,b.faults", "SAF"] },
      {},
      { a: "<0w1/0/->", "b.faults": "sof" },
    );
    expect(inputs.map(({ name }) => name)).toEqual(["mats", "saf", "a", "b.faults"]);
    expect(result.total).toBe(4);
  });

  it("record the files that an analysis includes", () => {
    const analysis = {
      name: "demo include",
      inputs: {},
      options: z.object({}),
      run: (_inputs, _options, context) => ({ result: context.include("part.march", testKind).text }),
      verdict: () => ({ status: "none", sentence: "" }),
    };
    const host = { documents: { read: (name) => ({ name, text: "up(w0)" }) } };
    const { result, inputs } = execute(analysis, { analysis: analysis.name, inputs: {}, options: {} }, host, {
      isShown: false,
    });
    expect(result).toBe("up(w0)");
    expect(inputs).toEqual([
      { role: "include", kind: "march-test", origin: "document", name: "part.march", text: "up(w0)" },
    ]);
  });

  it.each([
    [{ test: "march-zz", faults: "saf" }, /Unknown March test "march-zz".*\n.*Did you mean "march-/],
    [{ test: "march-w1", faults: "saf" }, /Unknown March test "march-w1"/],
    [{ test: "tests/w0.tst", faults: "saf" }, /Unknown March test "tests\/w0.tst"/],
    [{ test: "March ZZ", faults: "saf" }, /"March ZZ"/],
    [{ test: "mats", faults: "saf,statc" }, /Unknown fault library "statc".*\n.*Did you mean "static"/],
    [{ test: "mats" }, /--faults is required/],
    [{ test: "mats", fault: "saf" }, /no input "fault".*\n.*Did you mean "faults"/],
  ])("%j is refused", (inputs, message) => {
    expect(problemOf(() => executeHere("ram coverage", inputs)).text).toMatch(message);
  });
});

it.each([
  [{ rows: "many", cols: 2 }, '--rows must be a whole number, not "many".'],
  [{ rows: 1.5, cols: 2 }, '--rows must be a whole number, not "1.5".'],
  [{ require: 101 }, '--require must be at most 100, not "101".'],
  [{ backToBack: "tim" }, '--back-to-back must be one of element, time, cell, not "tim".'],
  [{ row: 4 }, 'There is no option "row".'],
  [{ rows: 4 }, "A size needs both --rows and --cols."],
])("the options %j are refused", (options, message) => {
  expect(problemOf(() => coverage("mats", "saf", options)).message).toBe(message);
});

it.skipIf(process.platform === "win32")("a command line keeps any text as one literal argument", () => {
  const texts = ["a b", "it's", "$(echo x) `y` $HOME", "<0w1;0/1/->*", "line\nbreak", "~", "=x", "⇑\\"];
  const command = commandLine(
    "ram run",
    texts.map((text) => ["test", text]),
  );
  const words = execFileSync("sh", ["-c", `faultline() { printf '%s\\0' "$@"; }; ${command}`], {
    encoding: "utf8",
  });
  expect(words.split("\0").slice(2, -1)).toEqual(texts.flatMap((text) => ["--test", text]));
});

it("a percentage is never rounded to 100 or to 0", () => {
  expect([99.9999, 100, 0.0001, 0, 200 / 3].map(formatPercent)).toEqual([
    "99.99%",
    "100%",
    "0.01%",
    "0%",
    "66.67%",
  ]);
});
