/** Files of one `name value` a line, as their readers and the window's forms both see them. */
import { didYouMean } from "../analysis/suggest.ts";
import { blankCellMarks, type Complain, type Line } from "./lines.ts";

/** `:`, `=`, `,` or `;` may stand between the name and the value. */
const SETTING = /^(\s*)([a-z][\w-]*)[\s:=,;]*(.*)$/i;

/** A line without its comment, and without what a spreadsheet adds. */
export function contentOf(text: string): string {
  return blankCellMarks(text.split("#")[0]);
}

export class SettingLines<Key extends string> {
  readonly #keys: Map<string, Key>;

  /** Of several names for one key, the first is the one that is written. */
  constructor(names: Record<string, Key>) {
    this.#keys = new Map(Object.entries(names));
  }

  keyOf(lineText: string): Key | undefined {
    const name = SETTING.exec(contentOf(lineText))?.[2] ?? "";
    return this.#keys.get(name.toLowerCase().replaceAll("_", "-"));
  }

  /** Refuses an unknown name, and a key that is among those `given`. `complain` points at the value. */
  read(line: Line, given: object, expected: string): { key: Key; written: string; complain: Complain } {
    const content = contentOf(line.text);
    const [, indent = "", name = content.trim(), written = ""] = SETTING.exec(content) ?? [];
    const key = this.keyOf(line.text);
    if (!key) {
      const hint = didYouMean(name, this.#keys.keys()) ?? expected;
      throw line.error(indent.length, name.length, `unknown setting "${name}"`, hint);
    }
    if (key in given) throw line.error(indent.length, name.length, `${name} is given twice`);
    return { key, written, complain: line.complaint(content.length - written.length, written.length) };
  }

  /** What is written for a setting, valid or not. */
  valueIn(text: string, key: Key): string {
    const line = text.split("\n").find((candidate) => this.keyOf(candidate) === key);
    return SETTING.exec(contentOf(line ?? ""))?.[3] ?? "";
  }

  /** Rewrites one setting, or removes it if `value` is empty, and leaves the rest of the text as it is. */
  withValue(text: string, key: Key, value: string): string {
    const lines = text.trimEnd().split("\n");
    const found = lines.findIndex((line) => this.keyOf(line) === key);
    const comment = /\s*#.*/.exec(lines[found] ?? "")?.[0] ?? "";
    const name = [...this.#keys.keys()].find((candidate) => this.#keys.get(candidate) === key);
    lines.splice(
      found < 0 ? lines.length : found,
      1,
      ...(value === "" ? [] : [`${name} ${value}${comment}`]),
    );
    return `${lines.join("\n")}\n`;
  }
}

/** For a number such as 1,024 or 1.024, which is a thousand to some and about one to others. */
export function refuseAsAmbiguous(written: string, complain: Complain): never {
  return complain(`"${written}" is ambiguous`, "Write the number without a thousands separator.");
}
