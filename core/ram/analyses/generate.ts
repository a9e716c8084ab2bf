import * as z from "zod";
import { defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { inputError, limitError, untilLimit } from "../../analysis/errors.ts";
import { formatCount, formatPercent, listSome, plural } from "../../analysis/format.ts";
import { option, type OptionValues } from "../../analysis/options.ts";
import type { MetricsView, View } from "../../analysis/views.ts";
import { memoryInput } from "../../memory/design.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { faultsInput, formatLength, testInput } from "../documents.ts";
import { gradeAll, summarise } from "../engine/coverage.ts";
import { instanceId } from "../engine/instances.ts";
import { ESCAPES } from "../engine/tree.ts";
import { Generator } from "../generation/generator.ts";
import { readBackgrounds } from "../march/backgrounds.ts";
import { lengthOf } from "../march/measure.ts";
import { formatElement, formatTest } from "../march/model.ts";
import { readMarchTest } from "../march/reader.ts";
import { assumptionsOf } from "./assumptions.ts";
import { MAX_LISTED_ESCAPES, outcomeTable } from "./coverage-result.ts";
import { graderOf, INSTANCE_WORDING, instanceNamed, instancesOf, maxStatesOf } from "./grading.ts";
import { gradingOptions, programOf, settingsOf, testOptions, warnIfScrambled } from "./options.ts";
import { replayView } from "./replay-view.ts";

export interface GeneratedTest {
  /** In March notation. */
  test: string;
  length: number;
  total: number;
  detected: number;
  coverage: number;
  lowerBound: number;
  optimal: boolean;
  undetected: string[];
  /** Those of the undetected that are shown to be beyond any test on solid data. */
  undetectable: string[];
  assumptions: string[];
  limitReached?: true;
}

const SECONDS = 5;
const MOST_PROOFS = 20_000;

const lengthOption = (label: string, help: string): z.ZodOptional<z.ZodNumber> =>
  option(z.number().min(1).optional(), { label, help, placeholder: "L", usual: true, ofTest: true });

const options = z.object({
  maxLength: lengthOption("Longest (n)", "give no longer test, even if it then misses some faults"),
  stopAt: lengthOption("Short enough (n)", "stop at the first complete test of this length or less"),
  fromScratch: option(z.boolean().default(false), {
    label: "From scratch",
    help: "do not start from the tests of the catalogue",
    ofTest: true,
  }),
  ...gradingOptions.omit({ cycleNs: true }).shape,
});

function asLines(test: string): string {
  return `${readMarchTest({ name: "test", text: test }, NO_WARNINGS).elements.map(formatElement).join(";\n")}\n`;
}

function lengthMetrics(length: number | undefined, lowerBound: number): MetricsView["metrics"] {
  return [
    {
      label: "Length",
      value: length === undefined ? "…" : formatLength(length),
      tone: length === lowerBound ? "good" : undefined,
    },
    { label: "Lower bound", value: formatLength(lowerBound) },
  ];
}

function viewsSoFar({ soFar, lowerBound }: Generator): View[] {
  const metrics: View = { type: "metrics", metrics: lengthMetrics(soFar && lengthOf(soFar), lowerBound) };
  return soFar
    ? [metrics, { type: "source", title: "The best test so far", text: asLines(formatTest(soFar.test)) }]
    : [metrics];
}

function verdictOf({ length, total, detected, lowerBound, optimal }: GeneratedTest): Verdict {
  if (detected < total)
    return {
      status: "none",
      sentence: `The best test found, of ${formatLength(length)}, detects ${formatCount(detected)} of ${plural(total, "fault instance")}.`,
    };
  const finding = `A test of ${formatLength(length)} detects ${total === 1 ? "the one fault instance" : `all ${formatCount(total)} fault instances`}`;
  return {
    status: "pass",
    sentence: `${finding}. ${optimal ? "No shorter one on solid data does." : `None below ${formatLength(lowerBound)} can.`}`,
  };
}

export const generate = defineAnalysis({
  name: "ram generate",
  title: "March test generation",
  summary: `The shortest March test that it can find for some faults, with a lower bound; it searches for ${SECONDS} s unless --time-limit says otherwise`,
  live: false,
  seeded: true,
  searchesFor: SECONDS,
  outcomeWording: INSTANCE_WORDING,
  inputs: {
    faults: faultsInput,
    extend: {
      ...testInput,
      label: "Test to extend",
      help: "a test that the new one must begin with",
      suggested: [],
      ifAbsent: "None",
      folded: true,
    },
    memory: memoryInput,
  },
  options,

  run(inputs, chosen, context): Findings<GeneratedTest> {
    const settings = settingsOf(chosen);
    warnIfScrambled(inputs.memory, context);
    const instances = instancesOf(inputs.faults, settings, context);
    if (instances.count === 0)
      throw inputError(
        "No instance of these faults fits the memory and the options, so there is nothing to detect.",
      );
    const { seed, timeLimit = SECONDS } = context.settings;
    const started = Date.now();
    const generator: Generator = new Generator(
      instances,
      {
        settings,
        backgrounds:
          chosen.wordBackgrounds === undefined
            ? undefined
            : readBackgrounds(chosen.wordBackgrounds, chosen.width),
        prefix: inputs.extend.map((source) => programOf(source, chosen, context).test).at(0),
        fromScratch: chosen.fromScratch,
        longest: chosen.maxLength,
        enough: chosen.stopAt,
        seed,
        maxStates: maxStatesOf(context),
      },
      () =>
        context.progress(Math.min(timeLimit, (Date.now() - started) / 1000), timeLimit, () =>
          viewsSoFar(generator),
        ),
    );
    const stop = generator.run();
    const program = generator.finish();

    // Afresh, and whatever the time: no test is given without its coverage.
    const unlessCancelled = (): void => void untilLimit(context.checkpoint);
    const grades = gradeAll(
      graderOf(program, settings, context, unlessCancelled),
      instances,
      undefined,
      unlessCancelled,
    );
    const { total, detected, coverage } = {
      ...summarise(instances, grades).all.figures(undefined),
      total: instances.count,
    };
    const escapes = [...instances]
      .filter((_, index) => grades.detectedBy[index] === ESCAPES)
      .slice(0, MAX_LISTED_ESCAPES);
    const undetectable = escapes.slice(0, MOST_PROOFS).filter(generator.undetectability());
    const [length, { lowerBound }] = [lengthOf(program), generator];
    const hint =
      undetectable.length === escapes.length
        ? "No test on solid data detects them."
        : chosen.maxLength === undefined
          ? stop?.hint
          : lowerBound > chosen.maxLength
            ? `Raise --max-length to ${lowerBound} or more.`
            : "Raise --max-length, or --time-limit.";
    const limit =
      grades.limit ??
      (detected < total
        ? limitError(`The test misses ${plural(total - detected, "instance")}.`, hint).problem
        : undefined);
    const result: GeneratedTest = {
      test: formatTest(program.test),
      length,
      total,
      detected,
      coverage,
      lowerBound,
      optimal: detected === total && length <= lowerBound,
      undetected: escapes.map(instanceId),
      undetectable: undetectable.map(instanceId),
      assumptions: assumptionsOf(program, settings, instances),
      ...(limit && { limitReached: true }),
    };
    return {
      result,
      limit,
      outcomes: () => outcomeTable(instances, [{ name: "generated", program, grades }]),
    };
  },

  outputs: {
    out: {
      help: "write the test to this file",
      files: [{ label: "March test", name: "generated.march" }],
      write: ({ result }: { result: GeneratedTest }) => asLines(result.test),
    },
  },

  next({ test }, { inputs: { faults, memory = [] }, options: given }) {
    const inputs = { test: [{ name: "generated", text: asLines(test) }], memory };
    const sharedWith = ({ shape }: z.ZodObject): OptionValues =>
      Object.fromEntries(Object.entries(given).filter(([key]) => key in shape));
    return [
      { analysis: "ram coverage", inputs: { ...inputs, faults }, options: sharedWith(gradingOptions) },
      { analysis: "ram bist", inputs, options: sharedWith(testOptions) },
    ];
  },

  verdict: verdictOf,

  present: (
    { test, length, lowerBound, coverage, detected, total, undetected, undetectable, assumptions },
    medium,
  ): View[] => {
    const beyond = new Set(undetectable);
    const others = undetected.filter((id) => !beyond.has(id));
    const notes = [
      undetectable.length > 0 && `Beyond any test on solid data: ${listSome(undetectable, 8)}.`,
      others.length > 0 && medium !== "window" && `Not detected: ${listSome(others, 8)}.`,
    ].filter((note) => note !== false);
    return [
      {
        type: "metrics",
        metrics: [
          ...lengthMetrics(length, lowerBound),
          {
            label: "Coverage",
            value: formatPercent(coverage),
            detail: `${formatCount(detected)} of ${formatCount(total)}`,
            tone: detected < total ? "bad" : undefined,
          },
        ],
      },
      { type: "source", title: "The test", text: asLines(test).trimEnd(), leads: true },
      ...(notes.length > 0 ? [{ type: "notes", title: "Escapes", notes } as const] : []),
      { type: "notes", title: "Assumptions", notes: assumptions },
    ];
  },

  explain({ inputs, options: chosen, result, context }, { item }) {
    const settings = settingsOf(chosen);
    const program = programOf({ name: "generated", text: result.test }, chosen, context);
    const scenario = graderOf(program, settings, context).scenario(
      instanceNamed(instancesOf(inputs.faults, settings, context), item),
    );
    return [replayView(item, program, scenario, settings.backToBack)];
  },
});
