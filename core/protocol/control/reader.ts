/** Reads a control net: one statement on each line. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { stemOf } from "../../text/names.ts";
import { errorAt, type Lexicon, LINE_END, locate, Scanner, type Span } from "../../text/scanner.ts";
import { withoutTitle } from "../../text/titles.ts";
import { type Formula, IDENTIFIER, readFormula } from "./expression.ts";
import { type ControlNet, type ControlNode, NODE_KINDS, type NodeKind } from "./net.ts";

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /(?:[^\S\r\n]|[\x1A\u200B;])+|#.*/y,
  token: /\r\n?|\n|->|[\p{L}\p{N}_][\p{L}\p{N}_.']*|[=!]==?|>>>|[<>]=|([<>*&|])\1|\S/uy,
};
const KEYWORDS = ["reg", "start", "halt", "assume", "ensure", "observe", ...NODE_KINDS];
const PLACE = /^[\p{L}\p{N}_]/u;
const MAX_WIDTH = 1024;

/** The least and the most inputs and outputs. */
const ARITIES: Record<NodeKind, [inputs: number[], outputs: number[]]> = {
  op: [
    [1, 1],
    [1, 1],
  ],
  fork: [
    [1, 1],
    [2, Infinity],
  ],
  choice: [
    [1, 1],
    [2, Infinity],
  ],
  union: [
    [2, Infinity],
    [1, 1],
  ],
  join: [
    [2, Infinity],
    [1, 1],
  ],
  decide: [
    [1, 1],
    [2, 2],
  ],
  transform: [
    [1, Infinity],
    [1, Infinity],
  ],
};

class ControlReader {
  readonly #scanner: Scanner;
  readonly #net: ControlNet;
  readonly #places = new Map<string, number>();
  /** A register may be used before it is declared: until then it has no width, and this has its first use. */
  readonly #registers = new Map<string, { number: number; span: Span }>();
  readonly #consumers = new Map<number, Span>();
  readonly #producers = new Map<number, Span>();

  constructor(source: Source) {
    this.#scanner = new Scanner(source, LEXICON);
    const lists = { places: [], registers: [], nodes: [], assumptions: [], requirements: [], observed: [] };
    this.#net = { name: stemOf(source.name), start: -1, halt: -1, ...lists };
  }

  read(): ControlNet {
    const [scanner, net] = [this.#scanner, this.#net];
    while (!scanner.is("")) {
      if (!LINE_END.test(scanner.token)) this.#statement();
      if (!scanner.is("")) scanner.expectLike(LINE_END, "the end of the line");
    }
    for (const [name, { number, span }] of this.#registers) {
      const declared = net.registers.filter(({ width }) => width > 0).map((register) => register.name);
      if (net.registers[number].width === 0)
        throw errorAt(
          span,
          `the register ${name} is not declared`,
          (name.length > 2 && didYouMean(name, declared)) || `Declare it with: reg ${name} : 4`,
        );
    }
    for (const end of ["start", "halt"] as const)
      if (net[end] < 0)
        throw inputError(`${scanner.span.source.name} has no ${end} place.`, `Name one with: ${end} p`);
    if (net.observed.length === 0) net.observed = [...net.registers.keys()];
    return net;
  }

  #statement(): void {
    const [scanner, net] = [this.#scanner, this.#net];
    const { span, token } = scanner;
    const keyword = token.toLowerCase();
    if (!KEYWORDS.includes(keyword))
      throw errorAt(
        span,
        `unexpected "${token}"`,
        didYouMean(token, KEYWORDS) ?? `Expected one of ${KEYWORDS.join(", ")}.`,
      );
    scanner.take();
    if (keyword === "reg") this.#declare();
    else if (keyword === "assume") net.assumptions.push(this.#formula());
    else if (keyword === "ensure") net.requirements.push(this.#formula(true));
    else if (keyword === "observe")
      net.observed = [...new Set([...net.observed, ...this.#several(() => this.#register())])];
    else if (keyword === "start" || keyword === "halt") {
      if (net[keyword] >= 0) throw errorAt(span, `there is a ${keyword} place already`);
      net[keyword] = this.#place();
    } else net.nodes.push(this.#node(keyword as NodeKind, span));
  }

  /** One or more, with or without commas between. */
  #several<Item>(item: () => Item): Item[] {
    const scanner = this.#scanner;
    const items = [item()];
    while (scanner.accept(",") || (PLACE.test(scanner.token) && scanner.token.toLowerCase() !== "on"))
      items.push(item());
    return items;
  }

  #register(): number {
    const { span } = this.#scanner;
    const name = this.#scanner.expectLike(IDENTIFIER, "a register");
    if (!this.#registers.has(name))
      this.#registers.set(name, { number: this.#net.registers.push({ name, width: 0 }) - 1, span });
    return this.#registers.get(name)?.number as number;
  }

  #formula(allowsOld = false): Formula {
    return readFormula(this.#scanner, () => this.#register(), allowsOld);
  }

  #declare(): void {
    const scanner = this.#scanner;
    const named = this.#several(() => ({
      span: scanner.span,
      register: this.#net.registers[this.#register()],
    }));
    scanner.expect(":");
    if (Number(scanner.token) > MAX_WIDTH)
      throw limitError(`a register has at most ${MAX_WIDTH} bits`, undefined, locate(scanner.span));
    const width = Number(scanner.expectLike(/^0*[1-9]\d*$/, "the width in bits"));
    for (const { span, register } of named) {
      if (register.width > 0) throw errorAt(span, `${register.name} is declared twice`);
      register.width = width;
    }
  }

  /** `role` holds the places that already have a node on this side. */
  #place(role?: Map<number, Span>): number {
    const { span } = this.#scanner;
    const name = this.#scanner.expectLike(PLACE, "a place");
    if (!this.#places.has(name)) this.#places.set(name, this.#net.places.push(name) - 1);
    const place = this.#places.get(name) as number;
    const other = role?.get(place);
    if (other) {
      const [noun, cure] =
        role === this.#producers ? ["producers", "a union"] : ["consumers", "a fork or a choice"];
      throw errorAt(
        span,
        `the place ${name} has two ${noun}`,
        `The other is on line ${locate(other).line}. Put in ${cure}.`,
      );
    }
    role?.set(place, span);
    return place;
  }

  #label(inputs: number): string {
    const scanner = this.#scanner;
    scanner.expect("=");
    const { span } = scanner;
    let label = scanner.expectLike(/^[01-]+$/, "a label of 0, 1 and -");
    while (scanner.skipped === "" && /^[01-]+$/.test(scanner.token)) label += scanner.take();
    const whole = { ...span, length: label.length };
    if (label.length !== inputs)
      throw errorAt(whole, `the label ${label} must have ${plural(inputs, "digit")}, one for each input`);
    if (!label.includes("1")) throw errorAt(whole, `the label ${label} has no 1`);
    return label;
  }

  #node(kind: NodeKind, span: Span): ControlNode {
    const scanner = this.#scanner;
    const inputs = this.#several(() => this.#place(this.#consumers));
    scanner.expect("->");
    const labels: string[] = [];
    const outputs = this.#several(() => {
      const place = this.#place(this.#producers);
      if (kind === "transform") labels.push(this.#label(inputs.length));
      return place;
    });
    [inputs, outputs].forEach(({ length }, side) => {
      const [least, most] = ARITIES[kind][side];
      const wanted = `${most > least ? "at least " : ""}${plural(least, side === 0 ? "input" : "output")}`;
      if (length < least || length > most)
        throw errorAt(span, `this ${kind} must have ${wanted}, not ${length}`);
    });
    const [from, to] = [inputs, outputs].map((places) =>
      places.map((place) => this.#net.places[place]).join(" "),
    );
    const node: ControlNode = {
      kind,
      name: `${kind} ${from} -> ${to}`,
      inputs,
      outputs,
      span,
      labels,
      assignments: [],
    };
    if (kind === "decide" && scanner.accept(":")) node.condition = this.#formula();
    if (kind === "op") this.#operation(node);
    return node;
  }

  #operation(node: ControlNode): void {
    const scanner = this.#scanner;
    if (scanner.token.toLowerCase() === "on") {
      scanner.take();
      node.device = scanner.expectLike(PLACE, "the name of a device");
    }
    if (!scanner.accept(":")) return;
    scanner.list(() => {
      const { span, token } = scanner;
      const register = this.#register();
      if (node.assignments.some((other) => other.register === register))
        throw errorAt(span, `${token} is assigned twice at once`);
      scanner.expect("=");
      node.assignments.push({ register, value: this.#formula() });
    });
  }
}

export function readControlNet(source: Source, warn: Warn): ControlNet {
  const statement = new RegExp(`^(${KEYWORDS.join("|")})\\b|->|: *\\d+$`, "i");
  return new ControlReader(withoutTitle(source, statement, warn)).read();
}
