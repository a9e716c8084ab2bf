/** Runs one request against its analysis, on whatever thread the caller is on. */
import type {
  Analysis,
  Completed,
  Context,
  InputSpecs,
  OutcomeKey,
  Output,
  Recruit,
  Request,
  Source,
  Verdict,
} from "./contract.ts";
import { cancelledError, inputError, type Problem, stoppedError, timeLimitError } from "./errors.ts";
import { type DocumentReader, InputResolver, type UsedInput } from "./inputs.ts";
import { itemsOf, type OptionValues, parseOptions, type RunSettings, withRunSettings } from "./options.ts";
import { type PackedOutcomes, packOutcomes } from "./outcomes.ts";
import type { View } from "./views.ts";

/** What a job needs from whoever runs it. */
export interface Host {
  documents: DocumentReader;
  megabytes: number;
  isCancelled(): boolean;
  /** Whether the user wants it to end with what is known so far. */
  isStopped?(): boolean;
  /** Blocks while the job is paused, and returns for how many milliseconds. */
  waitIfPaused?(): number;
  onProgress(fraction: number, soFar?: View[]): void;
  /** The result is there, so a limit no longer applies; its files are yet to be written. */
  onFound?(): void;
  recruit?: Recruit;
}

/** What is wanted of a job besides its result. */
export interface Wanted {
  /** Per-fault outcomes and pictures take time, so they are made only for a store, a window or a report. */
  isShown: boolean;
  /** The file or folder name for each key of the analysis's outputs. */
  outputs?: Record<string, string>;
}

export interface Execution {
  result: unknown;
  verdict: Verdict;
  /** The options given outright, checked and typed. */
  options: OptionValues;
  inputs: UsedInput[];
  warnings: string[];
  limit?: Problem;
  outcomes?: PackedOutcomes;
  outputs: Record<string, Output | undefined>;
}

/** A question about a finished run. */
export type FollowUp =
  | { type: "explain"; outcome: OutcomeKey }
  | { type: "output"; key: string; name: string }
  | { type: "resume" };

export interface FollowUpAnswers {
  explain: View[];
  output: Output | undefined;
  resume: Pick<Request, "inputs" | "options">;
}

interface Prepared {
  inputs: Record<string, Source[]>;
  options: OptionValues;
  context: Context;
  used: UsedInput[];
  warnings: Set<string>;
}

const PROGRESS_INTERVAL_MS = 100;

function pacing(settings: RunSettings, host: Host): Pick<Context, "checkpoint" | "progress"> {
  let started = Date.now();
  let reported = started;
  const checkpoint = (): void => {
    started += host.waitIfPaused?.() ?? 0;
    if (host.isCancelled()) throw cancelledError();
    if (host.isStopped?.()) throw stoppedError();
    const { timeLimit } = settings;
    if (timeLimit !== undefined && Date.now() - started > timeLimit * 1000) throw timeLimitError(timeLimit);
  };
  const progress: Context["progress"] = (done, total, soFar) => {
    checkpoint();
    if (Date.now() - reported < PROGRESS_INTERVAL_MS) return;
    reported = Date.now();
    host.onProgress(done / total, soFar?.());
  };
  return { checkpoint, progress };
}

function prepare(analysis: Analysis, request: Request, host: Host): Prepared {
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const resolver = new InputResolver(host.documents);
  const inputs = resolver.resolveAll(analysis, request.inputs);

  const values: OptionValues = {};
  for (const [role, { kind }] of Object.entries(analysis.inputs)) {
    for (const source of inputs[role]) Object.assign(values, kind.supplies?.(source, warn));
  }
  for (const key of Object.keys(values)) if (!(key in analysis.options.shape)) delete values[key];
  for (const [key, value] of Object.entries(request.options)) if (value !== undefined) values[key] = value;

  values.timeLimit ??= analysis.searchesFor;
  const options = parseOptions(withRunSettings(analysis.options), values) as OptionValues & RunSettings;
  const context: Context = {
    settings: options,
    megabytes: host.megabytes,
    warn,
    include: (name, kind) => resolver.include(name, kind),
    recruit: host.recruit,
    ...pacing(options, host),
  };
  return { inputs, options, context, used: resolver.used, warnings };
}

/** A limit bounds the search for a result, and not the work on a result that was found. */
function completed(
  { inputs, options, context }: Prepared,
  result: unknown,
  host: Host,
): Completed<InputSpecs, OptionValues, unknown> {
  const unlimited = pacing(
    { ...context.settings, timeLimit: undefined },
    { ...host, isStopped: undefined, onProgress: () => undefined },
  );
  return { inputs, options, result, context: { ...context, ...unlimited } };
}

function outputOf(analysis: Analysis, key: string): NonNullable<Analysis["outputs"]>[string] {
  const output = new Map(Object.entries(analysis.outputs ?? {})).get(key);
  if (!output) throw inputError(`${analysis.name} has no output "${key}".`);
  return output;
}

export function execute(analysis: Analysis, request: Request, host: Host, wanted: Wanted): Execution {
  const prepared = prepare(analysis, request, host);
  const { inputs, options, context, used, warnings } = prepared;
  const outputs = Object.entries(wanted.outputs ?? {});
  for (const [key, name] of outputs) outputOf(analysis, key).checkName?.(name);
  const required = outputs.flatMap(([key]) => Object.entries(outputOf(analysis, key).requires ?? {}));
  for (const [key, item] of required)
    options[key] = [...new Set([...itemsOf(String(options[key])), item])].join();
  const started = Date.now();
  const { result, outcomes, limit } = analysis.run(inputs, options, context);
  // A search that was stopped must not pass for one that had all its time.
  const cutShort =
    analysis.searchesFor && host.isStopped?.() ? { timeLimit: Math.max(1, Date.now() - started) / 1000 } : {};
  host.onFound?.();
  if (wanted.isShown) analysis.illustrate?.(completed(prepared, result, host));
  const written = outputs.map(([key, name]): [string, Output | undefined] => [
    key,
    outputOf(analysis, key).write(completed(prepared, result, host), name),
  ]);
  const given = [...Object.entries(request.options), ...required].flatMap(([key, value]) =>
    value === undefined ? [] : [key],
  );
  return {
    result,
    verdict: analysis.verdict(result),
    options: { ...Object.fromEntries(given.map((key) => [key, options[key]])), ...cutShort },
    inputs: used,
    warnings: [...warnings],
    limit,
    outcomes: wanted.isShown && outcomes ? packOutcomes(outcomes()) : undefined,
    outputs: Object.fromEntries(written),
  };
}

export function followUp(
  analysis: Analysis,
  request: Request,
  result: unknown,
  host: Host,
  question: FollowUp,
): FollowUpAnswers[FollowUp["type"]] {
  const run = completed(prepare(analysis, request, host), result, host);
  if (question.type === "output") return outputOf(analysis, question.key).write(run, question.name);
  if (question.type === "resume") return analysis.resume?.(run) ?? { inputs: {}, options: {} };
  if (!analysis.explain) throw inputError(`${analysis.name} has no outcomes to explain.`);
  return analysis.explain(run, question.outcome);
}
