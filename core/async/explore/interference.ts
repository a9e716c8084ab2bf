import { setValue, valueOf } from "../../engines/explorer/fields.ts";
import type { Excitations, Exciter } from "../machine/compile.ts";
import type { Machine } from "../machine/machine.ts";
import type { RaceModel, Steps } from "../machine/steps.ts";
import type { Survey } from "./survey.ts";

type Findings = Pick<Survey, "disabled" | "grows">;

/** Finds the steps from a state that change the excitation of a variable that waits. */
export class Interference {
  readonly #machine: Machine;
  readonly #steps: Steps;
  readonly #found: Findings;
  readonly #readers: number[][];
  /** For each variable, what works out the excitations of its readers alone. */
  readonly #exciters: (Exciter | undefined)[] = [];
  readonly #after: Excitations;
  readonly #next: Int32Array;
  #disabling: Int32Array | undefined;

  constructor(machine: Machine, steps: Steps, found: Findings) {
    this.#machine = machine;
    this.#steps = steps;
    this.#found = found;
    this.#readers = machine.variables.map((): number[] => []);
    machine.reads.forEach((read, reader) => read.forEach((variable) => this.#readers[variable].push(reader)));
    this.#after = machine.newExcitations();
    this.#next = new Int32Array(machine.words);
  }

  /** The state after a step that disables something, if there is one. The steps must have the state's excitations. */
  check(state: Int32Array, race: RaceModel): Int32Array | undefined {
    const { excited, count, numbers } = this.#steps.excitations;
    let isContended = false;
    this.#disabling = undefined;
    for (let position = 0; position < count; position++) {
      const readers = this.#readers[excited[position]];
      let reader = 0;
      while (reader < readers.length && numbers[readers[reader]] === 0) reader++;
      if (reader === readers.length) continue;
      isContended = true;
      this.#checkMovesOf(excited[position], state);
    }
    if (isContended && race === "gmw" && count > 2) {
      const waiting = [...excited.subarray(0, count)];
      this.#steps.follow(state, (next) => this.#compare(state, next, this.#machine.excite, waiting));
    }
    return this.#disabling;
  }

  #checkMovesOf(variable: number, state: Int32Array): void {
    const [machine, next, readers] = [this.#machine, this.#next, this.#readers[variable]];
    const exciter = (this.#exciters[variable] ??= machine.exciter(readers));
    next.set(state);
    for (const target of machine.targetsOf(variable, state, this.#steps.excitations)) {
      setValue(next, machine.variables[variable], target);
      this.#compare(state, next, exciter, readers);
    }
  }

  #compare(state: Int32Array, next: Int32Array, exciter: Exciter, variables: number[]): void {
    const [machine, before, after] = [this.#machine, this.#steps.excitations, this.#after];
    exciter(next, after);
    for (const variable of variables) {
      if (before.numbers[variable] === 0 || before.numbers[variable] === after.numbers[variable]) continue;
      if (valueOf(state, machine.variables[variable]) !== valueOf(next, machine.variables[variable]))
        continue;
      const kept = machine.targetsOf(variable, next, after);
      if (machine.targetsOf(variable, state, before).every((target) => kept.includes(target)))
        this.#found.grows = true;
      else {
        this.#found.disabled.add(variable);
        this.#disabling ??= next.slice();
      }
    }
  }
}
