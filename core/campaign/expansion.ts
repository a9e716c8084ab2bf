/** Turns a plan into its jobs. Every name and value is checked once, where it stands, before any job is made. */
import * as z from "zod";
import type { Analysis, PlanEntry, Request, Setting } from "../analysis/contract.ts";
import { FaultlineError, inputError, type Location } from "../analysis/errors.ts";
import { type DocumentReader, filesByRole, InputResolver, type UsedInput } from "../analysis/inputs.ts";
import {
  describeOptions,
  type OptionField,
  type OptionValue,
  type OptionValues,
  parseOptions,
  withRunSettings,
} from "../analysis/options.ts";
import { didYouMean } from "../analysis/suggest.ts";
import { product } from "../engines/combinatorics.ts";
import { oneLine, UniqueNames } from "../text/names.ts";
import type { CampaignJob } from "./model.ts";
import { checkJobCount, foldKey, type Plan, type PlanPath } from "./plan.ts";
import { planKeyOf } from "./plan-writer.ts";
import { slotOf } from "./slots.ts";

export interface PlannedJob extends CampaignJob {
  request: Request;
  /** What the request's references stand for. Jobs share these objects. */
  inputs: UsedInput[];
}

/** What one value of the plan adds to a job. */
interface Part {
  label: string;
  inputs: Record<string, UsedInput[]>;
  options: OptionValues;
}

const FILES = "files";
const TRUTHS: Partial<Record<string, boolean>> = {
  true: true,
  yes: true,
  on: true,
  false: false,
  no: false,
  off: false,
};

/** Gives an error the place in the plan that caused it. */
function blaming<Value>(locate: () => Location, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof FaultlineError) || error.problem.location) throw error;
    throw new FaultlineError({ ...error.problem, location: locate() });
  }
}

class EntryExpander {
  readonly #plan: Plan;
  readonly #path: PlanPath;
  readonly #analysis: Analysis;
  readonly #documents: DocumentReader;
  readonly #fields: readonly OptionField[];
  readonly #given = new Set<string>();

  constructor(plan: Plan, index: number, analysis: Analysis, documents: DocumentReader) {
    this.#plan = plan;
    this.#path = ["jobs", index];
    this.#analysis = analysis;
    this.#documents = documents;
    this.#fields = describeOptions(withRunSettings(analysis.options));
  }

  /** What all its jobs share, and the parts along each axis of its matrix. */
  expand({ files = [], matrix = {}, options = {}, requireMerged }: PlanEntry): {
    shared: Part[];
    axes: Part[][];
  } {
    const shared = [
      ...(files.length > 0 ? this.#parts([FILES], [files], false) : []),
      ...Object.entries(options).flatMap(([key, value]) => this.#parts(["options", key], [value], false)),
    ];
    const axes = Object.entries(matrix).map(([key, values]) => this.#parts(["matrix", key], values, true));
    this.#at([], () => this.#checkComplete([...shared, ...axes.map(([first]) => first)]));
    if (requireMerged !== undefined && !this.#analysis.outcomeWording)
      throw inputError(
        `${this.#analysis.name} grades no faults, so it has no coverage to merge.`,
        undefined,
        this.#plan.locate([...this.#path, "require-merged"], "key"),
      );
    return { shared, axes };
  }

  #at<Value>(path: PlanPath, action: () => Value, part?: "key"): Value {
    return blaming(() => this.#plan.locate([...this.#path, ...path], part), action);
  }

  #parts(path: string[], values: Setting[], isAxis: boolean): Part[] {
    const key = this.#at(path, () => this.#claim(path.at(-1) as string, values.length), "key");
    const labels = new Set<string>();
    return values.map((value, index) =>
      this.#at(isAxis ? [...path, index] : path, () => {
        const part = this.#part(key, [value].flat());
        if (labels.has(part.label)) throw inputError(`"${part.label}" is listed twice.`);
        labels.add(part.label);
        return part;
      }),
    );
  }

  /** The analysis's own name for a key, which may be used once. */
  #claim(written: string, valueCount: number): string {
    const { name, inputs, outputs = {} } = this.#analysis;
    const positional = Object.keys(inputs).filter((role) => inputs[role].positional);
    const known = [
      ...Object.keys(inputs),
      ...this.#fields.map(({ key }) => key),
      ...(positional.length > 0 ? [FILES] : []),
    ];
    const key = known.find((candidate) => foldKey(candidate) === foldKey(written));
    if (key === undefined) {
      const isOutput = ["out", "report", ...Object.keys(outputs)].some(
        (output) => foldKey(output) === foldKey(written),
      );
      throw isOutput
        ? inputError("A campaign's jobs write no files.", "Export them from the stored run.")
        : inputError(
            `${name} takes no "${written}".`,
            didYouMean(written, known.map(planKeyOf)) ??
              `faultline ${name} --help lists its inputs and options.`,
          );
    }
    if (valueCount === 0) throw inputError(`"${written}" lists no values.`);
    for (const claimed of key === FILES ? positional : [key]) {
      if (this.#given.has(claimed)) throw inputError(`"${planKeyOf(claimed)}" is given twice.`);
      this.#given.add(claimed);
    }
    return key;
  }

  #part(key: string, values: string[]): Part {
    const field = this.#fields.find((candidate) => candidate.key === key);
    if (field)
      return {
        label: `${planKeyOf(key)} ${oneLine(values.join(","))}`,
        inputs: {},
        options: { [key]: this.#option(field, values) },
      };
    const references =
      key === FILES ? filesByRole(this.#analysis.inputs, values) : { [key]: values.filter(Boolean) };
    const inputs = Object.entries(references).map(
      ([role, names]) => [role, this.#resolve(role, names)] as const,
    );
    const label = inputs
      .flatMap(([, used]) =>
        used.map(({ origin, name, text }) => (origin === "inline" ? oneLine(text) : name)),
      )
      .join(", ");
    return { label: label || `no ${planKeyOf(key)}`, inputs: Object.fromEntries(inputs), options: {} };
  }

  #option({ key, type, repeats }: OptionField, values: string[]): OptionValue | undefined {
    if (type !== "string" && values.length > 1)
      throw inputError(
        `"${planKeyOf(key)}" takes one value.`,
        'For a job with each, list them under "matrix".',
      );
    const text = values.join(repeats ? " " : ",");
    const value =
      type === "boolean"
        ? (TRUTHS[text.toLowerCase()] ?? text)
        : type === "number"
          ? text.replace(/%$/, "")
          : text;
    const schema = z.object({ [key]: withRunSettings(this.#analysis.options).shape[key] as z.ZodType });
    return (parseOptions(schema, { [key]: value }) as OptionValues)[key];
  }

  #resolve(role: string, references: string[]): UsedInput[] {
    const { name, inputs } = this.#analysis;
    const resolver = new InputResolver(this.#documents);
    resolver.resolveAll({ name, inputs: { [role]: inputs[role] } }, { [role]: references });
    const hidden = resolver.used.find(
      (used) => used.origin === "document" && inputs[role].kind.builtIns?.find(used.name),
    );
    if (hidden)
      throw inputError(
        `"${hidden.name}" is the name of a built-in ${inputs[role].kind.noun}.`,
        "Rename the file.",
      );
    return resolver.used;
  }

  #checkComplete(parts: Part[]): void {
    const { inputs, options } = this.#analysis;
    for (const role of Object.keys(inputs)) {
      if (this.#given.has(role) || inputs[role].ifAbsent) continue;
      const place = inputs[role].positional ? FILES : planKeyOf(role);
      throw inputError(`this job needs "${place}": ${inputs[role].help}`);
    }
    // What a document supplies is known only when the job reads it.
    if (!Object.keys(inputs).some((role) => this.#given.has(role) && inputs[role].kind.supplies))
      parseOptions(
        withRunSettings(options),
        Object.assign({}, ...parts.map((part) => part.options)) as OptionValues,
      );
  }
}

function requestOf(analysis: Analysis, parts: Part[]): Pick<PlannedJob, "request" | "inputs"> {
  const byRole = Object.assign({}, ...parts.map(({ inputs }) => inputs)) as Partial<Part["inputs"]>;
  const roles = Object.keys(analysis.inputs).filter((role) => byRole[role]);
  const usedAs = (role: string): UsedInput[] => byRole[role] ?? [];
  const referenceOf = ({ origin, name, text }: UsedInput): string => (origin === "inline" ? text : name);
  return {
    inputs: roles.flatMap(usedAs),
    request: {
      analysis: analysis.name,
      inputs: Object.fromEntries(roles.map((role) => [role, usedAs(role).map(referenceOf)])),
      options: Object.assign({}, ...parts.map(({ options }) => options)) as OptionValues,
    },
  };
}

/** `analyses` has that of each entry. */
export function expandPlan(plan: Plan, analyses: Analysis[], documents: DocumentReader): PlannedJob[] {
  checkJobCount(plan);
  if (plan.entries.length === 0)
    throw inputError(
      "this plan has no jobs",
      'Add one, such as "- analysis: ram coverage".',
      plan.locate(["jobs"], "key"),
    );
  const slots = new UniqueNames();
  return plan.entries.flatMap((entry, index) => {
    const analysis = analyses[index];
    const { shared, axes } = new EntryExpander(plan, index, analysis, documents).expand(entry);
    const fixed = shared.filter(({ inputs }) => Object.keys(inputs).length > 0).map(({ label }) => label);
    return Array.from(product(axes), (parts): PlannedJob => {
      const coordinates = parts.map(({ label }) => label);
      const label =
        (coordinates.length > 0 ? coordinates : entry.files?.length ? fixed.slice(0, 1) : fixed).join(
          " · ",
        ) || analysis.title;
      const slot = slots.claim(
        slotOf(
          entry.name ?? analysis.name,
          coordinates,
          fixed,
          shared.map((part) => part.label),
        ),
      );
      return { entry: index, slot, label, coordinates, ...requestOf(analysis, [...shared, ...parts]) };
    });
  });
}
