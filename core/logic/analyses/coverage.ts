/** The results of simulation, generation and compaction, and what they have in common. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatPercent } from "../../analysis/format.ts";
import type { SchematicView } from "../../analysis/schematic.ts";
import type { TreeView } from "../../analysis/views.ts";
import type { Reason } from "../generation/reasons.ts";
import type { Patterns } from "../patterns/patterns.ts";
import { type Basis, basisOf } from "./assumptions.ts";
import { explainFault } from "./fault-views.ts";
import type { Setup } from "./setup.ts";
import {
  countDetected,
  coverageByModule,
  type Curve,
  curveOf,
  outcomeOf,
  percent,
  statusOf,
  type Statuses,
} from "./statuses.ts";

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
    coverage: percent(detected, total),
    uncollapsed,
    uncollapsedDetected: countDetected(statuses, sizes),
    required,
    kept: { ...statuses, curve: curveOf(statuses.firsts), modules: coverageByModule(setup, statuses) },
  };
}

const FAULTS_IN_A_REPORT = 40;

/** Those that may yet be detected come before the untestable ones. */
export function illustrateCoverage(setup: Setup, patterns: Patterns, { kept, limitReached }: Coverage): void {
  const open = kept.firsts.flatMap((first, fault) => (first > 0 ? [] : [fault]));
  const isExcused = (fault: number): boolean => outcomeOf(kept, fault).excused === true;
  const listed = [...open.filter((fault) => !isExcused(fault)), ...open.filter(isExcused)].slice(
    0,
    FAULTS_IN_A_REPORT,
  );
  kept.open = listed.map((fault) => ({ name: setup.faults.nameOf(fault), status: statusOf(kept, fault) }));
  // Whoever has stopped a job wants no further wait.
  if (listed.length > 0 && !limitReached)
    [kept.witness] = explainFault(setup, patterns, kept, { item: kept.open[0].name });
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
