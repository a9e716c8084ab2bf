/** Surveys a network state by state. */
import { untilLimit } from "../../analysis/errors.ts";
import { type Budget, OutOfRoom } from "../../engines/budget.ts";
import { StateGraph, type Visitor } from "../../engines/explorer/graph.ts";
import type { Excitations, Exciter } from "../machine/compile.ts";
import { setValue, valueOf } from "../machine/fields.ts";
import type { Machine } from "../machine/machine.ts";
import { classesOf, type RaceModel, Steps } from "../machine/steps.ts";
import { Survey, type SurveyRequest } from "./survey.ts";

/** Finds the steps from a state that change the excitation of a variable that waits. */
class Interference {
  readonly #machine: Machine;
  readonly #steps: Steps;
  readonly #survey: Survey;
  readonly #readers: number[][];
  /** For each variable, what works out the excitations of its readers alone. */
  readonly #exciters: (Exciter | undefined)[] = [];
  readonly #after: Excitations;
  readonly #next: Int32Array;
  #disabling: Int32Array | undefined;

  constructor(machine: Machine, steps: Steps, survey: Survey) {
    this.#machine = machine;
    this.#steps = steps;
    this.#survey = survey;
    this.#readers = machine.variables.map((): number[] => []);
    machine.reads.forEach((read, reader) => read.forEach((variable) => this.#readers[variable].push(reader)));
    this.#after = machine.newExcitations();
    this.#next = new Int32Array(machine.words);
  }

  /** The state after a step that disables something, if there is one. */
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
        this.#survey.grows = true;
      else {
        this.#survey.disabled.add(variable);
        this.#disabling ??= next.slice();
      }
    }
  }
}

/** A limit ends it with what is known. `isOutOfRoom` says whether more room would have helped. */
export function surveyExplicitly(
  request: SurveyRequest,
  race: RaceModel,
  budget: Budget,
): Survey & { isOutOfRoom?: boolean } {
  const { machine, forbidden, countsSets } = request;
  const survey = new Survey("explicit", request.display);
  const steps = new Steps(machine, race);
  const graph = new StateGraph(steps, [machine.initial], budget);
  const interference = new Interference(machine, steps, survey);
  const { excitations } = steps;

  const countChoices = (state: Int32Array): void => {
    let sets = 1n;
    for (const variable of excitations.excited.subarray(0, excitations.count)) {
      const { length } = machine.targetsOf(variable, state, excitations);
      if (length > 1) survey.isDeterministic = false;
      if (countsSets) sets *= BigInt(length + 1);
    }
    if (countsSets) survey.transitions += sets - 1n;
  };
  const visit: Visitor = (state, emit, index) => {
    if (forbidden && !survey.forbiddenRun && forbidden.holds(state)) {
      survey.forbiddenRun = graph.runTo(index);
      if (request.stopsAtForbidden) return true;
    }
    machine.excite(state, excitations);
    if (excitations.count === 0) {
      survey.stable.add(state);
      survey.stableRun ??= graph.runTo(index);
    }
    if (countsSets || (machine.hasModules && survey.isDeterministic)) countChoices(state);
    const disabling = interference.check(state, race);
    if (disabling) {
      survey.violating.add(state);
      survey.violation ??= [...graph.runTo(index), disabling];
      if (request.stopsAtViolation) return true;
    }
    steps.follow(state, emit);
    return false;
  };

  let isOutOfRoom = false;
  survey.limit = untilLimit(() => {
    try {
      survey.isComplete = graph.explore(visit) === undefined;
    } catch (error) {
      isOutOfRoom = error instanceof OutOfRoom;
      throw error;
    }
    if (survey.isComplete && request.wantsClasses)
      survey.terminalClasses = classesOf(machine, graph).terminal.length;
  });
  survey.states = BigInt(graph.size);
  if (!countsSets) survey.transitions = BigInt(graph.transitions);
  return Object.assign(survey, { isOutOfRoom });
}
