/** The places where a line fault can sit: the stem of a net, or its branch to one sink. */
import type { Cell, Circuit, Sink } from "../circuit/model.ts";

/** `lines` has branches only where a net fans out, as the ISCAS literature does; `pins` has one for every sink. */
export type SiteRule = "lines" | "pins";

export class Sites {
  /** The net of each site, and the sink if it is a branch. */
  readonly nets: number[] = [];
  readonly sinks: (Sink | undefined)[] = [];
  /** The site of each net's stem, or -1. */
  readonly stems: Int32Array;
  /** For each output port, and for each input pin from `firstPinOf` its cell, the site that reaches it alone, or -1. */
  readonly ports: Int32Array;
  readonly pins: Int32Array;
  readonly #circuit: Circuit;
  /** By a net that the cell drives, since an array is much quicker than a map of cells. */
  readonly #firstPins: Int32Array;

  constructor(circuit: Circuit, rule: SiteRule) {
    const { nets, outputs, gates, flipFlops } = (this.#circuit = circuit);
    this.#firstPins = new Int32Array(nets.length);
    let pinCount = 0;
    for (const cell of [...gates, ...flipFlops]) {
      this.#firstPins[drivenNet(cell)] = pinCount;
      pinCount += cell.inputs.length;
    }
    this.stems = new Int32Array(nets.length).fill(-1);
    this.pins = new Int32Array(pinCount).fill(-1);
    this.ports = new Int32Array(outputs.length);
    const portIndices = new Map(outputs.map(({ name }, index) => [name, index]));
    for (let net = 0; net < nets.length; net++) {
      const { hasStem, sinks } = nets[net];
      if (hasStem) this.stems[net] = this.#add(net, undefined);
      const hasBranches = !hasStem || sinks.length > 1 || rule === "pins";
      for (const sink of sinks) {
        const site = hasBranches ? this.#add(net, sink) : this.stems[net];
        if ("cell" in sink) this.pins[this.firstPinOf(sink.cell) + sink.pin] = site;
        else this.ports[portIndices.get(sink.port) as number] = site;
      }
    }
  }

  get count(): number {
    return this.nets.length;
  }

  firstPinOf(cell: Cell): number {
    return this.#firstPins[drivenNet(cell)];
  }

  nameOf(site: number): string {
    const { name } = this.#circuit.nets[this.nets[site]];
    const sink = this.sinks[site];
    if (!sink) return name;
    return "cell" in sink
      ? `${name}->${sink.cell.name}.${sink.cell.type.inputs[sink.pin]}`
      : `${name}->@${sink.port}`;
  }

  #add(net: number, sink: Sink | undefined): number {
    this.sinks.push(sink);
    return this.nets.push(net) - 1;
  }
}

/** Every cell of a circuit drives at least one. */
function drivenNet({ outputs }: Cell): number {
  return outputs[0] >= 0 ? outputs[0] : Math.max(...outputs);
}
