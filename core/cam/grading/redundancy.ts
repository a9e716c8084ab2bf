/** The cycles that a test could do without. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { FaultType } from "../faults/model.ts";
import { Trace } from "../test/trace.ts";
import { gradeWhole } from "./grader.ts";
import type { Grades } from "./grades.ts";
import { DETECTED } from "./outcome.ts";
import type { Question } from "./question.ts";

const MOST_CYCLES = 20_000;
const MOST_ESCAPES = 2_000_000;

function without(trace: Trace, dropped: number): Trace {
  const [short, origin] = [new Trace(trace.cam, trace.patterns), trace.originOf(0)];
  for (let index = 0; index < trace.length; index++) {
    const operation = trace.at(index);
    if (operation.cycle !== dropped)
      short.add({ ...operation, cycle: operation.cycle - Number(operation.cycle > dropped) }, origin);
  }
  return short;
}

export function checkRedundancySize({ cycles }: Trace): void {
  if (cycles > MOST_CYCLES)
    throw limitError(
      `--redundant grades the test once for each cycle, and takes at most ${formatCount(MOST_CYCLES)}.`,
      "Use a memory with fewer words.",
    );
}

/** Those without which every fault that `whole` detects is still detected. */
export function redundantCycles(
  question: Question,
  whole: Map<FaultType, Grades>,
  onProgress: (share: number) => void,
): number[] {
  const isEscape = (outcome: number): boolean => outcome !== DETECTED;
  const escapes = new Set<string>();
  for (const grades of whole.values()) grades.forEach(isEscape, (id) => escapes.add(id).size <= MOST_ESCAPES);
  if (escapes.size > MOST_ESCAPES)
    throw limitError(
      `--redundant takes at most ${formatCount(MOST_ESCAPES)} escapes.`,
      "Use a smaller memory.",
    );
  const types = [...whole].filter(([, { counts }]) => counts[DETECTED] > 0).map(([type]) => type);
  const losesOne = (grades: Grades): boolean => {
    let isLost = false;
    grades.forEach(isEscape, (id) => !(isLost = !escapes.has(id)));
    return isLost;
  };
  /** Neighbouring cycles are mostly needed for the same few types, so those are tried first and alone. */
  let suspects: FaultType[] = [];
  const redundant: number[] = [];
  for (let cycle = 1; cycle <= question.trace.cycles; cycle++) {
    onProgress(cycle / question.trace.cycles);
    const shorter = { ...question, trace: without(question.trace, cycle), explains: false };
    const lostAmong = (some: FaultType[]): FaultType | undefined =>
      [...gradeWhole(shorter, some)].find(([, grades]) => losesOne(grades))?.[0];
    const lost = lostAmong(suspects) ?? lostAmong(types.filter((type) => !suspects.includes(type)));
    if (!lost) redundant.push(cycle);
    else suspects = [...new Set([lost, ...suspects])].slice(0, 4);
  }
  return redundant;
}
