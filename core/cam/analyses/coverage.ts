import * as z from "zod";
import {
  type Context,
  defineAnalysis,
  type Findings,
  type Inputs,
  type Verdict,
} from "../../analysis/contract.ts";
import { FaultlineError, inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { formatCount, formatPercent, listSome, plural } from "../../analysis/format.ts";
import { option, requireOption } from "../../analysis/options.ts";
import { firstInconsistency } from "../engine/run.ts";
import { gradeTypes } from "../grading/grader.ts";
import { checkRedundancySize, redundantCycles } from "../grading/redundancy.ts";
import { readEachAlone, readSuite, unmetNeed } from "../test/suite.ts";
import {
  coverageCsv,
  type CoverageResult,
  type GradedSuite,
  hasOutcomes,
  libraryTallies,
  type MatrixCoverage,
  outcomeTable,
  type SuiteCoverage,
  suiteCoverage,
  type Tally,
  tallyOf,
} from "./coverage-result.ts";
import { afterCoverage, explainCoverage, illustrateCoverage } from "./coverage-pictures.ts";
import { coverageViews } from "./coverage-views.ts";
import { type Grading, gradingInputs, gradingOf, gradingOptions, initOf, nameOf } from "./grading.ts";
import { describeInconsistency } from "./inconsistency.ts";
import { settledBy } from "./wording.ts";

const coverageOptions = gradingOptions.extend({
  require: requireOption,
  matrix: option(z.boolean().default(false), {
    label: "Grade each test alone",
    help: "grade each test alone under its own settings; all stands for every built-in test",
    usual: true,
    ofTest: true,
  }),
  redundant: option(z.boolean().default(false), {
    label: "Find redundant cycles",
    help: "also find the cycles without which the test detects no less",
    excludes: "matrix",
    ofTest: true,
  }),
});

type Options = z.output<typeof coverageOptions>;
type Given = Inputs<typeof gradingInputs>;

function grade(grading: Grading, onProgress: (share: number) => void): GradedSuite & { limit?: Problem } {
  const { question, types } = grading;
  const inconsistency = firstInconsistency(question.trace, question.checkpoint);
  const { byType, limit } = gradeTypes(question, types, onProgress);
  if (limit && byType.size === 0) throw new FaultlineError(limit);
  return { grading, inconsistency, byType, limit };
}

function gradeTogether(inputs: Given, options: Options, context: Context): Findings<CoverageResult> {
  const grading = gradingOf(readSuite(inputs.test, options, context.warn), inputs.faults, options, context);
  const onProgress = (share: number): void => context.progress(share, 1);
  if (options.redundant) checkRedundancySize(grading.question.trace);
  const graded = grade(grading, onProgress);
  const result: SuiteCoverage = {
    ...suiteCoverage(graded),
    required: options.require,
    ...(graded.limit && { limitReached: true }),
  };
  let { limit } = graded;
  if (options.redundant)
    limit ??= untilLimit(
      () => (result.redundant = redundantCycles(grading.question, graded.byType, onProgress)),
    );
  return { result, limit, outcomes: hasOutcomes([graded]) ? () => outcomeTable([graded]) : undefined };
}

function gradeEachAlone(inputs: Given, options: Options, context: Context): Findings<CoverageResult> {
  if (options.redundant)
    throw inputError("--redundant is about one test, or tests in a row, so it cannot stand with --matrix.");
  const all = readEachAlone(inputs.test, options, context.warn);
  const suites = all.filter((suite) => !unmetNeed(suite));
  const graded: GradedSuite[] = [];
  const limit = untilLimit(() =>
    suites.forEach((suite, place) => {
      const own = grade(gradingOf(suite, inputs.faults, options, context), (share) =>
        context.progress(place + share, suites.length),
      );
      if (own.limit) throw new FaultlineError(own.limit);
      graded.push(own);
    }),
  );
  if (limit && graded.length === 0) throw new FaultlineError(limit);
  const summaryOf = ({ grading, byType, inconsistency }: GradedSuite): MatrixCoverage["byTest"][string] => ({
    ...tallyOf(grading.types, byType),
    cycles: grading.question.trace.cycles,
    consistent: !inconsistency,
  });
  const result: MatrixCoverage = {
    words: options.words,
    bits: options.bits,
    init: initOf(options.init),
    matrix: Object.fromEntries(graded.map((own) => [own.grading.name, libraryTallies(own)])),
    byTest: Object.fromEntries(graded.map((own) => [own.grading.name, summaryOf(own)])),
    skipped: all.filter((suite) => !suites.includes(suite)).map(nameOf),
    required: options.require,
    ...(limit && { limitReached: true }),
  };
  return {
    result,
    limit,
    outcomes: graded.length > 0 && hasOutcomes(graded) ? () => outcomeTable(graded) : undefined,
  };
}

function share({ detected, total, coverage }: Tally): string {
  return `${formatCount(detected)} of ${plural(total, "fault")} (${formatPercent(coverage)})`;
}

/** One escape among 10¹⁵ faults does not show in a percentage. */
function misses({ detected, total, coverage }: Tally, required: number): boolean {
  return required === 100 ? detected < total : coverage < required;
}

function suiteVerdict(result: SuiteCoverage): Verdict {
  const { test, inconsistency, required, limitReached } = result;
  if (inconsistency) return { status: "fail", sentence: describeInconsistency(test, inconsistency) };
  const sentence = `${test} detects ${share(result)}`;
  if (limitReached)
    return { status: "none", sentence: `${sentence} of the types that were graded before the limit.` };
  if (required === undefined) return { status: "none", sentence: `${sentence}.` };
  const isMissed = misses(result, required);
  return {
    status: isMissed ? "fail" : "pass",
    sentence: `${sentence}, which ${isMissed ? "misses" : "meets"} the target of ${formatPercent(required)}.`,
  };
}

function matrixVerdict({ byTest, required, limitReached }: MatrixCoverage): Verdict {
  const tests = Object.entries(byTest);
  const namesWhere = (passes: (own: (typeof tests)[number][1]) => boolean): string[] =>
    tests.filter(([, own]) => passes(own)).map(([name]) => name);
  const inconsistent = namesWhere(({ consistent }) => !consistent);
  if (inconsistent.length > 0)
    return {
      status: "fail",
      sentence: `On this memory some tests are inconsistent: ${listSome(inconsistent, 3)}.`,
    };
  if (tests.length === 0)
    return {
      status: required === undefined ? "none" : "fail",
      sentence: "None of the tests applies to a memory of this size.",
    };
  const below = required === undefined ? [] : namesWhere((own) => misses(own, required));
  if (below.length > 0)
    return {
      status: "fail",
      sentence: `Below the target of ${formatPercent(required ?? 0)}: ${listSome(below, 3)}.`,
    };
  const [name, best] = tests.reduce((one, other) =>
    (other[1].coverage - one[1].coverage || one[1].cycles - other[1].cycles) > 0 ? other : one,
  );
  const lead = tests.length === 1 ? name : `Of ${plural(tests.length, "test")} the best is ${name}, which`;
  return {
    status: required === undefined || limitReached ? "none" : "pass",
    sentence: `${lead} detects ${share(best)}.`,
  };
}

export const coverage = defineAnalysis({
  name: "cam coverage",
  title: "CAM fault coverage",
  summary: "The faults that CAM tests detect after every power-up, and why each of the others escapes",
  live: true,
  inputs: gradingInputs,
  options: coverageOptions,
  outcomeWording: {
    item: ["fault", "faults"],
    group: ["library", "libraries"],
    type: ["type", "types"],
    subject: ["test", "tests"],
    findings: "Escapes",
    hasReasons: true,
    costUnit: " cycles",
    hint: "Click a fault to replay it beside a good memory.",
  },
  outputs: {
    csv: {
      help: "write the coverage of each library and type as CSV",
      files: [{ label: "Coverage table (CSV)", name: "coverage.csv" }],
      write: ({ result }) => coverageCsv(result),
    },
  },

  run: (inputs, options, context): Findings<CoverageResult> =>
    (options.matrix ? gradeEachAlone : gradeTogether)(inputs, options, context),
  verdict: (result) => ("matrix" in result ? matrixVerdict(result) : suiteVerdict(result)),
  present: coverageViews,
  illustrate: illustrateCoverage,
  explain: explainCoverage,
  next: afterCoverage,
  settled: (result) => ("matrix" in result ? {} : settledBy(result.memory)),
});
