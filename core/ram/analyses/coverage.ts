import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Inputs } from "../../analysis/contract.ts";
import { FaultlineError, inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { tileAt } from "../../memory/tile.ts";
import type { ArraySettings } from "../array/model.ts";
import { faultsInput, testInput } from "../documents.ts";
import { gradeAll } from "../engine/coverage.ts";
import type { InstanceList } from "../engine/instances.ts";
import type { Settings } from "../engine/settings.ts";
import { isTile } from "../march/pattern.ts";
import {
  ArrayCoverage,
  arrayOutcomes,
  describeUnlisted,
  isListable,
  needsArray,
  prefersArray,
} from "./array-coverage.ts";
import { blindSpotMap } from "./blind-spots.ts";
import { arraySettingsOf, countingOptions } from "./counting.ts";
import { type CoverageResult, coverageResult, outcomeTable, type TestCoverage } from "./coverage-result.ts";
import { coverageVerdict } from "./coverage-verdict.ts";
import { coverageViews, tellingWitnesses } from "./coverage-views.ts";
import { allInstancesOf, graderOf, INSTANCE_WORDING, instanceNamed } from "./grading.ts";
import { arrayInputs, TestSetup } from "./laying-out.ts";
import { replayView } from "./replay-view.ts";

const coverageInputs = {
  test: { ...testInput, multiple: true, help: `${testInput.help}; repeat it to compare tests` },
  faults: faultsInput,
  ...arrayInputs,
};

const coverageOptions = z.object({
  require: option(z.number().min(0).max(100).optional(), {
    label: "Target (%)",
    ofTest: true,
    help: "fail if the coverage is below this",
    placeholder: "PCT",
    usual: true,
  }),
  ...countingOptions.shape,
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

type Options = z.output<typeof coverageOptions>;

interface Job {
  setups: TestSetup[];
  settings: ArraySettings;
  instances: InstanceList;
  isOnArray: boolean;
  options: Options;
  context: Context;
}

function jobOf(inputs: Inputs<typeof coverageInputs>, options: Options, context: Context): Job {
  const settings = arraySettingsOf(options);
  const setups = inputs.test.map((source) => new TestSetup(source, inputs, options, context));
  const instances = allInstancesOf(inputs.faults, settings, context);
  const isNeeded = needsArray(setups, settings, instances);
  if (isNeeded && options.vary)
    throw inputError(
      "--vary takes only plain tests and faults, on an unscrambled array with any or solid contents.",
      "For fixed orders, use order(…) in the test.",
    );
  return {
    setups,
    settings,
    instances,
    options,
    context,
    isOnArray: isNeeded || (!options.vary && prefersArray(settings, instances)),
  };
}

function plainSettings({ contents, ...settings }: ArraySettings): Settings {
  return {
    ...settings,
    init: contents && isTile(contents) ? (tileAt(contents, 0, 0) === 1 ? 1 : 0) : undefined,
  };
}

function onArray({ settings, instances, options, context }: Job, setup: TestSetup): ArrayCoverage {
  return new ArrayCoverage(setup, settings, instances, options.samples, context);
}

/** One test after another, until one ends at a limit. */
function gradeEach<Test, Graded extends { result: TestCoverage; limit?: Problem }>(
  tests: Test[],
  { progress }: Context,
  grade: (test: Test, onProgress: (share: number) => void) => Graded,
): { graded: Graded[]; result: CoverageResult; limit?: Problem } {
  const graded: Graded[] = [];
  let limit: Problem | undefined;
  for (const [index, test] of tests.entries()) {
    const ended = untilLimit(() =>
      graded.push(grade(test, (share) => progress(index + share, tests.length))),
    );
    if (ended && index === 0) throw new FaultlineError(ended);
    if ((limit = ended ?? graded[index].limit)) break;
  }
  const results = graded.map(({ result }) => result);
  return {
    graded,
    limit,
    result: tests.length === 1 ? results[0] : { results, ...(limit && { limitReached: true }) },
  };
}

function gradeAnywhere({ setups, settings, instances, options, context }: Job): Findings<CoverageResult> {
  const { graded, ...findings } = gradeEach(
    setups.map((setup) => setup.program()),
    context,
    (program, onProgress) => {
      const grader = graderOf(program, plainSettings(settings), context);
      const grades = gradeAll(grader, instances, options.vary, (done) => onProgress(done / instances.count));
      return {
        name: program.test.name,
        program,
        grades,
        ...coverageResult(grader, instances, grades, options),
      };
    },
  );
  return { ...findings, outcomes: () => outcomeTable(instances, graded) };
}

function gradeOnArray(job: Job): Findings<CoverageResult> {
  const { graded, result, limit } = gradeEach(
    job.setups.map((setup) => onArray(job, setup)),
    job.context,
    (own, onProgress) => {
      const grades = own.grade(onProgress);
      return {
        schedule: own.bench.schedule,
        blindSpots: grades.blindSpots,
        grades,
        ...own.result(grades, job.options),
      };
    },
  );
  const results = graded.map((own) => own.result);
  const unlisted = isListable(results) ? undefined : describeUnlisted(results[0]);
  const kept = { maps: blindSpotMap(graded, job.settings.size !== undefined), replays: [], unlisted };
  return { result: { ...result, kept }, limit, outcomes: unlisted ? undefined : () => arrayOutcomes(graded) };
}

export const coverage = defineAnalysis({
  name: "ram coverage",
  title: "Fault coverage",
  summary: "The guaranteed coverage of memory tests, by fault class, with a witness for each escape",
  live: true,
  seeded: true,
  outcomeWording: INSTANCE_WORDING,
  inputs: coverageInputs,
  options: coverageOptions,

  run(inputs, options, context): Findings<CoverageResult> {
    const job = jobOf(inputs, options, context);
    if (options.runs > 1 && !options.vary) context.warn("--runs has no effect without --vary.");
    return job.isOnArray ? gradeOnArray(job) : gradeAnywhere(job);
  },

  illustrate({ inputs, options, context, result }) {
    if (!result.kept || "results" in result || result.witnesses.length === 0) return;
    const job = jobOf(inputs, options, context);
    const own = onArray(job, job.setups[0]);
    result.kept.replays = tellingWitnesses(result).map((witness) => own.replayOfWitness(witness));
  },

  verdict: coverageVerdict,
  present: coverageViews,

  explain({ inputs, options, context, result }, { item, subject }) {
    const job = jobOf(inputs, options, context);
    const { setups, settings, instances } = job;
    return setups
      .filter(({ test }) => (subject ?? test.name) === test.name)
      .flatMap((setup) => {
        const title = setups.length > 1 ? `${item} under ${setup.test.name}` : item;
        const witness = "results" in result ? undefined : result.witnesses.find(({ id }) => id === item);
        if (job.isOnArray)
          return (
            (witness
              ? onArray(job, setup).replayOfWitness(witness, title)
              : onArray(job, setup).replayOf(item, title)) ?? []
          );
        const program = setup.program();
        const scenario = graderOf(program, plainSettings(settings), context).scenario(
          instanceNamed(instances, item),
        );
        return replayView(title, program, scenario, settings.backToBack);
      });
  },
});
