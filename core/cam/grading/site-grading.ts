/** Grades the faults in the array by classes of sites: one instance is simulated for all that the test treats alike. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import { type Behaviour, isLocal } from "../engine/behaviour.ts";
import { type Axis, type FaultType, OUTSIDE, type SiteFamily } from "../faults/model.ts";
import { choiceAt, countAlong, idAt } from "../faults/sites.ts";
import { judgeLocally, type LocalJudgement } from "./few-words.ts";
import { addCounts, countsOf, type Grades, noCounts } from "./grades.ts";
import { DETECTED, UNDECIDED } from "./outcome.ts";
import { type Projection, Projector } from "./projection.ts";
import type { Question } from "./question.ts";
import { Shrinking } from "./shrinking.ts";
import { LARGEST_SCOPE } from "./surroundings.ts";
import { type ColumnClass, ColumnSymmetry } from "./symmetry.ts";
import { judgeOnArray } from "./whole-array.ts";
import { forEachRun, keyOf, wordClasses } from "./word-classes.ts";

/** The outcomes of one family on one choice of words: one for all, or one for each choice of columns. */
interface Row {
  outcomes: number | Uint8Array;
  counts: number[];
}

export interface TypedFamily {
  type: FaultType;
  family: SiteFamily;
}

/** Classes of words times operations: some hours of work. */
const MOST_WORK = 1e11;
const MOST_CLASSES = 4_000_000;
const MOST_REMEMBERED_CHARACTERS = 50_000_000;

function outcomeIn({ outcomes }: Row, index: number): number {
  return typeof outcomes === "number" ? outcomes : outcomes[index];
}

function rowOf(outcomes: Uint8Array): Row {
  const counts = countsOf(outcomes);
  return { outcomes: counts[outcomes[0]] === outcomes.length ? outcomes[0] : outcomes, counts };
}

function wordCount(axis: Axis): number {
  return axis.kind === "window" ? axis.offsets.length : axis.kind === "pair" ? 2 : 0;
}

export class SiteGrader {
  readonly #real: Question;
  readonly #shrinking: Shrinking;
  readonly #symmetry: ColumnSymmetry;
  #realSymmetry: ColumnSymmetry | undefined;
  #projector: Projector | undefined;

  /** `axes` are all the axes of words that will be asked for. */
  constructor(question: Question, axes: Axis[]) {
    this.#real = question;
    this.#shrinking = new Shrinking(question, Math.max(2, ...axes.map(wordCount)));
    this.#symmetry = new ColumnSymmetry(this.#shrinking.shrunk);
  }

  /** Throws if the classes along this axis are too many. */
  checkSize(axis: Axis): void {
    const { cam, length } = this.#shrinking.shrunk.trace;
    const count = countAlong(axis, cam.words);
    if (count <= MOST_CLASSES && count * length <= MOST_WORK) return;
    throw limitError(
      `The test treats so many words differently that ${formatCount(count)} choices of words would each need their own simulation.`,
      "Grade a memory with fewer words, or fewer fault libraries.",
    );
  }

  /** Families that share their axis of words, and so their projections. */
  grade(axis: Axis, families: TypedFamily[], onProgress: (share: number) => void): Grades[] {
    const { trace, checkpoint } = this.#real;
    const classes = wordClasses(axis, trace.cam.words, this.#shrinking, checkpoint);
    const [rows, known] = [new Map<number | string, Row[]>(), new Map<string, Row[]>()];
    let characters = 0;
    for (const [key, { words }] of classes) {
      onProgress(rows.size / classes.size);
      const scope = words.filter((word) => word !== OUTSIDE);
      const isProjected = families.map(({ family }) => this.#isProjected(family, words, scope));
      const projection = isProjected.includes(true) ? this.#project(scope) : undefined;
      const signature = `${words.map((word) => Number(word === OUTSIDE)).join("")} ${projection?.signature}`;
      const local =
        known.get(signature) ??
        families.map(({ family }, place) => this.#localRow(family, words, isProjected[place], projection));
      if (!known.has(signature) && (characters += signature.length) < MOST_REMEMBERED_CHARACTERS)
        known.set(signature, local);
      rows.set(
        key,
        families.map(({ family }, place) => this.#onArray(family, words, local[place], false)),
      );
    }
    return families.map((typed, place) => {
      const counts = noCounts();
      let isDecided = true;
      for (const [key, { count }] of classes) {
        const row = (rows.get(key) as Row[])[place];
        if (row.counts[UNDECIDED] > 0) isDecided = false;
        else addCounts(counts, row.counts, count);
      }
      const rowAt = (words: number[]): Row =>
        (rows.get(keyOf(this.#shrinking.place(words), trace.cam.words)) as Row[])[place];
      return this.#gradesOf(typed, counts, rowAt, isDecided);
    });
  }

  #isProjected(family: SiteFamily, words: number[], scope: number[]): boolean {
    if (scope.length === 0 || scope.length > LARGEST_SCOPE || !Projector.suits(this.#real)) return false;
    return isLocal(family.behaviour(words, choiceAt(family.columns, this.#real.trace.cam.bits, 0)));
  }

  #project(scope: number[]): Projection | undefined {
    return (this.#projector ??= new Projector(this.#shrinking.shrunk, this.#symmetry)).project(scope);
  }

  #localRow(
    family: SiteFamily,
    words: number[],
    isProjected: boolean,
    projection: Projection | undefined,
  ): Row {
    const outcomes = new Uint8Array(countAlong(family.columns, this.#real.trace.cam.bits)).fill(
      isProjected && !projection ? DETECTED : UNDECIDED,
    );
    if (isProjected && projection)
      this.#decide(family, words, this.#symmetry, outcomes, (behaviour) =>
        judgeLocally(this.#shrinking.shrunk, projection, behaviour),
      );
    return rowOf(outcomes);
  }

  /** Decides what a row leaves open by simulating the whole array: the shrunk one, or the real one. */
  #onArray(family: SiteFamily, words: number[], row: Row, isReal: boolean): Row {
    if (row.counts[UNDECIDED] === 0) return row;
    const question = isReal ? this.#real : this.#shrinking.shrunk;
    const symmetry = isReal ? (this.#realSymmetry ??= new ColumnSymmetry(question)) : this.#symmetry;
    const outcomes = new Uint8Array(countAlong(family.columns, question.trace.cam.bits)).map((_, index) =>
      outcomeIn(row, index),
    );
    this.#decide(family, words, symmetry, outcomes, (behaviour) => {
      const { outcome, failedAt } = judgeOnArray(question, behaviour, question !== this.#real);
      return { outcome, failedIn: failedAt === undefined ? undefined : symmetry.stageAt(failedAt) };
    });
    return rowOf(outcomes);
  }

  /** Fills in the undecided outcomes, one class of columns at a time. */
  #decide(
    family: SiteFamily,
    words: number[],
    symmetry: ColumnSymmetry,
    outcomes: Uint8Array,
    judge: (behaviour: Behaviour) => LocalJudgement,
  ): void {
    const { trace, checkpoint } = this.#real;
    const settle = (group: ColumnClass, earlier?: [member: number, judgement: LocalJudgement]): void => {
      const member = group.members.find((own) => outcomes[own] === UNDECIDED);
      if (member === undefined) return;
      checkpoint();
      const judgement =
        earlier?.[0] === member
          ? earlier[1]
          : judge(family.behaviour(words, choiceAt(family.columns, trace.cam.bits, member)));
      const parts = (judgement.failedIn ?? Infinity) <= group.lastStage ? [] : group.parts();
      for (const part of parts) settle(part, [member, judgement]);
      if (parts.length === 0) for (const own of group.members) outcomes[own] = judgement.outcome;
    };
    const groups = family.remembersKeys
      ? range(outcomes.length).map((member) => ({ members: [member], lastStage: 0, parts: () => [] }))
      : symmetry.classesAlong(family.columns);
    for (const group of groups) settle(group);
  }

  /** What the shrunk array left open is decided here, for each real choice of words. */
  #gradesOf(
    { type, family }: TypedFamily,
    counts: number[],
    rowOfClass: (words: number[]) => Row,
    isDecided: boolean,
  ): Grades {
    const { words: size, bits } = this.#real.trace.cam;
    const forEachChoice = (
      isWanted: (row: Row) => boolean,
      visit: (words: number[], row: Row) => boolean | void,
    ): void =>
      forEachRun(family.words, size, this.#shrinking, (first, count) => {
        const row = rowOfClass(first);
        for (let place = 0; place < count && isWanted(row); place++)
          if (visit(place === 0 ? first : [first[0], first[1] + 2 * place], row) === false) return false;
        return true;
      });
    const own = new Map<number | string, Row>();
    const isOpen = (row: Row): boolean => row.counts[UNDECIDED] > 0;
    if (!isDecided) {
      forEachChoice(isOpen, (words, row) => {
        own.set(keyOf(words, size), this.#onArray(family, words, row, true));
        addCounts(counts, (own.get(keyOf(words, size)) as Row).counts);
      });
    }
    return {
      counts,
      forEach(isWanted, visit) {
        const hasWanted = (tally: number[]): boolean =>
          tally.some((count, outcome) => count > 0 && isWanted(outcome));
        if (!hasWanted(counts)) return;
        forEachChoice(
          (row) => isOpen(row) || hasWanted(row.counts),
          (words, shared) => {
            const row = own.get(keyOf(words, size)) ?? shared;
            for (let index = 0; index < countAlong(family.columns, bits); index++) {
              const outcome = outcomeIn(row, index);
              if (
                isWanted(outcome) &&
                visit(idAt(type, family, words, choiceAt(family.columns, bits, index)), outcome) === false
              )
                return false;
            }
            return true;
          },
        );
      },
    };
  }
}
