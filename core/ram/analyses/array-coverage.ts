/** `ram coverage` on one given array: when that is needed, and how its grades become a result. */
import type { Context } from "../../analysis/contract.ts";
import { inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { formatCount, percentOf } from "../../analysis/format.ts";
import type { OutcomeTable } from "../../analysis/outcomes.ts";
import type { ReplayView } from "../../analysis/views.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import type { Geometry } from "../../memory/tile.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { Bench } from "../array/bench.ts";
import { gradeOnArray, runOf } from "../array/grading.ts";
import { ALIASED, type ArraySettings, ESCAPES } from "../array/model.ts";
import { type ArrayGrades, type Grade, type Row, Score } from "../array/results.ts";
import { intervalOf, sample } from "../array/sampling.ts";
import type { Figures } from "../engine/coverage.ts";
import { type Instance, instanceId, type InstanceList } from "../engine/instances.ts";
import { detailFor } from "../engine/machines.ts";
import { seesEdges } from "../engine/projection.ts";
import { readFaults } from "../faults/reader.ts";
import { formatTest } from "../march/model.ts";
import { commonPeriod, isTile, periodOf } from "../march/pattern.ts";
import { costOf, storageBits } from "../schedule/cost.ts";
import { type Account, backgroundOf, Chronicler, readRun } from "./array-witness.ts";
import { arrayAssumptions } from "./assumptions.ts";
import {
  detectionKinds,
  MAX_LISTED_ESCAPES,
  type ResultOptions,
  type TestCoverage,
  type Witness,
} from "./coverage-result.ts";
import { maxStatesOf } from "./grading.ts";
import type { TestSetup } from "./laying-out.ts";
import { flagsOf } from "./witness.ts";

const MOST_OUTCOME_ROWS = 1_000_000;
/** Of all the ids of one list, which are long if they spell the contents. */
const MOST_CHARACTERS = 2 ** 25;
const SMALLEST_SIDE = 6;

function isSolid({ contents }: ArraySettings): boolean {
  return !contents || (isTile(contents) && /^(0+|1+)$/.test(contents.join("")));
}

/** Whether `engine/`, which grades for all arrays at once, cannot serve. */
export function needsArray(setups: TestSetup[], settings: ArraySettings, { entries }: InstanceList): boolean {
  const counts =
    settings.isEachPosition || settings.isEachContent || entries.some(({ fault }) => fault.isByPosition);
  return counts || !isSolid(settings) || setups.some(({ isPlain }) => !isPlain);
}

/** Neighbourhood faults are graded more quickly on an array, and it shows where the test is blind. */
export function prefersArray({ backToBack }: ArraySettings, { entries }: InstanceList): boolean {
  return (
    entries.length > 0 &&
    entries.every(
      ({ fault, placements }) =>
        !seesEdges(detailFor(fault, backToBack)) &&
        placements.every(({ region }) => region.kind === "shape" && region.isNeighbourhood),
    )
  );
}

/** An array on which the faults meet every phase of the patterns, if they do on any. */
function standInFor(
  setup: TestSetup,
  settings: ArraySettings,
  { entries }: InstanceList,
): Geometry | undefined {
  const { contents, at, cells, backToBack, isEachPosition, isEachContent } = settings;
  if (
    setup.size ||
    !setup.isPlain ||
    isEachPosition ||
    isEachContent ||
    cells ||
    (contents && !isTile(contents))
  )
    return undefined;
  if (entries.some(({ fault }) => fault.isByPosition || seesEdges(detailFor(fault, backToBack))))
    return undefined;
  const period = commonPeriod([setup.program().tile, periodOf(contents ? [contents] : [], 1)]);
  const size = { rows: SMALLEST_SIDE, cols: SMALLEST_SIDE };
  for (const { region, slots } of new Set(entries.flatMap(({ placements }) => placements))) {
    const isShape = region.kind === "shape";
    size.rows = Math.max(
      size.rows,
      isShape ? (at?.row ?? period.rows - 1) + region.height : slots.length * period.rows,
    );
    size.cols = Math.max(
      size.cols,
      isShape ? (at?.column ?? period.cols - 1) + region.width : slots.length * period.cols,
    );
  }
  return size;
}

function sumOf(grades: Grade[]): Score {
  const sum = new Score();
  for (const { score } of grades) sum.addAll(score);
  return sum;
}

function figuresOf(grades: Grade[]): Figures {
  const { total, detected } = sumOf(grades);
  return { total, detected, coverage: percentOf(detected, total) };
}

export class ArrayCoverage {
  readonly bench: Bench;
  readonly #chronicler: Chronicler;
  readonly #setup: TestSetup;
  readonly #instances: InstanceList;
  readonly #samples: number | undefined;
  readonly #seed: number;

  constructor(
    setup: TestSetup,
    settings: ArraySettings,
    instances: InstanceList,
    samples: number | undefined,
    context: Context,
  ) {
    const schedule = setup.schedule(standInFor(setup, settings, instances));
    [this.#setup, this.#instances, this.#samples, this.#seed] = [
      setup,
      instances,
      samples,
      context.settings.seed,
    ];
    this.bench = new Bench(schedule, settings, {
      states: maxStatesOf(context),
      checkpoint: context.checkpoint,
    });
    this.#chronicler = new Chronicler(
      schedule,
      setup.flags(schedule.size),
      settings.backToBack,
      context.checkpoint,
    );
  }

  grade(onProgress: (share: number) => void, instances: Instance[] = [...this.#instances]): ArrayGrades {
    return this.#samples
      ? sample(this.bench, instances, this.#samples, this.#seed, onProgress)
      : gradeOnArray(this.bench, instances, onProgress);
  }

  figures({
    grades,
  }: Pick<ArrayGrades, "grades">): Figures & Pick<TestCoverage, "length" | "aliased" | "interval"> {
    const [{ schedule }, { total, detected, aliased }] = [this.bench, sumOf(grades)];
    return {
      length: costOf(schedule).length,
      ...figuresOf(grades),
      aliased: schedule.signature && aliased,
      interval: this.#samples ? intervalOf(detected, total) : undefined,
    };
  }

  result(
    { grades: all, byElement, limit: gradingLimit }: ArrayGrades,
    options: ResultOptions,
  ): { result: TestCoverage; limit?: Problem } {
    const { schedule, settings } = this.bench;
    const grades = all.filter(({ score }) => score.total > 0);
    const [sum, cost] = [sumOf(grades), costOf(schedule)];
    const by = (keyOf: (instance: Instance) => string | undefined): Record<string, Figures> =>
      Object.fromEntries(
        [...groupBy(grades, ({ instance }) => keyOf(instance))].flatMap(([key, own]) =>
          key === undefined ? [] : [[key, figuresOf(own)]],
        ),
      );
    const faults = [...groupBy(grades, ({ instance }) => instance.fault).values()];
    const [undetected, witnesses]: [string[], Witness[]] = [[], []];
    const limit =
      gradingLimit ?? untilLimit(() => this.#listEscapes(grades, options.witnesses, undetected, witnesses));
    let [length, detected] = [0, 0];
    const result: TestCoverage = {
      test: schedule.name,
      notation: formatTest(this.#setup.test),
      width: schedule.width,
      wordBackgrounds: schedule.backgrounds,
      backToBack: settings.backToBack,
      ...this.figures({ grades }),
      seconds:
        this.#setup.size && options.cycleNs && (Number(cost.reads + cost.writes) * options.cycleNs) / 1e9,
      storageBits: storageBits(schedule),
      each:
        [settings.isEachPosition && "position", settings.isEachContent && "content"].filter(Boolean).join() ||
        undefined,
      required: options.require,
      byClass: by(({ fault }) => fault.group),
      byShape: by(({ placement }) => placement.shape),
      faults: {
        total: faults.length,
        detected: faults.filter((own) => own.every(({ score }) => score.detected === score.total)).length,
      },
      byElement: cost.elementLengths.map((own, element) => ({
        length: (length += own),
        coverage: percentOf((detected += byElement[element]), sum.total),
      })),
      undetected,
      truncated: undetected.length < sum.total - sum.detected,
      witnesses,
      assumptions: arrayAssumptions(schedule, settings, this.#instances, this.#samples),
      ...(limit && { limitReached: true, listed: this.#samples ?? this.#instances.count }),
    };
    return { result, limit };
  }

  replayOfWitness(witness: Witness, title = `Escape ${witness.id}`): ReplayView {
    const [fault] = readFaults({ name: "witness", text: witness.inject }, NO_WARNINGS);
    const { run, background } = readRun(this.bench.schedule, fault, flagsOf(witness));
    return this.#chronicler.account(run, background).view(title);
  }

  /** Grades again as little as holds the row with this id. */
  replayOf(id: string, title: string): ReplayView | undefined {
    const named = [...this.#instances].filter((instance) => `${id} `.startsWith(`${instanceId(instance)} `));
    if (named.length === 0)
      throw inputError(`These faults have no instance "${id}".`, "Expected an id as the result lists it.");
    const { grades } = this.grade(() => undefined, this.#samples ? undefined : named);
    for (const grade of grades.filter(({ instance }) => id.startsWith(instanceId(instance))))
      for (const row of grade.rows(false)) if (row.id() === id) return this.#accountOf(row).view(title);
    return undefined;
  }

  #accountOf(row: Row): Account {
    const [{ schedule, settings }, run] = [this.bench, runOf(this.bench, row)];
    return this.#chronicler.account(run, backgroundOf(schedule, run, settings.contents));
  }

  #listEscapes(grades: Grade[], witnessCount: number, ids: string[], witnesses: Witness[]): void {
    let characters = 0;
    for (const grade of grades.filter(({ score }) => score.detected < score.total))
      for (const row of grade.rows(true)) {
        if (ids.length === MAX_LISTED_ESCAPES || characters > MOST_CHARACTERS) return;
        const id = row.id();
        characters += id.length;
        ids.push(id);
        if (witnesses.length === witnessCount) continue;
        this.bench.limits.checkpoint();
        const { fails, recipe, reason, events, command, isAliased } = this.#accountOf(row);
        if (fails.length > 0) throw new Error(`The witness of ${id} does not replay.`);
        witnesses.push({ id, ...recipe, reason, ...(isAliased && { aliased: true }), events, command });
      }
  }
}

/** Whether a table can have a row for each instance. Those of an estimate are only a sample, and stay out of campaigns. */
export function isListable(results: TestCoverage[]): boolean {
  return results.every(
    ({ total, interval, undetected }) =>
      !interval &&
      total <= MOST_OUTCOME_ROWS &&
      total * (undetected.at(0)?.length ?? 0) < 4 * MOST_CHARACTERS,
  );
}

export function describeUnlisted({ total, interval }: TestCoverage): string {
  return interval
    ? "An estimate has no table of all instances."
    : `There is no table of all ${formatCount(total)} instances.`;
}

export function arrayOutcomes(graded: { result: TestCoverage; grades: ArrayGrades }[]): OutcomeTable {
  const detections = detectionKinds(Math.max(...graded.map(({ result }) => result.byElement.length)));
  const kinds = [
    ...detections,
    { status: "escapes", detail: "aliased", bad: true },
    { status: "cannot occur", detail: "", bad: false, excused: true },
  ];
  const [places, groups] = [new Map<string, number>(), [] as string[]];
  const lists = graded.map(({ grades }) => {
    const own: number[] = [];
    for (const grade of grades.grades)
      for (const row of grade.rows(false)) {
        // Two faults may have one id, in different classes.
        const key = `${grade.instance.fault.group}\n${row.id()}`;
        if (!places.has(key)) places.set(key, groups.push(grade.instance.fault.group) - 1);
        own[places.get(key) as number] = row.verdict === ALIASED ? detections.length : row.verdict - ESCAPES;
      }
    return own;
  });
  return {
    items: [...places.keys()].map((key) => key.slice(key.indexOf("\n") + 1)),
    groups,
    kinds,
    subjects: graded.map(({ result }, test) => ({
      name: result.test,
      cost: result.length,
      kinds: Int32Array.from(range(places.size), (item) => lists[test].at(item) ?? kinds.length - 1),
    })),
  };
}
