/** A plain checker of DRAT proofs whose every step follows by unit propagation. */

export function clausesIn(text) {
  return text
    .split("\n")
    .filter((line) => /^-?\d/.test(line))
    .map((line) => line.trim().split(" ").map(Number).slice(0, -1));
}

function propagatesToConflict(clauses, assumed) {
  const trueLiterals = new Set(assumed);
  for (let size = -1; size !== trueLiterals.size;) {
    size = trueLiterals.size;
    for (const clause of clauses) {
      const open = clause.filter((literal) => !trueLiterals.has(-literal));
      if (open.length === 0) return true;
      if (open.length === 1) trueLiterals.add(open[0]);
    }
  }
  return false;
}

export function refutes(dimacs, drat) {
  const clauses = clausesIn(dimacs);
  for (const step of clausesIn(drat)) {
    if (
      !propagatesToConflict(
        clauses,
        step.map((literal) => -literal),
      )
    )
      return false;
    if (step.length === 0) return true;
    clauses.push(step);
  }
  return false;
}
