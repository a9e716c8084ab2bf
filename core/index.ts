/** What the `faultline` package exports. */
import type * as z from "zod";
import type { Analysis, Reference } from "./analysis/contract.ts";
import { FaultlineError } from "./analysis/errors.ts";
import type { OptionValues, runSettings } from "./analysis/options.ts";
import { publicResult } from "./analysis/record.ts";
import type { Analyses } from "./catalog.ts";
import { runJob } from "./project/jobs.ts";
import { Pool } from "./project/pool.ts";
import { diskShelf } from "./project/shelf.ts";

export { FaultlineError };

export type AnalysisName = keyof Analyses;

type Specs<Name extends AnalysisName> = Analyses[Name]["inputs"];
type OptionalRoles<Name extends AnalysisName> = {
  [Role in keyof Specs<Name>]: Specs<Name>[Role] extends { ifAbsent: string } ? Role : never;
}[keyof Specs<Name>];

/** For each input: a built-in name, a path, inline notation or `{ name, text }`; or a list of those. */
export type InputsOf<Name extends AnalysisName> = Record<
  Exclude<keyof Specs<Name>, OptionalRoles<Name>>,
  Reference | Reference[]
> &
  Partial<Record<OptionalRoles<Name>, Reference | Reference[]>>;

/** The flags of the command in camel case: `--back-to-back` is `backToBack`. */
export type OptionsOf<Name extends AnalysisName> = z.input<Analyses[Name]["options"]> &
  z.input<typeof runSettings>;

/** What the command prints with `--json`. */
export type ResultOf<Name extends AnalysisName> = Omit<ReturnType<Analyses[Name]["run"]>["result"], "kept">;

let pool: Pool | undefined;

/**
 * Runs an analysis on a worker thread. Bad input rejects with a `FaultlineError`; a missed target does not. At a
 * limit, the result has `limitReached` if anything is known so far, and otherwise the promise rejects.
 */
export async function run<Name extends AnalysisName>(
  name: Name,
  inputs: InputsOf<Name>,
  options?: OptionsOf<Name>,
): Promise<ResultOf<Name>> {
  const given = Object.entries(
    inputs as Record<keyof Analysis["inputs"], Reference | Reference[] | undefined>,
  );
  const request = {
    analysis: name,
    inputs: Object.fromEntries(given.map(([role, references]) => [role, [references ?? []].flat()])),
    options: (options ?? {}) as OptionValues,
  };
  const { record } = await runJob((pool ??= new Pool()), request, { shelf: diskShelf, isShown: false });
  // The same as --json prints: no field that is undefined.
  return JSON.parse(JSON.stringify(publicResult(record.result))) as ResultOf<Name>;
}
