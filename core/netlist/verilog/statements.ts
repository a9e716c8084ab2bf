/** Reads the statements of a Verilog module that make hardware: assignments, primitives, instances and flip-flops. */
import { errorAt, type Scanner, type Span } from "../../text/scanner.ts";
import { type CellType, CLOCKED_FLIP_FLOP, gateType, numberedPins, primitiveType } from "../cells.ts";
import { checkFunctionSize, type Connection, type Module, ZERO } from "../design.ts";
import { type Expression, substitute, variable, variablesOf } from "../expression.ts";
import type { Scope } from "./scope.ts";
import { fit, type Term, type TermReader } from "./terms.ts";
import { IDENTIFIER, readDelay, readName } from "./tokens.ts";

export class StatementReader {
  readonly #scanner: Scanner;
  readonly #module: Module;
  readonly #terms: TermReader;
  /** Assignments of one form share their type. */
  readonly #types = new Map<string, CellType>();

  constructor(scanner: Scanner, { module }: Scope, terms: TermReader) {
    this.#scanner = scanner;
    this.#module = module;
    this.#terms = terms;
  }

  /** After `assign`. */
  assignments(): void {
    const delay = readDelay(this.#scanner);
    this.#scanner.list(() => {
      const { span } = this.#scanner;
      const targets = this.#terms.target();
      this.#scanner.expect("=");
      this.assign(targets, this.#terms.term(), span, delay);
    });
  }

  /** Plain nets are copied. Any operator makes a gate for each bit, whose pins are its nets as they first appear. */
  assign(targets: number[], term: Term, span: Span, delay?: string): void {
    const { items, netNames } = this.#module;
    if (term.nets)
      return fit(term.nets, targets.length, ZERO).forEach((from, bit) =>
        items.push({ kind: "copy", from, to: targets[bit], span, delay }),
      );
    const bits = fit(
      term.bits(Math.max(term.width, targets.length)),
      targets.length,
      undefined,
    ) as Expression[];
    bits.forEach((expression, bit) => {
      checkFunctionSize(expression, span);
      const nets = [...variablesOf(expression)];
      const pins = numberedPins(nets.length);
      const pinOf = new Map(nets.map((net, index) => [net, variable(pins[index])]));
      const body = substitute(expression, (net) => pinOf.get(net));
      const key = JSON.stringify(body);
      const type = this.#types.get(key) ?? gateType("ASSIGN", pins, body);
      this.#types.set(key, type);
      items.push({
        kind: "cell",
        name: netNames[targets[bit]],
        type,
        inputs: nets.map(Number),
        outputs: [targets[bit]],
        span,
        delay,
      });
    });
  }

  /** After `and`, `not` and the like. `not` and `buf` may have several outputs, each of which becomes a gate. */
  primitives(family: string): void {
    const scanner = this.#scanner;
    const delay = readDelay(scanner);
    scanner.list(() => {
      const { span } = scanner;
      const given = IDENTIFIER.test(scanner.token) ? readName(scanner) : undefined;
      scanner.expect("(");
      const nets = scanner.list(() => this.#netsOf(given ?? family, span).at(-1) as number);
      scanner.expect(")");
      if (nets.length < 2) throw errorAt(span, `${family.toLowerCase()} needs an output and an input`);
      const inputs = nets.splice(family === "NOT" || family === "BUF" ? -1 : 1);
      for (const output of nets) {
        const name = (nets.length === 1 && given) || this.#module.netNames[output];
        this.#module.items.push({
          kind: "cell",
          name,
          isNamed: name === given,
          type: primitiveType(family, inputs.length),
          inputs,
          outputs: [output],
          span,
          delay,
        });
      }
    });
  }

  instances(): void {
    const scanner = this.#scanner;
    const { span } = scanner;
    let type = readName(scanner, "a declaration, an assignment, an instance or endmodule");
    if (scanner.accept(":")) type += `:${readName(scanner)}`;
    const delay = readDelay(scanner);
    scanner.list(() => {
      const name = scanner.is("(") ? "" : readName(scanner, "the name of the instance");
      scanner.expect("(");
      const connections = scanner.is(")") ? [] : scanner.list(() => this.#connection(name, span));
      scanner.expect(")");
      this.#module.items.push({ kind: "instance", name, type, connections, span, delay });
    });
  }

  /** After `always`: `@(posedge C)`, then `Q <= D;` or a block of those. Returns false at anything else. */
  flipFlops(): boolean {
    const scanner = this.#scanner;
    if (
      !scanner.accept("@") ||
      !scanner.accept("(") ||
      !(scanner.accept("posedge") || scanner.accept("negedge"))
    )
      return false;
    const clock = this.#terms.target().at(-1) as number;
    if (!scanner.accept(")")) return false;
    const isBlock = scanner.accept("begin");
    do {
      const { span } = scanner;
      if (/^(if|case[xz]?|for|begin)$/.test(scanner.token)) return false;
      const targets = this.#terms.target();
      if (!scanner.accept("<=") && !scanner.accept("=")) return false;
      readDelay(scanner);
      const { nets } = this.#terms.term();
      if (!nets || !scanner.accept(";")) return false;
      fit(nets, targets.length, ZERO).forEach((data, bit) => {
        const name = this.#module.netNames[targets[bit]];
        this.#module.items.push({
          kind: "cell",
          name,
          type: CLOCKED_FLIP_FLOP,
          inputs: [data, clock],
          outputs: [targets[bit]],
          span,
        });
      });
    } while (isBlock && !scanner.accept("end"));
    return true;
  }

  #connection(instance: string, span: Span): Connection {
    const scanner = this.#scanner;
    const netsOrNone = (label: string): number[] =>
      scanner.is(")") || scanner.is(",") ? [] : this.#netsOf(label, span);
    if (!scanner.accept(".")) return { nets: netsOrNone(instance) };
    const pin = readName(scanner, "the name of a pin");
    scanner.expect("(");
    const nets = netsOrNone(`${instance}.${pin}`);
    scanner.expect(")");
    return { pin, nets };
  }

  /** An expression on a pin gets gates, and nets named after the pin. */
  #netsOf(label: string, span: Span): number[] {
    const term = this.#terms.term();
    if (term.nets) return term.nets;
    const nets = Array.from({ length: term.width }, () =>
      this.#module.addNet(`${label}$${this.#module.netNames.length}`),
    );
    this.assign(nets, term, span);
    return nets;
  }
}
