/** Cell libraries in Liberty or genlib. Both end in `.lib`, so their first words decide. */
import type { Source } from "../analysis/contract.ts";
import { type Lexicon, Scanner } from "../text/scanner.ts";
import { readCellFunction } from "./cell-function.ts";
import type { CellType, Library } from "./cells.ts";
import { variablesOf } from "./expression.ts";
import { readLiberty } from "./liberty.ts";
import { isLiberty } from "./liberty-syntax.ts";

const GENLIB: Lexicon = { skip: /\s+|#.*/y, token: /"[^"]*"|[^\s=;#]+|\S/y };
const GENLIB_CELL = /^(GATE|LATCH)$/i;

/** `GATE name area O=expr;`, and then lines on pins and timing. */
function readGenlibCell(scanner: Scanner): CellType {
  const isLatch =
    scanner.expectLike(GENLIB_CELL, "GATE or LATCH, or a Liberty file's library (…)").toUpperCase() ===
    "LATCH";
  const name = scanner.expectLike(/^[^=;]/, "the name of the cell").replaceAll('"', "");
  scanner.expectLike(/^[\d.]/, "the area of the cell");
  const pin = scanner.expectLike(/^[^=;]/, "the name of the output");
  scanner.expect("=");
  const { source, offset } = scanner.span;
  while (!scanner.is(";") && !scanner.is("") && !GENLIB_CELL.test(scanner.token)) scanner.take();
  const length = scanner.span.offset - offset;
  scanner.expect(";");
  const expression = readCellFunction({ source, offset, length });
  const rest: string[] = [];
  while (!scanner.is("") && !GENLIB_CELL.test(scanner.token)) rest.push(scanner.take());
  // SEQ Q Q_NEXT ASYNCH
  const [, , fedBack, timing = ""] = isLatch
    ? rest.slice(rest.findLastIndex((word) => /^SEQ$/i.test(word)))
    : [];
  const variables = variablesOf(expression);
  const self = variables.delete(fedBack) ? fedBack : undefined;
  return {
    name,
    inputs: [...variables],
    ...(/^ASYNCH$/i.test(timing) && { isAsynchronous: true, self }),
    outputs: [{ pin, function: expression }],
    special: isLatch ? "a latch" : undefined,
  };
}

export function readCells(source: Source): CellType[] {
  if (isLiberty(source)) return readLiberty(source);
  const scanner = new Scanner(source, GENLIB);
  const cells = [readGenlibCell(scanner)];
  while (!scanner.is("")) {
    const [last, cell] = [cells[cells.length - 1], readGenlibCell(scanner)];
    // A cell with several outputs has an entry for each.
    if (last.name !== cell.name || last.outputs.some(({ pin }) => pin === cell.outputs[0].pin))
      cells.push(cell);
    else
      [last.inputs, last.outputs] = [
        [...new Set([...last.inputs, ...cell.inputs])],
        [...last.outputs, ...cell.outputs],
      ];
  }
  return cells;
}

/** A later file's cell wins. */
export function readLibrary(sources: Source[]): Library {
  return new Map(sources.flatMap(readCells).map((cell) => [cell.name, cell]));
}
