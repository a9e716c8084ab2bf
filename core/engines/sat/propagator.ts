/**
 * The clauses and the trail of the SAT solver, with unit propagation by two watched literals. A literal is
 * 2 × variable, plus 1 if it is negated. Everything lives in typed arrays that only grow, so that a solver can take
 * clauses back and be used again without allocating.
 */
import { grown } from "../int-list.ts";

export const NO_CLAUSE = -1;
/** A clause is its size, its glue (0 unless it was learnt), and its literals, of which the first two are watched. */
export const HEADER = 2;

export class Propagator {
  variableCount = 0;
  /** For each literal: 1 if it is true, -1 if it is false, and 0 if it has no value. */
  values = new Int8Array(128);
  levels = new Int32Array(64);
  reasons = new Int32Array(64);
  trail = new Int32Array(64);
  trailLength = 0;
  /** How much of the trail has been propagated. */
  head = 0;
  level = 0;
  clauses = new Int32Array(1024);
  clausesEnd = 0;
  /** Literals propagated and clause words stored: a measure of time that is the same on every machine. */
  work = 0;
  /** Each literal has a stretch of the pool: pairs of a clause, complemented if binary, and another of its literals. */
  #pool = new Int32Array(1024);
  #poolEnd = 0;
  #starts = new Int32Array(128);
  #lengths = new Int32Array(128);
  #capacities = new Int32Array(128);
  #isFiltered = new Uint8Array(128);

  addVariable(): number {
    const variable = this.variableCount++;
    if (variable === this.levels.length) {
      this.levels = grown(this.levels, 0);
      this.reasons = grown(this.reasons, 0);
      this.trail = grown(this.trail, 0);
      this.values = grown(this.values, 0);
      this.#starts = grown(this.#starts, 0);
      this.#lengths = grown(this.#lengths, 0);
      this.#capacities = grown(this.#capacities, 0);
      this.#isFiltered = grown(this.#isFiltered, 0);
    }
    this.#lengths[2 * variable] = this.#lengths[2 * variable + 1] = 0;
    return variable;
  }

  assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailLength++] = literal;
  }

  /** Stores and watches the first `size` literals, which are two or more. */
  store(literals: Int32Array, size: number, glue: number): number {
    const clause = this.clausesEnd;
    this.clausesEnd += HEADER + size;
    this.work += size;
    if (this.clausesEnd > this.clauses.length) this.clauses = grown(this.clauses, this.clausesEnd);
    const { clauses } = this;
    const first = literals[0];
    const second = literals[1];
    clauses[clause] = size;
    clauses[clause + 1] = glue;
    for (let index = 0; index < size; index++) clauses[clause + HEADER + index] = literals[index];
    this.#watch(first, size === 2 ? ~clause : clause, second);
    this.#watch(second, size === 2 ? ~clause : clause, first);
    return clause;
  }

  /** Forgets the clauses from `floor` on. Variables from `variableCount` on are taken to be gone. */
  truncate(floor: number): void {
    const { clauses, clausesEnd } = this;
    const isFiltered = this.#isFiltered;
    const literalCount = 2 * this.variableCount;
    for (const mark of [1, 0]) {
      for (let clause = floor; clause < clausesEnd; clause += HEADER + clauses[clause]) {
        for (let at = clause + HEADER; at < clause + HEADER + 2; at++) {
          const literal = clauses[at];
          if (literal >= literalCount || isFiltered[literal] === mark) continue;
          isFiltered[literal] = mark;
          if (mark === 1) this.#unwatchFrom(literal, floor);
        }
      }
    }
    this.clausesEnd = floor;
  }

  /** Returns a clause that has become false, or NO_CLAUSE. */
  propagate(): number {
    const { values, clauses, trail } = this;
    const lengths = this.#lengths;
    let pool = this.#pool;
    let conflict = NO_CLAUSE;
    this.work -= this.head;
    while (this.head < this.trailLength && conflict === NO_CLAUSE) {
      const falsified = trail[this.head++] ^ 1;
      const start = this.#starts[falsified];
      const end = start + lengths[falsified];
      let kept = start;
      for (let at = start; at < end; at += 2) {
        const clause = pool[at];
        const blocker = pool[at + 1];
        pool[kept++] = clause;
        pool[kept++] = blocker;
        if (values[blocker] > 0 || conflict !== NO_CLAUSE) continue;
        if (clause < 0) {
          if (values[blocker] < 0) conflict = ~clause;
          else this.assign(blocker, ~clause);
          continue;
        }
        const watched = clause + HEADER;
        const other = clauses[watched] ^ clauses[watched + 1] ^ falsified;
        pool[kept - 1] = other;
        if (values[other] > 0) continue;
        const last = watched + clauses[clause];
        let next = watched + 2;
        while (next < last && values[clauses[next]] < 0) next++;
        if (next < last) {
          const replacement = clauses[next];
          clauses[watched] = other;
          clauses[watched + 1] = replacement;
          clauses[next] = falsified;
          kept -= 2;
          this.#watch(replacement, clause, other);
          pool = this.#pool;
        } else if (values[other] < 0) conflict = clause;
        else this.assign(other, clause);
      }
      lengths[falsified] = kept - start;
    }
    this.work += this.head;
    return conflict;
  }

  #watch(literal: number, clause: number, blocker: number): void {
    const length = this.#lengths[literal];
    if (length === this.#capacities[literal]) this.#relocate(literal, length);
    const at = this.#starts[literal] + length;
    this.#pool[at] = clause;
    this.#pool[at + 1] = blocker;
    this.#lengths[literal] = length + 2;
  }

  #relocate(literal: number, length: number): void {
    const start = this.#poolEnd;
    this.#poolEnd += this.#capacities[literal] = Math.max(8, 2 * length);
    if (this.#poolEnd > this.#pool.length) this.#pool = grown(this.#pool, this.#poolEnd);
    this.#pool.copyWithin(start, this.#starts[literal], this.#starts[literal] + length);
    this.#starts[literal] = start;
  }

  #unwatchFrom(literal: number, floor: number): void {
    const pool = this.#pool;
    const start = this.#starts[literal];
    let kept = start;
    for (let at = start, end = start + this.#lengths[literal]; at < end; at += 2) {
      if (pool[at] >= floor || ~pool[at] >= floor) continue;
      pool[kept++] = pool[at];
      pool[kept++] = pool[at + 1];
    }
    this.#lengths[literal] = kept - start;
  }
}
