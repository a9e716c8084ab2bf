/** The strict model over all states at once: each node's excitation as decision diagrams over inputs and key nodes. */
import { Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { Budget } from "../../engines/budget.ts";
import { N_TYPE, P_TYPE, type Stage, type Structure, X } from "../network/network.ts";
import { carriersOf, type Drive } from "./excitation.ts";

export interface NodeFunctions {
  /** Where its excitation is 0, and 1. */
  is: [number, number];
  floats: number;
}

/** Nets that a stage reads, in the order of a walk from the outputs, so that those which work together lie together. */
function orderOf({ network, stages, keyNodes }: Structure): number[] {
  const stageOf = new Map(stages.flatMap((stage) => stage.nodes.map((net): [number, Stage] => [net, stage])));
  const [order, walked] = [new Set<number>(), new Set<Stage>()];
  const pending = [...network.inputs, ...keyNodes, ...network.outputs];
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    order.add(net);
    const stage = stageOf.get(net);
    if (stage && walked.size < walked.add(stage).size)
      for (const { gate, ends } of stage.switches) pending.push(gate, ...ends);
  }
  const variables = new Set([...network.inputs, ...keyNodes]);
  return [...order].filter((net) => variables.has(net));
}

export class StrictFunctions {
  readonly bdd: Bdd;
  /** The net of each level. */
  readonly variables: number[];
  readonly nodes = new Map<number, NodeFunctions>();
  /** For each stage, where it has a fight. */
  readonly fights: number[];
  readonly #structure: Structure;
  readonly #levels: Map<number, number>;

  constructor(structure: Structure, drive: Drive, budget: Budget) {
    this.#structure = structure;
    this.variables = orderOf(structure);
    this.#levels = new Map(this.variables.map((net, level) => [net, level]));
    const bdd = (this.bdd = new Bdd(this.variables.length, budget));
    this.fights = structure.stages.map((stage) => {
      const [any0, any1] = [0, 1].map((level) => this.reaching(stage, level, N_TYPE | P_TYPE));
      const [proper0, proper1] = carriersOf(drive).map((types, level) => this.reaching(stage, level, types));
      stage.nodes.forEach((net, node) =>
        this.nodes.set(net, {
          is: [bdd.without(proper0[node], any1[node]), bdd.without(proper1[node], any0[node])],
          floats: bdd.not(bdd.or(any0[node], any1[node])),
        }),
      );
      if (stage.nodes.length > 0) return bdd.any(any0.map((low, node) => bdd.and(low, any1[node])));
      const [{ ends, gate, on }] = stage.switches;
      return bdd.and(this.at(gate, on), bdd.xor(this.at(ends[0], 1), this.at(ends[1], 1)));
    });
  }

  /** Where a source or a key node has this level. */
  at(net: number, level: number): number {
    const constant = this.#structure.network.constants[net];
    return constant === undefined
      ? this.bdd.literal(this.#levels.get(net) as number, level)
      : Number(constant === level);
  }

  levelOf(net: number): number {
    return this.#levels.get(net) as number;
  }

  of(net: number): NodeFunctions {
    return this.nodes.get(net) as NodeFunctions;
  }

  /** For each node of a stage, where a path of these types leads from it to a source at this level. */
  reaching({ nodes, switches }: Stage, level: number, types: number): number[] {
    const { bdd } = this;
    const reach = new Map(nodes.map((net) => [net, FALSE]));
    const usable = switches.filter(({ type }) => (type & types) !== 0);
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const { ends, gate, on } of usable) {
        for (const [to, from] of [ends, ends.toReversed()]) {
          const old = reach.get(to);
          if (old === undefined) continue;
          reach.set(to, bdd.or(old, bdd.and(this.at(gate, on), reach.get(from) ?? this.at(from, level))));
          hasGrown ||= reach.get(to) !== old;
        }
      }
    }
    return [...reach.values()];
  }

  /** Whether a function holds however the nets that are X are completed. `values` is by net. */
  alwaysHolds(root: number, values: Uint8Array): boolean {
    const { bdd } = this;
    const seen = new Set([root]);
    for (const node of seen) {
      if (node === FALSE) return false;
      if (node === TRUE) continue;
      const level = bdd.levelOf(node);
      const value = values[this.variables[level]];
      for (const side of value === X ? [0, 1] : [value]) seen.add(bdd.branch(node, level, side));
    }
    return true;
  }

  /** The exact ternary extension: X also where some completion is unreliable or floats. */
  ternary(net: number, values: Uint8Array): number {
    const level = this.of(net).is.findIndex((root) => this.alwaysHolds(root, values));
    return level < 0 ? X : level;
  }

  /** With the constants, by net. */
  stateOf(assignment: Uint8Array): Uint8Array {
    const { constants } = this.#structure.network;
    return Uint8Array.from(constants, (level, net) => level ?? assignment[this.#levels.get(net) ?? -1] ?? 0);
  }

  /** The assignments that satisfy it, in the order of these nets with the first on top. Each is left in one array, by level. */
  *solutions(
    root: number,
    nets: number[],
    assignment = new Uint8Array(this.variables.length),
    place = 0,
  ): Generator<Uint8Array> {
    if (root === FALSE) return;
    if (place === nets.length) return void (yield assignment);
    const level = this.levelOf(nets[place]);
    for (const value of [0, 1]) {
      assignment[level] = value;
      yield* this.solutions(this.bdd.and(root, this.bdd.literal(level, value)), nets, assignment, place + 1);
    }
  }

  /** Where, within a set of states, every key node equals its excitation. */
  stable(within = TRUE): number {
    const { bdd } = this;
    const agrees = (net: number): number =>
      bdd.any(this.of(net).is.map((root, level) => bdd.and(root, this.at(net, level))));
    const keyNodes = this.#structure.keyNodes.toSorted(
      (one, other) => this.levelOf(other) - this.levelOf(one),
    );
    return keyNodes.reduce((states, net) => bdd.and(states, agrees(net)), within);
  }

  /** Where it holds whatever these nets are. */
  forAll(root: number, nets: number[]): number {
    const [{ bdd }, levels, known] = [
      this,
      new Set(nets.map((net) => this.levelOf(net))),
      new Map<number, number>(),
    ];
    const from = (node: number): number => {
      if (node <= TRUE) return node;
      const level = bdd.levelOf(node);
      if (!known.has(node)) {
        const [low, high] = [from(bdd.branch(node, level, 0)), from(bdd.branch(node, level, 1))];
        known.set(node, levels.has(level) ? bdd.and(low, high) : bdd.node(level, low, high));
      }
      return known.get(node) as number;
    };
    return from(root);
  }
}
