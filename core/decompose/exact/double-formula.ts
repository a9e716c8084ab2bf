/** Whether the lines and the columns of a table fit into so many classes each, as a problem for the SAT solver. */
import { range } from "../../engines/combinatorics.ts";
import { Solver } from "../../engines/sat/solver.ts";
import type { EntryTable } from "../blankets/lines.ts";
import type { Effort } from "./effort.ts";

export interface DoubleProblem {
  entries: EntryTable;
  domains: number[];
  /** For the lines and for the columns: some of which no two can share a class. */
  cliques: number[][];
}

/** What a conflict of the solver, and a clause of the formula, count for in nodes of a search. */
const [NODES_OF_A_CONFLICT, NODES_OF_A_CLAUSE] = [40, 1];

/** For each member, a literal for each class that it may be in. Classes are opened in order, the clique's first. */
function choicesOf(
  solver: Solver,
  members: number,
  classes: number,
  clique: number[],
): Map<number, number>[] {
  const choices = range(members).map(() => new Map<number, number>());
  const order = [...clique, ...range(members).filter((member) => !clique.includes(member))];
  /** For each class, a literal that is true only if some member so far is in it. */
  const opened = new Map<number, number>();
  order.forEach((member, place) => {
    const own = place < clique.length ? [place] : range(Math.min(classes, place + 1));
    for (const chosen of own) choices[member].set(chosen, solver.addVariable());
    solver.addClause([...choices[member].values()]);
    for (const chosen of own.filter((other) => other >= clique.length).reverse()) {
      const [literal, now, before] = [
        choices[member].get(chosen) as number,
        solver.addVariable(),
        opened.get(chosen),
      ];
      if (chosen > clique.length) solver.addShort(literal ^ 1, opened.get(chosen - 1));
      solver.addShort(now ^ 1, literal, before);
      opened.set(chosen, now);
    }
  });
  return choices;
}

/**
 * A literal says that a value is forbidden: first for a line in a class of columns, then for a class of lines in one.
 * No output may lose all its values. Returns the class of each line and of each column.
 */
export function classesWithin(
  { entries, domains, cliques }: DoubleProblem,
  counts: number[],
  effort: Effort,
): number[][] | undefined {
  const solver = new Solver();
  const planes = domains.flatMap((domain, output) => range(domain).map((value) => ({ output, value })));
  const sizes = [entries.length, entries[0].length];
  const [lines, columns] = sizes.map((members, side) =>
    choicesOf(solver, members, counts[side], cliques[side]),
  );
  const literalsFor = (): number[][] => range(counts[1]).map(() => planes.map(() => solver.addVariable()));
  const ofClasses = range(counts[0]).map(literalsFor);
  for (const own of ofClasses.flat())
    domains.forEach((_, output) =>
      solver.addClause(
        own.filter((__, plane) => planes[plane].output === output).map((literal) => literal ^ 1),
      ),
    );

  entries.forEach((line, index) => {
    const [ofLine, used] = [literalsFor(), new Set<number>()];
    let clauses = 0;
    line.forEach((entry, column) =>
      planes.forEach(({ output, value }, plane) => {
        if ((entry[output] >> value) & 1) return;
        used.add(plane);
        columns[column].forEach((literal, own) => solver.addShort(literal ^ 1, ofLine[own][plane]));
        clauses += columns[column].size;
      }),
    );
    for (const [own, literal] of lines[index])
      for (const other of range(counts[1]))
        for (const plane of used)
          solver.addShort(literal ^ 1, ofLine[other][plane] ^ 1, ofClasses[own][other][plane]);
    effort.spend(NODES_OF_A_CLAUSE * (clauses + lines[index].size * counts[1] * used.size));
  });

  const answer = solver.solve({
    conflicts: Math.floor(effort.left / NODES_OF_A_CONFLICT),
    checkpoint: () => effort.budget.tick(0, 0),
  });
  effort.spend(answer === "unknown" ? effort.left + 1 : NODES_OF_A_CONFLICT * solver.conflicts);
  if (answer !== "satisfiable") return undefined;
  return [lines, columns].map((side) =>
    side.map((choices) => [...choices].find(([, literal]) => solver.valueOf(literal) > 0)?.[0] as number),
  );
}
