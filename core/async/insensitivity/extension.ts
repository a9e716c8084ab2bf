/** Judges one delay extension against its network, which has no instantaneous gates. */
import type { Budget } from "../../engines/budget.ts";
import { findComponents } from "../../engines/explorer/components.ts";
import { StateGraph, type System } from "../../engines/explorer/graph.ts";
import { edgesOf, NO_SUBSET, SubsetAutomaton } from "../../engines/explorer/subsets.ts";
import { hasMove, type Machine, type Move } from "../machine/machine.ts";
import { graphFrom, type RaceModel, Steps } from "../machine/steps.ts";

function lacking(moves: Move[], others: Move[]): Move | undefined {
  return moves.find((move) => !hasMove(others, move));
}

/** Follows the names of the moving variables through the network's subset automaton. */
export function traceMonitor(
  original: Machine,
  race: RaceModel,
  budget: Budget,
): (subset: number, moves: Move[]) => number {
  const labelOf = (moves: Move[]): string => moves.map(({ variable }) => variable).join();
  const graph = graphFrom(original, race, [original.initial], budget);
  const subsets = new SubsetAutomaton(
    edgesOf(graph, (state, next) => labelOf(original.movesBetween(state, next))),
    budget,
  );
  return (subset, moves) => subsets.after(subset, labelOf(moves));
}

export class Extension {
  readonly #original: Machine;
  readonly #extension: Machine;
  readonly #race: RaceModel;
  readonly #budget: Budget;

  constructor(original: Machine, extension: Machine, race: RaceModel, budget: Budget) {
    this.#original = original;
    this.#extension = extension;
    this.#race = race;
    this.#budget = budget;
  }

  /** A shortest run whose last move the network cannot make. Up to it, every state projects to a reachable one. */
  unsafeRun(): Int32Array[] | undefined {
    const graph = this.#newGraph();
    const strayMove = (state: Int32Array): Move | undefined =>
      lacking(this.#ownMoves(state), this.#original.movesIn(state));
    const found = graph.find((state) => strayMove(state) !== undefined);
    if (found === undefined) return undefined;
    const state = graph.states.read(found);
    return [...graph.runTo(found), this.#extension.stateAfter(state, [strayMove(state) as Move])];
  }

  /** A shortest run whose names, without the buffers, are no trace of the network. */
  foreignRun(): Int32Array[] | undefined {
    const { words, initial } = this.#extension;
    const monitor = traceMonitor(this.#original, this.#race, this.#budget);
    const [steps, paired] = [new Steps(this.#extension, this.#race), Int32Array.of(...initial, 0)];
    const system: System = {
      words: words + 1,
      expand: (state, emit) =>
        steps.expand(state, (next) => {
          paired.set(next);
          paired[words] = monitor(state[words], this.#original.movesBetween(state, next));
          emit(paired);
        }),
    };
    const graph = new StateGraph(system, [paired], this.#budget);
    const found = graph.find((state) => state[words] === NO_SUBSET);
    return found === undefined ? undefined : graph.runTo(found);
  }

  /** What the buffers can do by themselves: always offer every move of the network in the end, and never cycle. */
  bufferProperties(): { states: number; isComplete: boolean; isLivelockFree: boolean } {
    const graph = this.#newGraph();
    graph.explore();
    const firstBuffer = this.#original.variables.length;
    const bufferSteps = (index: number): number[] => {
      const state = graph.states.read(index);
      const moves = this.#extension.movesIn(state).filter(({ variable }) => variable >= firstBuffer);
      return moves.map((move) => graph.states.find(this.#extension.stateAfter(state, [move])));
    };
    const offersAll = new Uint8Array(graph.size);
    let isLivelockFree = true;
    findComponents(
      graph.size,
      (index, visit) => bufferSteps(index).forEach((successor) => visit(successor)),
      (members) => {
        this.#budget.tick(members[0], graph.size);
        const offers = members.some((member) => {
          const state = graph.states.read(member);
          return (
            !lacking(this.#original.movesIn(state), this.#ownMoves(state)) ||
            bufferSteps(member).some((next) => offersAll[next])
          );
        });
        for (const member of members) offersAll[member] = Number(offers);
        isLivelockFree &&= members.length === 1;
      },
    );
    return { states: graph.size, isComplete: !offersAll.includes(0), isLivelockFree };
  }

  #newGraph(): StateGraph {
    return graphFrom(this.#extension, this.#race, [this.#extension.initial], this.#budget);
  }

  /** The extension's moves of the network's own variables. */
  #ownMoves(state: Int32Array): Move[] {
    return this.#extension
      .movesIn(state)
      .filter(({ variable }) => variable < this.#original.variables.length);
  }
}
