/** Surveys a network state by state. It can be paused, so that another engine gets a turn, and then go on. */
import { untilLimit } from "../../analysis/errors.ts";
import { type Budget, OutOfRoom } from "../../engines/budget.ts";
import { type Emit, StateGraph } from "../../engines/explorer/graph.ts";
import { classesOf, type RaceModel, Steps } from "../machine/steps.ts";
import { Interference } from "./interference.ts";
import { Survey, type SurveyRequest } from "./survey.ts";

export class ExplicitSurvey {
  readonly survey: Survey;
  /** Whether it has only paused or run out of room, so that another engine might do better. */
  isUnfinished = true;
  readonly #request: SurveyRequest;
  readonly #race: RaceModel;
  readonly #steps: Steps;
  readonly #graph: StateGraph;
  readonly #interference: Interference;

  constructor(request: SurveyRequest, race: RaceModel, budget: Budget) {
    const { machine, display } = request;
    this.survey = new Survey("explicit", display);
    this.#request = request;
    this.#race = race;
    this.#steps = new Steps(machine, race);
    this.#graph = new StateGraph(this.#steps, [machine.initial], budget);
    this.#interference = new Interference(machine, this.#steps, this.survey);
  }

  /** Pauses once it has followed so many steps in all. A limit ends it with what is known. */
  run(mostSteps = Infinity): Survey {
    const [{ survey }, graph, { machine, wantsClasses, countsSets }] = [this, this.#graph, this.#request];
    survey.limit ??= untilLimit(() => {
      try {
        const end = graph.explore((state, emit, index) => {
          this.isUnfinished = graph.transitions > mostSteps;
          return this.isUnfinished || this.#visit(state, emit, index);
        });
        survey.isComplete = end === undefined;
      } catch (error) {
        this.isUnfinished = error instanceof OutOfRoom;
        throw error;
      }
      if (survey.isComplete && wantsClasses)
        survey.terminalClasses = classesOf(machine, graph).terminal.length;
    });
    survey.states = BigInt(graph.size);
    if (!countsSets) survey.transitions = BigInt(graph.transitions);
    return survey;
  }

  /** Returns whether to stop. */
  #visit(state: Int32Array, emit: Emit, index: number): boolean {
    const { survey } = this;
    const { machine, forbidden, countsSets, stopsAtForbidden, stopsAtViolation } = this.#request;
    const { excitations } = this.#steps;
    if (forbidden && !survey.forbiddenRun && forbidden.holds(state)) {
      survey.forbiddenRun = this.#graph.runTo(index);
      if (stopsAtForbidden) return true;
    }
    machine.excite(state, excitations);
    if (excitations.count === 0) {
      survey.stable.add(state);
      survey.stableRun ??= this.#graph.runTo(index);
    }
    if (countsSets) survey.transitions += this.#steps.countSets(state);
    if (machine.hasModules && survey.isDeterministic)
      survey.isDeterministic = excitations.excited
        .subarray(0, excitations.count)
        .every((variable) => machine.targetsOf(variable, state, excitations).length === 1);
    const disabling = this.#interference.check(state, this.#race);
    if (disabling) {
      survey.violating.add(state);
      survey.violation ??= [...this.#graph.runTo(index), disabling];
      if (stopsAtViolation) return true;
    }
    this.#steps.follow(state, emit);
    return false;
  }
}
