/** An entry of a plan as the rows of a form, and each row's change as changes to the plan. */
import type { PlanEntry, Setting } from "../../core/analysis/contract.ts";
import type { OptionField } from "../../core/analysis/options.ts";
import { foldKey } from "../../core/campaign/plan.ts";
import { type PlanChange, planKeyOf } from "../../core/campaign/plan-writer.ts";
import type { AnalysisInfo } from "../../core/project/workbench/api.ts";

export type InputInfo = AnalysisInfo["inputs"][number];

export interface Row {
  key: string;
  /** Each gives jobs of its own if the row is an axis; otherwise they all go to every job. */
  values: Setting[];
  isAxis: boolean;
}

function valueAt<Value>(table: Record<string, Value> = {}, key: string): Value | undefined {
  return Object.entries(table).find(([written]) => foldKey(written) === foldKey(key))?.[1];
}

export function rowOf({ matrix, options, files = [] }: PlanEntry, key: string): Row {
  const axis = valueAt(matrix, key);
  const shared = key === "files" && files.length > 0 ? files : valueAt(options, key);
  return { key, values: axis ?? [shared ?? []].flat().filter(Boolean), isAxis: axis !== undefined };
}

/** Moves the row between the matrix and the options if need be. */
export function changesFor({ key, values, isAxis }: Row, isOption = false): PlanChange[] {
  const name = planKeyOf(key);
  const places = { axis: ["matrix", name], shared: key === "files" ? [name] : ["options", name] };
  const flat = values.flat();
  const value = isAxis
    ? values
    : flat.length === 1 && key !== "files"
      ? flat[0]
      : isOption
        ? flat.join(",")
        : flat;
  return [
    [isAxis ? places.shared : places.axis],
    ...(key === "files" ? [[["options", name]] as PlanChange] : []),
    [isAxis ? places.axis : places.shared, values.length > 0 ? value : undefined],
  ];
}

/** A plan that gives the command's arguments as `files` has one row for them all. */
export function inputsOf(entry: PlanEntry, { inputs }: AnalysisInfo): InputInfo[] {
  const positional = inputs.filter((input) => input.positional);
  const usesFiles = positional.length > 0 && rowOf(entry, "files").values.length > 0;
  if (!usesFiles) return inputs;
  const files: InputInfo = {
    ...positional[0],
    role: "files",
    label: positional.map(({ label }) => label).join(", "),
    otherKinds: positional.flatMap(({ kind, otherKinds }) => [kind, ...otherKinds]),
    multiple: positional.length > 1 || positional[0].multiple,
  };
  return [files, ...inputs.filter((input) => !input.positional)];
}

/** Several values give a job each, except of inputs that only add to another, as cell libraries do. */
export function spreadsByDefault({ multiple, ifAbsent }: InputInfo): boolean {
  return !(multiple && ifAbsent);
}

export function setOptions(entry: PlanEntry, fields: OptionField[]): OptionField[] {
  return fields.filter(
    ({ key }) => valueAt(entry.options, key) !== undefined || valueAt(entry.matrix, key) !== undefined,
  );
}

export function startingEntry({ name, inputs, suggestedOptions }: AnalysisInfo): PlanEntry {
  const builtIn = inputs.flatMap(({ role, suggested = [] }) => {
    const names = suggested.filter((reference) => typeof reference === "string");
    return names.length > 0 ? [[role, names] as const] : [];
  });
  // Input changes that were suggested for a sample network fit no other.
  const options = Object.entries(suggestedOptions).map(([key, value]) =>
    key === "set" ? ["all", "true"] : [key, String(value)],
  );
  return {
    analysis: name,
    matrix: Object.fromEntries(builtIn),
    options: Object.fromEntries(options) as PlanEntry["options"],
  };
}
