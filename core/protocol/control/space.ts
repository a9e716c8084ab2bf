/** All the runs of a control net, from all its initial states at once. Its edges are kept, since evaluating them is dear. */
import type { Budget } from "../../engines/budget.ts";
import { type Emit, StateGraph, type Successors } from "../../engines/explorer/graph.ts";
import { IntList } from "../../engines/int-list.ts";
import type { ControlMachine, Firing } from "./machine.ts";

export interface ControlRun {
  /** The value of each register at its start. */
  values: bigint[];
  firings: Firing[];
  /** How many firings come before those that can repeat for ever. */
  loop?: number;
}

export class ControlSpace {
  readonly machine: ControlMachine;
  readonly graph: StateGraph;
  /** The initial states are the first. */
  readonly roots: number;
  readonly #budget: Budget;
  readonly #firstEdges = new IntList();
  readonly #targets = new IntList();

  constructor(machine: ControlMachine, valuations: Iterable<bigint[]>, budget: Budget) {
    const expand = (state: Int32Array, emit: Emit): void =>
      machine.firingsIn(state).forEach((firing) => emit(machine.fire(state, firing)));
    function* starts(): Generator<Int32Array> {
      for (const values of valuations) yield machine.startWith(values);
    }
    [this.machine, this.#budget] = [machine, budget];
    this.graph = new StateGraph({ words: machine.words, expand }, starts(), budget);
    this.roots = this.graph.size;
  }

  explore(visit: (state: Int32Array, firings: Firing[], index: number) => void): void {
    const { machine, graph } = this;
    const next = new Int32Array(machine.words);
    this.#firstEdges.push(0);
    graph.explore((state, emit, index) => {
      const firings = machine.firingsIn(state);
      visit(state, firings, index);
      for (const firing of firings) {
        emit(machine.fire(state, firing, next));
        this.#targets.push(graph.states.find(next));
      }
      this.#firstEdges.push(this.#targets.length);
    });
  }

  readonly successors: Successors = (index, visit) => {
    const { items } = this.#firstEdges;
    if (index % 65_536 === 0) this.#budget.tick(0, 0);
    for (let edge = items[index]; edge < items[index + 1]; edge++) visit(this.#targets.items[edge]);
  };

  /** The states of a shortest path to a goal, if one has at most so many steps. It costs only what it sees. */
  pathFrom(root: number, isGoal: (index: number) => boolean, longest = Infinity): number[] | undefined {
    const parents = new Map([[root, { parent: -1, depth: 0 }]]);
    for (const [index, { depth }] of parents) {
      if (depth > longest) break;
      if (isGoal(index)) {
        const path = [];
        for (let at = index; at >= 0; at = parents.get(at)?.parent as number) path.push(at);
        return path.reverse();
      }
      this.successors(
        index,
        (next) => parents.has(next) || parents.set(next, { parent: index, depth: depth + 1 }),
      );
    }
    return undefined;
  }

  runAlong(states: Int32Array[]): ControlRun {
    const { machine } = this;
    const firings = states.slice(1).map((next, step) => {
      const leadsOn = (firing: Firing): boolean => machine.fire(states[step], firing).join() === next.join();
      return machine.firingsIn(states[step]).find(leadsOn) as Firing;
    });
    return { values: machine.valuesIn(states[0]), firings };
  }

  runThrough(path: number[]): ControlRun {
    return this.runAlong(path.map((index) => this.graph.states.read(index)));
  }
}
