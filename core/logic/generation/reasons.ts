/** Why a fault that is proved untestable is so, and the proof in forms that a program or a person can check. */
import { indices } from "../../engines/int-list.ts";
import { ProofText } from "../../engines/sat/proof.ts";
import type { Cell } from "../circuit/model.ts";
import type { Compiled } from "../network/compile.ts";
import { type FaultyNetwork, FIRST_INPUT, isObservable, openerOf, TRUE } from "../network/network.ts";
import type { BitRoles } from "../patterns/patterns.ts";
import { Rails } from "../simulation/rails.ts";
import { PatternBuilder } from "./builder.ts";
import { Formula, GoodCircuit } from "./formula.ts";
import { MiterEncoder } from "./miter.ts";
import type { Problem } from "./problem.ts";
import { Survey } from "./survey.ts";

export const REASONS = ["unobservable", "tied", "constrained", "redundant"] as const;
export type Reason = (typeof REASONS)[number];

const CORE_CONFLICTS = 1000;

/** For each fault, the reason that the structure and the constants alone give, if they give one. */
export function structuralReasons({ network, rules }: FaultyNetwork): (Reason | undefined)[] {
  const { size, inputs, readerStarts, readers, observedAs } = network;
  // With both rails of every input set, a rail stays clear only where no pattern can set it.
  const possible = new Rails(network);
  possible.rails.fill(-1, 2 * FIRST_INPUT, 2 * (FIRST_INPUT + inputs));
  possible.evaluateAll();
  const isOpen = new Uint8Array(size);
  for (let node = size - 1; node >= 0; node--) {
    const passes = (reader: number): boolean =>
      isOpen[reader] === 1 && possible.rails[Math.max(TRUE, openerOf(network, reader, node))] !== 0;
    const mayBeKnown = (possible.rails[2 * node] | possible.rails[2 * node + 1]) !== 0;
    isOpen[node] = Number(
      mayBeKnown &&
        (observedAs[node] >= 0 || readers.subarray(readerStarts[node], readerStarts[node + 1]).some(passes)),
    );
  }
  return Array.from(indices(rules.count), (fault) => {
    const first = rules.ruleStarts[fault];
    const own = indices(rules.ruleStarts[fault + 1] - first).map((index) => first + index);
    if (!own.some((rule) => isObservable(network, rules.flipped[rule]))) return "unobservable";
    return own.some((rule) => isOpen[rules.flipped[rule]] === 1 && possible.holds(rules, rule) !== 0)
      ? undefined
      : "tied";
  });
}

/** `unrestricted` is the problem without constraints, masks or a launch mode. A fault is redundant if it is untestable there too. */
export function redundantAmong(unrestricted: Problem, faults: Int32Array, conflicts: number): Uint8Array {
  const survey = new Survey(unrestricted);
  survey.decide(faults, new PatternBuilder(unrestricted), conflicts);
  return survey.untestable;
}

/** Proves each fault untestable again, from a formula of its own cone alone. */
export function* proofsOf(
  { network, rules }: FaultyNetwork,
  roles: BitRoles,
  commentsOf: (fault: number) => string[],
  checkpoint: () => void,
): Generator<{ dimacs: string; drat: string }> {
  const miter = new MiterEncoder(network);
  for (let fault = 0; fault < rules.count; fault++) {
    checkpoint();
    const log = new ProofText();
    const formula = new Formula({ log, folds: false });
    formula.solver.addShort(miter.detection(new GoodCircuit(formula, network, roles), rules, fault));
    if (formula.solver.solve({ checkpoint }) !== "unsatisfiable")
      throw new Error("A fault that was taken for untestable has a test.");
    yield { dimacs: log.dimacs(formula.solver.variableCount, commentsOf(fault)), drat: log.drat() };
  }
}

/** Cells whose functions alone make the network's one fault untestable, whatever the other cells do. */
export function coreOf(compiled: Compiled, roles: BitRoles, checkpoint: () => void): Cell[] {
  const { network, rules } = compiled;
  const formula = new Formula({ folds: false });
  const { solver } = formula;
  const guards = new Map<Cell, number>();
  const guardOf = (node: number): number => {
    const cell = compiled.ownerOf(node);
    if (cell && !guards.has(cell)) guards.set(cell, formula.free());
    return cell ? (guards.get(cell) as number) : TRUE;
  };
  solver.addShort(
    new MiterEncoder(network).detection(new GoodCircuit(formula, network, roles, guardOf), rules, 0),
  );
  if (solver.solve({ assumptions: [...guards.values()], checkpoint }) !== "unsatisfiable")
    throw new Error("A fault that was taken for untestable has a test.");
  let core = solver.failed;
  for (const guard of [...core]) {
    const assumptions = core.filter((other) => other !== guard);
    checkpoint();
    if (
      assumptions.length < core.length &&
      solver.solve({ assumptions, conflicts: CORE_CONFLICTS }) === "unsatisfiable"
    )
      core = solver.failed;
  }
  return [...guards].filter(([, guard]) => core.includes(guard)).map(([cell]) => cell);
}
