/**
 * A function on decision diagrams, so that a wide one is never expanded. Each input is coded in binary. A *plane* is where
 * one value of one output is forbidden; so a don't care, and a code that is no value, is in no plane.
 */
import { cofactoring } from "../../engines/bdd/copying.ts";
import { Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Ports, type Signal, valuesIn, wholeSet, widthOf } from "./model.ts";

/** A diagram for each value of each output, in order. */
export type Planes = number[];

export class Relation implements Ports {
  readonly name: string;
  readonly inputs: Signal[];
  readonly outputs: Signal[];
  readonly bdd: Bdd;
  readonly budget: Budget;
  /** The inputs, from the top of the diagrams down. */
  readonly order: number[];
  /** For each input, the level of each bit from the most significant. */
  readonly levels: number[][] = [];
  /** For each output, the numbers of its planes. */
  readonly planesOf: number[][];
  planes: Planes;
  readonly #cofactor: ReturnType<typeof cofactoring>;

  constructor({ name, inputs, outputs }: Ports, budget: Budget, order = range(inputs.length)) {
    [this.name, this.inputs, this.outputs, this.order] = [name, inputs, outputs, order];
    let [level, plane] = [0, 0];
    for (const input of order) this.levels[input] = range(widthOf(inputs[input].domain)).map(() => level++);
    this.planesOf = outputs.map(({ domain }) => range(domain).map(() => plane++));
    [this.bdd, this.budget] = [new Bdd(level, budget), budget];
    this.planes = range(plane).map(() => FALSE);
    this.#cofactor = cofactoring(this.bdd);
  }

  /** Goes to a child for each value of an input. The children must lie below it. */
  select(input: number, children: number[]): number {
    const levels = this.levels[input];
    const from = (bit: number, prefix: number): number =>
      bit === levels.length
        ? (children.at(prefix) ?? FALSE)
        : this.bdd.node(levels[bit], from(bit + 1, 2 * prefix), from(bit + 1, 2 * prefix + 1));
    return from(0, 0);
  }

  /** The minterms with each input in its set. */
  cube(sets: number[]): number {
    return this.order.reduceRight(
      (below, input) =>
        this.select(
          input,
          range(this.inputs[input].domain).map((value) => ((sets[input] >> value) & 1 ? below : FALSE)),
        ),
      TRUE,
    );
  }

  /** All the minterms, which leaves out the codes that are no values. */
  universe(): number {
    return this.cube(this.inputs.map(wholeSet));
  }

  has(input: number, set: number): number {
    return this.select(
      input,
      range(this.inputs[input].domain).map((value) => ((set >> value) & 1 ? TRUE : FALSE)),
    );
  }

  fixed(diagram: number, input: number, value: number): number {
    return this.levels[input].reduce(
      (node, level, bit, { length }) => this.#cofactor(node, level, (value >> (length - 1 - bit)) & 1),
      diagram,
    );
  }

  /** The set of each output at a minterm. */
  entryAt(minterm: number[], planes = this.planes): number[] {
    const bits = new Uint8Array(this.bdd.levels);
    minterm.forEach((value, input) =>
      this.levels[input].forEach(
        (level, bit, { length }) => (bits[level] = (value >> (length - 1 - bit)) & 1),
      ),
    );
    return this.entryOf(planes.map((plane) => (this.bdd.holds(plane, bits) ? TRUE : FALSE)));
  }

  /** The values of each output that these planes forbid nowhere. */
  entryOf(planes: Planes): number[] {
    return this.planesOf.map((own) =>
      own.reduce((set, plane, value) => set | (Number(planes[plane] === FALSE) << value), 0),
    );
  }

  /** The first minterm of a set that is not empty, in counting order. */
  firstOf(set: number): number[] {
    let left = set;
    return this.inputs.map((signal, input) => {
      const value = valuesIn(wholeSet(signal)).find(
        (own) => this.fixed(left, input, own) !== FALSE,
      ) as number;
      left = this.fixed(left, input, value);
      return value;
    });
  }

  /** Whether each output has just one value everywhere. */
  isComplete(): boolean {
    const [{ bdd }, universe] = [this, this.universe()];
    return this.planesOf.every((own) =>
      own.every((one, index) =>
        own.slice(index + 1).every((other) => bdd.or(this.planes[one], this.planes[other]) === universe),
      ),
    );
  }
}
