/**
 * Reads a campaign plan, in YAML or JSON. Every value is read as text, so that the background 0101 keeps its zeros;
 * the analysis that takes it gives it its type.
 */
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import {
  type DocumentKind,
  type PlanEntry,
  type Setting,
  SEVERITIES,
  type Source,
} from "../analysis/contract.ts";
import { type FaultlineError, inputError, limitError, type Location } from "../analysis/errors.ts";
import { formatCount, plural } from "../analysis/format.ts";
import { didYouMean } from "../analysis/suggest.ts";
import { linesOf } from "../text/lines.ts";
import { stemOf } from "../text/names.ts";

/** The way to a value, with keys in any spelling. */
export type PlanPath = (string | number)[];

export interface Plan {
  name: string;
  entries: PlanEntry[];
  /** The place of a value or of its key; if there is none, of the nearest thing around it. */
  locate(path: PlanPath, part?: "key"): Location;
}

const MAX_JOBS = 100_000;
const MAX_PLAN_LENGTH = 4 * 2 ** 20;
const PLAN_KEYS = ["name", "jobs"];
const ENTRY_KEYS = ["name", "analysis", "files", "matrix", "options", "require-merged", "severity"];

/** `--back-to-back`, `back_to_back` and `backToBack` are one key. */
export function foldKey(key: string): string {
  return key.toLowerCase().replace(/[-_\s]/g, "");
}

export function parsePlanText(text: string, lineCounter?: LineCounter): Document {
  return parseDocument(text, { schema: "failsafe", merge: true, prettyErrors: false, lineCounter });
}

/** The path with its keys as the text spells them, as far as it has them. */
export function spelt(document: Document, path: PlanPath): PlanPath {
  return path.reduce<PlanPath>((known, step) => {
    const node = document.getIn(known, true);
    const keys = isMap(node) ? node.items.map(({ key }) => String(isScalar(key) ? key.value : key)) : [];
    return [...known, keys.find((key) => foldKey(key) === foldKey(String(step))) ?? step];
  }, []);
}

class PlanReader {
  readonly #source: Source;
  readonly #counter = new LineCounter();
  readonly #document: Document;

  constructor(source: Source) {
    this.#source = source;
    if (source.text.length > MAX_PLAN_LENGTH)
      throw limitError(`${source.name} is longer than a plan may be, 4 MB.`, "List the jobs in a matrix.");
    this.#document = parsePlanText(source.text, this.#counter);
  }

  read(): Plan {
    const top = this.#fields(this.#values(), [], PLAN_KEYS);
    const jobs = top.get("jobs") ?? "";
    if (!top.has("jobs") || (jobs !== "" && !Array.isArray(jobs)))
      throw this.#error(
        ["jobs"],
        "a plan needs a list of jobs",
        'Under "jobs:", begin each with "- analysis: …".',
      );
    const name = this.#text(top.get("name") ?? "", ["name"]).trim() || stemOf(this.#source.name);
    if (name.length > 200 || /\p{Cc}/u.test(name))
      throw this.#error(["name"], "a name has at most 200 characters, on one line");
    return {
      name,
      entries: ((jobs || []) as unknown[]).map((entry, index) => this.#entry(entry, ["jobs", index])),
      locate: (path, part) => this.#locate(path, part),
    };
  }

  #values(): unknown {
    const error = this.#document.errors.at(0);
    if (error) {
      const hint = 'A plan is YAML or JSON. Quote a value that holds ": ", "#", a comma or a bracket.';
      throw inputError(error.message, hint, this.#span(...error.pos));
    }
    try {
      return this.#document.toJS({ mapAsMap: true, maxAliasCount: 10_000 });
    } catch (problem) {
      throw this.#error([], (problem as Error).message);
    }
  }

  #entry(value: unknown, path: PlanPath): PlanEntry {
    const fields = this.#fields(value, path, ENTRY_KEYS);
    const textOf = (key: string): string | undefined =>
      this.#text(fields.get(foldKey(key)) ?? "", [...path, key]).trim() || undefined;
    const analysis = textOf("analysis")?.toLowerCase().replace(/\s+/g, " ");
    if (!analysis)
      throw this.#error(path, "this job names no analysis", 'Expected such as "analysis: ram coverage".');
    const severity = SEVERITIES.find((known) => known === textOf("severity")?.toLowerCase());
    if (!severity && textOf("severity"))
      throw this.#error([...path, "severity"], `a severity is one of ${SEVERITIES.join(", ")}`);
    const merged = textOf("require-merged");
    const requireMerged = merged === undefined ? undefined : Number(merged.replace(/%$/, ""));
    if (requireMerged !== undefined && !(requireMerged >= 0 && requireMerged <= 100))
      throw this.#error([...path, "require-merged"], `"${merged}" is not a percentage from 0 to 100`);

    const table = <Value>(
      key: string,
      read: (value: unknown, at: PlanPath) => Value,
    ): Record<string, Value> =>
      Object.fromEntries(
        this.#pairs(fields.get(key) ?? "", [...path, key]).map(([name, given]) => [
          name,
          read(given, [...path, key, name]),
        ]),
      );
    return {
      name: textOf("name"),
      analysis,
      files: [this.#setting(fields.get("files") || [], [...path, "files"])].flat(),
      matrix: table("matrix", (given, at) =>
        Array.isArray(given)
          ? given.map((item, index) => this.#setting(item, [...at, index]))
          : [this.#text(given, at)].filter(Boolean),
      ),
      options: table("options", (given, at) => this.#setting(given, at)),
      requireMerged,
      severity,
    };
  }

  #pairs(value: unknown, path: PlanPath): [string, unknown][] {
    if (value === "") return [];
    if (!(value instanceof Map)) throw this.#error(path, 'expected lines of "key: value"');
    const seen = new Set<string>();
    return [...(value as Map<unknown, unknown>)].map(([given, item]) => {
      const key = this.#text(given, path);
      if (seen.has(foldKey(key)))
        throw this.#error([...path, key], `"${key}" is given twice`, undefined, "key");
      seen.add(foldKey(key));
      return [key, item ?? ""];
    });
  }

  #fields(value: unknown, path: PlanPath, known: string[]): Map<string, unknown> {
    return new Map(
      this.#pairs(value ?? "", path).map(([key, item]) => {
        if (known.some((name) => foldKey(name) === foldKey(key))) return [foldKey(key), item];
        const hint = didYouMean(key, known) ?? `Expected one of ${known.join(", ")}.`;
        throw this.#error([...path, key], `unknown key "${key}"`, hint, "key");
      }),
    );
  }

  #setting(value: unknown, path: PlanPath): Setting {
    return Array.isArray(value)
      ? value.map((item, index) => this.#text(item, [...path, index]))
      : this.#text(value, path);
  }

  #text(value: unknown, path: PlanPath): string {
    if (typeof value === "string") return value;
    throw this.#error(path, "expected a single value", "Put notation that has braces or brackets in quotes.");
  }

  #error(path: PlanPath, message: string, hint?: string, part?: "key"): FaultlineError {
    return inputError(message, hint, this.#locate(path, part));
  }

  #locate(wanted: PlanPath, part?: "key"): Location {
    const path = spelt(this.#document, wanted);
    const parent = this.#document.getIn(path.slice(0, -1), true);
    const node =
      part && isMap(parent)
        ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
        : this.#document.getIn(path, true);
    if (isNode(node) && node.range) return this.#span(node.range[0], node.range[1]);
    return path.length === 0 ? this.#span(0, 1) : this.#locate(path.slice(0, -1));
  }

  #span(from: number, to: number): Location {
    const { line: number, col: column } = this.#counter.linePos(from);
    const lines = linesOf(this.#source);
    const line = lines[Math.min(Math.max(number, 1), lines.length) - 1];
    return line.locate(column - 1, Math.max(1, Math.min(to - from, line.text.length - column + 1)));
  }
}

export function readPlan(source: Source): Plan {
  return new PlanReader(source).read();
}

export function countJobs(entries: PlanEntry[]): number {
  return entries.reduce(
    (sum, { matrix = {} }) => sum + Object.values(matrix).reduce((count, axis) => count * axis.length, 1),
    0,
  );
}

export function checkJobCount(plan: Plan): void {
  const count = countJobs(plan.entries);
  if (count > MAX_JOBS)
    throw limitError(
      `this plan has ${count > 1e15 ? "far" : formatCount(count) + " jobs,"} more than the ${formatCount(MAX_JOBS)} jobs that one may have`,
      "Split it into several campaigns.",
      plan.locate(["jobs"], "key"),
    );
}

export const planKind: DocumentKind = {
  id: "plan",
  noun: "campaign plan",
  folder: "Campaigns",
  extensions: [".yaml", ".yml"],
  template: "jobs:\n",
  recognise: (text) => /\bjobs"?\s*:[^]*\banalysis"?\s*:/i.test(text),
  check: (source) => plural(countJobs(readPlan(source).entries), "job"),
};
