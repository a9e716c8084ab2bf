/** What a coverage figure rests on, in sentences that are stored with it. */
import { formatCount, plural } from "../../analysis/format.ts";
import type { ArraySettings } from "../array/model.ts";
import type { Variation } from "../engine/grader.ts";
import type { InstanceList } from "../engine/instances.ts";
import type { Scope, Settings } from "../engine/settings.ts";
import { formatPattern } from "../march/pattern.ts";
import { formatPolynomial } from "../march/polynomial.ts";
import type { Program } from "../march/program.ts";
import type { Schedule } from "../schedule/model.ts";

type Note = string | false | undefined;

const INSTANCES =
  "Coverage is the share of instances detected. An instance is a fault with one address order of its cells, and one shape if it has shapes.";
const EVERY_POSITION =
  "An instance is detected only if a read fails at every position that it can take, with no other fault present.";
const EVERY_CONTENT = "Detection must hold for every power-up content.";
const UNSCRAMBLED =
  "Address = row × columns + column, and cells that are neighbours by address are neighbours on the chip.";

const BACK_TO_BACK: Record<Settings["backToBack"], string> = {
  element: "Operations are back to back only within one visit to an address.",
  time: "Operations are back to back if no other memory operation lies between, also across elements.",
  cell: "Operations on a cell are back to back whatever happens at other addresses.",
};

const AGGRESSORS: Record<Settings["aggressors"], string> = {
  both: "with one shared aggressor and with distinct ones",
  shared: "only with one shared aggressor",
  distinct: "only with distinct aggressors",
};

const WORDS: Record<Settings["words"], string> = {
  both: "Couplings are counted between words, on any bits, and within a word for each ordered pair of bits.",
  inter: "Only faults whose cells lie in different words are counted.",
  intra: "Only couplings within a word are counted.",
};

const VARIED: Record<Variation, string> = {
  order: "address order",
  background: "data background",
  both: "address order and data background",
};

function placeNotes({ size, shapes, at, cells }: Scope, layout: string): (string | undefined)[] {
  const shapeNames = shapes?.map((place) => (place.kind === "shape" ? place.name : "anywhere")).join(", ");
  return [
    size
      ? `The array has ${plural(size.rows, "row")} and ${plural(size.cols, "column")}; only positions that fit are counted.`
      : "No size is given, so the figures hold for every large enough array.",
    layout,
    shapeNames && `Faults of several cells are placed on: ${shapeNames}.`,
    at && `Shapes lie only with their top left at row ${at.row}, column ${at.column}.`,
    cells && `Faults lie only on addresses ${cells.join(", ")}, in place of any shapes.`,
  ];
}

export function describeLeftOut({ faultsListed, entries }: InstanceList): string | undefined {
  const leftOut = faultsListed - entries.length;
  if (leftOut === 0) return undefined;
  return `Not counted, since no instance fits this size and these options: ${formatCount(leftOut)} of ${plural(faultsListed, "fault")}.`;
}

/** Those on the directions, the faults, their places and the words. */
function commonNotes(
  { width, backgrounds }: Pick<Program, "width" | "backgrounds">,
  settings: Omit<Settings, "init">,
  instances: InstanceList,
  layout = UNSCRAMBLED,
): Note[] {
  const isOnNeighbourhood = instances.entries.some(({ fault }) =>
    fault.places.includes(settings.neighbourhood),
  );
  return [
    settings.any === "both"
      ? "Detection must hold for either direction of each ⇕ element."
      : `Every ⇕ element is taken to run ${settings.any === "up" ? "ascending" : "descending"}.`,
    BACK_TO_BACK[settings.backToBack],
    `Linked two-cell primitives without names are counted ${AGGRESSORS[settings.aggressors]}.`,
    ...placeNotes(settings, layout),
    isOnNeighbourhood &&
      `The neighbourhood is ${settings.neighbourhood.name}; it lies wholly inside the array, with no wrap-around.`,
    describeLeftOut(instances),
    (width > 1 || settings.words === "intra") &&
      `Words have ${plural(width, "bit")}. ${WORDS[settings.words]}`,
    backgrounds.join() !== "0".repeat(width) &&
      `The test runs once for each of the word backgrounds ${backgrounds.join(", ")}.`,
  ];
}

export function assumptionsOf(
  program: Program,
  settings: Settings,
  instances: InstanceList,
  multirun?: { vary: Variation; runs: number },
): string[] {
  const notes = [
    INSTANCES,
    EVERY_POSITION,
    settings.init === undefined ? EVERY_CONTENT : `Every cell is taken to hold ${settings.init} at power-up.`,
    ...commonNotes(program, settings, instances),
    multirun &&
      `Expected coverage is the exact mean chance of detection in ${formatCount(multirun.runs)} independent ` +
        `${multirun.runs === 1 ? "run" : "runs"}, each with a random ${VARIED[multirun.vary]}. It is not a guarantee.`,
  ];
  return notes.filter((note) => typeof note === "string");
}

function observationNote({ isCircular, isParity, signature, feedback }: Schedule): Note {
  const kept = signature ? `their signature by ${formatPolynomial(signature)}` : "the full contents";
  const judged = isParity
    ? "A parity checker sees each read that differs from what was written."
    : `Each check compares ${kept}.`;
  const end = feedback === "held" ? "carried from shift to shift" : "read again for each shift";
  return isCircular ? `${judged} The end cell is ${end}.` : isParity && judged;
}

export function arrayAssumptions(
  schedule: Schedule,
  settings: ArraySettings,
  instances: InstanceList,
  samples: number | undefined,
): string[] {
  const [{ wiring, hasBlocks, isTransparent }, { contents, isEachPosition, isEachContent }] = [
    schedule,
    settings,
  ];
  const [{ shape }] = schedule.routines.map(({ tiling }) => tiling);
  const byPosition = instances.entries.filter(({ fault }) => isEachPosition || fault.isByPosition).length;
  const scrambled = `Faults lie on physical cells, and ids give logical addresses. The test ${wiring.isDescrambled ? "is read in physical addresses and data" : "is blind to the scrambling"}.`;
  const notes = [
    INSTANCES,
    byPosition < instances.entries.length && EVERY_POSITION,
    byPosition > 0 &&
      `Each position${byPosition < instances.entries.length ? " of the ps, msaf and rowcol faults" : ""} is counted as an instance of its own.`,
    isEachContent
      ? "Each content of the array is counted as an instance of its own, so coverage is the chance of detection from random contents."
      : contents
        ? `The array is taken to hold the pattern ${formatPattern(contents)} at the start.`
        : EVERY_CONTENT,
    samples !== undefined &&
      `The figures are an estimate from ${plural(samples, "independent draw")}, with Wilson's 95% interval.`,
    isTransparent &&
      "The test is transparent. Contents that a fault would change at once cannot occur, and are not counted.",
    observationNote(schedule),
    hasBlocks &&
      (schedule.routines.length > 1
        ? "The test runs on each row, and then on each column."
        : `The test runs on one block of ${shape.rows} × ${shape.cols} cells after another.`),
    ...commonNotes(schedule, settings, instances, wiring.topology.isPlain ? UNSCRAMBLED : scrambled),
  ];
  return notes.filter((note) => typeof note === "string");
}
