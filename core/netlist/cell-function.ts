/** Reads the function of a library cell. Tightest first: `'` and `!`; `^`; `&`, `*` or juxtaposition; `|`, `+`. */
import { FaultlineError } from "../analysis/errors.ts";
import { errorAt, type Lexicon, Scanner, type Span } from "../text/scanner.ts";
import { constant, type Expression, join, not, variable } from "./expression.ts";

const LEXICON: Lexicon = { skip: /[\s\\"]+/y, token: /[\w$.[\]]+|\S/y };
const CONSTANTS = new Map([
  ["0", false],
  ["1", true],
  ["CONST0", false],
  ["CONST1", true],
]);

function readFactor(scanner: Scanner): Expression {
  if (scanner.accept("!")) return not(scanner.nested(() => readFactor(scanner)));
  let factor: Expression;
  if (scanner.accept("(")) {
    factor = scanner.nested(() => readSum(scanner));
    scanner.expect(")");
  } else {
    const name = scanner.expectLike(/^[\w$]/, "a pin, 0, 1 or a bracket");
    factor = CONSTANTS.has(name) ? constant(CONSTANTS.get(name) === true) : variable(name);
  }
  let isInverted = false;
  while (scanner.accept("'")) isInverted = !isInverted;
  return isInverted ? not(factor) : factor;
}

function readParity(scanner: Scanner): Expression {
  const operands = [readFactor(scanner)];
  while (scanner.accept("^")) operands.push(readFactor(scanner));
  return join("xor", operands);
}

function readProduct(scanner: Scanner): Expression {
  const operands = [readParity(scanner)];
  while (scanner.accept("&") || scanner.accept("*") || /^[\w$(!]/.test(scanner.token))
    operands.push(readParity(scanner));
  return join("and", operands);
}

function readSum(scanner: Scanner): Expression {
  const operands = [readProduct(scanner)];
  while (scanner.accept("|") || scanner.accept("+")) operands.push(readProduct(scanner));
  return join("or", operands);
}

export function readCellFunction(span: Span): Expression {
  const text = span.source.text.slice(span.offset, span.offset + span.length);
  try {
    const scanner = new Scanner({ name: span.source.name, text }, LEXICON);
    const expression = readSum(scanner);
    if (!scanner.is("")) throw scanner.unexpected("an operator");
    return expression;
  } catch (error) {
    if (!(error instanceof FaultlineError)) throw error;
    throw errorAt(span, `in this function: ${error.problem.message}`, error.problem.hint);
  }
}
