/** A network of lookup tables over a few inputs, with the whole truth table of each node. Nodes 0, 1, … are the inputs. */
import { range } from "../../engines/combinatorics.ts";
import { variableTable, wordsOf } from "../function/truth.ts";
import { evaluate, type Lut } from "./lut.ts";

/** Where a signal must be 1, and where 0. */
export interface Target {
  on: Int32Array;
  off: Int32Array;
}

/** Lookup tables never change, so this is all there is to keep. */
export interface Snapshot {
  luts: (Lut | undefined)[];
  outputs: number[];
  size: number;
}

export class Network {
  readonly inputCount: number;
  readonly words: number;
  /** By node; none for an input, and for a number that is free. */
  luts: (Lut | undefined)[];
  readonly values: Int32Array[];
  outputs: number[] = [];
  /** The lookup tables, each after those that it reads. */
  order: number[] = [];
  /** By node: how many tables and outputs read it, as of the last sweep. */
  readers: number[] = [];
  /** A measure of the time spent that is the same on every machine. */
  work = 0;

  readonly #checkpoint: () => unknown;

  constructor(inputCount: number, checkpoint: () => unknown) {
    this.#checkpoint = checkpoint;
    [this.inputCount, this.words] = [inputCount, wordsOf(inputCount)];
    this.luts = range(inputCount).map(() => undefined);
    this.values = range(inputCount).map((input) => variableTable(input, this.words));
  }

  /** Constants do not count. */
  get size(): number {
    return this.order.reduce((count, node) => count + Number(this.lutAt(node).fanins.length > 0), 0);
  }

  lutAt(node: number): Lut {
    return this.luts[node] as Lut;
  }

  add(lut: Lut): number {
    this.#checkpoint();
    const free = this.luts.indexOf(undefined, this.inputCount);
    const node = free < 0 ? this.luts.length : free;
    this.values[node] ??= new Int32Array(this.words);
    this.luts[node] = lut;
    this.order.push(node);
    this.simulate(node);
    return node;
  }

  simulate(node: number, values = this.values): void {
    this.work += evaluate(this.lutAt(node), values, values[node]);
  }

  /** Drops what no output needs, and puts the rest in order. */
  sweep(): void {
    const [readers, order] = [this.luts.map(() => 0), [] as number[]];
    const visit = (node: number): void => {
      if (readers[node]++ > 0 || node < this.inputCount) return;
      for (const fanin of this.lutAt(node).fanins) visit(fanin);
      order.push(node);
    };
    this.outputs.forEach(visit);
    for (let node = this.inputCount; node < readers.length; node++)
      if (readers[node] === 0) this.luts[node] = undefined;
    [this.readers, this.order] = [readers, order];
    this.work += 20 * readers.length;
  }

  /** The tables that depend on a node, in order. */
  dependantsOf(node: number): number[] {
    const depends = new Uint8Array(this.luts.length);
    depends[node] = 1;
    this.work += 10 * this.order.length;
    return this.order.filter(
      (other) =>
        other !== node && (depends[other] = Number(this.lutAt(other).fanins.some((fanin) => depends[fanin]))),
    );
  }

  snapshot(): Snapshot {
    return { luts: [...this.luts], outputs: [...this.outputs], size: this.size };
  }

  restore({ luts, outputs }: Snapshot): void {
    [this.luts, this.outputs] = [[...luts], [...outputs]];
    this.sweep();
    for (const node of this.order) this.simulate(node);
  }
}
