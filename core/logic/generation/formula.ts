/**
 * Networks as clauses. Every variable is free or a gate of earlier ones, and the gates are kept in the layout of a
 * network, so that a search can follow them. Variable 0 is false.
 */
import { grown, IntList } from "../../engines/int-list.ts";
import { type ProofLog, Solver } from "../../engines/sat/solver.ts";
import {
  AND,
  FALSE,
  inputLiteral,
  MUX,
  type Network,
  SOURCE,
  STRIDE,
  TRUE,
  UNKNOWN,
  XOR,
} from "../network/network.ts";
import { type BitRoles, FREE } from "../patterns/patterns.ts";

export class Formula {
  readonly solver: Solver;
  gates = new Int32Array(64 * STRIDE);
  /** While it is not TRUE, the clauses of new gates hold only if this literal does. */
  guard = TRUE;
  /** Whether a gate is simplified by what the clauses so far imply. A proof that others will check is not. */
  readonly #folds: boolean;

  constructor({ log, folds = true }: { log?: ProofLog; folds?: boolean } = {}) {
    this.solver = new Solver(log);
    this.#folds = folds;
    this.solver.addShort(this.free() ^ 1);
  }

  free(): number {
    return this.#define(SOURCE, TRUE, TRUE, TRUE);
  }

  /** TRUE or FALSE if its value is settled. */
  folded(literal: number): number {
    const value = this.#folds ? this.solver.valueOf(literal) : 0;
    return value === 0 ? literal : value > 0 ? TRUE : FALSE;
  }

  clause(first: number, second: number, third = second): void {
    if (this.guard === TRUE) this.solver.addShort(first, second, third);
    else this.solver.addClause([first, second, third, this.guard ^ 1]);
  }

  and(one: number, other: number): number {
    const first = this.folded(one);
    const second = this.folded(other);
    if (this.guard === TRUE) {
      if (first === FALSE || second === FALSE || first === (second ^ 1)) return FALSE;
      if (first === TRUE || first === second) return second;
      if (second === TRUE) return first;
    }
    const gate = this.#define(AND, first, second, TRUE);
    this.clause(gate ^ 1, first);
    this.clause(gate ^ 1, second);
    this.clause(gate, first ^ 1, second ^ 1);
    return gate;
  }

  or(one: number, other: number): number {
    return this.and(one ^ 1, other ^ 1) ^ 1;
  }

  xor(one: number, other: number): number {
    const first = this.folded(one);
    const second = this.folded(other);
    if (this.guard === TRUE && (first <= TRUE || second <= TRUE || first >> 1 === second >> 1))
      return first ^ second;
    const gate = this.#define(XOR, first, second, TRUE);
    this.clause(gate ^ 1, first, second);
    this.clause(gate ^ 1, first ^ 1, second ^ 1);
    this.clause(gate, first ^ 1, second);
    this.clause(gate, first, second ^ 1);
    return gate;
  }

  choose(chooser: number, whenFalse: number, whenTrue: number): number {
    const select = this.folded(chooser);
    const low = this.folded(whenFalse);
    const high = this.folded(whenTrue);
    if (this.guard === TRUE && (select <= TRUE || low === high)) return select === TRUE ? high : low;
    const gate = this.#define(MUX, select, low, high);
    for (let negation = 0; negation < 2; negation++) {
      this.clause(gate ^ negation ^ 1, select, low ^ negation);
      this.clause(gate ^ negation ^ 1, select ^ 1, high ^ negation);
      this.clause(gate ^ negation ^ 1, low ^ negation, high ^ negation);
    }
    return gate;
  }

  /**
   * Encodes one node. `railOf` gives, for a literal that it reads, the solver's literal for "known to be true"; the
   * node's own two go to `rails`. Unless an X can reach the node, they are each other's negation.
   */
  encode(nodes: Int32Array, node: number, railOf: (literal: number) => number, rails: Int32Array): void {
    const kind = nodes[STRIDE * node];
    const first = railOf(nodes[STRIDE * node + 1]);
    const second = railOf(nodes[STRIDE * node + 2]);
    const third = railOf(nodes[STRIDE * node + 3]);
    const notFirst = railOf(nodes[STRIDE * node + 1] ^ 1);
    const notSecond = railOf(nodes[STRIDE * node + 2] ^ 1);
    const notThird = railOf(nodes[STRIDE * node + 3] ^ 1);
    if ((first ^ notFirst) === 1 && (second ^ notSecond) === 1 && (third ^ notThird) === 1) {
      rails[2 * node] =
        kind === AND
          ? this.and(first, second)
          : kind === XOR
            ? this.xor(first, second)
            : this.choose(first, second, third);
      rails[2 * node + 1] = rails[2 * node] ^ 1;
    } else if (kind === AND) {
      rails[2 * node] = this.and(first, second);
      rails[2 * node + 1] = this.or(notFirst, notSecond);
    } else if (kind === XOR) {
      rails[2 * node] = this.or(this.and(first, notSecond), this.and(notFirst, second));
      rails[2 * node + 1] = this.or(this.and(first, second), this.and(notFirst, notSecond));
    } else {
      const either = (low: number, high: number): number =>
        this.or(this.or(this.and(notFirst, low), this.and(first, high)), this.and(low, high));
      rails[2 * node] = either(second, third);
      rails[2 * node + 1] = either(notSecond, notThird);
    }
  }

  #define(kind: number, first: number, second: number, third: number): number {
    const literal = this.solver.addVariable();
    const at = STRIDE * (literal >> 1);
    if (at === this.gates.length) this.gates = grown(this.gates, 0);
    this.gates[at] = kind;
    this.gates[at + 1] = first;
    this.gates[at + 2] = second;
    this.gates[at + 3] = third;
    return literal;
  }
}

/** One copy of the good circuit in a formula. A node is encoded when it is first asked for. */
export class GoodCircuit {
  readonly formula: Formula;
  readonly network: Network;
  /** For each literal of the network, the solver's literal for "known to be true", or -1. */
  readonly rails: Int32Array;
  /** Gives the literal under which a node's clauses hold. */
  readonly guardOf: ((node: number) => number) | undefined;
  readonly #path = new IntList();
  readonly #known = (literal: number): number => this.rails[literal];

  /** Nothing reads a derived bit, so it is held at 0. */
  constructor(formula: Formula, network: Network, roles: BitRoles, guardOf?: (node: number) => number) {
    this.formula = formula;
    this.network = network;
    this.guardOf = guardOf;
    this.rails = new Int32Array(2 * network.size).fill(-1);
    this.rails[FALSE] = this.rails[UNKNOWN] = this.rails[UNKNOWN ^ 1] = FALSE;
    this.rails[TRUE] = TRUE;
    roles.forEach(
      (role, input) =>
        role !== FREE && this.rails.set(role === 1 ? [TRUE, FALSE] : [FALSE, TRUE], inputLiteral(input)),
    );
  }

  railOf(literal: number): number {
    const { rails, formula } = this;
    if (rails[literal] >= 0) return rails[literal];
    const { nodes } = this.network;
    const { guard } = formula;
    const path = this.#path;
    path.push(literal >> 1);
    while (path.length > 0) {
      const node = path.items[path.length - 1];
      let pin = 1;
      while (pin < STRIDE && rails[nodes[STRIDE * node + pin]] >= 0) pin++;
      if (pin < STRIDE) {
        path.push(nodes[STRIDE * node + pin] >> 1);
        continue;
      }
      path.length--;
      if (nodes[STRIDE * node] === SOURCE) rails[2 * node + 1] = (rails[2 * node] = formula.free()) ^ 1;
      else {
        formula.guard = this.guardOf?.(node) ?? TRUE;
        formula.encode(nodes, node, this.#known, rails);
      }
    }
    formula.guard = guard;
    return rails[literal];
  }
}
