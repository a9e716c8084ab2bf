/** What every step of test generation works on. */
import { Random } from "../../engines/random.ts";
import {
  type FaultRules,
  type FaultyNetwork,
  type Network,
  SOURCE,
  STRIDE,
  UNKNOWN,
} from "../network/network.ts";
import type { BitRoles } from "../patterns/patterns.ts";
import { fastestEngine, simulatorFor } from "../simulation/grading.ts";
import type { FaultSimulator } from "../simulation/simulator.ts";
import { controllabilityOf, observabilityOf } from "./testability.ts";

const USUAL_NODES = 20_000;

export class Problem {
  readonly network: Network;
  readonly rules: FaultRules;
  readonly roles: BitRoles;
  readonly random: Random;
  /** May throw, to end the work at a limit. */
  checkpoint: () => void;
  /** For each node, 1 if an unknown constant reaches it. */
  readonly tainted: Uint8Array;
  /** 1, or for a large network how many times larger it is than those that the limits on effort were chosen for. */
  readonly scale: number;
  readonly simulator: FaultSimulator;
  readonly costs: Float64Array;
  readonly observability: Float64Array;

  constructor(faulty: FaultyNetwork, roles: BitRoles, seed: number, checkpoint: () => void) {
    const { nodes, size } = (this.network = faulty.network);
    this.rules = faulty.rules;
    this.roles = roles;
    this.scale = Math.max(1, size / USUAL_NODES);
    this.random = new Random(seed);
    this.checkpoint = checkpoint;
    const tainted = (this.tainted = new Uint8Array(size));
    tainted[UNKNOWN >> 1] = 1;
    for (let node = 0; node < size; node++) {
      const at = STRIDE * node;
      if (nodes[at] !== SOURCE)
        tainted[node] =
          tainted[nodes[at + 1] >> 1] | tainted[nodes[at + 2] >> 1] | tainted[nodes[at + 3] >> 1];
    }
    const hasUnknowns =
      tainted.lastIndexOf(1) > UNKNOWN >> 1 ||
      this.rules.conditions.some((literal) => literal >> 1 === UNKNOWN >> 1);
    this.simulator = simulatorFor(fastestEngine(hasUnknowns), faulty);
    this.costs = controllabilityOf(nodes, size, true);
    this.observability = observabilityOf(this.network, this.costs);
  }

  /** The SCOAP cost of the fault's cheapest rule. */
  costOf(fault: number): number {
    const { ruleStarts, flipped, conditionStarts, conditions } = this.rules;
    let least = Infinity;
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
      let cost = this.observability[flipped[rule]];
      for (let at = conditionStarts[rule]; at < conditionStarts[rule + 1]; at++)
        cost += this.costs[conditions[at]];
      least = Math.min(least, cost);
    }
    return least;
  }
}

/** The faults, with the lowest key first. Equal keys keep their order. */
export function sortedBy(faults: Int32Array, keyOf: (fault: number) => number): Int32Array {
  const keys = Float64Array.from(faults, keyOf);
  return faults
    .map((_, index) => index)
    .sort((one, other) => keys[one] - keys[other] || one - other)
    .map((index) => faults[index]);
}
