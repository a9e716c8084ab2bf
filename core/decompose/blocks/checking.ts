/** Whether an implementation realizes a function. Every `verified` comes from here. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { range } from "../../engines/combinatorics.ts";
import { gateDiagram } from "../../netlist/atomic/diagrams.ts";
import { elaborate } from "../../netlist/atomic/elaborate.ts";
import { joinParts } from "../../netlist/atomic/join.ts";
import { componentsOf, isLoop } from "../../netlist/atomic/loops.ts";
import type { Gate, Wiring } from "../../netlist/atomic/model.ts";
import { ONE } from "../../netlist/design.ts";
import { readBlif } from "../../netlist/blif.ts";
import { errorAt } from "../../text/scanner.ts";
import { isBinary, type Signal, valuesIn } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
import { blifName } from "./covers.ts";
import type { ValueTable } from "./multi-valued.ts";

export interface Comparison {
  wrongMinterms: bigint;
  wrongOutputs: number[];
  /** The first in counting order. */
  counterexample?: number[];
}

/** A combinational circuit, with its ports in the order of the function's, and each gate after those that it reads. */
export interface Implementation extends Wiring {
  elements: Gate[];
}

/** `takes` has, for each plane of the relation, the minterms at which the implementation gives that value. */
function compare(relation: Relation, takes: number[]): Comparison {
  const { bdd, planes, planesOf } = relation;
  const wrong = planesOf.map((own) => bdd.any(own.map((plane) => bdd.and(planes[plane], takes[plane]))));
  const any = bdd.any(wrong);
  return {
    wrongMinterms: bdd.count(any),
    wrongOutputs: range(wrong.length).filter((output) => wrong[output] !== FALSE),
    counterexample: any === FALSE ? undefined : relation.firstOf(any),
  };
}

export function readImplementation(
  source: Source,
  relation: Relation,
  isNamed: boolean,
  warn: Warn,
): Implementation {
  if (!isBinary(relation)) throw inputError(`${relation.name} has multi-valued signals, and BLIF has none.`);
  const design = readBlif(source);
  for (const item of design.modules.flatMap(({ items }) => items))
    if (item.kind === "unsupported" || (item.kind === "cell" && item.type.flipFlop))
      throw errorAt(item.span, "a latch cannot realize a function", "Expected a combinational model.");
  const part = elaborate(design, new Map(), { names: [], special: new Map() }, undefined, warn);
  const circuit = joinParts([part]);
  const components = componentsOf(circuit.elements as Gate[]);
  const [looping] = components.find(isLoop) ?? [undefined];
  if (looping) throw errorAt(looping.span, `a loop runs through ${looping.name}`);

  const matched = (nets: number[], signals: Signal[], noun: string): number[] => {
    const names = nets.map((net) => circuit.nets[net]);
    const missing = isNamed ? signals.find(({ name }) => !names.includes(blifName(name))) : undefined;
    if (missing)
      throw inputError(`${source.name} has no ${noun} ${missing.name}.`, didYouMean(missing.name, names));
    if (nets.length !== signals.length)
      throw inputError(
        `${source.name} has ${plural(nets.length, noun)}, and ${relation.name} has ${signals.length}.`,
      );
    return isNamed ? signals.map(({ name }) => nets[names.indexOf(blifName(name))]) : nets;
  };
  return {
    name: circuit.name,
    nets: circuit.nets,
    inputs: matched(circuit.inputs, relation.inputs, "input"),
    outputs: matched(circuit.outputs, relation.outputs, "output"),
    elements: components.flat(),
  };
}

/** The diagram of each net. */
export function netDiagrams(relation: Relation, { nets, inputs, elements }: Implementation): number[] {
  const diagrams: number[] = nets.map((_, net) => (net === ONE ? TRUE : FALSE));
  inputs.forEach((net, input) => (diagrams[net] = relation.has(input, 2)));
  for (const gate of elements)
    diagrams[gate.outputs[0]] = gateDiagram(relation.bdd, gate, (net) => diagrams[net]);
  return diagrams;
}

export function compareImplementation(relation: Relation, implementation: Implementation): Comparison {
  const diagrams = netDiagrams(relation, implementation);
  return compare(
    relation,
    implementation.outputs.flatMap((net) => [relation.bdd.not(diagrams[net]), diagrams[net]]),
  );
}

/** Each table comes after those that it reads. */
export function compareTables(relation: Relation, tables: ValueTable[]): Comparison {
  const { bdd } = relation;
  const takes = new Map(
    relation.inputs.map(({ name, domain }, input) => [
      name,
      range(domain).map((value) => relation.has(input, 1 << value)),
    ]),
  );
  const takenBy = ({ name }: Signal): number[] => takes.get(name) as number[];
  for (const { inputs, output, rows } of tables) {
    const sets = range(output.domain).map(() => FALSE);
    for (const row of rows) {
      const where = bdd.all(
        row.inputs.map((set, input) => bdd.any(valuesIn(set).map((value) => takenBy(inputs[input])[value]))),
      );
      sets[row.value] = bdd.or(sets[row.value], where);
    }
    takes.set(output.name, sets.with(0, bdd.not(bdd.any(sets))));
  }
  return compare(relation, relation.outputs.flatMap(takenBy));
}
