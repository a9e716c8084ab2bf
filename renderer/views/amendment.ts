/** Lets a picture change the options of the analysis that it comes from. The screen around it decides what that means. */
import { getContext, setContext } from "svelte";
import type { OptionValues } from "../../core/analysis/options.ts";

type Amend = (changed: OptionValues) => void;

const KEY = Symbol("amendment");

export function provideAmendment(amend: Amend): void {
  setContext(KEY, amend);
}

export function useAmendment(): Amend {
  return getContext<Amend>(KEY);
}
