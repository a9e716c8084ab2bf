/** What `ram coverage` returns, and how it is put together from the engine's grades. */
import { type Problem, untilLimit } from "../../analysis/errors.ts";
import { percentOf } from "../../analysis/format.ts";
import type { OutcomeKind, OutcomeTable } from "../../analysis/outcomes.ts";
import type { View } from "../../analysis/views.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Figures, type Grades, summarise, type Tally } from "../engine/coverage.ts";
import type { Grader, Variation } from "../engine/grader.ts";
import { type Instance, instanceId, type InstanceList } from "../engine/instances.ts";
import { replay } from "../engine/replay.ts";
import { escapeReason, type EscapeReason, firingsOf } from "../engine/story.ts";
import { ESCAPES } from "../engine/tree.ts";
import { countAccesses, lengthOf } from "../march/measure.ts";
import type { Program } from "../march/program.ts";
import { assumptionsOf } from "./assumptions.ts";
import {
  eventsOf,
  type FaultEvent,
  replayCommand,
  type ScenarioRecipe,
  scenarioRecipe,
  type TestRecipe,
  testRecipe,
} from "./witness.ts";

export interface Witness extends ScenarioRecipe {
  id: string;
  reason: EscapeReason;
  /** Set if the signature hid it. */
  aliased?: true;
  events: FaultEvent[];
  command: string;
}

export interface TestCoverage extends TestRecipe, Figures {
  length: number;
  /** With a size and a cycle time. */
  seconds?: number;
  /** The copy and the vectors of a test that begins with `save`. */
  storageBits?: number;
  /** With a polynomial: the instances that the full contents would show, and their signature does not. */
  aliased?: number;
  /** What `--each` counts. */
  each?: string;
  /** With `--samples`: the 95% interval of the coverage. */
  interval?: [low: number, high: number];
  required?: number;
  byClass: Record<string, Figures>;
  byShape: Record<string, Figures>;
  faults: { total: number; detected: number };
  /** The coverage that is certain by the end of each element, and the length of the test so far. */
  byElement: { length: number; coverage: number }[];
  /** With `--vary`: how many runs `expectedCoverage` is for, and the same figure for 1, 2, … runs. */
  runs?: number;
  expectedByRuns?: number[];
  undetected: string[];
  truncated: boolean;
  witnesses: Witness[];
  assumptions: string[];
  /** The figures are then those of the faults graded so far, out of this many instances. */
  limitReached?: true;
  listed?: number;
}

export type CoverageResult = (TestCoverage | { results: TestCoverage[]; limitReached?: true }) & {
  /** Set if the tests were graded on one array. `unlisted` says why the outcomes are missing, if they are. */
  kept?: { maps: View[]; replays: View[]; unlisted?: string };
};

export interface ResultOptions {
  witnesses: number;
  require?: number;
  cycleNs?: number;
  vary?: Variation;
  runs: number;
}

export const MAX_LISTED_ESCAPES = 100_000;
const CHARTED_RUNS = 10;

function witnessOf(grader: Grader, instance: Instance, test: TestRecipe): Witness {
  const scenario = grader.scenario(instance);
  const { trace, fails } = replay(grader.program, scenario, test.backToBack);
  const id = instanceId(instance);
  if (fails.length > 0) throw new Error(`The witness of ${id} does not replay.`);
  const firings = firingsOf(scenario, trace);
  const recipe = scenarioRecipe(scenario, test.width);
  const events = eventsOf(scenario, trace, firings);
  return { id, ...recipe, reason: escapeReason(firings), events, command: replayCommand(test, recipe) };
}

function firstEscapes(instances: InstanceList, { detectedBy }: Grades, limit: number): Instance[] {
  const escapes: Instance[] = [];
  let index = 0;
  for (const { fault, placements } of instances.entries) {
    for (const placement of placements) {
      if (detectedBy[index++] === ESCAPES && escapes.length < limit) escapes.push({ fault, placement });
    }
  }
  return escapes;
}

function coverageByElement({ program }: Grader, { detectedBy }: Grades): TestCoverage["byElement"] {
  const counts = new Int32Array(program.elements.length);
  for (const element of detectedBy) if (element !== ESCAPES) counts[element]++;
  let length = 0;
  let detected = 0;
  return program.elements.map((element, index) => {
    length += lengthOf(program, [element]);
    detected += counts[index];
    return { length, coverage: percentOf(detected, detectedBy.length) };
  });
}

export function coverageResult(
  grader: Grader,
  instances: InstanceList,
  grades: Grades,
  options: ResultOptions,
): { result: TestCoverage; limit?: Problem } {
  const { program, settings } = grader;
  const { vary, cycleNs } = options;
  const runs = vary && options.runs;
  const { all, faults, byClass, byShape } = summarise(instances, grades);
  const figures = (tallies: Map<string, Tally>): Record<string, Figures> =>
    Object.fromEntries([...tallies].map(([key, tally]) => [key, tally.figures(runs)]));
  const test = testRecipe(program, settings.backToBack);
  const escapes = firstEscapes(instances, grades, MAX_LISTED_ESCAPES);
  const accesses = settings.size && countAccesses(program, settings.size);
  const witnesses: Witness[] = [];
  const limit =
    grades.limit ??
    untilLimit(() =>
      escapes
        .slice(0, options.witnesses)
        .forEach((escape) => witnesses.push(witnessOf(grader, escape, test))),
    );
  const result: TestCoverage = {
    ...test,
    length: lengthOf(program),
    seconds: accesses && cycleNs && (Number(accesses.reads + accesses.writes) * cycleNs) / 1e9,
    ...all.figures(runs),
    required: options.require,
    byClass: figures(byClass),
    byShape: figures(byShape),
    faults: { total: faults.total, detected: faults.detected },
    byElement: coverageByElement(grader, grades),
    runs,
    expectedByRuns: vary && range(CHARTED_RUNS).map((index) => all.expectedCoverage(index + 1)),
    undetected: escapes.map(instanceId),
    truncated: escapes.length < all.total - all.detected,
    witnesses,
    assumptions: assumptionsOf(program, settings, instances, vary && { vary, runs: options.runs }),
    ...(limit && { limitReached: true, listed: instances.count }),
  };
  return { result, limit };
}

export interface GradedTest {
  name: string;
  program: Program;
  grades: Grades;
}

/** Kind 0 is an escape, and kind n + 1 a detection by element n. */
export function detectionKinds(elementCount: number): OutcomeKind[] {
  const detections = range(elementCount).map((element) => ({
    status: "detected",
    detail: `by element ${element}`,
    bad: false,
  }));
  return [{ status: "escapes", detail: "", bad: true }, ...detections];
}

export function outcomeTable(instances: InstanceList, graded: GradedTest[]): OutcomeTable {
  const items: string[] = [];
  const groups: string[] = [];
  for (const instance of instances) {
    items.push(instanceId(instance));
    groups.push(instance.fault.group);
  }
  return {
    items,
    groups,
    kinds: detectionKinds(Math.max(...graded.map(({ program }) => program.elements.length))),
    subjects: graded.map(({ name, program, grades }) => ({
      name,
      cost: lengthOf(program),
      kinds: grades.detectedBy.map((element) => element - ESCAPES),
    })),
  };
}
