/** What the rest of the array does at each compare, as far as a few words of it need to know. */
import { IntList } from "../../engines/int-list.ts";
import { type Bit, FALSE, isKnown, type Logic, OPEN, TRUE } from "../engine/logic.ts";
import { Machine } from "../engine/machine.ts";
import { type Match, MatchLines } from "../engine/match-lines.ts";
import { rankOf, WordSet } from "../engine/word-set.ts";
import type { Cam } from "../model.ts";
import type { Trace } from "../test/trace.ts";

/** The most words that a fault may involve and be simulated by itself. */
export const LARGEST_SCOPE = 4;

const LEADERS = LARGEST_SCOPE + 1;
/** For the lines that are TRUE, and then for the open ones: the even, the odd, and the leading ranks. */
const PART = 2 + LEADERS;
const LINES = [TRUE, OPEN];

function kindOf(line: Bit): Bit {
  return isKnown(line) ? line : OPEN;
}

export class Surroundings {
  readonly #cam: Cam;
  readonly #logic: Logic;
  readonly #records = new IntList();
  /** For each compare, where its record starts. */
  readonly #starts: Int32Array;

  constructor(trace: Trace, logic: Logic, checkpoint: () => void) {
    const { cam } = trace;
    [this.#cam, this.#logic, this.#starts] = [cam, logic, new Int32Array(trace.length)];
    const good = new Machine(trace, [], logic);
    const hasOrder = cam.observe.includes("address") || cam.observe.includes("onehot");
    for (let index = 0; index < trace.length; index++) {
      if (index % 1024 === 0) checkpoint();
      const { lines } = good.apply(trace.at(index));
      this.#starts[index] = this.#records.length;
      for (const kind of lines ? LINES : []) {
        const sets = (lines as MatchLines).matches
          .filter(({ line }) => kindOf(line) === kind)
          .map(({ words }) => words);
        for (const parity of [0, 1])
          this.#records.push(sets.reduce((sum, { counts }) => sum + counts[parity], 0));
        const ranks = hasOrder
          ? sets.flatMap((words) => words.leading(LEADERS)).map((word) => rankOf(cam, word))
          : [];
        ranks.sort((one, other) => one - other);
        for (let place = 0; place < LEADERS; place++) this.#records.push(ranks.at(place) ?? cam.words);
      }
    }
  }

  /** Equal at two compares only if all outputs are the same function of the scope's lines. `own` are its good lines. */
  situation(index: number, scope: number[], own: Bit[]): number {
    let code = 0;
    for (let parity = 0; parity < 2; parity++) {
      const [sure, open] = [
        this.#count(index, TRUE, parity, scope, own),
        this.#count(index, OPEN, parity, scope, own),
      ];
      let rest = ((this.#cam.words + 1 - parity) >> 1) - sure - open;
      for (const word of scope) if ((word & 1) === parity) rest--;
      code = ((code * 3 + Math.min(sure, 2)) * 3 + Math.min(open, 2)) * 2 + Math.min(rest, 1);
    }
    const [sure, open] = [this.#firstRank(index, TRUE, scope), this.#firstRank(index, OPEN, scope)];
    for (let place = 0; place < scope.length; place++) {
      const rank = rankOf(this.#cam, scope[place]);
      code = (code * 3 + kindOf(own[place])) * 4 + 2 * Number(rank < sure) + Number(rank < open);
    }
    return 2 * code + Number(sure < open);
  }

  /** The compare as it would be if the scope, whose good lines are `own`, had `lines`. It has no `lines` or `onehot`. */
  with(index: number, scope: number[], own: Bit[], lines: Bit[]): MatchLines {
    const cam = this.#cam;
    const others = LINES.map((line): Match => {
      const firstRank = this.#firstRank(index, line, scope);
      const words = {
        counts: [0, 1].map((parity) => this.#count(index, line, parity, scope, own)),
        firstRank,
        // Of the sure lines only the first can win; any later word may be among the open ones.
        has: (word: number) =>
          !scope.includes(word) &&
          (line === TRUE ? rankOf(cam, word) === firstRank : rankOf(cam, word) >= firstRank),
        leading: () => [rankOf(cam, firstRank)],
      };
      return { line, words };
    });
    const inScope = scope.map((word, place) => ({ line: lines[place], words: new WordSet(cam, word) }));
    const matches = [...others, ...inScope].filter(
      ({ line, words: { counts } }) => line !== FALSE && counts[0] + counts[1] > 0,
    );
    return new MatchLines({ cam, logic: this.#logic, gates: [], nets: [] }, matches);
  }

  #startOf(index: number, line: Bit): number {
    return this.#starts[index] + (line === TRUE ? 0 : PART);
  }

  #count(index: number, line: Bit, parity: number, scope: number[], own: Bit[]): number {
    let count = this.#records.items[this.#startOf(index, line) + parity];
    for (let place = 0; place < scope.length; place++)
      if ((scope[place] & 1) === parity && kindOf(own[place]) === line) count--;
    return count;
  }

  #firstRank(index: number, line: Bit, scope: number[]): number {
    const { items } = this.#records;
    let place = this.#startOf(index, line) + 2;
    while (items[place] < this.#cam.words && scope.includes(rankOf(this.#cam, items[place]))) place++;
    return items[place];
  }
}
