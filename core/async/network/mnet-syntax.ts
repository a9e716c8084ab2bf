/** The names and expressions of `.mnet`. Tightest first: `!` or `~`, `&`, `^`, `|`, `?:`. */
import { checkFunctionSize } from "../../netlist/design.ts";
import { choose, constant, type Expression, join, type Junction, not } from "../../netlist/expression.ts";
import { errorAt, type Lexicon, type Scanner, type Span, type Token } from "../../text/scanner.ts";

const BARE_NAME = /(?:(?!->)[^\s!~&^|?:()=#,;"\p{Cc}])+/u;

export const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /(?:[^\S\r\n]|[\x1A\u200B,;])+|#.*/y,
  token: new RegExp(String.raw`\r\n?|\n|->|&&?|\|\|?|"(?:[^\s"]|"")+"|${BARE_NAME.source}|\S`, "uy"),
};

export const SELF = "self";

const NAME = new RegExp(`^(?:".+"|${BARE_NAME.source})$`, "u");
const LEVELS: [operator: string, junction: Junction][] = [
  ["|", "or"],
  ["^", "xor"],
  ["&", "and"],
];

/** Quotes let a name hold an operator, or be `0`, `1` or `self`. */
export function spellName(name: string): string {
  return NAME.test(name) && !/^(?:[01]|self|".*)$/i.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

export function nameOf({ text, span }: Token): string {
  if (!NAME.test(text)) throw errorAt(span, `unexpected "${text}"`, "Expected a name.");
  return text.startsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : text;
}

export function readName(scanner: Scanner, what: string): string {
  const { span } = scanner;
  return nameOf({ text: scanner.expectLike(NAME, what), span });
}

/** `operandOf` gets each net by name, and `self` as undefined. */
export function readExpression(
  scanner: Scanner,
  operandOf: (name: string | undefined, span: Span) => Expression,
): Expression {
  function readFactor(): Expression {
    const { token, span } = scanner;
    if (scanner.accept("!") || scanner.accept("~")) return not(scanner.nested(readFactor));
    if (scanner.accept("0") || scanner.accept("1")) return constant(token === "1");
    if (!scanner.accept("(")) {
      const name = readName(scanner, "a net, 0, 1 or a bracket");
      return operandOf(token.toLowerCase() === SELF ? undefined : name, span);
    }
    const inner = scanner.nested(readChoice);
    scanner.expect(")");
    return inner;
  }

  function readLevel(level: number): Expression {
    if (level === LEVELS.length) return readFactor();
    const [operator, junction] = LEVELS[level];
    const operands = [readLevel(level + 1)];
    while (scanner.accept(operator) || scanner.accept(operator + operator))
      operands.push(readLevel(level + 1));
    return join(junction, operands);
  }

  function readChoice(): Expression {
    const condition = readLevel(0);
    if (!scanner.accept("?")) return condition;
    const whenTrue = scanner.nested(readChoice);
    scanner.expect(":");
    return choose(condition, whenTrue, scanner.nested(readChoice));
  }

  const { span } = scanner;
  const expression = readChoice();
  checkFunctionSize(expression, span);
  return expression;
}

/** As `readExpression` reads it back. */
export function spellFunction(
  expression: Expression,
  spell: (variable: string) => string,
  outerLevel = -1,
): string {
  if (expression.kind === "constant") return expression.value ? "1" : "0";
  if (expression.kind === "variable") return spell(expression.name);
  if (expression.kind === "not") return `!${spellFunction(expression.operand, spell, LEVELS.length)}`;
  const level = LEVELS.findIndex(([, junction]) => junction === expression.kind);
  const text = expression.operands
    .map((operand) => spellFunction(operand, spell, level))
    .join(` ${LEVELS[level][0]} `);
  return level < outerLevel ? `(${text})` : text;
}
