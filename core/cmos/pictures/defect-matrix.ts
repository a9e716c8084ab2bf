/** The tests of a cell's faults as a matrix: a column for each test, or, if they are many, for each last vector. */
import { formatCount } from "../../analysis/format.ts";
import type { DefectMatrixView } from "../../analysis/transistors.ts";
import type { Tone } from "../../analysis/views.ts";
import { formatVector } from "../charge/automaton.ts";
import type { DefectTable, FaultClass } from "../faults/classification.ts";

export const CLASS_TONES: Record<FaultClass, Tone> = {
  static: "good",
  dynamic: "good",
  iddq: "neutral",
  potential: "neutral",
  undetectable: "bad",
};
export const MOST_ROWS = 160;
const [MOST_TESTS, MOST_VECTORS] = [36, 64];

type Mark = Omit<DefectMatrixView["rows"][number]["marks"][number], "column">;

export function defectMatrix(
  title: string,
  cell: DefectMatrixView["cell"],
  inputs: string[],
  faults: { id: string; table: DefectTable }[],
  total: number,
): DefectMatrixView {
  const marked = (kind: Mark["kind"], tests: number[][]): Mark[] =>
    tests.map((test) => ({ kind, test: test.map((vector) => formatVector(vector, inputs.length)) }));
  // Where two marks fall in one square, the first stands.
  const marks = faults.map(({ table }) => [
    ...marked(
      "static",
      table.staticTests.map((vector) => [vector]),
    ),
    ...marked("robust", table.robustTests),
    ...marked("pair", table.pairTests),
    ...marked(
      "leak",
      table.iddqTests.map((vector) => [vector]),
    ),
  ]);
  const isByTest = new Set(marks.flat().map(({ test }) => test.join())).size <= MOST_TESTS;
  const headingOf = ({ test }: Mark): string => (isByTest ? test.join(">") : test[test.length - 1]);
  const all = [...new Set(marks.flat().map(headingOf))].sort(
    (one, other) => one.length - other.length || (one < other ? -1 : 1),
  );
  const columns = all.slice(0, MOST_VECTORS);
  const notes = [
    `The digits are ${inputs.join(" ")}.`,
    !isByTest &&
      "A pair stands under its second vector, and is marked robust if some first vector makes it so.",
    faults.some(({ table }, row) => table.witness.length > 0 && marks[row].length === 0) &&
      "A fault with no mark has a shortest sequence that shows it.",
    columns.length < all.length &&
      `The first ${columns.length} of ${formatCount(all.length)} vectors are shown.`,
    faults.length < total && `The first ${faults.length} of ${formatCount(total)} faults are shown.`,
  ];
  return {
    type: "defect-matrix",
    title,
    cell,
    columnLabel: isByTest ? "Test" : "Last vector",
    columns,
    rows: faults.map(({ id, table }, row) => ({
      fault: id,
      class: table.class,
      tone: CLASS_TONES[table.class],
      witness: table.witness.map((vector) => formatVector(vector, inputs.length)).join(">"),
      marks: [...new Map(marks[row].toReversed().map((mark) => [headingOf(mark), mark]))]
        .map(([heading, mark]) => ({ ...mark, column: columns.indexOf(heading) }))
        .filter(({ column }) => column >= 0)
        .sort((one, other) => one.column - other.column),
    })),
    footnote: notes.filter(Boolean).join(" "),
  };
}
