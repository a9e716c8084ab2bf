/** What one element does to one address of a good memory. In a transparent test, a word is relative to the copy. */
import { inputError, type Location } from "../../analysis/errors.ts";
import { complement, type Element, formatOperation, type Operation } from "./model.ts";

export interface Access {
  write: boolean;
  /** Written, or expected: binary digits, highest bit first. */
  word: string;
}

export class Visit {
  readonly accesses: Access[] = [];
  held: string | undefined;
  readonly #index: number;
  readonly #background: string;

  constructor(index: number, background: string, held: string | undefined) {
    this.#index = index;
    this.#background = background;
    this.held = held;
  }

  /** `digit` is that of the element's pattern at the address, if it has one. */
  perform(element: Element, digit: number): this {
    if (element.kind === "save") this.accesses.push({ write: false, word: (this.held = this.#background) });
    if (element.kind === "invert") this.held = complement(this.held as string);
    if (element.kind === "march") for (const operation of element.operations) this.#operation(operation);
    if (element.kind !== "pattern") return this;
    const word = this.#word(String(digit));
    if (element.action !== "fill") {
      const held = this.#known(element.action, element.location);
      if (held === word && element.action !== "xor") return this;
      if (element.action !== "set") this.accesses.push({ write: false, word: held });
    }
    this.#write(word);
    return this;
  }

  #operation(operation: Operation): void {
    const { write, data, location } = operation;
    const name = formatOperation(operation);
    const width = this.#background.length;
    if (typeof data === "string") {
      const held = this.#known(name, location);
      if (write) this.#write(data === "same" ? held : complement(held));
      else this.accesses.push({ write, word: held });
      return;
    }
    if (data.digits.length !== 1 && data.digits.length !== width) {
      const message = `"${name}" has ${data.digits.length} digits, but a word has ${width}`;
      throw this.#fail(message, `For words of that size, give --width ${data.digits.length}.`, location);
    }
    const word = this.#word(data.digits);
    if (write) return this.#write(word);
    const held = this.#known(name, location);
    if (held !== word) {
      const hint = "Expected a read of the value last written; r reads whatever a good memory holds.";
      throw this.#fail(`"${name}" fails on a good memory, which holds ${held} there`, hint, location);
    }
    this.accesses.push({ write, word });
  }

  #word(digits: string): string {
    if (digits.length > 1) return digits;
    return digits === "0" ? this.#background : complement(this.#background);
  }

  #write(word: string): void {
    this.accesses.push({ write: true, word });
    this.held = word;
  }

  #known(name: string, location: Location): string {
    if (this.held !== undefined) return this.held;
    const hint = "Begin the test with an element such as any(w0).";
    throw this.#fail(`"${name}" comes before the first write, when the contents are unknown`, hint, location);
  }

  #fail(message: string, hint: string, location: Location): Error {
    return inputError(`element ${this.#index}: ${message}`, hint, location);
  }
}
