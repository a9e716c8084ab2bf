/**
 * The fixed generators for the two tests of pattern-sensitive faults in Mazumder, Patel and Fuchs, "Methodologies for
 * Testing Embedded Content Addressable Memories". Bit 2·(column mod 2) + (word mod 2) of a state is what those cells hold.
 */
import { range } from "../../engines/combinatorics.ts";
import { Circuit } from "../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bit,
  concat,
  constant,
  equal,
  gather,
  invertedIf,
  less,
  LOW,
  mux,
  not,
  or,
  resize,
  shift,
  type Signal,
  slice,
  xor,
} from "../../netlist/rtl/signal.ts";
import { addressBits, type Cam } from "../model.ts";
import type { Direction } from "../test/syntax.ts";
import { addressWidth, type Generator, type Request, requestsOf } from "./ports.ts";

export const TOURS = ["euler", "hamilton"] as const;
export type TourName = (typeof TOURS)[number];

/** What the test is doing. It walks a one or a zero through the key. */
type Phases = Record<"fills" | "walks" | "writes" | "searches" | "walksZero" | "done", Signal>;

/** One counter serves for all words, for those of one parity, and for the columns. */
interface Sequencing {
  cam: Cam;
  start: Signal;
  count: Signal;
}

/** The step that a tour is making. */
interface Tour {
  /** After the step. */
  state: Signal;
  changesOddWords: Signal;
  changesOddColumns: Signal;
  /** What the odd columns hold when the memory is written anew. */
  hasRestarted: Signal;
  /** Builds the control that moves the tour and the counter on. */
  sequence(sequencing: Sequencing): Phases;
}

/** Phase 0 waits for `start`. */
const [FILL, WALK_ONE, WRITE, SEARCH, WALK_ZERO, DONE] = [1, 2, 3, 4, 5, 6];

/** In a register of their own. `fillsUp` is the first step that leads to all ones. */
function eulerianPhases(
  circuit: Circuit,
  { cam, start, count }: Sequencing,
  fillsUp: Signal,
  isLast: Signal,
): Phases {
  const phase = circuit.register("phase", 3);
  const [idle, fills, walksOne, writes, searches, walksZero, done] = range(DONE + 1).map((own) =>
    equal(phase, own),
  );
  const walks = or(walksOne, walksZero);
  const isAtEnd = or(
    and(fills, equal(count, cam.words - 1)),
    and(writes, equal(count, cam.words / 2 - 1)),
    and(walks, equal(count, cam.bits - 1)),
  );
  const ends = circuit.wire("ends", isAtEnd);
  circuit.update(count, [ends, 0], [or(fills, writes, walks), add(count, 1)]);
  circuit.update(
    phase,
    [and(idle, start), FILL],
    [and(fills, ends), WALK_ONE],
    [and(writes, ends), SEARCH],
    [and(searches, fillsUp), WALK_ZERO],
    [and(searches, isLast), DONE],
    [or(searches, ends), WRITE],
  );
  return { fills, walks, writes, searches, walksZero, done };
}

/** The Gray counter runs four times, and multiplexers rotate and complement its outputs for each round. */
function eulerianTour(circuit: Circuit): Tour {
  const [gray, round] = [circuit.register("gray", 4), circuit.register("round", 2)];
  const [a, b, c, d] = range(4).map((place) => bit(gray, place));
  const inputs = [
    [not(xor(b, c, d)), xor(b, c, d)],
    [and(a, not(xor(c, d))), and(a, xor(c, d))],
    [and(not(a), b, not(d)), and(not(a), b, d)],
    [and(not(a), not(b), c), and(not(a), not(b), not(c))],
  ];
  const nextGray = circuit.wire(
    "next_gray",
    gather(4, (place) => mux(bit(gray, place), not(inputs[place][1]), inputs[place][0])),
  );
  const endsRound = circuit.wire("ends_round", equal(gray, 0b1000));
  const nextRound = circuit.wire("next_round", add(round, resize(endsRound, 2)));
  const stateOf = (name: string, count: Signal, turn: Signal): Signal => {
    const choices = [0b0000, 0b1001, 0b0101, 0b0011].map((inverted, rotation) =>
      gather(4, (place) => xor(bit(count, (place + rotation) % 4), constant(1, inverted >> place))),
    );
    return circuit.select(name, turn, choices);
  };
  const state = stateOf("state", nextGray, nextRound);
  const changed = circuit.wire("changed", xor(state, stateOf("state_before", gray, round)));
  return {
    state,
    changesOddWords: or(bit(changed, 1), bit(changed, 3)),
    changesOddColumns: or(bit(changed, 2), bit(changed, 3)),
    hasRestarted: LOW,
    sequence(sequencing) {
      const fillsUp = and(equal(round, 0), equal(nextGray, 0b1111));
      const phases = eulerianPhases(circuit, sequencing, fillsUp, and(endsRound, equal(round, 3)));
      circuit.update(gray, [phases.searches, nextGray]);
      circuit.update(round, [phases.searches, nextRound]);
      return phases;
    },
  };
}

/** Values of the step counter off the tour. The tour leaves at steps 4 and 32, and comes back at the same step. */
const ASIDE = { fill: 1, walkOne: 2, walkZero: 4, done: 8, refill: 32 };

/**
 * In one flip-flop. On the tour, the count after the last word of a parity is the search. Off it, the one bit that is
 * set in the step counter names the phase.
 */
function hamiltonianPhases(circuit: Circuit, { cam, start, count }: Sequencing, step: Signal): Phases {
  const touring = circuit.register("touring", 1);
  const [fillsFirst, walksOne, walksZero, done, refills] = Object.values(ASIDE).map((value) =>
    and(not(touring), bit(step, Math.log2(value))),
  );
  const [fills, walks] = [or(fillsFirst, refills), or(walksOne, walksZero)];
  const searches = circuit.wire("searches", and(touring, equal(count, cam.words / 2)));
  const ends = circuit.wire(
    "ends",
    or(and(fills, equal(count, cam.words - 1)), searches, and(walks, equal(count, cam.bits - 1))),
  );
  const endsHalf = circuit.wire("ends_half", equal(slice(step, 0, 5), -1));
  circuit.update(count, [ends, 0], [or(fills, touring, walks), add(count, 1)]);
  circuit.update(
    step,
    [and(not(touring), equal(step, 0), start), ASIDE.fill],
    [and(fillsFirst, ends), ASIDE.walkOne],
    [and(walksOne, ends), 0],
    [and(searches, endsHalf, bit(step, 5)), ASIDE.done],
    [searches, add(step, 1)],
  );
  const leaves = and(searches, or(equal(step, ASIDE.walkZero - 1), endsHalf));
  circuit.update(touring, [leaves, 0], [and(ends, not(fillsFirst)), 1]);
  return { fills, walks, writes: and(touring, not(searches)), searches, walksZero, done };
}

/** Each of the eight cycles changes the four bits in turn, twice over, and the number of the cycle gives their order. */
function hamiltonianTour(circuit: Circuit): Tour {
  const step = circuit.register("step", 6);
  const [turn, secondLap, isReversed, half] = [slice(step, 0, 2), bit(step, 2), bit(step, 3), bit(step, 5)];
  const isSwapped = circuit.wire("is_swapped", xor(bit(step, 4), half));
  const isOddFirst = circuit.wire("is_odd_first", xor(isSwapped, isReversed));
  const state = gather(4, (place) => {
    const [low, high] = [constant(1, place), constant(1, place >> 1)];
    const ownTurn = concat(xor(high, low, isReversed), xor(low, isOddFirst));
    return xor(not(less(turn, ownTurn)), secondLap, and(high, half));
  });
  return {
    state: circuit.wire("state", state),
    changesOddWords: xor(bit(turn, 0), isOddFirst),
    changesOddColumns: xor(bit(turn, 1), bit(turn, 0), isSwapped),
    hasRestarted: half,
    sequence: (sequencing) => hamiltonianPhases(circuit, sequencing, step),
  };
}

/** For an even number of words. It expects only `error`, which a good memory never raises in these tests. */
export function hardwiredGenerator(cam: Cam, name: TourName, any: Direction): Generator {
  const circuit = new Circuit();
  const start = circuit.input("start", 1);
  circuit.part = "state generator";
  const tour = (name === "euler" ? eulerianTour : hamiltonianTour)(circuit);
  const oddWords = circuit.wire("odd_words", tour.changesOddWords);

  circuit.part = "word and bit counter";
  const width = addressWidth(cam);
  const count = circuit.register("count", Math.max(width, addressBits(cam.bits)));
  circuit.part = "controller";
  const { fills, walks, writes, searches, walksZero, done } = tour.sequence({ cam, start, count });

  const byColumn = (even: Signal, odd: Signal): Signal =>
    gather(cam.bits, (column) => (column % 2 === 0 ? even : odd));
  circuit.part = "address generator";
  const word = resize(count, width);
  const filled = any === "up" ? word : add(not(word), cam.words);
  const address = circuit.wire("address", mux(fills, filled, resize(concat(count, oddWords), width)));
  circuit.part = "background generator";
  const [even, odd] = [0, 2].map((place) =>
    mux(oddWords, bit(tour.state, place + 1), bit(tour.state, place)),
  );
  const data = circuit.wire("data", byColumn(and(not(fills), even), mux(fills, tour.hasRestarted, odd)));
  circuit.part = "comparand generator";
  const walking = invertedIf(
    walksZero,
    shift(constant(cam.bits, 1), "<<", resize(count, addressBits(cam.bits))),
  );
  const key = circuit.wire("key", mux(searches, data, walking));
  circuit.part = "mask generator";
  const mask = circuit.wire(
    "mask",
    byColumn(and(writes, tour.changesOddColumns), and(writes, not(tour.changesOddColumns))),
  );

  const compare = or(searches, walks);
  const requests: Partial<Record<Request, Signal>> = {
    write: or(fills, writes),
    compare,
    address,
    data,
    key,
    mask,
  };
  circuit.output("done", done);
  for (const [request, bits] of requestsOf(cam))
    circuit.output(`cam_${request}`, requests[request] ?? constant(bits, 0));
  const predicts = cam.observe.join() === "error";
  if (predicts) {
    circuit.output("expected_error", LOW);
    circuit.output("checked_error", compare);
  }
  return { circuit, ports: 1, predicts };
}
