/** Steps in words: `y+`, `y-` and `arb=2`, with spaces between those of one step. */
import { inputError } from "../../analysis/errors.ts";
import { type Field, setValue, valueOf } from "../../engines/explorer/fields.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import { hasMove, type Machine, type Move } from "./machine.ts";

export function eventOf({ variables }: Machine, { variable, target }: Move): string {
  const { name, element } = variables[variable];
  return element.kind === "gate" ? edgeOf(name, target) : `${name}=${element.type.states[target].name}`;
}

export function inputEventsBetween({ inputs }: Machine, state: Int32Array, next: Int32Array): string[] {
  return inputs.flatMap((field) =>
    valueOf(state, field) === valueOf(next, field) ? [] : [edgeOf(field.name, valueOf(next, field))],
  );
}

export function stepBetween(machine: Machine, state: Int32Array, next: Int32Array): string {
  const moves = machine.movesBetween(state, next).map((move) => eventOf(machine, move));
  return [...inputEventsBetween(machine, state, next), ...moves].join(" ");
}

export function stepsOf(machine: Machine, states: Int32Array[]): string[] {
  return states.slice(1).map((next, index) => stepBetween(machine, states[index], next));
}

/** The moves that a step takes from variables that it leaves where they were. `due` are the moves in `state`. */
export function withdrawnBy(
  machine: Machine,
  state: Int32Array,
  next: Int32Array,
  due = machine.movesIn(state),
): Move[] {
  const after = machine.movesIn(next);
  return due.filter(
    ({ variable, target }) =>
      valueOf(state, machine.variables[variable]) === valueOf(next, machine.variables[variable]) &&
      !hasMove(after, { variable, target }),
  );
}

/** The states of a run. Any input may change in a step, and any excited variables may move. */
export function replay(machine: Machine, origin: Int32Array, steps: string[]): Int32Array[] {
  const states = [origin];
  for (const step of steps) {
    const state = states[states.length - 1];
    const possible = new Map<string, [Field, number]>();
    for (const field of machine.inputs)
      possible.set(edgeOf(field.name, 1 - valueOf(state, field)), [field, 1 - valueOf(state, field)]);
    for (const move of machine.movesIn(state))
      possible.set(eventOf(machine, move), [machine.variables[move.variable], move.target]);
    const next = state.slice();
    for (const event of step.split(" ")) {
      const change = possible.get(event);
      if (!change) throw inputError(`${event} cannot happen at step ${states.length}.`);
      setValue(next, ...change);
    }
    states.push(next);
  }
  return states;
}

/** A whole state as text, for a view to hand back. */
export function keyOf(machine: Machine, state: Int32Array): string {
  return Array.from(state.subarray(0, machine.words), (word) => (word >>> 0).toString(36)).join(".");
}

export function stateOfKey(machine: Machine, key: string): Int32Array {
  const state = Int32Array.from(key.split("."), (word) => parseInt(word, 36));
  const fits = machine.variables.every(
    (field) => field.element.kind === "gate" || valueOf(state, field) < field.element.type.states.length,
  );
  if (state.length !== machine.words || !fits) throw inputError("That is not a state of this network.");
  return state;
}
