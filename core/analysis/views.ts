/** What an analysis shows, as plain data. The window, the terminal and every report format draw these. */
import type { BlockDiagramView } from "./block-diagram.ts";
import type { ChartView } from "./chart.ts";
import type { ConstraintsView } from "./constraints-view.ts";
import type { MatchArrayView, OpenedCell, SiteMapView } from "./match-array.ts";
import type { RankingView } from "./ranking.ts";
import type { RunView } from "./run-view.ts";
import type { SchematicView } from "./schematic.ts";
import type { Column, TableView } from "./table.ts";
import type { TopologyView } from "./topology.ts";
import type { DefectMatrixView, RaceGraphView, TransistorView } from "./transistors.ts";
import type { Tone, WaveformView } from "./waveform.ts";

export type { Column, TableView, Tone, WaveformView };

export interface MetricsView {
  type: "metrics";
  metrics: { label: string; value: string; detail?: string; tone?: Tone }[];
  /** What the figures rest on, in a few words. */
  basis?: string;
}

/** What the figures rest on. Every report format carries these. */
export interface NotesView {
  type: "notes";
  title: string;
  notes: string[];
}

export interface SourceView {
  type: "source";
  title: string;
  text: string;
  /** It is the result itself, and stands before any table of outcomes. */
  leads?: boolean;
}

/** What a click on part of a picture selects: some outcomes or one, a step or a cell of a replay, or a job of a campaign. */
export interface Selection {
  subject?: string;
  group?: string;
  type?: string;
  item?: string;
  opens?: OpenedCell;
  step?: number;
  job?: number;
}

export interface Share {
  part: number;
  whole: number;
  selects?: Selection;
}

export interface BarChartView {
  type: "bars";
  title: string;
  bars: (Share & { label: string })[];
}

/** It shows its share as a whole percentage, unless it has a text. */
export interface HeatCell extends Share {
  text?: string;
  /** Says in a sign what its tone says in colour. */
  mark?: string;
  tone?: Tone;
  isFaded?: boolean;
  /** For the pointer and for screen readers. */
  summary?: string;
}

export interface HeatMapView {
  type: "heat-map";
  title: string;
  columns: string[];
  rows: { label: string; cells: HeatCell[] }[];
}

/** Shares of the parts of a hierarchy. A click on a row selects its path as a group of outcomes. */
export interface TreeView {
  type: "tree";
  title: string;
  /** The headings over the names, the parts and the wholes: "Module", "Detected", "Faults". */
  labels: [name: string, part: string, whole: string];
  /** In any order. Paths join with `/`; a row counts only what is not in a row below it, and is shown with the sum. */
  rows: { path: string; part: number; whole: number }[];
  basis?: string;
}

export interface PlotPoint {
  x: number;
  y: number;
  label: string;
  selects?: Selection;
}

/** Percentages against a quantity. */
export interface PlotView {
  type: "plot";
  title: string;
  xLabel: string;
  yLabel: string;
  /** Leaves out the points whose x is not positive. */
  logarithmic?: boolean;
  /** The axes span only the points, so that small changes show. */
  fitted?: boolean;
  series: { name: string; style: "points" | "line" | "steps"; points: PlotPoint[]; labelled?: boolean }[];
}

/** Positive quantities against another, which may span many powers of ten. */
export interface LinesView {
  type: "lines";
  title: string;
  xLabel: string;
  yLabel: string;
  series: { name: string; points: [x: number, y: number][] }[];
}

/** Some rows and columns of an array, which need not be adjacent, with their contents at each step. */
export interface GridView {
  type: "grid";
  title: string;
  rows: number[];
  columns: number[];
  /** How many rows and columns there are in all. */
  size: [rows: number, columns: number];
  /** Cells are numbered row by row over the rows and columns shown. */
  labels: { cell: number; label: string }[];
  /** `values` has one character for each cell. */
  frames: { values: string; active: number[]; wrong: number[] }[];
}

/** A listing with a current row at each step of a replay. */
export interface ListingView {
  type: "listing";
  title: string;
  /** The first is the heading. */
  rows: string[][];
  current: number[];
  /** How many rows it shows round the current one. */
  mostRows?: number;
}

/** How a prediction matches what was seen, bit by bit. Rows and columns in which nothing happens may be left out. */
export interface MatchGridView {
  type: "match-grid";
  title: string;
  /** What a row is, and a column: "Output", "Pattern". */
  rowLabel: string;
  columnLabel: string;
  columns: string[];
  /** One character for each column: `e` explained, `m` missed, `x` extra, `.` neither predicted nor seen. */
  rows: { label: string; cells: string }[];
  /** Says what was left out, if anything. */
  footnote?: string;
}

/** Placed boxes, joined by arrows. */
export interface DiagramView {
  type: "diagram";
  title: string;
  boxes: {
    x: number;
    y: number;
    width: number;
    height: number;
    title: string;
    lines: string[];
    isOutside?: boolean;
  }[];
  /** `labelAt` is how far along its last stretch the label stands, from 0 to 1. */
  wires: { points: number[][]; label: string; labelAt?: number }[];
}

/** Where an array fails, in squares that each stand for a block of words. */
export interface BitmapView {
  type: "bitmap";
  title: string;
  size: [rows: number, columns: number];
  block: [rows: number, columns: number];
  /** By the row and column of the square. */
  marks: { row: number; column: number; label: string }[];
  /** Ranges of addresses, each with the item that it belongs to. */
  spans: { from: number; to: number; item: string }[];
}

/** One small map of an array, with a value for each cell. */
export interface CellMap {
  title: string;
  rows: number;
  columns: number;
  /** Row by row: a share from 0 to 1, or -1 where there is none. */
  shares: number[];
  /** What stands in each cell, if there is room, and what the pointer says of it. */
  texts?: string[];
  labels?: string[];
  /** Rectangles to outline, each within the map. */
  outlines?: { row: number; column: number; rows: number; columns: number; series: number }[];
}

/** Maps side by side. `alarm` paints any share above 0 as a finding, and `bits` paints ones dark. */
export interface CellMapView {
  type: "cell-map";
  title: string;
  scale: "alarm" | "amount" | "bits";
  /** Every share is 0 or 1. */
  isBinary?: boolean;
  maps: CellMap[];
  /** What the least and the greatest share mean. */
  legend?: [least: string, most: string];
  footnote?: string;
}

/** What the cells of a linked fault are to each other. */
export interface RolesView {
  type: "roles";
  title: string;
  names: string[];
  /** In the order of the names. */
  matrix: string[];
  /** A digit for each order of the names, lexicographically: 1 if detection is predicted, plus 2 if it is simulated. */
  flags: string;
  test?: string;
}

/** A small graph with placed nodes. An edge in no series is a missing one. */
export interface GraphView {
  type: "graph";
  title: string;
  nodes: { label: string; x: number; y: number }[];
  series: string[];
  edges: { from: number; to: number; series?: number; label: string }[];
  footnote: string;
}

/** Pictures that share one step cursor, with a sentence for each step. */
export interface ReplayView {
  type: "replay";
  title: string;
  summary: string;
  captions: string[];
  /** The steps worth stopping at, in order. */
  keySteps: number[];
  /** The step on which the replay opens, and which a report shows. */
  start: number;
  pictures: (GridView | WaveformView | ListingView | MatchArrayView)[];
  /** The command line that repeats the replay. */
  command?: string;
}

/** Follows the selection: the analysis explains `item` for the selected outcomes. */
export interface DrillView {
  type: "drill";
  item: string;
  /** What stands there while nothing is selected. */
  views: View[];
}

/** Views to compare, which stand side by side where there is room. */
export interface BesideView {
  type: "beside";
  views: View[];
}

/** A part of an area's own screen. Only a window is given one, and `renderer/areas/` draws it. */
export interface PanelView {
  type: "panel";
  /** The area, and a word. */
  panel: string;
  data: unknown;
}

export type PictureView =
  | TopologyView
  | ChartView
  | RankingView
  | BlockDiagramView
  | BarChartView
  | HeatMapView
  | PlotView
  | LinesView
  | MatchArrayView
  | SiteMapView
  | GridView
  | ListingView
  | MatchGridView
  | WaveformView
  | DiagramView
  | BitmapView
  | CellMapView
  | RolesView
  | DefectMatrixView
  | RaceGraphView
  | GraphView;

export type View =
  | MetricsView
  | TableView
  | TreeView
  | SchematicView
  | TransistorView
  | NotesView
  | SourceView
  | ReplayView
  | RunView
  | ConstraintsView
  | DrillView
  | BesideView
  | PanelView
  | PictureView;

/** Where views will be shown: a window can page through outcomes, and a terminal has no pictures. */
export type Medium = "window" | "terminal" | "report";
