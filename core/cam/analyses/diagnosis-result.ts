/** The inputs of `cam diagnose`, and its three results. */
import * as z from "zod";
import { option } from "../../analysis/options.ts";
import { designInput } from "../design.ts";
import type { FaultClass } from "../diagnosis/dictionary.ts";
import type { LocationStep } from "../diagnosis/location.ts";
import { logKind } from "../diagnosis/log.ts";
import type { Failure } from "../engine/run.ts";
import { faultsInput } from "../faults/documents.ts";
import { faultOption } from "../faults/selection.ts";
import type { Cam, Init } from "../model.ts";
import { testsInput } from "../test/documents.ts";
import { gradingOptions } from "./grading.ts";

export const diagnosisInputs = {
  test: { ...testsInput, ifAbsent: "None: locating has its own tests" },
  log: {
    kind: logKind,
    label: "Fail log",
    help: "what failed, as lines CYCLE OUTPUT=VALUE",
    ifAbsent: "None: locate faults, or make a dictionary",
  },
  faults: { ...faultsInput, ifAbsent: "None: only built-in faults can be injected" },
  memory: designInput,
};

export const diagnosisOptions = gradingOptions.extend({
  init: option(z.enum(["any", "0", "1"]).optional(), {
    label: "Power-up",
    help: "the value of every cell, valid bit and choice (default: any for a log, else 0)",
  }),
  locate: option(z.boolean().default(false), {
    label: "Locate injected faults",
    help: "find the cells of the injected faults with MLT-1 and its location tests",
    usual: true,
    excludes: "dictionary",
  }),
  dictionary: option(z.boolean().default(false), {
    label: "Make a dictionary",
    help: "group the faults that the tests cannot tell apart",
    usual: true,
    excludes: "locate",
  }),
  fault: faultOption,
});

export type DiagnosisOptions = z.output<typeof diagnosisOptions>;

interface Common {
  memory: Cam;
  init: Init;
}

export interface LocationResult extends Common {
  faults: string[];
  failingElements: number[];
  steps: string[];
  cells: string[];
  cycles: number;
  /** With MLT-1 itself. */
  kept: { steps: LocationStep[] };
}

export interface LogResult extends Common {
  test: string;
  total: number;
  candidates: string[];
  /** `candidates` has at most 100,000. */
  candidateCount: number;
  types: string[];
  /** For those of `types` that have known electrical causes. */
  defects: Record<string, string[]>;
  kept: { failures: Failure[] };
}

export interface DictionaryResult extends Common {
  test: string;
  total: number;
  detected: number;
  coverage: number;
  classes: number;
  unique: number;
  largestClass: number;
  /** How many classes have each size, and the largest classes, with some of their faults. */
  kept: { sizes: [size: number, classes: number][]; largest: (FaultClass & { size: number })[] };
}

export type DiagnosisResult = LocationResult | LogResult | DictionaryResult;
