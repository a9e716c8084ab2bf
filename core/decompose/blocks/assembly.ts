/** A function as blocks, by a list of separations that a result can keep. */
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Budget } from "../../engines/budget.ts";
import type { UniqueNames } from "../../text/names.ts";
import type { Relation } from "../function/relation.ts";
import { type Classes, doubleBlocks, singleBlocks } from "./separation.ts";
import { namesIn } from "./writing.ts";

export interface Separation {
  /** The block that it takes apart; none for the whole function. */
  block?: string;
  u: number[];
  /** g; or g1 and g2. */
  functions: (Omit<Classes, "classOf"> & { classOf: number[] })[];
}

export function separationOf(u: number[], functions: Classes[], block?: string): Separation {
  return { block, u, functions: functions.map((g) => ({ ...g, classOf: [...g.classOf] })) };
}

export class Assembly {
  /** Each comes after those that it reads. */
  blocks: Relation[];
  readonly separations: Separation[] = [];
  readonly whole: Relation;
  readonly radix: number;
  readonly #wires: UniqueNames;
  readonly #budget: Budget;

  constructor(whole: Relation, radix: number, budget: Budget, separations: Separation[] = []) {
    [this.whole, this.blocks, this.radix, this.#wires, this.#budget] = [
      whole,
      [whole],
      radix,
      namesIn([whole]),
      budget,
    ];
    for (const separation of separations) this.separate(separation);
  }

  blockNamed(name: string): Relation {
    const block = this.blocks.find((candidate) => candidate.name === name);
    if (block) return block;
    const names = this.blocks.map((other) => other.name);
    throw inputError(
      `--then: there is no block "${name}".`,
      didYouMean(name, names) ?? `The blocks are ${names.join(", ")}.`,
    );
  }

  separate(separation: Separation): void {
    const { block: name, u } = separation;
    const block = name === undefined ? this.whole : this.blockNamed(name);
    const functions = separation.functions.map((g) => ({ ...g, classOf: Int32Array.from(g.classOf) }));
    const naming = { prefix: name === undefined ? "" : `${name}.`, wires: this.#wires, radix: this.radix };
    const parts =
      functions.length === 1
        ? singleBlocks(block, u, functions[0], naming, this.#budget)
        : doubleBlocks(block, functions, naming, this.#budget);
    this.blocks = this.blocks.toSpliced(this.blocks.indexOf(block), 1, ...parts);
    this.separations.push(separation);
  }
}
