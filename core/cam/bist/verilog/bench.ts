/** The testbench. It prints each failure as a line of a fail log, and then PASS or FAIL. */
import type { Cam, Output } from "../../model.ts";
import type { Design } from "../design.ts";
import { STROBES, widthsOf } from "../ports.ts";
import { choiceDeclarations, choiceStatements } from "./choice.ts";
import { topPorts } from "./shell.ts";
import {
  block,
  declared,
  EACH_PORT,
  EACH_WORD,
  forSimulation,
  indented,
  instance,
  type Lines,
  namesOf,
  portReader,
  requestBuses,
  responseBuses,
  sizeParameters,
  statements,
  textOf,
} from "./text.ts";

/** For the wait, and for the result to pass the comparator. */
const SPARE_CLOCKS = 8;

type Read = (name: string) => string;

function printValue(cam: Cam, output: Output, at: Read): Lines {
  const digits = widthsOf(cam, output).checked;
  if (output === "address")
    return ['if (value[ADDRESS_BITS]) $fwrite(log, "none");', 'else $fwrite(log, "%0d", value);'];
  const order =
    output === "lines" || output === "onehot"
      ? `place = 0; place < ${digits}; place = place + 1`
      : `place = ${digits - 1}; place >= 0; place = place - 1`;
  return [
    `checked = ${at(`log_${output}_checked`)};`,
    `for (${order})`,
    indented(
      'if (!checked[place]) $fwrite(log, "?");',
      output === "read" && cam.cell === "ternary" && 'else if (value[BITS + place]) $fwrite(log, "x");',
      'else $fwrite(log, "%b", value[place]);',
    ),
  ];
}

function printFailures(cam: Cam, at: Read): Lines {
  const outputs = cam.observe.map((output) =>
    block(
      `if (${at(`log_${output}_failed`)} !== 1'b0)`,
      `$fwrite(log, " ${output}=");`,
      `value = ${at(`log_${output}`)};`,
      printValue(cam, output, at),
    ),
  );
  return [
    "failures = failures + 1;",
    '$fwrite(log, "%0d", log_cycle);',
    block(EACH_PORT, outputs),
    '$fwrite(log, "\\n");',
  ];
}

/** The first four columns of the vectors. */
function printVector(cam: Cam, at: Read): Lines {
  const xs = cam.cell === "ternary" ? `${at("cam_compare")} ? 0 : ${at("cam_data_x")}` : "0";
  return [
    Object.entries(STROBES).map(
      ([kind, strobe]) => `if (${at(`cam_${strobe}`)}) $write("%0d,${kind},", log_cycle + 1);`,
    ),
    `bulk = ${at("cam_bulk")};`,
    block(
      `if (bulk != 0) ${EACH_WORD}`,
      'if (bulk[word % 2] && word >= (bulk == 3 ? 1 : 2)) $write("+");',
      'if (bulk[word % 2]) $write("%0d", word);',
    ),
    `else if (!(${at("cam_compare")} | ${at("cam_drive")})) $write("%0d", ${at("cam_address")});`,
    '$write(",");',
    `value = ${at("cam_compare")} ? ${at("cam_key")} : ${at("cam_data")};`,
    `xs = ${xs};`,
    `checked = ~${at("cam_mask")};`,
    `if (!(${at("cam_read")} | ${at("cam_erase")})) for (place = BITS - 1; place >= 0; place = place - 1)`,
    '  $write("%c", !checked[place] ? "-" : xs[place] ? "x" : value[place] ? "1" : "0");',
    '$write("\\n");',
  ];
}

/** From a raised `start` to the verdict. */
function runStatements({ cam, programmable }: Design, at: Read): Lines {
  const strobes = Object.values(STROBES).map((strobe) => at(`cam_${strobe}`));
  const [miscounts, cycles] = programmable
    ? ["(log_cycle >= least_cycles && log_cycle <= most_cycles) !== 1'b1", "most_cycles"]
    : ["log_cycle !== CYCLES", "CYCLES"];
  // The `done` of the run before stays high until the first clock.
  const isRunning = programmable ? "(clocks == 0 || done !== 1'b1)" : "done !== 1'b1";
  return [
    block(
      `for (clocks = 0; clocks < MOST_CLOCKS && ${isRunning}; clocks = clocks + 1)`,
      "@(negedge clk);",
      block("if (log_valid !== 1'b0)", printFailures(cam, at)),
      block(`if (shows_vectors) ${EACH_PORT} if (${strobes.join(" | ")})`, printVector(cam, at)),
    ),
    `if (done !== 1'b1 || ${miscounts}) $display("# The self-test did not end after %0d cycles.\\nFAIL", ${cycles});`,
    'else if (fail !== 1\'b0 || failures != 0) $display("FAIL");',
    'else $display("PASS");',
  ];
}

export function benchVerilog(design: Design): string {
  const {
    cam,
    cycles,
    clocks,
    generator: { ports },
    programmable,
  } = design;
  const { inputs, outputs } = topPorts(design);
  const [requests, responses] = [requestBuses(cam, ports), responseBuses(cam, ports, "out")];
  const at = portReader(outputs, ports);
  const widest = Math.max(2, cam.bits, ...cam.observe.map((output) => widthsOf(cam, output).value));
  const run = [
    "failures = 0;",
    "repeat (2) @(negedge clk);",
    "{rst_n, test_mode, start} = 3'b111;",
    runStatements(design, at),
  ];
  const body = [
    sizeParameters(cam, ports),
    programmable
      ? `localparam MOST_CLOCKS = ${programmable.mostClocks + SPARE_CLOCKS};`
      : `localparam CYCLES = ${cycles}, MOST_CLOCKS = ${clocks + SPARE_CLOCKS};`,
    declared(
      "reg",
      inputs.filter(([name]) => !name.startsWith("out_")),
    ).map((line) => `${line} = 0;`),
    statements(declared("wire", [...responses, ...outputs])),
    instance("cam_bist", "bist", namesOf(inputs, outputs)),
    instance("cam_model", "cam", ["clk", ...namesOf(requests, responses)]),
    "",
    `reg [${widest - 1}:0] value, checked, xs;`,
    "reg [1:0] bulk;",
    "reg [8*1024-1:0] log_name;",
    "reg shows_vectors;",
    "integer log, failures, clocks, port, word, place;",
    programmable && choiceDeclarations(programmable.programs),
    "always #5 clk = ~clk;",
    "",
    programmable ? "initial begin : bench" : "initial begin",
    indented(
      "log = 1;",
      'if ($value$plusargs("log=%s", log_name)) log = log | $fopen(log_name);',
      'shows_vectors = $test$plusargs("vectors");',
      programmable
        ? [choiceStatements(programmable.programs), block("repeat (runs)", "start = 0;", run)]
        : run,
      "$finish(0);",
    ),
    "end",
  ];
  return textOf(
    "// Runs the self-test on the behavioural CAM. +log=FILE also saves the failures, and +vectors prints each operation.",
    programmable &&
      "// +program=NAME chooses the program, +PARAM=VALUE sets a param, and +runs=COUNT starts it again with no reset.",
    forSimulation("module cam_bist_tb;", indented(body), "endmodule"),
  );
}
