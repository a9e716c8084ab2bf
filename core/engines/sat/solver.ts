/**
 * An incremental, clause-learning SAT solver in the manner of Eén and Sörensson's MiniSat, with assumptions, a
 * conflict limit, DRAT proofs, and scopes whose variables and clauses can be taken back.
 * A literal is 2 × variable, plus 1 if it is negated.
 */
import { grown, IntList } from "../int-list.ts";
import { Activity } from "./activity.ts";
import { Learner } from "./learning.ts";
import { HEADER, NO_CLAUSE, Propagator } from "./propagator.ts";

export type Answer = "satisfiable" | "unsatisfiable" | "unknown";

/** Hears of the clauses given, and of those derived. Each derived one follows from all before it by unit propagation. */
export interface ProofLog {
  given(literals: ArrayLike<number>): void;
  derived(literals: ArrayLike<number>): void;
}

export const NO_DECISION = -1;

/** Decides once all variables that have been in a conflict have values. It knows the problem, and may know that it is solved. */
export interface Guide {
  /** Called when values have been taken back. */
  restart(): void;
  /** A literal without a value to make true, or NO_DECISION to end the search as satisfiable. */
  decide(): number;
}

export interface SolveOptions {
  assumptions?: ArrayLike<number>;
  /** Gives up at the first conflict beyond this many. */
  conflicts?: number;
  guide?: Guide;
  /** Called now and then; it may throw. */
  checkpoint?: () => void;
}

interface Scope {
  variableCount: number;
  clausesEnd: number;
  trailLength: number;
  isConsistent: boolean;
}

const RESTART_UNIT = 100;
const FIRST_CLEANING = 2000;
const CLEANING_STEP = 300;
/** Learnt clauses of this glue or less are never forgotten. */
const LASTING_GLUE = 2;

/** 1, 1, 2, 1, 1, 2, 4, … for the index from 1 (Luby, Sinclair and Zuckerman). */
function luby(index: number): number {
  const power = 2 ** (31 - Math.clz32(index));
  return index === 2 * power - 1 ? power : luby(index - power + 1);
}

export class Solver {
  /** In all calls so far. */
  conflicts = 0;
  /** After an unsatisfiable answer, assumptions that are enough for it. */
  failed: number[] = [];
  readonly #state = new Propagator();
  readonly #activity = new Activity();
  readonly #learner = new Learner(this.#state, this.#activity);
  readonly #log: ProofLog | undefined;
  readonly #scopes: Scope[] = [];
  /** Where each level begins on the trail. */
  readonly #levelStarts = new IntList();
  readonly #adding = new IntList();
  /** For each variable, 1 if it was last true. */
  #phases = new Uint8Array(64);
  #isConsistent = true;
  #nextUnassigned = 0;
  #cleanings = 0;
  #sinceCleaning = 0;

  constructor(log?: ProofLog) {
    this.#log = log;
  }

  get variableCount(): number {
    return this.#state.variableCount;
  }

  /** A measure of the time spent that is the same on every machine. */
  get work(): number {
    return this.#state.work;
  }

  /** False once the clauses alone are known to be unsatisfiable. */
  get isConsistent(): boolean {
    return this.#isConsistent;
  }

  /** The literals that have values, in the order in which they got them. */
  get trail(): Int32Array {
    return this.#state.trail.subarray(0, this.#state.trailLength);
  }

  /** Returns its positive literal. */
  addVariable(): number {
    const variable = this.#state.addVariable();
    if (variable === this.#phases.length) this.#phases = grown(this.#phases, 0);
    this.#phases[variable] = 0;
    this.#activity.reserve(variable + 1);
    return 2 * variable;
  }

  /** 1, -1, or 0 for none: in the model after a satisfiable answer, and otherwise as the clauses imply. */
  valueOf(literal: number): number {
    return this.#state.values[literal];
  }

  addClause(literals: ArrayLike<number>): void {
    this.#adding.length = 0;
    for (let index = 0; index < literals.length; index++) this.#adding.push(literals[index]);
    this.#add();
  }

  /** A clause of up to three literals, without an array. */
  addShort(first: number, second = first, third = second): void {
    const { items } = this.#adding;
    items[0] = first;
    items[1] = second;
    items[2] = third;
    this.#adding.length = 3;
    this.#add();
  }

  /** Opens a scope. */
  push(): void {
    this.backtrack();
    const { variableCount, clausesEnd, trailLength } = this.#state;
    this.#scopes.push({ variableCount, clausesEnd, trailLength, isConsistent: this.#isConsistent });
  }

  /** Takes back all that was added, learnt or implied in the last scope. */
  pop(): void {
    const state = this.#state;
    const scope = this.#scopes.pop() as Scope;
    this.#activity.clear();
    this.#unassignFrom(scope.trailLength);
    state.level = this.#levelStarts.length = 0;
    state.variableCount = scope.variableCount;
    state.truncate(scope.clausesEnd);
    this.#isConsistent = scope.isConsistent;
    this.#cleanings = this.#sinceCleaning = 0;
  }

  /** Closes the last scope and keeps what is in it. */
  keep(): void {
    this.#scopes.pop();
  }

  /** Drops the values of the levels above this one; by default, the model. */
  backtrack(level = 0): void {
    if (this.#state.level <= level) return;
    this.#unassignFrom(this.#levelStarts.items[level]);
    this.#state.level = this.#levelStarts.length = level;
  }

  solve({ assumptions = [], conflicts = Infinity, guide, checkpoint }: SolveOptions = {}): Answer {
    const state = this.#state;
    const lastConflict = this.conflicts + conflicts;
    let restarts = 1;
    let nextRestart = this.conflicts + RESTART_UNIT;
    this.backtrack();
    this.failed = [];
    guide?.restart();
    while (this.#isConsistent) {
      const conflict = state.propagate();
      if (conflict !== NO_CLAUSE) {
        this.#learn(conflict);
        if (!this.#isConsistent) break;
        if (this.conflicts > lastConflict || this.conflicts >= nextRestart) {
          this.backtrack();
          this.#propagateUnits();
          if (!this.#isConsistent) break;
          if (this.conflicts > lastConflict) return "unknown";
          nextRestart = this.conflicts + RESTART_UNIT * luby(++restarts);
          checkpoint?.();
          if (this.#sinceCleaning > FIRST_CLEANING + CLEANING_STEP * this.#cleanings) this.#clean();
        }
        guide?.restart();
        continue;
      }
      const decision = state.level < assumptions.length ? assumptions[state.level] : this.#decide(guide);
      if (decision === NO_DECISION) return "satisfiable";
      if (state.values[decision] < 0) {
        this.failed = this.#learner.blame(decision);
        this.backtrack();
        break;
      }
      this.#levelStarts.push(state.trailLength);
      state.level++;
      if (state.values[decision] === 0) state.assign(decision, NO_CLAUSE);
    }
    return "unsatisfiable";
  }

  #add(): void {
    const { items, length } = this.#adding;
    const { values } = this.#state;
    this.backtrack();
    this.#log?.given([...new Set(this.#adding.view())]);
    if (!this.#isConsistent) return;
    if (length > 3) this.#adding.view().sort();
    let size = 0;
    for (let index = 0; index < length; index++) {
      const literal = items[index];
      // In a long clause, which is sorted, only the last one kept can be of the same variable.
      const same =
        size > 0 && items[size - 1] >> 1 === literal >> 1
          ? items[size - 1]
          : size > 0 && items[0] >> 1 === literal >> 1
            ? items[0]
            : -1;
      if (values[literal] > 0 || same === (literal ^ 1)) return;
      if (values[literal] === 0 && same < 0) items[size++] = literal;
    }
    if (size > 1) this.#state.store(items, size, 0);
    else if (size === 0) this.#refute();
    else {
      this.#state.assign(items[0], NO_CLAUSE);
      this.#propagateUnits();
    }
  }

  #propagateUnits(): void {
    if (this.#state.propagate() !== NO_CLAUSE) this.#refute();
  }

  #refute(): void {
    this.#isConsistent = false;
    this.#log?.derived([]);
  }

  #learn(conflict: number): void {
    const state = this.#state;
    if (state.level === 0) return this.#refute();
    this.conflicts++;
    this.#sinceCleaning++;
    const glue = this.#learner.learn(conflict);
    const { items, length } = this.#learner.clause;
    this.#log?.derived(items.subarray(0, length));
    this.backtrack(length > 1 ? state.levels[items[1] >> 1] : 0);
    state.assign(items[0], length > 1 ? state.store(items, length, glue) : NO_CLAUSE);
    this.#activity.decay();
  }

  #decide(guide: Guide | undefined): number {
    const { values, variableCount } = this.#state;
    while (!this.#activity.isEmpty) {
      const variable = this.#activity.pop();
      if (values[2 * variable] === 0) return 2 * variable + 1 - this.#phases[variable];
    }
    if (guide) return guide.decide();
    for (; this.#nextUnassigned < variableCount; this.#nextUnassigned++) {
      if (values[2 * this.#nextUnassigned] === 0)
        return 2 * this.#nextUnassigned + 1 - this.#phases[this.#nextUnassigned];
    }
    return NO_DECISION;
  }

  #unassignFrom(start: number): void {
    const state = this.#state;
    const { trail, values } = state;
    for (let place = start; place < state.trailLength; place++) {
      const literal = trail[place];
      values[literal] = values[literal ^ 1] = 0;
      this.#phases[literal >> 1] = 1 - (literal & 1);
      this.#activity.restore(literal >> 1);
    }
    state.head = state.trailLength = start;
    this.#nextUnassigned = 0;
  }

  /** In the last scope, forgets the satisfied clauses and the worse half of the learnt ones. */
  #clean(): void {
    const state = this.#state;
    const floor = this.#scopes.at(-1)?.clausesEnd ?? 0;
    const old = state.clauses.slice(floor, state.clausesEnd);
    const literalsOf = (clause: number): Int32Array =>
      old.subarray(clause + HEADER, clause + HEADER + old[clause]);
    const unsatisfied: number[] = [];
    for (let clause = 0; clause < old.length; clause += HEADER + old[clause]) {
      if (literalsOf(clause).every((literal) => state.values[literal] <= 0)) unsatisfied.push(clause);
    }
    const passing = unsatisfied
      .filter((clause) => old[clause + 1] > LASTING_GLUE)
      .sort((one, other) => old[one + 1] - old[other + 1] || other - one);
    const forgotten = new Set(passing.slice(passing.length >> 1));
    state.truncate(floor);
    for (const clause of unsatisfied)
      if (!forgotten.has(clause)) state.store(literalsOf(clause), old[clause], old[clause + 1]);
    this.#cleanings++;
    this.#sinceCleaning = 0;
  }
}
