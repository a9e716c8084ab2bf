import fc from "fast-check";
import { expect, it } from "vitest";
import { ProofText } from "../../../core/engines/sat/proof.ts";
import { Solver } from "../../../core/engines/sat/solver.ts";
import { refutes } from "../../support/proofs.ts";

const VARIABLES = 9;
const literal = fc.noBias(fc.nat(2 * VARIABLES - 1));
const clause = fc.oneof(
  { arbitrary: fc.array(literal, { minLength: 3, maxLength: 5 }), weight: 12 },
  fc.array(literal, { minLength: 1, maxLength: 2 }),
);
const formula = (maxLength) => fc.array(clause, { maxLength, size: "max" });

function isSatisfiable(clauses) {
  for (let model = 0; model < 2 ** VARIABLES; model++)
    if (clauses.every((literals) => literals.some((each) => ((model >> (each >> 1)) & 1) !== (each & 1))))
      return true;
  return false;
}

function solverOf(clauses, log, variables = VARIABLES) {
  const solver = new Solver(log);
  for (let variable = 0; variable < variables; variable++) solver.addVariable();
  for (const literals of clauses) solver.addClause(literals);
  return solver;
}

function check(solver, clauses, assumptions = []) {
  const units = (literals) => literals.map((each) => [each]);
  const all = [...clauses, ...units(assumptions)];
  const answer = solver.solve({ assumptions });
  expect(answer).toBe(isSatisfiable(all) ? "satisfiable" : "unsatisfiable");
  if (answer === "satisfiable")
    expect(all.filter((literals) => !literals.some((each) => solver.valueOf(each) > 0))).toEqual([]);
  else
    expect([
      solver.failed.every((each) => assumptions.includes(each)),
      isSatisfiable([...clauses, ...units(solver.failed)]),
    ]).toEqual([true, false]);
  return answer;
}

it("agrees with trying every model, and its refutations hold", () => {
  fc.assert(
    fc.property(formula(90), (clauses) => {
      const proof = new ProofText();
      if (check(solverOf(clauses, proof), clauses) === "unsatisfiable")
        expect(refutes(proof.dimacs(VARIABLES, []), proof.drat())).toBe(true);
    }),
    { seed: 1, numRuns: 400 },
  );
});

it("answers under assumptions, and forgets all that a scope held", () => {
  const rounds = fc.array(fc.tuple(formula(50), fc.array(literal, { maxLength: 4 })), { maxLength: 5 });
  fc.assert(
    fc.property(formula(35), rounds, (base, scopes) => {
      const solver = solverOf(base);
      for (const [more, assumptions] of scopes) {
        solver.push();
        for (const literals of more) solver.addClause(literals);
        check(solver, [...base, ...more], assumptions);
        solver.pop();
        check(solver, base, assumptions);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

function pigeonholes(holes) {
  const [places, pigeons] = [[...Array(holes).keys()], [...Array(holes + 1).keys()]];
  const sits = (pigeon, hole) => 2 * (pigeon * holes + hole);
  const apart = places.flatMap((hole) =>
    pigeons.flatMap((one) =>
      pigeons.slice(0, one).map((other) => [sits(one, hole) + 1, sits(other, hole) + 1]),
    ),
  );
  return [...pigeons.map((pigeon) => places.map((hole) => sits(pigeon, hole))), ...apart];
}

it("gives up at a conflict limit, and then finishes a search that needs restarts and forgetting", () => {
  const solver = solverOf(pigeonholes(8), undefined, 72);
  expect([solver.solve({ conflicts: 50 }), solver.conflicts]).toEqual(["unknown", 51]);
  expect(solver.solve()).toBe("unsatisfiable");
  expect(solver.conflicts).toBeGreaterThan(5000);
});

it("has a checker that refuses a proof with a step missing", () => {
  const proof = new ProofText();
  solverOf(pigeonholes(4), proof, 20).solve();
  expect([proof.drat(), "0\n"].map((drat) => refutes(proof.dimacs(20, []), drat))).toEqual([true, false]);
});
