/** The results of simulation, generation and compaction, and what they have in common. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatPercent, percentCovered } from "../../analysis/format.ts";
import type { SchematicView } from "../../analysis/schematic.ts";
import type { TreeView } from "../../analysis/views.ts";
import type { Reason } from "../generation/reasons.ts";
import { type Basis, basisOf } from "./assumptions.ts";
import type { Grades } from "../simulation/grading.ts";
import type { Setup } from "./setup.ts";
import { countDetected, coverageByModule, type Curve, curveOf, type Statuses } from "./statuses.ts";

export interface Coverage extends Basis {
  patterns: number;
  /** Classes. */
  total: number;
  detected: number;
  coverage: number;
  uncollapsed: number;
  uncollapsedDetected: number;
  required?: number;
  limitReached?: true;
  kept: Statuses & {
    curve: Curve;
    modules: TreeView["rows"];
    /** The patterns that the run made or chose. */
    patterns?: string[];
    /** For a report: the first of the faults that are not detected, and one of them on the schematic. */
    open?: { name: string; status: string }[];
    witness?: SchematicView;
  };
}

export interface Simulation extends Coverage {
  possiblyDetected: number;
  effectivePatterns: number;
  lastEffective: number;
  ndetect?: number;
  nDetected?: number;
  signatures?: number;
  /** With `--inject`: how many bits of the responses are wrong. */
  failingBits?: number;
  responses?: string[];
  /** With `--list`. */
  curve?: Curve;
  undetectedFaults?: string[];
}

export interface Generation extends Coverage {
  untestable: number;
  aborted: number;
  testCoverage: number;
  /** How many of the untestable faults there are of each kind. */
  untestableBy: Record<Reason, number>;
  /** How many of the patterns were given. */
  given: number;
  /** No set that keeps the given patterns and detects these faults is smaller. */
  lowerBound: number;
  optimal: boolean;
  ndetect?: number;
  nDetected?: number;
  /** With `--list`. */
  untestableFaults?: string[];
  abortedFaults?: string[];
}

export interface Compaction extends Coverage {
  patternsBefore: number;
  /** No subset that detects the same faults is smaller. */
  lowerBound: number;
  optimal: boolean;
  /** With `--list`: the numbers, from 1, of the patterns that are kept. */
  chosen?: number[];
}

export function coverageOf(
  setup: Setup,
  statuses: Statuses,
  patterns: number,
  required: number | undefined,
): Coverage {
  const { count: total, uncollapsed, sizes } = setup.faults;
  const detected = countDetected(statuses);
  return {
    ...basisOf(setup),
    patterns,
    total,
    detected,
    coverage: percentCovered(detected, total),
    uncollapsed,
    uncollapsedDetected: countDetected(statuses, sizes),
    required,
    kept: { ...statuses, curve: curveOf(statuses.firsts), modules: coverageByModule(setup, statuses) },
  };
}

/** Coverage only grows, so a target that is met at a limit stays met. */
export function coverageVerdict({ coverage, required, limitReached }: Coverage, finding: string): Verdict {
  if (required === undefined) return { status: "none", sentence: finding };
  if (coverage >= required)
    return { status: "pass", sentence: `${finding} That meets the ${formatPercent(required)} required.` };
  return {
    status: limitReached ? "none" : "fail",
    sentence: `${finding} That is ${limitReached ? "so far " : ""}below the ${formatPercent(required)} required.`,
  };
}

/** The fields that `--ndetect` adds to a result. */
export function multipleDetections(
  { counts }: Grades,
  ndetect: number | undefined,
): Pick<Simulation, "ndetect" | "nDetected"> {
  return ndetect === undefined
    ? {}
    : { ndetect, nDetected: counts.filter((count) => count >= ndetect).length };
}
