/**
 * Guides the SAT solver to a test by changing a known pattern as little as it can, so that a search costs what it
 * touches and not the size of the circuit. It picks a path through each faulty cone and justifies the faulty value at
 * its end down to literals of the good circuit. Then, while the pattern makes a wanted literal false, it follows the
 * disagreement between solver and pattern down to an input, and flips that.
 */
import { grown, IntList } from "../../engines/int-list.ts";
import type { Random } from "../../engines/random.ts";
import { type Guide, NO_DECISION, type Solver } from "../../engines/sat/solver.ts";
import { AND, SOURCE, STRIDE, XOR } from "../network/network.ts";
import type { Formula } from "./formula.ts";
import type { Cone } from "./miter.ts";
import { controllabilityOf } from "./testability.ts";
import type { Witness } from "./witness.ts";

export class RepairGuide implements Guide {
  /** Those whose first node must be observed. */
  readonly cones: Cone[] = [];
  readonly #formula: Formula;
  readonly #solver: Solver;
  readonly #witness: Witness;
  readonly #random: Random;
  readonly #costs: Float64Array;
  /** True literals of the cones that are still to be justified, and the good literals that the others came down to. */
  readonly #unjustified = new IntList();
  readonly #borrowed = new IntList();
  #visits = new Int32Array(0);
  #visit = 0;
  #cone = 0;
  #place = 0;
  /** A literal that is true for the solver and false in the pattern, on the way down from a wanted one; or -1. */
  #trouble = -1;

  constructor(formula: Formula, witness: Witness, random: Random) {
    this.#formula = formula;
    this.#solver = formula.solver;
    this.#witness = witness;
    this.#random = random;
    this.#costs = controllabilityOf(formula.gates, witness.size);
  }

  /** Also to be called after a search, so that the pattern no longer wants what it borrowed. */
  restart(): void {
    while (this.#borrowed.length > 0) this.#witness.wanted[this.#borrowed.pop()]--;
    if (this.#visits.length < this.#solver.variableCount)
      this.#visits = grown(this.#visits, this.#solver.variableCount);
    this.#visit++;
    this.#unjustified.length = this.#place = 0;
    this.#cone = this.cones.length - 1;
    this.#trouble = -1;
  }

  decide(): number {
    let decision = this.#justify();
    while (decision === NO_DECISION && this.#cone >= 0) {
      decision = this.#followPath(this.cones[this.#cone]);
      if (decision === NO_DECISION) decision = this.#justify();
    }
    return decision === NO_DECISION ? this.#repair() : decision;
  }

  #followPath({ differs, rails, successorStarts, successors }: Cone): number {
    const solver = this.#solver;
    while (successorStarts[this.#place] < successorStarts[this.#place + 1]) {
      let chosen = -1;
      let open = 0;
      for (let at = successorStarts[this.#place]; at < successorStarts[this.#place + 1]; at++) {
        const value = solver.valueOf(differs[successors[at]]);
        if (value > 0 || (value === 0 && this.#random.below(++open) === 0)) chosen = successors[at];
        if (value > 0) break;
      }
      this.#place = chosen;
      if (solver.valueOf(differs[chosen]) === 0) return differs[chosen];
    }
    const at = 4 * this.#place;
    const side = solver.valueOf(rails[at]) > 0 ? 0 : solver.valueOf(rails[at + 1]) > 0 ? 1 : -1;
    if (side < 0) return rails[at + 1 - this.#witness.values[rails[at]]];
    this.#unjustified.push(rails[at + side]);
    this.#unjustified.push(rails[at + 3 - side]);
    this.#cone--;
    this.#place = 0;
    return NO_DECISION;
  }

  #justify(): number {
    const unjustified = this.#unjustified;
    while (unjustified.length > 0) {
      const literal = unjustified.pop();
      if (this.#visits[literal >> 1] === this.#visit) continue;
      if (literal >> 1 < this.#witness.size) {
        this.#witness.want(literal);
        this.#borrowed.push(literal);
      } else {
        const decision = this.#justifyGate(literal);
        if (decision !== NO_DECISION) {
          unjustified.push(literal);
          return decision;
        }
      }
      this.#visits[literal >> 1] = this.#visit;
    }
    return NO_DECISION;
  }

  /** Lists the true literals that give a faulty gate its value, or asks for a decision if there are none yet. */
  #justifyGate(literal: number): number {
    const solver = this.#solver;
    const { gates } = this.#formula;
    const at = STRIDE * (literal >> 1);
    const first = gates[at + 1];
    const second = gates[at + 2];
    if (gates[at] === AND && (literal & 1) === 1) {
      const reason = this.#rank(first ^ 1) >= this.#rank(second ^ 1) ? first ^ 1 : second ^ 1;
      if (solver.valueOf(reason) === 0) return reason;
      this.#unjustified.push(reason);
      return NO_DECISION;
    }
    if (solver.valueOf(first) === 0) return this.#rank(first) >= this.#rank(first ^ 1) ? first : first ^ 1;
    const isFirstTrue = solver.valueOf(first) > 0;
    const other = gates[at] === AND || gates[at] === XOR || !isFirstTrue ? second : gates[at + 3];
    this.#unjustified.push(isFirstTrue ? first : first ^ 1);
    this.#unjustified.push(solver.valueOf(other) > 0 ? other : other ^ 1);
    return NO_DECISION;
  }

  /** How little it takes to make a literal true. */
  #rank(literal: number): number {
    const value = this.#solver.valueOf(literal);
    return 2 * value + (literal >> 1 < this.#witness.size ? this.#witness.values[literal] : 0.5);
  }

  #repair(): number {
    const { broken, values, wanted } = this.#witness;
    for (;;) {
      if (this.#trouble < 0) {
        while (
          broken.length > 0 &&
          (values[broken.items[broken.length - 1]] === 1 || wanted[broken.items[broken.length - 1]] === 0)
        )
          broken.length--;
        if (broken.length === 0) return NO_DECISION;
        this.#trouble = broken.items[broken.length - 1];
      }
      if (this.#formula.gates[STRIDE * (this.#trouble >> 1)] === SOURCE) {
        this.#witness.flip(this.#trouble >> 1);
        this.#trouble = -1;
        continue;
      }
      const cause = this.#causeOf(this.#trouble);
      if (this.#solver.valueOf(cause) === 0) return cause;
      this.#trouble = cause;
    }
  }

  /** An input literal of the gate that is true for the solver and false in the pattern, or else one to decide. */
  #causeOf(literal: number): number {
    const solver = this.#solver;
    const { values } = this.#witness;
    const { gates } = this.#formula;
    const costs = this.#costs;
    const at = STRIDE * (literal >> 1);
    // The input literals that the pattern makes false.
    const first = gates[at + 1] ^ values[gates[at + 1]];
    const second = gates[at + 2] ^ values[gates[at + 2]];
    if (solver.valueOf(first) > 0) return first;
    if (gates[at] === AND || gates[at] === XOR) {
      if (solver.valueOf(second) > 0 || solver.valueOf(first) < 0) return second;
      if (solver.valueOf(second) < 0) return first;
      return costs[first] * (1 + this.#random.below(4)) <= costs[second] * (1 + this.#random.below(4))
        ? first
        : second;
    }
    const select = values[gates[at + 1]];
    const [chosen, other] = [gates[at + 2 + select] ^ (literal & 1), gates[at + 3 - select] ^ (literal & 1)];
    if (solver.valueOf(first) < 0) return chosen;
    return values[other] === 1 && costs[first] < costs[chosen] ? first : first ^ 1;
  }
}
