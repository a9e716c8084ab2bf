/**
 * Compiles a circuit, a way of testing it and some faults into one network in which every site is a node. Two
 * vectors become two frames, so that all four fault models are conditional faults of a combinational network.
 */
import { range } from "../../engines/combinatorics.ts";
import type { Cell } from "../circuit/model.ts";
import type { FaultModel } from "../faults/model.ts";
import type { Layout } from "../patterns/layout.ts";
import { type Frame, FrameBuilder } from "./frame.ts";
import { type FaultyNetwork, inputLiteral, NetworkBuilder } from "./network.ts";
import { RuleBuilder } from "./rules.ts";

/**
 * Its inputs are the bits of a pattern. Without scan the stored states follow them, and the next states follow the
 * output ports among the observed.
 */
export interface Compiled extends FaultyNetwork {
  /** The literal of each bit as it is applied, which differs from its input if it is derived. */
  applied: number[];
  before: Frame;
  frame: Frame;
  /** The cell that a node belongs to. */
  ownerOf(node: number): Cell | undefined;
}

/** Whether the pattern decides each bit of a pattern, or the launch does. */
export function freeBits({ circuit, scan, vectors, launch, holdPi }: Layout): boolean[] {
  const states = scan === "full" ? circuit.flipFlops : [];
  const first = [...circuit.inputs, ...states].map(() => true);
  if (vectors === 1) return first;
  const secondStates = states.map((_, index) => launch === "enhanced" || (launch === "los" && index === 0));
  return [...first, ...circuit.inputs.map(() => !holdPi), ...secondStates];
}

function secondVector(layout: Layout, first: number[], { next }: Frame): number[] {
  const ports = layout.circuit.inputs.length;
  const isFree = freeBits(layout);
  return first.map((literal, column) => {
    if (isFree[first.length + column]) return inputLiteral(first.length + column);
    if (column < ports) return literal;
    return layout.launch === "loc" ? next[column - ports] : first[column - 1];
  });
}

/** `faults` are the model's. `hasUnknowns` must be set if any value may be X. */
export function compile(layout: Layout, model: FaultModel, faults: number[], hasUnknowns: boolean): Compiled {
  const { circuit, scan, vectors, maskPo } = layout;
  const columns = circuit.inputs.length + circuit.flipFlops.length;
  const builder = new NetworkBuilder(vectors * columns, 2 * vectors * model.sites.count);
  const frames = new FrameBuilder(builder, circuit, scan, hasUnknowns);
  const first = range(columns).map(inputLiteral);
  const before = frames.add(first, vectors === 1 ? model : undefined);
  const second = vectors === 2 ? secondVector(layout, first, before) : [];
  const frame = vectors === 2 ? frames.add(second, model) : before;

  const rules = new RuleBuilder();
  const addRules = model.ruleWriter({ builder, before, frame, hasUnknowns }, rules);
  for (const fault of faults) {
    rules.beginFault();
    addRules(fault);
  }
  const { cells, owners } = frames;
  return {
    network: builder.finish([...(maskPo ? [] : frame.ports), ...frame.next]),
    rules: rules.finish(),
    applied: [...first, ...second],
    before,
    frame,
    ownerOf: (node) => (node < owners.length ? cells[owners.items[node]] : undefined),
  };
}
