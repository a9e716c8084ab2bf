/** Networks of gates and Moore modules on binary nets, after Brzozowski and Zhang. Nets 0 to 2 are the constants. */
import type { Field } from "../../engines/explorer/fields.ts";
import type { Block, CircuitOf, Gate, PartOf, Wiring } from "../../netlist/atomic/model.ts";
import type { CellType } from "../../netlist/cells.ts";
import { UNKNOWN } from "../../netlist/design.ts";
import type { GateEvaluator } from "../../netlist/ternary.ts";
import type { ModuleType } from "./module-type.ts";

export interface Module extends Block {
  type: ModuleType;
  /** Its initial state. */
  start: number;
}

export type Element = Gate | Module;

export type Part = PartOf<Module>;
export type Circuit = CircuitOf<Module>;

/** Its elements are in order of definition, and then come the added buffers. */
export interface Network extends Wiring<Module> {
  /** The instantaneous gates, each after those that it reads. */
  instants: Gate[];
  /** The initial value of each net. */
  start: Uint8Array;
  evaluatorOf(type: CellType): GateEvaluator;
}

/** An element that holds state, with its place in a packed one. */
export interface Variable extends Field {
  element: Element;
}

/** One input pin. */
export interface Connection {
  name: string;
  net: number;
  element: number;
  pin: number;
}

export function holdsState(element: Element): boolean {
  return element.kind === "module" || !element.isInstant;
}

export function connectionsOf({ nets, elements }: Pick<Network, "nets" | "elements">): Connection[] {
  return elements.flatMap(({ name, inputs }, element) => {
    const counts = new Map<number, number>();
    return inputs.flatMap((net, pin) => {
      const count = (counts.get(net) ?? 0) + 1;
      counts.set(net, count);
      return net <= UNKNOWN
        ? []
        : [{ name: `${nets[net]}@${name}${count > 1 ? `/${count}` : ""}`, net, element, pin }];
    });
  });
}

/** The nets that are inputs or have a driver, since a wire may be declared and never used. Fewer are quicker to list. */
export function netsByName(
  { nets, inputs, elements }: Pick<Network, "nets" | "inputs" | "elements">,
  wanted?: Set<string>,
): Map<string, number> {
  const named = new Map<string, number>();
  const add = (net: number): unknown => wanted?.has(nets[net]) !== false && named.set(nets[net], net);
  inputs.forEach(add);
  for (const { outputs } of elements) outputs.forEach(add);
  return named;
}
