import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import type { Problem } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { memoryInput } from "../../memory/design.ts";
import { faultsInput, testInput } from "../documents.ts";
import { gradeAll } from "../engine/coverage.ts";
import {
  type CoverageResult,
  coverageResult,
  type GradedTest,
  outcomeTable,
  type TestCoverage,
} from "./coverage-result.ts";
import { coverageVerdict } from "./coverage-verdict.ts";
import { coverageViews } from "./coverage-views.ts";
import { graderOf, INSTANCE_WORDING, instanceNamed, instancesOf } from "./grading.ts";
import { gradingOptions, programOf, settingsOf } from "./options.ts";
import { replayView } from "./replay-view.ts";

const coverageOptions = z.object({
  require: option(z.number().min(0).max(100).optional(), {
    label: "Target (%)",
    ofTest: true,
    help: "fail if the coverage is below this",
    placeholder: "PCT",
    usual: true,
  }),
  ...gradingOptions.shape,
  vary: option(z.enum(["order", "background", "both"]).optional(), {
    label: "Vary between runs",
    ofTest: true,
    help: "also give the expected coverage when each run has a random address order, background, or both",
  }),
  runs: option(z.int().min(1).default(1), {
    label: "Runs",
    ofTest: true,
    help: "how many varied runs",
    placeholder: "F",
  }),
  witnesses: option(z.int().min(0).max(100_000).default(20), {
    label: "Witnesses",
    ofTest: true,
    help: "how many escapes get a witness in the result",
    placeholder: "N",
  }),
});

export const coverage = defineAnalysis({
  name: "ram coverage",
  title: "Fault coverage",
  summary: "The guaranteed coverage of March tests, by fault class, with a witness for each escape",
  live: true,
  outcomeWording: INSTANCE_WORDING,
  inputs: {
    test: { ...testInput, multiple: true, help: `${testInput.help}; repeat it to compare tests` },
    faults: faultsInput,
    memory: memoryInput,
  },
  options: coverageOptions,

  run(inputs, options, context): Findings<CoverageResult> {
    const settings = settingsOf(options);
    const programs = inputs.test.map((source) => programOf(source, options, context));
    const instances = instancesOf(inputs.faults, settings, context);
    if (options.runs > 1 && !options.vary) context.warn("--runs has no effect without --vary.");
    const graded: (GradedTest & { result: TestCoverage; limit?: Problem })[] = [];
    for (const [index, program] of programs.entries()) {
      const grader = graderOf(program, settings, context);
      const onProgress = (done: number): void =>
        context.progress(index + done / instances.count, programs.length);
      const grades = gradeAll(grader, instances, options.vary, onProgress);
      graded.push({
        name: program.test.name,
        program,
        grades,
        ...coverageResult(grader, instances, grades, options),
      });
      if (graded[index].limit) break;
    }
    const results = graded.map(({ result }) => result);
    const { limit } = graded[graded.length - 1];
    const result: CoverageResult =
      programs.length === 1 ? results[0] : { results, ...(limit && { limitReached: true }) };
    return { result, limit, outcomes: () => outcomeTable(instances, graded) };
  },

  verdict: coverageVerdict,
  present: coverageViews,

  explain({ inputs, options, context }, { item, subject }) {
    const settings = settingsOf(options);
    const instance = instanceNamed(instancesOf(inputs.faults, settings, context), item);
    return inputs.test
      .filter(({ name }) => (subject ?? name) === name)
      .map((source) => {
        const program = programOf(source, options, context);
        const scenario = graderOf(program, settings, context).scenario(instance);
        return replayView(
          inputs.test.length > 1 ? `${item} under ${source.name}` : item,
          program,
          scenario,
          settings.backToBack,
        );
      });
  },
});
