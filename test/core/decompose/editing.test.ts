import { expect, test } from "vitest";
import { gridOf, withCell, withCopyOf, withoutRow } from "../../../core/decompose/editing.ts";

const PLA = ".i 2\r\n.o 1\r\n.type fr\r\n0 1 | 1 # first\r\n1- 0\r\n.e\r\n";

test("an edit of the grid changes its own characters alone", () => {
  const { rows, names } = gridOf(PLA);
  expect(names).toEqual(["x1", "x2", "y1"]);
  expect(withCell(PLA, rows[0].cells[1], rows[0].cells[1].next)).toBe(PLA.replace("0 1 |", "0 - |"));
  expect(withoutRow(PLA, rows[1])).toBe(PLA.replace("1- 0\r\n", ""));
  expect(withCopyOf(PLA, rows[0])).toBe(PLA.replace("# first", "# first\n0 1 | 1"));
});

test("rows that contradict each other are marked", () => {
  const edited = withCell(PLA, gridOf(PLA).rows[0].cells[0], "-");
  expect([PLA, edited].map((text) => gridOf(text).rows.map(({ conflicts }) => conflicts))).toEqual([
    [false, false],
    [true, true],
  ]);
});

test("a multi-valued entry is typed, and a text with an error has no grid", () => {
  const [{ cells }] = gridOf(".inputs a:3 b\n.outputs y\n0,2 1 | -\n").rows;
  expect(cells.map(({ text, next }) => [text, next])).toEqual([
    ["0,2", undefined],
    ["1", "-"],
    ["-", "0"],
  ]);
  expect(gridOf(".i 2\n.o 1\n0x 1\n")).toBeUndefined();
});
