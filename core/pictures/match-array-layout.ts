/** Where the parts of each memory of a `MatchArrayView` lie. It is the same at every step, so nothing moves while it plays. */
import type { MatchArrayView, OutputSample } from "../analysis/match-array.ts";
import { layOutLines } from "./grid.ts";
import { textWidth } from "./scene.ts";

export const [ROW, GAP, OUTPUT_ROW, LINE_WIDTH, LONGEST_VALUE, INDEX_SIZE] = [19, 10, 15, 42, 14, 9];
export const [INDEX_ROW, APPLIED_ROW, MASK_ROW] = [25, 38, 52];
const [LEFT, TOP, BETWEEN, VALID_WIDTH] = [36, 62, 14, 32];

/** Single numbers are across, unless they are named for a top or a bottom. */
export interface Layout {
  x: number;
  /** The width of a cell. */
  side: number;
  columns: ReturnType<typeof layOutLines>;
  rows: ReturnType<typeof layOutLines>;
  valid: number;
  lines: number;
  outputs: { top: number; names: number; values: number; end: number };
  end: number;
  bottom: number;
}

function layOutMemory({ words, bits, size, frames }: MatchArrayView, x: number, isNarrow: boolean): Layout {
  const side = Math.max(ROW, textWidth(String(bits[0]), INDEX_SIZE) + 3);
  const left = x + Math.max(LEFT, textWidth(`w${words.at(-1)}`, INDEX_SIZE) + 16);
  const fromTheLeft = bits.map((bit) => size[1] - 1 - bit);
  const [columns, rows] = [
    layOutLines(fromTheLeft, size[1], left, side, GAP),
    layOutLines(words, size[0], TOP, ROW, GAP),
  ];
  const lines = columns.end + (frames[0].memories[0].valid === undefined ? 2 : VALID_WIDTH);
  const sampled = frames.flatMap(({ memories }) => memories.map(({ outputs }) => outputs));
  const widest = (lengthOf: (sample: OutputSample) => number): number =>
    textWidth("n", 10.5) * Math.max(1, ...sampled.flat().map(lengthOf));
  const [names, top] = isNarrow ? [left + 4, rows.end + 5] : [lines + LINE_WIDTH + 8, INDEX_ROW - 7];
  const values = names + widest(({ name }) => name.length + 2);
  const end = values + widest(({ value }) => Math.min(value.length, LONGEST_VALUE)) + 20;
  return {
    x,
    side,
    columns,
    rows,
    valid: columns.end + 7,
    lines,
    outputs: { top, names, values, end },
    end: Math.max(end, lines + LINE_WIDTH),
    bottom: Math.max(rows.end, top + OUTPUT_ROW * Math.max(...sampled.map(({ length }) => length))),
  };
}

/** The outputs stand beside the match lines if there is room, and else below the cells. */
export function layOutMemories(view: MatchArrayView, width: number): Layout[] {
  const inARow = (isNarrow: boolean): Layout[] => {
    const first = layOutMemory(view, 0, isNarrow);
    return view.memories.map((_, place) =>
      place === 0 ? first : layOutMemory(view, place * (first.end + BETWEEN), isNarrow),
    );
  };
  const wide = inARow(false);
  return wide[wide.length - 1].end <= width ? wide : inARow(true);
}
