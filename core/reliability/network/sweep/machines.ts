/** What a state of a sweep is, for each question. */
import { limitError } from "../../../analysis/errors.ts";
import { FAILURE, type Machine, OPEN, SUCCESS } from "./levels.ts";
import type { Plan, Step } from "./plan.ts";

const [WIDEST, WIDEST_ONE_WAY, MOST_DEBTS] = [120, 31, 32];

function checkWidth(slots: number, most: number): void {
  if (slots > most)
    throw limitError(
      `The network is too wide to sweep: its frontier has ${slots} nodes, and the most is ${most}.`,
      "An estimate is to be had with --method monte-carlo.",
    );
}

/** A byte for each slot. Labels from `FIRST_LABEL` up name sets of slots, and their lowest bit is a mark. */
abstract class Labelled implements Machine {
  readonly words: Int32Array;
  protected readonly labels: Uint8Array;
  readonly #renamed = new Uint8Array(256);
  readonly #renamedAt = new Int32Array(256);
  #turn = 0;

  constructor({ slots }: Plan) {
    checkWidth(slots, WIDEST);
    this.words = new Int32Array(Math.ceil(slots / 4));
    this.labels = new Uint8Array(this.words.buffer, 0, slots);
  }

  abstract advance(step: Step, isUp: boolean): number;

  /** Numbers the labels from `first` up by first appearance, and keeps their marks. */
  protected normalise(first: number): number {
    const [{ labels }, renamed, renamedAt] = [this, this.#renamed, this.#renamedAt];
    const turn = (this.#turn = (this.#turn + 1) | 0);
    for (let slot = 0, next = first; slot < labels.length; slot++) {
      const label = labels[slot];
      if (label < first) continue;
      if (renamedAt[label] !== turn) {
        renamedAt[label] = turn;
        renamed[label] = next | (label & 1);
        next += 2;
      }
      labels[slot] = renamed[label];
    }
    return OPEN;
  }
}

/** Above any that a normal form has. */
const FRESH = 250;

/** Two-way links: a slot is 0 if its node is down, or names its block, which is marked if it holds a terminal. */
class Blocks extends Labelled {
  advance({ entries, from, to, leaving, hasAll }: Step, isUp: boolean): number {
    const { labels } = this;
    if (from < 0 && !isUp) return entries[0].isTerminal ? FAILURE : OPEN;
    for (let index = 0; index < entries.length; index++)
      labels[entries[index].slot] = FRESH + 2 * index + (entries[index].isTerminal ? 1 : 0);
    if (from >= 0 && isUp) {
      const one = labels[from];
      const other = labels[to];
      if (one !== other && one !== 0 && other !== 0) {
        const kept = one & 1 ? one : other;
        const gone = one + other - kept;
        let isLast = hasAll && (gone & 1) === 1;
        for (let slot = 0; slot < labels.length; slot++) {
          if (labels[slot] === gone) labels[slot] = kept;
          else if (labels[slot] & 1 && labels[slot] !== kept) isLast = false;
        }
        if (isLast) return SUCCESS;
      }
    }
    for (const slot of leaving) {
      const label = labels[slot];
      labels[slot] = 0;
      if (label & 1 && !labels.includes(label)) return FAILURE;
    }
    return this.normalise(2);
  }
}

const [UNUSED, PASSED, OUTER, INNER] = [0, 1, 2, 4];

/** Simple paths between two terminals, after Knuth: both ends of a fragment have one label, and `OUTER` leads to a terminal. */
export class Fragments extends Labelled {
  advance({ entries, from, to, leaving }: Step, isUp: boolean): number {
    const { labels } = this;
    for (const { slot, isTerminal } of entries) labels[slot] = isTerminal ? OUTER : UNUSED;
    if (isUp) {
      const [one, other] = [labels[from], labels[to]];
      if (one === PASSED || other === PASSED) return FAILURE;
      if (one === other && one !== UNUSED)
        return one === OUTER && labels.every((label) => label < INNER) ? SUCCESS : FAILURE;
      const kept = Math.min(one || FRESH, other || FRESH);
      for (let slot = 0; slot < labels.length; slot++)
        if (labels[slot] !== UNUSED && labels[slot] === Math.max(one, other)) labels[slot] = kept;
      labels[from] = one === UNUSED ? kept : PASSED;
      labels[to] = other === UNUSED ? kept : PASSED;
    }
    for (const slot of leaving) {
      if (labels[slot] > PASSED) return FAILURE;
      labels[slot] = UNUSED;
    }
    return this.normalise(INNER);
  }
}

const [ALIVE, REACHED, ROWS] = [0, 1, 2];

/**
 * One-way links, with sets of slots as masks: those that are up, those that the source reaches, and what each of the
 * others reaches. A terminal that is not reached yet is a debt: the slots from which it can be.
 */
class Reachability implements Machine {
  readonly words: Int32Array;
  readonly #rows: Int32Array;
  #debts: number[] = [];
  readonly #storedDebts: Int32Array;

  constructor({ slots, terminalCount }: Plan) {
    checkWidth(slots, WIDEST_ONE_WAY);
    this.words = new Int32Array(ROWS + slots + Math.min(terminalCount - 1, MOST_DEBTS));
    [this.#rows, this.#storedDebts] = [
      this.words.subarray(ROWS, ROWS + slots),
      this.words.subarray(ROWS + slots),
    ];
  }

  advance({ entries, from, to, isOneWay, leaving, hasSource, hasAll }: Step, isUp: boolean): number {
    const { words } = this;
    if (from < 0 && !isUp) return entries[0].isTerminal ? FAILURE : OPEN;
    this.#debts = [];
    for (const debt of this.#storedDebts) if (debt !== 0) this.#debts.push(debt);
    for (const { slot, isSource, isTerminal } of entries) {
      words[ALIVE] |= 1 << slot;
      if (isSource) words[REACHED] |= 1 << slot;
      else if (isTerminal) this.#debts.push(1 << slot);
    }
    if (from >= 0 && isUp && (words[ALIVE] >> from) & (words[ALIVE] >> to) & 1) {
      this.#join(from, to);
      if (!isOneWay) this.#join(to, from);
    }
    if (hasAll && this.#debts.length === 0) return SUCCESS;
    for (const slot of leaving) words[ALIVE] &= ~(1 << slot);
    words[REACHED] &= words[ALIVE];
    return hasSource && words[REACHED] === 0 ? FAILURE : this.#normalise();
  }

  #join(from: number, to: number): void {
    const [{ words }, rows] = [this, this.#rows];
    const gained = rows[to] | (1 << to);
    if ((words[REACHED] >> from) & 1) {
      words[REACHED] |= gained;
      this.#debts = this.#debts.filter((debt) => (debt & gained) === 0);
      return;
    }
    let before = 1 << from;
    for (let slot = 0; slot < rows.length; slot++) if ((rows[slot] >> from) & 1) before |= 1 << slot;
    for (let slot = 0; slot < rows.length; slot++) if ((before >> slot) & 1) rows[slot] |= gained;
    this.#debts = this.#debts.map((debt) => ((debt >> to) & 1 ? debt | before : debt));
  }

  #normalise(): number {
    const [rows, open] = [this.#rows, this.words[ALIVE] & ~this.words[REACHED]];
    for (let slot = 0; slot < rows.length; slot++)
      rows[slot] = (open >> slot) & 1 ? rows[slot] & open & ~(1 << slot) : 0;
    // A debt that holds a smaller one is paid with it.
    const debts = this.#debts
      .map((debt) => debt & open)
      .sort((one, other) => one - other)
      .filter((debt, index, all) => all.every((other, earlier) => earlier >= index || (other & ~debt) !== 0));
    if (debts[0] === 0) return FAILURE;
    if (debts.length > MOST_DEBTS)
      throw limitError(`More than ${MOST_DEBTS} terminals wait at once behind one-way links.`);
    this.#storedDebts.fill(0).set(debts);
    return OPEN;
  }
}

export function connectionMachine(plan: Plan): Machine {
  return plan.steps.some(({ isOneWay }) => isOneWay) ? new Reachability(plan) : new Blocks(plan);
}
