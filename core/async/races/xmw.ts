/** The extended multiple-winner model: races on ternary states, in which a variable may pass through X. */
import type { Budget } from "../../engines/budget.ts";
import { forEachSelection } from "../../engines/combinatorics.ts";
import { Classes } from "../../engines/explorer/classes.ts";
import { FieldAllocator, setValue, valueOf } from "../../engines/explorer/fields.ts";
import { StateGraph, type System } from "../../engines/explorer/graph.ts";
import { widen, X } from "../../netlist/ternary.ts";
import { checkRacing } from "../machine/steps.ts";
import type { Network } from "../network/model.ts";
import { gatesOf, type InputChange, type TernaryBounds } from "./ternary.ts";

/** The bounds are the least over all states, and over the outcome. */
export interface TernaryRace extends TernaryBounds {
  states: number;
  transitions: number;
}

export function ternaryRace(
  network: Network,
  before: Uint8Array,
  changes: InputChange[],
  budget: Budget,
): TernaryRace {
  const values = before.slice();
  const allocator = new FieldAllocator();
  const evaluated = ({ type, inputs, outputs }: Network["instants"][number]): number =>
    network.evaluatorOf(type)(values, inputs, values[outputs[0]]);
  const variables = [
    ...changes.map(([net, value]) => ({ net, excitation: (): number => value })),
    ...gatesOf(network).flatMap((gate) =>
      gate.isInstant ? [] : [{ net: gate.outputs[0], excitation: (): number => evaluated(gate) }],
    ),
  ].map((variable) => ({ ...variable, field: allocator.allocate(network.nets[variable.net], 3) }));

  const load = (state: Int32Array): Uint8Array => {
    for (const { net, field } of variables) values[net] = valueOf(state, field);
    for (const gate of network.instants) values[gate.outputs[0]] = evaluated(gate);
    return values;
  };
  const next = new Int32Array(allocator.words);
  const system: System = {
    words: allocator.words,
    expand(state, emit) {
      load(state);
      const excited = variables.flatMap(({ net, field, excitation }) => {
        const [value, target] = [values[net], excitation()];
        return value === target
          ? []
          : [{ field, value, targets: value === X || target === X ? [target] : [target, X] }];
      });
      checkRacing(excited.length);
      next.set(state);
      forEachSelection(
        excited.map(({ targets }) => targets.length),
        (position, choice) =>
          setValue(
            next,
            excited[position].field,
            excited[position].targets[choice] ?? excited[position].value,
          ),
        () => emit(next),
      );
    },
  };
  for (const { net, field } of variables) setValue(next, field, before[net]);
  const graph = new StateGraph(system, [next], budget);
  graph.explore();

  // A binary value must go whatever it is excited to; an X only if it keeps one excitation.
  const classes = new Classes(graph.size, graph.successors, (index) => {
    load(graph.states.read(index));
    return variables.flatMap(({ net, excitation }, variable) => {
      const [value, target] = [values[net], excitation()];
      return value === target ? [] : [4 * variable + (value === X ? X + target : value)];
    });
  });
  const [afterA, afterB] = [0, classes.terminal[0]].map((index) => load(graph.states.read(index)).slice());
  for (let index = 0; index < graph.size; index++) {
    widen(afterA, load(graph.states.read(index)));
    if (classes.isTerminal(index)) widen(afterB, values);
  }
  return {
    states: graph.size,
    transitions: graph.transitions,
    afterA,
    afterB,
  };
}
