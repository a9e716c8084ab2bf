/**
 * An address modulo 3, by the tree of Cașcaval and Cașcaval, Near-Optimal Multirun March Memory Tests for Neighborhood
 * Pattern-Sensitive Faults in Random-Access Memories. Since 4 leaves 1, the residues of the bit pairs are simply added.
 */
import { range } from "../../../engines/combinatorics.ts";
import type { Circuit } from "../../../netlist/rtl/circuit.ts";
import { and, bit, constant, gather, not, or, type Signal, slice, xor } from "../../../netlist/rtl/signal.ts";

export interface TreeCount {
  clc1: number;
  clc2: number;
}

/** The residue in binary. Each block of the tree is one-hot, with bit n for the residue n, and is added to `count`. */
export function residueTree(circuit: Circuit, name: string, address: Signal, count: TreeCount): Signal {
  const ofPair = (pair: number): Signal => {
    const [even, odd] = [bit(address, 2 * pair), bit(address, 2 * pair + 1)];
    const lines = [not(xor(even, odd)), and(even, not(odd)), and(odd, not(even))];
    const residue = gather(3, (value) => lines[value]);
    return circuit.wire(`${name}_clc1_${count.clc1++}`, residue);
  };
  const ofPairs = (first: number, pairs: number): Signal => {
    if (pairs === 1) return ofPair(first);
    const half = pairs >> 1;
    const [low, high] = [ofPairs(first, half), ofPairs(first + half, pairs - half)];
    const sum = gather(3, (value) =>
      or(...range(3).map((own) => and(bit(low, own), bit(high, (value - own + 3) % 3)))),
    );
    return circuit.wire(`${name}_clc2_${count.clc2++}`, sum);
  };
  return address.bits === 0 ? constant(2, 0) : slice(ofPairs(0, Math.ceil(address.bits / 2)), 1);
}
