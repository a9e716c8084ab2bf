/** A report as a pdfmake document, with its pictures as vectors. The caller supplies the engine and its fonts. */
import type {
  Content,
  ContentText,
  CustomTableLayout,
  TableCell,
  TDocumentDefinitions,
} from "pdfmake/interfaces.js";
import type { Column, MetricsView, TableView } from "../analysis/views.ts";
import { type Scene, type SvgStyle, TONE_COLOURS, toSvg } from "../pictures/scene.ts";
import { type Colour, colourIn } from "../pictures/theme.ts";
import { withoutControls } from "../text/escape.ts";
import { type Block, FIGURE_GAP, PAGE_WIDTH, type Pages } from "./block.ts";

/** Must know the font families "Sans" and "Mono". */
export type PdfEngine = (definition: TDocumentDefinitions) => Promise<Uint8Array>;

/** In points, on A4. */
const MARGIN = 48;
const TEXT_WIDTH = 595 - 2 * MARGIN;
const TEXT_HEIGHT = 842 - 2 * MARGIN - 40;
const CELL_PADDING = 8;
const HEADING_SIZES = { 1: 18, 2: 13.5, 3: 10 };
const VERDICT_FILLS: Record<string, Colour> = { pass: "good-soft", fail: "bad-soft", none: "panel" };

const colour = (token: Colour): string => colourIn("light", token);
const SVG_STYLE: SvgStyle = { colour, sans: "Sans", mono: "Mono" };
const CODE = { font: "Mono", fontSize: 7.25 };

const CODE_COLUMNS = 100;
const CODE_ADVANCE = 4.4;
/** A row that must not break would be lost if it were taller than a page. */
const LONGEST_WHOLE_CELL = 500;

const RULED: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.5),
  vLineWidth: () => 0,
  hLineColor: () => colour("line"),
  paddingLeft: () => 0,
  paddingRight: () => CELL_PADDING,
  paddingTop: () => 1.5,
  paddingBottom: () => 1.5,
};

/** The fonts have no CJK, and an empty box would lose a name. */
function printable(text: string): string {
  return withoutControls(text).replace(
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu,
    (character) => `[U+${character.codePointAt(0)?.toString(16).toUpperCase()}]`,
  );
}

/** pdfmake would also break a line after a hyphen, in the middle of a flag. */
function wrapAtSpaces(text: string, columns = CODE_COLUMNS): string {
  return text.replace(new RegExp(`(?=.{${columns + 1}})(.{1,${columns}}) `, "g"), "$1\n");
}

/** The arrows of the fixed-width face are too small to tell apart. */
function withClearArrows(text: string): Content[] {
  const parts = printable(text).split(/([⇑⇓⇕])/);
  return parts.map((part, index) => (index % 2 === 0 ? part : { text: part, font: "Sans", fontSize: 8 }));
}

function panel(content: ContentText, fill: Colour): Content {
  const cell: TableCell = { ...content, fillColor: colour(fill), margin: [7, 3, 7, 3] };
  return { table: { widths: [TEXT_WIDTH], body: [[cell]] }, layout: "noBorders", margin: [0, 2, 0, 5] };
}

/** Shares the page among the columns by their longest texts; only the widest have to wrap. */
function columnWidths(columns: Column[], rows: string[][]): number[] {
  const wanted = columns.map(({ label, style }, index) => {
    const longest = rows.reduce((most, cells) => Math.max(most, cells[index].length), 0);
    return Math.max(label.length * 4.6, longest * (style === "code" ? CODE_ADVANCE : 4.9)) + 8;
  });
  const available = TEXT_WIDTH - CELL_PADDING * columns.length;
  // A hash has nowhere to break, so its column gives way last.
  const isRigid = columns.map(
    ({ style }, index) =>
      style === "code" &&
      wanted[index] < 0.65 * available &&
      rows.every((cells) => /^\w+$/.test(cells[index])),
  );
  const capped = (width: number, index: number, cap: number): number =>
    isRigid[index] ? width : Math.min(width, cap);
  const total = (cap: number): number =>
    wanted.reduce((sum, width, index) => sum + capped(width, index, cap), 0);
  let cap = available;
  while (total(cap) > available && cap > 10) cap--;
  return wanted.map((width, index) => (capped(width, index, cap) * available) / total(cap));
}

function withMarkedUnknowns(text: string): ContentText[] {
  const marked = { color: colour("warning"), background: colour("warning-soft") };
  return printable(text)
    .split(/(X+)/)
    .map((part, index) => ({ text: part, ...(index % 2 === 1 && marked) }));
}

function table({ columns, rows, tones = [] }: Pick<TableView, "columns" | "rows" | "tones">): Content {
  const widths = columnWidths(columns, rows);
  const alignment = (index: number): "left" | "right" =>
    columns[index].style === "number" ? "right" : "left";
  const head = columns.map(({ label }, index) => ({
    text: label,
    color: colour("muted"),
    fontSize: 8,
    alignment: alignment(index),
  }));
  const body = rows.map((cells, row) =>
    cells.map((cell, index) => ({
      ...(columns[index].isToned && tones[row] && { color: colour(TONE_COLOURS[tones[row]]), bold: true }),
      text: columns[index].isTernary
        ? withMarkedUnknowns(cell)
        : withClearArrows(
            columns[index].style === "code"
              ? wrapAtSpaces(cell, Math.floor(widths[index] / CODE_ADVANCE))
              : cell,
          ),
      alignment: alignment(index),
      ...(columns[index].style === "code" && { ...CODE, marginTop: 1.5 }),
    })),
  );
  return {
    table: {
      headerRows: 1,
      keepWithHeaderRows: 1,
      dontBreakRows: rows.every((cells) => cells.every((cell) => cell.length < LONGEST_WHOLE_CELL)),
      widths,
      body: [head, ...body],
    },
    layout: RULED,
    fontSize: 8.5,
    marginBottom: 4,
  };
}

function metrics(view: MetricsView): Content {
  const columns = view.metrics.map(({ label, value, detail = "", tone }) => ({
    stack: [
      { text: label, color: colour("muted"), fontSize: 8 },
      {
        text: value,
        bold: true,
        fontSize: 15,
        color: colour(tone === "good" || tone === "bad" ? tone : "text"),
      },
      { text: detail, color: colour("muted"), fontSize: 8 },
    ],
  }));
  return { columns, columnGap: 10, margin: [0, 6, 0, 2] };
}

function figure(scenes: Scene[]): Content {
  const width = scenes.reduce((sum, scene) => sum + scene.width, FIGURE_GAP * (scenes.length - 1));
  const scale = Math.min(
    TEXT_WIDTH / Math.max(width, PAGE_WIDTH),
    ...scenes.map(({ height }) => TEXT_HEIGHT / height),
  );
  const columns = scenes.map((scene) => ({ svg: toSvg(scene, SVG_STYLE), width: scene.width * scale }));
  return { columns, columnGap: FIGURE_GAP * scale, margin: [0, 2, 0, 6], unbreakable: true };
}

function rule(width: number): Content {
  return {
    canvas: [{ type: "line", x1: 0, y1: 1, x2: width, y2: 1, lineWidth: 0.5, lineColor: colour("edge") }],
  };
}

function write(block: Block): Content {
  switch (block.type) {
    case "heading": {
      const text = { text: printable(block.text), bold: true, fontSize: HEADING_SIZES[block.level] };
      if (!block.isRuled) return { ...text, margin: [0, block.level === 1 ? 0 : 12, 0, 4] };
      return { stack: [{ ...text, fontSize: 11 }, rule(TEXT_WIDTH)], margin: [0, 16, 0, 4] };
    }
    case "signatures": {
      const width = (TEXT_WIDTH - FIGURE_GAP * (block.roles.length - 1)) / block.roles.length;
      const columns = block.roles.map((role) => ({
        stack: [
          rule(width),
          { text: `${role}: name, date, signature`, color: colour("muted"), fontSize: 7.5, marginTop: 2 },
        ],
      }));
      return { columns, columnGap: FIGURE_GAP, marginTop: 56, unbreakable: true };
    }
    case "paragraph": {
      const text = printable(block.text);
      if (block.style === "caution") return panel({ text }, "warning-soft");
      if (block.style === "kicker")
        return { text: text.toUpperCase(), bold: true, color: colour("accent"), characterSpacing: 0.8 };
      return {
        text,
        marginBottom: 4,
        ...(block.style === "muted" && { color: colour("muted"), fontSize: 8 }),
      };
    }
    case "verdict": {
      const { status, sentence } = block.verdict;
      return panel(
        {
          text: [{ text: `${block.label}  `, bold: true }, printable(sentence)],
          fontSize: 10.5,
        },
        VERDICT_FILLS[status],
      );
    }
    case "list":
      return { ul: block.items.map(printable), fontSize: 8.5, marginBottom: 4 };
    case "code":
      return panel(
        { text: withClearArrows(wrapAtSpaces(block.text)), ...CODE, preserveLeadingSpaces: true },
        "panel",
      );
    case "figure":
      return figure(block.scenes);
    case "metrics":
      return metrics(block);
    case "table":
      return table(block);
  }
}

/** So long a table may as well start where it falls as be moved whole to the next page. */
const SHORT_TABLE = 24;
const SHORT_TEXT = 1500;
/** How far down a page a heading may stand, by its level. Level 0 starts a page, unless it is at the top of one. */
const LOWEST_START = [0.04, 1, 0.7, 0.9];
/** In pixels. With its sentences it might not fit on a page. */
const TALL_FIGURE = 860;

/** How many blocks from a heading on stay together: up to the first that is not a sentence, unless that is long. */
function lengthOfOpening(blocks: Block[], start: number): number {
  let end = start + 1;
  while (end < start + 3 && blocks.at(end)?.type === "paragraph") end++;
  const last = blocks.at(end);
  const isLong =
    last?.type === "table"
      ? last.rows.length > SHORT_TABLE || last.rows.flat().join().length > SHORT_TEXT
      : last?.type === "code" &&
        (last.text.length > SHORT_TEXT || last.text.split("\n").length > SHORT_TABLE);
  const isTall =
    last?.type === "figure" && end > start + 1 && last.scenes.some(({ height }) => height > TALL_FIGURE);
  return end - start + Number(last !== undefined && last.type !== "heading" && !isLong && !isTall);
}

/** Keeps each heading on one page with what it introduces. */
function paginate(blocks: Block[]): Content[] {
  const content: Content[] = [];
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index];
    const length = block.type === "heading" && block.level === 3 ? lengthOfOpening(blocks, index) : 1;
    const stack = blocks.slice(index, index + length).map(write);
    index += length - 1;
    if (length > 1) content.push({ stack, unbreakable: true });
    else if (block.type !== "heading") content.push(...stack);
    else if (block.startsPage && index > 0 && blocks[index - 1].type === "paragraph") {
      // Each break that `pageBreakBefore` asks for lays the whole document out again, so this one is given outright.
      // A margin that spilled onto the next page would leave that page blank.
      const previous = content.at(-1) as Content & { stack?: Content[] };
      Object.assign(previous.stack?.at(-1) ?? previous, { marginBottom: 0 });
      content.push({ stack, pageBreak: "before" });
    } else
      content.push({
        stack,
        headlineLevel: block.startsPage ? 0 : block.level,
      });
  }
  return content;
}

export function pdfReport({ title: given, version, blocks }: Pages, engine: PdfEngine): Promise<Uint8Array> {
  const title = printable(given);
  return engine({
    info: { title, creator: `Faultline ${version}` },
    pageSize: "A4",
    pageMargins: MARGIN,
    defaultStyle: { font: "Sans", fontSize: 9, lineHeight: 1.15, color: colour("text") },
    content: paginate(blocks),
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel !== undefined && startPosition.verticalRatio > LOWEST_START[headlineLevel],
    footer: (page, pageCount) => ({
      columns: [{ text: title }, { text: `Page ${page} of ${pageCount}`, alignment: "right", width: 80 }],
      margin: [MARGIN, 16, MARGIN, 0],
      fontSize: 7.5,
      color: colour("muted"),
    }),
  });
}
