/** Where a network can end up from one state, with its inputs held: the outcome, after Brzozowski and Yoeli. */
import type { Budget } from "../../engines/budget.ts";
import type { Classes } from "../../engines/explorer/classes.ts";
import type { StateGraph, Successors } from "../../engines/explorer/graph.ts";
import { Interference } from "../explore/interference.ts";
import type { Display } from "../machine/display.ts";
import { stepsOf } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import { checkRacing, classesOf, graphFrom, type RaceModel, Steps } from "../machine/steps.ts";
import type { Witness } from "../machine/witness.ts";

const ENDINGS_SHOWN = 6;

export class Outcome {
  graph: StateGraph;
  transitions = 0;
  /** `gsw` also if that has been found to give the same states and classes. */
  race: RaceModel = "gsw";
  readonly #machine: Machine;
  readonly #wanted: RaceModel;
  readonly #budget: Budget;
  #classes: Classes | undefined;

  constructor(machine: Machine, race: RaceModel, start: Int32Array, budget: Budget) {
    this.#machine = machine;
    this.#wanted = race;
    this.#budget = budget;
    this.graph = graphFrom(machine, "gsw", [start], budget);
  }

  /** `watch` may wrap the graph's successors, through which every edge then passes once. */
  find(watch: (graph: StateGraph) => Successors = (graph) => graph.successors): this {
    if (this.#wanted === "gsw" || !this.#exploreUndisturbed()) {
      [this.race, this.graph] = [
        this.#wanted,
        graphFrom(this.#machine, this.#wanted, [this.graph.states.read(0)], this.#budget),
      ];
      this.graph.explore();
      this.transitions = this.graph.transitions;
    }
    this.#classes = classesOf(this.#machine, this.graph, watch(this.graph));
    return this;
  }

  /** If no single move disables another, each set of moves is a sequence of them, and the sets need only be counted. */
  #exploreUndisturbed(): boolean {
    const steps = new Steps(this.#machine, "gsw");
    const interference = new Interference(this.#machine, steps, { disabled: new Set(), grows: false });
    const disturbed = this.graph.explore((state, emit) => {
      this.#machine.excite(state, steps.excitations);
      checkRacing(steps.excitations.count);
      this.transitions += Number(steps.countSets(state));
      return interference.check(state, "gsw") !== undefined || steps.follow(state, emit);
    });
    return disturbed === undefined;
  }

  get classes(): Classes {
    return this.#classes as Classes;
  }

  get oscillates(): boolean {
    return this.classes.terminal.some((index) => this.classes.kindOf(index) === "oscillating");
  }

  get isDeterminate(): boolean {
    return this.classes.terminal.length === 1 && !this.oscillates;
  }

  /** Whether it oscillates, but only as long as some variables move in exact ties. */
  isMatchDependent(): boolean {
    if (!this.oscillates || this.race === "gsw") return false;
    const { graph, classes } = this;
    const single = new Steps(this.#machine, "gsw");
    const restricted = classesOf(this.#machine, graph, (index, visit) => {
      if (classes.kindOf(index) !== "oscillating") return;
      single.expand(graph.states.read(index), (next) => {
        const successor = graph.states.find(next);
        if (classes.componentOf[successor] === classes.componentOf[index]) visit(successor);
      });
    });
    return restricted.terminal.every((index) => restricted.kindOf(index) === "stable");
  }

  /** A shortest run into each of the first terminal classes, and once round if it oscillates. `lead` ends at the start. */
  endings(display: Display, lead: Int32Array[]): Witness[] {
    const { graph, classes } = this;
    const isStable = (index: number): boolean => classes.kindOf(index) === "stable";
    const ordered = classes.terminal.toSorted(
      (one, other) => Number(isStable(other)) - Number(isStable(one)),
    );
    const shown =
      ordered.length > ENDINGS_SHOWN
        ? [...ordered.slice(0, ENDINGS_SHOWN - 1), ...ordered.slice(-1)]
        : ordered;
    return shown.map((index) => {
      const run = [...lead, ...graph.runTo(index).slice(1)];
      const text = display.textOf(run[run.length - 1]);
      const others = ordered.length > 1 ? " Other delays lead elsewhere." : "";
      if (isStable(index))
        return {
          title: `Ends in ${text}`,
          summary: `This run comes to rest in ${text}.${others}`,
          steps: stepsOf(this.#machine, run),
        };
      const cycle = classes.fairCycle(graph, index).map((member) => graph.states.read(member));
      return {
        title: `Oscillates through ${text}`,
        summary: `This run never comes to rest, although no delay in it is infinite.${others}`,
        steps: stepsOf(this.#machine, [...run, ...cycle.slice(1)]),
        loop: run.length - 1,
        isFailure: true,
      };
    });
  }
}
