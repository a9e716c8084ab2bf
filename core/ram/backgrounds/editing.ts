/** A list of backgrounds as the window's thumbnails see it. An edit leaves the rest of the text as it is. */
import { FaultlineError } from "../../analysis/errors.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Tile, tileAt } from "../../memory/tile.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { isTile, periodOf } from "../march/pattern.ts";
import { type ListedPattern, readPatternList } from "./reader.ts";

export interface Thumbnail {
  /** Widened to the tile of the whole list. */
  tile: Tile;
  line: number;
}

const MOST_CELLS = 4096;
const WIDEST = 16;

function listedIn(text: string): ListedPattern[] | undefined {
  try {
    return readPatternList({ name: "", text }, NO_WARNINGS);
  } catch (error) {
    if (error instanceof FaultlineError) return undefined;
    throw error;
  }
}

/** Undefined if the list has an error or a vector, or is too large to show. */
export function thumbnailsOf(text: string): Thumbnail[] | undefined {
  const listed = listedIn(text);
  const tiles = listed?.map(({ pattern }) => pattern);
  if (!listed || !tiles?.every(isTile)) return undefined;
  const { rows, cols } = periodOf(tiles, 1);
  if (cols > WIDEST || rows * cols * tiles.length > MOST_CELLS) return undefined;
  return tiles.map((own, index) => ({
    tile: range(rows).map((row) =>
      range(cols)
        .map((column) => tileAt(own, row, column))
        .join(""),
    ),
    line: listed[index].line.number - 1,
  }));
}

export function withCellFlipped(
  text: string,
  { tile, line }: Thumbnail,
  row: number,
  column: number,
): string {
  const lines = text.split(/\r\n|\r|\n/);
  const flipped = tile.with(row, [...tile[row]].with(column, String(1 - tileAt(tile, row, column))).join(""));
  return lines.with(line, flipped.join("/") + (/\s*#.*/.exec(lines[line])?.[0] ?? "")).join("\n");
}

export function withCopyOfLast(text: string, thumbnails: Thumbnail[]): string {
  return `${text.trimEnd()}\n${thumbnails[thumbnails.length - 1].tile.join("/")}\n`;
}
