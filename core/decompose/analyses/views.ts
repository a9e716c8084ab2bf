/** The panels of a separation in a window, and as plain tables elsewhere. */
import type { Verdict } from "../../analysis/contract.ts";
import { code, listed } from "../../analysis/listing.ts";
import type { Medium, MetricsView, View } from "../../analysis/views.ts";
import type { Classes } from "../blocks/separation.ts";
import { assignmentAt, type Ports, spellAssignment } from "../function/model.ts";
import type { Panels, RowsShown } from "../pictures/panels.ts";
import { spellBlock } from "../pictures/workings.ts";

const [ROWS_PRINTED, COLUMNS_PRINTED] = [64, 14];

/** By assignment, where it is not free. */
export function classesByAssignment(
  { inputs: all }: Ports,
  { inputs, classOf }: Classes,
): Record<string, number> {
  const signals = inputs.map((input) => all[input]);
  return Object.fromEntries(
    [...classOf.entries()].flatMap(([index, own]) =>
      own < 0 ? [] : [[spellAssignment(assignmentAt(index, signals), signals), own]],
    ),
  );
}

export function proofMetric(verified: boolean): MetricsView["metrics"] {
  return [{ label: "Proof", value: verified ? "Verified" : "Failed", tone: verified ? "good" : "bad" }];
}

export function verdictWithProof(verified: boolean, finding: string): Verdict {
  return verified
    ? { status: "pass", sentence: `${finding} The result is verified.` }
    : { status: "fail", sentence: `${finding} But the result does not realize the function.` };
}

function rowsTable(title: string, { inputs, outputs, rows, isCut }: RowsShown, medium: Medium): View[] {
  const gap = rows.every(([, ...cells]) => cells.every(({ length }) => length === 1)) ? "" : " ";
  const parts = rows
    .slice(0, ROWS_PRINTED)
    .map(([number, ...cells]) => [
      number,
      cells.slice(0, inputs.length).join(gap),
      cells.slice(inputs.length).join(gap),
    ]);
  const footnote = isCut || rows.length > ROWS_PRINTED ? `The first ${ROWS_PRINTED} rows.` : undefined;
  return listed(
    {
      title,
      columns: [{ label: "Row", style: "number" }, code(inputs.join(" ")), code(outputs.join(" "))],
      rows: parts,
      footnote,
    },
    medium,
  );
}

function printed({ blocks, blankets, merging }: Panels, medium: Medium): View[] {
  return [
    ...(blocks && medium === "report" ? [blocks.schematic] : []),
    ...(blocks?.blocks.flatMap((block) => rowsTable(`Block ${block.name}`, block, medium)) ?? []),
    ...(blankets ? rowsTable("The function", blankets.matrix, medium) : []),
    ...(blankets
      ? [
          {
            type: "notes",
            title: "Blankets",
            notes: blankets.blankets.map(
              ({ name, blocks: own }) => `${name}: ${own.map(spellBlock).join(" ")}`,
            ),
          } satisfies View,
        ]
      : []),
    ...(merging?.tables ?? [])
      .filter(({ columns }) => columns.length <= COLUMNS_PRINTED)
      .flatMap(({ title, lines, columns, cells }) =>
        listed(
          {
            title,
            columns: [{ label: "" }, ...columns.map(code)],
            rows: cells.map((line, index) => [lines[index], ...line]),
          },
          medium,
        ),
      ),
  ];
}

/** `between` stands after the blocks. */
export function panelViews(panels: Panels = {}, medium: Medium, between: View[] = []): View[] {
  if (medium !== "window") return [...(medium === "report" ? between : []), ...printed(panels, medium)];
  const panel = (name: keyof Panels): View[] =>
    panels[name] ? [{ type: "panel", panel: `decompose ${name}`, data: panels[name] }] : [];
  return [...panel("split"), ...panel("blocks"), ...between, ...panel("blankets"), ...panel("merging")];
}
