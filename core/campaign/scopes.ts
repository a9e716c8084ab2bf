/**
 * What a run is about. Runs of one design merge and share their waivers: they have the same area, and the same inputs
 * and options apart from those that are `ofTest`.
 */
import type { Analysis } from "../analysis/contract.ts";
import { describeOptions, type OptionValue } from "../analysis/options.ts";
import type { RecordedInput, RunRecord } from "../analysis/record.ts";
import { clip, oneLine } from "../text/names.ts";
import { planKeyOf } from "./plan-writer.ts";

export interface Scope {
  /** Stays the same while its documents are edited or renamed. */
  key: string;
  /** Changes with any of its texts. */
  basis: string;
  title: string;
  inputs: RecordedInput[];
}

type Given = Pick<RunRecord, "inputs" | "options">;
export type GivenOption = [key: string, value: OptionValue];

const LONGEST_INLINE = 40;

export function nameOf({ name, text }: RecordedInput): string {
  return text === undefined ? name : clip(oneLine(text), LONGEST_INLINE);
}

export function describeOption([key, value]: GivenOption): string {
  return value === true ? planKeyOf(key) : `${planKeyOf(key)} ${value}`;
}

/** The analysis's own options that differ from their defaults. Limits and the seed are none of them. */
function ownOptions(
  analysis: Analysis,
  { options }: Given,
  isWanted: (ofTest: boolean) => boolean,
): GivenOption[] {
  return describeOptions(analysis.options)
    .filter(
      ({ key, default: usual, ofTest = false }) => isWanted(ofTest) && (options[key] ?? usual) !== usual,
    )
    .map(({ key }): GivenOption => [key, options[key] as OptionValue])
    .sort(([one], [other]) => (one < other ? -1 : 1));
}

export function isOfTest({ inputs }: Analysis, { role }: RecordedInput): boolean {
  return Object.hasOwn(inputs, role) && inputs[role].ofTest === true;
}

function scopeOf(analysis: Analysis, owner: string, given: RecordedInput[], options: GivenOption[]): Scope {
  const named = given.filter(({ role }) => role !== "include");
  const identities = named.map(({ role, documentId, origin, name, hash }) =>
    JSON.stringify([role, documentId ?? (origin === "inline" ? hash : name)]),
  );
  const leads = ({ role }: RecordedInput): number =>
    Number(analysis.inputs[role].positional === true || analysis.inputs[role].kind.supplies !== undefined);
  const names = named.toSorted((one, other) => leads(other) - leads(one)).map(nameOf);
  return {
    key: JSON.stringify([owner, identities.sort(), options]),
    basis: given
      .map(({ hash }) => hash)
      .sort()
      .join(" "),
    title: [...names, ...options.map(describeOption)].join(" · "),
    inputs: given,
  };
}

/** The scope of its faults and its warnings. */
export function designScope(analysis: Analysis, run: Given): Scope {
  const inputs = run.inputs.filter((input) => !isOfTest(analysis, input));
  return scopeOf(
    analysis,
    analysis.name.split(" ")[0],
    inputs,
    ownOptions(analysis, run, (ofTest) => !ofTest),
  );
}

/** The scope of its verdict, which rests on the test too. Accepting one verdict is not accepting another. */
export function verdictScope(analysis: Analysis, run: Given & Pick<RunRecord, "verdict" | "status">): Scope {
  const scope = scopeOf(analysis, analysis.name, run.inputs, [
    ...ownOptions(analysis, run, () => true),
    ...seedOf(analysis, run),
  ]);
  const isOpen = run.status === "limit" && run.verdict.status === "none";
  return { ...scope, basis: `${scope.basis} ${isOpen ? "limit" : run.verdict.sentence}` };
}

function seedOf({ seeded }: Analysis, { options: { seed = 1 } }: Given): GivenOption[] {
  return seeded && seed !== 1 ? [["seed", seed]] : [];
}

/** What tells its test from the others of its design. */
export function testOptions(analysis: Analysis, run: Given): GivenOption[] {
  return [
    ...ownOptions(analysis, run, (ofTest) => ofTest).filter(([key]) => key !== "require"),
    ...seedOf(analysis, run),
  ];
}
