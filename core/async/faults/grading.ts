/** What a fault does to a self-timed circuit, as seen on some nets and against all that the good circuit can show there. */
import { listSome } from "../../analysis/format.ts";
import type { Budget } from "../../engines/budget.ts";
import type { Classes } from "../../engines/explorer/classes.ts";
import { StateGraph, type System } from "../../engines/explorer/graph.ts";
import { edgesOf, NO_SUBSET, SubsetAutomaton } from "../../engines/explorer/subsets.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import type { Probe } from "../machine/compile.ts";
import { stepsOf } from "../machine/events.ts";
import { Machine } from "../machine/machine.ts";
import { classesOf, graphFrom, type RaceModel, Steps } from "../machine/steps.ts";
import type { Witness } from "../machine/witness.ts";
import type { Network } from "../network/model.ts";
import { type Fault, withFault } from "./sites.ts";

export type Effect = "out of turn" | "halts" | "hidden";

export interface Grade {
  effect: Effect;
  /** Whether every run shows it in the end, whatever the delays and the choices. */
  isCertain: boolean;
  witness(): Witness;
}

const NAMES_LISTED = 4;

/** For each terminal class, by component: a 1 for each observed net that changes within it. */
function activityOf(graph: StateGraph, classes: Classes, probe: Probe): Map<number, Uint8Array> {
  const firsts = new Map(
    classes.terminal.map((index) => [classes.componentOf[index], probe(graph.states.read(index)).slice()]),
  );
  const activity = new Map([...firsts].map(([component, { length }]) => [component, new Uint8Array(length)]));
  classes.componentOf.forEach((component, index) => {
    const [first, active] = [firsts.get(component), activity.get(component)];
    if (first && active)
      probe(graph.states.read(index)).forEach((value, net) => (active[net] |= value ^ first[net]));
  });
  return activity;
}

export class FaultGrader {
  readonly good: StateGraph;
  readonly #network: Network;
  readonly #observed: number[];
  readonly #race: RaceModel;
  readonly #budget: Budget;
  readonly #probe: Probe;
  readonly #classes: Classes;
  readonly #activity: Map<number, Uint8Array>;
  readonly #subsets: SubsetAutomaton;

  constructor(network: Network, observed: number[], race: RaceModel, budget: Budget) {
    const machine = new Machine(network);
    this.#network = network;
    this.#observed = observed;
    this.#race = race;
    this.#budget = budget;
    this.#probe = machine.probe(observed);
    this.good = graphFrom(machine, race, [machine.initial], budget);
    this.good.explore();
    this.#classes = classesOf(machine, this.good);
    this.#activity = activityOf(this.good, this.#classes, this.#probe);
    this.#subsets = new SubsetAutomaton(
      edgesOf(this.good, (state, next) => changesOf(this.#probe(state).slice(), this.#probe(next)).join()),
      budget,
    );
  }

  grade(fault: Fault): Grade {
    const machine = new Machine(withFault(this.#network, fault));
    const { words, initial } = machine;
    const [probe, steps] = [machine.probe(this.#observed), new Steps(machine, this.#race)];
    const wrongAtFirst = changesOf(this.#probe(this.good.states.read(0)), probe(initial));
    const paired = Int32Array.of(...initial, wrongAtFirst.length > 0 ? NO_SUBSET : 0);
    const system: System = {
      words: words + 1,
      expand: (state, emit) => {
        if (state[words] === NO_SUBSET) return;
        const before = probe(state).slice();
        steps.expand(state, (next) => {
          paired.set(next);
          paired[words] = this.#subsets.after(state[words], changesOf(before, probe(next)).join());
          emit(paired);
        });
      },
    };
    const graph = new StateGraph(system, [paired], this.#budget);
    let stray: number | undefined;
    graph.explore((state, emit, index) => {
      if (state[words] === NO_SUBSET) stray ??= index;
      system.expand(state, emit);
    });

    const classes = classesOf(machine, graph);
    const activity = activityOf(graph, classes, probe);
    const endings = classes.terminal.filter((index) => graph.states.read(index)[words] !== NO_SUBSET);
    const halts = endings.filter(
      (index) =>
        !this.#canRest(
          graph.states.read(index)[words],
          activity.get(classes.componentOf[index]) as Uint8Array,
        ),
    );
    const effect: Effect = stray !== undefined ? "out of turn" : halts.length > 0 ? "halts" : "hidden";
    const names = this.#observed.map((net) => this.#network.nets[net]);

    const witness = (): Witness => {
      const end = stray ?? halts.at(0) ?? endings[0];
      const run = graph.runTo(end);
      const cycle =
        stray === undefined && classes.kindOf(end) === "oscillating"
          ? classes.fairCycle(graph, end).slice(1)
          : [];
      const common = {
        title: fault.name,
        fault: fault.name,
        steps: stepsOf(machine, [...run, ...cycle.map((index) => graph.states.read(index))]),
        loop: cycle.length > 0 ? run.length - 1 : undefined,
        isFailure: effect !== "hidden",
      };
      if (effect === "hidden")
        return {
          ...common,
          summary: "The circuit hides this fault: the good one can do all that it is seen to do.",
        };
      if (effect === "halts") {
        const active = activity.get(classes.componentOf[end]) as Uint8Array;
        const still = listSome(
          names.filter((_, net) => active[net] === 0),
          NAMES_LISTED,
        );
        return {
          ...common,
          summary: "The circuit halts where the good one goes on.",
          ending: `From here ${still} can stay unchanged for ever.`,
        };
      }
      const after = probe(run[run.length - 1]).slice();
      if (run.length === 1)
        return {
          ...common,
          summary: `${listSome(
            wrongAtFirst.map((net) => names[net]),
            NAMES_LISTED,
          )} is wrong from the start.`,
        };
      const events = changesOf(probe(run[run.length - 2]), after)
        .map((net) => edgeOf(names[net], after[net]))
        .join(" ");
      return {
        ...common,
        summary: `${events} comes out of turn.`,
        ending: `The good circuit cannot show ${events} here.`,
      };
    };
    return { effect, isCertain: effect !== "hidden" && halts.length === endings.length, witness };
  }

  /** Whether the good circuit, from some state of a subset, can go on for ever while only the `active` nets change. */
  #canRest(subset: number, active: Uint8Array): boolean {
    const { states, successors } = this.good;
    const reached = new Set(this.#subsets.membersOf(subset));
    const values = this.#probe(states.read([...reached][0])).slice();
    for (const index of reached) {
      if (
        this.#activity.get(this.#classes.componentOf[index])?.every((changes, net) => changes <= active[net])
      )
        return true;
      successors(index, (next) => {
        if (changesOf(values, this.#probe(states.read(next))).every((net) => active[net] === 1))
          reached.add(next);
      });
    }
    return false;
  }
}

function changesOf(before: Uint8Array, after: Uint8Array): number[] {
  const changes: number[] = [];
  for (let net = 0; net < before.length; net++) if (before[net] !== after[net]) changes.push(net);
  return changes;
}
