/** Grades the faults of the prefix logic and the address encoder on the distinct match-line vectors of a test. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { lowBits } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { remembered } from "../../engines/memo.ts";
import type { StuckGate, StuckNet } from "../engine/behaviour.ts";
import { readAddress } from "../engine/checks.ts";
import { isKnown, THREE_VALUED, TRUE } from "../engine/logic.ts";
import { decode, encode, NONE } from "../engine/match-lines.ts";
import { followGood } from "../engine/run.ts";
import { rankOf } from "../engine/word-set.ts";
import { addressBits, type Output } from "../model.ts";
import { DETECTED, escape, NEVER_SENSITISED, NOT_OBSERVABLE } from "./outcome.ts";
import { PrefixSimulator } from "./prefix-simulator.ts";
import type { Question } from "./question.ts";
import { judgeOnArray } from "./whole-array.ts";

export const MOST_WORDS_FOR_PREFIX = 16_384;
const LANES = 32;

function logsOnly({ logged }: Question, outputs: Output[]): boolean {
  return [...logged.values()].every((wanted) =>
    Object.keys(wanted).every((output) => outputs.includes(output as Output)),
  );
}

/** The outcome of every fault that shows only at these outputs, if that needs no simulation. */
export function outcomeUnseen(question: Question, outputs: Output[]): number | undefined {
  if (!logsOnly(question, outputs)) return DETECTED;
  return outputs.some((output) => question.trace.cam.observe.includes(output))
    ? undefined
    : escape(NOT_OBSERVABLE, false);
}

/** An address that is checked has one winner in every run, so these faults need no runs of their own. */
export function encoderJudge(question: Question): (fault: StuckGate) => number {
  const { trace, logged, checkpoint } = question;
  const wantedBy = new Map<number, Set<number>>();
  followGood(trace, checkpoint, (_, { lines }, index) => {
    const [winner, wanted] = [lines?.address(), logged.get(index)?.address];
    if (winner !== undefined)
      remembered(wantedBy, winner, () => new Set()).add(wanted === undefined ? winner : readAddress(wanted));
  });
  const misreported = [...wantedBy]
    .filter(([winner, wanted]) => wanted.size > 1 || !wanted.has(winner))
    .map(([winner]) => winner);
  return (fault) => {
    const periphery = { cam: trace.cam, logic: THREE_VALUED, gates: [fault], nets: [] };
    for (const winner of fault.word === undefined ? wantedBy.keys() : [fault.word, ...misreported]) {
      const address = decode(encode(periphery, winner === NONE ? [] : [[winner, TRUE]]));
      for (const wanted of wantedBy.get(winner) ?? []) if (wanted !== address) return DETECTED;
    }
    return escape(NEVER_SENSITISED, false);
  };
}

interface Vectors {
  /** For each input, its value in 32 vectors. */
  blocks: Int32Array[];
  count: number;
  /** Whether a checked compare was left out, because it is logged or its lines depend on power-up. */
  isPartial: boolean;
}

function vectorsOf({ trace, logged, checkpoint }: Question): Vectors {
  const { cam } = trace;
  const [vectors, seen] = [
    { blocks: new Array<Int32Array>(), count: 0, isPartial: false },
    new Set<string>(),
  ];
  followGood(trace, checkpoint, (_, { lines }, index) => {
    if (!lines) return;
    if (logged.has(index) || !lines.matches.every(({ line }) => isKnown(line))) {
      vectors.isPartial ||= cam.observe.includes("onehot") || lines.address() !== undefined;
      return;
    }
    const ranks = lines.matches
      .flatMap(({ words }) => words.leading(Infinity))
      .map((word) => rankOf(cam, word));
    const packed = new Uint16Array(Math.ceil(cam.words / 16));
    for (const rank of ranks) packed[rank >>> 4] |= 1 << (rank & 15);
    const key = String.fromCharCode(...packed);
    if (seen.has(key)) return;
    seen.add(key);
    if (vectors.count % LANES === 0) vectors.blocks.push(new Int32Array(cam.words));
    for (const rank of ranks) vectors.blocks[vectors.blocks.length - 1][rank] |= 1 << vectors.count;
    vectors.count++;
  });
  return vectors;
}

export function checkPrefixSize(question: Question): void {
  if (
    question.trace.cam.words <= MOST_WORDS_FOR_PREFIX ||
    outcomeUnseen(question, ["address", "onehot"]) !== undefined
  )
    return;
  throw limitError(
    `The faults of the prefix logic are graded on at most ${formatCount(MOST_WORDS_FOR_PREFIX)} words.`,
    "Grade pcl on a smaller memory, and the other libraries on this one.",
  );
}

export function gradePrefixFaults(
  question: Question,
  faults: StuckNet[],
  onProgress: (share: number) => void,
): Uint8Array {
  const { cam } = question.trace;
  const { logic } = faults[0];
  const [{ blocks, count, isPartial }, simulator] = [vectorsOf(question), new PrefixSimulator(logic)];
  const outcomes = new Uint8Array(faults.length).fill(escape(NEVER_SENSITISED, false));
  const [bits, seesOnehot] = [range(addressBits(cam.words)), cam.observe.includes("onehot")];
  /** For each address bit and then `v`, the vectors in which some output raises it. */
  const raise = (gates: Int32Array, output: number, vectors: number): void => {
    for (const bit of bits) if ((rankOf(cam, output) >> bit) & 1) gates[bit] |= vectors;
    gates[bits.length] |= vectors;
  };
  const [expected, raised] = [new Int32Array(bits.length + 1), new Int32Array(bits.length + 1)];
  blocks.forEach((block, place) => {
    onProgress(place / blocks.length);
    simulator.load(block);
    expected.fill(0);
    logic.outputs.forEach((net, output) => raise(expected, output, simulator.good[net]));
    const lanes = lowBits(count - LANES * place);
    let [changed, lost] = [0, 0];
    const onChange = (output: number, vectors: number): void => {
      const good = simulator.good[logic.outputs[output]];
      [changed, lost] = [changed | vectors, lost | (vectors & good)];
      raise(raised, output, vectors & ~good);
    };
    faults.forEach((fault, index) => {
      if (outcomes[index] === DETECTED) return;
      if (changed !== 0) raised.fill(0);
      changed = lost = 0;
      simulator.inject(fault, onChange);
      if ((changed & lanes) === 0) return;
      const isSeen =
        seesOnehot || expected.some((good, gate) => ((((good & ~lost) | raised[gate]) ^ good) & lanes) !== 0);
      outcomes[index] = isSeen ? DETECTED : escape(NOT_OBSERVABLE, false);
    });
    raised.fill(0);
  });
  if (!isPartial) return outcomes;
  return outcomes.map((outcome, index) =>
    outcome === DETECTED ? outcome : judgeOnArray(question, { prefix: faults[index] }).outcome,
  );
}
