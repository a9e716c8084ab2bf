/** One run of test generation: from the options to patterns, and a verdict on each fault that rests on a check. */
import { type Problem as Limit, limitError, untilLimit } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { indices } from "../../engines/int-list.ts";
import { textOf } from "../generation/cubes.ts";
import { type GenerationOptions, Generator, type Stage } from "../generation/generate.ts";
import { Problem } from "../generation/problem.ts";
import { type Reason, redundantAmong, structuralReasons } from "../generation/reasons.ts";
import { type Fill, refill } from "../generation/relaxing.ts";
import { TestSet } from "../generation/test-set.ts";
import { compile } from "../network/compile.ts";
import { reduce } from "../network/reduce.ts";
import type { Layout } from "../patterns/layout.ts";
import { DERIVED, listedPatterns, type Patterns } from "../patterns/patterns.ts";
import { grade, type Grading } from "../simulation/grading.ts";
import { programOf } from "./outputs.ts";
import { rolesOf, type Setup } from "./setup.ts";
import { type Statuses, statusesOf } from "./statuses.ts";

export interface CampaignOptions {
  effort: GenerationOptions["effort"];
  fill: Fill;
  conflicts?: number;
  ndetect?: number;
}

export interface Campaign {
  /** The given ones first. */
  patterns: string[];
  lowerBound: number;
  grading: Grading;
  statuses: Statuses;
  /** Set if what was asked for is not all there. */
  limit?: Limit;
  /** Set if it is all there, but in more patterns than the effort would have left. */
  cutShort?: Limit;
}

/** For work that a result cannot do without: it goes on past the time limit, and ends only on a cancel. */
function cancelCheck({ context }: Setup): () => void {
  return () => void untilLimit(context.checkpoint);
}

/** Why each of these faults has no test. */
export function reasonsFor(setup: Setup, untestable: number[], conflicts: number): Reason[] {
  const { layout, faults, held, hasUnknowns } = setup;
  if (untestable.length === 0) return [];
  const free: Layout = { ...layout, launch: "enhanced", holdPi: false, maskPo: false };
  const compiled = compile(
    free,
    faults.model,
    untestable.map((fault) => faults.leaders[fault]),
    hasUnknowns,
  );
  const structural = structuralReasons(compiled);
  const roles = rolesOf(free);
  const isRestricted = held.size > 0 || layout.maskPo || roles.some((role, bit) => role !== setup.roles[bit]);
  const open = indices(untestable.length).filter((index) => !structural[index]);
  const isRedundant = isRestricted
    ? redundantAmong(new Problem(reduce(compiled), roles, 1, cancelCheck(setup)), open, conflicts)
    : undefined;
  return structural.map(
    (reason, index) => reason ?? (isRedundant?.[index] === 0 ? "constrained" : "redundant"),
  );
}

function filledPatterns(
  problem: Problem,
  generator: Generator,
  demands: Int32Array,
  fill: Fill,
  distinctFrom?: string[],
): string[] {
  const texts = generator.patterns.map(textOf);
  if (fill === "random") return texts;
  const set = new TestSet(problem, generator.patterns, generator.testable, demands.slice());
  return refill(problem, generator.builder, set, fill, distinctFrom && new Set([...distinctFrom, ...texts]));
}

export function runCampaign(
  setup: Setup,
  given: Patterns | undefined,
  options: CampaignOptions,
  onStage: (stage: () => Stage) => void,
): Campaign {
  const { context, faults, roles } = setup;
  const { effort, fill, conflicts = Infinity, ndetect = 1 } = options;
  const unlessCancelled = cancelCheck(setup);
  const kept = given ? programOf(setup, given).patterns : [];
  const before =
    given &&
    grade(setup.gradingTask(given, ndetect), { recruit: context.recruit, progress: unlessCancelled });
  const demands = indices(faults.count).map((fault) => Math.max(0, ndetect - (before?.counts[fault] ?? 0)));
  // As the generator spells them: with 0 for each derived bit.
  const distinctFrom =
    ndetect > 1
      ? kept.map((text) => text.replace(/./g, (bit, index: number) => (roles[index] === DERIVED ? "0" : bit)))
      : undefined;

  const problem = new Problem(reduce(setup.compile(fill === "x")), roles, context.settings.seed, () =>
    onStage(() => generator.stage),
  );
  const generator = new Generator(problem, { effort, conflicts, demands, distinctFrom });
  const stop = generator.run();
  problem.checkpoint = unlessCancelled;
  const patterns = [...kept, ...filledPatterns(problem, generator, demands, fill, distinctFrom)];

  // Afresh, and by another simulator than the one that guided the search.
  const grading = grade(setup.gradingTask(listedPatterns(patterns, roles), ndetect, "plain"), {
    recruit: context.recruit,
    progress: unlessCancelled,
  });
  const { tests, untestable: isUntestable } = generator.survey;
  const disagrees = (fault: number): boolean =>
    tests[fault] >= 0
      ? grading.firsts[fault] === 0
      : isUntestable[fault] === 1 && grading.firsts[fault] > kept.length;
  const wrong = indices(faults.count).find(disagrees);
  if (wrong !== undefined)
    throw new Error(`The generator and the simulator disagree about ${faults.nameOf(wrong)}.`);

  const statuses: Statuses = { firsts: statusesOf(grading).firsts, notes: {} };
  const undetected = [...indices(faults.count).filter((fault) => grading.firsts[fault] === 0)];
  const untestable = undetected.filter((fault) => isUntestable[fault] === 1);
  for (const fault of undetected) statuses.notes[fault] = "aborted";
  reasonsFor(setup, untestable, conflicts).forEach(
    (reason, index) => (statuses.notes[untestable[index]] = reason),
  );

  const aborted = undetected.length - untestable.length;
  const isComplete = aborted === 0 && generator.meetsDemands && !(stop && effort === "exact");
  const limit =
    stop ??
    limitError(
      `${plural(aborted, "fault")} could not be decided within ${plural(conflicts, "conflict")}.`,
      "Raise the limit with --conflicts.",
    ).problem;
  return {
    patterns,
    lowerBound: kept.length + generator.lowerBound,
    grading,
    statuses,
    ...(isComplete ? { cutShort: stop } : { limit }),
  };
}
