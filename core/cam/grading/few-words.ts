/** Judges a local fault by simulating only its own words, on their projection of the test. */
import type { Behaviour } from "../engine/behaviour.ts";
import { isSampled, passes, shows } from "../engine/checks.ts";
import { Formula } from "../engine/formula.ts";
import { type Bit, either, FALSE, isKnown, type Logic, OPEN, TRUE } from "../engine/logic.ts";
import { Machine } from "../engine/machine.ts";
import { DETECTED, escape, NEVER_SENSITISED, UNDECIDED } from "./outcome.ts";
import type { Projection } from "./projection.ts";
import type { Question } from "./question.ts";
import { mostTelling } from "./story.ts";
import { uniformRuns } from "./whole-array.ts";

export interface LocalJudgement {
  outcome: number;
  /** A stage of the column symmetry in which every run has failed, if one is known. */
  failedIn?: number;
}

interface Walk {
  failedIn?: number;
  /** Whether some check that was taken to pass is up to other words. */
  isOpen: boolean;
}

/** The entry for these lines, with `ifOpen` in place of OPEN. */
function lookUp(logic: Logic, table: Bit[], lines: Bit[], ifOpen: Bit, place = 0, combination = 0): Bit {
  if (place === lines.length) return table[combination] === OPEN ? ifOpen : table[combination];
  const given = (line: Bit): Bit =>
    lookUp(logic, table, lines, ifOpen, place + 1, combination | (line << place));
  return isKnown(lines[place]) ? given(lines[place]) : either(logic, lines[place], given(TRUE), given(FALSE));
}

function walk(
  { trace }: Question,
  { scope, steps }: Projection,
  behaviour: Behaviour,
  logic: Logic,
  formula?: Formula,
): Walk {
  const { cam } = trace;
  const machine = new Machine(trace, [behaviour], logic, scope);
  let isOpen = false;
  for (const step of steps) {
    const { operation } = step;
    let check = TRUE;
    if ("demand" in step) {
      const { table } = step.demand;
      const lines = machine.linesOfScope(operation);
      check = lookUp(logic, table, lines, TRUE);
      isOpen ||= table.includes(OPEN) && lookUp(logic, table, lines, FALSE) !== check;
    } else {
      const response = machine.apply(operation);

      for (const output of cam.observe) {
        if (!isSampled(output, operation.kind)) continue;
        const value = step.wanted?.[output];
        check = logic.and(
          check,
          value === undefined
            ? passes(cam, logic, output, response, step.good)
            : shows(cam, logic, output, response, value),
        );
      }
    }
    if (check === FALSE || formula?.require(check) === false) return { failedIn: step.stage, isOpen };
  }
  return { isOpen };
}

export function judgeLocally(
  question: Question,
  projection: Projection,
  behaviour: Behaviour,
): LocalJudgement {
  const { trace, init, explains, checkpoint } = question;
  const formula = new Formula(projection.scope, checkpoint);
  const runs = uniformRuns(init);
  const { failedIn, isOpen } = walk(
    question,
    projection,
    behaviour,
    init === "any" ? formula : runs[0],
    formula,
  );
  const lucky = failedIn === undefined ? formula.passingRun() : undefined;
  if (!lucky) return { outcome: DETECTED, failedIn };
  if (isOpen) return { outcome: UNDECIDED };
  const canFail = formula.canFail();
  if (!explains) return { outcome: escape(NEVER_SENSITISED, canFail) };
  const passing = canFail
    ? runs.filter((run) => walk(question, projection, behaviour, run).failedIn === undefined)
    : runs;
  const { scope, steps } = projection;
  const course = { scope, length: steps.length, at: (index: number) => steps[index].operation };
  const { story } = mostTelling(trace, course, behaviour, passing.length > 0 ? passing : [lucky], checkpoint);
  return { outcome: escape(story.reason, canFail) };
}
