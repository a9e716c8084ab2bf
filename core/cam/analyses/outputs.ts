import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { formatCount, formatPercent, percentCovered, plural } from "../../analysis/format.ts";
import type { MetricsView, View } from "../../analysis/views.ts";
import { firstInconsistency } from "../engine/run.ts";
import { countOfType } from "../faults/sites.ts";
import { type Cam, OUTPUTS } from "../model.ts";
import { readSuite } from "../test/suite.ts";
import { gradingInputs, gradingOf, gradingOptions } from "./grading.ts";
import { describeInconsistency } from "./inconsistency.ts";
import {
  bestAddition,
  detectionsOf,
  type OutputWorth,
  sumOfDetections,
  worthOf,
  worthTable,
} from "./output-worth.ts";
import { describeCam, settledBy } from "./wording.ts";

export interface OutputsResult {
  test: string;
  memory: Cam;
  total: number;
  detected: number;
  /** At a limit, only those that were graded. */
  outputs: OutputWorth[];
  /** With every output observed; absent at a limit. */
  detectedWithAll?: number;
}

function metricsOf({ memory, total, detected, detectedWithAll }: OutputsResult): MetricsView {
  const metric = (label: string, count: number): MetricsView["metrics"][number] => ({
    label,
    value: formatPercent(percentCovered(count, total)),
    detail: `${formatCount(count)} of ${plural(total, "fault")}`,
  });
  const ceiling = detectedWithAll === undefined ? [] : [metric("With every output", detectedWithAll)];
  return {
    type: "metrics",
    metrics: [metric("As observed", detected), ...ceiling],
    basis: describeCam(memory),
  };
}

export const outputs = defineAnalysis({
  name: "cam outputs",
  title: "What each CAM output buys",
  summary: "The faults that a test gains or loses as each observable output is switched on or off",
  live: true,
  inputs: {
    ...gradingInputs,
    faults: { ...gradingInputs.faults, suggested: ["input", "encoder", "hitgen"] },
  },
  options: gradingOptions,

  run(inputs, options, context): Findings<OutputsResult> {
    const { name, question, types } = gradingOf(
      readSuite(inputs.test, options, context.warn),
      inputs.faults,
      options,
      context,
    );
    const { cam } = question.trace;
    const inconsistency = firstInconsistency(question.trace, context.checkpoint);
    if (inconsistency) context.warn(describeInconsistency(name, inconsistency));
    const now = detectionsOf(question, types);
    const total = types.reduce((sum, type) => sum + countOfType(type, cam), 0);
    const result: OutputsResult = {
      test: name,
      memory: cam,
      total,
      detected: sumOfDetections(now),
      outputs: [],
    };
    const limit = untilLimit(() => {
      for (const output of OUTPUTS) {
        context.progress(result.outputs.length, OUTPUTS.length + 1);
        result.outputs.push(worthOf(question, now, output));
      }
      result.detectedWithAll =
        result.detected === total ? total : sumOfDetections(detectionsOf(question, types, [...OUTPUTS]));
    });
    return { result, limit };
  },

  verdict({ test, total, detected, outputs: worths }) {
    const best = bestAddition(worths);
    const spare = worths.filter(({ observed, buys }) => observed && buys === 0).map(({ output }) => output);
    const remarks = [
      `${test} detects ${formatCount(detected)} of ${plural(total, "fault")}`,
      best && `observing ${best.output} adds ${formatCount(best.buys)}`,
      !best && detected < total && worths.length === OUTPUTS.length && "no one further output adds any",
      spare.length > 0 && `it loses none without ${spare.join(", or without ")}`,
    ];
    return { status: "none", sentence: `${remarks.filter(Boolean).join("; ")}.` };
  },

  present: (result): View[] => [metricsOf(result), worthTable(result.outputs, result.total)],
  settled: ({ memory }) => settledBy(memory),
});
