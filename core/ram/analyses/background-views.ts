/** What `ram backgrounds` returns, and its views. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import type { CellMap, MetricsView, View } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Tile, tileAt } from "../../memory/tile.ts";
import { formatLength } from "../documents.ts";

interface Listing {
  count: number;
  total: number;
  /** Only if it was generated. */
  patterns?: string[];
}

export interface SetResult extends Listing {
  neighbourhood: string;
  tile: [rows: number, columns: number];
  covered: number;
  complete: boolean;
  length: number;
  formulas: (string | null)[];
  /** The first 1,000, by the top left of the neighbourhood's picture. */
  missing: { row: number; column: number; state: string }[];
  kept: { tiles: Tile[]; coveredAt: number[] };
}

export interface CoveringResult extends Listing {
  cells: number;
  strength: number;
  /** Null if the array is too large to check. */
  covered: number | null;
  complete: boolean | null;
  missing: { cells: number[]; values: string }[];
  method?: string;
  kept: { corner: string[] };
}

export type BackgroundsResult = SetResult | CoveringResult;

export const MOST_DRAWN_TILES = 64;
export const DRAWN_SIDE = { tile: 16, array: 64 };
const MISSING_SHOWN = 50;

export function backgroundsVerdict(result: BackgroundsResult): Verdict {
  const { count, total, covered, complete } = result;
  const isSet = "tile" in result;
  const subject = plural(count, isSet ? "background" : "vector");
  const goal = isSet
    ? `the neighbourhood ${result.neighbourhood}`
    : `strength ${result.strength} on ${plural(result.cells, "cell")}`;
  const verb = count === 1 ? "is" : "are";
  if (covered === null)
    return { status: "none", sentence: `${subject} ${verb} built for ${goal}, which is too large to check.` };
  if (complete)
    return {
      status: "pass",
      sentence: `${subject} ${verb} complete for ${goal}${isSet ? `, and make a ${formatLength(result.length)} test` : ""}.`,
    };
  return {
    status: "fail",
    sentence: `${subject} ${verb} not complete for ${goal}: ${formatCount(total - covered)} of ${plural(total, "state")} ${total - covered === 1 ? "is" : "are"} missing.`,
  };
}

function bitMap(title: string, tile: Tile, rows: number, columns: number): CellMap {
  return {
    title,
    rows,
    columns,
    shares: range(rows * columns).map((cell) => tileAt(tile, Math.floor(cell / columns), cell % columns)),
  };
}

function setViews({ tile: [height, width], count, total, complete, formulas, kept }: SetResult): View[] {
  const [rows, columns] = [Math.min(height, DRAWN_SIDE.tile), Math.min(width, DRAWN_SIDE.tile)];
  const thumbnails: View = {
    type: "cell-map",
    title: "Backgrounds",
    scale: "bits",
    maps: kept.tiles.map((tile, index) =>
      bitMap(`${index}${formulas[index] ? `: ${formulas[index]}` : ""}`, tile, rows, columns),
    ),
    legend: ["0", "1"],
    footnote: kept.tiles.length < count ? `These are the first ${kept.tiles.length}.` : undefined,
  };
  const possible = total / (height * width);
  const lacks = range(rows * columns).map(
    (square) => possible - kept.coveredAt[Math.floor(square / columns) * width + (square % columns)],
  );
  const map = {
    title: "",
    rows,
    columns,
    shares: lacks.map((lack) => lack / possible),
    texts: lacks.map((lack) => (lack > 0 ? String(lack) : "")),
  };
  const footnote = `Of ${formatCount(possible)} states up to complement, for the neighbourhood with the top left of its picture here.`;
  return [
    thumbnails,
    ...(complete
      ? []
      : [
          {
            type: "cell-map",
            title: "Missing states at each position",
            scale: "alarm",
            maps: [map],
            legend: ["none", "all"],
            footnote,
          } satisfies View,
        ]),
  ];
}

function arrayView({ count, cells, kept: { corner } }: CoveringResult): View {
  const [rows, columns] = [corner.length, corner[0].length];
  const footnote = `A row for each vector, and a column for each cell.${rows < count || columns < cells ? ` These are the first ${rows} × ${columns}.` : ""}`;
  return {
    type: "cell-map",
    title: "Vectors",
    scale: "bits",
    maps: [bitMap("", corner, rows, columns)],
    legend: ["0", "1"],
    footnote,
  };
}

export function backgroundsViews(result: BackgroundsResult, isTerminal: boolean): View[] {
  const { count, total, covered, complete, patterns } = result;
  const isSet = "tile" in result;
  const metrics: MetricsView["metrics"] = [
    {
      label: "Complete",
      value: complete === null ? "not checked" : complete ? "yes" : "no",
      detail: covered === null ? undefined : `${formatCount(covered)} of ${plural(total, "state")}`,
      tone: complete === null ? "neutral" : complete ? "good" : "bad",
    },
    isSet
      ? { label: "Backgrounds", value: formatCount(count), detail: `on ${result.tile.join(" × ")} tiles` }
      : {
          label: "Vectors",
          value: formatCount(count),
          detail: result.method ?? `of ${plural(result.cells, "cell")}`,
        },
    isSet
      ? { label: "Length", value: formatLength(result.length), detail: `for ${result.neighbourhood}` }
      : {
          label: "Strength",
          value: String(result.strength),
          detail: `pxt takes ${formatLength(6 * count + 3)}`,
        },
  ];
  const rows = result.missing
    .slice(0, MISSING_SHOWN)
    .map((own) =>
      "state" in own ? [`${own.row}, ${own.column}`, own.state] : [own.cells.join(", "), own.values],
    );
  const rest = total - (covered ?? total) - rows.length;
  const missing: View = {
    type: "table",
    title: "Missing",
    columns: [
      { label: isSet ? "Position" : "Cells" },
      { label: isSet ? "State, or its complement" : "Values", style: "code" },
    ],
    rows,
    footnote: rest > 0 ? `And ${formatCount(rest)} more.` : undefined,
  };
  const text = patterns?.join("\n") ?? "";
  return [
    { type: "metrics", metrics },
    ...(isTerminal ? [] : isSet ? setViews(result) : [arrayView(result)]),
    ...(rows.length > 0 ? [missing] : []),
    ...(text && text.length <= 20_000 ? [{ type: "source", title: "Patterns", text } satisfies View] : []),
  ];
}
