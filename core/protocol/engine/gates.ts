/** The gates of a model, compiled. Bit `n` of a state is the value of net `n`. */
import { groupBy } from "../../engines/combinatorics.ts";
import type { Gate } from "../../netlist/atomic/model.ts";
import { compilePieces, fieldCode, gateCode, type Piece } from "../../netlist/atomic/straight-line.ts";
import type { Model } from "../model/model.ts";

/** What an event on one net can change. */
export interface Fanout {
  /** The nets of the zero-delay gates, each after those that it reads. */
  followers: number[];
  /** The nets of the other gates, apart from its own and those for which that is no hazard. */
  exposed: number[];
}

function netCode(net: number): string {
  return fieldCode({ word: net >>> 5, shift: net & 31, mask: 1 });
}

function excitationCode(gate: Gate): string {
  return `${gateCode(gate, netCode)}^${netCode(gate.outputs[0])}`;
}

export class CompiledGates {
  readonly model: Model;
  /** By net, as `excite` has left it. */
  readonly wasExcited: Uint8Array;
  readonly #pieces: Piece[];
  readonly #gates: Map<number, Gate>;
  readonly #readers: Map<number, { gate: Gate }[]>;
  readonly #order: Map<number, number>;
  readonly #single: (Piece | undefined)[];
  readonly #fanouts: (Fanout | undefined)[];

  constructor(model: Model) {
    const all = [...model.gates, ...model.instants];
    this.model = model;
    this.wasExcited = new Uint8Array(model.nets.length);
    this.#gates = new Map(all.map((gate) => [gate.outputs[0], gate]));
    this.#order = new Map(model.instants.map(({ outputs }, place) => [outputs[0], place]));
    this.#readers = groupBy(
      all.flatMap((gate) => gate.inputs.map((net) => ({ net, gate }))),
      ({ net }) => net,
    );
    [this.#single, this.#fanouts] = [model.nets.map(() => undefined), model.nets.map(() => undefined)];
    this.#pieces = compilePieces(
      model.gates.map(
        (gate) =>
          `excited[count]=${gate.outputs[0]};count+=results[${gate.outputs[0]}]=${excitationCode(gate)};`,
      ),
    );
  }

  /** Lists the nets of the excited gates, and returns how many. The list needs room for one more. */
  excite(state: Int32Array, into: Int32Array): number {
    let count = 0;
    for (let piece = 0; piece < this.#pieces.length; piece++)
      count = this.#pieces[piece](state, this.wasExcited, into, count);
    return count;
  }

  isExcited(state: Int32Array, net: number): boolean {
    const piece = (this.#single[net] ??= compilePieces([
      `count=${excitationCode(this.#gates.get(net) as Gate)};`,
    ])[0]);
    return piece(state, undefined, undefined, 0) === 1;
  }

  fanoutOf(net: number): Fanout {
    return (this.#fanouts[net] ??= this.#trace(net));
  }

  #trace(net: number): Fanout {
    const { inertial, rivals } = this.model;
    const [changed, exposed] = [new Set([net]), new Set<number>()];
    for (const source of changed)
      for (const { gate } of this.#readers.get(source) ?? [])
        (gate.isInstant ? changed : exposed).add(gate.outputs[0]);
    const placeOf = (follower: number): number => this.#order.get(follower) as number;
    return {
      followers: [...changed].slice(1).sort((one, other) => placeOf(one) - placeOf(other)),
      exposed: [...exposed].filter((own) => own !== net && !inertial.has(own) && rivals.get(own) !== net),
    };
  }
}
