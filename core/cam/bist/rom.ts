/** A ROM of horizontal microcode, each of whose fields is just as wide as its values need. */
import type { Circuit } from "../../netlist/rtl/circuit.ts";
import { bitsBelow, constant, type Signal, slice } from "../../netlist/rtl/signal.ts";

/** A field of the ROM that picks one of the distinct things that the words ask for. */
export interface Choice<Item> {
  field: Signal;
  items: Item[];
  notes: string[];
}

const NOTE_LENGTH = 100;

export function noteOf(text: string): string {
  return text.length > NOTE_LENGTH ? `${text.slice(0, NOTE_LENGTH)}...` : text;
}

/** Its fields are declared first and read later, once the width of a word is known. */
export class Rom {
  readonly #fields: { name: string; values: number[]; bits: number }[] = [];
  readonly #signals = new Map<string, Signal>();

  get bits(): number {
    return this.#fields.reduce((sum, { bits }) => sum + bits, 0);
  }

  declare(name: string, values: number[]): () => Signal {
    this.#fields.push({
      name,
      values,
      bits: bitsBelow(values.reduce((most, value) => Math.max(most, value), 0) + 1),
    });
    return () => this.#signals.get(name) as Signal;
  }

  /** A word that asks for nothing takes the first item. */
  declareChoice<Item>(
    name: string,
    asked: (Item | undefined)[],
    textOf: (item: Item) => string,
  ): () => Choice<Item> {
    const [places, items] = [new Map<string, number>(), [] as Item[]];
    const values = asked.map((item) => {
      if (item === undefined) return 0;
      const text = textOf(item);
      if (!places.has(text)) places.set(text, items.push(item) - 1);
      return places.get(text) as number;
    });
    const field = this.declare(name, values);
    return () => ({ field: field(), items, notes: [...places.keys()].map(noteOf) });
  }

  build(circuit: Circuit, address: Signal, notes: string[]): void {
    const contents = notes.map((_, word) =>
      constant(
        this.bits,
        this.#fields.reduceRight(
          (high, { values, bits }) => (high << BigInt(bits)) | BigInt(values[word]),
          0n,
        ),
      ),
    );
    const word = circuit.select("microword", address, contents, notes.map(noteOf));
    let low = 0;
    for (const { name, bits } of this.#fields) {
      this.#signals.set(name, circuit.wire(name, slice(word, low, bits)));
      low += bits;
    }
  }
}
