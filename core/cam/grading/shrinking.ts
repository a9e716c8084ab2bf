/**
 * Finds the stretches of words that a test treats alike, and cuts them short.
 *
 * A sweep gives one word after another the same operations, or two alternating sets of them. Words at which a sweep
 * begins or ends are marks, so every sweep crosses the whole gap between two marks or none of it. Outputs count
 * matches only up to a few for each parity, so a fault cannot tell a gap of MARGIN words from a longer one of the
 * same parity: it meets the same situations in the same order, only less often.
 */
import { remembered } from "../../engines/memo.ts";
import { readAddress } from "../engine/checks.ts";
import { OUTSIDE } from "../faults/model.ts";
import { KINDS, NOWHERE, type Responses, Trace } from "../test/trace.ts";
import type { Question } from "./question.ts";

/** Three words of each parity on either side of a current word of either parity, and one more to make it a distance. */
export const MARGIN = 15;

/** An operation on one word, with all that follows until another word is addressed. */
interface Visits {
  starts: number[];
  words: number[];
  /** Equal for visits with the same operations. */
  bodies: number[];
}

function visitsOf({ trace, logged }: Question): Visits {
  const visits: Visits = { starts: [], words: [], bodies: [] };
  const [steps, bodies] = [new Map<number, number>(), new Map<number, number>()];
  for (let index = 0, cycleBefore = 0; index < trace.length; index++) {
    const { kind, address, pattern, cycle } = trace.at(index);
    if (index === 0 || (address !== NOWHERE && address !== visits.words.at(-1))) {
      visits.starts.push(index);
      visits.words.push(address);
      visits.bodies.push(0);
    }
    const code = logged.has(index)
      ? -1 - index
      : 2 * (pattern.id * KINDS.length + KINDS.indexOf(kind)) + cycle - cycleBefore;
    const step = remembered(steps, code, () => steps.size);
    const last = visits.bodies.length - 1;
    visits.bodies[last] = remembered(
      bodies,
      visits.bodies[last] * trace.length + step,
      () => bodies.size + 1,
    );
    cycleBefore = cycle;
  }
  return visits;
}

function marksOf({ trace, logged }: Question, { words, bodies }: Visits): number[] {
  const marks = new Set([0, trace.cam.words - 1]);
  for (const { address } of logged.values()) if (address !== undefined) marks.add(readAddress(address));
  for (let first = 0, last = 0; first < words.length; first = last = last + 1) {
    const stride = words[first + 1] - words[first];
    const period = Math.abs(stride) === 1 ? 2 : 1;
    const continues = (visit: number): boolean =>
      words[visit] >= 0 &&
      words[visit] - words[visit - 1] === stride &&
      (visit - period < first || bodies[visit] === bodies[visit - period]);
    if (words[first] >= 0 && Math.abs(stride) <= 2) while (continues(last + 1)) last++;
    marks.add(words[first]).add(words[last]);
  }
  return [...marks].filter((word) => word >= 0 && word < trace.cam.words).sort((one, other) => one - other);
}

function capped(distance: number): number {
  return distance < MARGIN ? distance : MARGIN + ((distance - MARGIN) % 2);
}

export class Shrinking {
  /** The question itself, if nothing can be cut. */
  readonly shrunk: Question;
  readonly isShrunk: boolean;
  readonly marks: number[];
  /** Where each mark comes to lie. */
  readonly #places = [0];
  /** For each word, the last mark that is not after it. */
  readonly #gapOf: Int32Array;

  /** `mostWords` is the most that one fault involves. */
  constructor(question: Question, mostWords: number) {
    const { trace, logged } = question;
    const visits = visitsOf(question);
    const longest = (mostWords + 1) * (MARGIN + 1);
    // A logged value with a digit for each word fits only the real array.
    const mayShrink = ![...logged.values()].some(
      ({ lines, onehot, address }) => (lines ?? onehot) !== undefined || Number(address) >= trace.cam.words,
    );
    this.marks = marksOf(question, visits);
    this.#gapOf = new Int32Array(trace.cam.words);
    this.marks.forEach((mark, gap) => {
      const length = (this.marks.at(gap + 1) ?? mark + 1) - mark;
      this.#gapOf.fill(gap, mark, mark + length);
      this.#places.push(
        this.#places[gap] + (mayShrink && length > longest ? longest + ((length - longest) % 2) : length),
      );
    });
    const words = this.#places[this.marks.length];
    this.isShrunk = words < trace.cam.words;
    this.shrunk = this.isShrunk ? this.#cut(question, visits, words) : question;
  }

  /** The words of the shrunk array that stand for these. */
  place(words: number[]): number[] {
    if (!this.isShrunk) return words;
    return words.map((word) => (word === OUTSIDE ? OUTSIDE : this.#placeAmong(word, words)));
  }

  /** The next word from this one on that is near a mark or near `other`. */
  nextNear(word: number, other: number): number {
    const gap = this.#gapOf[word];
    if (!this.isShrunk || word - this.marks[gap] <= MARGIN || Math.abs(word - other) <= MARGIN) return word;
    return Math.max(word, Math.min(this.marks[gap + 1], other > word ? other : Infinity) - MARGIN);
  }

  /** Short distances are kept. The first long one takes up what room is left. */
  #placeAmong(word: number, words: number[]): number {
    const gap = this.#gapOf[word];
    const [start, end = start + 1] = [this.marks[gap], this.marks.at(gap + 1)];
    const room = this.#places[gap + 1] - this.#places[gap];
    if (room === end - start) return this.#places[gap] + word - start;
    let [before, after, isPastLong] = [0, 0, false];
    for (let at = start, next = end; at < end; at = next, next = end) {
      for (const other of words) if (other > at && other < next) next = other;
      if (next > word) after += capped(next - at);
      else [before, isPastLong] = [before + capped(next - at), isPastLong || next - at >= MARGIN];
    }
    return this.#places[gap] + (isPastLong ? room - after : before);
  }

  /** Keeps the start of each gap. A word that is cut has none. */
  #kept(word: number): number | undefined {
    if (word < 0) return word;
    const gap = this.#gapOf[word];
    const place = this.#places[gap] + word - this.marks[gap];
    return place < this.#places[gap + 1] ? place : undefined;
  }

  #cut(question: Question, { starts, words }: Visits, size: number): Question {
    const { trace } = question;
    const [short, logged] = [
      new Trace({ ...trace.cam, words: size }, trace.patterns),
      new Map<number, Responses>(),
    ];
    const origin = trace.length > 0 ? trace.originOf(0) : { source: "", line: 0 };
    starts.forEach((start, visit) => {
      const word = this.#kept(words[visit]);
      if (word === undefined) return;
      for (let index = start; index < (starts.at(visit + 1) ?? trace.length); index++) {
        const [operation, wanted] = [trace.at(index), question.logged.get(index)];
        const cycle = short.cycles + (index > 0 && trace.at(index - 1).cycle === operation.cycle ? 0 : 1);
        const winner = readAddress(wanted?.address ?? "none");
        if (wanted)
          logged.set(short.length, winner < 0 ? wanted : { ...wanted, address: String(this.#kept(winner)) });
        short.add({ ...operation, address: operation.address === NOWHERE ? NOWHERE : word, cycle }, origin);
      }
    });
    return { ...question, trace: short, logged };
  }
}
