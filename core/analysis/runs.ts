/** What an analysis does with the runs that it finds: it lets the user choose one to replay, and lists them in words. */
import type { OutcomeKey } from "./contract.ts";
import { inputError } from "./errors.ts";
import { listSome } from "./format.ts";
import type { RunView, Walk } from "./run-view.ts";
import type { Medium, View } from "./views.ts";

/** A run that shows why a verdict is what it is, as a result keeps it. */
export interface FoundRun {
  title: string;
  summary: string;
  /** Each is its events with spaces between. */
  steps: string[];
  /** How many steps come before those that can repeat for ever. */
  loop?: number;
}

export interface KeptRuns<Run extends FoundRun = FoundRun> {
  /** The one that explains the verdict comes first. */
  witnesses: Run[];
  pictures?: RunView[];
}

/** It is given `FREE_RUN` if the result has no run. */
export type RunPainter<Run extends FoundRun = FoundRun> = (
  run: Run | FoundRun,
  item: string,
  walk?: Walk,
) => Omit<RunView, "choices">;

export const FREE_RUN: FoundRun = {
  title: "Free run",
  summary: "The network from its initial state.",
  steps: [],
};

/** An item names a set of runs, such as a row of a table, and after this the number of one of them. */
const CHOICE = "\n";
const RUNS_IN_A_REPORT = 2;
const STEPS_LISTED = 60;

export function subjectOf({ item }: OutcomeKey): string {
  return item.split(CHOICE)[0];
}

export function itemOfRun(index: number, subject = ""): string {
  return subject + CHOICE + index;
}

export function chosenRun<Run extends FoundRun>(
  runs: Run[],
  { item, walk }: OutcomeKey,
  paint: RunPainter<Run>,
): RunView {
  const [subject, choice = "0"] = item.split(CHOICE);
  const all: (Run | FoundRun)[] = runs.length > 0 ? runs : [FREE_RUN];
  const run = all.at(Number(choice));
  if (!run) throw inputError("This result has no such run.");
  const choices = all.map(({ title }, index) => ({ title, item: itemOfRun(index, subject) }));
  return { ...paint(run, itemOfRun(Number(choice), subject), walk), choices };
}

export function firstRuns<Run extends FoundRun>(
  runs: Run[],
  paint: RunPainter<Run>,
  subject = "",
): RunView[] {
  const count = Math.min(RUNS_IN_A_REPORT, Math.max(1, runs.length));
  return Array.from({ length: count }, (_, index) =>
    chosenRun(runs, { item: itemOfRun(index, subject) }, paint),
  );
}

/** A window chooses among the runs in its picture; elsewhere they are listed. */
export function runViews({ witnesses, pictures = [] }: KeptRuns, medium: Medium): View[] {
  if (medium === "window") return pictures.slice(0, 1);
  const notes = witnesses.map(({ title, steps, loop }) => {
    const words = steps.map(
      (step, index) => (index === loop ? "then for ever " : "") + (step.includes(" ") ? `{${step}}` : step),
    );
    return `${title}: ${listSome(words, STEPS_LISTED) || "at the start"}`;
  });
  return [
    ...(medium === "report" ? pictures : []),
    ...(notes.length > 0 ? [{ type: "notes", title: "Runs", notes } as const] : []),
  ];
}

export const NO_RUN = "No run was found, so no waveform is written.";

export const VCD_OUTPUT = {
  help: "write the run that explains the verdict as a waveform",
  files: [{ label: "Waveform (VCD)", name: "run.vcd" }],
};
