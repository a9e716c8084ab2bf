/**
 * Goel's PODEM: decide one input at a time, towards exciting the fault and then towards moving its effect to an
 * observed node. It gives up after a few backtracks, and its giving up proves nothing.
 */
import { indices, IntList } from "../../engines/int-list.ts";
import {
  AND,
  type Fanout,
  fanoutOf,
  FIRST_INPUT,
  inputLiteral,
  SOURCE,
  STRIDE,
  TRUE,
  XOR,
} from "../network/network.ts";
import { type Cube, OPEN, openCube } from "./cubes.ts";
import type { Problem } from "./problem.ts";
import { Trace } from "./trace.ts";

const MOST_BACKTRACKS = 4;
const [DETECTED, STUCK] = [-1, -2];

export class Podem {
  readonly #problem: Problem;
  readonly #fanout: Fanout;
  /** For each literal, 1 if it is known to be true. */
  readonly #values: Uint8Array;
  readonly #trail = new IntList();
  readonly #trace: Trace;
  readonly #open: Cube;
  /** Nodes with the current stamp have no path of unknown values to an observed one. */
  readonly #deadEnds: Int32Array;
  readonly #path = new IntList();
  #stamp = 0;

  constructor(problem: Problem) {
    const { network, roles } = (this.#problem = problem);
    this.#fanout = fanoutOf(network.nodes);
    this.#values = new Uint8Array(2 * network.size);
    this.#deadEnds = new Int32Array(network.size);
    this.#trace = new Trace(network, { rails: indices(2 * network.size), values: this.#values });
    this.#open = openCube(roles);
    this.#values[TRUE] = 1;
    this.#open.forEach((bit, input) => bit !== OPEN && (this.#values[inputLiteral(input) + 1 - bit] = 1));
    for (let node = FIRST_INPUT + network.inputs; node < network.size; node++) this.#imply(node);
    this.#trail.length = 0;
  }

  findCube(fault: number): Cube | undefined {
    const { ruleStarts } = this.#problem.rules;
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
      const decisions = this.#search(rule);
      this.#undoTo(0);
      if (!decisions) continue;
      const cube = this.#open.slice();
      for (const literal of decisions) cube[(literal >> 1) - FIRST_INPUT] = 1 - (literal & 1);
      return cube;
    }
    return undefined;
  }

  #search(rule: number): number[] | undefined {
    const decisions: { literal: number; trailLength: number; isSecondTry: boolean }[] = [];
    let objective = STUCK;
    for (let backtracks = 0; ;) {
      if (objective < 0 || !this.#isUnknown(objective)) objective = this.#objective(rule);
      if (objective === DETECTED) return decisions.map(({ literal }) => literal);
      const literal = objective === STUCK ? STUCK : this.#backtrace(objective);
      if (literal !== STUCK) decisions.push({ literal, trailLength: this.#trail.length, isSecondTry: false });
      else {
        while (decisions.at(-1)?.isSecondTry) decisions.pop();
        const last = decisions.at(-1);
        if (!last || ++backtracks > MOST_BACKTRACKS) return undefined;
        this.#undoTo(last.trailLength);
        last.literal ^= 1;
        last.isSecondTry = true;
        objective = STUCK;
      }
      this.#assign(decisions[decisions.length - 1].literal);
    }
  }

  #isUnknown(literal: number): boolean {
    return (this.#values[literal] | this.#values[literal ^ 1]) === 0;
  }

  #isOpen(literal: number): boolean {
    return this.#isUnknown(literal) || (this.#trace.faulty(literal) | this.#trace.faulty(literal ^ 1)) === 0;
  }

  #cheaper(literal: number): number {
    const { costs } = this.#problem;
    return costs[literal] <= costs[literal ^ 1] ? literal : literal ^ 1;
  }

  /** A literal to make true next. */
  #objective(rule: number): number {
    const { rules, network, observability } = this.#problem;
    const trace = this.#trace;
    const origin = rules.flipped[rule];
    let unmet = STUCK;
    trace.clear();
    this.#stamp++;
    for (let at = rules.conditionStarts[rule]; at < rules.conditionStarts[rule + 1]; at++) {
      if (this.#values[rules.conditions[at] ^ 1] === 1) return STUCK;
      if (this.#values[rules.conditions[at]] === 0) unmet = rules.conditions[at];
    }
    if (unmet !== STUCK) return unmet;
    if (this.#isUnknown(2 * origin)) return this.#cheaper(2 * origin);
    if (trace.follow(origin) >= 0) return DETECTED;

    const { nodes } = network;
    let gate = -1;
    for (const node of trace.frontier.view()) {
      if (gate >= 0 && observability[node] >= observability[gate]) continue;
      const isReached =
        trace.differs(nodes[STRIDE * node + 1]) ||
        trace.differs(nodes[STRIDE * node + 2]) ||
        trace.differs(nodes[STRIDE * node + 3]);
      if (isReached && this.#hasOpenPath(node)) gate = node;
    }
    if (gate < 0) return STUCK;
    const [kind, first, second, third] = nodes.subarray(STRIDE * gate, STRIDE * (gate + 1));
    const side = this.#isOpen(first) ? first : second;
    if (kind === AND) return side;
    if (kind === XOR) return this.#cheaper(side);
    if (this.#isOpen(first)) return trace.differs(third) ? first : first ^ 1;
    const [open, other] = this.#isOpen(second) ? [second, third] : [third, second];
    return this.#isUnknown(other) ? this.#cheaper(open) : open ^ this.#values[other];
  }

  #hasOpenPath(start: number): boolean {
    const { readerStarts, readers, observedAs } = this.#problem.network;
    const path = this.#path;
    path.length = 0;
    for (path.push(start); path.length > 0;) {
      const node = path.pop();
      if (observedAs[node] >= 0) {
        this.#stamp++;
        return true;
      }
      for (let at = readerStarts[node]; at < readerStarts[node + 1]; at++) {
        const reader = readers[at];
        if (this.#deadEnds[reader] !== this.#stamp && this.#isOpen(2 * reader)) path.push(reader);
        this.#deadEnds[reader] = this.#stamp;
      }
    }
    return false;
  }

  /** Down through unknown values to an input: by the hardest of those that are all needed, or the easiest of a choice. */
  #backtrace(objective: number): number {
    const { network, costs } = this.#problem;
    const { nodes } = network;
    let literal = objective;
    while (nodes[STRIDE * (literal >> 1)] !== SOURCE) {
      const at = STRIDE * (literal >> 1);
      const negation = literal & 1;
      const first = nodes[at + 1];
      const second = nodes[at + 2] ^ negation;
      if (nodes[at] === AND) {
        const isFirstPreferred = costs[first ^ negation] > costs[second] === (negation === 0);
        literal =
          this.#isOpen(first) && (isFirstPreferred || !this.#isOpen(second)) ? first ^ negation : second;
        continue;
      }
      const third = nodes[at] === XOR ? second ^ 1 : nodes[at + 3] ^ negation;
      const costOf = (data: number): number =>
        this.#values[data] === 1 ? 0 : this.#values[data ^ 1] === 1 ? Infinity : costs[data];
      if (this.#isOpen(first))
        literal = costs[first] + costOf(third) <= costs[first ^ 1] + costOf(second) ? first : first ^ 1;
      else
        literal =
          this.#isOpen(this.#values[first] === 1 ? third : second) === (this.#values[first] === 1)
            ? third
            : second;
    }
    return literal >> 1 >= FIRST_INPUT && this.#isUnknown(literal) ? literal : STUCK;
  }

  /** Values only ever go from unknown to known, so the order of implication does not matter. */
  #assign(literal: number): void {
    const { readerStarts, readers } = this.#fanout;
    const trail = this.#trail;
    let head = trail.length;
    this.#values[literal] = 1;
    for (trail.push(literal); head < trail.length; head++) {
      const node = trail.items[head] >> 1;
      for (let at = readerStarts[node]; at < readerStarts[node + 1]; at++)
        if (this.#isUnknown(2 * readers[at])) this.#imply(readers[at]);
    }
  }

  #imply(node: number): void {
    const values = this.#values;
    const { nodes } = this.#problem.network;
    const kind = nodes[STRIDE * node];
    const first = nodes[STRIDE * node + 1];
    const second = nodes[STRIDE * node + 2];
    let one = values[first] & values[second];
    let zero = values[first ^ 1] | values[second ^ 1];
    if (kind !== AND) {
      const third = kind === XOR ? second ^ 1 : nodes[STRIDE * node + 3];
      one = (values[first ^ 1] & values[second]) | ((values[first] | values[second]) & values[third]);
      zero =
        (values[first ^ 1] & values[second ^ 1]) | ((values[first] | values[second ^ 1]) & values[third ^ 1]);
    }
    if ((one | zero) === 0) return;
    values[2 * node + zero] = 1;
    this.#trail.push(2 * node + zero);
  }

  #undoTo(length: number): void {
    while (this.#trail.length > length) this.#values[this.#trail.pop()] = 0;
  }
}
