/** The race models on binary states: under `gsw` one excited variable moves at a time, and under `gmw` any set of them. */
import { type Budget, OutOfRoom } from "../../engines/budget.ts";
import { forEachSelection } from "../../engines/combinatorics.ts";
import { Classes } from "../../engines/explorer/classes.ts";
import { setValue, valueOf } from "../../engines/explorer/fields.ts";
import { type Emit, StateGraph, type Successors, type System } from "../../engines/explorer/graph.ts";
import type { Excitations } from "./compile.ts";
import type { Machine } from "./machine.ts";

export const RACE_MODELS = ["gsw", "gmw"] as const;
export type RaceModel = (typeof RACE_MODELS)[number];

/** With more, one state has more successors than any search can store. */
const MOST_RACING = 26;

export function checkRacing(count: number): void {
  if (count > MOST_RACING)
    throw new OutOfRoom(
      `${count} variables race at once, which gives one state more than 2^${MOST_RACING} successors.`,
      "Try --race gsw, or ternary simulation.",
    );
}

export class Steps implements System {
  readonly words: number;
  /** Of the state that is being expanded. */
  readonly excitations: Excitations;
  readonly #machine: Machine;
  readonly #race: RaceModel;
  readonly #next: Int32Array;

  constructor(machine: Machine, race: RaceModel) {
    this.words = machine.words;
    this.excitations = machine.newExcitations();
    this.#machine = machine;
    this.#race = race;
    this.#next = new Int32Array(machine.words);
  }

  expand(state: Int32Array, emit: Emit): void {
    this.#machine.excite(state, this.excitations);
    this.follow(state, emit);
  }

  /** Expands a state whose `excitations` have been worked out. */
  follow(state: Int32Array, emit: Emit): void {
    const { excitations, words } = this;
    const machine = this.#machine;
    const next = this.#next;
    for (let word = 0; word < words; word++) next[word] = state[word];
    if (this.#race === "gmw" && excitations.count > 1) return this.#followSets(state, emit);
    for (let position = 0; position < excitations.count; position++) {
      const variable = excitations.excited[position];
      const field = machine.variables[variable];
      if (field.element.kind === "gate") {
        next[field.word] ^= 1 << field.shift;
        emit(next);
      } else {
        for (const target of machine.targetsOf(variable, state, excitations)) {
          setValue(next, field, target);
          emit(next);
        }
      }
      next[field.word] = state[field.word];
    }
  }

  /** How many successors a state whose `excitations` have been worked out has under `gmw`. */
  countSets(state: Int32Array): bigint {
    const { excitations } = this;
    let sets = 1n;
    for (let position = 0; position < excitations.count; position++)
      sets *= BigInt(this.#machine.targetsOf(excitations.excited[position], state, excitations).length + 1);
    return sets - 1n;
  }

  #followSets(state: Int32Array, emit: Emit): void {
    const { excitations } = this;
    const next = this.#next;
    checkRacing(excitations.count);
    const excited = [...excitations.excited.subarray(0, excitations.count)];
    const fields = excited.map((variable) => this.#machine.variables[variable]);
    const targets = excited.map((variable) => this.#machine.targetsOf(variable, state, excitations));
    forEachSelection(
      targets.map(({ length }) => length),
      (position, choice) =>
        setValue(
          next,
          fields[position],
          choice < 0 ? valueOf(state, fields[position]) : targets[position][choice],
        ),
      () => emit(next),
    );
  }
}

/** Not yet explored. The inputs stay as they are in each root. */
export function graphFrom(
  machine: Machine,
  race: RaceModel,
  roots: Iterable<Int32Array>,
  budget: Budget,
): StateGraph {
  return new StateGraph(new Steps(machine, race), roots, budget);
}

/** Of an explored graph whose states begin with the machine's words. */
export function classesOf(
  machine: Machine,
  graph: StateGraph,
  successors: Successors = graph.successors,
): Classes {
  const state = new Int32Array(graph.states.words);
  return new Classes(graph.size, successors, (index) => machine.waitingIn(graph.states.read(index, state)));
}
