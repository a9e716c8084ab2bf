/** Reads `.mnet`, the notation for networks of gates and modules: one statement on each line. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { EXPRESSION } from "../../netlist/atomic/model.ts";
import { type CellType, gateType, numberedPins } from "../../netlist/cells.ts";
import { CONSTANT_NAMES } from "../../netlist/design.ts";
import { variable } from "../../netlist/expression.ts";
import { stemOf } from "../../text/names.ts";
import { errorAt, LINE_END, locate, Scanner, type Span, type Token } from "../../text/scanner.ts";
import { LEXICON, nameOf, readExpression, readName, SELF } from "./mnet-syntax.ts";
import { readModuleType, splitAtColon } from "./mnet-types.ts";
import type { Module, Part } from "./model.ts";
import { type ModuleType, MUTEX } from "./module-type.ts";

const KEYWORDS = ["input", "output", "gate", "instant", "type", "module", "init"];

class MnetReader {
  readonly #scanner: Scanner;
  readonly #part: Part;
  readonly #nets = new Map<string, number>();
  readonly #moduleTypes = new Map<string, ModuleType>();
  /** Gates of one form share their type. */
  readonly #gateTypes = new Map<string, CellType>();
  readonly #initialValues = new Map<string, string>();
  /** A type may be defined after its use. */
  readonly #instances: { module: Module; type: Token }[] = [];

  constructor(source: Source) {
    this.#scanner = new Scanner(source, LEXICON);
    this.#part = {
      name: stemOf(source.name),
      nets: [...CONSTANT_NAMES],
      inputs: [],
      outputs: [],
      elements: [],
      values: new Map(),
      assignments: [],
    };
  }

  read(warn: Warn): Part {
    const scanner = this.#scanner;
    for (let isFirst = true; !scanner.is("");) {
      const { span } = scanner;
      const word = scanner.take();
      if (LINE_END.test(word)) continue;
      const keyword = word.toLowerCase();
      if (keyword === "input" || keyword === "output")
        for (const port of scanner.line())
          this.#part[`${keyword}s`].push({ net: this.#netNamed(nameOf(port)), span: port.span });
      else if (keyword === "gate" || keyword === "instant") this.#readGate(keyword === "instant");
      else if (keyword === "type") this.#readType(span);
      else if (keyword === "module") this.#readModule(span);
      else if (keyword === "init") this.#readInitialValues();
      else {
        const similar = didYouMean(keyword, KEYWORDS);
        const isTitle =
          isFirst && !similar && scanner.line().every(({ text }) => text !== "=") && !scanner.is("");
        if (!isTitle)
          throw errorAt(
            span,
            `unknown statement "${word}"`,
            similar ?? `Expected one of ${KEYWORDS.join(", ")}.`,
          );
        const { source, line, lineText } = locate(span);
        warn(`${source}: line ${line} was skipped as a title: "${lineText.trim()}"`);
      }
      isFirst = false;
    }
    for (const { module, type } of this.#instances) this.#bind(module, type);
    return this.#part;
  }

  #netNamed(name: string): number {
    if (!this.#nets.has(name)) this.#nets.set(name, this.#part.nets.push(name) - 1);
    return this.#nets.get(name) as number;
  }

  #isAtLineEnd(): boolean {
    return this.#scanner.is("") || LINE_END.test(this.#scanner.token);
  }

  #readGate(isInstant: boolean): void {
    const scanner = this.#scanner;
    const { span } = scanner;
    const name = readName(scanner, "the name of the gate's output");
    const outputs = [this.#netNamed(name)];
    scanner.expect("=");
    const pins = new Map<number, string>();
    let self: string | undefined;
    const written = readExpression(scanner, (operand, place) => {
      if (operand === undefined && isInstant)
        throw errorAt(place, "an instant gate has no state for self to read");
      if (operand === undefined) return variable((self = SELF));
      const net = this.#netNamed(operand);
      if (!pins.has(net)) pins.set(net, String(pins.size + 1));
      return variable(pins.get(net) as string);
    });
    if (!this.#isAtLineEnd()) throw scanner.unexpected("an operator or the end of the line");
    const form = JSON.stringify(written);
    const type = this.#gateTypes.get(form) ?? {
      ...gateType(EXPRESSION, numberedPins(pins.size), written),
      self,
    };
    this.#gateTypes.set(form, type);
    this.#part.elements.push({
      kind: "gate",
      name,
      type,
      inputs: [...pins.keys()],
      outputs,
      span,
      isInstant,
    });
  }

  #readType(span: Span): void {
    const type = readModuleType(this.#scanner, span);
    if (this.#moduleTypes.has(type.name)) throw errorAt(span, `the type ${type.name} is defined twice`);
    this.#moduleTypes.set(type.name, type);
  }

  #readModule(span: Span): void {
    const [instance, type, ...pins] = this.#scanner.line();
    if (!type) throw errorAt(span, "this module has no type", "Expected module NAME TYPE inputs : outputs.");
    const [inputs, outputs] = splitAtColon(pins, type.span).map((words) =>
      words.map((word) => (/^[01]$/.test(word.text) ? Number(word.text) : this.#netNamed(nameOf(word)))),
    );
    const module: Module = {
      kind: "module",
      name: nameOf(instance),
      type: MUTEX,
      start: 0,
      inputs,
      outputs,
      span: instance.span,
    };
    this.#part.elements.push(module);
    this.#instances.push({ module, type });
  }

  #bind(module: Module, word: Token): void {
    const name = nameOf(word);
    const type = this.#moduleTypes.get(name) ?? (name.toUpperCase() === MUTEX.name ? MUTEX : undefined);
    if (!type)
      throw errorAt(
        word.span,
        `unknown module type "${name}"`,
        didYouMean(name, [...this.#moduleTypes.keys(), MUTEX.name]),
      );
    if (type.inputs.length !== module.inputs.length || type.outputs.length !== module.outputs.length)
      throw errorAt(
        word.span,
        `${name} has ${plural(type.inputs.length, "input")} and ${plural(type.outputs.length, "output")}, but ${module.name} connects ${module.inputs.length} and ${module.outputs.length}`,
      );
    module.type = type;
  }

  #readInitialValues(): void {
    const scanner = this.#scanner;
    while (!this.#isAtLineEnd()) {
      const { span } = scanner;
      const name = readName(scanner, "name=value");
      scanner.expect("=");
      const value = readName(scanner, "0, 1 or a state");
      if ((this.#initialValues.get(name) ?? value) !== value)
        throw errorAt(span, `${name} is given two initial values`);
      this.#initialValues.set(name, value);
      this.#part.assignments.push({ name, value, span });
    }
  }
}

export function readMnet(source: Source, warn: Warn): Part {
  return new MnetReader(source).read(warn);
}
