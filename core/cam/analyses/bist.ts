import * as z from "zod";
import { type Context, defineAnalysis, type Findings, type Inputs } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import {
  type Design,
  hardwiredDesign,
  microcodedDesign,
  programmableDesign,
  sizeLimit,
} from "../bist/design.ts";
import { folderOf } from "../bist/folder.ts";
import { programsOf } from "../bist/programs.ts";
import { vectorsOf } from "../bist/vectors.ts";
import { firstInconsistency, runTrace } from "../engine/run.ts";
import { countOf, readEachAlone, readSuite, type Suite } from "../test/suite.ts";
import { tourKind } from "../tours/documents.ts";
import { MAX_TOUR_BITS } from "../tours/tour.ts";
import { formatStates } from "../tours/views.ts";
import { programResultsOf, warnOfOtherMemories } from "./bist-programs.ts";
import {
  detectorTransistorsOf,
  hardwareOf,
  judgeSelfTest,
  picturesOf,
  presentSelfTest,
  type SelfTestResult,
} from "./bist-result.ts";
import { checkedTour, generatedTour, grayCounter, judgeTour, type TourResult } from "./bist-tours.ts";
import { nameOf } from "./grading.ts";
import { describeInconsistency } from "./inconsistency.ts";
import { type Injection, injectionInputs, injectionOf, injectionOptions } from "./injection.ts";
import { settledBy } from "./wording.ts";

export type BistResult = SelfTestResult | TourResult;

const bistInputs = {
  ...injectionInputs,
  test: { ...injectionInputs.test, ifAbsent: "None: a tour or the Gray counter" },
  tour: {
    kind: tourKind,
    label: "Tour",
    help: "check this tour of the cube, in place of a test",
    ifAbsent: "None",
    folded: true,
  },
};

const bistOptions = z.object({
  ...injectionOptions.shape,
  hardwired: option(z.boolean().default(false), {
    label: "Hardwired",
    help: "fixed generators in place of a ROM, for a test with the vectors of psf-euler or psf-hamilton",
    usual: true,
    excludes: "programmable",
  }),
  programmable: option(z.boolean().default(false), {
    label: "Programmable",
    help: "one controller with each test as a program, chosen at run time, and each param as an input",
    usual: true,
    excludes: "hardwired",
  }),
  trace: option(z.boolean().default(false), {
    label: "List the vectors",
    help: "list each operation with its checks",
    usual: true,
  }),
  tourBits: option(z.int().min(1).max(MAX_TOUR_BITS).optional(), {
    label: "Generate a tour",
    help: "generate an Eulerian tour of the cube of this many bits, in place of a test",
    placeholder: "K",
    excludes: "gray",
  }),
  gray: option(z.boolean().default(false), {
    label: "Gray counter",
    help: "clock the Gray counter, in place of a test",
    excludes: "tourBits",
  }),
});

type BistInputs = Inputs<typeof bistInputs>;
type BistOptions = z.output<typeof bistOptions>;

function isTour(result: BistResult): result is TourResult {
  return result.kept.form === "tour";
}

function checkForm(
  { test, tour }: BistInputs,
  { tourBits, gray, hardwired, programmable, trace, fault }: BistOptions,
): void {
  const forms = [
    test.length > 0 && "a test",
    tour.length > 0 && "--tour",
    tourBits !== undefined && "--tour-bits",
    gray && "--gray",
  ].filter(Boolean);
  const hint = "Give one of a test, --tour FILE, --tour-bits K and --gray.";
  if (forms.length === 0) throw inputError("cam bist has nothing to work on.", hint);
  if (forms.length > 1) throw inputError(`cam bist cannot take ${forms.join(" and ")} together.`, hint);
  if (hardwired && programmable)
    throw inputError(
      "cam bist cannot take --hardwired and --programmable together.",
      "A fixed generator has no ROM for programs.",
    );
  const stray = [
    hardwired && "--hardwired",
    programmable && "--programmable",
    trace && "--trace",
    fault && "--fault",
  ].find(Boolean);
  if (test.length === 0 && stray) throw inputError(`${stray} needs a test.`);
}

/** With the injection for the run that the testbench makes by default. */
function designOf(
  suite: Suite,
  inputs: BistInputs,
  options: BistOptions,
  context: Context,
): { design: Design; injection: Injection } {
  const { warn, checkpoint } = context;
  const injection = injectionOf(inputs, options, context);
  const { trace } = injection;
  if (options.hardwired) return { design: hardwiredDesign(trace, checkpoint), injection };
  if (!options.programmable) return { design: microcodedDesign(suite, trace, checkpoint), injection };
  const alone = readEachAlone(inputs.test, options, warn);
  warnOfOtherMemories(suite.cam, alone, warn);
  const programs = programsOf(suite.cam, alone, checkpoint);
  return {
    design: programmableDesign(suite.cam, programs, checkpoint),
    injection: {
      ...injection,
      name: programs.map(({ name }) => name).join(", "),
      trace: programs[0].own.trace,
    },
  };
}

function firstFailureOf({ trace, faults, run }: Injection, { checkpoint }: Context): number | null {
  let first: number | null = null;
  const behaviours = faults.map(({ behaviour }) => behaviour);
  runTrace(trace, behaviours, run, { checkpoint, onFailure: ({ cycle }) => (first ??= cycle) });
  return first;
}

function warnOf(
  { generator, microcode, programmable }: Design,
  { name, trace }: Injection,
  { warn, checkpoint }: Context,
): void {
  for (const test of programmable?.programs ?? [{ name, own: { trace } }]) {
    const wrong = firstInconsistency(test.own.trace, checkpoint);
    if (wrong) warn(`${describeInconsistency(test.name, wrong)} The hardware follows the fault-free memory.`);
  }
  if (generator.predicts) return;
  const place = microcode?.unexplained;
  const reason = place
    ? `${place.source}: no short expression was found for the responses of line ${place.line}`
    : "The fixed generators predict only the error output";
  warn(
    `${reason}, so the self-test takes its expected responses from a reference model, which is as large as the CAM.`,
  );
}

function selfTest(inputs: BistInputs, options: BistOptions, context: Context): SelfTestResult {
  const { warn, checkpoint } = context;
  const suite = readSuite(inputs.test, options, warn);
  const [{ cam }, title] = [suite, nameOf(suite)];
  const { cycles, operations } = countOf(suite, checkpoint);
  const result: SelfTestResult = {
    cycles,
    detectorTransistors: detectorTransistorsOf(cam),
    kept: { form: "test", title, cam, faults: [] },
  };
  const limit = suite.tests.some(({ cited }) => cited) ? undefined : sizeLimit(cam, operations);
  if (limit) {
    if (options.trace || options.hardwired || options.programmable || options.fault) throw limit;
    warn(limit.message);
    return result;
  }
  const { design, injection } = designOf(suite, inputs, options, context);
  const { trace, faults } = injection;
  warnOf(design, injection, context);
  const { kept, ...figures } = result;
  return {
    ...figures,
    cycles: design.cycles,
    ...hardwareOf(design),
    programs: programResultsOf(design),
    firstFailure: faults.length > 0 ? firstFailureOf(injection, context) : undefined,
    vectors: options.trace ? vectorsOf(trace, checkpoint) : undefined,
    kept: { ...kept, faults: faults.map(({ id }) => id), pictures: picturesOf(design, injection.name) },
  };
}

export const bist = defineAnalysis({
  name: "cam bist",
  title: "CAM self-test hardware",
  summary: "A CAM test as vectors and synthesisable Verilog; or a tour of the cube, checked or generated",
  live: true,
  inputs: bistInputs,
  options: bistOptions,
  suggestedOptions: { words: 16, bits: 8 },

  run(inputs, options, context): Findings<BistResult> {
    checkForm(inputs, options);
    if (inputs.test.length > 0) return { result: selfTest(inputs, options, context) };
    if (inputs.tour.length > 0) return { result: checkedTour(inputs.tour[0], context.warn) };
    return { result: options.tourBits === undefined ? grayCounter() : generatedTour(options.tourBits) };
  },

  outputs: {
    out: {
      help: "write the vectors, the Verilog and a testbench to this folder; or the states of a generated tour",
      files: [{ label: "Self-test", name: "cam_bist" }],
      isFolder: true,
      write({ inputs, options, result, context }) {
        if (isTour(result)) {
          if (!result.states) context.warn("A tour that is only checked leaves nothing to write.");
          return result.states && new Map([["states.tour", formatStates(result.states)]]);
        }
        const suite = readSuite(inputs.test, options, context.warn);
        const limit = sizeLimit(suite.cam, countOf(suite, context.checkpoint).operations);
        if (limit) throw limit;
        const { design, injection } = designOf(suite, inputs, options, context);
        const { name, trace, faults, init } = injection;
        const [names, behaviours] = [faults.map(({ id }) => id), faults.map(({ behaviour }) => behaviour)];
        return folderOf(design, name, vectorsOf(trace, context.checkpoint), { names, behaviours, init });
      },
    },
  },

  verdict: (result) => (isTour(result) ? judgeTour(result) : judgeSelfTest(result)),
  present: (result, medium) => (isTour(result) ? result.kept.views : presentSelfTest(result, medium)),
  settled: (result) => (isTour(result) ? {} : settledBy(result.kept.cam)),
});
