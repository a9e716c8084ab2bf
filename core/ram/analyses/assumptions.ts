/** What a coverage figure rests on, in sentences that are stored with it. */
import { formatCount, plural } from "../../analysis/format.ts";
import type { Variation } from "../engine/grader.ts";
import type { InstanceList } from "../engine/instances.ts";
import type { Settings } from "../engine/settings.ts";
import type { Program } from "../march/program.ts";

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

function placeNotes({ size, shapes, at, cells }: Settings): (string | undefined)[] {
  const shapeNames = shapes?.map((place) => (place.kind === "shape" ? place.name : "anywhere")).join(", ");
  return [
    size
      ? `The array has ${plural(size.rows, "row")} and ${plural(size.cols, "column")}; only positions that fit are counted.`
      : "No size is given, so the figures hold for every large enough array.",
    "Address = row × columns + column, and cells that are neighbours by address are neighbours on the chip.",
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

export function assumptionsOf(
  program: Program,
  settings: Settings,
  instances: InstanceList,
  multirun?: { vary: Variation; runs: number },
): string[] {
  const { width, backgrounds } = program;
  const notes = [
    "Coverage is the share of instances detected. An instance is a fault with one address order of its cells, and one shape if it has shapes.",
    "An instance is detected only if a read fails at every position that it can take, with no other fault present.",
    settings.init === undefined
      ? "Detection must hold for every power-up content."
      : `Every cell is taken to hold ${settings.init} at power-up.`,
    settings.any === "both"
      ? "Detection must hold for either direction of each ⇕ element."
      : `Every ⇕ element is taken to run ${settings.any === "up" ? "ascending" : "descending"}.`,
    BACK_TO_BACK[settings.backToBack],
    `Linked two-cell primitives without names are counted ${AGGRESSORS[settings.aggressors]}.`,
    ...placeNotes(settings),
    describeLeftOut(instances),
    (width > 1 || settings.words === "intra") &&
      `Words have ${plural(width, "bit")}. ${WORDS[settings.words]}`,
    backgrounds.join() !== "0".repeat(width) &&
      `The test runs once for each of the word backgrounds ${backgrounds.join(", ")}.`,
    multirun &&
      `Expected coverage is the exact mean chance of detection in ${formatCount(multirun.runs)} independent ` +
        `${multirun.runs === 1 ? "run" : "runs"}, each with a random ${VARIED[multirun.vary]}. It is not a guarantee.`,
  ];
  return notes.filter((note) => typeof note === "string");
}
