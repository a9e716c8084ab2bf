import * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { failLogKind, readFailLog } from "../formats/fail-log.ts";
import { observedNames } from "../patterns/layout.ts";
import type { Patterns } from "../patterns/patterns.ts";
import { diagnose as findCandidates } from "../simulation/diagnosis.ts";
import { grade } from "../simulation/grading.ts";
import type { FailingBit } from "../simulation/responses.ts";
import { basisOf } from "./assumptions.ts";
import { type DiagnosisResult, diagnosisViews, explainCandidate } from "./diagnosis-views.ts";
import { circuitInputs, faultInputs, faultOptions, patternInputs, patternOptions } from "./options.ts";
import { faultsOutput } from "./outputs.ts";
import { Setup } from "./setup.ts";
import { statusesOf } from "./statuses.ts";

const inputs = {
  ...circuitInputs,
  fails: {
    kind: failLogKind,
    label: "Fail log",
    help: "the failing bits, as lines of a pattern's number and an observed name",
    suggested: [{ name: "fail log", text: "# pattern, observed value\n1 sum\n2 sum\n" }],
  },
  ...patternInputs,
  ...faultInputs,
};

const options = z.object({
  ...patternOptions(true),
  candidates: option(z.int().min(0).max(1_000_000).default(10), {
    label: "Candidates",
    help: "how many of the best candidates to list",
    placeholder: "N",
    usual: true,
  }),
  ...faultOptions.shape,
});

type Done = Completed<typeof inputs, z.output<typeof options>, DiagnosisResult>;

function prepare({ inputs: given, options: chosen, context }: Omit<Done, "result">): {
  setup: Setup;
  patterns: Patterns;
  log: FailingBit[];
} {
  const setup = new Setup(given, chosen, context);
  const patterns = setup.patterns(given.patterns, chosen);
  return {
    setup,
    patterns,
    log: readFailLog(given.fails[0], observedNames(setup.layout), patterns.count, context.warn),
  };
}

export const diagnose = defineAnalysis({
  name: "logic diagnose",
  title: "Diagnosis",
  summary: "The faults that best explain the fail log of a chip",
  live: false,
  seeded: true,
  inputs,
  options,
  suggestedOptions: { random: 8 },

  run(given, chosen, context): Findings<DiagnosisResult> {
    const { setup, patterns, log } = prepare({ inputs: given, options: chosen, context });
    const { faults } = setup;
    const { candidates, explainedPatterns, multiplet } = findCandidates(
      setup.quickTrial(patterns),
      log,
      chosen.candidates,
      context.checkpoint,
    );
    const exact = new Set(
      candidates.filter(({ missed, extra }) => missed + extra === 0).map(({ fault }) => fault),
    );
    if (log.length === 0)
      grade(setup.gradingTask(patterns), { progress: context.checkpoint }).firsts.forEach(
        (first, fault) => first === 0 && exact.add(fault),
      );
    const result: DiagnosisResult = {
      ...basisOf(setup),
      patterns: patterns.count,
      failingPatterns: new Set(log.map(({ pattern }) => pattern)).size,
      failingBits: log.length,
      exact: faults.model.names.filter((_, fault) => exact.has(faults.classes[fault])).sort(),
      candidates: candidates
        .slice(0, chosen.candidates)
        .map(({ fault, ...counts }) => ({ fault: faults.nameOf(fault), ...counts })),
      explainedPatterns,
      multipletSize: multiplet.length,
      multiplet: multiplet.map((fault) => faults.nameOf(fault)),
    };
    return { result };
  },

  outputs: {
    faultsOut: faultsOutput((done: Done) => {
      const { setup, patterns } = prepare(done);
      return statusesOf(grade(setup.gradingTask(patterns), { progress: done.context.checkpoint }));
    }),
  },

  verdict({ failingBits, failingPatterns, exact, candidates: [best], explainedPatterns, multipletSize }) {
    const bits = `${plural(failingBits, "failing bit")}`;
    const sentence = ((): string => {
      if (failingBits === 0) return "The log has no failing bit.";
      if (exact.length > 0)
        return `${exact[0]}${exact.length > 1 ? `, or one of ${plural(exact.length - 1, "other fault")},` : ""} gives exactly the ${bits}.`;
      const nearest = best ? ` The nearest is ${best.fault}.` : "";
      const together =
        multipletSize > 1
          ? ` ${formatCount(multipletSize)} faults between them explain ${formatCount(explainedPatterns)} of the ${plural(failingPatterns, "failing pattern")}.`
          : "";
      return `No single fault gives exactly the ${bits}.${nearest}${together}`;
    })();
    return { status: "none", sentence };
  },

  present: diagnosisViews,

  illustrate(done) {
    const { result } = done;
    if (result.candidates.length === 0) return;
    const { setup, patterns, log } = prepare(done);
    result.kept = {
      best: explainCandidate(setup, patterns, log, result, { item: result.candidates[0].fault }),
    };
  },

  explain(done, outcome) {
    const { setup, patterns, log } = prepare(done);
    return explainCandidate(setup, patterns, log, done.result, outcome);
  },
});
