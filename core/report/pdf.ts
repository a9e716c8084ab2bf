/** A report as a pdfmake document, with its pictures as vectors. The caller supplies the engine and its fonts. */
import type {
  Content,
  ContentText,
  CustomTableLayout,
  TableCell,
  TDocumentDefinitions,
} from "pdfmake/interfaces.js";
import type { Column, MetricsView } from "../analysis/views.ts";
import { type Scene, type SvgStyle, toSvg } from "../pictures/scene.ts";
import { type Colour, colourIn } from "../pictures/theme.ts";
import { withoutControls } from "../text/escape.ts";
import { type Block, FIGURE_GAP, PAGE_WIDTH } from "./block.ts";
import { blocksOf, reportTitle } from "./blocks.ts";
import { type Report, VERDICT_LABELS } from "./report.ts";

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

const RULED: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.5),
  vLineWidth: () => 0,
  hLineColor: () => colour("line"),
  paddingLeft: () => 0,
  paddingRight: () => CELL_PADDING,
  paddingTop: () => 1.5,
  paddingBottom: () => 1.5,
};

/** pdfmake would also break a line after a hyphen, in the middle of a flag. */
function wrapAtSpaces(text: string): string {
  return text.replace(new RegExp(`(?=.{${CODE_COLUMNS + 1}})(.{1,${CODE_COLUMNS}}) `, "g"), "$1\n");
}

/** The arrows of the fixed-width face are too small to tell apart. */
function withClearArrows(text: string): Content[] {
  const parts = withoutControls(text).split(/([⇑⇓⇕])/);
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
    return Math.max(label.length * 4.6, longest * (style === "code" ? 4.4 : 4.9)) + 8;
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
  return withoutControls(text)
    .split(/(X+)/)
    .map((part, index) => ({ text: part, ...(index % 2 === 1 && marked) }));
}

function table(columns: Column[], rows: string[][]): Content {
  const alignment = (index: number): "left" | "right" =>
    columns[index].style === "number" ? "right" : "left";
  const head = columns.map(({ label }, index) => ({
    text: label,
    color: colour("muted"),
    fontSize: 8,
    alignment: alignment(index),
  }));
  const body = rows.map((cells) =>
    cells.map((cell, index) => ({
      text: columns[index].isTernary ? withMarkedUnknowns(cell) : withClearArrows(cell),
      alignment: alignment(index),
      ...(columns[index].style === "code" && { ...CODE, marginTop: 1.5 }),
    })),
  );
  return {
    table: {
      headerRows: 1,
      keepWithHeaderRows: 1,
      widths: columnWidths(columns, rows),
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

function write(block: Block): Content {
  switch (block.type) {
    case "heading":
      return {
        text: withoutControls(block.text),
        bold: true,
        fontSize: HEADING_SIZES[block.level],
        margin: [0, block.level === 1 ? 0 : 12, 0, 4],
      };
    case "paragraph": {
      const text = withoutControls(block.text);
      if (block.style === "caution") return panel({ text }, "warning-soft");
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
          text: [{ text: `${VERDICT_LABELS[status]}  `, bold: true }, withoutControls(sentence)],
          fontSize: 10.5,
        },
        VERDICT_FILLS[status],
      );
    }
    case "list":
      return { ul: block.items.map(withoutControls), fontSize: 8.5, marginBottom: 4 };
    case "code":
      return panel({ text: withClearArrows(wrapAtSpaces(block.text)), ...CODE }, "panel");
    case "figure":
      return figure(block.scenes);
    case "metrics":
      return metrics(block);
    case "table":
      return table(block.columns, block.rows);
  }
}

/** So long a table may as well start where it falls as be moved whole to the next page. */
const SHORT_TABLE = 24;

/** Keeps each heading on one page with what it introduces, and starts each run after the first on a new page. */
function paginate(blocks: Block[]): Content[] {
  const firstRun = blocks.find((block) => block.type === "heading" && block.level === 2);
  const content: Content[] = [];
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index];
    const next = blocks.at(index + 1);
    const isShort =
      next &&
      (next.type === "table"
        ? next.rows.length <= SHORT_TABLE
        : next.type !== "code" || next.text.length < 2000);
    if (block.type === "heading" && block.level === 3 && isShort) {
      const length = next.type === "paragraph" && blocks.at(index + 2)?.type === "figure" ? 3 : 2;
      content.push({ stack: blocks.slice(index, index + length).map(write), unbreakable: true });
      index += length - 1;
    } else if (block.type === "heading" && block.level === 2 && block !== firstRun) {
      content.push({ stack: [write(block)], pageBreak: "before" });
    } else if (block.type === "heading" && block.level === 3) {
      content.push({ stack: [write(block)], headlineLevel: 3 });
    } else content.push(write(block));
  }
  return content;
}

export async function pdfReport(report: Report, engine: PdfEngine): Promise<Uint8Array> {
  const title = withoutControls(reportTitle(report));
  return engine({
    info: { title, creator: `Faultline ${report.version}` },
    pageSize: "A4",
    pageMargins: MARGIN,
    defaultStyle: { font: "Sans", fontSize: 9, lineHeight: 1.15, color: colour("text") },
    content: paginate(await blocksOf(report)),
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 3 && startPosition.verticalRatio > 0.9,
    footer: (page, pageCount) => ({
      columns: [{ text: title }, { text: `Page ${page} of ${pageCount}`, alignment: "right", width: 80 }],
      margin: [MARGIN, 16, MARGIN, 0],
      fontSize: 7.5,
      color: colour("muted"),
    }),
  });
}
