/** Reads the ISCAS `.bench` format. */
import type { Source } from "../analysis/contract.ts";
import { didYouMean } from "../analysis/suggest.ts";
import { stemOf } from "../text/names.ts";
import { errorAt, type Lexicon, Scanner, type Span } from "../text/scanner.ts";
import { type CellType, isPrimitive, primitiveType, UNCLOCKED_FLIP_FLOP } from "./cells.ts";
import { type Design, Module, portDeclarer } from "./design.ts";

// eslint-disable-next-line no-control-regex
const LEXICON: Lexicon = { skip: /[\s\x1A]+|#.*/y, token: /[^\s(),=#]+|\S/y };
const NAME = /^[^(),=]/;
const TYPES = "AND NAND OR NOR XOR XNOR NOT BUF DFF".split(" ");

function typeOf(written: string, inputCount: number, span: Span): CellType {
  const capitals = written.toUpperCase();
  const family = capitals === "INV" ? "NOT" : capitals === "BUFF" ? "BUF" : capitals;
  if (!isPrimitive(family) && family !== "DFF") {
    throw errorAt(
      span,
      `unknown gate type "${written}"`,
      didYouMean(written, TYPES) ?? `Expected one of ${TYPES.join(", ")}.`,
    );
  }
  if (inputCount !== 1 && ["NOT", "BUF", "DFF"].includes(family))
    throw errorAt(span, `${written} takes one input, not ${inputCount}`);
  return family === "DFF" ? UNCLOCKED_FLIP_FLOP : primitiveType(family, inputCount);
}

export function readBench(source: Source): Design {
  const scanner = new Scanner(source, LEXICON);
  const module = new Module(stemOf(source.name), scanner.span);
  const declare = portDeclarer(module);
  const readNet = (): number => module.netNamed(scanner.expectLike(NAME, "the name of a net"));
  do {
    const { span } = scanner;
    const name = scanner.expectLike(NAME, "INPUT(…), OUTPUT(…) or name = TYPE(…)");
    const keyword = name.toLowerCase();
    if ((keyword === "input" || keyword === "output") && scanner.accept("(")) {
      const port = scanner.span;
      declare(scanner.expectLike(NAME, "the name of a net"), keyword, port);
    } else {
      scanner.expect("=");
      const typeSpan = scanner.span;
      const written = scanner.expectLike(NAME, "a gate type");
      scanner.expect("(");
      // A copy has no spare room, which adds up over a million gates.
      const inputs = scanner.list(readNet).slice();
      module.items.push({
        kind: "cell",
        name,
        type: typeOf(written, inputs.length, typeSpan),
        inputs,
        outputs: [module.netNamed(name)],
        span,
      });
    }
    scanner.expect(")");
  } while (!scanner.is(""));
  return { modules: [module], top: module };
}
