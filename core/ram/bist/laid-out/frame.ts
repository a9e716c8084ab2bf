/** What every controller has: the ports, the start and the end of a run, the memory's pins, and the comparator. */
import { Circuit } from "../../../netlist/rtl/circuit.ts";
import {
  and,
  bitsBelow,
  equal,
  HIGH,
  invertedIf,
  LOW,
  not,
  or,
  repeat,
  resize,
  type Signal,
} from "../../../netlist/rtl/signal.ts";
import { cellsIn } from "../../schedule/blocks.ts";
import type { Schedule } from "../../schedule/model.ts";
import { bitsFor, DEFAULT_DELAY, ELEMENT_BITS } from "../design.ts";
import { type Choices, PARTS } from "./controller.ts";
import { flipOnPins, logicalAddress } from "./descrambler.ts";
import type { Place } from "./placing.ts";

/** What the controller does in this clock, in the test's addresses and data. */
export interface Operation {
  reads: Signal;
  writes: Signal;
  place: Place;
  /** Written, or expected. */
  data: Signal;
  /** High for a read that is compared. */
  compares: Signal;
  element: Signal;
  /** High in the last clock of the test. */
  ends: Signal;
  /** High if the read of the clock before fails in some other way. */
  alarm: Signal;
}

export class Frame {
  readonly circuit = new Circuit();
  /** Every other register of the control is back at its reset value when this falls. */
  readonly running: Signal;
  readonly delay: Signal;
  /** The test's data from array 0, valid only in the clock after a read. */
  readonly received: Signal;
  readonly #schedule: Schedule;
  readonly #choices: Choices;
  readonly #start: Signal;
  readonly #readData: Signal;
  readonly #wasFlipped: Signal;

  constructor(schedule: Schedule, choices: Choices) {
    [this.#schedule, this.#choices] = [schedule, choices];
    const [{ circuit }, { width, wiring }] = [this, schedule];
    this.delay = circuit.parameter("DELAY", bitsBelow(DEFAULT_DELAY + 1), DEFAULT_DELAY);
    this.#start = circuit.input("start", 1);
    this.#readData = circuit.input("mem_rdata", choices.arrays * width);
    circuit.part = PARTS.control;
    this.running = circuit.register("running", 1);
    circuit.part = PARTS.descrambler;
    const isInverting = wiring.isDescrambled && wiring.topology.invert.join().includes("1");
    this.#wasFlipped = isInverting ? circuit.register("was_flipped", 1) : LOW;
    this.received = circuit.wire("received", invertedIf(this.#wasFlipped, resize(this.#readData, width)));
  }

  finish({ reads, writes, place, data, compares, element, ends, alarm }: Operation): void {
    const [{ circuit, running }, { size, width, wiring }] = [this, this.#schedule];
    circuit.part = PARTS.descrambler;
    const flip = wiring.isDescrambled ? flipOnPins(circuit, wiring.topology, place) : LOW;
    const address = wiring.isDescrambled ? logicalAddress(circuit, wiring.topology, place) : place.address;
    const pinData = circuit.wire("pin_data", invertedIf(flip, data));
    circuit.update(this.#wasFlipped, [HIGH, flip]);

    circuit.part = PARTS.control;
    const finishing = circuit.delayed("finishing", ends);
    const starting = circuit.wire("starting", and(this.#start, not(running), not(finishing)));
    const finished = circuit.register("finished", 1);
    circuit.update(running, [starting, 1], [ends, 0]);
    circuit.update(finished, [starting, 0], [finishing, 1]);

    circuit.part = PARTS.comparator;
    const { arrays, compare } = this.#choices;
    const reference =
      compare === "expected" ? circuit.delayed("expected", pinData) : resize(this.#readData, width);
    const differs = not(equal(this.#readData, repeat(reference, arrays)));
    const failed = circuit.register("failed", 1);
    const mismatch = or(and(circuit.delayed("comparing", compares), differs), alarm);
    const failsFirst = circuit.wire("fails_first", and(mismatch, not(failed)));
    circuit.update(failed, [starting, 0], [failsFirst, 1]);
    const atFailure = (name: string, signal: Signal): Signal => {
      const register = circuit.register(`failed_${name}`, signal.bits);
      circuit.update(register, [starting, 0], [failsFirst, circuit.delayed(`read_${name}`, signal)]);
      return register;
    };

    const addressBits = bitsFor(cellsIn(size));
    circuit.output("mem_en", or(reads, writes));
    circuit.output("mem_we", writes);
    circuit.output("mem_addr", resize(address, addressBits));
    circuit.output("mem_wdata", pinData);
    circuit.output("done", finished);
    circuit.output("fail", failed);
    circuit.output("fail_addr", resize(atFailure("address", address), addressBits));
    circuit.output("fail_element", resize(atFailure("element", element), ELEMENT_BITS));
  }
}
