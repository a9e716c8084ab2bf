/** The part of a testbench that reads `+program` and the params, for a programmable self-test. */
import { paramBits, portOf, PROGRAM_PORT } from "../dispatch.ts";
import { acceptedText, type Program } from "../programs.ts";
import { block, indented, type Lines } from "./text.ts";

/** Above a port's bits, so that a value that is too large or negative is seen and not cut. */
const SPARE_BITS = 64;

function refusal(condition: string, reason: string): Lines {
  return block(`if (${condition})`, `$display("# ${reason}\\nFAIL");`, "$finish(0);", "disable bench;");
}

export function choiceDeclarations(programs: Program[]): Lines {
  return [
    "reg [8*64-1:0] program_name;",
    `reg [${Math.max(0, ...paramBits(programs).values()) + SPARE_BITS - 1}:0] given;`,
    "reg is_unfit;",
    "integer runs, least_cycles, most_cycles;",
  ];
}

function programCase(program: Program, place: number, widths: Map<string, number>): Lines {
  const { name, params, own, runs } = program;
  const cycles = runs.map(({ trace }) => trace.cycles);
  const foreign = [...widths.keys()].filter((param) => !params.includes(param));
  return block(
    `"${name}":`,
    `${PROGRAM_PORT} = ${place};`,
    `least_cycles = ${Math.min(...cycles)};`,
    `most_cycles = ${Math.max(...cycles)};`,
    params.map((param, index) => [
      `if (!$value$plusargs("${param}=%d", given)) given = ${widths.get(param)}'d${own.values[index]};`,
      `${portOf(param)} = given;`,
      `if ((${portOf(param)} == given) !== 1'b1) is_unfit = 1;`,
    ]),
    foreign.map((param) => refusal(`$test$plusargs("${param}=")`, `${name} has no param ${param}.`)),
    params.length > 0 && [
      "@(negedge clk);",
      refusal("is_unfit || refused !== 1'b0", `${name} takes ${acceptedText(program).slice(0, 200)}.`),
    ],
  );
}

/** For a block named `bench`. */
export function choiceStatements(programs: Program[]): Lines {
  const widths = paramBits(programs);
  return [
    `if (!$value$plusargs("program=%s", program_name)) program_name = "${programs[0].name}";`,
    'if (!$value$plusargs("runs=%d", runs)) runs = 1;',
    refusal("(runs > 0) !== 1'b1", "+runs must be 1 or more."),
    "is_unfit = 0;",
    "case (program_name)",
    indented(
      programs.map((program, place) => programCase(program, place, widths)),
      "default:",
      indented(refusal("1", `The programs are ${programs.map(({ name }) => name).join(", ")}.`)),
    ),
    "endcase",
  ];
}
