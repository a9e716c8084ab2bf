/** Judges one fault by simulating the whole array: cheaply where that settles it, and else over all runs at once. */
import { type Behaviour, wordsOf } from "../engine/behaviour.ts";
import { passes, samplesOf, shows } from "../engine/checks.ts";
import { Formula } from "../engine/formula.ts";
import { type Bit, FALSE, type Logic, THREE_VALUED, TRUE, uniformRun } from "../engine/logic.ts";
import { Machine } from "../engine/machine.ts";
import { followGood } from "../engine/run.ts";
import type { Init } from "../model.ts";
import { DETECTED, escape, type Judgement, NEVER_SENSITISED, UNDECIDED } from "./outcome.ts";
import type { Question } from "./question.ts";
import { mostTelling, type Story, storyWithoutRunning } from "./story.ts";

export function uniformRuns(init: Init): Logic[] {
  return init === "any" ? [uniformRun(0), uniformRun(1)] : [uniformRun(init)];
}

/** For each logic, the index of the operation at which a check is FALSE, or `mayPass` says that none can pass. */
function firstFailures(
  { trace, logged, checkpoint }: Question,
  behaviour: Behaviour,
  logics: Logic[],
  mayPass?: (check: Bit) => boolean,
): (number | undefined)[] {
  const { cam } = trace;
  const [machines, samples] = [logics.map((logic) => new Machine(trace, [behaviour], logic)), samplesOf(cam)];
  const failures = new Array<number | undefined>(logics.length).fill(undefined);
  followGood(trace, checkpoint, (operation, good, index) => {
    const wanted = logged.size === 0 ? undefined : logged.get(index);
    for (let place = 0; place < machines.length; place++) {
      if (failures[place] !== undefined) continue;
      const [response, logic] = [machines[place].apply(operation), logics[place]];
      for (const output of samples[operation.kind]) {
        const value = wanted?.[output];
        const check =
          value === undefined
            ? passes(cam, logic, output, response, good)
            : shows(cam, logic, output, response, value);
        if (check === FALSE || mayPass?.(check) === false) failures[place] = index;
      }
    }
    return failures.includes(undefined);
  });
  return failures;
}

/** Some runs that pass, and whether any fails. */
type Finding = Judgement | { passing: Logic[]; canFail: boolean };

/**
 * A shrunk array stands for the real one in all that each word decides for itself. Where the luck of several words
 * must combine, their number may matter, so the finding is UNDECIDED.
 */
function find(question: Question, behaviour: Behaviour, isShrunk: boolean): Finding {
  const runs = uniformRuns(question.init);
  const failures = firstFailures(question, behaviour, runs);
  const passing = runs.filter((_, place) => failures[place] === undefined);
  if (runs.length === 1)
    return passing.length === 0 ? { outcome: DETECTED, failedAt: failures[0] } : { passing, canFail: false };
  if (passing.length === 1) return { passing, canFail: true };

  let isOpen = false;
  const [surely] = firstFailures(question, behaviour, [THREE_VALUED], (check) => {
    isOpen ||= check !== TRUE;
    return true;
  });
  if (surely !== undefined) return { outcome: DETECTED, failedAt: surely };
  if (!isOpen) return { passing, canFail: false };

  const formula = new Formula(wordsOf([behaviour]), question.checkpoint);
  const [failedAt] = firstFailures(question, behaviour, [formula], (check) => formula.require(check));
  if (failedAt !== undefined) return { outcome: DETECTED, failedAt };
  if (passing.length > 0) return { passing, canFail: formula.canFail() };
  if (isShrunk && formula.tiesWords) return { outcome: formula.passesWordByWord() ? UNDECIDED : DETECTED };
  const lucky = formula.passingRun();
  return lucky ? { passing: [lucky], canFail: true } : { outcome: DETECTED };
}

export function judgeOnArray(question: Question, behaviour: Behaviour, isShrunk = false): Judgement {
  const { trace, logged, explains, checkpoint } = question;
  const unseen = storyWithoutRunning(trace, behaviour);
  if (unseen) return { outcome: logged.size > 0 ? DETECTED : escape(unseen.reason, false) };
  const finding = find(question, behaviour, isShrunk);
  if ("outcome" in finding) return finding;
  const reason = explains
    ? mostTelling(trace, trace, behaviour, finding.passing, checkpoint).story.reason
    : NEVER_SENSITISED;
  return { outcome: escape(reason, finding.canFail) };
}

export interface Witness {
  run: Logic;
  story: Story;
  /** Whether some other run fails. */
  isPotential: boolean;
}

/** A run that passes with this fault, if there is one. */
export function witnessOf(question: Question, behaviour: Behaviour): Witness | undefined {
  const { trace, checkpoint } = question;
  const finding = find(question, behaviour, false);
  if ("outcome" in finding) return undefined;
  const { run, story } = mostTelling(trace, trace, behaviour, finding.passing, checkpoint);
  return { run, story: { ...story, ...storyWithoutRunning(trace, behaviour) }, isPotential: finding.canFail };
}
