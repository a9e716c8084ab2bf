/** Reads structural Verilog into modules. */
import type { Source } from "../../analysis/contract.ts";
import { errorAt, Scanner, type Span } from "../../text/scanner.ts";
import { isPrimitive } from "../cells.ts";
import { type Design, Module, ONE, type Port, ZERO } from "../design.ts";
import { type Range, Scope } from "./scope.ts";
import { StatementReader } from "./statements.ts";
import { TermReader } from "./terms.ts";
import { LEXICON, readDelay, readName } from "./tokens.ts";

const DIRECTION = /^(input|output|inout)$/;
const NET_TYPE = /^(wire|reg|tri|logic|signed|supply0|supply1)$/;
const PASSED_OVER = /^(parameter|localparam|defparam|specparam)$/;
const UNSUPPORTED =
  /^(r?[npc]mos|r?tran(if[01])?|(buf|not)if[01]|pull(up|down)|tri(reg|[01]|and|or)|w(and|or)|initial|function|task|generate|genvar|integer|real|always_\w+|`.*)$/;

class ModuleReader {
  readonly #scanner: Scanner;
  readonly #module: Module;
  readonly #scope: Scope;
  readonly #terms: TermReader;
  readonly #statements: StatementReader;
  /** The names in the module's header, in order. */
  readonly #header = new Map<string, Span>();
  readonly #ports = new Map<string, Port>();

  constructor(scanner: Scanner) {
    const { span } = scanner;
    this.#scanner = scanner;
    this.#module = new Module(readName(scanner, "the name of the module"), span);
    this.#scope = new Scope(this.#module);
    this.#terms = new TermReader(scanner, this.#scope);
    this.#statements = new StatementReader(scanner, this.#scope, this.#terms);
  }

  read(): Module {
    const scanner = this.#scanner;
    this.#readHeader();
    for (this.#keepComments(); !scanner.accept("endmodule"); this.#keepComments()) this.#readItem();
    for (const [name, span] of this.#header) {
      const port = this.#ports.get(name);
      if (port) this.#module.ports.push(port);
      else if (!this.#module.items.some(({ kind }) => kind === "unsupported"))
        throw errorAt(span, `the port ${name} has no direction`, "Declare it as input or output.");
    }
    this.#scope.tellEscapedNamesApart();
    return this.#module;
  }

  #readHeader(): void {
    const scanner = this.#scanner;
    readDelay(scanner);
    if (scanner.accept("(") && !scanner.accept(")")) {
      let declared: { direction: Port["direction"]; bounds: Range | undefined } | undefined;
      scanner.list(() => {
        if (DIRECTION.test(scanner.token))
          declared = { direction: scanner.take() as Port["direction"], bounds: this.#readType() };
        const { span } = scanner;
        const name = readName(scanner, "the name of a port");
        this.#header.set(name, span);
        if (declared) this.#declarePort(name, declared.direction, declared.bounds, span);
      });
      scanner.expect(")");
    }
    scanner.expect(";");
  }

  #readType(): Range | undefined {
    while (NET_TYPE.test(this.#scanner.token)) this.#scanner.take();
    return this.#terms.range();
  }

  #declarePort(name: string, direction: Port["direction"], bounds: Range | undefined, span: Span): void {
    if (!this.#header.has(name))
      throw errorAt(span, `${name} is not in the list of ports of ${this.#module.name}`);
    if (this.#ports.has(name)) throw errorAt(span, `the port ${name} is declared twice`);
    this.#ports.set(name, { name, direction, nets: this.#scope.declare(name, bounds, span), span });
  }

  #readItem(): void {
    const scanner = this.#scanner;
    const { token, span } = scanner;
    if (scanner.accept("always"))
      return this.#statements.flipFlops()
        ? undefined
        : this.#giveUp("an always block other than plain flip-flops", span);
    if (UNSUPPORTED.test(token)) return this.#giveUp(token, span);
    if (scanner.accept("specify")) return this.#skipPast("endspecify");
    if (PASSED_OVER.test(token)) return this.#skipPast(";");
    if (token === "module") throw scanner.unexpected('"endmodule"');
    if (DIRECTION.test(token) || NET_TYPE.test(token)) this.#readDeclarations();
    else if (scanner.accept("assign")) this.#statements.assignments();
    else if (token === token.toLowerCase() && isPrimitive(token.toUpperCase()))
      this.#statements.primitives(scanner.take().toUpperCase());
    else if (token !== ";") this.#statements.instances();
    scanner.expect(";");
  }

  #readDeclarations(): void {
    const scanner = this.#scanner;
    const keyword = scanner.take();
    const bounds = this.#readType();
    const delay = readDelay(scanner);
    scanner.list(() => {
      const { span } = scanner;
      const name = readName(scanner);
      if (DIRECTION.test(keyword)) this.#declarePort(name, keyword as Port["direction"], bounds, span);
      const nets = this.#scope.declare(name, bounds, span);
      if (keyword.startsWith("supply")) {
        for (const to of nets)
          this.#module.items.push({ kind: "copy", from: keyword === "supply1" ? ONE : ZERO, to, span });
      }
      const value = scanner.accept("=") ? this.#terms.term() : undefined;
      // On a wire this is an assignment; on a register it is only an initial value.
      if (value && (keyword === "wire" || keyword === "tri"))
        this.#statements.assign(nets, value, span, delay);
    });
  }

  /** The module cannot be used, but need not be, so the rest of it is passed over. */
  #giveUp(what: string, span: Span): void {
    const scanner = this.#scanner;
    const unread = new Set<string>();
    this.#module.items.push({ kind: "unsupported", what, span, unread });
    while (!scanner.is("endmodule")) {
      if (scanner.is("")) throw scanner.unexpected('"endmodule"');
      unread.add(scanner.take().replace(/^\\/, ""));
    }
  }

  #skipPast(token: string): void {
    while (!this.#scanner.accept(token))
      if (this.#scanner.take() === "") throw this.#scanner.unexpected(`"${token}"`);
  }

  #keepComments(): void {
    const { skipped } = this.#scanner;
    if (!skipped.includes("//")) return;
    const start = this.#scanner.span.offset - skipped.length;
    for (const { index, 1: text } of skipped.matchAll(/\/\/(.*)/g))
      this.#module.comments.push({ text: text.trim(), offset: start + index });
  }
}

export function readVerilog(source: Source): Design {
  const scanner = new Scanner(source, LEXICON);
  const modules = new Map<string, Module>();
  do {
    if (scanner.token.startsWith("`"))
      throw errorAt(
        scanner.span,
        `the directive ${scanner.token} is not supported`,
        "Run the file through a preprocessor first.",
      );
    scanner.expect("module");
    const module = new ModuleReader(scanner).read();
    if (modules.has(module.name)) throw errorAt(module.span, `the module ${module.name} is defined twice`);
    modules.set(module.name, module);
  } while (!scanner.is(""));
  return { modules: [...modules.values()] };
}
