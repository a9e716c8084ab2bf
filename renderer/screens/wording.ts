/** The core names options by their flags, and a form by their labels. */
import { flagOf } from "../../core/analysis/command-line.ts";
import type { Problem } from "../../core/analysis/errors.ts";
import type { AnalysisInfo } from "../../core/project/workbench/api.ts";

const FLAG = /--[a-z][a-z-]*/g;

export function inWordsOfTheForm(problem: Problem, { fields, inputs }: AnalysisInfo): Problem {
  const labels = new Map([
    ...fields.map(({ key, label }) => [flagOf(key), label] as const),
    ...inputs.map(({ role, label }) => [flagOf(role), label] as const),
  ]);
  const reword = (text: string): string =>
    text.replace(FLAG, (flag) => (labels.has(flag) ? `“${labels.get(flag)}”` : flag));
  return { ...problem, message: reword(problem.message), hint: problem.hint && reword(problem.hint) };
}

export function blames(problem: Problem | undefined, key: string): boolean {
  return problem?.message.match(FLAG)?.includes(flagOf(key)) ?? false;
}
