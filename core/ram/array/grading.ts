/** Grades a list of instances on one array, and finds the concrete run behind any verdict. */
import { FaultlineError, untilLimit } from "../../analysis/errors.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import type { Instance } from "../engine/instances.ts";
import { freePasses } from "../schedule/player.ts";
import type { Bench } from "./bench.ts";
import type { ArrayRun } from "./defects.ts";
import {
  type Bitcell,
  type Contents,
  descendingIn,
  type Directions,
  IMPOSSIBLE,
  isEscape,
  type Spot,
  subjectOf,
} from "./model.ts";
import { Replayer } from "./replay.ts";
import { type ArrayGrades, BlindSpots, type Case, type Grade } from "./results.ts";
import { Site } from "./site.ts";
import { WeightGrader } from "./weights.ts";

/** So many machines are kept at a time. */
const INSTANCES_IN_A_SITE = 20_000;

function isWeight({ fault }: Instance): boolean {
  return fault.mechanism.kind === "weight";
}

export function gradeOnArray(
  bench: Bench,
  instances: Instance[],
  onProgress: (share: number) => void,
): ArrayGrades {
  if (bench.settings.isEachContent) bench.contentCount();
  const [byElement, blindSpots] = [bench.elementCounts(), new BlindSpots(bench.schedule.size)];
  const groups = [
    ...groupBy(instances, (instance) => (isWeight(instance) ? "" : bench.keyOf(instance))).values(),
  ].flatMap((own) =>
    isWeight(own[0])
      ? [own]
      : range(Math.ceil(own.length / INSTANCES_IN_A_SITE)).map((part) =>
          own.slice(part * INSTANCES_IN_A_SITE, (part + 1) * INSTANCES_IN_A_SITE),
        ),
  );
  const graded = new Map<Instance, Grade>();
  let done = 0;
  const limit = untilLimit(() => {
    for (const own of groups) {
      const report = (share: number): void => onProgress((done + share * own.length) / instances.length);
      const detections = bench.elementCounts();
      if (isWeight(own[0]))
        for (const grade of new WeightGrader(bench).grades(own, detections, blindSpots, report))
          graded.set(grade.instance, grade);
      else {
        const site = new Site(bench, own);
        site.run(report);
        site.grades(detections).forEach((grade, index) => graded.set(own[index], grade));
        site.addTo(blindSpots);
      }
      detections.forEach((count, element) => (byElement[element] += count));
      done += own.length;
    }
  });
  // With nothing graded there is no figure to give.
  if (limit && graded.size === 0) throw new FaultlineError(limit);
  return {
    grades: instances.flatMap((instance) => graded.get(instance) ?? []),
    byElement,
    blindSpots,
    limit,
  };
}

/** A run with the bits whose contents bear on it; all of them if there is no list. */
export interface FoundRun extends ArrayRun {
  relevant: Bitcell[] | undefined;
}

/** Fixes one direction after another, and then the contents, so that the fault escapes if it can. */
function search(
  bench: Bench,
  { instance, spot, contents: given }: Case,
): { contents: Contents; directions: Directions; relevant: Bitcell[] } {
  const [subject, judge, verdict] = [
    subjectOf(instance, bench.settings),
    bench.judgeFor(instance),
    new Int32Array(1),
  ];
  const escapes = (directions: Directions): boolean => {
    judge.decide(spot, subject, given, verdict, 0, directions);
    return isEscape(verdict[0]);
  };
  const open = freePasses(bench.schedule).filter((number) => !bench.directions.has(number));
  const canEscape = open.length > 0 && escapes(bench.directions);
  let { directions } = bench;
  for (const number of open) {
    const upwards = new Map(directions).set(number, "up");
    directions = !canEscape || escapes(upwards) ? upwards : new Map(directions).set(number, "down");
  }
  const planes: Spot[] = subject.actsOnWords
    ? range(bench.schedule.width).map((bit) => ({ ...spot, bits: spot.bits.map(() => bit) }))
    : [spot];
  const relevant = planes.flatMap((plane) => judge.bitcellsOf(plane));
  if (given) return { contents: given, directions, relevant };
  const ones = new Set<string>();
  for (const plane of planes) {
    const own = { ...subject, actsOnWords: false };
    // Zeros will often do, and make the plainest witness.
    judge.decide(plane, own, () => 0, verdict, 0, directions);
    if (isEscape(verdict[0])) continue;
    const verdicts = judge.byContent(plane, own, directions);
    const chosen = verdicts.some(isEscape)
      ? verdicts.findIndex(isEscape)
      : verdicts.findIndex((one) => one !== IMPOSSIBLE);
    judge
      .bitcellsOf(plane)
      .forEach(({ address, bit }, place) => (chosen >> place) & 1 && ones.add(`${address}.${bit}`));
  }
  return { contents: (address, bit) => Number(ones.has(`${address}.${bit}`)), directions, relevant };
}

/** A concrete run of the case: one in which no read fails, if there is one. */
export function runOf(bench: Bench, own: Case): FoundRun {
  const [
    {
      fault,
      placement: { layout, slots },
    },
    { addresses, bits },
  ] = [own.instance, own.spot];
  const { contents, directions, relevant } = isWeight(own.instance)
    ? { ...new WeightGrader(bench).search(own), relevant: undefined }
    : search(bench, own);
  const spot = { addresses: slots.map((slot) => addresses[slot]), bits: slots.map((slot) => bits[slot]) };
  const run: FoundRun = {
    fault,
    layout,
    spot,
    contents,
    descending: descendingIn(directions),
    latch: 0,
    relevant,
  };
  if (fault.mechanism.kind !== "stuck-open") return run;
  const { fails } = new Replayer(bench.schedule, bench.settings.backToBack, bench.limits.checkpoint).outcome(
    run,
  );
  return fails.length === 0 ? run : { ...run, latch: 1 };
}
