/** What a transparent test keeps of a block: a copy, a signature, or a check bit for each word. */
import { limitError } from "../../../analysis/errors.ts";
import { formatCount } from "../../../analysis/format.ts";
import { range } from "../../../engines/combinatorics.ts";
import { type Circuit, wordOf } from "../../../netlist/rtl/circuit.ts";
import {
  and,
  bit,
  equal,
  gather,
  LOW,
  type Memory,
  not,
  or,
  parity,
  type Signal,
  xor,
} from "../../../netlist/rtl/signal.ts";
import { type Polynomial, powersOf } from "../../march/polynomial.ts";

const MOST_STORED_WORDS = 2 ** 24;

export function checkStoredWords(cells: number): void {
  if (cells > MOST_STORED_WORDS)
    throw limitError(
      `A copy is kept of at most ${formatCount(MOST_STORED_WORDS)} words, and a block has ${formatCount(cells)}.`,
      "Run the test on smaller blocks, such as --blocks 64/32.",
    );
}

export class BlockStorage {
  readonly #circuit: Circuit;
  readonly #cells: number;
  readonly #cell: Signal;
  readonly #cellRead: Signal;
  readonly #received: Signal;

  /** `cell` is that of this clock's operation, and `received` answers the read of the clock before. */
  constructor(circuit: Circuit, cells: number, cell: Signal, received: Signal) {
    [this.#circuit, this.#cells, this.#cell, this.#received] = [circuit, cells, cell, received];
    this.#cellRead = circuit.delayed("read_index", cell);
  }

  #memory(name: string, bits: number): Memory {
    checkStoredWords(this.#cells);
    return this.#circuit.memory(name, this.#cells, bits);
  }

  /** The word that was read from the cell while `keeps` was high. */
  copy(name: string, keeps: Signal): Signal {
    const memory = this.#memory(name, this.#received.bits);
    memory.write = [this.#circuit.delayed(`${name}_fills`, keeps), this.#cellRead, this.#received];
    return this.#circuit.wire(`${name}_word`, wordOf(memory, this.#cell));
  }

  /** A multiple-input signature register. The result is high after the last read of a check that fails. */
  signature(polynomial: Polynomial, signs: Signal, checks: Signal, isAtEnd: Signal): Signal {
    const [circuit, received, [degree]] = [this.#circuit, this.#received, polynomial];
    const [signature, kept] = ["signature", "kept_signature"].map((name) => circuit.register(name, degree));
    const powers = powersOf(polynomial, received.bits);
    const next = gather(degree, (place) =>
      xor(
        place > 0 ? bit(signature, place - 1) : LOW,
        polynomial.includes(place) ? bit(signature, degree - 1) : LOW,
        ...range(received.bits)
          .filter((plane) => (powers[plane] >> BigInt(place)) & 1n)
          .map((plane) => bit(received, plane)),
      ),
    );
    const folded = circuit.wire("folded", next);
    const signed = circuit.delayed("sig_ends", and(signs, isAtEnd));
    const checked = circuit.delayed("check_ends", and(checks, isAtEnd));
    circuit.update(
      signature,
      [or(signed, checked), 0],
      [circuit.delayed("folding", or(signs, checks)), folded],
    );
    circuit.update(kept, [signed, folded]);
    return circuit.wire("signature_differs", and(checked, not(equal(folded, kept))));
  }

  /**
   * The memory has no pin for a check bit, so those of the block are kept here. They are known once `covered` has told
   * that every word is written, and until `forgets`. The result is high after a read of the wrong parity.
   */
  checkBits(
    access: { reads: Signal; writes: Signal; data: Signal },
    covered: Signal,
    forgets: Signal,
  ): Signal {
    const [circuit, memory] = [this.#circuit, this.#memory("check_bits", 1)];
    memory.write = [access.writes, this.#cell, parity(access.data)];
    const known = circuit.register("check_bits_known", 1);
    circuit.update(known, [forgets, 0], [covered, 1]);
    const differs = xor(parity(this.#received), circuit.delayed("check_bit", wordOf(memory, this.#cell)));
    return circuit.wire(
      "parity_differs",
      and(circuit.delayed("guarding", and(access.reads, known)), differs),
    );
  }
}
