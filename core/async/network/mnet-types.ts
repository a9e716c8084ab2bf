/** Reads the table of a module type, from `type` to `end`. */
import { limitError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { errorAt, locate, type Scanner, type Span, type Token } from "../../text/scanner.ts";
import { nameOf } from "./mnet-syntax.ts";
import { MAX_MODULE_INPUTS, type ModuleState, ModuleType } from "./module-type.ts";

/** The words before and after the colon. */
export function splitAtColon(words: Token[], span: Span): [inputs: Token[], outputs: Token[]] {
  const colon = words.findIndex(({ text }) => text === ":");
  if (colon < 0) throw errorAt(span, "a colon is missing", "Expected the inputs, a colon, and the outputs.");
  return [words.slice(0, colon), words.slice(colon + 1)];
}

/** They may be written with blanks between. */
function digitsOf(words: Token[], allowed: RegExp, count: number, noun: string, span: Span): string {
  const digits = words.map(({ text }) => text).join("");
  if (digits.length === count && allowed.test(digits)) return digits;
  throw errorAt(
    words.at(0)?.span ?? span,
    `"${digits}" does not fit the type's ${plural(count, noun)}`,
    `Expected one of ${noun === "input" ? "0, 1 and -" : "0 and 1"} for each.`,
  );
}

function addRows(lines: Token[][], states: ModuleState[], inputCount: number): void {
  const numbers = new Map(states.map(({ name }, state) => [name, state]));
  const stateOf = (word: Token): number => {
    const state = numbers.get(nameOf(word));
    if (state !== undefined) return state;
    throw errorAt(word.span, `the type has no state "${word.text}"`, didYouMean(word.text, numbers.keys()));
  };
  const written = states.map((): ModuleState["rows"] => []);
  for (const line of lines) {
    const arrow = line.findIndex(({ text }) => text === "->");
    const { span } = line[0];
    const state = stateOf(line[0]);
    const pattern = [...digitsOf(line.slice(1, arrow), /^[01-]*$/, inputCount, "input", span)];
    const wordOf = (isSet: (digit: string) => boolean): number =>
      pattern.reduce((word, digit, input) => word | (Number(isSet(digit)) << input), 0);
    const row = {
      mask: wordOf((digit) => digit !== "-"),
      bits: wordOf((digit) => digit === "1"),
      next: line.slice(arrow + 1).map(stateOf),
    };
    if (row.next.length === 0) throw errorAt(line[arrow].span, "this row has no next state");
    written[state].push(row);
    for (const { mask, bits, next } of written[state]) {
      const united = new Set([...next, ...row.next]);
      if (((bits ^ row.bits) & mask & row.mask) === 0 && united.has(state) && united.size > 1)
        throw errorAt(
          span,
          `state ${states[state].name} is both stable and excited on these inputs`,
          "The next states are either the present one alone, or others.",
        );
    }
    if (!row.next.includes(state)) states[state].rows.push(row);
  }
}

/** After the word `type`, which `span` points at. */
export function readModuleType(scanner: Scanner, span: Span): ModuleType {
  const [first, ...pins] = scanner.line();
  if (!first) throw errorAt(span, "the type has no name");
  const [inputs, outputs] = splitAtColon(pins, first.span).map((words) => words.map(nameOf));
  if (inputs.length > MAX_MODULE_INPUTS)
    throw limitError(`a module has at most ${MAX_MODULE_INPUTS} inputs`, undefined, locate(first.span));
  const states = new Map<string, ModuleState>();
  const rows: Token[][] = [];
  for (;;) {
    if (scanner.is("")) throw errorAt(first.span, `the type ${first.text} has no "end"`);
    const line = scanner.line();
    const keyword = line.at(0)?.text.toLowerCase();
    if (line.some(({ text }) => text === "->")) rows.push(line);
    else if (keyword === "end") break;
    else if (keyword === "state" && line.length > 1) {
      const name = nameOf(line[1]);
      if (states.has(name)) throw errorAt(line[1].span, `the state ${name} is listed twice`);
      const digits = digitsOf(line.slice(2), /^[01]*$/, outputs.length, "output", line[1].span);
      states.set(name, { name, outputs: [...digits].map(Number), rows: [] });
    } else if (keyword !== undefined)
      throw errorAt(
        line[0].span,
        `unexpected "${line[0].text}"`,
        'Expected a state, a row such as "0 1- -> 1", or "end".',
      );
  }
  if (states.size === 0) throw errorAt(first.span, `the type ${first.text} has no states`);
  addRows(rows, [...states.values()], inputs.length);
  return new ModuleType(nameOf(first), inputs, outputs, [...states.values()]);
}
