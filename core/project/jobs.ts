/** Runs a request on the pool and records exactly what it was given. */
import type { OutcomeKey, Reference, Request } from "../analysis/contract.ts";
import { FaultlineError, toProblem } from "../analysis/errors.ts";
import { outcomesOf } from "../analysis/outcomes.ts";
import type { RecordedInput, Run, RunRecord } from "../analysis/record.ts";
import type { View } from "../analysis/views.ts";
import { blameEncoding, decodeText } from "../text/decode.ts";
import { VERSION } from "../version.ts";
import { sha256 } from "./files.ts";
import type { Pool, TaskControl } from "./pool.ts";
import { memoryShelf, type RevisionKey, type Shelf, type ShelfItem } from "./shelf.ts";

export interface FinishedJob extends Run {
  /** For each input of the record, the project's revision that it is, if any. */
  revisions: (RevisionKey | undefined)[];
}

export interface JobControl extends TaskControl {
  shelf: Shelf;
  /** Per-fault outcomes take memory, so they are made only for a store, a table or a report. */
  withOutcomes: boolean;
}

export async function runJob(pool: Pool, request: Request, control: JobControl): Promise<FinishedJob> {
  // A file that changes while the job runs is still recorded as the job saw it.
  const fetched = new Map<string, ShelfItem | undefined>();
  const shelf: Shelf = {
    fetch: (name) => (fetched.has(name) ? fetched : fetched.set(name, control.shelf.fetch(name))).get(name),
    names: () => control.shelf.names(),
  };
  const started = Date.now();
  const task = { type: "run", request, withOutcomes: control.withOutcomes } as const;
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
    revision: items[index].stored?.revision,
    text: input.origin === "inline" ? text : undefined,
  }));
  const { result, verdict, options, warnings, limit } = execution;
  const record: RunRecord = {
    analysis: request.analysis,
    options,
    inputs,
    version: VERSION,
    startedAt: new Date(started).toISOString(),
    seconds: (Date.now() - started) / 1000,
    status: limit ? "limit" : "done",
    limit,
    verdict,
    warnings,
    stale: false,
    result,
  };
  return {
    record,
    outcomes: outcomesOf(execution.outcomes),
    bytesOf: (input) => items[input].bytes,
    revisions: items.map(({ stored }) => stored),
  };
}

/** Explains one outcome from the very texts that the run was given, whatever has become of its documents. */
export function explainOutcome(pool: Pool, run: Run, outcome: OutcomeKey): Promise<View[]> {
  const { analysis, options, inputs } = run.record;
  const references = new Map<string, Reference[]>();
  const included = new Map<string, Uint8Array>();
  inputs.forEach(({ role, name }, index) => {
    const bytes = run.bytesOf(index);
    if (role === "include") included.set(name, bytes);
    else references.set(role, [...(references.get(role) ?? []), { name, text: decodeText(name, bytes) }]);
  });
  const request: Request = {
    analysis,
    options: { ...options, timeLimit: undefined },
    inputs: Object.fromEntries(references),
  };
  return pool.perform({ type: "explain", request, outcome }, { shelf: memoryShelf(included) });
}
