import { describe, expect, it } from "vitest";
import { designKind, readDesign } from "../../../core/cam/design.ts";
import { designLines } from "../../../core/cam/design-lines.ts";
import { sizeFor } from "../../../core/cam/fitting.ts";
import { loadDocumentKinds, recogniseKind } from "../../../core/catalog.ts";
import { problemOf, resultHere } from "../../support/analyse.ts";

const read = (text, warn = () => {}) => readDesign({ name: "tlb.camdesign", text }, warn);

describe("a CAM design", () => {
  it("reads as a spreadsheet saves it", () => {
    const warnings = [];
    const text =
      '\uFEFFOur TLB;;\r\n"Words";64;\r\nBITS = 36 # wide\r\n;;\r\nCell;Ternary\r\nvalid;TRUE\r\nobserve;Address;hit\r\n';
    expect(read(text, (warning) => warnings.push(warning))).toEqual({
      words: 64,
      bits: 36,
      cell: "ternary",
      valid: "yes",
      observe: "hit,address",
    });
    expect(warnings).toEqual([expect.stringContaining("line 1 was skipped as a title")]);
  });

  it.each([
    ["wrods 4\nbits 4", 1, 'unknown setting "wrods"'],
    ["words 4\nbits 0", 2, "bits must be at least 1"],
    ["words 1.024\nbits 4", 1, "is ambiguous"],
    ["words 4\nbits 4\nwidth 8", 3, "width is given twice"],
    ["words 4\nbits 4\ncell quad", 3, "one of binary, ternary"],
    ["words 4\nbits 4\nobserve hit,adress", 3, 'unknown output "adress"'],
  ])("refuses %j at its line", (text, line, message) => {
    expect(problemOf(() => read(text))).toMatchObject({
      location: { line },
      message: expect.stringContaining(message),
    });
  });

  it("needs its size", () => {
    expect(problemOf(() => read("words 4")).message).toBe('tlb.camdesign does not give "bits".');
  });

  it("supplies options that flags override", () => {
    const count = (options) =>
      resultHere("cam count", { test: "mlt1", memory: "words 64\nbits 36\n" }, options).cycles;
    expect([count({}), count({ words: 8 })]).toEqual([11 * 64 + 72, 11 * 8 + 72]);
  });

  it("keeps comments when its form edits it", () => {
    expect(designLines.withValue("depth 4 # entries\nbits 4\n", "words", "8")).toBe(
      "words 8 # entries\nbits 4\n",
    );
  });

  it("is told from every other kind without its extension", async () => {
    expect((await recogniseKind({ name: "a.txt", text: designKind.template })).id).toBe("cam-design");
    const others = (await loadDocumentKinds()).filter((kind) => kind !== designKind);
    expect(others.filter(({ template }) => designKind.recognise(template))).toEqual([]);
    expect(designKind.recognise("rows 4\ncols 4\nwidth 8\n")).toBe(false);
  });
});

it.each([
  ["w 0", [32, 8]],
  ["needs {N == 2 && B == 1}\nw 0", [2, 1]],
  ["needs {N > 64}\nw 0", [65, 8]],
  ["needs {N < 0}\nw 0", [32, 8]],
  ["w 0 (", [32, 8]],
])("a size is found for %j", (text, [words, bits]) => {
  expect(sizeFor({ name: "a.cam", text }, { words: 32, bits: 8 })).toEqual({ words, bits });
});

describe("cam count", () => {
  it("holds the cycles against the claim", () => {
    expect(resultHere("cam count", { test: "psf-parallel" }, { words: 64, bits: 16 })).toMatchObject({
      cycles: 161,
      claimed: 129,
      matchesClaim: false,
    });
    expect(resultHere("cam count", { test: ["mlt1", "up(w 0 & c 0)"] })).toMatchObject({
      cycles: 56,
      operations: 60,
      claimed: null,
      matchesClaim: null,
    });
  });
});

describe("cam sizes", () => {
  const test = ["spta", "tcam1", "tcam2"];

  it("gives the best configurations and the ratios that Li tabulates", () => {
    const { best } = resultHere(
      "cam sizes",
      { test },
      { configurations: "256K × 36, 128Kx72, 64kx144, 32768x288" },
    );
    expect(test.map((name) => best[name].bits)).toEqual([144, 288, 288]);
    expect(test.map((name) => Math.round((1000 * best[name].cycles) / best.spta.cycles))).toEqual([
      1000, 275, 200,
    ]);
  });

  it("folds the words by default, and leaves out the sizes to which a test does not apply", () => {
    const { configurations, againstWords } = resultHere(
      "cam sizes",
      { test: ["psf-euler", "w 0 @5"] },
      { words: 24, bits: 2 },
    );
    expect(configurations.map(({ words, bits }) => [words, bits])).toEqual([
      [24, 2],
      [12, 4],
      [6, 8],
    ]);
    expect(againstWords.slice(2, 4).map(({ words, cycles }) => [words, ...Object.values(cycles)])).toEqual([
      [3, null, null],
      [6, 33 * 6 + 68, 1],
    ]);
  });

  it("refuses a configuration that is no size", () => {
    expect(
      problemOf(() => resultHere("cam sizes", { test }, { configurations: "64Kx36,0x4" })).message,
    ).toContain('"0x4" is not a size');
  });
});
