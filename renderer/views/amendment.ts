/** Lets a picture change the request of the analysis that it comes from. The screen around it decides what that means. */
import { getContext, setContext } from "svelte";
import type { OptionValues } from "../../core/analysis/options.ts";

/** `inputs` are the documents for some roles. */
type Amend = (changed: OptionValues, inputs?: Record<string, string[]>) => void;

const KEY = Symbol("amendment");

export function provideAmendment(amend: Amend): void {
  setContext(KEY, amend);
}

export function useAmendment(): Amend {
  return getContext<Amend>(KEY);
}
