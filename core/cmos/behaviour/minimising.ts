/** Short expressions for truth tables: irredundant sums of primes, by the method of Minato and Morreale. */
import { type Expression, join, not, variable } from "../../netlist/expression.ts";

/** One of 0, 1 and - for each input. */
export type Cube = string;

/** Covers all of `lower` and nothing outside `upper`. Bit v of a table is its value for vector v. */
function cover(lower: bigint, upper: bigint, width: number): { cubes: Cube[]; covered: bigint } {
  const full = (1n << (1n << BigInt(width))) - 1n;
  if (lower === 0n) return { cubes: [], covered: 0n };
  if (upper === full) return { cubes: ["-".repeat(width)], covered: full };
  const half = 1n << BigInt(width - 1);
  const [[lower0, lower1], [upper0, upper1]] = [lower, upper].map((table) => [
    table & (full >> half),
    table >> half,
  ]);
  const [low, high] = [
    cover(lower0 & ~upper1, upper0, width - 1),
    cover(lower1 & ~upper0, upper1, width - 1),
  ];
  const both = cover((lower0 & ~low.covered) | (lower1 & ~high.covered), upper0 & upper1, width - 1);
  return {
    cubes: [high, low, both].flatMap(({ cubes }, part) => cubes.map((cube) => "10-"[part] + cube)),
    covered: low.covered | both.covered | ((high.covered | both.covered) << half),
  };
}

/** Of the vectors whose digit is among `ones`. Those among `free` may be covered or not. */
export function cubesOf(truth: string, ones: string, free = ""): Cube[] {
  const tableOf = (digits: string): bigint =>
    BigInt(`0b${[...truth].reduce((bits, digit) => Number(digits.includes(digit)) + bits, "")}`);
  return cover(tableOf(ones), tableOf(ones + free), Math.log2(truth.length)).cubes;
}

function sumOf(cubes: Cube[], inputs: string[]): Expression {
  const literals = (cube: Cube): Expression[] =>
    inputs.flatMap((name, place) =>
      cube[place] === "-" ? [] : [cube[place] === "1" ? variable(name) : not(variable(name))],
    );
  return join(
    "or",
    cubes.map((cube) => join("and", literals(cube))),
  );
}

/** The sum for the function or, negated, for its complement: whichever has fewer literals, and then fewer negations. */
export function expressionOf(
  truth: string,
  inputs: string[],
  ones: string,
  zeros: string,
  free = "",
): Expression {
  const [direct, inverse] = [cubesOf(truth, ones, free), cubesOf(truth, zeros, free)];
  const count = (cubes: Cube[], digits: RegExp): number => cubes.join("").match(digits)?.length ?? 0;
  const gain =
    count(direct, /[01]/g) - count(inverse, /[01]/g) || count(direct, /0/g) - count(inverse, /0/g) - 1;
  return gain > 0 ? not(sumOf(inverse, inputs)) : sumOf(direct, inputs);
}

export function spellLiberty(expression: Expression): string {
  const operand = (part: Expression): string =>
    "operands" in part ? `(${spellLiberty(part)})` : spellLiberty(part);
  if (expression.kind === "constant") return expression.value ? "1" : "0";
  if (expression.kind === "variable") return expression.name;
  if (expression.kind === "not") return `!${operand(expression.operand)}`;
  return expression.operands.map(operand).join({ and: "&", or: " | ", xor: "^" }[expression.kind]);
}
