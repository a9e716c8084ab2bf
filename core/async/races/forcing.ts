/** An input vector is forcing if under it every gate's excitation is the same in all states, reachable or not. */
import { Bdd, FALSE, MAX_LEVELS, TRUE } from "../../engines/bdd/manager.ts";
import { type Budget, ifItFits, OutOfRoom } from "../../engines/budget.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { gateDiagram } from "../../netlist/atomic/diagrams.ts";
import { ONE } from "../../netlist/design.ts";
import type { Machine } from "../machine/machine.ts";

/** For the inputs of a state, or with none for every input vector. Undefined with modules, or if it is too hard to tell. */
export function isForcing(
  machine: Machine,
  state: Int32Array | undefined,
  budget: Budget,
): boolean | undefined {
  if (machine.hasModules) return undefined;
  const bdd = new Bdd(MAX_LEVELS, budget);
  const inputs = new Map(machine.network.inputs.map((net, index) => [net, machine.inputs[index]]));
  return ifItFits(() =>
    machine.variables.every(({ element }) => {
      if (element.kind !== "gate") return false;
      const { gates, sources } = machine.coneOf([...element.inputs, ...element.outputs]);
      const free = sources.filter((net) => !state || !inputs.has(net));
      if (free.length > MAX_LEVELS) throw new OutOfRoom(`${element.name} depends on too many nets.`);
      const diagrams = new Map([
        [ONE, TRUE],
        ...free.map((net, level) => [net, bdd.literal(level)] as const),
      ]);
      for (const net of sources) {
        const input = inputs.get(net);
        if (state && input) diagrams.set(net, valueOf(state, input) === 1 ? TRUE : FALSE);
      }
      const diagramOfNet = (net: number): number => diagrams.get(net) ?? FALSE;
      for (const gate of gates) diagrams.set(gate.outputs[0], gateDiagram(bdd, gate, diagramOfNet));
      return bdd.support(gateDiagram(bdd, element, diagramOfNet)).every((level) => inputs.has(free[level]));
    }),
  );
}
