/** The design as synthesisable Verilog-2005. It grows with the test, and with the array only in the widths of counters. */
import { oneLine } from "../../text/names.ts";
import {
  type BistDesign,
  bitsFor,
  DEFAULT_DELAY,
  describeFunction,
  ELEMENT_BITS,
  isInCounter,
  type MemoryShape,
  registersOf,
  type TileFunction,
} from "./design.ts";

const ARROW_WORDS: Partial<Record<string, string>> = { "⇑": "up", "⇓": "down", "⇕": "any" };

/** Some tools take nothing but ASCII, even in a comment; and a backslash would join two lines of C. */
export function commentText(text: string): string {
  return oneLine(text).replace(/[^ -~]|\\/gu, (character) => ARROW_WORDS[character] ?? "_");
}

export function span(bits: number): string {
  return `[${bits - 1}:0]`;
}

function sized(bits: number, value: number): string {
  return `${bits}'d${value}`;
}

export function describeMemory({ rows, cols, width, arrays }: MemoryShape): string {
  return `${arrays > 1 ? `${arrays} arrays of ` : ""}${rows} rows x ${cols} words x ${width} bit${width > 1 ? "s" : ""}`;
}

function ports({ rows, cols, width, arrays }: BistDesign): string[] {
  const address = span(bitsFor(rows * cols));
  return [
    "input clk,",
    "input rst_n,",
    "input start,  // one clock",
    `input ${span(arrays * width)} mem_rdata,  // array 0 lowest, in the clock after the read`,
    "output mem_en,",
    "output mem_we,",
    `output ${address} mem_addr,`,
    `output ${span(width)} mem_wdata,`,
    "output reg done,",
    "output reg fail,",
    `output reg ${address} fail_addr,  // of the first failure`,
    `output reg ${span(ELEMENT_BITS)} fail_element`,
  ];
}

function controller({ microcode, words, backgrounds, skips, elements }: BistDesign): string[] {
  const counter = bitsFor(microcode.length);
  const ends = microcode.map((_, pc) => microcode.findIndex(({ isLast }, other) => other >= pc && isLast));
  const fields: [name: string, bits: number, valueAt: (pc: number) => number][] = [
    ["op_write", 1, (pc) => Number(microcode[pc].kind === "write")],
    ["op_pause", 1, (pc) => Number(microcode[pc].kind === "pause")],
    ["op_invert", 1, (pc) => Number(microcode[pc].invert)],
    ["op_last", 1, (pc) => Number(microcode[pc].isLast)],
    ["op_down", 1, (pc) => Number(microcode[pc].isDown)],
    ["op_word", bitsFor(words.length), (pc) => microcode[pc].word],
    ["op_background", bitsFor(backgrounds.length), (pc) => microcode[pc].background],
    ["op_skip", bitsFor(skips.length), (pc) => microcode[pc].skip],
    ["op_element", ELEMENT_BITS, (pc) => Math.min(microcode[pc].element, 2 ** ELEMENT_BITS - 1)],
    ["next_pc", counter, (pc) => (ends[pc] + 1) % microcode.length],
    ["next_down", 1, (pc) => Number(microcode.at(ends[pc] + 1)?.isDown ?? false)],
  ];
  const total = fields.reduce((sum, [, bits]) => sum + bits, 0);
  return [
    "// Controller. next_pc and next_down are those of the next element; after the last, next_pc is 0.",
    ...fields.map(([name, bits]) => `wire ${bits > 1 ? `${span(bits)} ` : ""}${name};`),
    `reg ${span(total)} microword;`,
    `assign {${fields.map(([name]) => name).join(", ")}} = microword;`,
    "always @* begin",
    "  case (pc)",
    ...microcode.map(({ element }, pc) => {
      const label =
        microcode[pc - 1]?.element === element && pc > 0
          ? ""
          : `  // ${element}: ${commentText(elements[element]).slice(0, 60)}`;
      return `    ${sized(counter, pc)}: microword = {${fields.map(([, bits, valueAt]) => sized(bits, valueAt(pc))).join(", ")}};${label}`;
    }),
    `    default: microword = ${sized(total, 0)};`,
    "  endcase",
    "end",
  ];
}

function dataGenerator(design: BistDesign): string[] {
  const { rows, cols, tile, width, words, backgrounds, skips } = design;
  const cells = tile.rows * tile.cols;
  const phaseOf = (name: string, side: number, count: number): string =>
    isInCounter(side, count) ? `${name}${span(bitsFor(side))}` : `${name}_phase`;
  const terms = [
    ...(tile.rows > 1 ? [`${phaseOf("row", tile.rows, rows)} * ${sized(bitsFor(cells), tile.cols)}`] : []),
    ...(tile.cols > 1 ? [phaseOf("column", tile.cols, cols)] : []),
  ];
  const multiplexer = (
    name: string,
    bits: number,
    select: string,
    choices: [value: string, note?: string][],
  ): string[] => [
    `reg ${span(bits)} ${name};`,
    "always @* begin",
    `  case (${select})`,
    ...choices.map(
      ([value, note], index) =>
        `    ${index === 0 ? "default" : sized(bitsFor(choices.length), index)}: ${name} = ${bits}'b${value};${note ? `  // ${note.slice(0, 60)}` : ""}`,
    ),
    "  endcase",
    "end",
  ];
  const tiles = (functions: TileFunction[]): [string, string][] =>
    functions.map((digits) => [[...digits].reverse().join(""), describeFunction(digits, tile)]);
  return [
    "// Data generator. A tile has a bit for each of its cells; c0 and r0 are the lowest bits of the column and the row.",
    `wire ${span(bitsFor(cells))} cell_of_tile = ${terms.join(" + ") || "1'b0"};`,
    ...multiplexer(
      "word",
      width,
      "op_word",
      words.map((word) => [word]),
    ),
    ...multiplexer("background_tile", cells, "op_background", tiles(backgrounds)),
    ...multiplexer("skip_tile", cells, "op_skip", tiles(skips)),
    "wire skipped = skip_tile[cell_of_tile];",
    `assign mem_wdata = word ^ {${width}{op_invert ^ background_tile[cell_of_tile]}};`,
    "assign mem_en = running && !op_pause && !skipped;",
    "assign mem_we = mem_en && op_write;",
    "assign mem_addr = address;",
  ];
}

function addressGenerator(design: BistDesign): string[] {
  const { rows, cols, tile, microcode } = design;
  const bits = registersOf(design);
  const has = (name: string): boolean => name in bits;
  const literal = (name: string, value: number): string => sized(bits[name], value);
  const lasts = {
    address: rows * cols - 1,
    row: rows - 1,
    column: cols - 1,
    row_phase: (rows - 1) % tile.rows,
    column_phase: (cols - 1) % tile.cols,
  };
  const preset = (names: string[], down: string): string[] =>
    names
      .filter(has)
      .map(
        (name) =>
          `${name} <= ${down} ? ${literal(name, lasts[name as keyof typeof lasts])} : ${literal(name, 0)};`,
      );
  const count = (name: string): string => `${name} <= op_down ? ${name} - 1'b1 : ${name} + 1'b1;`;
  const wrap = (name: string, side: number): string[] =>
    has(name)
      ? [
          `if (${name} == (op_down ? ${literal(name, 0)} : ${literal(name, side - 1)})) ${name} <= op_down ? ${literal(name, side - 1)} : ${literal(name, 0)};`,
          `else ${count(name)}`,
        ]
      : [];
  const indent = (depth: number, lines: string[]): string[] => lines.map((line) => "  ".repeat(depth) + line);
  const places = has("row")
    ? [
        `if (column == (op_down ? ${literal("column", 0)} : ${literal("column", cols - 1)})) begin`,
        ...indent(1, [
          ...preset(["column", "column_phase"], "op_down"),
          count("row"),
          ...wrap("row_phase", tile.rows),
        ]),
        "end else begin",
        ...indent(1, [count("column"), ...wrap("column_phase", tile.cols)]),
        "end",
      ]
    : [];
  return [
    "// Address generator: up and down counters that are preset to the first or the last value.",
    "wire starting = start && !running && !finishing;",
    "wire word_ends = op_last || skipped;",
    `wire at_end = address == (op_down ? ${literal("address", 0)} : ${literal("address", lasts.address)});`,
    `wire element_ends = running && (op_pause ? ${has("waited") ? "waited + 1 >= DELAY" : "1'b1"} : word_ends && at_end);`,
    `wire preset_down = starting ? 1'b${Number(microcode[0].isDown)} : next_down;`,
    "always @(posedge clk) begin",
    "  if (starting || element_ends) begin",
    ...indent(2, preset(Object.keys(lasts), "preset_down")),
    "  end else if (running && word_ends && !op_pause) begin",
    ...indent(2, [count("address"), ...places]),
    "  end",
    ...(has("waited") ? ["  waited <= running && op_pause && !element_ends ? waited + 1'b1 : 1'b0;"] : []),
    "end",
  ];
}

function sequencer({ arrays, width, compare }: BistDesign): string[] {
  const reference = compare === "expected" ? "expected" : `mem_rdata${span(width)}`;
  return [
    `// Comparator: every array against ${compare === "expected" ? "the expected word" : "array 0"}, a clock after the read.`,
    `wire mismatch = comparing && mem_rdata != {${arrays}{${reference}}};`,
    "always @(posedge clk) begin",
    ...(compare === "expected" ? ["  expected <= mem_wdata;"] : []),
    "  read_address <= address;",
    "  read_element <= op_element;",
    "end",
    "",
    "always @(posedge clk or negedge rst_n) begin",
    "  if (!rst_n) begin",
    "    {running, finishing, done, comparing, fail} <= 5'b0;",
    "    {pc, loop_pc, fail_addr, fail_element} <= 0;",
    "  end else if (starting) begin",
    "    {running, done, fail} <= 3'b100;",
    "    {pc, loop_pc, fail_addr, fail_element} <= 0;",
    "  end else begin",
    "    comparing <= mem_en && !op_write;",
    "    finishing <= element_ends && next_pc == 0;",
    "    if (finishing) done <= 1'b1;",
    "    if (mismatch && !fail) {fail, fail_addr, fail_element} <= {1'b1, read_address, read_element};",
    "    if (element_ends) {running, pc, loop_pc} <= {next_pc != 0, next_pc, next_pc};",
    "    else if (running) pc <= word_ends ? loop_pc : pc + 1'b1;",
    "  end",
    "end",
  ];
}

export function bistVerilog(design: BistDesign, test: string): string {
  const outputs = ["done", "fail", "fail_addr", "fail_element"];
  const registers = Object.entries(registersOf(design))
    .filter(([name]) => !outputs.includes(name))
    .map(([name, bits]) =>
      name === "waited" ? "reg [$clog2(DELAY + 1) - 1:0] waited;" : `reg ${span(bits)} ${name};`,
    );
  const body = [
    registers,
    controller(design),
    dataGenerator(design),
    addressGenerator(design),
    sequencer(design),
  ];
  return [
    `// Self-test of ${describeMemory(design)} with ${commentText(test)}. Written by Faultline.`,
    "// Address = row x words in a row + column. One operation a clock; a skipped word takes one idle clock.",
    `module march_bist #(parameter DELAY = ${DEFAULT_DELAY}) (  // DELAY: the clocks of a pause, at least 1`,
    ...ports(design).map((port) => `  ${port}`),
    ");",
    body.map((lines) => lines.map((line) => line && `  ${line}`).join("\n")).join("\n\n"),
    "endmodule",
    "",
  ].join("\n");
}
