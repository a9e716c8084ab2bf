/** A controller as a block diagram, and its microprogram with the current word. */
import { capitalised, formatCount, plural } from "../../../analysis/format.ts";
import type { DiagramView, ListingView, ReplayView, TableView } from "../../../analysis/views.ts";
import { range } from "../../../engines/combinatorics.ts";
import type { PartSize } from "../../../netlist/rtl/size.ts";
import { cellsIn, cornerCounts } from "../../schedule/blocks.ts";
import type { Schedule } from "../../schedule/model.ts";
import { bitsFor } from "../design.ts";
import { type Choices, type Controller, PARTS } from "./controller.ts";
import type { Moment } from "./run.ts";

type Box = DiagramView["boxes"][number];

const ROWS_LISTED = 400;
const [HEIGHT, PITCH, TOP] = [66, 92, 10];
const CONTROL = { x: 44, width: 126 };
const SOURCES = { x: 240, width: 150 };
const CONVERTERS = { x: 420, width: 110 };
const MEMORY = { x: 620, width: 90 };

/** The parts that the control steers, one under another, with what it tells each and what each gives. */
const STEERED = [
  { part: PARTS.row, steering: "step, preset", gives: "address" },
  { part: PARTS.column, steering: "step, preset", gives: "address" },
  { part: PARTS.address, steering: "step, down", gives: "address" },
  { part: PARTS.blocks, steering: "next block", gives: "address" },
  { part: PARTS.data, steering: "select", gives: "data" },
  { part: PARTS.shifter, steering: "mode", gives: "data" },
  { part: PARTS.storage, steering: "keep", gives: "data" },
];

function wire(label: string, ...coordinates: number[]): DiagramView["wires"][number] {
  return {
    label,
    points: range(coordinates.length / 2).map((point) => coordinates.slice(2 * point, 2 * point + 2)),
  };
}

export function controllerDiagram(
  { descriptions }: Controller,
  parts: PartSize[],
  { size, width, routines, isTransparent, isRowCol }: Schedule,
  { arrays, compare }: Choices,
): DiagramView {
  const blocks = routines.reduce((sum, { tiling }) => sum + cellsIn(cornerCounts(tiling)), 0);
  const notes: Partial<Record<string, string[]>> = {
    ...descriptions,
    [PARTS.blocks]: [`${plural(blocks, "block")}: base + offset`],
    [PARTS.descrambler]: ["physical to logical"],
    [PARTS.comparator]: [compare === "expected" ? "with the expected word" : "each array with array 0"],
  };
  const sizeOf = (part: string): PartSize | undefined => parts.find(({ name }) => name === part);
  const box = (part: string, column: { x: number; width: number }, y: number, height = HEIGHT): Box => ({
    ...column,
    y,
    height,
    title: capitalised(part),
    lines: [
      ...(notes[part] ?? []),
      ...(sizeOf(part)?.flipFlops ? [plural(sizeOf(part)?.flipFlops ?? 0, "flip-flop")] : []),
    ],
  });
  const isDrawn = (part: string): boolean =>
    part === PARTS.data || (part === PARTS.address && !isRowCol) || sizeOf(part) !== undefined;
  const steered = STEERED.filter(({ part }) => isDrawn(part));
  const topOf = (level: number): number => TOP + 24 + level * PITCH;
  const middleOf = (level: number): number => topOf(level) + HEIGHT / 2;
  const [below, sourcesEnd] = [steered.length, SOURCES.x + SOURCES.width];
  const dataLevel = steered.findIndex(({ gives }) => gives === "data");
  const [addressLevel, bottom] = [dataLevel - 1, topOf(below - 1) + HEIGHT];
  const isConverted = sizeOf(PARTS.descrambler) !== undefined;

  const toPins = (label: string, level: number): DiagramView["wires"] =>
    isConverted
      ? [
          wire("", sourcesEnd, middleOf(level), CONVERTERS.x, middleOf(level)),
          wire(label, CONVERTERS.x + CONVERTERS.width, middleOf(level), MEMORY.x, middleOf(level)),
        ]
      : [wire(label, sourcesEnd, middleOf(level), MEMORY.x, middleOf(level))];
  const [centre, controlEnd] = [SOURCES.x + SOURCES.width / 2, CONTROL.x + CONTROL.width];
  // Addresses flow down to the last part that forms them, and what is read back flows up to the data generator.
  const links = range(below - 1).flatMap((level) => {
    const [upper, lower] = [topOf(level) + HEIGHT, topOf(level + 1)];
    if (level >= dataLevel) return [wire("", centre, lower, centre, upper)];
    return level < addressLevel || !isRowCol ? [wire("", centre, upper, centre, lower)] : [];
  });
  const [comparing, memoryCentre] = [middleOf(below), MEMORY.x + MEMORY.width / 2];
  const readsBack = isTransparent && below - 1 > dataLevel;
  return {
    type: "diagram",
    title: "Block diagram",
    boxes: [
      box(PARTS.control, CONTROL, TOP, bottom - TOP),
      ...steered.map(({ part }, level) => box(part, SOURCES, topOf(level))),
      ...(isConverted ? [box(PARTS.descrambler, CONVERTERS, topOf(addressLevel), PITCH + HEIGHT)] : []),
      box(PARTS.comparator, SOURCES, topOf(below)),
      {
        ...MEMORY,
        y: TOP,
        height: bottom - TOP,
        title: arrays > 1 ? `${arrays} arrays` : "Memory",
        lines: [plural(cellsIn(size), "word"), `of ${plural(width, "bit")}`],
        isOutside: true,
      },
    ],
    wires: [
      wire("start", 0, TOP + 30, CONTROL.x, TOP + 30),
      wire("done", CONTROL.x, bottom - 30, 0, bottom - 30),
      wire("mem_en, mem_we", controlEnd, TOP + 10, MEMORY.x, TOP + 10),
      ...steered.map(({ steering }, level) =>
        wire(steering, controlEnd, middleOf(level), SOURCES.x, middleOf(level)),
      ),
      ...links,
      ...toPins(`mem_addr /${bitsFor(cellsIn(size))}`, addressLevel),
      ...toPins(`mem_wdata /${width}`, dataLevel),
      ...(compare === "expected" ? [wire("expected", centre, bottom, centre, topOf(below))] : []),
      wire(
        `mem_rdata /${arrays * width}`,
        memoryCentre,
        bottom,
        memoryCentre,
        comparing,
        sourcesEnd,
        comparing,
      ),
      ...range(readsBack ? below - 1 - dataLevel : 0).map((above) => {
        const y = middleOf(below - 1 - above);
        return wire("", sourcesEnd + 16, comparing, sourcesEnd + 16, y, sourcesEnd, y);
      }),
      wire("fail, fail_addr, fail_element", SOURCES.x, comparing, 0, comparing),
    ],
  };
}

export function listingTable({
  title,
  rows: [heading, ...rows],
}: Pick<ListingView, "title" | "rows">): TableView {
  return { type: "table", title, columns: heading.map((label) => ({ label, style: "code" })), rows };
}

/** A replay of the first moments of the run, or a table if there was none. */
export function listingView({ listing }: Controller, moments: Moment[] | undefined): ReplayView | TableView {
  const [{ title }, rows] = [listing, listing.rows.slice(0, ROWS_LISTED + 1)];
  const left = listing.rows.length - rows.length;
  const rest = left > 0 ? `The Verilog has ${formatCount(left)} more words.` : undefined;
  if (!moments) return { ...listingTable({ title, rows }), footnote: rest };
  const [[noun]] = rows;
  const captions = moments.map(({ clock, row, access }) => {
    const action = access ? `${access.isWrite ? "write" : "read"} address ${access.address}` : "no operation";
    return `Clock ${formatCount(clock)}, ${noun.toLowerCase()} ${row}: ${action}.`;
  });
  return {
    type: "replay",
    title,
    summary: `The start of the model's run, with a step for each change of ${noun.toLowerCase()}.${rest ? ` ${rest}` : ""}`,
    captions,
    keySteps: range(moments.length).filter(
      (step) => moments.findIndex(({ row }) => row === moments[step].row) === step,
    ),
    start: 0,
    pictures: [
      { type: "listing", title, rows, current: moments.map(({ row }) => (row < ROWS_LISTED ? row : -1)) },
    ],
  };
}
