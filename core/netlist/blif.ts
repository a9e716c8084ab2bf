/** Reads BLIF. Each `.names` is one gate, and the first model is the top. */
import type { Source } from "../analysis/contract.ts";
import { errorAt, type Lexicon, Scanner, type Span } from "../text/scanner.ts";
import { type CellType, CLOCKED_FLIP_FLOP, gateType, numberedPins, UNCLOCKED_FLIP_FLOP } from "./cells.ts";
import { type Connection, type Design, Module, portDeclarer } from "./design.ts";
import { join, not, variable } from "./expression.ts";

const LEXICON: Lexicon = {
  // eslint-disable-next-line no-control-regex
  skip: /[^\S\n]+|\x1A|\\[^\S\n]*\n|#.*/y,
  token: /(?:[^\s#\\]|\\(?![^\S\n]*\n))+|\n/y,
};
const PASSED_OVER =
  /^\.(attr|cname|param|blackbox|clock|area|delay|wire|wire_load_slope|cycle|clock_event|(default_|max_)?(in|out)put_\w+|default_max_input_load)$/;

/** A line with its continuations. */
interface Statement {
  words: string[];
  span: Span;
}

function statementsOf(source: Source): Statement[] {
  const scanner = new Scanner(source, LEXICON);
  const statements: Statement[] = [];
  while (!scanner.is("")) {
    if (scanner.accept("\n")) continue;
    const statement: Statement = { words: [], span: scanner.span };
    while (!scanner.is("") && !scanner.is("\n")) statement.words.push(scanner.take());
    statements.push(statement);
  }
  return statements;
}

/** The sum of the rows' products; its complement if they list the off-set. */
function coverType(inputCount: number, rows: Statement[]): CellType {
  const pins = numberedPins(inputCount);
  const products = rows.map(({ words, span }) => {
    const [cube, value] = inputCount === 0 ? ["", ...words] : words;
    if (
      words.length !== (inputCount === 0 ? 1 : 2) ||
      cube.length !== inputCount ||
      /[^01-]/.test(cube) ||
      !/^[01]$/.test(value)
    ) {
      throw errorAt(
        span,
        `"${words.join(" ")}" is not a row of this cover`,
        `Expected ${inputCount} of 0, 1 or -, and then 0 or 1.`,
      );
    }
    if (value !== rows[0].words.at(-1))
      throw errorAt(span, "a cover lists either its ones or its zeros, not both");
    return join(
      "and",
      pins.flatMap((pin, index) =>
        cube[index] === "-" ? [] : [cube[index] === "1" ? variable(pin) : not(variable(pin))],
      ),
    );
  });
  const sum = join("or", products);
  return gateType(`COVER${inputCount}`, pins, rows.at(0)?.words.at(-1) === "0" ? not(sum) : sum);
}

class ModelReader {
  readonly module: Module;
  readonly #declare: ReturnType<typeof portDeclarer>;
  /** Equal covers share their type, and so all that is worked out from it. */
  readonly #covers = new Map<string, CellType>();

  constructor(name: string, span: Span) {
    this.module = new Module(name, span);
    this.#declare = portDeclarer(this.module);
  }

  read(keyword: string, { words: [, ...words], span }: Statement, rows: Statement[]): void {
    const { items } = this.module;
    const need = (isMet: boolean, form: string): void => {
      if (!isMet) throw errorAt(span, `this ${keyword} is incomplete`, `Expected ${keyword} ${form}.`);
    };
    if (keyword !== ".names" && rows.length > 0)
      throw errorAt(rows[0].span, `unexpected "${rows[0].words[0]}"`, "Only .names is followed by rows.");
    if (keyword === ".inputs" || keyword === ".outputs") {
      for (const name of words) this.#declare(name, keyword === ".inputs" ? "input" : "output", span);
    } else if (keyword === ".names") {
      need(words.length > 0, "INPUT… OUTPUT");
      const key = `${words.length} ${rows.map((row) => row.words.join(" ")).join()}`;
      const type = this.#covers.get(key) ?? coverType(words.length - 1, rows);
      this.#covers.set(key, type);
      this.#addCell(type, words.slice(0, -1), words[words.length - 1], span);
    } else if (keyword === ".latch") {
      need(
        words.length >= 2 && /^((re|fe|a[hls]) \S+( [0-3])?|[0-3]?)$/i.test(words.slice(2).join(" ")),
        "IN OUT [re|fe CLOCK] [INIT]",
      );
      const isClocked = words.length >= 4 && words[3].toUpperCase() !== "NIL";
      if (words.length >= 4 && /^a/i.test(words[2]))
        items.push({ kind: "unsupported", what: `the latch ${words[1]}`, span });
      else
        this.#addCell(
          isClocked ? CLOCKED_FLIP_FLOP : UNCLOCKED_FLIP_FLOP,
          isClocked ? [words[0], words[3]] : [words[0]],
          words[1],
          span,
        );
    } else if (keyword === ".subckt" || keyword === ".gate") {
      need(words.length > 0 && words.slice(1).every((word) => /.=./.test(word)), "TYPE PIN=NET…");
      items.push({
        kind: "instance",
        name: "",
        type: words[0],
        connections: words.slice(1).map((word) => this.#connection(word)),
        span,
      });
    } else if (keyword === ".conn") {
      need(words.length === 2, "FROM TO");
      items.push({
        kind: "copy",
        from: this.module.netNamed(words[0]),
        to: this.module.netNamed(words[1]),
        span,
      });
    } else if (!PASSED_OVER.test(keyword)) {
      throw errorAt(
        span,
        `unknown statement "${keyword}"`,
        "Expected .inputs, .outputs, .names, .latch, .subckt, .gate or .conn.",
      );
    }
  }

  #addCell(type: CellType, inputs: string[], name: string, span: Span): void {
    const { module } = this;
    module.items.push({
      kind: "cell",
      name,
      type,
      inputs: inputs.map((input) => module.netNamed(input)),
      outputs: [module.netNamed(name)],
      span,
    });
  }

  #connection(word: string): Connection {
    const [pin, net] = word.split(/=(.*)/);
    return { pin, nets: [this.module.netNamed(net)] };
  }
}

export function readBlif(source: Source): Design {
  const statements = statementsOf(source);
  const modules: Module[] = [];
  let model: ModelReader | undefined;
  let inDontCares = false;
  for (let index = 0, end: number; index < statements.length; index = end) {
    const statement = statements[index];
    const keyword = statement.words[0].toLowerCase();
    for (end = index + 1; end < statements.length && !statements[end].words[0].startsWith(".");) end++;
    const stray =
      keyword === ".end" && end > index + 1
        ? statements[index + 1]
        : !model && modules.length > 0 && keyword !== ".model" && keyword !== ".end" && statement;
    if (stray) throw errorAt(stray.span, `unexpected "${stray.words[0]}" after .end`, "Expected .model.");
    if (keyword === ".model" && modules.some(({ name }) => name === statement.words[1]))
      throw errorAt(statement.span, `the model ${statement.words[1]} is defined twice`);
    if (keyword === ".model" || (!model && keyword !== ".end")) {
      model = new ModelReader((keyword === ".model" && statement.words[1]) || source.name, statement.span);
      modules.push(model.module);
      inDontCares = false;
    }
    if (keyword === ".end") model = undefined;
    else if (keyword === ".exdc") inDontCares = true;
    else if (keyword !== ".model" && !inDontCares)
      model?.read(keyword, statement, statements.slice(index + 1, end));
  }
  if (modules.length === 0)
    throw errorAt(
      { source, offset: 0, length: 1 },
      "there is no model",
      "Expected .model, .inputs and .outputs.",
    );
  return { modules, top: modules[0] };
}
