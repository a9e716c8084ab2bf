/** Draws a scenario on the array grid and on a timeline of good and faulty contents. */
import { formatCount } from "../../analysis/format.ts";
import type { GridView, ReplayView, WaveformView } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import type { BackToBack } from "../engine/machines.ts";
import { replay, type Step, type Trace } from "../engine/replay.ts";
import type { Scenario } from "../engine/scenario.ts";
import { type Firing, firingsOf, tellingFiring } from "../engine/story.ts";
import { ARROWS } from "../march/model.ts";
import { bitOf, phaseOfAddress, type Program } from "../march/program.ts";
import { Narrator } from "./narration.ts";
import { replayCommand, scenarioRecipe, testRecipe } from "./witness.ts";

const SHOWN_SIDE = 6;

/** The rows or columns that hold the fault, and as many of their neighbours as fit. */
function shownLines(needed: number[], count: number): number[] {
  const shown = new Set(needed);
  for (let distance = 1; distance < SHOWN_SIDE; distance++) {
    for (const line of needed.flatMap((index) => [index - distance, index + distance])) {
      if (line >= 0 && line < count && shown.size < SHOWN_SIDE) shown.add(line);
    }
  }
  return [...shown].sort((first, second) => first - second);
}

/** What a sound cell holds at a step: the element has passed its word, is at it, or has yet to come to it. */
function soundValue(
  program: Program,
  { geometry }: Scenario,
  step: Step,
  address: number,
  bit: number,
): string {
  if (step.element === undefined) return "x";
  const { before, after } = program.elements[step.element];
  const ahead = address - (step.access?.address ?? -1);
  const isPassed = step.direction === "up" ? ahead < 0 : ahead > 0;
  const word =
    ahead === 0 ? step.access?.word : (isPassed ? after : before)[phaseOfAddress(program, geometry, address)];
  return word === undefined ? "x" : String(bitOf(word, bit));
}

/** The part of the memory that a grid shows, and the address and bit of each of its squares. */
type Window = Pick<GridView, "title" | "rows" | "columns" | "size"> & {
  squares: { address: number; bit: number }[];
};

/** One bit of each word of the array: that of a fault's cell where there is one, else the victim's. */
function arrayWindow(width: number, { geometry, cells }: Scenario, bits: number[]): Window {
  const { rows: rowCount, cols } = geometry;
  const rows = shownLines(
    cells.map(({ address }) => Math.floor(address / cols)),
    rowCount,
  );
  const columns = shownLines(
    cells.map(({ address }) => address % cols),
    cols,
  );
  const addresses = rows.flatMap((row) => columns.map((column) => row * cols + column));
  const squares = addresses.map((address) => ({
    address,
    bit: bits.at(cells.findIndex((cell) => cell.address === address)) as number,
  }));
  const title = `Array of ${formatCount(rowCount)} × ${formatCount(cols)}${width > 1 ? `, bit ${bits.at(-1)}` : ""}`;
  return { title, rows, columns, size: [rowCount, cols], squares };
}

/** A word in each row and a bit in each column, for cells that share a word. */
function wordWindow(width: number, { geometry, cells }: Scenario, bits: number[]): Window {
  const wordCount = geometry.rows * geometry.cols;
  const rows = shownLines(
    cells.map(({ address }) => address),
    wordCount,
  );
  const columns = shownLines(bits, width);
  const squares = rows.flatMap((address) => columns.map((bit) => ({ address, bit })));
  return { title: "Addresses × bits", rows, columns, size: [wordCount, width], squares };
}

export function windowOf(width: number, scenario: Scenario, bits: number[]): Window {
  const sharesWord = new Set(scenario.cells.map(({ address }) => address)).size < scenario.cells.length;
  return (sharesWord ? wordWindow : arrayWindow)(width, scenario, bits);
}

/** What a square of the window that is not the fault's holds at a step. */
type SoundValue = (step: number, square: number, cell: Window["squares"][number]) => string;

function gridOf(
  width: number,
  scenario: Scenario,
  { steps, bits }: Trace,
  soundValueAt: SoundValue,
): GridView {
  const { cells } = scenario;
  const { squares, ...window } = windowOf(width, scenario, bits);
  const places = cells.map((cell, role) =>
    squares.findIndex(({ address, bit }) => address === cell.address && bit === bits[role]),
  );
  const placesIn = (mask: number): number[] => places.filter((_, role) => (mask >> role) & 1);
  const frames = steps.map((step, index) => {
    const values = squares.map((square, place) =>
      places.includes(place)
        ? (step.faulty >> places.indexOf(place)) & 1
        : soundValueAt(index, place, square),
    );
    return {
      values: values.join(""),
      active: placesIn(step.accessed),
      wrong: placesIn(step.good ^ step.faulty),
    };
  });
  return {
    type: "grid",
    ...window,
    labels: cells.map(({ role }, index) => ({ cell: places[index], label: role })),
    frames,
  };
}

/** Near misses are worth a mark only where the fault never fires. */
function flagOf(
  step: Step,
  { started, ended }: ReturnType<Narrator["firingsAt"]>,
  neverFires: boolean,
): WaveformView["steps"][number]["flag"] {
  if (step.misread !== 0) return { text: "fails", tone: "good" };
  if (ended.some(({ fate }) => fate === "masked")) return { text: "masked", tone: "neutral" };
  if (started.length > 0) return { text: "fires", tone: "bad" };
  if (ended.length > 0) return { text: "erased", tone: "neutral" };
  return neverFires && step.missed.length > 0 ? { text: "near", tone: "neutral" } : undefined;
}

function timelineOf(
  width: number,
  scenario: Scenario,
  { steps, bits }: Trace,
  firings: Firing[],
  narrator: Narrator,
): WaveformView {
  const { fault, layout, cells } = scenario;
  const signals = cells.flatMap(({ role }, cell): WaveformView["signals"] => {
    const name = width > 1 ? `${role}.${bits[cell]}` : role;
    const values = (side: "good" | "faulty"): string =>
      steps.map((step) => (step[side] >> cell) & 1).join("");
    const isVictim =
      fault.mechanism.kind !== "primitives" || layout.cells.some((roles) => roles.at(-1) === cell);
    if (!isVictim) return [{ name, values: values("good") }];
    const wrong = range(steps.length).filter(
      (index) => (((steps[index].good ^ steps[index].faulty) | steps[index].misread) >> cell) & 1,
    );
    return [
      { name: `${name} good`, values: values("good") },
      { name: `${name} faulty`, values: values("faulty"), wrong },
    ];
  });
  // With blocks an element comes again, so a span is one stretch of it.
  const spans: WaveformView["spans"] = [];
  steps.forEach(({ element, direction, access }, index) => {
    if (element === undefined) return;
    if (element === steps[index - 1].element) spans[spans.length - 1].last = index;
    else
      spans.push({ label: `${element}${access ? ` ${ARROWS[direction]}` : ""}`, first: index, last: index });
  });
  return {
    type: "waveform",
    title: "Contents after each access, by element",
    steps: steps.map((step, index) => ({
      label: narrator.label(step),
      detail: narrator.rolesIn(step.accessed).join(),
      flag: flagOf(step, narrator.firingsAt(index), firings.length === 0),
    })),
    spans,
    signals,
  };
}

export function drawReplay(
  title: string,
  width: number,
  scenario: Scenario,
  { trace, fails }: ReturnType<typeof replay>,
  soundValueAt: SoundValue,
): ReplayView {
  const firings = firingsOf(scenario, trace);
  const narrator = new Narrator(scenario, trace, firings);
  const timeline = timelineOf(width, scenario, trace, firings, narrator);
  const keySteps = range(trace.steps.length).filter((index) => timeline.steps[index].flag);
  const telling = fails.length > 0 ? firings.find(({ fate }) => fate === "detected") : tellingFiring(firings);
  return {
    type: "replay",
    title,
    summary: narrator.summary(fails),
    captions: trace.steps.map((_, index) => narrator.caption(index)),
    keySteps,
    start: telling?.step ?? keySteps.at(0) ?? 0,
    pictures: [gridOf(width, scenario, trace, soundValueAt), timeline],
  };
}

export function replayView(
  title: string,
  program: Program,
  scenario: Scenario,
  backToBack: BackToBack,
): ReplayView {
  const replayed = replay(program, scenario, backToBack);
  const soundValueAt: SoundValue = (step, _, { address, bit }) =>
    soundValue(program, scenario, replayed.trace.steps[step], address, bit);
  return {
    ...drawReplay(title, program.width, scenario, replayed, soundValueAt),
    command: replayCommand(testRecipe(program, backToBack), scenarioRecipe(scenario, program.width)),
  };
}
