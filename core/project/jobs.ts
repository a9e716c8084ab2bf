/** Runs a request on the pool and records exactly what it was given. */
import { availableParallelism } from "node:os";
import type { Output, Reference, Request } from "../analysis/contract.ts";
import { FaultlineError, toProblem } from "../analysis/errors.ts";
import type { FollowUp, FollowUpAnswers, Wanted } from "../analysis/execute.ts";
import { Outcomes } from "../analysis/outcome-rows.ts";
import type { RecordedInput, Run, RunRecord } from "../analysis/record.ts";
import { blameEncoding, decodeText } from "../text/decode.ts";
import { VERSION } from "../version.ts";
import { sha256 } from "./files.ts";
import type { Pool, TaskControl } from "./pool.ts";
import { memoryShelf, type RevisionKey, type Shelf, type ShelfItem } from "./shelf.ts";

export interface FinishedJob extends Run {
  /** For each input of the record, the project's revision that it is, if any. */
  revisions: (RevisionKey | undefined)[];
  outputs: Record<string, Output | undefined>;
}

export interface JobControl extends TaskControl, Wanted {
  shelf: Shelf;
  /** The most threads that the job may use; by default, one for each core. */
  threads?: number;
}

export async function runJob(pool: Pool, request: Request, control: JobControl): Promise<FinishedJob> {
  // A file that changes while the job runs is still recorded as the job saw it.
  const fetched = new Map<string, ShelfItem | undefined>();
  const shelf: Shelf = {
    fetch: (name) => (fetched.has(name) ? fetched : fetched.set(name, control.shelf.fetch(name))).get(name),
    names: () => control.shelf.names(),
  };
  const clock = (): number => control.pause?.activeMs ?? performance.now();
  const [startedAt, started] = [new Date().toISOString(), clock()];
  const { isShown, outputs, threads = availableParallelism() } = control;
  const task = { type: "run", request, wanted: { isShown, outputs }, threads } as const;
  const execution = await pool.perform(task, { ...control, shelf }).catch((error: unknown) => {
    const problem = toProblem(error);
    const item = problem.location && fetched.get(problem.location.source);
    throw item ? new FaultlineError(blameEncoding(problem, item.bytes)) : error;
  });

  const items = execution.inputs.map(
    ({ origin, name, text }): ShelfItem =>
      (origin === "document" && fetched.get(name)) || { bytes: Buffer.from(text) },
  );
  const inputs = execution.inputs.map(({ text, ...input }, index): RecordedInput => ({
    ...input,
    hash: sha256(items[index].bytes),
    ...items[index].stored,
    text: input.origin === "inline" ? text : undefined,
  }));
  const { result, verdict, options, warnings, limit } = execution;
  const record: RunRecord = {
    analysis: request.analysis,
    options,
    inputs,
    version: VERSION,
    startedAt,
    seconds: Math.round(clock() - started) / 1000,
    status: limit ? "limit" : "done",
    limit,
    verdict,
    warnings,
    stale: false,
    result,
  };
  return {
    record,
    outcomes: new Outcomes(execution.outcomes),
    bytesOf: (input) => items[input].bytes,
    revisions: items.map(({ stored }) => stored),
    outputs: execution.outputs,
  };
}

/** The request of a run. An input for which `nameOf` has no name is given as the text that the run had. */
export function requestOf(run: Run, nameOf: (input: RecordedInput) => string | undefined): Request {
  const { analysis, options, inputs } = run.record;
  const references = new Map<string, Reference[]>();
  inputs.forEach((input, index) => {
    const { role, name } = input;
    if (role === "include") return;
    const reference = nameOf(input) ?? { name, text: decodeText(name, run.bytesOf(index)) };
    references.set(role, [...(references.get(role) ?? []), reference]);
  });
  return { analysis, options, inputs: Object.fromEntries(references) };
}

/** Answers from the very texts that the run was given, whatever has become of its documents. */
export function askAbout<Question extends FollowUp>(
  pool: Pool,
  run: Run,
  question: Question,
): Promise<FollowUpAnswers[Question["type"]]> {
  const stored = requestOf(run, () => undefined);
  const request = { ...stored, options: { ...stored.options, timeLimit: undefined } };
  const included = run.record.inputs.flatMap(({ role, name }, index) =>
    role === "include" ? [[name, run.bytesOf(index)] as const] : [],
  );
  const task = { type: "follow-up", request, result: run.record.result, question } as const;
  return pool.perform(task, { shelf: memoryShelf(new Map(included)) }) as Promise<
    FollowUpAnswers[Question["type"]]
  >;
}

/** On the latest revision of each document, or on its stored text if it is gone. */
export function latestRequest(run: Run): Request {
  return requestOf(run, ({ origin, name, document }) => (origin === "built-in" ? name : document));
}
