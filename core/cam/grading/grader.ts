/** Grades fault types against a question, each family by the method that suits it. */
import { FaultlineError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import type { StuckGate, StuckNet } from "../engine/behaviour.ts";
import { type Family, type FaultType, isListed, type ListedFamily } from "../faults/model.ts";
import { countOfFamily, listedId } from "../faults/sites.ts";
import { checkPrefixSize, encoderJudge, gradePrefixFaults, outcomeUnseen } from "./encoder-grading.ts";
import { type Grades, joined, listedGrades } from "./grades.ts";
import type { Question } from "./question.ts";
import { SiteGrader, type TypedFamily } from "./site-grading.ts";
import { judgeOnArray } from "./whole-array.ts";

export interface Graded {
  /** At a limit, only the types that were finished. */
  byType: Map<FaultType, Grades>;
  limit?: Problem;
}

type OnProgress = (share: number) => void;

/** Families that are graded together. */
interface Batch {
  families: Family[];
  grade(onProgress: OnProgress): Grades[];
}

function siteBatches(question: Question, all: TypedFamily[]): Batch[] {
  if (all.length === 0) return [];
  const grader = new SiteGrader(
    question,
    all.map(({ family }) => family.words),
  );
  // What grows with the square of the width comes last, so that a time limit leaves the most behind.
  const isSlow = ({ family }: TypedFamily): number =>
    Number(family.columns.kind === "pair" || family.remembersKeys === true);
  const ordered = all.toSorted((one, other) => isSlow(one) - isSlow(other));
  return [...groupBy(ordered, (own) => JSON.stringify([own.family.words, isSlow(own)])).values()].map(
    (own) => {
      grader.checkSize(own[0].family.words);
      return {
        families: own.map(({ family }) => family),
        grade: (onProgress) => grader.grade(own[0].family.words, own, onProgress),
      };
    },
  );
}

function listedOutcomes(question: Question, families: ListedFamily[], onProgress: OnProgress): Uint8Array {
  const { prefix, decoder } = families[0].behaviour(0);
  const count = families.reduce((sum, family) => sum + family.count, 0);
  const unseen = decoder ? undefined : outcomeUnseen(question, prefix ? ["address", "onehot"] : ["address"]);
  if (unseen !== undefined) return new Uint8Array(count).fill(unseen);
  const behaviours = families.flatMap((family) =>
    range(family.count).map((index) => family.behaviour(index)),
  );
  if (prefix)
    return gradePrefixFaults(
      question,
      behaviours.map((own) => own.prefix as StuckNet),
      onProgress,
    );
  const judgeGate = decoder ? undefined : encoderJudge(question);
  return Uint8Array.from(behaviours, (behaviour, index) => {
    onProgress(index / count);
    return judgeGate?.(behaviour.gate as StuckGate) ?? judgeOnArray(question, behaviour).outcome;
  });
}

function listedBatches(question: Question, all: { type: FaultType; family: ListedFamily }[]): Batch[] {
  return [...groupBy(all, ({ family }) => Object.keys(family.behaviour(0)).join()).values()].map((own) => {
    const families = own.map(({ family }) => family);
    if (families[0].behaviour(0).prefix) checkPrefixSize(question);
    const grade = (onProgress: OnProgress): Grades[] => {
      const outcomes = listedOutcomes(question, families, onProgress);
      let end = 0;
      return own.map(({ type, family }) =>
        listedGrades(outcomes.subarray(end, (end += family.count)), (index) => listedId(type, family, index)),
      );
    };
    return { families, grade };
  });
}

/** A job that is plainly too large is refused before any work. */
export function gradeTypes(
  question: Question,
  types: FaultType[],
  onProgress: OnProgress = question.checkpoint,
): Graded {
  const present = (type: FaultType): Family[] =>
    type.families.filter((family) => countOfFamily(family, question.trace.cam) > 0);
  const all = types.flatMap((type) => present(type).map((family) => ({ type, family })));
  const batches = [
    ...siteBatches(
      question,
      all.flatMap(({ type, family }) => (isListed(family) ? [] : [{ type, family }])),
    ),
    ...listedBatches(
      question,
      all.flatMap(({ type, family }) => (isListed(family) ? [{ type, family }] : [])),
    ),
  ];
  const done = new Map<Family, Grades>();
  const limit = untilLimit(() =>
    batches.forEach((batch, place) => {
      const grades = batch.grade((share) => onProgress((place + share) / batches.length));
      batch.families.forEach((family, index) => done.set(family, grades[index]));
    }),
  );
  const finished = types.filter((type) => present(type).every((family) => done.has(family)));
  return {
    byType: new Map(
      finished.map((type) => [type, joined(present(type).map((family) => done.get(family) as Grades))]),
    ),
    limit,
  };
}

/** For a job that has no use for a part of the answer. */
export function gradeWhole(
  question: Question,
  types: FaultType[],
  onProgress?: OnProgress,
): Map<FaultType, Grades> {
  const { byType, limit } = gradeTypes(question, types, onProgress);
  if (limit) throw new FaultlineError(limit);
  return byType;
}
