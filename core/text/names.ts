/** Users' names and texts in the files that are read and written. */

/** A file's name without its folders and its extension. */
export function stemOf(path: string): string {
  return path.replace(/^.*[\\/]|\.[^.]*$/g, "");
}

export function pathFrom(including: string, path: string): string {
  if (/^([\\/]|[a-z]:)/i.test(path)) return path;
  const parts: string[] = [];
  for (const part of [...including.split(/[\\/]/).slice(0, -1), ...path.split(/[\\/]/)]) {
    if (part === ".." && parts.length > 0 && !["", ".."].includes(parts[parts.length - 1])) parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** Cuts in the middle, since long names tend to differ at their ends. */
export function clip(content: string, length: number): string {
  const tail = Math.floor(length / 2);
  return content.length > length ? `${content.slice(0, length - tail - 1)}…${content.slice(-tail)}` : content;
}

/** For a comment, which must stay on its line. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** Hands out names that differ from each other, adding a number where they must. */
export class UniqueNames {
  readonly #taken: Set<string>;
  readonly #attempts = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  claim(wanted: string): string {
    let name = wanted;
    while (this.#taken.has(name)) {
      const attempt = (this.#attempts.get(wanted) ?? 0) + 1;
      this.#attempts.set(wanted, attempt);
      name = `${wanted}_${attempt}`;
    }
    this.#taken.add(name);
    return name;
  }
}
