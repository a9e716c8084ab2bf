/** The search for constraints, with its result verified afresh from the text that it gives. */
import { type Problem, untilLimit } from "../../analysis/errors.ts";
import { plural } from "../../analysis/format.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { type Chain, readChains, spellChain } from "../constraints/chains.ts";
import { searchConstraints } from "../constraints/search.ts";
import { CHECKS } from "../engine/survey.ts";
import { inquire } from "./blame.ts";
import type { Setup } from "./setup.ts";
import { verification, type Verification } from "./verification.ts";

export interface Found {
  /** Null if a limit has cut the search short. */
  sufficient: boolean | null;
  chains: Chain[];
  /** Under the given constraints and these; or, if none suffice, under those with which the search was stuck. */
  verified?: Verification;
  limit?: Problem;
}

export function readLines(name: string, lines: string[]): Chain[] {
  return readChains({ name, text: lines.join("\n") }, NO_WARNINGS);
}

export function findConstraints(setup: Setup, rejected: string[]): Found {
  const { gates, given, wantsComplete: keepsComplete, budget } = setup;
  // Freezing the circuit is never a repair.
  const checks = CHECKS.filter((check) => check === "deadlock" || setup.checks.includes(check));
  const barred = new Set(readLines("--reject", rejected).map(spellChain));
  const request = { gates, given, checks: new Set(checks), keepsComplete, rejected: barred };
  const found: Found = { sufficient: null, chains: [] };
  const limit = untilLimit(() => {
    const end = searchConstraints(request, budget);
    const lines = (Array.isArray(end) ? end : end.chosen).map(({ chain }) => spellChain(chain));
    const chains = readLines("the suggested constraints", lines);
    const { result, limit: reached } = verification(setup, chains, checks);
    found.verified = result;
    if (Array.isArray(end)) {
      if (result.holds === false)
        throw new Error("The suggested constraints do not pass their verification.");
      Object.assign(found, { sufficient: result.holds, chains, limit: result.holds ? undefined : reached });
      return;
    }
    found.sufficient = false;
    const { check, trace, loop } = end.counterexample ?? {};
    if (!check || !trace) return;
    const { witness, blame } = inquire(setup.stepper(chains), check, trace, loop);
    [result.traces[check], result.blame[check]] = [witness.steps, blame];
    result.kept.witnesses = [witness];
  });
  return { ...found, limit: limit ?? found.limit };
}

export function describeFound({ sufficient, chains, verified }: Found): string {
  if (sufficient === null) return "The search for constraints was cut short.";
  if (sufficient)
    return chains.length === 0
      ? "No further constraint is needed."
      : `${plural(chains.length, "constraint")} would make it pass, and none can be left out.`;
  const [{ title, summary }] =
    verified?.kept.witnesses.concat({ title: "a limit was reached", summary: "", steps: [] }) ?? [];
  return `No chain constraint removes this: ${title.replace(/^(It|The)\b/, (word) => word.toLowerCase())}. ${summary}`.trim();
}
