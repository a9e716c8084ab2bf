import { COPY, type Gate } from "../../netlist/atomic/model.ts";
import { UNKNOWN } from "../../netlist/design.ts";
import { UniqueNames } from "../../text/names.ts";
import type { Element, Network } from "../network/model.ts";

/** An expression has one pin for each net, so a gate's further pin on a net reads it through an instantaneous copy. */
export function withSinglePins(network: Network): Network {
  const [nets, start, names] = [[...network.nets], [...network.start], new UniqueNames(network.nets)];
  const copies: Gate[] = [];
  const elements = network.elements.map((element): Element => {
    const inputs = element.inputs.map((net, pin) => {
      if (element.kind === "module" || net <= UNKNOWN || element.inputs.indexOf(net) === pin) return net;
      const name = names.claim(nets[net]);
      start.push(start[net]);
      copies.push({
        kind: "gate",
        name,
        type: COPY,
        inputs: [net],
        outputs: [nets.length],
        span: element.span,
        isInstant: true,
      });
      return nets.push(name) - 1;
    });
    return { ...element, inputs };
  });
  return { ...network, nets, start: Uint8Array.from(start), elements: [...elements, ...copies] };
}
