/** Maps functions of few inputs: many constructions, of which the best are rewired for as long as the effort allows. */
import { range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import { Construction, type Making, type Style } from "./construction.ts";
import { Network, type Snapshot, type Target } from "./network.ts";
import { Resubstitution } from "./resubstitution.ts";
import { Rewiring } from "./rewiring.ts";
import { projected, reduced } from "./support.ts";

export interface Mapped extends Snapshot {
  /** The construction that it grew from, with the size and the outputs of that. */
  makings: Making[];
  builtSize: number;
  builtOutputs: number[];
}

export interface MappingEffort {
  lutSize: number;
  /** It scales the work. */
  zeal: number;
  random: Random;
  /** True once the search is to end with what it has. */
  isOver: () => boolean;
}

/** The usual work, in the units of `Network.work`: so many times that of the first construction, within two bounds. */
const [LEAST_WORK, MOST_WORK, CONSTRUCTIONS_OF_WORK] = [1.5e8, 2.5e9, 150];
/** The share of the work that goes into constructions, and how many of those go on to each round of rewiring. */
const CONSTRUCTING = 0.15;
const FINALISTS = [6, 3, 1];

export class NarrowMapper {
  readonly #network: Network;
  readonly #targets: Target[];
  readonly #effort: MappingEffort;
  readonly #finder: Resubstitution;
  readonly #rewiring: Rewiring;
  #least = 0;

  constructor(inputCount: number, targets: Target[], effort: MappingEffort) {
    [this.#network, this.#targets, this.#effort] = [new Network(inputCount, effort.isOver), targets, effort];
    this.#finder = new Resubstitution(this.#network, effort.lutSize, effort.random);
    this.#rewiring = new Rewiring(this.#network, targets, effort.lutSize, effort.random, this.#finder);
  }

  run(): Mapped {
    const [network, { zeal, isOver }] = [this.#network, this.#effort];
    this.#least = this.#lowerBound();
    let field = [this.#constructed(0)];
    const work = zeal * Math.min(MOST_WORK, Math.max(LEAST_WORK, CONSTRUCTIONS_OF_WORK * network.work));
    const isDone = (): boolean => isOver() || field.some(({ size }) => size <= this.#least);
    while (network.work < CONSTRUCTING * work && !isDone()) field.push(this.#constructed(field.length));
    for (const count of FINALISTS) {
      field = field.sort((one, other) => one.size - other.size).slice(0, count);
      const share = ((1 - CONSTRUCTING) * work) / FINALISTS.length / field.length;
      for (const place of field.keys()) if (!isDone()) field[place] = this.#walked(field[place], share);
    }
    return field.reduce((best, other) => (other.size < best.size ? other : best));
  }

  /** Each output that is no input or constant needs a table, unless another can serve; and a table takes only so many inputs. */
  #lowerBound(): number {
    const [network, targets] = [this.#network, this.#targets];
    const inputs = range(network.inputCount);
    const needs = targets.map((target) => {
      const local = projected(network, [target], inputs);
      return inputs.filter((input) => reduced(local, [input]).nodes.length === inputs.length).length;
    });
    const differ = (one: Target, other: Target): boolean =>
      one.on.some((bits, word) => (bits & other.off[word]) | (one.off[word] & other.on[word]));
    const distinct = targets.filter(
      (target, index) => needs[index] > 1 && targets.slice(0, index).every((other) => differ(target, other)),
    );
    return Math.max(distinct.length, Math.ceil((Math.max(...needs) - 1) / (this.#effort.lutSize - 1)));
  }

  #style(): Style {
    const { random } = this.#effort;
    return {
      isJoint: random.below(3) === 0,
      reuses: random.below(4) > 0,
      growth: 1.05 + random.below(70) / 100,
      boundSets: 150,
      shufflesCodes: random.below(2) === 0,
    };
  }

  #constructed(attempt: number): Mapped {
    const [network, { lutSize, random, isOver }] = [this.#network, this.#effort];
    const inputs = range(network.inputCount);
    network.restore({ luts: inputs.map(() => undefined), outputs: [], size: 0 });
    const style =
      attempt < 2
        ? { isJoint: attempt === 0, reuses: true, growth: 1.3, boundSets: 400, shufflesCodes: false }
        : this.#style();
    const { nodes, makings } = new Construction(
      network,
      lutSize,
      style,
      random,
      this.#finder,
      inputs,
    ).buildAll(this.#targets, inputs);
    network.outputs = [...nodes];
    network.sweep();
    const builtSize = network.size;
    for (const node of [...network.order].reverse())
      if (network.luts[node] && !isOver()) this.#rewiring.rewire(node);
    return { ...network.snapshot(), makings, builtSize, builtOutputs: [...nodes] };
  }

  /** Each round builds one node anew, which may cost a table, and then rewires. A round that ends worse is taken back. */
  #walked(start: Mapped, work: number): Mapped {
    const [network, { random, isOver }] = [this.#network, this.#effort];
    const anyNode = (): number => network.order[random.below(network.order.length)];
    let best: Snapshot = start;
    network.restore(start);
    for (const end = network.work + work; network.work < end && best.size > this.#least && !isOver();) {
      for (let left = network.order.length; left > 0 && network.work < end; left--)
        this.#rewiring.rewire(anyNode());
      if (network.size <= best.size) best = network.snapshot();
      else network.restore(best);
      if (best.size <= this.#least) break;
      this.#rewiring.rebuild(anyNode(), this.#style());
      if (network.size > best.size + 1) network.restore(best);
    }
    return { ...start, ...best };
  }
}
