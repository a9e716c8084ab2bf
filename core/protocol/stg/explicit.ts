/** Checks a signal transition graph state by state, in one breadth-first pass. */
import { Bdd, FALSE } from "../../engines/bdd/manager.ts";
import { singletonOf } from "../../engines/bdd/layers.ts";
import { bitAt, lowestBit } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Emit, StateGraph } from "../../engines/explorer/graph.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { IntList } from "../../engines/int-list.ts";
import type { Stg } from "../../netlist/stg.ts";
import { initialValueFor, TokenGame } from "../../netlist/token-game.ts";
import { bitsFor } from "../engine/encoding.ts";
import { indeterminacyOf, transitionsAlong } from "./determinacy.ts";
import { Enabling } from "./enabling.ts";
import { checkGrowth } from "./pumping.ts";
import {
  blankSurvey,
  type Codes,
  type Effect,
  hasDummies,
  isLocal,
  type StepRule,
  stepRuleOf,
  type StgRequest,
  type StgSurvey,
} from "./survey.ts";

class Search {
  readonly #stg: Stg;
  readonly #game: TokenGame;
  readonly #survey: StgSurvey;
  readonly #budget: Budget;
  readonly #graph: StateGraph;
  readonly #enabling: Enabling;
  /** Absent if the properties are not wanted. */
  readonly #rule: StepRule | undefined;
  readonly #locals: Int32Array;
  /** For each code: the first state that has it, and then the signals that this enables. */
  readonly #codes: StateSet;
  readonly #firsts = new IntList();
  /** For each signal, the last state in which it was seen to have a transition enabled. */
  readonly #lastEnabled: Int32Array;
  readonly #hasFired: Uint8Array;
  readonly #due: Int32Array;
  readonly #next: Int32Array;
  readonly #code: Int32Array;
  readonly #before: Int32Array;
  readonly #after: Int32Array;

  constructor({ stg, mutexes }: StgRequest, game: TokenGame, survey: StgSurvey, budget: Budget) {
    [this.#stg, this.#game, this.#survey, this.#budget] = [stg, game, survey, budget];
    const expand = (): void => undefined;
    this.#graph = new StateGraph({ words: game.words, expand }, [game.initial], budget);
    this.#enabling = new Enabling(game, budget);
    this.#rule = mutexes && stepRuleOf(stg, mutexes);
    const { words } = this.#enabling;
    [this.#locals, this.#code, this.#before, this.#after] = range(4).map(() => new Int32Array(words));
    stg.signals.forEach((signal, index) => (this.#locals[index >>> 5] |= Number(isLocal(signal)) << index));
    this.#codes = new StateSet(words, budget);
    this.#lastEnabled = new Int32Array(stg.signals.length).fill(-1);
    this.#hasFired = new Uint8Array(stg.transitions.length);
    this.#due = new Int32Array(stg.transitions.length);
    this.#next = new Int32Array(game.words);
  }

  /** False if it gave up because a place got more tokens than it may have. */
  run(mostTokens: number): boolean {
    const [game, survey] = [this.#game, this.#survey];
    try {
      this.#graph.explore(
        (state, emit, index) => game.bound > mostTokens || this.#visit(state, emit, index, mostTokens),
      );
    } finally {
      [survey.states, survey.bound] = [BigInt(this.#graph.size), game.bound];
    }
    if (game.bound > mostTokens) return false;
    survey.placeBits.fill(Math.max(1, bitsFor(game.bound)));
    this.#hasFired.forEach((has, transition) => has && survey.fired.add(transition));
    if (!this.#rule || survey.violations.consistent) return true;
    survey.codes = () => this.#codeDiagrams();
    // Equal histories give equal values, so a graph with complete state coding is determinate.
    if (survey.violations.csc && (!survey.isDeterministic || hasDummies(this.#stg)))
      survey.violations.outputDeterminate = indeterminacyOf(game, this.#enabling, this.#budget);
    return true;
  }

  #runTo(index: number, ...more: number[]): number[] {
    return [...transitionsAlong(this.#game, this.#graph.runTo(index)), ...more];
  }

  #visit(state: Int32Array, emit: Emit, index: number, mostTokens: number): boolean {
    const [game, survey, due] = [this.#game, this.#survey, this.#due];
    const count = game.enable(state);
    for (let position = 0; position < count; position++) due[position] = game.enabled[position];
    if (count === 0) survey.violations.deadlockFree ??= { run: this.#runTo(index) };
    if (this.#rule) this.#enabling.signalsIn(state, this.#before);
    if (game.bound > mostTokens) return true;
    if (this.#rule) this.#compareCode(state, index);
    for (let position = 0; position < count; position++) {
      const transition = due[position];
      const { signal } = this.#stg.transitions[transition];
      const needed = initialValueFor(this.#stg.transitions[transition], game.hasChanged(state, signal));
      if (needed >= 0 && (survey.initial[signal] ??= needed) !== needed) {
        survey.violations.consistent = { run: this.#runTo(index, transition), signal };
        return true;
      }
      if (this.#lastEnabled[signal] === index) survey.isDeterministic = false;
      this.#lastEnabled[signal] = index;
      this.#hasFired[transition] = 1;
      const { bound } = game;
      const next = game.fire(state, transition, this.#next);
      if (game.bound > mostTokens) return true;
      if (game.bound > bound)
        for (const earlier of this.#graph.runTo(index)) checkGrowth(game, earlier, next);
      if (this.#rule) this.#checkStep(index, transition, signal);
      emit(next);
    }
    return false;
  }

  #checkStep(index: number, transition: number, mover: number): void {
    const [before, after] = [this.#before, this.#enabling.signalsIn(this.#next, this.#after)];
    for (let word = 0; word < after.length; word++) {
      const own = word === mover >>> 5 ? 1 << mover : 0;
      const disabled = before[word] & ~after[word] & ~own;
      const triggered = after[word] & (own | ~before[word]) & ~this.#locals[word];
      for (let bits = disabled; bits !== 0; bits &= bits - 1)
        this.#note(index, transition, "disables", 32 * word + lowestBit(bits));
      for (let bits = triggered; bits !== 0; bits &= bits - 1)
        this.#note(index, transition, "triggers", 32 * word + lowestBit(bits));
    }
  }

  #note(index: number, transition: number, effect: Effect, signal: number): void {
    const property = this.#rule?.(this.#stg.transitions[transition].signal, effect, signal);
    if (property === "outputPersistent") this.#survey.nonPersistent.add(signal);
    if (property)
      this.#survey.violations[property] ??= { run: this.#runTo(index, transition), signal, effect };
  }

  #compareCode(state: Int32Array, index: number): void {
    const [code, firsts, { violations, cscSignals }] = [this.#code, this.#firsts, this.#survey];
    for (let word = 0; word < code.length; word++) code[word] = state[this.#game.markingWords + word];
    const start = this.#codes.add(code) * (1 + code.length);
    if (start === firsts.length) {
      firsts.push(index);
      for (let word = 0; word < code.length; word++) firsts.push(this.#before[word]);
      return;
    }
    const first = firsts.items[start];
    violations.usc ??= { run: this.#runTo(index), other: this.#runTo(first) };
    for (let word = 0; word < code.length; word++) {
      const differing = (firsts.items[start + 1 + word] ^ this.#before[word]) & this.#locals[word];
      for (let bits = differing; bits !== 0; bits &= bits - 1) {
        const signal = 32 * word + lowestBit(bits);
        cscSignals.add(signal);
        violations.csc ??= { run: this.#runTo(index), other: this.#runTo(first), signal };
      }
    }
  }

  #codeDiagrams(): Codes {
    const signals = range(this.#stg.signals.length);
    const bdd = new Bdd(signals.length, { ...this.#budget, steps: Infinity });
    const codes: Codes = { bdd, signals, reached: FALSE, enabled: signals.map(() => FALSE) };
    for (let index = 0; index < this.#codes.size; index++) {
      const code = this.#codes.read(index);
      const point = singletonOf(
        bdd,
        Uint8Array.from(signals, (signal) => bitAt(code, signal)),
      );
      const enabled = this.#firsts.items.subarray(index * (1 + code.length) + 1);
      codes.reached = bdd.or(codes.reached, point);
      for (const signal of signals)
        if (bitAt(enabled, signal)) codes.enabled[signal] = bdd.or(codes.enabled[signal], point);
    }
    return codes;
  }
}

/** Most nets are safe, so it first tries one bit for each place. */
export function surveyExplicitly(request: StgRequest, survey: StgSurvey, budget: Budget): void {
  if (new Search(request, new TokenGame(request.stg, true), survey, budget).run(1)) return;
  Object.assign(survey, blankSurvey(request.stg));
  new Search(request, new TokenGame(request.stg), survey, budget).run(Infinity);
}
