/**
 * Writes patterns as a self-checking Verilog test bench. An unknown bit is applied as 0: a value that is known under X
 * is known under every completion, whereas Verilog's operators would lose some.
 */
import { plural } from "../../../analysis/format.ts";
import { bitsLiteral, identifier, legalName, stringLiteral } from "../../../netlist/verilog/spelling.ts";
import type { LoadedNetlist } from "../../circuit/load.ts";
import { hasUnknownConstants, observedOf } from "../../circuit/model.ts";
import type { TestProgram } from "../../patterns/layout.ts";
import { failLogWords } from "../fail-log.ts";
import { describeLayout } from "../plain.ts";
import { OWN_MODELS } from "./device.ts";
import { originalDevice } from "./original.ts";
import { translatedDevice } from "./translated.ts";

const STEP = 10;

function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Verilog has no empty vector. */
function vector(width: number): string {
  return `[0:${Math.max(1, width) - 1}]`;
}

function nameFunction(names: string[]): string[] {
  const longest = names.reduce((most, name) => Math.max(most, new TextEncoder().encode(name).length), 1);
  return [
    `function [${8 * longest - 1}:0] name_of(input integer place);`,
    "  case (place)",
    ...names.map((name, place) => `    ${place}: name_of = ${stringLiteral(name)};`),
    '    default: name_of = "?";',
    "  endcase",
    "endfunction",
  ];
}

function applyTask({ circuit, scan, vectors, launch }: TestProgram): string[] {
  const [ports, outputs, states] = [circuit.inputs.length, circuit.outputs.length, circuit.flipFlops.length];
  const given = vector(ports + (scan === "full" ? states : 0));
  const [stored, next] = [
    `columns[${ports}:${ports + states - 1}]`,
    `observed[${outputs}:${outputs + states - 1}]`,
  ];
  const isCaptured = states > 0 && (scan === "none" || (vectors === 2 && launch === "loc"));
  const setPorts = (source: string): string[] =>
    ports > 0 ? [`columns[0:${ports - 1}] = ${source}[0:${ports - 1}];`] : [];
  const launched = isCaptured ? [`${stored} = ${next};`, ...setPorts("second")] : ["columns = second;"];
  return [
    `task apply(input ${given} first, ${vectors === 2 ? `input ${given} second, ` : ""}input ${vector(outputs + states)} expected);`,
    "  begin",
    ...indented(
      indented([
        ...(scan === "none" ? setPorts("first") : ["columns = first;"]),
        ...(vectors === 2 ? [`#${STEP};`, ...launched] : []),
        `#${STEP} pattern = pattern + 1;`,
        "if (observed !== expected)",
        `  for (place = 0; place < ${outputs + states}; place = place + 1)`,
        "    if (expected[place] !== 1'bx && observed[place] !== expected[place]) begin",
        "      failures = failures + 1;",
        '      $display("%0d %0s", pattern, name_of(place));',
        "    end",
        ...(scan === "none" && isCaptured ? [`${stored} = ${next};`] : []),
      ]),
    ),
    "  end",
    "endtask",
  ];
}

function stimulus(
  { circuit, scan, vectors, maskPo, patterns, responses }: TestProgram,
  init: string,
): string[] {
  const [masked, hidden] = [
    maskPo ? circuit.outputs.length : 0,
    scan === "none" ? circuit.flipFlops.length : 0,
  ];
  const calls = patterns.map((pattern, index) => {
    const width = pattern.length / vectors;
    const applied = [pattern.slice(0, width), pattern.slice(width)]
      .slice(0, vectors)
      .map((bits) => bits.replaceAll("X", "0") || "0");
    const expected = "X".repeat(masked) + responses[index] + "X".repeat(hidden);
    return `apply(${[...applied, expected || "X"].map(bitsLiteral).join(", ")});`;
  });
  return [
    "initial begin",
    ...indented([
      `#${STEP} columns = ${init === "1" && scan === "none" ? "-1" : "0"};`,
      ...calls,
      'if (failures > 0) $fatal(1, "FAIL: %0d wrong values in %0d patterns", failures, pattern);',
      '$display("PASS: %0d patterns", pattern);',
      "$finish;",
    ]),
    "end",
  ];
}

/** Without `verilog`, which is the netlist if it was read from that, the bench holds a translation of the circuit. */
export function writeTestbench(
  program: TestProgram,
  verilog: LoadedNetlist | undefined,
  init: string,
): string {
  const { circuit, patterns } = program;
  const isExact = hasUnknownConstants(circuit);
  const { usage, wiring, modules } = verilog
    ? originalDevice(program, verilog, isExact)
    : translatedDevice(program, isExact);
  const observed = observedOf(circuit, "full");
  const body = [
    `reg ${vector(circuit.inputs.length + circuit.flipFlops.length)} columns;`,
    `wire ${vector(observed.length)} observed;`,
    "integer pattern = 0, failures = 0, place;",
    ...[wiring, nameFunction(failLogWords(observed)), applyTask(program), stimulus(program, init)].flatMap(
      (part) => ["", ...part],
    ),
  ];
  const heading = [
    `A test bench for ${legalName(circuit.name)}: ${plural(patterns.length, "pattern")}, ${describeLayout(program)}.`,
    ...usage,
    "It prints each wrong value as a line of a fail log, and then PASS or FAIL.",
    ...(circuit.flipFlops.length > 0
      ? ["It holds the states of the flip-flops itself, and pulses no clock."]
      : []),
  ];
  return [
    ...heading.map((line) => `// ${line}`),
    `module ${identifier(`${legalName(circuit.name)}_testbench`)};`,
    ...body.map((line) => line && `  ${line}`),
    "endmodule",
    ...(modules.length > 0 ? ["", `\`ifndef ${OWN_MODELS}`, ...modules, "`endif"] : []),
    "",
  ].join("\n");
}
