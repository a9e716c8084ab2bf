/** What one stage does in the charge-holding model. Identical stages, of any cell or fault, share their answers. */
import { remembered } from "../../engines/memo.ts";
import { type Circuit, flood, HAS_0, HAS_1 } from "../network/flooding.ts";
import { X } from "../network/network.ts";

export interface StageStep {
  /** For each state node. */
  next: number[];
  floats: boolean[];
  /** 0, 1, or X if only transistors that may be on would fight. */
  fight: number;
}

/** With more, the values of the signals do not fit in one number. */
const MOST_SIGNALS_REMEMBERED = 33;
const MOST_STEPS_REMEMBERED = 50_000;

export function valueOfSet(values: number): number {
  return values === HAS_0 ? 0 : values === HAS_1 ? 1 : X;
}

export function stepOf(circuit: Circuit, values: ArrayLike<number>): StageStep {
  const sure = flood(circuit, values, ({ gate, on }) => values[gate] === on);
  const possible = flood(circuit, values, ({ gate, on }) => values[gate] !== 1 - on);
  const isDriven = (node: number): boolean => sure.reached[sure.roots[node]] !== 0;
  const charges = new Uint8Array(circuit.nodeCount);
  for (const { node, signal } of circuit.states)
    if (!isDriven(node)) charges[possible.roots[node]] |= 1 << values[signal];
  return {
    next: circuit.states.map(({ node }) =>
      valueOfSet(
        possible.reached[possible.roots[node]] | (isDriven(node) ? 0 : charges[possible.roots[node]]),
      ),
    ),
    floats: circuit.states.map(({ node }) => possible.reached[possible.roots[node]] === 0),
    fight: sure.hasFight ? 1 : possible.hasFight ? X : 0,
  };
}

export class StageTable {
  readonly #circuit: Circuit;
  readonly #steps = new Map<number, StageStep>();

  constructor(circuit: Circuit) {
    this.#circuit = circuit;
  }

  /** `signals` are this stage's own nets, and `values` those of all nets. */
  step(signals: number[], values: Uint8Array): StageStep {
    let key = 0;
    for (let place = 0; place < signals.length; place++) key = 3 * key + values[signals[place]];
    const known = this.#steps.get(key);
    if (known) return known;
    const step = stepOf(
      this.#circuit,
      signals.map((net) => values[net]),
    );
    if (signals.length <= MOST_SIGNALS_REMEMBERED && this.#steps.size < MOST_STEPS_REMEMBERED)
      this.#steps.set(key, step);
    return step;
  }
}

export class StageTables {
  readonly #tables = new Map<string, StageTable>();

  of(circuit: Circuit): StageTable {
    const switches = circuit.switches.map(({ ends, gate, on }) => `${ends[0]} ${ends[1]} ${gate} ${on}`);
    const states = circuit.states.map(({ node, signal }) => `${node} ${signal}`);
    return remembered(
      this.#tables,
      `${circuit.nodeCount};${switches.join()};${states.join()}`,
      () => new StageTable(circuit),
    );
  }
}
