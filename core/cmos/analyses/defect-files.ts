/** Defect tables as files: for gate-level grading, and as a matrix of faults and tests. */
import type { Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { csvTable } from "../../text/csv.ts";
import { byCodePoint } from "../cell.ts";
import { type Automaton, bitsOf, formatVector, POWER_UP, type Step } from "../charge/automaton.ts";
import { stepOf } from "../faults/classification.ts";
import type { Graded } from "./grading.ts";
import type { Study } from "./study.ts";

export type GradedCell = [study: Study, grade: () => Graded[]];

function lastStep(automaton: Automaton, test: number[], isRobust: boolean): Step {
  const first = automaton.step(POWER_UP, test[0]);
  return test.length === 1 ? first : stepOf(automaton, first.state, test[0], test[1], isRobust);
}

function defectLines(
  { good, inputs, outputs }: Study,
  { fault, automaton, table }: Graded,
  isRobust: boolean,
): string[] {
  const pins = (vector: number): string =>
    bitsOf(vector, inputs.length)
      .map((bit, place) => `${inputs[place]}=${bit}`)
      .join(",");
  return [
    ...table.staticTests.map((vector) => [vector]),
    ...(isRobust ? table.robustTests : table.pairTests),
  ].map((test) => {
    const [expected, seen] = [good, automaton].map((own) => lastStep(own, test, isRobust).values);
    const wrong = outputs.flatMap((name, place) =>
      ["01", "10"].includes(expected[place] + seen[place]) ? [`${name}=${seen[place]}`] : [],
    );
    return `defect ${fault.id} ${wrong.join(",")} when ${test.map(pins).join(" -> ")}`.trimEnd();
  });
}

export function defectFile(
  cells: Iterable<GradedCell>,
  unfinished: string[],
  isRobust: boolean,
  warn: Warn,
): string {
  const parts = [
    `# Defects of transistor cells, with their static and ${isRobust ? "robust " : ""}two-pattern tests`,
  ];
  let [cellsLeft, faultsLeft] = [0, 0];
  for (const [study, grade] of cells) {
    const { kind } = study.extraction;
    if (kind !== "combinational") {
      cellsLeft++;
      parts.push(`# ${study.cell.name} is ${kind}, and is left out`);
      continue;
    }
    parts.push(`cell ${study.cell.name}`);
    for (const own of grade().sort((one, other) => byCodePoint(one.fault.id, other.fault.id))) {
      const lines = defectLines(study, own, isRobust);
      faultsLeft += Number(lines.length === 0);
      parts.push(lines.join("\n") || `# ${own.fault.id} is ${own.table.class}, and has no test here`);
    }
  }
  parts.push(...unfinished.map((name) => `# ${name} was past a limit, and is left out`));
  const omissions = [
    ...(unfinished.length > 0 ? [`${plural(unfinished.length, "cell")} past a limit`] : []),
    ...(cellsLeft > 0 ? [`${plural(cellsLeft, "cell")} of other kinds than combinational`] : []),
    ...(faultsLeft > 0 ? [`${plural(faultsLeft, "fault")} without a test`] : []),
  ];
  if (omissions.length > 0)
    warn(`The defect file leaves out ${omissions.join(" and ")}; gate-level coverage does not count them.`);
  return `${parts.join("\n")}\n`;
}

/** For each test of a fault, what kind of test it is. */
export function marksOf({ inputs }: Study, { table }: Graded): Map<string, string> {
  const marked = (tests: number[][], mark: string): [string, string][] =>
    tests.map((test) => [test.map((vector) => formatVector(vector, inputs.length)).join(">"), mark]);
  const [logical, current] = [table.staticTests, table.iddqTests].map((vectors) =>
    vectors.map((vector) => [vector]),
  );
  return new Map([
    ...marked(logical, "static"),
    ...marked(current, "iddq"),
    ...marked(table.pairTests, "pair"),
    ...marked(table.robustTests, "robust"),
  ]);
}

/** Of one cell, a column for each test; of several, a row for each test of each fault. */
export function matrixCsv(cells: Iterable<GradedCell>, isOneCell: boolean): string {
  const rows: Record<string, string>[] = [];
  const tests = new Set<string>();
  for (const [study, grade] of cells) {
    for (const own of grade()) {
      const [row, marks] = [
        { cell: study.cell.name, fault: own.fault.id, class: own.table.class },
        marksOf(study, own),
      ];
      // A spreadsheet would take a bare 0011 for eleven.
      const named = [...marks].map(([test, mark]) => [`v${test}`, mark]);
      if (!isOneCell)
        for (const [test, kind] of named.length > 0 ? named : [["", ""]]) rows.push({ ...row, test, kind });
      else rows.push({ ...row, ...Object.fromEntries(named) } as Record<string, string>);
      if (isOneCell) for (const [test] of named) tests.add(test);
    }
  }
  const sorted = [...tests].sort((one, other) => one.length - other.length || byCodePoint(one, other));
  return [
    ...csvTable(isOneCell ? ["fault", "class", ...sorted] : ["cell", "fault", "class", "test", "kind"], rows),
  ].join("");
}
