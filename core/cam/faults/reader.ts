/** Reads `.camf`: a user's own faults, as tables of what a cell does. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { blankCellMarks, type Line, linesOf } from "../../text/lines.ts";
import { type CellTable, CHOSEN, entryOf } from "../engine/behaviour.ts";
import { MAX_BITS, MAX_WORDS } from "../model.ts";
import { MASKED, ONE, X, ZERO } from "../test/patterns.ts";
import { BUILT_IN_LIBRARIES } from "./built-in.ts";
import { siteType } from "./cell-faults.ts";
import { type Axis, EACH, type FaultType, WHOLE } from "./model.ts";

const SCOPES = ["cell", "row", "column"] as const;
const KEYWORDS = ["fault", "when", "compare", "write", "read", "library"];
const MOST_CONDITIONS = 64;

const STORED = { "0": ZERO, "1": ONE, x: X };
const KEY = { "0": ZERO, "1": ONE, m: MASKED };
const DATA = { ...STORED, m: MASKED };
const OUTCOME = { ...STORED, "?": CHOSEN };
const ANSWER = { match: 1, miss: 0, "?": CHOSEN };

interface Draft {
  name: string;
  line: Line;
  scope: (typeof SCOPES)[number];
  when: { words: number; columns: number; value: number }[];
  table: Required<CellTable>;
}

export interface FaultFile {
  types: FaultType[];
  /** The built-in libraries that it takes in. */
  libraries: string[];
}

/** The words of a line, one at a time. */
class Fields {
  readonly #line: Line;
  readonly #tokens: RegExpExecArray[];
  #next = 0;

  constructor(line: Line) {
    this.#line = line;
    const content = blankCellMarks(line.text.split("#")[0]);
    this.#tokens = [...content.matchAll(/->|=>|[=→]|(?:(?!->)[^\s,;=→])+/g)];
  }

  get isDone(): boolean {
    return this.#next === this.#tokens.length;
  }

  /** About the word that was taken last. */
  error(message: string, hint?: string): Error {
    const token = this.#tokens.at(this.#next - 1) as RegExpExecArray;
    return this.#line.error(token.index, token[0].length, message, hint);
  }

  take(expected: string): string {
    if (this.isDone) throw this.error("the line ends too early", `Expected ${expected}.`);
    return this.#tokens[this.#next++][0];
  }

  oneOf(what: string, names: readonly string[]): string {
    const expected = `${what}: ${names.join(", ")}`;
    const word = this.take(expected);
    if (names.includes(word.toLowerCase())) return word.toLowerCase();
    throw this.error(
      `unexpected "${word}"`,
      (word.length > 2 && didYouMean(word, names)) || `Expected ${expected}.`,
    );
  }

  value(what: string, values: Record<string, number>): number {
    return values[this.oneOf(what, Object.keys(values))];
  }

  sign(...spellings: string[]): void {
    const word = this.take(`"${spellings[0]}"`);
    if (!spellings.includes(word)) throw this.error(`unexpected "${word}"`, `Expected "${spellings[0]}".`);
  }

  offset(what: string, most: number): number {
    const word = this.take(`a ${what} offset`).replace(/^[−–]/, "-");
    if (/^[+-]?\d+$/.test(word) && Math.abs(Number(word)) < most) return Number(word);
    throw this.error(
      `"${word}" is not a ${what} offset`,
      "Expected a small whole number, such as 0, +1 or -1.",
    );
  }

  end(): void {
    if (!this.isDone) throw this.error(`unexpected "${this.take("")}"`, "Expected the end of the line.");
  }
}

function readHeading(fields: Fields, line: Line, earlier: Map<string, Draft>): Draft {
  const name = fields.take("the name of the fault");
  if (/[@:]/.test(name))
    throw fields.error(`a name cannot hold "@" or ":"`, "Those set off the site in the id of a fault.");
  const same = earlier.get(name);
  if (same) throw fields.error(`${name} is defined twice`, `It is also on line ${same.line.number}.`);
  const scope = fields.oneOf("its scope", SCOPES) as Draft["scope"];
  return { name, line, scope, when: [], table: { compare: [], write: [], read: [] } };
}

function readCondition(fields: Fields, { scope, when }: Draft): void {
  if (scope !== "cell") throw fields.error(`only a cell fault may have a "when"`);
  if (when.length === MOST_CONDITIONS)
    throw fields.error(`a fault may have at most ${MOST_CONDITIONS} conditions`);
  const [words, columns] = [fields.offset("word", MAX_WORDS), fields.offset("bit", MAX_BITS)];
  fields.sign("=");
  when.push({ words, columns, value: fields.value("what that cell holds", STORED) });
}

function readRow(fields: Fields, operation: keyof CellTable, { table }: Draft): void {
  const stored = fields.value("what the cell stores", STORED);
  const place =
    operation === "read"
      ? stored
      : entryOf(
          stored,
          operation === "write" ? fields.value("the data", DATA) : fields.value("the key", KEY),
        );
  if (table[operation][place] !== undefined) throw fields.error(`this fault already has that ${operation}`);
  fields.sign("->", "=>", "→");
  if (operation === "compare") return void (table.compare[place] = fields.value("the answer", ANSWER));
  const afterwards = fields.value("what is stored afterwards", OUTCOME);
  if (operation === "write") table.write[place] = afterwards;
  else table.read[place] = [afterwards, fields.value("the value returned", OUTCOME)];
}

function typeOf({ name, line, scope, when, table }: Draft): FaultType {
  if (table.compare.length + table.write.length + table.read.length === 0)
    throw line.error(
      line.text.indexOf(name, line.text.search(/fault/i) + "fault".length),
      name.length,
      `${name} changes nothing`,
      "Give it a compare, write or read line.",
    );
  if (scope === "row") return siteType(name, EACH, WHOLE, ([word]) => ({ rules: [{ word, table }] }));
  if (scope === "column")
    return siteType(name, WHOLE, EACH, (_, [column]) => ({ rules: [{ column, table }] }));
  const [down, across] = (["words", "columns"] as const).map((axis) => [
    ...new Set([0, ...when.map((own) => own[axis])]),
  ]);
  const windowOf = (offsets: number[]): Axis => ({ kind: "window", offsets });
  return siteType(name, windowOf(down), windowOf(across), (words, columns) => {
    const conditions = when.map((own) => ({
      word: words[down.indexOf(own.words)],
      column: columns[across.indexOf(own.columns)],
      value: own.value,
    }));
    return { rules: [{ word: words[0], column: columns[0], table, when: conditions }] };
  });
}

/** A line that begins like a statement, or has an arrow or a scope, is no title. */
const LIKE_A_STATEMENT =
  /^\W*(fault|when|compare|write|read|library)[\s,;]+\S+([\s,;]+\S+)?[\s,;"]*$|->|=|\b(cell|row|column)[\s,;"]*$/i;

export function readFaultFile(source: Source, warn: Warn): FaultFile {
  const [drafts, libraries] = [new Map<string, Draft>(), new Set<string>()];
  let current: Draft | undefined;
  const lines = linesOf(source).filter((line) => !new Fields(line).isDone);
  for (const line of lines) {
    if (line === lines[0] && lines.length > 1 && !LIKE_A_STATEMENT.test(line.text.split("#")[0])) {
      line.skipAsTitle(warn);
      continue;
    }
    const fields = new Fields(line);
    const keyword = fields.oneOf("a statement", KEYWORDS);
    if (keyword === "library")
      libraries.add(
        fields.oneOf(
          "a built-in library",
          BUILT_IN_LIBRARIES.map(({ name }) => name),
        ),
      );
    else if (keyword === "fault") {
      current = readHeading(fields, line, drafts);
      drafts.set(current.name, current);
    } else if (!current)
      throw fields.error(
        `this ${keyword} belongs to no fault`,
        'Begin with a line such as "fault leak cell".',
      );
    else if (keyword === "when") readCondition(fields, current);
    else readRow(fields, keyword as keyof CellTable, current);
    fields.end();
  }
  if (drafts.size + libraries.size === 0)
    throw inputError(`${source.name} has no faults.`, 'Begin with a line such as "fault leak cell".');
  return { types: [...drafts.values()].map(typeOf), libraries: [...libraries] };
}
