/** Where on the chip a test is blind. */
import { formatCount, formatPercent, percentOf } from "../../analysis/format.ts";
import type { CellMap, CellMapView } from "../../analysis/views.ts";
import type { BlindSpots } from "../array/results.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";

export interface MappedTest {
  schedule: Schedule;
  blindSpots: BlindSpots;
}

function mapOf(
  {
    schedule: {
      name,
      size,
      wiring: { topology },
    },
    blindSpots: { shown, scores },
  }: MappedTest,
  isNamed: boolean,
): CellMap {
  const shares = scores.map(({ total, detected }) => (total === 0 ? -1 : (total - detected) / total));
  const labels = scores.map(({ total, detected }, square) => {
    const [row, column] = [Math.floor(square / shown.cols), square % shown.cols];
    const count =
      Number.isInteger(total) && Number.isInteger(detected)
        ? `${formatCount(total - detected)} of ${formatCount(total)} escape, `
        : "escapes: ";
    const place = `Cell (${row}, ${column}), address ${topology.logicalOf(row * size.cols + column)}`;
    return total === 0 ? "" : `${place}: ${count}${formatPercent(percentOf(total - detected, total))}`;
  });
  // Rounded up, so that only a cell with no escape is blank.
  const texts = shares.map((share) => (share > 0 ? String(Math.ceil(100 * share - 1e-9)) : ""));
  return { title: isNamed ? name : "", rows: shown.rows, columns: shown.cols, shares, texts, labels };
}

export function blindSpotMap(tests: MappedTest[], isSized: boolean): CellMapView[] {
  const maps = tests.map((test) => mapOf(test, tests.length > 1));
  if (!maps.some(({ shares }) => shares.some((share) => share >= 0))) return [];
  const [{ schedule, blindSpots }] = tests;
  const notes = [
    "Escapes in percent, by the physical cell of the victim. Grey cells are never one.",
    !isSized && "No size is given, so the picture repeats over the array.",
    isSized && cellsIn(blindSpots.shown) < cellsIn(schedule.size) && "This is the top left of the array.",
    tests.some((test) => test.blindSpots.isPartial) &&
      "Faults that may lie anywhere on so large an array are left out.",
  ];
  return [
    {
      type: "cell-map",
      title: "Blind spots",
      scale: "alarm",
      maps,
      legend: ["none escape", "all escape"],
      footnote: notes.filter(Boolean).join(" "),
    },
  ];
}
