/**
 * Makes a network smaller by a random walk. A node is given other fanins, or is built anew, using every don't care that the
 * rest of the network and the outputs leave it. Whatever then has no reader is gone.
 */
import { range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import { Construction, type Style } from "./construction.ts";
import { type Lut, rewritten } from "./lut.ts";
import type { Network, Target } from "./network.ts";
import type { Resubstitution } from "./resubstitution.ts";

const TRIES_AT_A_NODE = 4;
const MOST_DIVISORS = 150;
/** A node that is built anew depends on at most so many others. */
const WIDEST_REBUILT = 11;

export class Rewiring {
  readonly #network: Network;
  readonly #targets: Target[];
  readonly #lutSize: number;
  readonly #random: Random;
  readonly #finder: Resubstitution;
  /** By node, its values if the chosen node were inverted. */
  readonly #inverted: Int32Array[] = [];

  constructor(network: Network, targets: Target[], lutSize: number, random: Random, finder: Resubstitution) {
    [this.#network, this.#targets, this.#lutSize, this.#random, this.#finder] = [
      network,
      targets,
      lutSize,
      random,
      finder,
    ];
  }

  /** Never adds a node. */
  rewire(node: number): void {
    const [network, random] = [this.#network, this.#random];
    const dependants = network.dependantsOf(node);
    const target = this.#targetOf(node, dependants);
    const { fanins } = network.lutAt(node);
    const divisors = this.#divisorsFor([node, ...dependants]);
    for (let trial = 0; trial < TRIES_AT_A_NODE; trial++) {
      // A fanin with few readers is the one worth losing.
      const ranked = this.#ranked(fanins, (fanin) =>
        fanin < network.inputCount ? 4 : network.readers[fanin],
      );
      const kept = ranked.slice(
        0,
        Math.max(0, fanins.length - 1 - random.below(trial === 0 ? this.#lutSize : 2)),
      );
      const lost = ranked[ranked.length - 1];
      const lut = this.#finder.find(
        target,
        kept,
        divisors.filter((divisor) => divisor !== lost && !kept.includes(divisor)),
      );
      if (lut) return this.#replace(node, lut, dependants);
    }
  }

  /** It may take more nodes than before. */
  rebuild(node: number, style: Style): void {
    const network = this.#network;
    const dependants = network.dependantsOf(node);
    const [inner, support] = [new Set([node]), new Set(network.lutAt(node).fanins)];
    const widest = this.#lutSize + 1 + this.#random.below(Math.max(1, WIDEST_REBUILT - this.#lutSize));
    while (support.size < widest) {
      const next = this.#ranked(
        [...support].filter((leaf) => leaf >= network.inputCount),
        (leaf) => network.readers[leaf],
      ).at(-1);
      if (next === undefined) break;
      support.delete(next);
      inner.add(next);
      for (const fanin of network.lutAt(next).fanins) if (!inner.has(fanin)) support.add(fanin);
    }
    const doomed = [...inner].filter((own) => own === node || network.readers[own] === 1);
    const divisors = this.#divisorsFor([...doomed, ...dependants]);
    const construction = new Construction(
      network,
      this.#lutSize,
      style,
      this.#random,
      this.#finder,
      divisors,
    );
    const made = construction.build(this.#targetOf(node, dependants), [...support]).node;
    this.#replace(node, { fanins: [made], truth: Uint8Array.of(0, 1) }, dependants);
  }

  /** The heavier first, but by chance too. */
  #ranked(nodes: number[], weightOf: (node: number) => number): number[] {
    this.#network.work += 40 * nodes.length;
    return nodes
      .map((node) => ({ node, rank: weightOf(node) * (20 + this.#random.below(100)) }))
      .sort((one, other) => other.rank - one.rank)
      .map(({ node }) => node);
  }

  /** Those that many read come first, so that the others lose their last readers. */
  #divisorsFor(barred: number[]): number[] {
    const { inputCount, order, readers, outputs } = this.#network;
    const allowed = [...range(inputCount), ...order].filter((node) => !barred.includes(node));
    return this.#ranked(allowed, (node) =>
      node < inputCount || outputs.includes(node) ? 4 : Math.min(4, readers[node]),
    ).slice(0, MOST_DIVISORS);
  }

  /** Its present values, wherever the other ones would spoil an output. */
  #targetOf(node: number, dependants: number[]): Target {
    const network = this.#network;
    const [values, own] = [[...network.values], network.values[node]];
    for (const changed of [node, ...dependants])
      values[changed] = this.#inverted[changed] ??= new Int32Array(network.words);
    for (let word = 0; word < own.length; word++) values[node][word] = ~own[word];
    for (const dependant of dependants) network.simulate(dependant, values);
    const [on, off] = [new Int32Array(own.length), new Int32Array(own.length)];
    network.outputs.forEach((output, index) => {
      const [value, wanted] = [values[output], this.#targets[index]];
      if (value === network.values[output]) return;
      for (let word = 0; word < own.length; word++) {
        const cares = (value[word] & wanted.off[word]) | (~value[word] & wanted.on[word]);
        on[word] |= cares & own[word];
        off[word] |= cares & ~own[word];
      }
      network.work += 3 * own.length;
    });
    return { on, off };
  }

  #replace(node: number, lut: Lut, dependants: number[]): void {
    const network = this.#network;
    network.luts[node] = lut;
    const [source = node] = lut.fanins;
    if (lut.fanins.length === 0 && dependants.length > 0)
      this.#absorbConstant(node, lut.truth[0], dependants);
    if (lut.fanins.length === 1) this.#bypass(node, source, lut.truth[0]);
    for (const changed of [
      ...(lut.fanins.length === 1 && source >= network.inputCount ? [source] : []),
      node,
      ...dependants,
    ])
      network.simulate(changed);
    network.sweep();
  }

  #absorbConstant(node: number, value: number, dependants: number[]): void {
    const network = this.#network;
    for (const dependant of dependants) {
      const { fanins, truth } = network.lutAt(dependant);
      const bit = 1 << fanins.indexOf(node);
      if (fanins.includes(node))
        network.luts[dependant] = rewritten({
          fanins,
          truth: truth.map((_, index) => truth[value ? index | bit : index & ~bit]),
        });
    }
  }

  /** The node only copies or inverts its source. An output that is inverted turns the source round, if that is no output too. */
  #bypass(node: number, source: number, inverts: number): void {
    const network = this.#network;
    const turns = Number(
      inverts === 1 &&
        source >= network.inputCount &&
        network.outputs.includes(node) &&
        !network.outputs.includes(source),
    );
    for (const reader of network.order) {
      const lut = network.lutAt(reader);
      if (lut.fanins.some((fanin) => fanin === node || (fanin === source && turns)))
        network.luts[reader] = rewritten(lut, (fanin) =>
          fanin === node ? [source, inverts ^ turns] : [fanin, fanin === source ? turns : 0],
        );
    }
    const turned = network.luts[source];
    if (turns && turned)
      network.luts[source] = { fanins: turned.fanins, truth: turned.truth.map((value) => 1 - value) };
    if (inverts === turns)
      network.outputs = network.outputs.map((output) => (output === node ? source : output));
  }
}
