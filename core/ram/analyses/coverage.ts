import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Source } from "../../analysis/contract.ts";
import { inputError, type Problem } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { memoryInput } from "../../memory/design.ts";
import { faultsKind, testInput } from "../documents.ts";
import { gradeAll, type Grades } from "../engine/coverage.ts";
import { Grader } from "../engine/grader.ts";
import { InstanceList } from "../engine/instances.ts";
import { Budget, type Settings } from "../engine/settings.ts";
import { readFaults } from "../faults/reader.ts";
import { withoutRepeats } from "../faults/repeats.ts";
import type { Program } from "../march/program.ts";
import { describeLeftOut } from "./assumptions.ts";
import { type CoverageResult, coverageResult, outcomeTable, type TestCoverage } from "./coverage-result.ts";
import { coverageVerdict } from "./coverage-verdict.ts";
import { coverageViews } from "./coverage-views.ts";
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

function instancesOf(sources: Source[], settings: Settings, { warn }: Context): InstanceList {
  const faults = sources.flatMap((source) => readFaults(source, warn));
  const instances = new InstanceList(withoutRepeats(faults, warn), settings);
  const leftOut = describeLeftOut(instances);
  if (leftOut) warn(leftOut);
  return instances;
}

const DEFAULT_MAX_STATES = 2_000_000;

function graderOf(program: Program, settings: Settings, context: Context): Grader {
  if (settings.cells && !settings.size && program.phaseCount > 1) {
    throw inputError(
      "--cells needs --rows and --cols when the test has patterns.",
      "The data at an address depend on its row and column.",
    );
  }
  return new Grader(
    program,
    settings,
    new Budget(context.settings.maxStates ?? DEFAULT_MAX_STATES, context.checkpoint),
  );
}

export const coverage = defineAnalysis({
  name: "ram coverage",
  title: "Fault coverage",
  summary: "The guaranteed coverage of March tests, by fault class, with a witness for each escape",
  live: true,
  outcomeWording: {
    item: ["instance", "instances"],
    group: ["class", "classes"],
    subject: ["test", "tests"],
    findings: "Escapes",
    costUnit: "n",
    hint: "Click an instance to watch what the test does to it.",
  },
  inputs: {
    test: { ...testInput, multiple: true, help: `${testInput.help}; repeat it to compare tests` },
    faults: {
      kind: faultsKind,
      label: "Fault libraries",
      help: "libraries and files separated by commas, or one fault",
      multiple: true,
      suggested: ["static"],
    },
    memory: memoryInput,
  },
  options: coverageOptions,

  run(inputs, options, context): Findings<CoverageResult> {
    const settings = settingsOf(options);
    const programs = inputs.test.map((source) => programOf(source, options, context));
    const instances = instancesOf(inputs.faults, settings, context);
    if (options.runs > 1 && !options.vary) context.warn("--runs has no effect without --vary.");
    const graded: { result: TestCoverage; grades: Grades; limit?: Problem }[] = [];
    for (const [index, program] of programs.entries()) {
      const grader = graderOf(program, settings, context);
      const onProgress = (done: number): void =>
        context.progress(index + done / instances.count, programs.length);
      const grades = gradeAll(grader, instances, options.vary, onProgress);
      graded.push({ grades, ...coverageResult(grader, instances, grades, options) });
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
    const instance = instancesOf(inputs.faults, settings, context).find(item);
    if (!instance)
      throw inputError(`These faults have no instance "${item}".`, "Expected an id as the result lists it.");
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
