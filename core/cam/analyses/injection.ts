/** A test with faults injected, for one run. */
import * as z from "zod";
import type { Context, Inputs } from "../../analysis/contract.ts";
import { option } from "../../analysis/options.ts";
import { designInput } from "../design.ts";
import { type Logic, uniformRun } from "../engine/logic.ts";
import { ownFaultsInput } from "../faults/documents.ts";
import type { Fault } from "../faults/model.ts";
import { faultOption, FaultSource, pclOption } from "../faults/selection.ts";
import { testOptions } from "../options.ts";
import { testsInput } from "../test/documents.ts";
import { readSuite, traceOf } from "../test/suite.ts";
import type { Trace } from "../test/trace.ts";
import { nameOf } from "./grading.ts";

export const injectionInputs = { test: testsInput, faults: ownFaultsInput, memory: designInput };

export const injectionOptions = z.object({
  ...testOptions.shape,
  fault: faultOption,
  init: option(z.enum(["0", "1"]).default("0"), {
    label: "Power-up",
    help: "the value of every cell, valid bit and arbitrary choice",
  }),
  pcl: pclOption,
});

export type InjectionOptions = z.output<typeof injectionOptions>;

export interface Injection {
  name: string;
  trace: Trace;
  faults: Fault[];
  init: 0 | 1;
  run: Logic;
}

export function injectionOf(
  inputs: Inputs<typeof injectionInputs>,
  options: InjectionOptions,
  context: Context,
): Injection {
  const suite = readSuite(inputs.test, options, context.warn);
  const source = new FaultSource(suite.cam, inputs.faults, options.pcl, context);
  const [faults, trace] = [source.injected(options.fault), traceOf(suite, context.checkpoint)];
  source.checkPrefixLogic(trace);
  const init = options.init === "1" ? 1 : 0;
  return { name: nameOf(suite), trace, faults, init, run: uniformRun(init) };
}
