import * as z from "zod";
import { type Context, defineAnalysis, type Inputs, type Source } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import { budgetOf } from "../../engines/budget.ts";
import { designInput } from "../design.ts";
import { faultsInput } from "../faults/documents.ts";
import { FaultSource } from "../faults/selection.ts";
import { countOfType, faultsOf } from "../faults/sites.ts";
import { gradeWhole } from "../grading/grader.ts";
import { DETECTED } from "../grading/outcome.ts";
import type { Cam } from "../model.ts";
import { camOf, camOptions } from "../options.ts";
import { shortestTest } from "../synthesis/shortest.ts";
import { readSuite } from "../test/suite.ts";
import { gradingOf, gradingOptions, initOf } from "./grading.ts";
import { type SynthesisResult, synthesisVerdict, synthesisViews } from "./synth-result.ts";
import { settledBy } from "./wording.ts";

const synthesisInputs = { faults: { ...faultsInput, suggested: ["input"] }, memory: designInput };

const synthesisOptions = z.object({
  ...camOptions.shape,
  ...gradingOptions.pick({ init: true, pcl: true, types: true }).shape,
  maxLength: option(z.int().min(0).optional(), {
    label: "Length limit",
    help: "give up if the test needs more operations than this",
    placeholder: "n",
    ofTest: true,
  }),
});

type Options = z.output<typeof synthesisOptions>;

/** With the memory that it is for, so that it can be saved and run as it is. */
function notationOf({ words, bits, cell, valid, priority, observe }: Cam, operations: string[]): string {
  return [
    `memory cell=${cell} valid=${valid ? "yes" : "no"} priority=${priority} observe=${observe.join()}`,
    `needs {N == ${words} && B == ${bits}}`,
    `length {${operations.length}}`,
    `${operations.join(", ")}\n`,
  ].join("\n");
}

const sourceOf = (text: string): Source => ({ name: "shortest", text });

/** Whether the coverage engine, reading the text anew, finds that just these faults escape. */
function leavesOnly(
  escapes: string[],
  test: string,
  inputs: Inputs<typeof synthesisInputs>,
  options: Options,
  context: Context,
): boolean {
  const quiet = { ...context, warn: () => undefined };
  const suite = readSuite([sourceOf(test)], { ...options, any: "up" }, quiet.warn);
  const { question, types } = gradingOf(suite, inputs.faults, options, quiet);
  const found: string[] = [];
  for (const grades of gradeWhole({ ...question, explains: false }, types).values())
    grades.forEach(
      (outcome) => outcome !== DETECTED,
      (id) => void found.push(id),
    );
  return found.sort().join() === escapes.toSorted().join();
}

export const synth = defineAnalysis({
  name: "cam synth",
  title: "Shortest CAM test",
  summary: "The shortest test that detects every detectable fault in a memory of a few cells",
  live: false,
  inputs: synthesisInputs,
  options: synthesisOptions,
  suggestedOptions: { words: 2, bits: 1 },
  outputs: {
    out: {
      help: "write the test to this file",
      files: [{ label: "CAM test", name: "shortest.cam" }],
      write({ result, context }: { result: SynthesisResult; context: Context }) {
        if (!result.length) context.warn("There is no test to write.");
        return result.length ? (result.test as string) : undefined;
      },
    },
  },

  run(inputs, options, context) {
    const [cam, init] = [camOf(options), initOf(options.init)];
    const { types } = new FaultSource(cam, inputs.faults, options.pcl, context).select(options.types);
    const found = shortestTest(cam, faultsOf(types, cam), {
      init,
      maxLength: options.maxLength,
      budget: budgetOf(context),
    });
    const detectable = [...found.alone].filter((entry): entry is [string, string[]] => entry[1] !== null);
    const result: SynthesisResult = {
      length: found.test?.length ?? null,
      test: found.test ? notationOf(cam, found.test) : null,
      lowerBound: found.lowerBound,
      total: types.reduce((sum, type) => sum + countOfType(type, cam), 0),
      undetectable: [...found.alone.keys()].filter((id) => found.alone.get(id) === null),
      perFault: Object.fromEntries(detectable.map(([id, own]) => [id, own.length])),
      verified: null,
      ...(found.limit && { limitReached: true }),
      kept: { cam, init, alone: detectable.map(([id, own]) => [id, own.join(", ")]) },
    };
    const { length, test, undetectable } = result;
    const verify = (): void => {
      if (length && test) result.verified = leavesOnly(undetectable, test, inputs, options, context);
    };
    return { result, limit: found.limit ?? untilLimit(verify) };
  },

  verdict: synthesisVerdict,
  present: synthesisViews,
  settled: ({ kept }) => settledBy(kept.cam),

  next({ length, test }, { inputs, options }) {
    if (!length || !test) return [];
    const shared = Object.fromEntries(Object.entries(options).filter(([key]) => key in gradingOptions.shape));
    return [{ analysis: "cam coverage", inputs: { ...inputs, test: [sourceOf(test)] }, options: shared }];
  },
});
