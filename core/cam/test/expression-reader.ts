/** Reads the values of a test: numbers, names, and expressions in braces. */
import { limitError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { errorAt, locate, type Scanner, type Span } from "../../text/scanner.ts";
import { type BinaryOperator, type Expression, numberAt, PRECEDENCE, variableAt } from "./syntax.ts";

export const NAME = /^[A-Za-z_]\w*$/;
const NUMBER = /^(\d+|0x[\da-f]+|0b[01]+)$/i;
const SIZES = ["N", "B"];
const FUNCTIONS = ["clog2", "bg"] as const;
/** A chain of operators nests as deeply as it is long. */
const MAX_TERMS = 1000;

const LEVELS = new Map<string, number>(
  PRECEDENCE.flatMap((operators, level) => operators.map((operator) => [operator, level])),
);

export class ExpressionReader {
  readonly #scanner: Scanner;
  readonly #assigned = new Set([...SIZES, "i"]);
  readonly #uses: (Expression & { kind: "variable" })[] = [];
  #terms = 0;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** Takes the name that a `let`, a `param` or a `for` assigns. */
  target(): string {
    const { span } = this.#scanner;
    const name = this.#scanner.expectLike(NAME, "the name of a variable");
    if (SIZES.includes(name))
      throw errorAt(span, `${name} is a size of the memory, and cannot be assigned`, "Choose another name.");
    return this.declare(name === "I" || name === "J" ? name.toLowerCase() : name);
  }

  declare(name: string): string {
    this.#assigned.add(name);
    return name;
  }

  /** A name that is never assigned stands for one that differs only in case, so `n` is N unless the test has an `n`. */
  resolveNames(): void {
    const folded = new Map([...this.#assigned].map((name) => [name.toLowerCase(), name]));
    for (const use of this.#uses) {
      const name = this.#assigned.has(use.name) ? use.name : folded.get(use.name.toLowerCase());
      if (name === undefined) {
        const hint = use.name.length > 2 ? didYouMean(use.name, this.#assigned) : undefined;
        throw errorAt(
          use.span,
          `unknown variable "${use.name}"`,
          hint ?? "Assign it with let, param or a loop.",
        );
      }
      use.name = name;
    }
  }

  value(): Expression {
    const scanner = this.#scanner;
    const { span, token } = scanner;
    if (token === "{") return this.#braced();
    if (scanner.accept("-")) return numberAt(span, -BigInt(scanner.expectLike(NUMBER, "a number")));
    if (NUMBER.test(token)) return numberAt(span, BigInt(scanner.take()));
    return this.#variable(span, scanner.expectLike(NAME, "a number, a name or {an expression}"));
  }

  #variable(span: Span, name: string): Expression {
    this.#uses.push(variableAt(span, name));
    return this.#uses[this.#uses.length - 1];
  }

  #braced(): Expression {
    const scanner = this.#scanner;
    const { span } = scanner;
    this.#terms = 0;
    this.#take();
    const expression = this.#choice();
    if (!scanner.is("}")) throw scanner.unexpected('an operator or "}"');
    if (expression.kind !== "variable")
      expression.span = { ...span, length: scanner.span.offset + 1 - span.offset };
    scanner.take();
    return expression;
  }

  /** Within braces, a line end is a blank. */
  #take(): string {
    const token = this.#scanner.take();
    while (this.#scanner.is("\n")) this.#scanner.take();
    return token;
  }

  #expect(token: string): void {
    if (!this.#scanner.is(token)) throw this.#scanner.unexpected(`"${token}"`);
    this.#take();
  }

  #choice(): Expression {
    return this.#scanner.nested(() => {
      const condition = this.#binary(0);
      if (!this.#scanner.is("?")) return condition;
      this.#take();
      const ifTrue = this.#choice();
      this.#expect(":");
      return { kind: "choice", span: condition.span, operands: [condition, ifTrue, this.#choice()] };
    });
  }

  #binary(least: number): Expression {
    let left = this.#term();
    for (;;) {
      const { span, token } = this.#scanner;
      const level = LEVELS.get(token);
      if (level === undefined || level < least) return left;
      const operator = this.#take() as BinaryOperator;
      left = { kind: "binary", operator, span, operands: [left, this.#binary(level + 1)] };
    }
  }

  #term(): Expression {
    const { span, token } = this.#scanner;
    if (++this.#terms > MAX_TERMS)
      throw limitError(
        `this expression has more than ${MAX_TERMS} terms`,
        "Split it with let.",
        locate(span),
      );
    if (!NUMBER.test(token) && !NAME.test(token) && !["(", "+", "-", "~", "!"].includes(token))
      throw this.#scanner.unexpected('a number, a name or "("');
    this.#take();
    if (token === "+") return this.#term();
    if (token === "-" || token === "~" || token === "!")
      return { kind: "unary", operator: token, span, operands: [this.#term()] };
    if (token === "(") return this.#closed();
    if (NUMBER.test(token)) return numberAt(span, BigInt(token));
    if (!this.#scanner.is("(")) return this.#variable(span, token);
    const operator = FUNCTIONS.find((name) => name === token.toLowerCase());
    if (!operator) throw errorAt(span, `unknown function "${token}"`, "Expected clog2 or bg.");
    this.#take();
    return { kind: "unary", operator, span, operands: [this.#closed()] };
  }

  #closed(): Expression {
    const inner = this.#choice();
    this.#expect(")");
    return inner;
  }
}
