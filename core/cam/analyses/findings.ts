/** The tables that a run and a diagnosis both show. */
import { listSome, formatCount } from "../../analysis/format.ts";
import type { TableView } from "../../analysis/views.ts";
import type { Failure } from "../engine/run.ts";
import { DEFECTS } from "../faults/defects.ts";
import { typeOf } from "../pictures/places.ts";

export function withMore(count: number): string | undefined {
  return count > 0 ? `And ${formatCount(count)} more.` : undefined;
}

const LONGEST_VALUE = 48;

/** Of long values, only the digits that differ: "bit 3: 1". */
function shortened(output: Failure["output"], expected: string, actual: string): string[] {
  if (expected.length <= LONGEST_VALUE) return [expected, actual];
  const places = [...expected].flatMap((digit, place) => (digit === actual[place] ? [] : [place]));
  const nameOf = (place: number): string =>
    output === "read" ? `b${expected.length - 1 - place}` : `w${place}`;
  return [expected, actual].map((value) =>
    listSome(
      places.map((place) => `${nameOf(place)}=${value[place]}`),
      4,
    ),
  );
}

export function failureTable(title: string, failures: Failure[], count: number): TableView {
  return {
    type: "table",
    title,
    columns: [
      { label: "Cycle", style: "number" },
      { label: "Element", style: "number" },
      { label: "Output" },
      { label: "Expected", style: "code" },
      { label: "Seen", style: "code" },
    ],
    rows: failures.map(({ cycle, element, output, expected, actual }) => [
      formatCount(cycle),
      String(element),
      output,
      ...shortened(output, expected, actual),
    ]),
    footnote: withMore(count - failures.length),
  };
}

/** For those of these faults, or types, that have known electrical causes. */
export function defectTable(ids: string[]): TableView[] {
  const types = [...new Set(ids.map(typeOf))].filter((type) => Object.hasOwn(DEFECTS, type));
  const rows = types.flatMap((type) =>
    (DEFECTS[type] ?? []).map((defect, place) => [place === 0 ? type : "", defect]),
  );
  const table: TableView = {
    type: "table",
    title: "Electrical defects that give these types",
    columns: [{ label: "Type", style: "code" }, { label: "Defect" }],
    rows,
    footnote:
      "ML is the match line, CL and CR the compare lines, BL and BR the bit lines, and QL and QR the stored bits. " +
      "NL lies between the transistors m1 and m3, and NR between m2 and m4.",
  };
  return rows.length === 0 ? [] : [table];
}
