/**
 * Runs a block as a shift register, after Karpovsky and Yarmolik, Transparent Random Access Memory Testing for Pattern
 * Sensitive Faults. Each bit plane has two flip-flops, `carried` and `feedback`, and one XOR. A write follows its read
 * at once, and takes what was read straight from the pins.
 */
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  constant,
  equal,
  HIGH,
  invertedIf,
  mux,
  not,
  or,
  resize,
  type Signal,
  subtract,
  xor,
} from "../../../netlist/rtl/signal.ts";
import type { ControlStore } from "./control-store.ts";
import { PARTS } from "./controller.ts";

export interface Shifting {
  reads: Signal;
  writes: Signal;
  data: Signal;
  /** Moves the position on. */
  steps: Signal;
  /** High in the last clock of each shift, and of the last. */
  closes: Signal;
  ends: Signal;
}

export interface ShiftInputs {
  presets: Signal;
  working: Signal;
  position: Signal;
  isAtEnd: Signal;
  received: Signal;
  rereads: boolean;
}

export class Shifter {
  readonly #circuit: Circuit;
  readonly #store: ControlStore;
  /** The read of the end cell; the write that follows a read; and the late write to cell 0 of a long polynomial. */
  readonly #priming: Signal;
  readonly #writing: Signal;
  readonly #feeding: Signal;

  constructor(circuit: Circuit, store: ControlStore) {
    [this.#circuit, this.#store] = [circuit, store];
    circuit.part = PARTS.shifter;
    this.#priming = circuit.register("priming", 1);
    this.#writing = circuit.register("writing", 1);
    const { lastTap } = store.fields;
    this.#feeding = lastTap.kind === "constant" ? constant(1, 0) : circuit.register("feeding", 1);
  }

  readonly redirect = (walked: Signal, position: Signal, isAtEnd: Signal, cells: number): Signal => {
    const { shift, back, mirror } = this.#store.fields;
    const zero = constant(position.bits, 0);
    const moving = mux(and(back, not(this.#writing), not(isAtEnd)), add(position, 1), position);
    const cell = mux(this.#priming, mux(back, zero, cells - 1), mux(this.#feeding, zero, moving));
    // A twisted ring has a power of two of cells, so a complement reverses it.
    return mux(shift, invertedIf(mirror, cell), walked);
  };

  drive({ presets, working, position, isAtEnd, received, rereads }: ShiftInputs): Shifting {
    const [circuit, priming, writing, feeding] = [this.#circuit, this.#priming, this.#writing, this.#feeding];
    const { shift, shifts, back, twist, taps, lastTap } = this.#store.fields;
    circuit.part = PARTS.shifter;
    const isBetween = circuit.wire("between", and(working, shift, not(or(priming, writing, feeding))));
    const reading = circuit.wire("reading", and(isBetween, not(isAtEnd)));
    const closes = circuit.wire("shift_closes", and(isBetween, isAtEnd));
    const left = circuit.register("shifts_left", shifts.bits);
    const ends = circuit.wire("shifts_end", and(closes, equal(left, 0)));
    const atStart = circuit.wire("at_start", equal(position, 0));
    const defers = not(equal(lastTap, 0));
    circuit.update(left, [presets, shifts], [closes, subtract(left, 1)]);
    circuit.update(priming, [HIGH, or(and(presets, shift), and(constant(1, rereads), closes, not(ends)))]);
    circuit.update(writing, [HIGH, reading]);
    circuit.update(feeding, [HIGH, and(writing, defers, equal(position, resize(lastTap, position.bits)))]);

    const tapped = this.#store.tapSets.map((cells) => or(...cells.map((cell) => equal(position, cell))));
    const isTap = circuit.select("is_tap", taps, tapped);
    const [carried, feedback] = ["carried", "feedback"].map((name) => circuit.register(name, received.bits));
    const sum = circuit.wire("sum", xor(mux(atStart, carried, feedback), mux(isTap, received, 0)));
    const wasPriming = circuit.delayed("was_priming", priming);
    circuit.update(carried, [or(wasPriming, and(writing, or(not(back), atStart))), received]);
    circuit.update(feedback, [writing, sum]);

    const passed = mux(back, received, mux(atStart, invertedIf(twist, sum), carried));
    // A block of one cell is written in the clock after its priming.
    const last = mux(or(back, feeding), feedback, mux(wasPriming, received, carried));
    return {
      reads: or(priming, reading),
      writes: or(and(writing, not(and(atStart, defers))), feeding, closes),
      data: circuit.wire("shifted", mux(writing, passed, last)),
      steps: or(writing, closes),
      closes,
      ends,
    };
  }
}
