/** The value of every net under one pattern, good and faulty, for a picture. */
import type { Circuit, Scan, Sink } from "../circuit/model.ts";
import { lineFaults } from "../faults/line-faults.ts";
import type { FaultModel } from "../faults/model.ts";
import { Sites } from "../faults/sites.ts";
import { compile } from "../network/compile.ts";
import type { Layout } from "../patterns/layout.ts";
import { Rails } from "./rails.ts";

export interface Reading {
  /** "0", "1" or "X". */
  good: string;
  faulty: string;
  /** The good value under the first of two vectors. */
  before?: string;
}

export interface Probe {
  /** On the stem of a net, or where it reaches one sink. */
  at(net: number, sink?: Sink): Reading;
  /** Of the flip-flop at this index in the circuit. */
  nextState(flipFlop: number): Reading;
  /** The pattern as it is applied, with its derived bits. */
  applied: string;
}

/**
 * `pattern` has 0, 1 or X for each input port and flip-flop, for each vector, even without scan; then the faulty
 * machine may start from states of its own, in `faultyPattern`. `fault` is one of the model's.
 */
export function probe(
  layout: Layout,
  model: FaultModel,
  fault: number | undefined,
  pattern: string,
  faultyPattern = pattern,
): Probe {
  const faults = fault === undefined ? [] : [fault];
  const { network, rules, applied, before, frame } = compile(layout, model, faults, true);
  const [good, faulty] = [pattern, faultyPattern].map((bits) => {
    const rails = new Rails(network);
    [...bits].forEach((bit, input) => rails.setInput(input, bit === "1" ? -1 : 0, bit === "X" ? -1 : 0));
    rails.evaluateAll();
    return rails;
  });
  faulty.inject(
    rules,
    faults.map((_, index) => index),
  );
  // The whole network again, since a picture also shows nets that reach nothing.
  faulty.evaluateAll();

  const { sites } = model;
  const read = (literal: number, earlier: number): Reading => ({
    good: good.characterAt(literal, 0),
    faulty: faulty.characterAt(literal, 0),
    before: layout.vectors === 2 ? good.characterAt(earlier, 0) : undefined,
  });
  const siteOf = (sink: Sink): number =>
    "cell" in sink
      ? sites.pins[sites.firstPinOf(sink.cell) + sink.pin]
      : sites.ports[layout.circuit.outputs.findIndex(({ name }) => name === sink.port)];
  return {
    at: (net, sink) => read((sink && frame.sites[siteOf(sink)]) ?? frame.nets[net], before.nets[net]),
    nextState: (flipFlop) => read(frame.next[flipFlop], before.next[flipFlop]),
    applied: applied.map((literal) => good.characterAt(literal, 0)).join(""),
  };
}

/** The good circuit alone, under one vector. Nets of the clock network read 0. */
export function probeCircuit(circuit: Circuit, scan: Scan, vector: string): Probe {
  const layout: Layout = { circuit, scan, vectors: 1, launch: "enhanced", holdPi: false, maskPo: false };
  return probe(layout, lineFaults(circuit, new Sites(circuit, "lines"), "stuck-at"), undefined, vector);
}
