/**
 * Builds one pattern that detects as many faults as it can be made to. A fault that is added leaves behind a few
 * literals of the good circuit under which any pattern detects it; these bind later faults far less than input values
 * would, since the solver may justify them afresh. A fault that is added as `flexible` keeps its whole faulty cone.
 */
import { IntList } from "../../engines/int-list.ts";
import type { Answer, Solver } from "../../engines/sat/solver.ts";
import { FALSE, inputLiteral, isObservable, openerOf, readerCount, TRUE } from "../network/network.ts";
import { FREE } from "../patterns/patterns.ts";
import { type Cube, Justifier, openCube } from "./cubes.ts";
import { Formula, GoodCircuit } from "./formula.ts";
import { MiterEncoder } from "./miter.ts";
import type { Problem } from "./problem.ts";
import { RepairGuide } from "./repair.ts";
import { Trace } from "./trace.ts";
import { Witness } from "./witness.ts";

export interface Attempt {
  conflicts: number;
  /** How the fault binds those after it. `none` only asks whether it could be added. */
  binding: "literals" | "flexible" | "none";
}

export class PatternBuilder {
  readonly #problem: Problem;
  readonly #solver: Solver;
  readonly #good: GoodCircuit;
  readonly #miter: MiterEncoder;
  readonly #witness: Witness;
  readonly #guide: RepairGuide;
  readonly #trace: Trace;
  readonly #justifier: Justifier;
  readonly #open: Cube;
  readonly #everyNode: Uint8Array;
  /** The faults that are bound by their cones, and the literals of the others. */
  readonly #flexible: number[] = [];
  readonly #required = new IntList();
  /** Literals that every test by one rule has, and the stem whose inversion it must observe. */
  readonly #necessary = new IntList();
  #stem = 0;
  /** Nodes with the pattern's number have no path left to an observed one. */
  readonly #blocked: Int32Array;
  readonly #visited: Int32Array;
  readonly #path = new IntList();
  #patternNumber = 0;
  #visit = 0;

  constructor(problem: Problem) {
    const { network, roles, random, costs } = (this.#problem = problem);
    const formula = new Formula();
    this.#solver = formula.solver;
    this.#good = new GoodCircuit(formula, network, roles);
    for (let node = 0; node < network.size; node++) this.#good.railOf(2 * node);
    this.#miter = new MiterEncoder(network);
    this.#witness = new Witness(formula);
    this.#guide = new RepairGuide(formula, this.#witness, random);
    const valuation = { rails: this.#good.rails, values: this.#witness.values };
    this.#trace = new Trace(network, valuation);
    this.#justifier = new Justifier(network, valuation, costs);
    this.#open = openCube(roles);
    this.#everyNode = new Uint8Array(network.size).fill(1);
    this.#blocked = new Int32Array(network.size);
    this.#visited = new Int32Array(network.size);
    this.#solver.push();
  }

  /** A measure of the time spent so far that is the same on every machine. */
  get work(): number {
    return this.#solver.work + this.#witness.work + this.#trace.work;
  }

  /** How many variables the flexible faults have added. */
  get load(): number {
    return this.#solver.variableCount - this.#witness.size;
  }

  /** Starts again with no faults, from this pattern or else from the present one. */
  begin(start?: Cube): void {
    const { roles } = this.#problem;
    this.#solver.pop();
    this.#solver.push();
    for (const literal of this.#required.view()) this.#witness.wanted[this.#good.rails[literal]] = 0;
    this.#flexible.length = this.#guide.cones.length = this.#required.length = 0;
    this.#patternNumber++;
    if (!start) return;
    const inputs = new IntList();
    for (let bit = 0; bit < start.length; bit++)
      if (roles[bit] === FREE) inputs.push(this.#good.rails[inputLiteral(bit) + 1 - start[bit]]);
    this.#witness.reset(inputs.view());
  }

  /** Whether what is known to follow from the faults so far leaves this one any rule. It never errs towards false. */
  mayAdd(fault: number): boolean {
    const { ruleStarts } = this.#problem.rules;
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++)
      if (this.#findNecessary(rule)) return true;
    return false;
  }

  /** A sharper test that may, rarely, rule out a fault whose effect needs several paths at once. */
  isPromising(fault: number): boolean {
    const { ruleStarts } = this.#problem.rules;
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++)
      if (this.#findNecessary(rule) && this.#hasOpenPath(this.#stem)) return true;
    return false;
  }

  /** Unless it is satisfiable, nothing changes. With no faults so far, unsatisfiable means untestable. */
  add(fault: number, attempt: Attempt): Answer {
    const { ruleStarts } = this.#problem.rules;
    const met = this.#metRule(fault);
    if (met >= 0) return this.#addRule(met, attempt, true);
    let answer: Answer = "unsatisfiable";
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
      const ofRule = this.addRule(rule, attempt);
      if (ofRule === "satisfiable") return ofRule;
      if (ofRule === "unknown") answer = ofRule;
    }
    return answer;
  }

  addRule(rule: number, attempt: Attempt): Answer {
    return this.#addRule(rule, attempt, false);
  }

  /** Lets `mayAdd` see what follows from a rule, without a search. Nothing may be added after this. */
  assume(rule: number): Answer {
    const solver = this.#solver;
    if (!this.#findNecessary(rule)) return "unsatisfiable";
    for (const literal of this.#necessary.view()) solver.addShort(this.#good.rails[literal]);
    solver.addShort((solver.isConsistent && this.#miter.encode(this.#good, this.#stem)?.differs[0]) || FALSE);
    return solver.isConsistent ? "satisfiable" : "unsatisfiable";
  }

  /** The whole pattern as it stands. */
  pattern(): Cube {
    return this.#open.map((_, bit) => this.#trace.good(inputLiteral(bit)));
  }

  /** The bits that the faults need, however the others are filled with 0 and 1. */
  cube(): Cube {
    const literals = new IntList();
    for (const rule of this.#flexible) this.#explain(rule, this.#problem.tainted, literals);
    for (const literal of this.#required.view()) literals.push(literal);
    return this.#cubeFor(literals);
  }

  /** The bits of the present pattern that detect these faults even if the others are X. */
  cubeFor(faults: Iterable<number>): Cube {
    const literals = new IntList();
    for (const fault of faults) this.#explain(this.#metRule(fault), this.#everyNode, literals);
    return this.#cubeFor(literals);
  }

  /** Looks for a test of a fault that is none of these patterns, and leaves it as the present pattern. */
  findAnother(fault: number, others: Cube[], conflicts: number): Answer {
    const { rules, roles, checkpoint } = this.#problem;
    const { rails } = this.#good;
    const solver = this.#solver;
    this.begin();
    solver.addShort(this.#miter.detection(this.#good, rules, fault));
    for (const other of others)
      solver.addClause(Array.from(other, (bit, index) => rails[inputLiteral(index) + bit]));
    const answer = solver.solve({ conflicts, checkpoint });
    this.begin(
      answer === "satisfiable"
        ? Uint8Array.from(roles, (_, bit) => Number(solver.valueOf(rails[inputLiteral(bit)]) > 0))
        : undefined,
    );
    return answer;
  }

  #cubeFor(literals: IntList): Cube {
    const cube = this.#open.slice();
    this.#justifier.justify(literals.view(), cube);
    return cube;
  }

  /** A rule by which the present pattern detects the fault, or -1. */
  #metRule(fault: number): number {
    const { ruleStarts, conditionStarts, conditions, flipped } = this.#problem.rules;
    for (let rule = ruleStarts[fault]; rule < ruleStarts[fault + 1]; rule++) {
      let at = conditionStarts[rule];
      while (at < conditionStarts[rule + 1] && this.#trace.good(conditions[at]) === 1) at++;
      if (at === conditionStarts[rule + 1] && this.#trace.follow(flipped[rule]) >= 0) return rule;
    }
    return -1;
  }

  #explain(rule: number, mustBeKnown: Uint8Array, literals: IntList): void {
    const { conditionStarts, conditions, flipped } = this.#problem.rules;
    const observed = rule < 0 ? -1 : this.#trace.follow(flipped[rule]);
    if (observed < 0) throw new Error("A pattern does not detect the fault that it was made for.");
    for (let at = conditionStarts[rule]; at < conditionStarts[rule + 1]; at++) literals.push(conditions[at]);
    this.#trace.explain(flipped[rule], observed, mustBeKnown, literals);
  }

  #addRule(rule: number, { conflicts, binding }: Attempt, isMet: boolean): Answer {
    if (!isMet || binding === "flexible") {
      const answer = this.#search(rule, conflicts, binding === "flexible", isMet);
      if (answer !== "satisfiable") return answer;
    }
    const first = this.#required.length;
    if (binding === "literals") this.#explain(rule, this.#problem.tainted, this.#required);
    else if (binding === "flexible") {
      this.#flexible.push(rule);
      this.#findNecessary(rule);
      for (const literal of this.#necessary.view()) this.#required.push(literal);
    }
    for (let index = first; index < this.#required.length; index++) {
      const literal = this.#good.rails[this.#required.items[index]];
      if (this.#witness.wanted[literal] > 0) continue;
      this.#witness.want(literal);
      this.#solver.addShort(literal);
    }
    return "satisfiable";
  }

  #search(rule: number, conflicts: number, keepsCone: boolean, isMet: boolean): Answer {
    const solver = this.#solver;
    const witness = this.#witness;
    const guide = this.#guide;
    if (!this.#findNecessary(rule)) return "unsatisfiable";
    const necessary = this.#necessary.view().map((literal) => this.#good.rails[literal]);
    solver.push();
    for (const literal of necessary) solver.addShort(literal);
    const cone = solver.isConsistent ? this.#miter.encode(this.#good, this.#stem) : undefined;
    if (!cone) {
      solver.pop();
      return "unsatisfiable";
    }
    solver.addShort(cone.differs[0]);
    guide.cones.push(cone);
    for (const literal of necessary) witness.want(literal);
    let answer: Answer = "unknown";
    try {
      answer = isMet
        ? "satisfiable"
        : solver.solve({ conflicts, guide, checkpoint: this.#problem.checkpoint });
    } finally {
      guide.restart();
      for (const literal of necessary) witness.wanted[literal]--;
      if (answer === "satisfiable") witness.commit();
      else witness.revert();
      solver.backtrack();
      if (answer === "satisfiable" && keepsCone) solver.keep();
      else {
        solver.pop();
        guide.cones.pop();
      }
    }
    return answer;
  }

  #isExcluded(literal: number): boolean {
    return this.#solver.valueOf(this.#good.rails[literal]) < 0;
  }

  /** The rule's conditions, and the side inputs from its node to the stem. False if one of them is ruled out. */
  #findNecessary(rule: number): boolean {
    const { rules, network } = this.#problem;
    const necessary = this.#necessary;
    necessary.length = 0;
    for (let at = rules.conditionStarts[rule]; at < rules.conditionStarts[rule + 1]; at++) {
      if (this.#isExcluded(rules.conditions[at])) return false;
      necessary.push(rules.conditions[at]);
    }
    let node = rules.flipped[rule];
    while (network.observedAs[node] < 0 && readerCount(network, node) === 1) {
      const reader = network.readers[network.readerStarts[node]];
      const opener = openerOf(this.#problem.network, reader, node);
      // Where an X may come in, inverting one node is no longer the same as inverting the next.
      if (opener < 0 || this.#problem.tainted[reader] === 1) break;
      if (this.#isExcluded(opener)) return false;
      if (opener !== TRUE) necessary.push(opener);
      node = reader;
    }
    this.#stem = node;
    return isObservable(network, node);
  }

  #hasOpenPath(stem: number): boolean {
    const { readerStarts, readers, observedAs } = this.#problem.network;
    const path = this.#path;
    if (this.#blocked[stem] === this.#patternNumber) return false;
    this.#visit++;
    path.length = 0;
    path.push(stem);
    for (let head = 0; head < path.length; head++) {
      const node = path.items[head];
      if (observedAs[node] >= 0) return true;
      for (let at = readerStarts[node]; at < readerStarts[node + 1]; at++) {
        const reader = readers[at];
        if (this.#visited[reader] === this.#visit || this.#blocked[reader] === this.#patternNumber) continue;
        const opener = openerOf(this.#problem.network, reader, node);
        if (opener >= 0 && this.#isExcluded(opener)) continue;
        this.#visited[reader] = this.#visit;
        path.push(reader);
      }
    }
    for (const node of path.view()) this.#blocked[node] = this.#patternNumber;
    return false;
  }
}
