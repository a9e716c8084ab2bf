import * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, formatPercent, percentCovered, plural } from "../../analysis/format.ts";
import { option, requireOption } from "../../analysis/options.ts";
import { writePlain } from "../formats/plain.ts";
import { EFFORTS } from "../generation/generate.ts";
import { proofsOf, type Reason, REASONS } from "../generation/reasons.ts";
import { FILLS } from "../generation/relaxing.ts";
import { reduce } from "../network/reduce.ts";
import { listedPatterns, type Patterns } from "../patterns/patterns.ts";
import { runCampaign } from "./campaign.ts";
import { coverageOf, coverageVerdict, multipleDetections, type Generation } from "./coverage.ts";
import { coveragePictures } from "./coverage-pictures.ts";
import { generationViews, stageViews } from "./coverage-views.ts";
import {
  chainsOption,
  circuitInputs,
  detectionsOption,
  faultInputs,
  faultOptions,
  patternInputs,
  patternOptions,
} from "./options.ts";
import { faultsOutput, patternsOutput, programOf } from "./outputs.ts";
import { Setup } from "./setup.ts";
import { FAULT_WORDING, outcomeTableOf, type Statuses } from "./statuses.ts";

const inputs = {
  ...circuitInputs,
  patterns: {
    ...patternInputs.patterns,
    help: "patterns to keep and top up, plain or STIL",
    ifAbsent: "None to top up",
    folded: true,
  },
  ...faultInputs,
};

const options = z.object({
  effort: option(z.enum(EFFORTS).default("normal"), {
    label: "Effort",
    ofTest: true,
    help: "how hard to try for few patterns; exact proves the minimum of a small circuit",
    usual: true,
  }),
  fill: option(z.enum(FILLS).default("random"), {
    label: "Fill",
    ofTest: true,
    help: "the bits that no fault needs",
    usual: true,
  }),
  require: requireOption,
  ...faultOptions.shape,
  ndetect: detectionsOption,
  conflicts: option(z.int().min(0).optional(), {
    label: "Conflict limit",
    ofTest: true,
    help: "give up on a fault after this many conflicts of the SAT solver",
    placeholder: "N",
  }),
  chains: chainsOption,
  ...patternOptions(false),
});

type Done = Completed<typeof inputs, z.output<typeof options>, Generation>;

function faultsNoted({ notes }: Statuses, isWanted: (note: string) => boolean): number[] {
  return Object.entries(notes).flatMap(([fault, note]) => (isWanted(note) ? [Number(fault)] : []));
}

const isUntestable = (note: string): boolean => note !== "aborted";

function patternsOf({ result }: Done, { roles }: Setup): Patterns {
  return listedPatterns(result.kept.patterns ?? [], roles);
}

function proofFiles({ inputs: given, options: chosen, result, context }: Done): Map<string, string> {
  const setup = new Setup(given, chosen, context);
  const { faults, roles } = setup;
  const untestable = faultsNoted(result.kept, isUntestable);
  const nameOf = (index: number): string => faults.nameOf(untestable[index]);
  const commentsOf = (index: number): string[] => [
    `fault ${nameOf(index)}`,
    `circuit ${result.top}: ${result.basis}`,
    "A model of these clauses would be a pattern that detects the fault.",
  ];
  const faulty = reduce(
    setup.compile(
      false,
      untestable.map((fault) => faults.leaders[fault]),
    ),
  );
  return new Map(
    [...proofsOf(faulty, roles, commentsOf, context.checkpoint)].flatMap(({ dimacs, drat }, index) => {
      const stem = `${String(index + 1).padStart(String(untestable.length).length, "0")}-${nameOf(index)
        .replace(/[^\w.]+/g, "_")
        .slice(-100)}`;
      return [[`${stem}.cnf`, dimacs] as const, [`${stem}.drat`, drat] as const];
    }),
  );
}

export const atpg = defineAnalysis({
  name: "logic atpg",
  title: "Test generation",
  summary: "Few patterns that detect every testable fault, and a proof for each of the others",
  live: false,
  seeded: true,
  inputs,
  options,
  outcomeWording: FAULT_WORDING,

  run(given, chosen, context): Findings<Generation> {
    if (chosen.effort === "exact" && (chosen.ndetect ?? 1) > 1)
      throw inputError("--effort exact does not take --ndetect.");
    const setup = new Setup(given, chosen, context);
    setup.requireScan("atpg");
    const { faults } = setup;
    const earlier = setup.patternsIfAny(given.patterns, chosen);
    const { patterns, lowerBound, grading, statuses, limit, cutShort } = runCampaign(
      setup,
      earlier,
      chosen,
      (stage) => context.progress(stage().fraction, 1, () => stageViews(stage(), faults.count)),
    );
    if (cutShort)
      context.warn(`${cutShort.message} Every fault is decided, but the patterns could be fewer.`);
    const coverage = coverageOf(setup, statuses, patterns.length, chosen.require);
    const untestable = faultsNoted(statuses, isUntestable);
    const aborted = faultsNoted(statuses, (note) => !isUntestable(note));
    const namesOf = (some: number[]): string[] => some.map((fault) => faults.nameOf(fault));
    const result: Generation = {
      ...coverage,
      untestable: untestable.length,
      aborted: aborted.length,
      testCoverage: percentCovered(coverage.detected, coverage.total - untestable.length),
      untestableBy: Object.fromEntries(
        REASONS.map((reason) => [reason, faultsNoted(statuses, (note) => note === reason).length]),
      ) as Record<Reason, number>,
      given: earlier?.count ?? 0,
      lowerBound,
      optimal: !limit && patterns.length === lowerBound,
      ...multipleDetections(grading, chosen.ndetect),
      ...(chosen.list && { untestableFaults: namesOf(untestable), abortedFaults: namesOf(aborted) }),
      ...(limit && { limitReached: true }),
      kept: { ...coverage.kept, patterns },
    };
    return { result, outcomes: () => outcomeTableOf(setup, statuses, result.patterns), limit };
  },

  outputs: {
    out: patternsOutput(patternsOf),
    faultsOut: faultsOutput(({ result }: Done) => result.kept),
    proofs: {
      help: "write a DIMACS formula and its DRAT refutation for each untestable fault",
      files: [],
      isFolder: true,
      write: proofFiles,
    },
  },

  resume(done) {
    const setup = new Setup(done.inputs, done.options, done.context);
    const text = writePlain(programOf(setup, patternsOf(done, setup)));
    return {
      inputs: { patterns: [{ name: "patterns.pat", text }] },
      options: { random: undefined, exhaustive: undefined, conflicts: undefined },
    };
  },

  verdict(result) {
    const { top, patterns, detected, total, coverage, basis, untestable, aborted } = result;
    const rest = [
      untestable > 0 &&
        `${aborted === 0 ? "The other " : ""}${formatCount(untestable)} ${untestable === 1 ? "is" : "are"} proved untestable.`,
      aborted > 0 && `${formatCount(aborted)} ${aborted === 1 ? "is" : "are"} undecided.`,
    ];
    const finding = `${plural(patterns, "pattern")} ${patterns === 1 ? "detects" : "detect"} ${formatCount(detected)} of the ${plural(total, "fault")} of ${top}: ${formatPercent(coverage)} (${basis}).`;
    return coverageVerdict(result, [finding, ...rest].filter(Boolean).join(" "));
  },

  present: generationViews,

  ...coveragePictures(patternsOf),
});
