/** The replays that the analyses offer, each with the command that repeats it. */
import { commandLine } from "../../analysis/command-line.ts";
import type { Source } from "../../analysis/contract.ts";
import type { ReplayView } from "../../analysis/views.ts";
import { type Logic, uniformRun } from "../engine/logic.ts";
import { faultsKind } from "../faults/documents.ts";
import type { Fault } from "../faults/model.ts";
import type { Question } from "../grading/question.ts";
import { witnessOf } from "../grading/whole-array.ts";
import { momentsOf, type Scenario } from "../pictures/moments.ts";
import { describeEscape, describeFirstFailure } from "../pictures/narration.ts";
import { replayOf, type Telling } from "../pictures/replay.ts";
import type { Suite } from "../test/suite.ts";
import type { Trace } from "../test/trace.ts";

/** What a command needs besides the faults and the run. */
export interface Setting {
  suite: Suite;
  libraries: Source[];
  pcl: string;
}

/** `cam run` takes only the runs in which all choices are alike. */
function runCommand(
  { suite, libraries, pcl }: Setting,
  faults: Scenario["faults"],
  { uniform }: Logic,
): string | undefined {
  if (uniform === undefined) return undefined;
  const { cam, tests, any, params } = suite;
  const referenceTo = ({ name, text }: Source): string => (name.startsWith("inline ") ? text : name);
  const ownParams = tests.flatMap((test) => test.params.map(({ variable }) => variable.toLowerCase()));
  const flags = {
    ...cam,
    valid: cam.valid ? "yes" : "no",
    observe: cam.observe.join(","),
    any: any === "down" && any,
    param: [...params]
      .flatMap(([name, value]) => (ownParams.includes(name) ? [`${name}=${value}`] : []))
      .join(","),
    pcl: pcl !== "ripple" && pcl,
    init: uniform,
  };
  const own = libraries.filter(({ name }) => !faultsKind.builtIns?.find(name));
  return commandLine(
    "cam run",
    [
      ...Object.entries(flags),
      ...own.map((source): [string, string] => ["faults", referenceTo(source)]),
      ...faults.map(({ id }): [string, string] => ["fault", id]),
    ],
    tests.map(({ source }) => referenceTo(source)),
  );
}

/** Where a run in which nothing goes wrong has more to show than at power-up. */
function firstLook(trace: Trace): number | undefined {
  for (let index = 0; index < trace.length; index++) if (trace.at(index).kind === "c") return index;
  return undefined;
}

/** A run as it goes, from its first failed check unless another opening is given. */
export function runReplay(
  scenario: Scenario,
  {
    title,
    lead = "",
    setting,
    opening,
  }: Pick<Telling, "title" | "opening"> & { lead?: string; setting?: Setting },
  checkpoint: () => void,
): ReplayView {
  const moments = momentsOf(scenario, checkpoint);
  const summary = `${lead} ${describeFirstFailure(scenario.trace, moments)}`.trim();
  const command = setting && runCommand(setting, scenario.faults, scenario.run);
  return replayOf(scenario, { title, summary, command, moments, opening }, checkpoint);
}

/** Of an escape, a run that passes; of a detected fault, one of its runs. A still has only the steps that a report shows. */
export function faultReplay(question: Question, fault: Fault, setting: Setting, isStill = false): ReplayView {
  const { trace, init, checkpoint } = question;
  const witness = witnessOf(question, fault.behaviour);
  const scenario = { trace, faults: [fault], run: witness?.run ?? uniformRun(init === "any" ? 0 : init) };
  if (!witness) {
    const lead = init === "any" ? "Detected: every run fails, such as this one from all zeros." : "Detected.";
    return runReplay(scenario, { title: fault.id, lead, setting }, checkpoint);
  }
  const moments = momentsOf(scenario, checkpoint);
  const telling = {
    title: isStill ? `Escape ${fault.id}` : fault.id,
    summary: describeEscape(scenario, witness, moments),
    command: runCommand(setting, [fault], witness.run),
    opening: witness.story.lostAt ?? witness.story.sensitisedAt ?? firstLook(trace),
  };
  return replayOf(scenario, { ...telling, moments, isStill }, checkpoint);
}
