/** A transistor schematic as plain data: placed stages, and what their nets carry at each step. */
import type { StateGraphView } from "./run-view.ts";
import type { Tone, WaveformView } from "./waveform.ts";

/** What to show of a cell. Written as JSON, it is the item that `explain` makes the view from. */
export interface Probe {
  cell: string;
  /** Tells apart two versions of a cell that one result has. */
  version?: string;
  fault?: string;
  /** A digit for each of the view's signals. If there are none, the test of the fault. */
  vectors?: string[];
  robust?: boolean;
  /** The four-valued model, in which a vector has the key nodes after the inputs. */
  strict?: boolean;
  /** The net to draw first, if the cell is too large to draw whole. */
  focus?: string;
}

export function itemOf(probe: Probe): string {
  return JSON.stringify(probe);
}

type Place = [x: number, y: number];

/** The sizes that placing and drawing agree on. A symbol is `length` from end to end, and its gate `reach` from its axis. */
export const SYMBOL = { length: 36, reach: 27, labelSize: 10, longestName: 14 };

export interface PlacedDevice {
  device: number;
  /** The middle of the line through its ends. */
  at: Place;
  /** Where its gate points. */
  facing: "left" | "up" | "down";
  /** The nets above and below, or to the left and the right. */
  ends: [number, number];
}

/** A `node` has its name and value, an `inner` node only a dot, and a `supply` the symbol of its rail. */
export interface NetMark {
  net: number;
  at: Place;
  style: "node" | "inner" | "supply" | "junction";
  /** The side to which it extends from there. */
  side: "left" | "right" | "up" | "down";
  /** The width of a node's box, if a wire goes on from its far side. */
  room?: number;
}

export interface Drawing {
  devices: PlacedDevice[];
  wires: { net: number; points: Place[] }[];
  marks: NetMark[];
}

/** Its nodes lie on y = 0, with `above` and `below` as its extent. */
export interface PlacedStage extends Drawing {
  width: number;
  above: number;
  below: number;
}

export interface DrawnNet {
  name: string;
  role: "high" | "low" | "input" | "output" | "inner";
  isKey: boolean;
}

export interface DrawnDevice {
  name: string;
  polarity: "n" | "p";
  gate: number;
  /** Its gate has the complement of that net. */
  isFolded: boolean;
  detail: string;
}

/** A floating node is `held` if it keeps charge, and `idle` if not. */
export type NetState = "0" | "1" | "X" | "fight" | "held" | "idle";

export interface TransistorFrame {
  /** `level` is what the gates on a net see, and `text` what its label says. */
  nets: { state: NetState; level: string; text: string }[];
  /** For each device: 1 if it conducts, 0 if not, X if it may. */
  devices: string;
}

export interface TransistorPane {
  title: string;
  /** One for each step. */
  frames: TransistorFrame[];
  /** Where its faults are, each with a few words. */
  flaws: { device?: number; net?: number; text: string }[];
}

/** The faults that a click on a device or a net injects. */
export interface FaultSite {
  device?: number;
  net?: number;
  faults: { id: string; label: string }[];
}

export interface TransistorView {
  type: "transistors";
  title: string;
  summary: string;
  /** With the vectors of its steps. */
  probe: Probe & { vectors: string[] };
  /** What the digits of a vector stand for. One that is not drawn has no net. */
  signals: { name: string; net?: number }[];
  nets: DrawnNet[];
  devices: DrawnDevice[];
  /** In signal order. */
  stages: PlacedStage[];
  /** The cell; or the good and the faulty one. */
  panes: TransistorPane[];
  /** The last of the probe's vectors, if they are many. It opens on the last step. */
  steps: { vector: string; caption: string; flag?: { text: string; tone: Tone } }[];
  sites: FaultSite[];
  waveform?: WaveformView;
  footnote?: string;
}

/** Which tests show which faults. */
export interface DefectMatrixView {
  type: "defect-matrix";
  title: string;
  cell: Pick<Probe, "cell" | "version">;
  columnLabel: string;
  columns: string[];
  rows: {
    fault: string;
    class: string;
    tone: Tone;
    /** A shortest sequence that shows it, for a row with no marks. */
    witness: string;
    /** `test` is the sequence that a click replays. */
    marks: { column: number; kind: "static" | "robust" | "pair" | "leak"; test: string[] }[];
  }[];
  footnote?: string;
}

/** The states of a race, and beside them the rounds of its ternary simulation. */
export interface RaceGraphView {
  type: "race-graph";
  title: string;
  graph: StateGraphView;
  /** For each state, the item that shows a run to it. */
  items: string[];
  rounds: { title: string; states: string[] }[];
  footnote: string;
}
