/** A command as a state graph over signal levels: all start at 0, and each symbol inverts its own. */
import { bitAt, wordsFor } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import { after, type Automaton, NO_STATE } from "./automaton.ts";

/** On the heap, for the lines of a state. */
const BYTES_OF_A_STATE = 400;

export function writeStateGraph(name: string, automaton: Automaton, budget: Budget): string {
  const { symbols, inputs, outputs } = automaton;
  const states = new StateSet(1 + wordsFor(symbols.length), budget, BYTES_OF_A_STATE);
  const arcs: string[] = [];
  states.add(new Int32Array(states.words));
  for (let index = 0; index < states.size && automaton.size > 0; index++) {
    const state = states.read(index);
    budget.tick(index, states.size);
    symbols.forEach((symbol, place) => {
      const next = state.slice();
      next[0] = after(automaton, state[0], place);
      next[1 + (place >>> 5)] ^= 1 << place;
      if (next[0] !== NO_STATE)
        arcs.push(`s${index} ${edgeOf(symbol, bitAt(next, 32 + place))} s${states.add(next)}`);
    });
  }
  const declared = (directive: string, isInput: boolean, isOutput: boolean): string[] => {
    const own = symbols.filter(
      (symbol) => inputs.has(symbol) === isInput && outputs.has(symbol) === isOutput,
    );
    return own.length > 0 ? [`${directive} ${own.join(" ")}`] : [];
  };
  return [
    `.model ${name.replace(/[\s#]+/g, "_")}`,
    ...declared(".inputs", true, false),
    ...declared(".outputs", false, true),
    ...declared(".internal", true, true),
    ".state graph",
    ...arcs,
    ".marking {s0}",
    ".end",
    "",
  ].join("\n");
}
