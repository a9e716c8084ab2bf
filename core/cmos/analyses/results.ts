/** The results of the CMOS verbs, which their views read too. */
import type { View } from "../../analysis/views.ts";
import type { Comparison } from "../behaviour/comparison.ts";
import type { CellKind } from "../behaviour/extraction.ts";
import type { Obstacle } from "../behaviour/liberty-model.ts";
import type { FaultClass } from "../faults/classification.ts";
import type { Undefined } from "../strict/race.ts";
import type { WellFormedness } from "../strict/well-formedness.ts";

interface Pictured {
  /** Made only for a run that is stored, shown or reported. */
  kept?: { views: View[] };
}

interface OfCell extends Pictured {
  cell: string;
}

interface OfCells<Value> extends Pictured {
  cellCount: number;
  cells: Record<string, Value>;
  /** The cells that a limit left out. */
  unfinished?: string[];
}

export interface ExciteResult extends OfCell {
  keyNodes: string[];
  excitation: Record<string, number>;
  fight: boolean;
  stable: boolean;
}

export interface CheckResult extends OfCell, WellFormedness {
  inputs: string[];
  outputs: string[];
  keyNodes: string[];
  complementaryDesign: boolean;
  /** For each output that a short joins to another port or to a rail, the name of that net. */
  shorted: Record<string, string>;
}

/** What a limit left open is null. */
export interface RaceResult extends OfCell {
  keyNodes: string[];
  start: string;
  /** The inputs that change, with their new values. */
  changes: Record<string, number>;
  defined: boolean | null;
  undefinedAt?: Undefined;
  reachable: number | null;
  transient: string[];
  outcome: string[];
  stable: string[];
  oscillates: boolean | null;
  deterministic: boolean | null;
  ternaryA: string | null;
  ternaryB: string | null;
  /** The key states of Algorithms A and B, round by round. */
  rounds: [string[], string[]] | null;
}

export interface SimResult extends OfCell {
  inputs: string[];
  vectors: string[];
  values: Record<string, string>;
  floating: Record<string, string>;
  fights: string;
}

export interface ExtractedCell {
  kind: CellKind;
  inputs: string[];
  outputs: string[];
  transistors: number;
  truth: Record<string, string>;
  /** As Liberty writes them; null for an output with an X. */
  functions: Record<string, string | null>;
  /** For each output that floats under some vector, where it does. */
  threeState: Record<string, string>;
}

export interface ExtractResult extends OfCells<ExtractedCell> {
  kinds: Record<CellKind, number>;
}

export type CellVerdict = (Comparison | Obstacle) & { inputs: string[] };

export interface VerifyResult extends OfCells<CellVerdict> {
  matched: number;
  mismatched: string[];
  unresolved: string[];
  skipped: string[];
}

export interface FaultRow {
  class: FaultClass;
  length: number | null;
  /** A shortest sequence that shows its class. */
  witness: string[];
  staticTests: string[];
  iddqTests: string[];
  pairs: number;
  robustPairs: number;
  pairTests?: string[];
  robustTests?: string[];
  detectedAt?: number | null;
}

export interface CellFaults {
  cell: string;
  kind: CellKind;
  inputs: string[];
  total: number;
  detected: number;
  coverage: number;
  undetected: string[];
  classes: Record<FaultClass, number>;
  noRobustTest: string[];
  faults: Record<string, FaultRow>;
  sequence?: string[];
  sequenceLength?: number;
  /** Whether a search of all sequences found it. */
  shortest?: boolean;
  /** The clean faults that the sequence misses. */
  unreached?: string[];
}

export type FaultsResult = (
  | (CellFaults & Pictured)
  | (OfCells<CellFaults> & Pick<CellFaults, "total" | "detected" | "coverage" | "classes">)
) & { required?: number };

export interface TestableResult extends OfCell {
  stages: number;
  complementary: boolean;
  proper: boolean;
  uselessInputs: string[];
  inessentialTransistors: string[];
  uselessNodes: string[];
  before: CellFaults;
  after: CellFaults;
}

export interface LibraryCell extends Pick<
  ExtractedCell,
  "kind" | "inputs" | "outputs" | "transistors" | "functions" | "threeState"
> {
  /** Null without a Liberty file. */
  verdict: CellVerdict["verdict"] | null;
  wellFormed: boolean;
  total: number;
  detected: number;
  classes: Record<FaultClass, number>;
}

export type LibraryResult = OfCells<LibraryCell>;
