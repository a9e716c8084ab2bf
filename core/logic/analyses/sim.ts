import * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError, untilLimit } from "../../analysis/errors.ts";
import { formatCount, formatPercent, plural } from "../../analysis/format.ts";
import { option, requireOption } from "../../analysis/options.ts";
import { indices } from "../../engines/int-list.ts";
import { writeFailLog } from "../formats/fail-log.ts";
import { faultNamesKind } from "../formats/fault-files.ts";
import { observedNames } from "../patterns/layout.ts";
import type { Patterns } from "../patterns/patterns.ts";
import { grade } from "../simulation/grading.ts";
import { failingBits } from "../simulation/responses.ts";
import { countSignatures } from "../simulation/signatures.ts";
import { coverageOf, coverageVerdict, multipleDetections, type Simulation } from "./coverage.ts";
import { coveragePictures } from "./coverage-pictures.ts";
import { curveView, simulationViews } from "./coverage-views.ts";
import {
  circuitInputs,
  detectionsOption,
  faultInputs,
  faultOptions,
  patternInputs,
  patternOptions,
} from "./options.ts";
import { faultsOutput, programOf } from "./outputs.ts";
import { readEarlier } from "./resuming.ts";
import { Setup } from "./setup.ts";
import { curveOf, FAULT_WORDING, faultTableOf, outcomeTableOf, statusesOf } from "./statuses.ts";

const inputs = {
  ...circuitInputs,
  ...patternInputs,
  ...faultInputs,
  resume: {
    kind: faultNamesKind,
    label: "Earlier results",
    ofTest: true,
    help: "what --faults-out wrote for the first of these patterns, to go on from there",
    ifAbsent: "None: start at the first pattern",
    folded: true,
  },
};

const options = z.object({
  ...patternOptions(true),
  require: requireOption,
  ...faultOptions.shape,
  ndetect: detectionsOption,
  responses: option(z.boolean().default(false), {
    label: "List the responses",
    ofTest: true,
    help: "also give the good response to each pattern",
  }),
  dictionary: option(z.boolean().default(false), {
    label: "Count the signatures",
    ofTest: true,
    help: "also count the different sets of failing bits",
  }),
  inject: option(z.string().optional(), {
    label: "Inject faults",
    ofTest: true,
    help: "also simulate a chip that has all these faults, whose fail log --out writes",
    placeholder: "FAULT[,FAULT]",
  }),
  resumeAfter: option(z.int().min(0).optional(), {
    label: "Patterns done",
    ofTest: true,
    help: "how many patterns --resume covers; by default, up to the last that it names",
    placeholder: "N",
  }),
});

type Done = Completed<typeof inputs, z.output<typeof options>, Simulation>;

function patternsOf({ inputs: given, options: chosen }: Done, setup: Setup): Patterns {
  return setup.patterns(given.patterns, chosen);
}

/** A name may hold a comma, so one ends only at its kind. */
function injected(setup: Setup, text: string): number[] {
  const names = text.trim().split(/(?<=:(?:sa[01]|st[rf]|open|defect))\s*,\s*/);
  const torn = names.find((name) => name.endsWith(":sa0") && names.includes(name.replace(/0$/, "1")));
  if (torn) throw inputError(`--inject: ${torn.slice(0, -4)} cannot be stuck at both 0 and 1.`);
  return [...new Set(names.filter(Boolean))].map((name) => setup.faultNamed(name, "--inject"));
}

function canResume({ scan, ndetect = 1 }: z.output<typeof options>): boolean {
  return scan === "full" && ndetect === 1;
}

export const sim = defineAnalysis({
  name: "logic sim",
  title: "Fault simulation",
  summary: "Which faults of a netlist some patterns detect",
  live: false,
  seeded: true,
  inputs,
  options,
  suggestedOptions: { random: 1000 },
  outcomeWording: FAULT_WORDING,

  run(given, chosen, context): Findings<Simulation> {
    const setup = new Setup(given, chosen, context);
    const patterns = setup.patterns(given.patterns, chosen);
    const chip = chosen.inject === undefined ? undefined : injected(setup, chosen.inject);
    if (given.resume.length > 0 && !canResume(chosen))
      throw inputError("--resume takes neither --scan none nor --ndetect.");
    const { faults } = setup;
    const grading = grade(setup.gradingTask(patterns, chosen.ndetect), {
      earlier:
        given.resume.length > 0
          ? readEarlier(setup, given.resume[0], chosen.resumeAfter, patterns)
          : undefined,
      recruit: context.recruit,
      progress: (fraction, soFar) =>
        context.progress(fraction, 1, () => [
          curveView(curveOf(soFar.firsts), faults.count, soFar.simulated),
        ]),
    });
    const statuses = statusesOf(grading);
    const coverage = coverageOf(
      setup,
      statuses,
      setup.clocking ? patterns.count : grading.simulated,
      chosen.require,
    );
    const { curve } = coverage.kept;
    const result: Simulation = {
      ...coverage,
      possiblyDetected: Object.keys(statuses.notes).length,
      effectivePatterns: curve.length,
      lastEffective: curve.at(-1)?.pattern ?? 0,
      ...multipleDetections(grading, chosen.ndetect),
      ...(chosen.list && {
        curve,
        undetectedFaults: statuses.firsts.flatMap((first, fault) =>
          first > 0 ? [] : [faults.nameOf(fault)],
        ),
      }),
    };
    const limit =
      grading.limit ??
      untilLimit(() => {
        if (chosen.responses) result.responses = programOf(setup, patterns).responses;
        if (chip) result.failingBits = failingBits(setup.trial(patterns, chip), context.checkpoint).length;
        if (chosen.dictionary)
          result.signatures = countSignatures(
            setup.quickTrial(patterns),
            indices(faults.count).filter((fault) => grading.firsts[fault] > 0),
            context.checkpoint,
          );
      });
    return {
      result: { ...result, ...(limit && { limitReached: true }) },
      outcomes: () => outcomeTableOf(setup, statuses, result.patterns),
      limit,
    };
  },

  outputs: {
    out: {
      help: "write the fail log of --inject to this file; without --inject, what would be printed",
      files: [{ label: "Fail log", name: "chip.fails" }],
      needs: "inject",
      write({ inputs: given, options: chosen, result, context }) {
        if (result.failingBits === undefined)
          return void context.warn("The limit came before the fail log, which is not written.");
        const setup = new Setup(given, chosen, context);
        const chip = injected(setup, chosen.inject ?? "");
        const bits = failingBits(
          setup.trial(setup.patterns(given.patterns, chosen), chip),
          context.checkpoint,
        );
        return writeFailLog(bits, observedNames(setup.layout), `${setup.circuit.name} with ${chosen.inject}`);
      },
    },
    faultsOut: faultsOutput(({ result }: Done) => result.kept),
  },

  resume({ inputs: given, options: chosen, result, context }) {
    if (!canResume(chosen)) return undefined;
    const text = faultTableOf(new Setup(given, chosen, context), result.kept);
    return {
      inputs: { resume: [{ name: "faults.csv", text }] },
      options: { resumeAfter: result.patterns },
    };
  },

  verdict(result) {
    const { top, patterns, detected, total, coverage, basis, limitReached } = result;
    const subject = `${limitReached ? "So far, " : ""}${plural(patterns, "pattern")} ${patterns === 1 ? "detects" : "detect"}`;
    return coverageVerdict(
      result,
      `${subject} ${formatCount(detected)} of the ${plural(total, "fault")} of ${top}: ${formatPercent(coverage)} (${basis}).`,
    );
  },

  present: simulationViews,

  ...coveragePictures(patternsOf),
});
