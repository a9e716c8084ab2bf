/** A chain constraint on the nets of a model. */
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { errorAt } from "../../text/scanner.ts";
import { type Model, signalsOf } from "../model/model.ts";
import { baseOf, type Chain, signalOf } from "./chains.ts";
import { Race } from "./race.ts";

export interface Monitor {
  chain: Chain;
  slow: number[];
  quick: number[];
  /** By watched net, its value where a race starts. The directions of the edges follow from that. */
  base: Map<number, number>;
  race: Race<number>;
}

/** Takes chains that are well formed. */
export function monitorMaker(model: Model): (chain: Chain) => Monitor {
  const nets = new Map(signalsOf(model).map((net) => [model.nets[net], net]));
  return (chain) => {
    const netOf = (name: string): number => {
      const net = nets.get(name);
      if (net !== undefined) return net;
      const [message, hint] = model.instants.some((gate) => gate.name === name)
        ? [`${name} is a zero-delay net, which makes no events`, "Give it a delay with --no-zero-delay."]
        : [`there is no signal ${name}`, didYouMean(name, nets.keys())];
      throw chain.span ? errorAt(chain.span, message, hint) : inputError(`${message}.`, hint);
    };
    const base = new Map(
      [...(baseOf(chain) as Map<string, number>)].map(([name, value]) => [netOf(name), value]),
    );
    const [slow, quick] = [chain.slow, chain.quick].map((edges) => edges.map(signalOf).map(netOf));
    return { chain, slow, quick, base, race: new Race(slow, quick) };
  };
}
