/** Joins files by the names of their nets, and checks that each net that matters has one driver. */
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { errorAt, locate, type Span } from "../../text/scanner.ts";
import { UNKNOWN } from "../design.ts";
import type { Block, CircuitOf, Gate, PartOf } from "./model.ts";

type Element = Gate | Block;

function placeOf(span: Span): string {
  const { source, line } = locate(span);
  return `${source}:${line}`;
}

/** Renumbers the nets of each later part in place, as those of the first, and returns the names of all. */
function shareNets([first, ...later]: PartOf<Block>[]): string[] {
  const { nets } = first;
  const numbers = new Map(later.length > 0 ? nets.map((name, net) => [name, net]) : []);
  for (const part of later) {
    const renumbered = part.nets.map((name) => {
      if (!numbers.has(name)) numbers.set(name, nets.push(name) - 1);
      return numbers.get(name) as number;
    });
    for (const element of part.elements)
      [element.inputs, element.outputs] = [element.inputs, element.outputs].map((pins) =>
        pins.map((net) => renumbered[net]),
      );
    for (const port of [...part.inputs, ...part.outputs]) port.net = renumbered[port.net];
    part.values = new Map([...part.values].map(([net, value]) => [renumbered[net], value]));
  }
  return nets;
}

function checkModuleNames(elements: Element[]): void {
  if (elements.every(({ kind }) => kind === "gate")) return;
  const named = new Map<string, Element>();
  for (const element of elements) {
    const other = named.get(element.name);
    if (other)
      throw errorAt(
        element.span,
        `two elements are named ${element.name}`,
        `The other is at ${placeOf(other.span)}.`,
      );
    named.set(element.name, element);
  }
}

export function joinParts<Own extends Block>(parts: PartOf<Own>[]): CircuitOf<Own> {
  const nets = shareNets(parts);
  const drivers = new Array<Element | undefined>(nets.length).fill(undefined);
  parts.forEach(({ elements, inputs }, file) => {
    for (const element of elements) {
      element.file = file;
      for (const net of element.outputs) {
        const other = drivers[net];
        if (net <= UNKNOWN) throw errorAt(element.span, "a constant cannot be driven");
        if (other)
          throw errorAt(
            element.span,
            `${nets[net]} has two drivers`,
            `The other is at ${placeOf(other.span)}.`,
          );
        drivers[net] = element;
      }
    }
    for (const { net, span } of inputs) {
      const own = drivers[net];
      if (own?.file === file)
        throw errorAt(
          own.span,
          `${nets[net]} has two drivers`,
          `It is declared an input at ${placeOf(span)}.`,
        );
    }
  });

  const inputs = new Set(
    parts.flatMap((part) => part.inputs.map(({ net }) => net)).filter((net) => !drivers[net]),
  );
  const elements = ([] as (Gate | Own)[]).concat(...parts.map((part) => part.elements));
  const checkDriven = (net: number, span: Span): void => {
    if (net <= UNKNOWN || drivers[net] || inputs.has(net)) return;
    const similar =
      nets[net].length > 3 &&
      didYouMean(
        nets[net],
        nets.filter((_, other) => drivers[other] || inputs.has(other)),
      );
    throw errorAt(
      span,
      `nothing drives ${nets[net]}`,
      similar || "Declare it an input, or give a further file that drives it.",
    );
  };
  for (const element of elements) for (const net of element.inputs) checkDriven(net, element.span);
  const outputs = parts.flatMap((part) => part.outputs);
  for (const { net, span } of outputs) checkDriven(net, span);
  checkModuleNames(elements);
  if (elements.length + inputs.size === 0)
    throw inputError(`${parts[0].name} has no gates, modules or inputs.`);

  // Where files disagree about a net, the one that drives it knows best.
  const values = new Map(parts.flatMap((part) => [...part.values]));
  parts.forEach((part, file) =>
    part.values.forEach((value, net) => drivers[net]?.file === file && values.set(net, value)),
  );
  return {
    name: parts[0].name,
    nets,
    inputs: [...inputs],
    outputs: [...new Set(outputs.map(({ net }) => net))],
    elements,
    ports: [...new Set([...parts[0].inputs, ...parts[0].outputs].map(({ net }) => net))],
    values,
    assignments: parts.flatMap((part) => part.assignments),
  };
}
