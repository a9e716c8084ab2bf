import type { Source, Warn } from "../analysis/contract.ts";
import { linesOf } from "./lines.ts";

/**
 * Blanks a first line that is plainly no statement, if the next one is: offsets and line numbers stay. `looksLike` tells
 * a statement, and what may be a mistyped one. Lines that begin with `#` do not count.
 */
export function withoutTitle(source: Source, looksLike: RegExp, warn: Warn): Source {
  const [first, second] = linesOf({ ...source, text: source.text.slice(0, 1 << 16) }).filter(({ text }) =>
    /^\s*[^\s#]/.test(text),
  );
  if (!second || looksLike.test(first.text.trim()) || !looksLike.test(second.text.trim())) return source;
  first.skipAsTitle(warn);
  const lines = source.text.split(/(\r\n|\r|\n)/);
  lines[2 * (first.number - 1)] = " ".repeat(first.text.length);
  return { ...source, text: lines.join("") };
}
