/** The signals and groups of a STIL file, and the data that statements give them. */
import { didYouMean } from "../../../analysis/suggest.ts";
import { range } from "../../../engines/combinatorics.ts";
import { errorAt, type Span } from "../../../text/scanner.ts";
import { type Statement, unquoted } from "./syntax.ts";

export interface Assignment {
  /** The same array each time that a name is used, so that what follows from it can be kept. */
  signals: string[];
  /** One waveform character for each signal, or a run of them for each shift. */
  data: string;
  span: Span;
}

/** The most signals in a group, and the most characters that repeats may give one statement. */
const MAX_LENGTH = 1 << 22;
const TERMS = /"[^"]*"(?:\[[\d. ]+\])?|[^\s"'+()-]+|[-()]/g;

/** `A[1..0]` is `A[1]` and `A[0]`. */
function expanded(word: string, span: Span): string[] {
  const name = unquoted(word);
  const [, bus, left, right] = (!word.endsWith('"') && /^(.*)\[ *(\d+) *\.\. *(\d+) *\]$/.exec(name)) || [];
  if (bus === undefined) return [name];
  const [first, last] = [Number(left), Number(right)];
  if (Math.abs(first - last) > MAX_LENGTH) throw errorAt(span, `${name} has too many signals`);
  return range(Math.abs(first - last) + 1).map((step) => `${bus}[${first + step * Math.sign(last - first)}]`);
}

/** `\r3 01` is `010101`. */
function dataOf(words: string[], span: Span): string {
  if (words.length === 1 && !words[0].includes("\\")) return words[0];
  let added = 0;
  const data = words.join(" ").replace(/\\r(\d+) ([^ \\]+)/g, (_, count: string, run: string) => {
    if ((added += Number(count) * run.length) > MAX_LENGTH) throw errorAt(span, "this repeat is too long");
    return run.repeat(Number(count));
  });
  const escape = /\\.?/.exec(data)?.[0];
  if (escape)
    throw errorAt(
      span,
      `${escape} is not supported in data`,
      "Expected characters, or repeats such as \\r4 0.",
    );
  return data.replaceAll(" ", "");
}

export class Signals {
  /** Those that a tester drives. */
  readonly driven = new Set<string>();
  readonly #members = new Map<string, string[]>();

  declare({ words: [word, direction], span }: Statement): void {
    for (const name of expanded(word, span)) {
      this.#members.set(name, [name]);
      if (direction !== "Out") this.driven.add(name);
    }
  }

  group({ words: [name, sign, expression], span }: Statement): void {
    if (sign !== "=" || !expression) throw errorAt(span, "this is not a group", `Expected NAME = 'A + B';`);
    this.#members.set(unquoted(name), this.resolve(expression, span));
  }

  /** A signal, a group, or an expression of them with `+` and `-`. */
  resolve(word: string, span: Span): string[] {
    let signals = this.#members.get(unquoted(word));
    if (signals) return signals;
    signals = [];
    const removing = [false];
    let isRemoved = false;
    for (const term of word.startsWith("'") ? (word.match(TERMS) ?? []) : [word]) {
      if (term === "-") isRemoved = true;
      else if (term === ")") removing.pop();
      else {
        const removes = isRemoved !== (removing.at(-1) ?? false);
        isRemoved = false;
        if (term === "(") removing.push(removes);
        else if (!removes) for (const signal of this.#named(term, span)) signals.push(signal);
        else {
          const removed = new Set(this.#named(term, span));
          signals = signals.filter((signal) => !removed.has(signal));
        }
      }
      if (signals.length > MAX_LENGTH) throw errorAt(span, "this group has too many signals");
    }
    this.#members.set(unquoted(word), signals);
    return signals;
  }

  assignment({ words: [target, sign, ...data], span }: Statement): Assignment {
    if (sign !== "=" || data.includes("="))
      throw errorAt(span, "this is not an assignment", "Expected SIGNALS = DATA;");
    return { signals: this.resolve(target, span), data: dataOf(data, span), span };
  }

  #named(term: string, span: Span): string[] {
    return expanded(term, span).flatMap((name) => {
      const members = this.#members.get(name);
      if (members) return members;
      throw errorAt(span, `there is no signal or group "${name}"`, didYouMean(name, this.#members.keys()));
    });
  }
}
