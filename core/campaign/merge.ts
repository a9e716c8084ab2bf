/** The tests of one design together: what any detects, what only each does, and the cheapest that detect it all. */
import type { Analysis } from "../analysis/contract.ts";
import { plural } from "../analysis/format.ts";
import { Outcomes } from "../analysis/outcome-rows.ts";
import { isDetection, type OutcomeKind } from "../analysis/outcomes.ts";
import { smallestCover } from "../engines/set-cover.ts";
import { UniqueNames } from "../text/names.ts";
import type { RunFacts } from "./model.ts";
import { describeOption, isOfTest, nameOf, testOptions } from "./scopes.ts";

/** Runs are opened one at a time, and again when needed, so that many large ones are never held together. */
export interface RunSource {
  facts(run: number): RunFacts;
  outcomes(run: number): Outcomes;
  analysis(name: string): Analysis;
}

export interface MergedTest {
  label: string;
  run: number;
  /** Its place among the subjects of its run, and its name if the run has several. */
  place: number;
  subject?: string;
  /** 1 if the analysis gives none. */
  cost: number;
  detected: number;
  /** How many faults no other test detects. */
  only: number;
  /** How many it detects in each group. */
  byGroup: Int32Array;
}

export interface Merged {
  tests: MergedTest[];
  /** Of one subject. What a single test detects has the status "only" and that test's label. */
  outcomes: Outcomes;
  /** For each fault, the test to replay it under: one that detects or excuses it, or else the best. */
  witnesses: Int32Array;
}

export interface Subset {
  /** Indices of tests. */
  chosen: number[];
  cost: number;
  /** Whether the search showed that no subset costs less. */
  optimal: boolean;
}

const [UNSEEN, MISSED, EXCUSED, DETECTED] = [0, 1, 2, 3];
const MOST_NODES = 2000;
/** The search needs whole numbers. */
const COST_SCALE = 1e6;

function labelOf(analysis: Analysis, facts: RunFacts, isMixed: boolean, subject?: string): string {
  const names =
    subject === undefined ? facts.inputs.filter((input) => isOfTest(analysis, input)).map(nameOf) : [subject];
  const words = [...names, ...testOptions(analysis, facts).map(describeOption)];
  return (words.length === 0 || (isMixed && names.length === 0) ? [analysis.title, ...words] : words).join(
    " · ",
  );
}

/** Each test once, though several jobs may have graded it against different targets. */
function* testsOf(
  runs: number[],
  source: RunSource,
): Generator<[Omit<MergedTest, "detected" | "only" | "byGroup">, Outcomes]> {
  const isMixed = new Set(runs.map((run) => source.facts(run).analysis)).size > 1;
  const [labels, seen] = [new UniqueNames(), new Set<string>()];
  for (const run of runs) {
    const [facts, outcomes] = [source.facts(run), source.outcomes(run)];
    const { subjects } = outcomes.packed;
    for (const [place, { name, cost = 1 }] of subjects.entries()) {
      const subject = subjects.length > 1 ? name : undefined;
      const label = labelOf(source.analysis(facts.analysis), facts, isMixed, subject);
      const identity = JSON.stringify([facts.analysis, label, facts.inputs.map(({ hash }) => hash)]);
      if (seen.has(identity)) continue;
      seen.add(identity);
      yield [{ label: labels.claim(label), run, place, subject, cost }, outcomes];
    }
  }
}

/** The runs must have graded the same list of faults. */
export function mergeRuns(runs: number[], source: RunSource): Merged {
  const { packed: shared, itemCount } = source.outcomes(runs[0]);
  const [detections, witnesses, missedAs] = [0, 1, 2].map(() => new Int32Array(itemCount));
  const ranks = new Uint8Array(itemCount).fill(UNSEEN);
  const kinds = new Map<string, OutcomeKind & { index: number }>();
  const indexOf = (kind: OutcomeKind): number => {
    const key = JSON.stringify([kind.status, kind.detail]);
    if (!kinds.has(key)) kinds.set(key, { ...kind, index: kinds.size });
    return kinds.get(key)?.index as number;
  };

  const tests: MergedTest[] = [];
  let last = shared;
  for (const [test, { packed }] of testsOf(runs, source)) {
    const rankOf = packed.kinds.map((kind) =>
      isDetection(kind) ? DETECTED : kind.excused ? EXCUSED : MISSED,
    );
    const missed = packed.kinds.map((kind) => (isDetection(kind) ? -1 : indexOf(kind)));
    const own = packed.subjects[test.place].kinds;
    const byGroup = new Int32Array(shared.groups.names.length);
    for (let item = 0; item < itemCount; item++) {
      const rank = rankOf[own[item]];
      if (rank === DETECTED) {
        detections[item]++;
        byGroup[shared.groups.indices[item]]++;
      }
      if (rank <= ranks[item]) continue;
      ranks[item] = rank;
      witnesses[item] = tests.length;
      missedAs[item] = missed[own[item]];
    }
    tests.push({ ...test, detected: byGroup.reduce((sum, count) => sum + count, 0), only: 0, byGroup });
    last = { ...packed, subjects: [packed.subjects[test.place]] };
  }

  const best = tests.reduce(
    (found, { detected }, index) => (detected > tests[found].detected ? index : found),
    0,
  );
  const onlyKinds = tests.map(({ label }) => indexOf({ status: `only ${label}`, detail: "", bad: false }));
  const sharedKinds = tests.map((_, count) =>
    indexOf({ status: "detected", detail: `by ${plural(count + 1, "test")}`, bad: false }),
  );
  const column = detections.map((count, item) => {
    if (ranks[item] === MISSED) witnesses[item] = best;
    if (count === 1) tests[witnesses[item]].only++;
    return count === 0 ? missedAs[item] : count === 1 ? onlyKinds[witnesses[item]] : sharedKinds[count - 1];
  });
  const packed = {
    ...shared,
    kinds: [...kinds.values()].map(({ status, detail, bad, excused }) => ({ status, detail, bad, excused })),
    subjects: [{ name: "all tests", kinds: column }],
  };
  return { tests, outcomes: new Outcomes(tests.length === 1 ? last : packed), witnesses };
}

/** For each class of faults that the same tests detect, those tests. Classes are split test by test. */
function detectingSets({ tests, outcomes: { itemCount } }: Merged, source: RunSource): number[][] {
  const classOf = new Int32Array(itemCount);
  let classes: number[][] = [[]];
  let opened: { run: number; outcomes: Outcomes } | undefined;
  tests.forEach(({ run, place }, test) => {
    if (opened?.run !== run) opened = { run, outcomes: source.outcomes(run) };
    const { kinds, subjects } = opened.outcomes.packed;
    const detects = kinds.map((kind) => Number(isDetection(kind)));
    const successors = new Int32Array(2 * classes.length).fill(-1);
    const next: number[][] = [];
    subjects[place].kinds.forEach((kind, item) => {
      const [before, branch] = [classes[classOf[item]], 2 * classOf[item] + detects[kind]];
      if (successors[branch] < 0)
        successors[branch] = next.push(detects[kind] ? [...before, test] : before) - 1;
      classOf[item] = successors[branch];
    });
    classes = next;
  });
  return classes.filter((detecting) => detecting.length > 0);
}

export function cheapestSubset(merged: Merged, source: RunSource): Subset {
  const { tests } = merged;
  const scale = tests.every(({ cost }) => Number.isInteger(cost)) ? 1 : COST_SCALE;
  const weigh = (test: number): number => Math.max(1, Math.round(tests[test].cost * scale));
  const { chosen, lowerBound } = smallestCover(detectingSets(merged, source), { weigh, nodes: MOST_NODES });
  return {
    chosen,
    cost: chosen.reduce((sum, test) => sum + tests[test].cost, 0),
    optimal: lowerBound >= chosen.reduce((sum, test) => sum + weigh(test), 0),
  };
}
