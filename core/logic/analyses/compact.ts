import * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, formatPercent, plural } from "../../analysis/format.ts";
import { option, requireOption } from "../../analysis/options.ts";
import { indices } from "../../engines/int-list.ts";
import { hasUnknownBits, listedPatterns, type Patterns, pickPatterns } from "../patterns/patterns.ts";
import { fastestEngine, grade, simulatorFor } from "../simulation/grading.ts";
import { smallSubset } from "../simulation/subset.ts";
import { coverageOf, coverageVerdict, type Compaction } from "./coverage.ts";
import { coveragePictures } from "./coverage-pictures.ts";
import { compactionViews } from "./coverage-views.ts";
import {
  chainsOption,
  circuitInputs,
  faultInputs,
  faultOptions,
  patternInputs,
  patternOptions,
} from "./options.ts";
import { faultsOutput, patternsOutput, programOf } from "./outputs.ts";
import { Setup } from "./setup.ts";
import { FAULT_WORDING, outcomeTableOf, statusesOf } from "./statuses.ts";

const inputs = { ...circuitInputs, ...patternInputs, ...faultInputs };

const options = z.object({
  ...patternOptions(true),
  exact: option(z.boolean().default(false), {
    label: "Prove the minimum",
    ofTest: true,
    help: "find a smallest subset, and prove it",
    usual: true,
  }),
  require: requireOption,
  ...faultOptions.shape,
  chains: chainsOption,
});

type Done = Completed<typeof inputs, z.output<typeof options>, Compaction>;

function patternsOf({ result }: Done, { roles }: Setup): Patterns {
  return listedPatterns(result.kept.patterns ?? [], roles);
}

export const compact = defineAnalysis({
  name: "logic compact",
  title: "Pattern compaction",
  summary: "A small subset of some patterns that detects the same faults",
  live: false,
  seeded: true,
  inputs,
  options,
  suggestedOptions: { random: 1000 },
  outcomeWording: FAULT_WORDING,

  run(given, chosen, context): Findings<Compaction> {
    const setup = new Setup(given, chosen, context);
    setup.requireScan("compact");
    const before = setup.patterns(given.patterns, chosen);
    const simulator = simulatorFor(
      fastestEngine(setup.hasUnknowns || hasUnknownBits(before)),
      setup.quickTrial(before).faulty,
    );
    const subset = smallSubset(
      simulator,
      before,
      indices(setup.faults.count),
      chosen.exact,
      context.checkpoint,
    );
    const { lowerBound, limit } = subset;
    const after = pickPatterns(before, subset.chosen);
    const statuses = statusesOf(grade(setup.gradingTask(after), { recruit: context.recruit }));
    const coverage = coverageOf(setup, statuses, after.count, chosen.require);
    const result: Compaction = {
      ...coverage,
      patternsBefore: before.count,
      lowerBound,
      optimal: after.count === lowerBound,
      ...(chosen.list && { chosen: subset.chosen.map((pattern) => pattern + 1) }),
      ...(limit && { limitReached: true }),
      kept: { ...coverage.kept, patterns: programOf(setup, after, () => undefined).patterns },
    };
    return { result, outcomes: () => outcomeTableOf(setup, statuses, result.patterns), limit };
  },

  outputs: { out: patternsOutput(patternsOf), faultsOut: faultsOutput(({ result }: Done) => result.kept) },

  verdict(result) {
    const { top, patterns, patternsBefore, detected, total, coverage, basis, optimal } = result;
    const finding = `${formatCount(patterns)} of the ${plural(patternsBefore, "pattern")} ${patterns === 1 ? "detects" : "detect"} the same ${formatCount(detected)} of the ${plural(total, "fault")} of ${top}: ${formatPercent(coverage)} (${basis}).`;
    return coverageVerdict(result, optimal ? `${finding} No fewer do.` : finding);
  },

  present: compactionViews,

  ...coveragePictures(patternsOf),
});
