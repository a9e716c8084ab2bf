/** What the analyses that grade faults have in common: their inputs, and the way from those to a question. */
import * as z from "zod";
import type { Context, Source } from "../../analysis/contract.ts";
import { option } from "../../analysis/options.ts";
import { designInput } from "../design.ts";
import { faultsInput } from "../faults/documents.ts";
import { FaultSource, pclOption, type Selection, typesOption } from "../faults/selection.ts";
import type { Question } from "../grading/question.ts";
import type { Init } from "../model.ts";
import { testOptions } from "../options.ts";
import { testsInput } from "../test/documents.ts";
import { type Suite, traceOf } from "../test/suite.ts";

export const gradingInputs = { test: testsInput, faults: faultsInput, memory: designInput };

export const gradingOptions = z.object({
  ...testOptions.shape,
  init: option(z.enum(["any", "0", "1"]).default("any"), {
    label: "Power-up",
    help: "every run, or only the one in which all cells, valid bits and choices are 0, or 1",
  }),
  pcl: pclOption,
  types: typesOption,
});

export type GradingOptions = z.output<typeof gradingOptions>;

export interface Grading extends Selection {
  /** The names of the tests, joined. */
  name: string;
  source: FaultSource;
  question: Question;
}

export function initOf(written: GradingOptions["init"]): Init {
  return written === "any" ? written : written === "1" ? 1 : 0;
}

export function nameOf({ tests }: Suite): string {
  return tests.map(({ name }) => name).join(" + ");
}

export function gradingOf(
  suite: Suite,
  faults: Source[],
  options: Pick<GradingOptions, "init" | "pcl" | "types">,
  context: Context,
): Grading {
  const { checkpoint } = context;
  const source = new FaultSource(suite.cam, faults, options.pcl, context);
  const selection = source.select(options.types);
  const trace = traceOf(suite, checkpoint);
  source.checkPrefixLogic(trace);
  const question = { trace, init: initOf(options.init), logged: new Map(), explains: true, checkpoint };
  return { ...selection, name: nameOf(suite), source, question };
}
