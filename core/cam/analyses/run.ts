import * as z from "zod";
import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { limitError } from "../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { range } from "../../engines/combinatorics.ts";
import { formatLog } from "../diagnosis/log.ts";
import { type Failure, firstInconsistency, runTrace } from "../engine/run.ts";
import { describeInconsistency } from "./inconsistency.ts";
import { injectionInputs, injectionOf, injectionOptions } from "./injection.ts";
import type { RunResult } from "./run-result.ts";
import { explainRun, illustrateRun, runViews } from "./run-views.ts";
import { settledBy } from "./wording.ts";

/** Of the contents, of the match lines and of the failures, each. */
const MOST_CHARACTERS = 200_000_000;
/** What a failure takes besides its two values. */
const CHARACTERS_OF_A_FAILURE = 200;

function checkLength(characters: number, what: string, hint: string): void {
  if (characters > MOST_CHARACTERS)
    throw limitError(`${what} would take more than ${formatCount(MOST_CHARACTERS)} digits.`, hint);
}

export const run = defineAnalysis({
  name: "cam run",
  title: "Run a CAM test",
  summary: "One run of a test, with any faults injected: its failed checks and the final contents",
  live: true,
  inputs: injectionInputs,
  options: injectionOptions.extend({
    trace: option(z.boolean().default(false), {
      label: "List match lines",
      help: "also give the match lines of every compare",
    }),
  }),
  suggestedOptions: { fault: "SMF@w2b1" },
  outputs: {
    log: {
      help: "write the failures as a log that cam diagnose reads",
      files: [{ label: "Fail log", name: "failures.camlog" }],
      write({ result, context }) {
        if (result.failures.length === result.failureCount) return formatLog(result.failures);
        context.warn("The failures are too many to list, so no log is written.");
        return undefined;
      },
    },
  },

  run(inputs, options, context): Findings<RunResult> {
    const { name, trace, faults, init, run: logic } = injectionOf(inputs, options, context);
    const { cam } = trace;
    checkLength(cam.words * cam.bits, "The contents", "Run a smaller memory.");
    const compares = options.trace
      ? range(trace.length).filter((index) => trace.at(index).kind === "c").length
      : 0;
    checkLength(cam.words * compares, "The match lines", "Leave out --trace, or run a smaller memory.");
    const inconsistency = firstInconsistency(trace, context.checkpoint);
    const [failures, matchLines, matchCycles] = [
      new Array<Failure>(),
      new Array<string>(),
      new Array<number>(),
    ];
    let [failureCount, characters, done] = [0, 0, 0];
    const machine = runTrace(
      trace,
      faults.map(({ behaviour }) => behaviour),
      logic,
      {
        checkpoint: () => context.progress(done, trace.length),
        onFailure(failure) {
          failureCount++;
          characters += CHARACTERS_OF_A_FAILURE + 2 * failure.actual.length;
          if (characters <= MOST_CHARACTERS) failures.push(failure);
        },
        onStep({ cycle }, { lines }) {
          done++;
          if (!options.trace || !lines) return;
          matchLines.push(lines.lines().join(""));
          matchCycles.push(cycle);
        },
      },
    );
    const words = range(cam.words);
    const result: RunResult = {
      test: name,
      memory: cam,
      faults: faults.map(({ id }) => id),
      init,
      cycles: trace.cycles,
      consistent: !inconsistency,
      firstInconsistent: inconsistency?.cycle ?? null,
      inconsistency,
      passed: failureCount === 0,
      failures,
      failureCount,
      contents: words.map((word) => machine.contentsOf(word)),
      valid: words.map((word) => machine.validOf(word)).join(""),
      ...(options.trace && { matchLines, matchCycles }),
    };
    return { result };
  },

  verdict({ test, faults, cycles, inconsistency, failures, failureCount }) {
    if (inconsistency) return { status: "fail", sentence: describeInconsistency(test, inconsistency) };
    const memory = faults.length === 0 ? "A fault-free memory" : `With ${listSome(faults, 3)}, the memory`;
    if (failureCount === 0)
      return {
        status: "pass",
        sentence: `${memory} passes ${test}, which takes ${plural(cycles, "cycle")}.`,
      };
    const [{ cycle, output }] = failures;
    return {
      status: "fail",
      sentence: `${memory} fails ${plural(failureCount, "check")} of ${test}; the first is of ${output}, in cycle ${formatCount(cycle)}.`,
    };
  },

  present: runViews,
  illustrate: illustrateRun,
  explain: explainRun,
  settled: ({ memory }) => settledBy(memory),
});
