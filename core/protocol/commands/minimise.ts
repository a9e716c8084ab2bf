/** Hopcroft's minimisation. States are then numbered breadth first, so equal trace sets give equal tables. */
import type { Budget } from "../../engines/budget.ts";
import { indices } from "../../engines/int-list.ts";
import { type Automaton, NO_STATE } from "./automaton.ts";

/** The members of a block lie together, and its marked ones at its front. */
class Partition {
  readonly blockOf: Int32Array;
  readonly #members: Int32Array;
  readonly #places: Int32Array;
  readonly #blocks: { first: number; end: number; marked: number }[];
  readonly #touched: number[] = [];

  constructor(size: number) {
    this.blockOf = new Int32Array(size);
    [this.#members, this.#places] = [indices(size), indices(size)];
    this.#blocks = [{ first: 0, end: size, marked: 0 }];
  }

  get count(): number {
    return this.#blocks.length;
  }

  membersOf(block: number): Int32Array {
    return this.#members.slice(this.#blocks[block].first, this.#blocks[block].end);
  }

  /** At most once for each state between two splits. */
  mark(state: number): void {
    const block = this.#blocks[this.blockOf[state]];
    if (block.marked === 0) this.#touched.push(this.blockOf[state]);
    const front = block.first + block.marked++;
    const displaced = this.#members[front];
    this.#members[this.#places[state]] = displaced;
    this.#places[displaced] = this.#places[state];
    this.#members[front] = state;
    this.#places[state] = front;
  }

  /** The smaller part of each block that is partly marked becomes a new block. */
  split(): void {
    for (let touched = this.#touched.pop(); touched !== undefined; touched = this.#touched.pop()) {
      const block = this.#blocks[touched];
      const [{ first, end }, middle] = [block, block.first + block.marked];
      block.marked = 0;
      if (middle === end) continue;
      const part = middle - first <= end - middle ? { first, end: middle } : { first: middle, end };
      if (part.first === first) block.first = middle;
      else block.end = middle;
      for (let place = part.first; place < part.end; place++) this.blockOf[this.#members[place]] = this.count;
      this.#blocks.push({ ...part, marked: 0 });
    }
  }
}

/** Of the states and one more, the sink, to which every missing edge leads. */
function equivalenceOf({ symbols, size, next, accepting }: Automaton, budget: Budget): Int32Array {
  const width = symbols.length;
  // The entries of the table that lead to one state on one symbol form a linked list.
  const heads = new Int32Array((size + 1) * width).fill(-1);
  const links = new Int32Array(heads.length);
  for (let entry = 0; entry < heads.length; entry++) {
    const target = entry < next.length && next[entry] !== NO_STATE ? next[entry] : size;
    const head = target * width + (entry % width);
    links[entry] = heads[head];
    heads[head] = entry;
  }
  const partition = new Partition(size + 1);
  accepting.forEach((accepts, state) => accepts && partition.mark(state));
  partition.split();
  for (let block = 1; block < partition.count; block++) {
    const members = partition.membersOf(block);
    if (block % 1024 === 0 || members.length > 1024) budget.tick(0, 0);
    for (let symbol = 0; symbol < width; symbol++) {
      for (const member of members)
        for (let entry = heads[member * width + symbol]; entry >= 0; entry = links[entry])
          partition.mark(Math.floor(entry / width));
      partition.split();
    }
  }
  return partition.blockOf;
}

export function minimised(automaton: Automaton, budget: Budget): Automaton {
  const { symbols, size, next, accepting } = automaton;
  const blockOf = equivalenceOf(automaton, budget);
  const numbers = new Int32Array(size + 1).fill(NO_STATE);
  const kept: number[] = [];
  const numberOf = (state: number): number => {
    if (state === NO_STATE || blockOf[state] === blockOf[size]) return NO_STATE;
    if (numbers[blockOf[state]] === NO_STATE) numbers[blockOf[state]] = kept.push(state) - 1;
    return numbers[blockOf[state]];
  };
  numberOf(0);
  const table = new Int32Array(next.length);
  let entries = 0;
  for (const state of kept)
    for (let symbol = 0; symbol < symbols.length; symbol++)
      table[entries++] = numberOf(next[state * symbols.length + symbol]);
  return {
    ...automaton,
    size: kept.length,
    next: table.slice(0, entries),
    accepting: Uint8Array.from(kept, (state) => accepting[state]),
  };
}
