/** Lines of a source, and errors that point into them. */
import type { Source, Warn } from "../analysis/contract.ts";
import { type FaultlineError, inputError, type Location } from "../analysis/errors.ts";

/** Byte-order marks of joined files, zero-width spaces, emoji selectors and the DOS end-of-file mark. */
// eslint-disable-next-line no-control-regex
const INVISIBLE = /\uFEFF|\u200B|\uFE0E|\uFE0F|\x1A/g;

/** Throws an error that points at the piece of text being read. */
export type Complain = (message: string, hint?: string) => never;

/** For texts of our own, which have no title to skip. */
export const NO_WARNINGS: Warn = () => undefined;

export class Line {
  readonly source: string;
  readonly number: number;
  readonly text: string;

  constructor(source: string, number: number, text: string) {
    this.source = source;
    this.number = number;
    this.text = text;
  }

  locate(offset: number, length: number): Location {
    return { source: this.source, line: this.number, column: offset + 1, length, lineText: this.text };
  }

  error(offset: number, length: number, message: string, hint?: string): FaultlineError {
    return inputError(message, hint, this.locate(offset, length));
  }

  /** For a reader of one piece of the line, which knows what is wrong but not where the piece stands. */
  complaint(offset: number, length: number): Complain {
    return (message, hint) => {
      throw this.error(offset, length, message, hint);
    };
  }

  /** Says that this line was taken for a heading, since passing over it in silence could hide a typing error. */
  skipAsTitle(warn: Warn): void {
    warn(`${this.source}: line ${this.number} was skipped as a title: "${this.text.trim()}"`);
  }
}

/** Invisible characters become spaces, so that columns stay as the user's editor counts them. */
export function linesOf({ name, text }: Source): Line[] {
  return text
    .replace(INVISIBLE, " ")
    .split(/\r\n|\r|\n/)
    .map((line, index) => new Line(name, index + 1, line));
}

/** Blanks the quotes, and the empty cells at either end, that a spreadsheet adds to a line. Columns stay. */
export function blankCellMarks(text: string): string {
  if (!/^[\s,;]|["“”]|[\s,;]$/.test(text)) return text;
  const unquoted = text.replace(/["“”]/g, " ");
  let start = 0;
  let end = unquoted.length;
  while (start < end && /[\s,;]/.test(unquoted[start])) start++;
  while (end > start && /[\s,;]/.test(unquoted[end - 1])) end--;
  return " ".repeat(start) + unquoted.slice(start, end);
}
