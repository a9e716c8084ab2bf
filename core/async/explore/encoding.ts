/** A network as decision diagrams: a level for each bit of each variable. The inputs are constants. */
import { Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { orderByWiring } from "../../engines/bdd/ordering.ts";
import { type SymbolicEvent, UNUSED } from "../../engines/bdd/reachability.ts";
import { countBits } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { setValue, valueOf } from "../../engines/explorer/fields.ts";
import { gateDiagram } from "../../netlist/atomic/diagrams.ts";
import type { Machine, Move } from "../machine/machine.ts";

export type SymbolicMove = Move & SymbolicEvent;

export class Encoding {
  readonly bdd: Bdd;
  /** The diagram of each net. */
  readonly nets: number[];
  /** For each variable: one for each value that it can leave and each that it can move to from there. */
  readonly moves: SymbolicMove[][];
  readonly start: Uint8Array;
  readonly #machine: Machine;
  /** For each variable, the level of each of its bits. */
  readonly #levels: number[][] = [];
  readonly #spareLevels: number;

  /** With `hasNext`, the level below each bit is kept free for its next value. The inputs are those of `initial`. */
  constructor(machine: Machine, hasNext: boolean, budget: Budget, initial = machine.initial) {
    const { variables, network, inputs } = machine;
    const stride = hasNext ? 2 : 1;
    const bits = variables.reduce((sum, { mask }) => sum + countBits(mask), 0);
    const bdd = (this.bdd = new Bdd(stride * bits, budget));
    this.#machine = machine;
    this.#spareLevels = bdd.levels - bits;
    this.start = new Uint8Array(bdd.levels).fill(UNUSED);
    let level = 0;
    for (const variable of orderByWiring(machine.reads)) {
      this.#levels[variable] = range(countBits(variables[variable].mask)).map((bit) => {
        this.start[level] = (valueOf(initial, variables[variable]) >> bit) & 1;
        level += stride;
        return level - stride;
      });
    }

    this.nets = Array.from(network.start, (value) => (value === 1 ? TRUE : FALSE));
    network.inputs.forEach(
      (net, input) => (this.nets[net] = valueOf(initial, inputs[input]) === 1 ? TRUE : FALSE),
    );
    variables.forEach(({ element }, variable) => {
      element.outputs.forEach((net, pin) => {
        const high =
          element.kind === "gate"
            ? [1]
            : element.type.states.flatMap(({ outputs }, state) => (outputs[pin] ? [state] : []));
        this.nets[net] = bdd.any(high.map((value) => this.has(variable, value)));
      });
    });
    for (const gate of network.instants)
      this.nets[gate.outputs[0]] = gateDiagram(bdd, gate, (net) => this.nets[net]);
    this.moves = variables.map((_, variable) =>
      this.#movesOf(variable).filter(({ guard }) => guard !== FALSE),
    );
  }

  /** `offset` 1 speaks of the next value. */
  has(variable: number, value: number, offset = 0): number {
    return this.bdd.all(
      this.#levels[variable].map((level, bit) => this.bdd.literal(level + offset, (value >> bit) & 1)),
    );
  }

  /** The states in which nothing is excited. */
  stable(): number {
    return this.bdd.all(this.moves.flat().map(({ guard }) => this.bdd.not(guard)));
  }

  /** Of a set that depends on no next value. */
  countStates(set: number): bigint {
    return this.bdd.count(set) >> BigInt(this.#spareLevels);
  }

  /** The pairs of a state in the set and one that a set of moves leads to. */
  countSetSteps(set: number): bigint {
    const { bdd } = this;
    const choices = this.moves.map((moves, variable) => {
      const stays = this.#levels[variable].map((level) =>
        bdd.xor(bdd.literal(level), bdd.literal(level + 1, 0)),
      );
      return bdd.any([
        bdd.all(stays),
        ...moves.map(({ guard, target }) => bdd.and(guard, this.has(variable, target, 1))),
      ]);
    });
    return bdd.count(bdd.and(set, bdd.all(choices))) - this.countStates(set);
  }

  stateOf(assignment: Uint8Array): Int32Array {
    const state = this.#machine.initial.slice();
    this.#machine.variables.forEach((field, variable) =>
      setValue(
        state,
        field,
        this.#levels[variable].reduce((value, level, bit) => value | (assignment[level] << bit), 0),
      ),
    );
    return state;
  }

  #movesOf(variable: number): SymbolicMove[] {
    const { bdd, nets } = this;
    const { element } = this.#machine.variables[variable];
    const move = (from: number, target: number, condition: number): SymbolicMove => ({
      variable,
      target,
      guard: bdd.and(this.has(variable, from), condition),
      flips: this.#levels[variable].filter((_, bit) => ((from ^ target) >> bit) & 1),
    });
    if (element.kind === "gate") {
      const rises = gateDiagram(bdd, element, (net) => nets[net]);
      return [move(0, 1, rises), move(1, 0, bdd.not(rises))];
    }
    return element.type.states.flatMap(({ rows }, state) => {
      const conditions = new Map<number, number>();
      for (const { mask, bits, next } of rows) {
        const literals = element.inputs.flatMap((net, pin) =>
          (mask >> pin) & 1 ? [(bits >> pin) & 1 ? nets[net] : bdd.not(nets[net])] : [],
        );
        for (const target of next)
          conditions.set(target, bdd.or(conditions.get(target) ?? FALSE, bdd.all(literals)));
      }
      return [...conditions].map(([target, condition]) => move(state, target, condition));
    });
  }
}
