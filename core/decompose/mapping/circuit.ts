/** The mapped circuit as it grows: lookup tables on named signals. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { coverBetween } from "../../engines/bdd/cover.ts";
import { Bdd } from "../../engines/bdd/manager.ts";
import type { Budget } from "../../engines/budget.ts";
import { remembered } from "../../engines/memo.ts";
import type { Cover } from "../blocks/covers.ts";
import type { Ports } from "../function/model.ts";
import { type Lut, rewritten } from "./lut.ts";

const MOST_TABLES = 200_000;

function cubesOf({ fanins, truth }: Lut, bdd: Bdd): string[] {
  const from = (place: number, index: number): number =>
    place === fanins.length
      ? truth[index]
      : bdd.node(place, from(place + 1, index), from(place + 1, index | (1 << place)));
  const products = coverBetween(bdd, from(0, 0), from(0, 0))?.map((product) => new Map(product)) ?? [];
  return products.map((product) => fanins.map((_, place) => product.get(place) ?? "-").join(""));
}

/** Its first nodes are the inputs. Equal tables on equal fanins are one. */
export class Circuit {
  readonly #ports: Ports;
  readonly #luts: (Lut | undefined)[];
  readonly #depths: number[];
  readonly #byContent = new Map<string, number>();
  readonly #byName: Map<string, number>;

  constructor(ports: Ports) {
    this.#ports = ports;
    [this.#luts, this.#depths] = [ports.inputs.map(() => undefined), ports.inputs.map(() => 0)];
    this.#byName = new Map(ports.inputs.map(({ name }, node) => [name, node]));
  }

  nodeOf(name: string): number {
    return this.#byName.get(name) as number;
  }

  depthOf(name: string): number {
    return this.#depths[this.nodeOf(name)];
  }

  name(name: string, node: number): void {
    this.#byName.set(name, node);
  }

  /** Constants and tables of one input are taken into the table that reads them. */
  add({ fanins, truth }: Lut): number {
    const fixed = fanins.reduce((kept, fanin, place) => {
      const source = this.#luts[fanin];
      return source?.fanins.length === 0
        ? kept.map((_, index) => kept[(index & ~(1 << place)) | (source.truth[0] << place)])
        : kept;
    }, truth);
    const lut = rewritten({ fanins, truth: fixed }, (fanin) => {
      const source = this.#luts[fanin];
      return source?.fanins.length === 1 ? [source.fanins[0], source.truth[0]] : [fanin, 0];
    });
    if (lut.fanins.length === 1 && lut.truth[1] === 1) return lut.fanins[0];
    return remembered(this.#byContent, `${lut.fanins.join()} ${lut.truth.join("")}`, () => {
      if (this.#luts.length > MOST_TABLES)
        throw limitError(`The function takes more than ${formatCount(MOST_TABLES)} lookup tables.`);
      this.#depths.push(Math.max(-1, ...lut.fanins.map((fanin) => this.#depths[fanin])) + 1);
      return this.#luts.push(lut) - 1;
    });
  }

  /** Constants and buffers are among the covers, and not among the figures. */
  finished(
    claim: (name: string) => string,
    budget: Budget,
  ): { covers: Cover[]; luts: number; depth: number; maxFanin: number } {
    const [{ inputs, outputs }, bdd] = [this.#ports, new Bdd(32, budget)];
    const drivers = outputs.map(({ name }) => this.nodeOf(name));
    const live = new Set(drivers);
    for (const node of live) this.#luts[node]?.fanins.forEach((fanin) => live.add(fanin));
    const nodes = [...live].filter((node) => node >= inputs.length).sort((one, other) => one - other);
    const names = inputs.map(({ name }) => name);
    let inner = 0;
    for (const node of nodes)
      names[node] = drivers.includes(node) ? outputs[drivers.indexOf(node)].name : claim(`n${++inner}`);
    const tables = nodes.map((node) => {
      const lut = this.#luts[node] as Lut;
      return {
        inputs: lut.fanins.map((fanin) => names[fanin]),
        output: names[node],
        cubes: cubesOf(lut, bdd),
      };
    });
    const buffers = outputs.flatMap(({ name }, output) =>
      names[drivers[output]] === name
        ? []
        : [{ inputs: [names[drivers[output]]], output: name, cubes: ["1"] }],
    );
    return {
      covers: [...tables, ...buffers],
      luts: tables.filter((table) => table.inputs.length > 0).length,
      depth: drivers.reduce((most, node) => Math.max(most, this.#depths[node]), 0),
      maxFanin: tables.reduce((most, table) => Math.max(most, table.inputs.length), 0),
    };
  }
}
