/** The blocks of a separation, from the class of each assignment. Whatever chose the classes, h follows from them here. */
import { copying } from "../../engines/bdd/copying.ts";
import { FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { forgetting } from "../../engines/bdd/quantify.ts";
import type { Budget } from "../../engines/budget.ts";
import { range } from "../../engines/combinatorics.ts";
import type { UniqueNames } from "../../text/names.ts";
import { assignmentAt, type Signal, wholeSet, widthOf } from "../function/model.ts";
import { relationOfTable } from "../function/building.ts";
import { type Planes, Relation } from "../function/relation.ts";

/** A function g of some inputs. */
export interface Classes {
  inputs: number[];
  count: number;
  /** For each assignment in counting order; -1 where it is free. */
  classOf: Int32Array;
}

/** What a new block needs. */
export interface Naming {
  /** Stands before the names of the blocks. */
  prefix: string;
  wires: UniqueNames;
  radix: number;
}

/** For each class, the minterms in it. */
export function classSets(relation: Relation, { inputs, count, classOf }: Classes): number[] {
  // From the top of the diagrams down, each input with the step that it makes in the number of an assignment.
  const steps = inputs
    .map((input, place) => ({
      input,
      step: inputs.slice(place + 1).reduce((all, other) => all * relation.inputs[other].domain, 1),
    }))
    .sort((one, other) => relation.levels[one.input][0] - relation.levels[other.input][0]);
  const from = (depth: number, index: number): Map<number, number> => {
    if (depth === steps.length) return new Map([[classOf[index], TRUE]]);
    const { input, step } = steps[depth];
    const below = range(relation.inputs[input].domain).map((value) => from(depth + 1, index + value * step));
    const present = new Set(below.flatMap((sets) => [...sets.keys()]));
    return new Map(
      [...present].map((own) => [
        own,
        relation.select(
          input,
          below.map((sets) => sets.get(own) ?? FALSE),
        ),
      ]),
    );
  };
  const sets = from(0, 0);
  return range(count).map((own) => sets.get(own) ?? FALSE);
}

/** For each class of g, what the outputs must be there: planes over the `kept` inputs. */
export function mergedColumns(relation: Relation, g: Classes, kept: number[]): Planes[] {
  const forget = forgetting(relation.bdd, relation.levels.filter((_, input) => !kept.includes(input)).flat());
  return classSets(relation, g).map((set) =>
    relation.planes.map((plane) => forget(relation.bdd.and(plane, set))),
  );
}

/** Returns the block g and the rest, whose inputs are the `kept` ones and then g's wires. With one class there is no g. */
export function separated(
  relation: Relation,
  g: Classes,
  kept: number[],
  label: string,
  naming: Naming,
  budget: Budget,
): { g?: Relation; rest: Relation } {
  const { prefix, radix } = naming;
  const wires = range(widthOf(g.count, radix)).map((digit): Signal => ({
    name: naming.wires.claim(`${prefix}${label}_${digit}`.replaceAll(".", "_")),
    domain: radix,
  }));
  const ports = {
    name: `${prefix}h`,
    inputs: [...kept.map((input) => relation.inputs[input]), ...wires],
    outputs: relation.outputs,
  };
  const places = relation.order.filter((input) => kept.includes(input)).map((input) => kept.indexOf(input));
  const rest = new Relation(ports, budget, [...wires.map((_, digit) => kept.length + digit), ...places]);
  const levels = new Map(
    kept.flatMap((input, place) =>
      relation.levels[input].map((level, bit) => [level, rest.levels[place][bit]]),
    ),
  );
  const copy = copying(relation.bdd, rest.bdd, (level) => levels.get(level) as number);
  const columns = mergedColumns(relation, g, kept);
  rest.planes = rest.planes.map((_, plane) => {
    const from = (digit: number, code: number): number =>
      digit === wires.length
        ? copy(columns.at(code)?.[plane] ?? FALSE)
        : rest.select(
            kept.length + digit,
            range(radix).map((value) => from(digit + 1, code * radix + value)),
          );
    return from(0, 0);
  });
  if (wires.length === 0) return { rest };
  const codes = range(g.count).map((own) => assignmentAt(own, wires));
  const setAt = (assignment: number, digit: number): number =>
    g.classOf[assignment] < 0 ? wholeSet(wires[digit]) : 1 << codes[g.classOf[assignment]][digit];
  return {
    rest,
    g: relationOfTable(
      { name: prefix + label, inputs: g.inputs.map((input) => relation.inputs[input]), outputs: wires },
      setAt,
      budget,
    ),
  };
}

export function singleBlocks(
  relation: Relation,
  u: number[],
  g: Classes,
  naming: Naming,
  budget: Budget,
): Relation[] {
  const made = separated(relation, g, u, "g", naming, budget);
  return [...(made.g ? [made.g] : []), made.rest];
}

/** A double separation is two single ones: g2 leaves h′, and g1 separates that. */
export function doubleBlocks(
  relation: Relation,
  [g1, g2]: Classes[],
  naming: Naming,
  budget: Budget,
): Relation[] {
  const second = separated(relation, g2, g1.inputs, "g2", naming, budget);
  const [own, wires] = [range(g1.inputs.length), range(second.rest.inputs.length).slice(g1.inputs.length)];
  const first = separated(second.rest, { ...g1, inputs: own }, wires, "g1", naming, budget);
  // As the tables have it: the wires of g1 come first.
  const { rest } = first;
  const moved = [...rest.inputs.slice(wires.length), ...rest.inputs.slice(0, wires.length)];
  const h = new Relation(
    { name: rest.name, inputs: moved, outputs: rest.outputs },
    budget,
    rest.order.map((input) => moved.indexOf(rest.inputs[input])),
  );
  h.planes = rest.planes.map(copying(rest.bdd, h.bdd));
  return [first.g, second.g, h].filter((block) => block !== undefined);
}
