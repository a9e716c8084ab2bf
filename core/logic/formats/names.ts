/** Names of nets in line-oriented files. A name may hold any character but a blank, so the known ones guide the split. */

export interface Word {
  text: string;
  offset: number;
}

const SEPARATORS = /[\s,;]*/y;
const UNBROKEN = /\S+/y;
const BARE = /[^\s,;#]+/y;

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : "";
}

/** The quoted cell that begins here, with its quotes, or nothing. */
function quotedAt(line: string, offset: number): string {
  if (line[offset] !== '"') return "";
  let end = line.indexOf('"', offset + 1);
  while (end >= 0 && line[end + 1] === '"') end = line.indexOf('"', end + 2);
  return end < 0 ? "" : line.slice(offset, end + 1);
}

/** The words of a line up to its comment, without the quotes and empty cells that a spreadsheet adds. */
export function wordsOf(line: string, isName: (text: string) => boolean = () => false): Word[] {
  const words: Word[] = [];
  for (let offset = matchAt(SEPARATORS, line, 0).length; offset < line.length;) {
    const quoted = quotedAt(line, offset);
    const cell = quoted.slice(1, -1).replaceAll('""', '"');
    const unbroken = matchAt(UNBROKEN, line, offset);
    let taken = quoted;
    if (quoted && isName(cell)) words.push({ text: cell, offset: offset + 1 });
    else if (isName(unbroken) && unbroken !== "#") words.push({ text: (taken = unbroken), offset });
    else if (line[offset] === "#" || /^\s*#/.test(cell)) break;
    else if (quoted) {
      for (const word of wordsOf(cell, isName)) words.push({ ...word, offset: offset + 1 + word.offset });
    } else words.push({ text: (taken = matchAt(BARE, line, offset)), offset });
    offset += taken.length;
    offset += matchAt(SEPARATORS, line, offset).length;
  }
  return words;
}

/** The name as `wordsOf` reads it back. */
export function asWord(name: string): string {
  return /[#"]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}
