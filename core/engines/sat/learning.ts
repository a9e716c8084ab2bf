/** Conflict analysis: the clause of the first unique implication point, less the literals that the others imply. */
import { grown, IntList } from "../int-list.ts";
import type { Activity } from "./activity.ts";
import { HEADER, NO_CLAUSE, type Propagator } from "./propagator.ts";

const [UNSEEN, IMPLIED, NOT_IMPLIED] = [0, 1, 2];
const MINIMISING_DEPTH = 40;

export class Learner {
  /** The clause learnt last: first the literal that it asserts, then the one of the highest level among the rest. */
  readonly clause = new IntList();
  readonly #state: Propagator;
  readonly #activity: Activity;
  readonly #marked = new IntList();
  #marks = new Uint8Array(64);
  #levelStamps = new Int32Array(64);
  #stamp = 0;

  constructor(state: Propagator, activity: Activity) {
    this.#state = state;
    this.#activity = activity;
  }

  /** Returns the glue of the clause: the number of levels in it. */
  learn(conflict: number): number {
    const { clauses, levels, reasons, trail, trailLength, level } = this.#state;
    const { clause } = this;
    const marks = this.#freshMarks();
    clause.length = 1;
    for (let reason = conflict, open = 0, place = trailLength; ;) {
      for (let at = reason + HEADER, end = at + clauses[reason]; at < end; at++) {
        const variable = clauses[at] >> 1;
        if (marks[variable] !== UNSEEN || levels[variable] === 0) continue;
        this.#mark(variable, IMPLIED);
        this.#activity.bump(variable);
        if (levels[variable] === level) open++;
        else clause.push(clauses[at]);
      }
      do place--;
      while (marks[trail[place] >> 1] === UNSEEN);
      reason = reasons[trail[place] >> 1];
      if (--open > 0) continue;
      clause.items[0] = trail[place] ^ 1;
      break;
    }
    this.#minimise();
    return this.#orderAndCountLevels();
  }

  /** The assumptions that make one of them false, itself included. */
  blame(assumption: number): number[] {
    const { clauses, levels, reasons, trail, trailLength } = this.#state;
    const marks = this.#freshMarks();
    const blamed = [assumption];
    this.#mark(assumption >> 1, IMPLIED);
    for (let place = trailLength - 1; place >= 0 && levels[trail[place] >> 1] > 0; place--) {
      if (marks[trail[place] >> 1] === UNSEEN) continue;
      const reason = reasons[trail[place] >> 1];
      if (reason === NO_CLAUSE) blamed.push(trail[place]);
      else
        for (let at = reason + HEADER; at < reason + HEADER + clauses[reason]; at++)
          this.#mark(clauses[at] >> 1, IMPLIED);
    }
    return blamed;
  }

  #freshMarks(): Uint8Array {
    const { variableCount, level } = this.#state;
    while (this.#marked.length > 0) this.#marks[this.#marked.pop()] = UNSEEN;
    if (variableCount > this.#marks.length) this.#marks = grown(this.#marks, variableCount);
    if (level >= this.#levelStamps.length) this.#levelStamps = grown(this.#levelStamps, level + 1);
    return this.#marks;
  }

  #mark(variable: number, mark: number): void {
    this.#marks[variable] = mark;
    this.#marked.push(variable);
  }

  #minimise(): void {
    const { items, length } = this.clause;
    const { levels } = this.#state;
    this.#stamp++;
    for (let index = 1; index < length; index++) this.#levelStamps[levels[items[index] >> 1]] = this.#stamp;
    let kept = 1;
    for (let index = 1; index < length; index++)
      if (!this.#followsFromOthers(items[index] >> 1, 0)) items[kept++] = items[index];
    this.clause.length = kept;
  }

  #followsFromOthers(variable: number, depth: number): boolean {
    const { clauses, levels, reasons } = this.#state;
    const reason = reasons[variable];
    if (reason === NO_CLAUSE || depth > MINIMISING_DEPTH) return false;
    for (let at = reason + HEADER, end = at + clauses[reason]; at < end; at++) {
      const other = clauses[at] >> 1;
      if (other === variable || levels[other] === 0) continue;
      if (this.#marks[other] === UNSEEN) {
        const follows =
          this.#levelStamps[levels[other]] === this.#stamp && this.#followsFromOthers(other, depth + 1);
        this.#mark(other, follows ? IMPLIED : NOT_IMPLIED);
      }
      if (this.#marks[other] === NOT_IMPLIED) return false;
    }
    return true;
  }

  #orderAndCountLevels(): number {
    const { items, length } = this.clause;
    const { levels } = this.#state;
    let glue = 1;
    this.#stamp++;
    for (let index = 1; index < length; index++) {
      const literal = items[index];
      const level = levels[literal >> 1];
      if (this.#levelStamps[level] !== this.#stamp) glue++;
      this.#levelStamps[level] = this.#stamp;
      if (level <= levels[items[1] >> 1]) continue;
      items[index] = items[1];
      items[1] = literal;
    }
    return glue;
  }
}
