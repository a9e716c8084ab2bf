/** Builds lookup tables for targets by recursive separation. Each attempt makes other choices. */
import { range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import { widthOf } from "../function/model.ts";
import { BoundSets, type Estimate, type Step } from "./bound-set.ts";
import { type Lut, rewritten } from "./lut.ts";
import type { Network, Target } from "./network.ts";
import type { Resubstitution } from "./resubstitution.ts";
import { halvesOf, type Local, projected, reduced, smallSupport, withoutNode } from "./support.ts";

export interface Style {
  /** Whether the outputs are separated together, sharing g, for as long as that helps. */
  isJoint: boolean;
  /** Whether a target is expressed by the nodes that there are, where that takes fewer inputs. */
  reuses: boolean;
  /** By how much each further input is taken to raise the cost of a function. */
  growth: number;
  /** The most bound sets that a step tries. */
  boundSets: number;
  /** Whether classes get random codes, and not those of their order. */
  shufflesCodes: boolean;
}

/** How a node has come about. */
export type Making =
  | {
      kind: "separation";
      bound: number[];
      shared: number[];
      classes: number;
      wires: number[];
      rest: Making[];
    }
  | { kind: "split"; input: number; halves: Making[] }
  | { kind: "table"; node: number; fanins: number[] };

export interface Made {
  node: number;
  making: Making;
}

const LARGEST_BOUND_SET = 6;

export class Construction {
  readonly #network: Network;
  readonly #lutSize: number;
  readonly #style: Style;
  readonly #random: Random;
  readonly #finder: Resubstitution;
  /** The nodes that may be read. New ones join them. */
  readonly #divisors: number[];

  constructor(
    network: Network,
    lutSize: number,
    style: Style,
    random: Random,
    finder: Resubstitution,
    divisors: number[],
  ) {
    [this.#network, this.#lutSize, this.#style, this.#random, this.#finder] = [
      network,
      lutSize,
      style,
      random,
      finder,
    ];
    this.#divisors = [...divisors];
  }

  /** The targets are functions of the `support`. */
  buildAll(targets: Target[], support: number[]): { nodes: number[]; makings: Making[] } {
    const locals = targets.map((target) => this.#localOf([target], support));
    const wide = targets.filter((_, index) => locals[index].nodes.length > this.#lutSize);
    const joint = this.#style.isJoint && wide.length > 1 ? this.#localOf(wide, support) : undefined;
    const step = joint && this.#stepFor(joint, wide.length);
    const narrow = new Map(
      targets.flatMap((target, index) =>
        step && wide.includes(target) ? [] : [[target, locals[index].nodes] as const],
      ),
    );
    const made = new Map(
      [...narrow]
        .map(([target, nodes]) => ({ target, nodes, rank: nodes.length + this.#random.below(2) }))
        .sort((one, other) => one.rank - other.rank)
        .map(({ target, nodes }) => [target, this.build(target, nodes)]),
    );
    const makings = [...made.values()].map(({ making }) => making);
    if (!step) return { nodes: targets.map((target) => made.get(target)?.node as number), makings };
    const { left, separation } = this.#separate(joint, step);
    const rest = this.buildAll(wide, left);
    return {
      nodes: targets.map((target) => made.get(target)?.node ?? rest.nodes[wide.indexOf(target)]),
      makings: [...makings, { ...separation, rest: rest.makings }],
    };
  }

  build(target: Target, support: number[]): Made {
    let local = this.#localOf([target], support);
    if (this.#style.reuses && local.nodes.length > this.#lutSize) {
      const fewer = smallSupport(this.#network, target, this.#divisors, local.nodes.length, this.#random);
      if (fewer) local = this.#localOf([target], fewer);
    }
    if (local.nodes.length <= this.#lutSize) {
      const node = this.#nodeFor(this.#finder.over(target, local.nodes) as Lut);
      return { node, making: { kind: "table", node, fanins: local.nodes } };
    }
    const [step, split] = [this.#stepFor(local, 1), this.#splitFor(local)];
    if (!step || split.score < step.score) return this.#split(target, local, split.variable);
    const { left, separation } = this.#separate(local, step);
    const { node, making } = this.build(target, left);
    return { node, making: { ...separation, rest: [making] } };
  }

  #localOf(targets: Target[], support: number[]): Local {
    const local = projected(this.#network, targets, support);
    this.#network.work += 3 * support.length * local.tables.length * (local.tables[0].length + 100);
    return reduced(local, this.#random.shuffle([...support]));
  }

  #costOf(inputs: number): number {
    const excess = Math.max(0, inputs - this.#lutSize);
    return inputs < 2 ? 0 : (1 + excess / (this.#lutSize - 1)) * this.#style.growth ** excess;
  }

  #stepFor(local: Local, outputs: number): Step | undefined {
    const estimate: Estimate = (wires, inputs) => wires + outputs * this.#costOf(inputs);
    const sets = new BoundSets(local, estimate, this.#random);
    const size = Math.min(this.#lutSize, LARGEST_BOUND_SET, local.nodes.length - 1);
    const step =
      sets.best(size, this.#style.boundSets) ??
      (size === LARGEST_BOUND_SET ? sets.best(size - 1, this.#style.boundSets) : undefined);
    this.#network.work += sets.work;
    return step;
  }

  #splitFor({ nodes, tables }: Local): { variable: number; score: number } {
    const splits = nodes.map((_, variable) => {
      const [halves, others] = [
        tables.map((table) => halvesOf(table, variable, nodes.length)),
        withoutNode(nodes, variable),
      ];
      const sizes = [0, 1].map(
        (value) => reduced({ nodes: others, tables: halves.map((own) => own[value]) }, others).nodes.length,
      );
      return {
        variable,
        score: 1 + this.#costOf(sizes[0]) + this.#costOf(sizes[1]) + this.#random.below(400) / 1000,
      };
    });
    this.#network.work += 4 * nodes.length ** 2 * (tables[0].length + 100);
    return splits.reduce((best, split) => (split.score < best.score ? split : best));
  }

  /** One that is there already, if any has this function. */
  #nodeFor(lut: Lut): number {
    const { values } = this.#network;
    const node = this.#network.add(lut);
    const same = this.#divisors.find((other) =>
      values[other].every((bits, word) => bits === values[node][word]),
    );
    return same ?? this.#divisors[this.#divisors.push(node) - 1];
  }

  /** Makes the wires of g, and returns the inputs of h. */
  #separate(
    { nodes }: Local,
    { bound, shared, classOf, classes }: Step,
  ): { left: number[]; separation: Making & { kind: "separation" } } {
    const [fanins, width] = [bound.map((variable) => nodes[variable]), widthOf(classes)];
    const { shufflesCodes } = this.#style;
    const codes = classOf.map(() =>
      shufflesCodes ? this.#random.shuffle(range(2 ** width)) : range(2 ** width),
    );
    const wires = range(width).map((digit) => {
      const [on, off] = [1, 0].map((value) => {
        const table = new Int32Array(Math.ceil(classOf.length / 32));
        classOf.forEach(
          (own, column) =>
            (table[column >>> 5] |=
              Number(own >= 0 && ((codes[column & shared][own] >> digit) & 1) === value) << column),
        );
        return table;
      });
      // The free columns may spare the wire an input, or leave it a bare one.
      const wire = reduced({ nodes: fanins, tables: [on, off] }, fanins);
      const truth = new Uint8Array(2 ** wire.nodes.length).map(
        (_, column) => (wire.tables[0][column >>> 5] >>> column) & 1,
      );
      const lut = rewritten({ fanins: wire.nodes, truth });
      return lut.fanins.length === 1 ? lut.fanins[0] : this.#nodeFor(lut);
    });
    const kept = fanins.filter((_, place) => (shared >> place) & 1);
    const left = [...new Set([...nodes.filter((node) => !fanins.includes(node)), ...kept, ...wires])];
    return {
      left,
      separation: { kind: "separation", bound: fanins, shared: kept, classes, wires, rest: [] },
    };
  }

  #split(target: Target, { nodes }: Local, variable: number): Made {
    const [input, others] = [nodes[variable], withoutNode(nodes, variable)];
    const first = this.#random.below(2);
    const halves = [first, 1 - first].map((value) => {
      const [on, off] = [target.on, target.off].map((table) =>
        table.map((bits, word) => bits & (this.#network.values[input][word] ^ (value - 1))),
      );
      return this.build({ on, off }, others);
    });
    const node = this.#nodeFor(this.#finder.over(target, [input, ...halves.map((half) => half.node)]) as Lut);
    return { node, making: { kind: "split", input, halves: halves.map(({ making }) => making) } };
  }
}
