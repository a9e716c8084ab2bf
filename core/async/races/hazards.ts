/** Hazards of the declared outputs, against their values before the inputs changed. */
import { wordsFor } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import type { Classes } from "../../engines/explorer/classes.ts";
import { StateGraph, type Successors, type System } from "../../engines/explorer/graph.ts";
import type { Probe } from "../machine/compile.ts";
import type { Machine } from "../machine/machine.ts";
import { type RaceModel, Steps } from "../machine/steps.ts";

export type Hazard = "none" | "static" | "dynamic" | "indefinite";

/** An output changes twice on some path exactly if some edge takes it back to its old value. */
export class HazardWatch {
  readonly #probe: Probe;
  readonly #old: Uint8Array;
  readonly #words: number;
  readonly #returned: Int32Array;
  /** For each state, a bit for each output that is not at its old value. */
  #changed = new Int32Array();

  /** `probe` gives the outputs. */
  constructor(probe: Probe, before: Int32Array) {
    this.#probe = probe;
    this.#old = probe(before).slice();
    this.#words = wordsFor(this.#old.length);
    this.#returned = new Int32Array(this.#words);
  }

  /** Takes an explored graph. */
  readonly watch = (graph: StateGraph): Successors => {
    const [words, returned] = [this.#words, this.#returned];
    const changed = (this.#changed = new Int32Array(words * graph.size));
    const state = new Int32Array(graph.states.words);
    for (let index = 0; index < graph.size && words > 0; index++)
      this.#probe(graph.states.read(index, state)).forEach(
        (value, output) => (changed[index * words + (output >> 5)] |= (value ^ this.#old[output]) << output),
      );
    return (index, visit) =>
      graph.successors(index, (successor) => {
        for (let word = 0; word < words; word++)
          returned[word] |= changed[index * words + word] & ~changed[successor * words + word];
        visit(successor);
      });
  };

  /** Once every edge has been watched. */
  hazards(classes: Classes): Hazard[] {
    const words = this.#words;
    const [endsChanged, endsUnchanged] = [new Int32Array(words), new Int32Array(words)];
    for (let index = 0; index < classes.componentOf.length; index++) {
      for (let word = 0; word < words && classes.isTerminal(index); word++) {
        endsChanged[word] |= this.#changed[index * words + word];
        endsUnchanged[word] |= ~this.#changed[index * words + word];
      }
    }
    return Array.from(this.#old, (_, output) => {
      const has = (set: Int32Array): boolean => ((set[output >> 5] >> output) & 1) === 1;
      if (has(endsChanged) && has(endsUnchanged)) return "indefinite";
      return !has(this.#returned) ? "none" : has(endsChanged) ? "dynamic" : "static";
    });
  }

  hasChanged(index: number, output: number): boolean {
    return ((this.#changed[index * this.#words + (output >> 5)] >> output) & 1) === 1;
  }
}

/** A shortest run from `start` on which a net has changed so many times since `before`. There must be one. */
export function runWithChanges(
  machine: Machine,
  race: RaceModel,
  { net, before, start, changes }: { net: number; before: Int32Array; start: Int32Array; changes: number },
  budget: Budget,
): Int32Array[] {
  const { words } = machine;
  const [steps, probe, counted] = [new Steps(machine, race), machine.probe([net]), new Int32Array(words + 1)];
  const old = probe(before)[0];
  const withCount = (state: Int32Array, count: number): Int32Array => {
    counted.set(state);
    counted[words] = count + (probe(state)[0] ^ old ^ (count & 1));
    return counted;
  };
  const system: System = {
    words: words + 1,
    expand: (state, emit) =>
      steps.expand(state, (next) => emit(withCount(next, Math.min(state[words], changes)))),
  };
  const graph = new StateGraph(system, [withCount(start, 0)], budget);
  return graph.runTo(graph.find((state) => state[words] >= changes) as number);
}
