/** Runs one request against its analysis, on whatever thread the caller is on. */
import type { Analysis, Context, OutcomeKey, Request, Source, Verdict } from "./contract.ts";
import { cancelledError, inputError, type Problem, timeLimitError } from "./errors.ts";
import { type DocumentReader, InputResolver, type UsedInput } from "./inputs.ts";
import { type OptionValues, parseOptions, runSettings, type RunSettings } from "./options.ts";
import type { OutcomeTable } from "./outcomes.ts";
import type { View } from "./views.ts";

/** What a job needs from whoever runs it. */
export interface Host {
  documents: DocumentReader;
  isCancelled(): boolean;
  onProgress(fraction: number): void;
}

export interface Execution {
  result: unknown;
  verdict: Verdict;
  /** The options given outright, checked and typed. */
  options: OptionValues;
  inputs: UsedInput[];
  warnings: string[];
  limit?: Problem;
  outcomes?: OutcomeTable;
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
  const started = Date.now();
  let reported = started;
  const checkpoint = (): void => {
    if (host.isCancelled()) throw cancelledError();
    const { timeLimit } = settings;
    if (timeLimit !== undefined && Date.now() - started > timeLimit * 1000) throw timeLimitError(timeLimit);
  };
  const progress = (done: number, total: number): void => {
    checkpoint();
    if (Date.now() - reported < PROGRESS_INTERVAL_MS) return;
    reported = Date.now();
    host.onProgress(done / total);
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

  const options = parseOptions(runSettings.extend(analysis.options.shape), values) as OptionValues &
    RunSettings;
  const context: Context = {
    settings: options,
    warn,
    include: (name, kind) => resolver.include(name, kind),
    ...pacing(options, host),
  };
  return { inputs, options, context, used: resolver.used, warnings };
}

export function execute(analysis: Analysis, request: Request, host: Host, withOutcomes: boolean): Execution {
  const { inputs, options, context, used, warnings } = prepare(analysis, request, host);
  const { result, outcomes, limit } = analysis.run(inputs, options, context);
  const given = Object.keys(request.options).filter((key) => request.options[key] !== undefined);
  return {
    result,
    verdict: analysis.verdict(result),
    options: Object.fromEntries(given.map((key) => [key, options[key]])),
    inputs: used,
    warnings: [...warnings],
    limit,
    outcomes: withOutcomes ? outcomes?.() : undefined,
  };
}

export function explain(analysis: Analysis, request: Request, host: Host, outcome: OutcomeKey): View[] {
  if (!analysis.explain) throw inputError(`${analysis.name} has no outcomes to explain.`);
  const { inputs, options, context } = prepare(analysis, request, host);
  return analysis.explain(inputs, options, outcome, context);
}
