/** The loops among gates, and an order for gates that have none. */
import { listSome } from "../../analysis/format.ts";
import { findComponents } from "../../engines/explorer/components.ts";
import { errorAt } from "../../text/scanner.ts";
import type { Gate } from "./model.ts";

const NETS_LISTED = 20;

/** Each component comes after those that it reads. */
export function componentsOf(gates: Gate[]): Gate[][] {
  const drivers = new Map(gates.map(({ outputs }, gate) => [outputs[0], gate]));
  const components: Gate[][] = [];
  findComponents(
    gates.length,
    (gate, visit) =>
      gates[gate].inputs.forEach((net) => drivers.has(net) && visit(drivers.get(net) as number)),
    (members) => components.push(Array.from(members, (member) => gates[member])),
  );
  return components;
}

export function isLoop(component: Gate[]): boolean {
  return component.length > 1 || component[0].inputs.includes(component[0].outputs[0]);
}

export function hasFeedback(gates: Gate[]): boolean {
  return componentsOf(gates).some(isLoop);
}

/** `hint` says how to break a loop. */
export function inOrderOfReading(gates: Gate[], hint: string): Gate[] {
  const components = componentsOf(gates);
  const loop = components.find(isLoop);
  if (!loop) return components.flat();
  const names = listSome(
    loop.map(({ name }) => name),
    NETS_LISTED,
  );
  throw errorAt(loop[0].span, `a loop of instantaneous gates runs through ${names}`, hint);
}
