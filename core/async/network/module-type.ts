/** A Moore machine whose next state may be a choice. */

/** Input `i` is bit `i` of a word. */
export const MAX_MODULE_INPUTS = 30;
const MOST_ENTRIES_TABLED = 1 << 16;

export interface ModuleState {
  name: string;
  /** One value for each output. */
  outputs: number[];
  /** Where the inputs under `mask` equal `bits`, these states may follow. None is the state itself. */
  rows: { mask: number; bits: number; next: number[] }[];
}

export class ModuleType {
  readonly name: string;
  readonly inputs: string[];
  readonly outputs: string[];
  readonly states: ModuleState[];
  /** Each set of next states that has come up. Number 0 is the empty set: the module is stable. */
  readonly excitations: number[][] = [[]];
  readonly #numbers = new Map([["", 0]]);
  readonly #table: Int32Array | undefined;

  constructor(name: string, inputs: string[], outputs: string[], states: ModuleState[]) {
    this.name = name;
    this.inputs = inputs;
    this.outputs = outputs;
    this.states = states;
    const entries = states.length * 2 ** inputs.length;
    this.#table = entries <= MOST_ENTRIES_TABLED ? new Int32Array(entries).fill(-1) : undefined;
  }

  /** An index into `excitations`. */
  excitationOf(state: number, inputs: number): number {
    const table = this.#table;
    if (!table) return this.#workOut(state, inputs);
    const entry = (state << this.inputs.length) | inputs;
    if (table[entry] < 0) table[entry] = this.#workOut(state, inputs);
    return table[entry];
  }

  #workOut(state: number, inputs: number): number {
    const matching = this.states[state].rows.filter(({ mask, bits }) => (inputs & mask) === bits);
    const next = [...new Set(matching.flatMap((row) => row.next))].sort((one, other) => one - other);
    const key = next.join();
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.excitations.push(next) - 1);
    return this.#numbers.get(key) as number;
  }
}

/** One module, since two cross-coupled gates would grant both sides when they move together. */
export const MUTEX = new ModuleType(
  "MUTEX",
  ["r1", "r2"],
  ["g1", "g2"],
  [
    {
      name: "0",
      outputs: [0, 0],
      rows: [
        { mask: 1, bits: 1, next: [1] },
        { mask: 2, bits: 2, next: [2] },
      ],
    },
    { name: "1", outputs: [1, 0], rows: [{ mask: 1, bits: 0, next: [0] }] },
    { name: "2", outputs: [0, 1], rows: [{ mask: 2, bits: 0, next: [0] }] },
  ],
);
