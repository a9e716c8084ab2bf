/** What the runs of this area have in common, whatever they run on. */
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import type { RunStep, RunView, Walk } from "../../analysis/run-view.ts";
import type { FoundRun } from "../../analysis/runs.ts";
import { waveformOf } from "../../netlist/atomic/waveform.ts";

export interface Witness extends FoundRun {
  /** Added to the caption of the last step. */
  ending?: string;
  isFailure?: boolean;
}

export type Painted = Omit<RunView, "choices">;

const NAMES_LISTED = 6;

export function some(names: string[]): string {
  return listSome(names, NAMES_LISTED);
}

/** The witness itself, unless the user has walked away from it. */
export function walked<Run extends Witness>(witness: Run, { steps }: Walk = {}): Partial<Run> & Witness {
  return !steps || steps.join() === witness.steps.join()
    ? witness
    : ({ title: "Your run", summary: "", steps } as Run);
}

/** Of the moves on offer, the one that a step names. */
export function moveNamed<Move>(step: string, moves: Move[], nameOf: (move: Move) => string): Move {
  const move = moves.find((candidate) => nameOf(candidate) === step);
  if (move === undefined) throw inputError(`${step} cannot happen there.`);
  return move;
}

/** `columns` has, for each step, a character for each of the `signals`. */
export function framed(
  { title, summary, loop, ending, isFailure }: Witness,
  item: string,
  steps: RunStep[],
  plot: { signals: string[]; columns: string[]; details?: string[] },
  pictures: Pick<RunView, "schematic" | "nets">,
): Painted {
  const last = steps.length - 1;
  const closing = [
    steps[last].caption,
    ending,
    loop !== undefined && `This is the state of step ${loop} again.`,
  ];
  return {
    type: "run",
    title,
    summary,
    item,
    steps: steps.with(last, { ...steps[last], caption: closing.filter(Boolean).join(" ") }),
    keySteps: [...new Set([0, loop ?? 0, last])],
    start: last,
    ...pictures,
    waveform: waveformOf(
      plot.signals,
      plot.columns,
      steps.map(({ events }, index) => ({
        label: String(index),
        detail: plot.details?.[index] ?? events,
        ...(isFailure && index === last && { flag: { text: "here", tone: "bad" } as const }),
      })),
      loop === undefined ? [] : [{ label: "repeats", first: loop + 1, last }],
    ),
    allowsSets: false,
  };
}
