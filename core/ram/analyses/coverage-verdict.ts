/** A coverage result in one sentence. */
import type { Verdict } from "../../analysis/contract.ts";
import { formatCount, formatPercent, plural } from "../../analysis/format.ts";
import { formatLength } from "../documents.ts";
import type { CoverageResult, TestCoverage } from "./coverage-result.ts";

export function coverageLabel({ each }: TestCoverage): string {
  return each?.includes("content") ? "Chance of detection" : "Guaranteed coverage";
}

/** An estimate meets a target only with the whole of its interval. */
function missesTarget({ coverage, required, interval }: TestCoverage): boolean {
  return required !== undefined && (interval?.[0] ?? coverage) < required;
}

function singleVerdict(result: TestCoverage): Verdict {
  const { test, total, detected, coverage, required } = result;
  const share = `${formatCount(detected)} of ${plural(total, "fault instance")}`;
  if (result.limitReached) {
    return {
      status: "none",
      sentence: `Stopped early: ${test} detects ${share} graded so far${result.each ? "" : `, out of ${formatCount(result.listed ?? 0)}`}.`,
    };
  }
  const complete = total > 0 && detected === total && !result.interval;
  const finding =
    total === 0
      ? "No instance of these faults fits the memory and the options"
      : result.interval
        ? `${test} detects an estimated ${formatPercent(coverage)} (95% interval ${result.interval.map(formatPercent).join(" to ")}, from ${plural(total, "draw")})`
        : complete
          ? `${test} detects ${total === 1 ? "the one fault instance" : `all ${formatCount(total)} fault instances`}`
          : `${test} detects ${share} (${formatPercent(coverage)})`;
  if (required === undefined) return { status: complete ? "pass" : "none", sentence: `${finding}.` };
  const missed = missesTarget(result);
  return {
    status: missed ? "fail" : "pass",
    sentence: `${finding}, which ${missed ? (coverage < required ? "misses" : "is not shown to meet") : "meets"} the target of ${required}%.`,
  };
}

/** Best first: by coverage, then by length. */
export function ranked(results: TestCoverage[]): TestCoverage[] {
  return results.toSorted(
    (first, second) => second.coverage - first.coverage || first.length - second.length,
  );
}

export function coverageVerdict(result: CoverageResult): Verdict {
  if (!("results" in result)) return singleVerdict(result);
  const { results } = result;
  const last = results[results.length - 1];
  if (last.limitReached) return singleVerdict(last);
  if (result.limitReached)
    return { status: "none", sentence: `Stopped early, after ${plural(results.length, "test")}.` };
  const [best] = ranked(results);
  const tests = plural(results.length, "test");
  const lead = `${best.test} (${formatLength(best.length)}) is the shortest with the best coverage, ${formatPercent(best.coverage)}`;
  if (best.required === undefined) return { status: "none", sentence: `Of ${tests}, ${lead}.` };
  const missed = results.filter(missesTarget).length;
  const target = `${missed === 0 ? `All ${tests} meet` : `${missed} of ${tests} miss${missed === 1 ? "es" : ""}`} the target of ${best.required}%`;
  return { status: missed === 0 ? "pass" : "fail", sentence: `${target}; ${lead}.` };
}
