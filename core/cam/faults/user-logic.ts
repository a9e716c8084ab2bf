/** A user's own prefix logic, from a netlist of primitive gates. */
import type { Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import { readBench } from "../../netlist/bench.ts";
import type { Item, Module } from "../../netlist/design.ts";
import { errorAt } from "../../text/scanner.ts";
import type { Gate, PrefixLogic } from "../engine/prefix-logic.ts";

type Cell = Extract<Item, { kind: "cell" }>;

/** The nets of the ports M0… or Y0…, in that order. */
function portNets(
  { name }: Source,
  { ports }: Module,
  direction: "input" | "output",
  size: number,
): number[] {
  const letter = direction === "input" ? "M" : "Y";
  const own = ports.filter((port) => port.direction === direction);
  const expected = `Expected ${letter}0 to ${letter}${size - 1}, one for each word.`;
  if (own.length !== size)
    throw inputError(
      `${name} has ${plural(own.length, direction)}, but the memory has ${plural(size, "word")}.`,
      expected,
    );
  const nets = new Map(own.map((port) => [port.name.toUpperCase(), port.nets[0]]));
  return range(size).map((index) => {
    const net = nets.get(`${letter}${index}`);
    if (net === undefined) throw inputError(`${name} has no ${direction} ${letter}${index}.`, expected);
    return net;
  });
}

/** Each after the cells that it reads. */
function inOrder({ items, netNames }: Module, inputs: number[]): Cell[] {
  const cells = items.filter((item) => item.kind === "cell");
  const driven = new Set(inputs);
  for (const { outputs, name, type, span } of cells) {
    if (driven.has(outputs[0])) throw errorAt(span, `${name} is driven twice`);
    if (!type.primitive) throw errorAt(span, `${name} is a flip-flop`, "Prefix logic has only gates.");
    driven.add(outputs[0]);
  }
  const readers = netNames.map((): Cell[] => []);
  const waiting = new Map(cells.map((cell) => [cell, cell.inputs.length]));
  for (const cell of cells) {
    for (const net of cell.inputs) {
      if (!driven.has(net))
        throw errorAt(cell.span, `${cell.name} reads ${netNames[net]}, which nothing drives`);
      readers[net].push(cell);
    }
  }
  const [ready, ordered] = [[...inputs], new Array<Cell>()];
  for (const net of ready) {
    for (const cell of readers[net]) {
      waiting.set(cell, (waiting.get(cell) as number) - 1);
      if (waiting.get(cell) !== 0) continue;
      ordered.push(cell);
      ready.push(cell.outputs[0]);
    }
  }
  const stuck = cells.find((cell) => waiting.get(cell) !== 0);
  if (stuck) throw errorAt(stuck.span, `${stuck.name} depends on a loop`, "Prefix logic has no feedback.");
  return ordered;
}

export function readPrefixLogic(source: Source, size: number): PrefixLogic {
  const [module] = readBench(source).modules;
  const [inputs, outputs] = [
    portNets(source, module, "input", size),
    portNets(source, module, "output", size),
  ];
  const cells = inOrder(module, inputs);
  const nets = [...inputs, ...cells.map((cell) => cell.outputs[0])];
  const places = new Map(nets.map((net, place) => [net, place]));
  const placeOf = (net: number): number => {
    const place = places.get(net);
    if (place === undefined)
      throw inputError(`${source.name}: nothing drives the output ${module.netNames[net]}.`);
    return place;
  };
  const gates = cells.map(
    ({ type, inputs: read }) =>
      ({ ...type.primitive, pins: read.map((net) => ({ net: placeOf(net), inverted: false })) }) as Gate,
  );
  return {
    names: nets.map((net) => module.netNames[net]),
    inputs: size,
    gates,
    outputs: outputs.map(placeOf),
    faultyNets: range(nets.length),
    faultyGates: range(gates.length),
    pinLevels: [0, 1],
  };
}
