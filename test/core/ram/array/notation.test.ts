import { describe, expect, it } from "vitest";
import { catalogue } from "../../../../core/ram/march/catalogue.ts";
import { thumbnailsOf, withCellFlipped } from "../../../../core/ram/backgrounds/editing.ts";
import { executeHere, explainHere, problemOf, resultHere } from "../../../support/analyse.ts";

const SIZE = { rows: 2, cols: 4 };
const info = (test, options = SIZE, files = {}) => resultHere("ram info", { test }, options, files);
const coverage = (test, faults, options = SIZE, files = {}) =>
  resultHere("ram coverage", { test, faults }, options, files);
const failure = (action) => {
  const { kind, text } = problemOf(action);
  return `${kind}: ${text}`;
};

describe("notation", () => {
  it.each([
    ["u(w0) over(0, =r0^c1^1)[d(r,wc)]", "{⇑(w0); bg(0); ⇓(r,wc); bg(1100/0011); ⇓(r,wc)}"],
    [
      "u(w0); ORDER(Gray); over(:01)\n[u(r) order(rowmajor)] u(r)",
      "{⇑(w0); order(gray); bg(:01); ⇑(r); order(rowmajor); ⇑(r)}",
    ],
    ["SAVE\nover(~:01)[u(r)]\nxor(0)", "{save; xor(:10); ⇑(r); xor(0)}"],
    [
      "sig; lfsr(up, 3, 1 + x^3 + x^8); lfsr(⇓,3,x^8+x^3+1); check",
      "{sig; lfsr(up,3,x^8+x^3+1); lfsr(down,3,x^8+x^3+1); check}",
    ],
    ["PSR: {sig; trc(u); check}", "{sig; trc(up); check}"],
    ["P_S_R:1", "{sig; lfsr(up,1); lfsr(down,1); check; invert; lfsr(up,1); lfsr(down,1); invert; check}"],
    ["transparent:MATS+", "{save; ⇑(r,wc); ⇓(r,wc)}"],
    ["transparent:{u(w1); u(r1,w0,w0); bg(01); d(r,w1)}", "{save; ⇑(r,wc,w); xor(10); xor(0); ⇓(r,w)}"],
    ["transparent:mats", "{save; ⇕(r,wc); ⇕(r); xor(0)}"],
  ])("%s", (text, notation) => {
    expect(info(text).notation).toBe(notation);
    expect(info(notation).notation).toBe(notation);
  });

  it("every test of the catalogue can be made transparent", () => {
    for (const { name } of catalogue) expect(info(`transparent:${name}`).transparent).toBe(true);
  });

  it("files are taken as written, or beside the test, however they were saved", () => {
    const clean = info("{u(w0); order(@Up (2).order); over(@My.bg)[u(r)]}", SIZE, {
      "Up (2).order": "7 6 5 4 0 1 2 3",
      "My.bg": "01/10\n=r0\n0110\n",
    });
    const files = {
      "t/own.march": "u(w0); order(@Up (2).order); over(@My.bg)[u(r)]",
      "t/Up (2).order": "Address\r\n0x7;\r\n6,5,4\r\n0\t1\t2\t3",
      "t/My.bg": '\uFEFFBackgrounds;;\r\n"01/10";;\r\n= R0 # rows\r\n0;1;1;0',
    };
    expect(info("t/own.march", SIZE, files).notation).toBe(clean.notation);
    expect(
      executeHere("ram info", { test: "t/own.march" }, SIZE, files).inputs.map(({ name }) => name),
    ).toEqual(Object.keys(files));
  });

  it("the short form lies on the neighbourhood", () => {
    const { undetected } = coverage("u(w0)", "<10↑0;0/1>\n<1100;↓/1> * <0100;0/1>\n", {});
    expect(undetected).toEqual(["<1;0;0w1;0;0/1/->", "<1;1;0;0;1w0/1/->*<0;1;0;0;0/1/->"]);
    expect(coverage("u(w0)", "<10↑0;0/1>", { rows: 3, cols: 8, each: "position" }).undetected[0]).toBe(
      "<1;0;0w1;0;0/1/-> at 1,8,10,17,9",
    );
  });

  it("a shift with any polynomial is undone, and one that comes full circle restores", () => {
    const trace = (test) => resultHere("ram trace", { test }, { rows: 1, cols: 4, init: "1011" });
    expect(trace("sig; lfsr(up,5,x^4+x^3+1); lfsr(down,5,x^4+x^3+1); check")).toMatchObject({
      final: "1011",
      operations: 8 + 2 * 36,
    });
    expect(trace("sig; lfsr(up,15,x^4+x^3+1); check").final).toBe("1011");
    expect(trace("sig; lfsr(up,15,x^4+x+1)").traceHash).toBe(trace("sig; lfsr(up,15)").traceHash);
  });
});

describe("refusals", () => {
  it.each([
    ["save; u(r,wc)", /^input: .*element 1: the test is transparent, but does not restore/],
    ["sig; lfsr(up,1)", /^input: .*does not restore/],
    ["sig; invert; check; invert", /^input: .*element 2: this fails on a good memory/],
    ["save; u(r0)", /^input: .*"r0" is absolute/],
    ["save; bg(01)", /^input: .*"bg" is absolute/],
    ["u(w0); xor(1)", /^input: .*belongs in a transparent test/],
    ["sig; u(r)", /^input: .*needs a copy/],
    ["save; check", /^input: .*no signature/],
    ["sig; lfsr(up,1,x^3+x+1)", /^input: .*does not fit/],
    ["u(w0); order(grey); u(r)", /^input: .*Did you mean "gray"/s],
    ["u(w0); over(0,1)[u(r)", /^input: .*never closed/],
    ["u(w0); over(@none.bg)[u(r)]", /^input: inline test:1:13: Unknown background list "none.bg"/],
    ["psr:x", /^input: .*not a parameter of psr/],
    ["multirun:2x2", /^limit: No complete set/],
    ["u(w0); bg(=r20^c20)", /^limit: /],
  ])("%s", (test, expected) => expect(failure(() => info(test))).toMatch(expected));

  it.each([
    [() => info("trc", { rows: 2, cols: 3 }), /^input: .*power of two/],
    [() => info("rowcol", { rows: 6, cols: 4 }), /^input: .*powers of two/],
    [() => info("trc", {}), /^input: trc needs a size/],
    [() => info("mats", { blocks: "4/2" }), /^input: --blocks needs a size/],
    [() => info("mats", { ...SIZE, blocks: "9/1" }), /^input: .*larger than the array/],
    [() => info("pxt:v.ca", SIZE, { "v.ca": "010\n101\n" }), /^input: v.ca:1:1: .*length 3/],
    [() => coverage("mats", "ps:3", {}), /^input: .*need a size/],
    [() => coverage("mats", "saf", { each: "position" }), /^input: --each needs a size/],
    [() => coverage("mats", "<01;0/1>"), /^input: .*does not fit the neighbourhood/],
    [() => coverage("trc", "cfid", { rows: 4, cols: 8 }), /^limit: .*--samples/s],
    [() => coverage("mats", "npsf-linked", { neighbourhood: "type2" }), /^limit: /],
    [
      () => coverage("u(w0); order(gray); u(r)", "cfid", { rows: 1024, cols: 1024 }),
      /^limit: .*--max-states/s,
    ],
    [
      () => resultHere("ram operations", { test: "trc", faults: "saf" }, SIZE),
      /^input: .*only plain March tests/,
    ],
  ])("case %#", (action, expected) => expect(failure(action)).toMatch(expected));

  it.each([
    ["rowmap 0 1 1 3", /:3:1: the address map is not one-to-one: logical row 1 and row 2/],
    ["colmap 0 2", /not one-to-one: .*outside its group/],
    ["row[0] = a0", /not one-to-one: logical cell \(0, 0\) and cell \(1, 0\)/],
    ["row[2] = a0", /:3:1: the 4 rows have no row\[2\]/],
    ["col[0] = a9", /no bit a9/],
  ])("%s", (line, expected) =>
    expect(
      failure(() => resultHere("ram info", { test: "mats", topology: `rows 4\ncols 4\n${line}\n` })),
    ).toMatch(expected),
  );

  it("a size that disagrees with the topology", () =>
    expect(
      failure(() => resultHere("ram info", { test: "mats", topology: "rows 4\ncols 4\n" }, { rows: 8 })),
    ).toMatch(/sizes disagree/));
});

describe("results", () => {
  it.each([
    [
      { test: "psr:1", faults: "cfid" },
      { rows: 1, cols: 4, each: "position,content", signature: "x+1" },
    ],
    [
      { test: "mats+", faults: "rowcol" },
      { rows: 2, cols: 2 },
    ],
    [
      { test: "transparent:mats+", faults: "static2" },
      { rows: 2, cols: 2, each: "content" },
    ],
  ])("each row of %j has a replay that agrees with it", (inputs, given) => {
    const options = { ...given, witnesses: 0 };
    const { outcomes, result } = executeHere("ram coverage", inputs, options);
    const ids = outcomes.items.trimEnd().split("\n");
    expect(ids).toHaveLength(result.total);
    for (const id of ids.filter((_, index) => index % Math.ceil(ids.length / 12) === 0))
      expect(explainHere(inputs, options, id)[0].summary.startsWith("Detected")).toBe(
        !result.undetected.includes(id),
      );
  });

  it("a lucky sample does not meet a target", () => {
    const { result, verdict } = executeHere(
      "ram coverage",
      { test: "trc", faults: "cfid" },
      { rows: 1, cols: 32, samples: 50, require: 100 },
    );
    expect([result.coverage, verdict.status]).toEqual([100, "fail"]);
  });

  it("what is left out of a pattern or a first element gets a warning", () => {
    const { warnings } = executeHere(
      "ram trace",
      { test: "transparent:{u(w0,r0,w1); d(r1,w0)}" },
      { ...SIZE, init: "01011100" },
    );
    expect(warnings).toEqual([
      expect.stringContaining("all of ⇑(w0,r0,w1)"),
      expect.stringContaining("only 4 columns"),
    ]);
  });

  it("a fault of one cell sees no order, on any size", () => {
    const options = { rows: 4096, cols: 4096, each: "position" };
    expect(coverage("u(w0); order(complement); u(r0,w1); d(r1)", "saf", options)).toMatchObject({
      total: 2 ** 25,
      coverage: 100,
    });
  });

  it("generation falls back on a multirun test for neighbourhood faults", () => {
    expect(resultHere("ram generate", { faults: "npsf" }, { timeLimit: 0.001 })).toMatchObject({
      length: 72,
      coverage: 100,
    });
  });

  it("generated lists pass their own check, and a broken one names what is missing", () => {
    const backgrounds = (list, options) => resultHere("ram backgrounds", { list }, options);
    const { patterns } = backgrounds([], { tile: "5x5" });
    expect(backgrounds(`${patterns.join("\n")}\n`, {})).toMatchObject({
      complete: true,
      length: 72,
      tile: [5, 5],
    });
    expect(backgrounds(`${patterns.slice(1).join("\n")}\n`, {})).toMatchObject({
      complete: false,
      covered: 375,
      missing: expect.arrayContaining([{ row: 0, column: 0, state: "00000" }]),
    });
    const vectors = backgrounds([], { cells: 11, strength: 3 }).patterns.join("\n");
    expect(backgrounds({ name: "v.ca", text: vectors }, {})).toMatchObject({
      count: 12,
      strength: 3,
      complete: true,
    });
    expect(backgrounds([], { cells: 50_000, strength: 2 })).toMatchObject({ count: 20, complete: true });
  });

  it("a flipped cell of a thumbnail rewrites only its line", () => {
    const text = "# mine\r\n0 # solid\r\n=r0^c0\r\n";
    expect(withCellFlipped(text, thumbnailsOf(text)[0], 1, 0)).toBe("# mine\n00/10 # solid\n=r0^c0\n");
    expect(thumbnailsOf("0\n2\n")).toBeUndefined();
  });
});
