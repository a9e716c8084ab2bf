/** The schematic of a network, with the connections that a click can delay. */
import { type Drawing, drawingOf as drawWiring, type DrawingOptions } from "../../netlist/atomic/drawing.ts";
import { STUCK } from "../faults/sites.ts";
import { spellGate } from "../formats/mnet-writer.ts";
import { connectionsOf, type Network } from "../network/model.ts";

interface Options extends Pick<DrawingOptions, "active" | "drivers"> {
  /** Without the added buffers, whose connections a click can delay. Absent if it cannot. */
  original?: Network;
  critical?: string[];
}

export function drawingOf(network: Network, { original, critical = [], ...options }: Options): Drawing {
  const own = new Map(original?.elements.map((element) => [element.name, element]));
  const drawing = drawWiring(network, {
    ...options,
    spell: (gate) => spellGate(network, gate),
    isStuck: ({ type }) => STUCK.includes(type),
    marksOf(element, pin) {
      const plain = own.get(element.name);
      const name =
        (element.kind === "gate" ? element.delays : undefined) ??
        connectionsOf({ nets: network.nets, elements: plain ? [plain] : [] }).find(
          (candidate) => candidate.pin === pin,
        )?.name;
      if (name === undefined) return {};
      return {
        ...(original && { action: { list: "delayed", name } }),
        ...(critical.includes(name) && { lit: true }),
      };
    },
  });
  if (critical.length > 0)
    drawing.view.footnote = `${drawing.view.footnote} Thick red wires are critical.`.trim();
  return drawing;
}
