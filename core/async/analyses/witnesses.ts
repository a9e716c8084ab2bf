/** What every analysis does with the runs that it finds: pictures, a waveform file, and words. */
import type { Context, OutcomeKey } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import type { RunView, Walk } from "../../analysis/run-view.ts";
import type { Medium, View } from "../../analysis/views.ts";
import { countBits } from "../../engines/bits.ts";
import { NANOSECOND, writeVcd } from "../../netlist/vcd.ts";
import { valueOf } from "../machine/fields.ts";
import type { Witness } from "../machine/witness.ts";
import { FREE_RUN, runViewOf, statesOf } from "../pictures/run.ts";
import type { Stage } from "../pictures/space.ts";

export interface Kept {
  /** The one that explains the verdict comes first. */
  witnesses: Witness[];
  pictures?: RunView[];
}

export type Painter = (witness: Witness, item: string, walk?: Walk) => Omit<RunView, "choices">;

/** An item names a set of runs, such as a row of a table, and after this the number of one of them. */
const CHOICE = "\n";
const RUNS_IN_A_REPORT = 2;
const STEPS_LISTED = 60;

export function subjectOf({ item }: OutcomeKey): string {
  return item.split(CHOICE)[0];
}

export function onStage(stageOf: (witness: Witness) => Stage): Painter {
  return (witness, item, walk) => runViewOf(stageOf(witness), witness, item, walk);
}

export function chosenRun(witnesses: Witness[], { item, walk }: OutcomeKey, paint: Painter): RunView {
  const [subject, choice = "0"] = item.split(CHOICE);
  const all = witnesses.length > 0 ? witnesses : [FREE_RUN];
  const witness = all.at(Number(choice));
  if (!witness) throw inputError("This result has no such run.");
  const choices = all.map(({ title }, index) => ({ title, item: subject + CHOICE + index }));
  return { ...paint(witness, subject + CHOICE + choice, walk), choices };
}

export function firstRuns(witnesses: Witness[], paint: Painter, subject = ""): RunView[] {
  const count = Math.min(RUNS_IN_A_REPORT, Math.max(1, witnesses.length));
  return Array.from({ length: count }, (_, index) =>
    chosenRun(witnesses, { item: subject + CHOICE + index }, paint),
  );
}

/** A window chooses among the runs in its picture; elsewhere they are listed. */
export function runViews({ witnesses, pictures = [] }: Kept, medium: Medium): View[] {
  if (medium === "window") return pictures.slice(0, 1);
  const notes = witnesses.map(({ title, steps, insert, loop }) => {
    const words = steps.map(
      (step, index) => (index === loop ? "then for ever " : "") + (step.includes(" ") ? `{${step}}` : step),
    );
    return `${title}${insert ? `, with buffers in ${insert.join(", ")}` : ""}: ${listSome(words, STEPS_LISTED) || "at the start"}`;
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

export function vcdOf(
  witness: Witness | undefined,
  stageOf: (witness: Witness) => Stage,
  { warn }: Context,
): string | undefined {
  if (!witness) return void warn(NO_RUN);
  const { machine } = stageOf(witness);
  const { network, variables } = machine;
  const nets = [...network.inputs, ...network.elements.flatMap(({ outputs }) => outputs)];
  const [run, probe] = [statesOf(machine, witness), machine.probe(nets)];
  // Under bounds, steps at one instant are a picosecond apart, so that a viewer keeps their order.
  const times = [0];
  witness.steps.forEach((_, step) =>
    times.push(Math.max(times[step] + 1, NANOSECOND * (1 + (witness.times?.[step] ?? step)))),
  );
  const timed = (valueAt: (step: number) => string): Map<number, string> =>
    new Map(times.map((time, step) => [time, valueAt(step)]));
  const columns = run.map((state) => probe(state).join(""));
  const wires = nets.map((net, row) => ({
    name: network.nets[net],
    width: 1,
    changes: timed((step) => columns[step][row]),
  }));
  const modules = variables
    .filter(({ element }) => element.kind === "module")
    .map((field) => ({
      name: field.name,
      width: countBits(field.mask),
      changes: timed((step) => valueOf(run[step], field).toString(2)),
    }));
  return writeVcd(network.name, `${witness.title}. ${witness.summary}`, [...wires, ...modules]);
}
