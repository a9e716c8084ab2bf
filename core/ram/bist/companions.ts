/** The Verilog that goes round `march_bist`: a wrapper for a memory macro, and a bench that checks itself. */
import { sizeOfTile } from "../../memory/tile.ts";
import { longLiteral } from "../../netlist/rtl/verilog.ts";
import { identifier } from "../../netlist/verilog/spelling.ts";
import { formatPattern, isTile, type Pattern } from "../march/pattern.ts";
import { bitsFor, ELEMENT_BITS, type MemoryShape } from "./design.ts";
import { describeMemory, span } from "./verilog.ts";

export interface Macro {
  name: string;
  /** The width of its write mask, if it has one. */
  maskBits?: number;
}

/** What a good memory must see. */
export interface Expectation {
  operations: bigint;
  cycles: bigint;
  traceHash?: number;
  /** The `fail_addr` if a bit of the last word is stuck at 0, unless the test misses that. */
  stuckFailure?: number;
  /** What the memory holds at the start, if that is known. */
  contents?: Pattern;
}

const STATUS_PORTS = ".done(done), .fail(fail), .fail_addr(fail_addr), .fail_element(fail_element)";
const MEMORY_PORTS = ".mem_en(mem_en), .mem_we(mem_we), .mem_addr(mem_addr), .mem_wdata(mem_wdata)";

/** The macro has the ports of OpenRAM's single-port memories. */
export function wrapperVerilog(design: MemoryShape, { name, maskBits }: Macro): string {
  const { rows, cols, width, arrays } = design;
  const address = span(bitsFor(rows * cols));
  const slice = (bits: number): string => `[array * ${bits} +: ${bits}]`;
  return `// ${describeMemory(design)}, with its self-test. Written by Faultline.
// While test_mode is high, march_bist drives the macro in place of the ports; hold it from start until done.
module march_bist_wrapper (
  input clk,
  input rst_n,
  input test_mode,
  input start,
  output done,
  output fail,
  output ${address} fail_addr,
  output ${span(ELEMENT_BITS)} fail_element,
  input ${span(arrays)} csb0,  // for each array, active low
  input web0,${maskBits ? `\n  input ${span(arrays * maskBits)} wmask0,` : ""}
  input ${address} addr0,
  input ${span(arrays * width)} din0,
  output ${span(arrays * width)} dout0
);
  wire mem_en, mem_we;
  wire ${address} mem_addr;
  wire ${span(width)} mem_wdata;

  march_bist bist (.clk(clk), .rst_n(rst_n), .start(start && test_mode), .mem_rdata(dout0),
    ${MEMORY_PORTS},
    ${STATUS_PORTS});

  genvar array;
  generate
    for (array = 0; array < ${arrays}; array = array + 1) begin : arrays
      ${identifier(name)} macro (
        .clk0(clk),
        .csb0(test_mode ? !mem_en : csb0[array]),
        .web0(test_mode ? !mem_we : web0),${maskBits ? `\n        .wmask0(test_mode ? {${maskBits}{1'b1}} : wmask0${slice(maskBits)}),` : ""}
        .addr0(test_mode ? mem_addr : addr0),
        .din0(test_mode ? mem_wdata : din0${slice(width)}),
        .dout0(dout0${slice(width)})
      );
    end
  endgenerate
endmodule
`;
}

/** Statements that put a pattern in the bench's memory. */
function loading(contents: Pattern, cols: number): string {
  const digits = formatPattern(contents).replace(/\D/g, "");
  const tile = isTile(contents) && sizeOfTile(contents);
  const index = tile
    ? `word / ${cols} % ${tile.rows} * ${tile.cols} + word % ${cols} % ${tile.cols}`
    : `word % ${digits.length}`;
  return `
      begin : load
        integer word;
        reg ${span(digits.length)} contents;
        contents = ${longLiteral(digits)};
        for (word = 0; word < WORDS; word = word + 1) memory[word] = {ARRAYS*WIDTH{contents[${index}]}};
      end`;
}

export function benchVerilog(
  design: MemoryShape,
  { operations, cycles, traceHash, stuckFailure, contents }: Expectation,
): string {
  const { rows, cols, width, arrays } = design;
  const address = span(bitsFor(rows * cols));
  return `// Runs march_bist on a good memory, and then with bit 0 of the last word stuck at 0. Prints PASS or FAIL.
module march_bist_tb;
  localparam WORDS = ${rows * cols}, WIDTH = ${width}, ARRAYS = ${arrays};
  reg clk = 0, rst_n = 0, start = 0, stuck = 0, passed = 1;
  wire mem_en, mem_we, done, fail;
  wire ${address} mem_addr, fail_addr;
  wire [WIDTH-1:0] mem_wdata;
  wire ${span(ELEMENT_BITS)} fail_element;
  reg [ARRAYS*WIDTH-1:0] mem_rdata;
  reg [ARRAYS*WIDTH-1:0] memory [0:WORDS-1];
  reg [63:0] operations, cycles;
  reg [31:0] hash;

  march_bist bist (.clk(clk), .rst_n(rst_n), .start(start), .mem_rdata(mem_rdata),
    ${MEMORY_PORTS},
    ${STATUS_PORTS});

  always #5 clk = !clk;
  always @(posedge clk) begin
    mem_rdata <= {ARRAYS*WIDTH{1'bx}};
    if (mem_en === 1'b1) begin
      if (mem_we) memory[mem_addr] = {ARRAYS{mem_wdata}};
      if (stuck) memory[WORDS-1][(ARRAYS-1)*WIDTH] = 1'b0;
      if (!mem_we) mem_rdata <= memory[mem_addr];
      operations = operations + 1;
      hash = ((hash * 31 + mem_we + 1) * 31 + mem_addr + 1) * 31 + memory[mem_addr][WIDTH-1:0] + 1;
    end
  end

  task run;
    begin${contents ? loading(contents, cols) : ""}
      {operations, cycles, hash} = 0;
      @(negedge clk) start = 1;
      @(negedge clk) start = 0;
      while (done !== 1'b1 && cycles <= 64'd${cycles}) @(negedge clk) cycles = cycles + 1;
    end
  endtask

  task check(input holds, input [8*32-1:0] what);
    if (holds !== 1'b1) begin
      passed = 0;
      $display("wrong: %0s", what);
    end
  endtask

  initial begin
    repeat (2) @(negedge clk);
    rst_n = 1;
    run;
    check(fail == 1'b0, "a good memory fails");
    check(cycles == 64'd${cycles}, "the number of clocks");
    check(operations == 64'd${operations}, "the number of operations");${traceHash === undefined ? "" : `\n    check(hash == 32'd${traceHash}, "the hash of the operations");`}
    stuck = 1;
    run;
    ${stuckFailure !== undefined ? `check(fail && fail_addr == ${stuckFailure === rows * cols - 1 ? "WORDS - 1" : stuckFailure}, "the stuck bit is missed");` : 'check(!fail, "this test cannot see the bit");'}
    $display("%0s", passed ? "PASS" : "FAIL");
    $finish;
  end
endmodule
`;
}
