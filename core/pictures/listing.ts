import type { ListingView } from "../analysis/views.ts";
import { rect, type Scene, text, textWidth } from "./scene.ts";

const [ROW, SIZE, GAP, MARGIN] = [17, 10.5, 14, 18];
/** A longer listing shows this many rows round the current one. */
const MOST_ROWS = 24;

/** The current row has a mark as well as a colour. */
export function listingScene(
  { title, rows: [heading, ...rows], current, mostRows = MOST_ROWS }: ListingView,
  step: number,
): Scene {
  const widths = heading.map((_, column) =>
    Math.max(...[heading, ...rows].map((row) => textWidth(row[column], SIZE))),
  );
  const starts = widths.map((_, column) =>
    widths.slice(0, column).reduce((sum, width) => sum + width + GAP, MARGIN),
  );
  const width = starts[starts.length - 1] + widths[widths.length - 1] + 6;
  const first = Math.max(0, Math.min(current[step] - Math.floor(mostRows / 2), rows.length - mostRows));
  const shown = rows.slice(first, first + mostRows);
  const top = ROW * (current[step] - first + 1);
  const cursor = [
    rect({ x: 0, y: top, width, height: ROW }, { fill: "accent-soft" }, 3),
    text(5, top + ROW / 2, "▸", { fill: "accent" }),
  ];
  const cells = [heading, ...shown].flatMap((row, line) =>
    row.map((cell, column) =>
      text(starts[column], ROW * (line + 0.5), cell, {
        size: SIZE,
        mono: line > 0,
        fill: line > 0 ? "text" : "muted",
      }),
    ),
  );
  return {
    title,
    width,
    height: ROW * (shown.length + 1) + 2,
    shapes: [...(current[step] >= 0 ? cursor : []), ...cells],
    targets: [],
  };
}
