/** What each output buys: the test graded again with that one output switched on, or off. */
import { formatCount, formatPercent, listSome, percentCovered } from "../../analysis/format.ts";
import type { TableView } from "../../analysis/views.ts";
import type { FaultType } from "../faults/model.ts";
import { countOfType } from "../faults/sites.ts";
import { gradeWhole } from "../grading/grader.ts";
import { DETECTED } from "../grading/outcome.ts";
import type { Question } from "../grading/question.ts";
import { type Output, OUTPUTS } from "../model.ts";

export interface OutputWorth {
  output: Output;
  observed: boolean;
  /** With this output switched, and all others as they are. */
  detected: number;
  /** The faults that are detected with it and not without it, and their types, the commonest first. */
  buys: number;
  types: string[];
}

/** How many instances of each type are detected. */
export type Detections = Map<FaultType, number>;

const TYPES_NAMED = 4;

export function sumOfDetections(detections: Detections): number {
  return [...detections.values()].reduce((sum, count) => sum + count, 0);
}

export function detectionsOf(
  question: Question,
  types: FaultType[],
  observe = question.trace.cam.observe,
): Detections {
  if (observe.length === 0 || types.length === 0) return new Map(types.map((type) => [type, 0]));
  const graded = gradeWhole(
    { ...question, trace: question.trace.observing(observe), explains: false },
    types,
  );
  return new Map([...graded].map(([type, { counts }]) => [type, counts[DETECTED]]));
}

/** An output only adds checks, so a type can gain only if it has escapes, and lose only if it has detections. */
export function worthOf(question: Question, now: Detections, output: Output): OutputWorth {
  const { cam } = question.trace;
  const observed = cam.observe.includes(output);
  const open = [...now].flatMap(([type, detected]) =>
    detected === (observed ? 0 : countOfType(type, cam)) ? [] : [type],
  );
  const switched = detectionsOf(
    question,
    open,
    OUTPUTS.filter((own) => cam.observe.includes(own) !== (own === output)),
  );
  const changes = [...switched].map(([type, detected]) => ({
    name: type.name,
    count: Math.abs(detected - (now.get(type) ?? 0)),
  }));
  const buys = changes.reduce((sum, { count }) => sum + count, 0);
  return {
    output,
    observed,
    detected: sumOfDetections(now) + (observed ? -buys : buys),
    buys,
    types: changes
      .filter(({ count }) => count > 0)
      .sort((one, other) => other.count - one.count)
      .map(({ name }) => name),
  };
}

/** Of those that buy the same, the first in the list of outputs. */
export function bestAddition(worths: OutputWorth[]): OutputWorth | undefined {
  return worths
    .filter(({ observed, buys }) => !observed && buys > 0)
    .sort((one, other) => other.buys - one.buys)
    .at(0);
}

export function worthTable(worths: OutputWorth[], total: number): TableView {
  const ranked = worths.toSorted(
    (one, other) => Number(other.observed) - Number(one.observed) || other.buys - one.buys,
  );
  return {
    type: "table",
    title: "What each output buys",
    columns: [
      { label: "Output", style: "code" },
      { label: "If switched" },
      { label: "Faults", style: "number", isToned: true },
      { label: "Coverage", style: "number" },
      { label: "Types" },
    ],
    rows: ranked.map(({ output, observed, detected, buys, types }) => [
      output,
      observed ? "off" : "on",
      buys === 0 ? "0" : `${observed ? "−" : "+"}${formatCount(buys)}`,
      formatPercent(percentCovered(detected, total)),
      listSome(types, TYPES_NAMED),
    ]),
    tones: ranked.map(({ observed, buys }) => (buys === 0 ? undefined : observed ? "bad" : "good")),
    footnote: "Each row grades the same test again with that one output switched.",
  };
}
