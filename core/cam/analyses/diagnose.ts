import {
  type Context,
  defineAnalysis,
  type Findings,
  type Inputs,
  type Source,
} from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, listSome, percentCovered, plural } from "../../analysis/format.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { classesOf } from "../diagnosis/dictionary.ts";
import { locate } from "../diagnosis/location.ts";
import { readLog } from "../diagnosis/log.ts";
import { uniformRun } from "../engine/logic.ts";
import { firstInconsistency } from "../engine/run.ts";
import { DEFECTS } from "../faults/defects.ts";
import { FaultSource } from "../faults/selection.ts";
import { countOfType, formatSite } from "../faults/sites.ts";
import { gradeWhole } from "../grading/grader.ts";
import { joined } from "../grading/grades.ts";
import { DETECTED } from "../grading/outcome.ts";
import { findTest } from "../test/catalogue.ts";
import { readSuite, type Suite, traceOf } from "../test/suite.ts";
import { MOST_ESCAPES, tallyOf } from "./coverage-result.ts";
import {
  diagnosisInputs,
  type DiagnosisOptions,
  diagnosisOptions,
  type DiagnosisResult,
  type DictionaryResult,
  type LocationResult,
  type LogResult,
} from "./diagnosis-result.ts";
import { diagnosisViews, explainDiagnosis } from "./diagnosis-views.ts";
import { type Grading, gradingOf } from "./grading.ts";
import { describeInconsistency } from "./inconsistency.ts";
import { settledBy } from "./wording.ts";

type Given = Inputs<typeof diagnosisInputs>;

const CLASSES_KEPT = 200;
const FAULTS_KEPT = 12;

function oneRun({ init }: DiagnosisOptions, flag: string): 0 | 1 {
  if (init === "any") throw inputError(`${flag} needs one run, so --init must be 0 or 1.`);
  return init === "1" ? 1 : 0;
}

function byLocation(inputs: Given, options: DiagnosisOptions, context: Context): LocationResult {
  if (inputs.test.some(({ name }) => name !== "mlt1"))
    throw inputError("--locate runs MLT-1 and its location tests, and takes no other test.");
  const init = oneRun(options, "--locate");
  const suiteOf = (test: string, param?: string): Suite =>
    readSuite([findTest(test) as Source], { ...options, param }, context.warn);
  const { cam } = suiteOf("mlt1");
  const faults = new FaultSource(cam, inputs.faults, options.pcl, context).injected(options.fault);
  if (faults.length === 0)
    throw inputError("--locate needs a fault to find.", "Inject one with --fault, such as --fault SMF@w2b1.");
  const { failingElements, steps, cells } = locate(
    (test, param) => traceOf(suiteOf(test, param), context.checkpoint),
    faults.map(({ behaviour }) => behaviour),
    uniformRun(init),
    context.checkpoint,
  );
  return {
    memory: cam,
    init,
    faults: faults.map(({ id }) => id),
    failingElements,
    steps: steps.slice(1).map(({ name }) => name),
    cells: cells.map(formatSite),
    cycles: steps.reduce((sum, { cycles }) => sum + cycles, 0),
    kept: { steps },
  };
}

function suspectsOf(inputs: Given, options: DiagnosisOptions, context: Context): Grading {
  if (inputs.faults.length === 0) throw inputError(`--faults is required: ${diagnosisInputs.faults.help}.`);
  if (options.fault) context.warn("--fault has an effect only with --locate.");
  const grading = gradingOf(
    readSuite(inputs.test, options, context.warn),
    inputs.faults,
    { ...options, init: options.init ?? "any" },
    context,
  );
  const inconsistency = firstInconsistency(grading.question.trace, context.checkpoint);
  if (inconsistency) context.warn(describeInconsistency(grading.name, inconsistency));
  return grading;
}

function byLog(inputs: Given, options: DiagnosisOptions, context: Context): LogResult {
  const { name, question, types } = suspectsOf(inputs, options, context);
  const { logged, failures } = readLog(inputs.log[0], question.trace, context);
  const byType = gradeWhole({ ...question, logged, explains: false }, types, (share) =>
    context.progress(share, 1),
  );
  const countAmong = (some: typeof types): number =>
    tallyOf(some, byType).total - tallyOf(some, byType).detected;
  const candidates: string[] = [];
  joined([...byType.values()]).forEach(
    (outcome) => outcome !== DETECTED,
    (id) => candidates.push(id) < MOST_ESCAPES,
  );
  const names = types.filter((type) => countAmong([type]) > 0).map((type) => type.name);
  return {
    test: name,
    memory: question.trace.cam,
    init: question.init,
    total: tallyOf(types, byType).total,
    candidates,
    candidateCount: countAmong(types),
    types: names,
    defects: Object.fromEntries(
      names.flatMap((type) => (Object.hasOwn(DEFECTS, type) ? [[type, DEFECTS[type] ?? []]] : [])),
    ),
    kept: { failures },
  };
}

function byDictionary(inputs: Given, options: DiagnosisOptions, context: Context): DictionaryResult {
  const init = oneRun(options, "--dictionary");
  const { name, question, types } = suspectsOf(inputs, options, context);
  const { cam } = question.trace;
  const classes = classesOf(question.trace, types, uniformRun(init), context.progress).sort(
    (one, other) => other.faults.length - one.faults.length,
  );
  const total = types.reduce((sum, type) => sum + countOfType(type, cam), 0);
  const detected = classes.reduce((sum, { faults }) => sum + faults.length, 0);
  const bySize = groupBy(classes, ({ faults }) => faults.length);
  return {
    test: name,
    memory: cam,
    init,
    total,
    detected,
    coverage: percentCovered(detected, total),
    classes: classes.length,
    unique: bySize.get(1)?.length ?? 0,
    largestClass: classes.at(0)?.faults.length ?? 0,
    kept: {
      sizes: [...bySize].map(([size, own]) => [size, own.length]),
      largest: classes
        .slice(0, CLASSES_KEPT)
        .map((own) => ({ ...own, size: own.faults.length, faults: own.faults.slice(0, FAULTS_KEPT) })),
    },
  };
}

function sentenceOf(result: DiagnosisResult): string {
  if ("classes" in result) {
    const { test, detected, total, classes, unique } = result;
    return `${test} detects ${formatCount(detected)} of ${plural(total, "fault")}, in ${plural(classes, "class", "classes")}; ${formatCount(unique)} can be told from all others.`;
  }
  if ("cells" in result) {
    const { cells, cycles, failingElements } = result;
    if (failingElements.length === 0) return "MLT-1 passes, so there is nothing to locate.";
    return cells.length === 0
      ? "MLT-1 fails, but its location tests name no cell."
      : `Located in ${plural(cycles, "cycle")}: ${listSome(cells, 4)}.`;
  }
  const { candidates, candidateCount, total } = result;
  if (candidateCount === 0) return `None of the ${plural(total, "fault")} gives exactly this log.`;
  return `${formatCount(candidateCount)} of ${plural(total, "fault")} can give exactly this log${candidateCount <= 4 ? `: ${candidates.join(", ")}` : ""}.`;
}

export const diagnose = defineAnalysis({
  name: "cam diagnose",
  title: "CAM diagnosis",
  summary: "The faults that explain a fail log, the cells that location tests find, or a fault dictionary",
  live: true,
  inputs: diagnosisInputs,
  options: diagnosisOptions,
  suggestedOptions: { locate: true, fault: "SMF@w2b1" },

  run(inputs, options, context): Findings<DiagnosisResult> {
    if (inputs.log.length + Number(options.locate) + Number(options.dictionary) !== 1)
      throw inputError("Give exactly one of --log, --locate and --dictionary.");
    return {
      result: (options.locate ? byLocation : options.dictionary ? byDictionary : byLog)(
        inputs,
        options,
        context,
      ),
    };
  },

  verdict: (result) => ({ status: "none", sentence: sentenceOf(result) }),
  present: diagnosisViews,
  explain: explainDiagnosis,
  settled: ({ memory }) => settledBy(memory),
});
