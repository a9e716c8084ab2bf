/** Maps a binary function to lookup tables. A wide one is separated on diagrams until its parts fit truth tables. */
import { nodesOf } from "../../engines/bdd/copying.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import type { UniqueNames } from "../../text/names.ts";
import { type Cube, cubesBetween } from "../blocks/products.ts";
import { separated } from "../blocks/separation.ts";
import { namesIn } from "../blocks/writing.ts";
import type { Effort } from "../exact/effort.ts";
import type { Signal } from "../function/model.ts";
import { inputsOf, partOf, withFewInputs } from "../function/parts.ts";
import type { Planes, Relation } from "../function/relation.ts";
import { tableOf } from "../function/truth.ts";
import { Circuit } from "./circuit.ts";
import type { Making } from "./construction.ts";
import type { Lut } from "./lut.ts";
import { NarrowMapper } from "./narrow.ts";
import { wideStepOf } from "./wide-step.ts";

/** The tree of separations. Under `rewiring` it is that of the network from which the final one grew. */
export type MappingStep =
  | {
      kind: "separation";
      v: string[];
      shared: string[];
      classes: number;
      wires: string[];
      steps: MappingStep[];
    }
  | { kind: "sum"; output: string; products: number }
  | { kind: "split"; input: string; steps: MappingStep[] }
  | { kind: "lut"; inputs: string[]; output: string }
  | { kind: "rewiring"; outputs: string[]; from: number; to: number; steps: MappingStep[] };

const [ALWAYS_NARROW, WIDEST_NARROW] = [10, 16];
/** Nodes of the diagrams times minterms, which is about what one construction on truth tables costs. */
const MOST_NARROW_WORK = 2 ** 28;
/** Nodes times the square of the inputs, which is about what separating step by step on diagrams costs. */
const MOST_WIDE_WORK = 2 ** 21;
/** `input ? high : low`, on these three in turn. */
const MULTIPLEXER = Uint8Array.of(0, 0, 1, 0, 0, 1, 1, 1);

export class Mapper {
  readonly circuit: Circuit;
  readonly wires: UniqueNames;
  readonly #lutSize: number;
  readonly #effort: Effort;
  readonly #random: Random;
  /** The signal that has been made for a half of a split, by the half's diagrams. */
  readonly #halves = new Map<string, string>();
  #labels = 0;

  constructor(whole: Relation, lutSize: number, effort: Effort, random: Random) {
    [this.circuit, this.wires] = [new Circuit(whole), namesIn([whole])];
    [this.#lutSize, this.#effort, this.#random] = [lutSize, effort, random];
  }

  /** Gives each output a node. `zeal` scales the search: 1 is the usual. */
  map(given: Relation, zeal: number): MappingStep[] {
    const relation = partOf(given, given.outputs, withFewInputs(given), this.#effort.budget);
    if (this.#isNarrow(relation, relation.planes)) return this.#mapNarrow(relation, zeal);
    const { size } = nodesOf(relation.bdd, relation.planes);
    if (size * relation.inputs.length ** 2 > MOST_WIDE_WORK) {
      if (relation.outputs.length > 1) return this.#mapApart(relation, zeal);
      const [on, off] = relation.planes;
      const cubes = cubesBetween(relation, on, relation.bdd.not(off), size);
      if (cubes) return [this.#mapSum(relation, cubes)];
    }
    const g = wideStepOf(
      relation,
      this.#lutSize,
      (input) => this.circuit.depthOf(relation.inputs[input].name),
      this.#effort.budget,
    );
    if (!g)
      return relation.outputs.length > 1 ? this.#mapApart(relation, zeal) : [this.#split(relation, zeal)];
    const kept = range(relation.inputs.length).filter((input) => !g.inputs.includes(input));
    const made = separated(
      relation,
      g,
      kept,
      `w${++this.#labels}`,
      { prefix: "", wires: this.wires, radix: 2 },
      this.#effort.budget,
    );
    if (made.g) this.#mapNarrow(made.g, 0);
    const [v, wires] = [g.inputs.map((input) => relation.inputs[input]), made.g?.outputs ?? []].map(
      (signals) => signals.map(({ name }) => name),
    );
    return [{ kind: "separation", v, shared: [], classes: g.count, wires, steps: this.map(made.rest, zeal) }];
  }

  #isNarrow(relation: Relation, planes: Planes): boolean {
    const { length } = inputsOf(relation, planes);
    return (
      length <= ALWAYS_NARROW ||
      (length <= WIDEST_NARROW && nodesOf(relation.bdd, planes).size * 2 ** length <= MOST_NARROW_WORK)
    );
  }

  /** Outputs stay together while their inputs fit a truth table, so that they can share. */
  #mapApart(relation: Relation, zeal: number): MappingStep[] {
    const groups: { outputs: Signal[]; planes: Planes }[] = [];
    relation.outputs.forEach((output, index) => {
      const planes = relation.planes.slice(2 * index, 2 * index + 2);
      const own = inputsOf(relation, planes);
      const home = groups.find(
        (group) =>
          inputsOf(relation, group.planes).some((input) => own.includes(input)) &&
          this.#isNarrow(relation, [...group.planes, ...planes]),
      );
      if (home)
        Object.assign(home, { outputs: [...home.outputs, output], planes: [...home.planes, ...planes] });
      else groups.push({ outputs: [output], planes });
    });
    return groups.flatMap(({ outputs, planes }) =>
      this.map(partOf(relation, outputs, planes, this.#effort.budget), zeal / groups.length),
    );
  }

  /** A tree of tables for each product, and one for their sum. */
  #mapSum({ inputs, outputs: [{ name }] }: Relation, cubes: Cube[]): MappingStep {
    /** A node that is `result` just where each of these has its value. */
    const whereAll = (literals: number[][], result: number): number => {
      const left = [...literals];
      for (;;) {
        const own = left.splice(0, this.#lutSize);
        const [hit, value] = [
          own.reduce((all, [, bit], place) => all | (bit << place), 0),
          left.length > 0 ? 1 : result,
        ];
        const truth = new Uint8Array(2 ** own.length).fill(1 - value).with(hit, value);
        const node = this.circuit.add({ fanins: own.map(([fanin]) => fanin), truth });
        if (left.length === 0) return node;
        left.push([node, 1]);
      }
    };
    const products = cubes.map((cube) =>
      whereAll(
        [...cube].map(([input, value]) => [this.circuit.nodeOf(inputs[input].name), value]),
        1,
      ),
    );
    this.circuit.name(
      name,
      whereAll(
        products.map((node) => [node, 0]),
        0,
      ),
    );
    return { kind: "sum", output: name, products: cubes.length };
  }

  #split(relation: Relation, zeal: number): MappingStep {
    const [{ bdd, order, inputs, planes }, steps] = [relation, [] as MappingStep[]];
    const halves = [0, 1].map((value) => {
      const half = planes.map((plane) => relation.fixed(plane, order[0], value));
      const numbers = new Map([...nodesOf(bdd, half)].map((node, number) => [node, number + 2]));
      const numberOf = (node: number): number => numbers.get(node) ?? node;
      const described = [...numbers.keys()].map((node) => {
        const level = bdd.levelOf(node);
        return [
          this.circuit.nodeOf(inputs[order[level]].name),
          numberOf(bdd.branch(node, level, 0)),
          numberOf(bdd.branch(node, level, 1)),
        ];
      });
      const key = `${half.map(numberOf).join()} ${described.join()}`;
      if (!this.#halves.has(key)) {
        const name = this.wires.claim(`w${++this.#labels}`);
        steps.push(...this.map(partOf(relation, [{ name, domain: 2 }], half, this.#effort.budget), zeal / 2));
        this.#halves.set(key, name);
      }
      return this.#halves.get(key) as string;
    });
    const input = inputs[order[0]].name;
    const fanins = [input, ...halves].map((name) => this.circuit.nodeOf(name));
    this.circuit.name(relation.outputs[0].name, this.circuit.add({ fanins, truth: MULTIPLEXER }));
    return { kind: "split", input, steps };
  }

  #mapNarrow({ bdd, inputs, outputs, order, planes }: Relation, zeal: number): MappingStep[] {
    const [circuit, effort] = [this.circuit, this.#effort];
    const targets = outputs.map((_, output) => {
      const [on, off] = planes
        .slice(2 * output, 2 * output + 2)
        .map((plane) => tableOf(bdd, plane, range(bdd.levels)));
      return { on, off };
    });
    const isOver = (): boolean => !effort.attempt(() => effort.budget.tick(0, 0));
    const mapped = new NarrowMapper(inputs.length, targets, {
      lutSize: this.#lutSize,
      zeal,
      random: this.#random,
      isOver,
    }).run();
    // The lowest level is variable 0.
    const names = order.toReversed().map((input) => inputs[input].name);
    const nodes = names.map((name) => circuit.nodeOf(name));
    const nodeOf = (own: number): number => {
      const lut = mapped.luts[own] as Lut;
      return (nodes[own] ??= circuit.add({ fanins: lut.fanins.map(nodeOf), truth: lut.truth }));
    };
    outputs.forEach(({ name }, output) => circuit.name(name, nodeOf(mapped.outputs[output])));

    mapped.builtOutputs.forEach((node, output) => (names[node] ??= outputs[output].name));
    const nameOf = (node: number): string => (names[node] ??= this.wires.claim(`w${++this.#labels}`));
    const namesOf = (own: number[]): string[] => own.toSorted((one, other) => other - one).map(nameOf);
    const stepOf = (making: Making): MappingStep => {
      if (making.kind === "table")
        return { kind: "lut", inputs: namesOf(making.fanins), output: nameOf(making.node) };
      if (making.kind === "split")
        return { kind: "split", input: nameOf(making.input), steps: making.halves.map(stepOf) };
      const { bound, shared, classes, wires, rest } = making;
      return {
        kind: "separation",
        v: namesOf(bound),
        shared: namesOf(shared),
        classes,
        wires: wires.map(nameOf),
        steps: rest.map(stepOf),
      };
    };
    const steps = mapped.makings.map(stepOf);
    if (mapped.size === mapped.builtSize) return steps;
    return [
      {
        kind: "rewiring",
        outputs: outputs.map(({ name }) => name),
        from: mapped.builtSize,
        to: mapped.size,
        steps,
      },
    ];
  }
}
