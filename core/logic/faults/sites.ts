/** The places where a line fault can sit: the stem of a net, or its branch to one sink. */
import type { Cell, Circuit, Sink } from "../circuit/model.ts";

/** `lines` has branches only where a net fans out, as the ISCAS literature does; `pins` has one for every sink. */
export type SiteRule = "lines" | "pins";

export interface Site {
  name: string;
  net: number;
  /** Set on a branch. */
  sink?: Sink;
}

export class Sites {
  readonly list: Site[] = [];
  /** The site of each net's stem, or -1. */
  readonly stems: Int32Array;
  readonly #pins = new Map<Cell, number[]>();

  constructor({ nets }: Circuit, rule: SiteRule) {
    this.stems = new Int32Array(nets.length).fill(-1);
    nets.forEach(({ name, hasStem, sinks }, net) => {
      if (hasStem) this.stems[net] = this.list.push({ name, net }) - 1;
      const hasBranches = !hasStem || sinks.length > 1 || rule === "pins";
      for (const sink of sinks) {
        const site = hasBranches
          ? this.list.push({ name: `${name}->${sinkName(sink)}`, net, sink }) - 1
          : this.stems[net];
        if (!("cell" in sink)) continue;
        const pins = this.#pins.get(sink.cell) ?? [];
        pins[sink.pin] = site;
        this.#pins.set(sink.cell, pins);
      }
    });
  }

  /** For each input pin of a gate, the site that reaches it alone. */
  inputsOf(gate: Cell): number[] {
    return this.#pins.get(gate) ?? [];
  }
}

function sinkName(sink: Sink): string {
  return "cell" in sink ? `${sink.cell.name}.${sink.cell.type.inputs[sink.pin]}` : `@${sink.port}`;
}
