/** The settings of a CAM, as flags. Those that are left out come from a design, and then from the test. */
import * as z from "zod";
import { inputError } from "../analysis/errors.ts";
import { itemsOf, option } from "../analysis/options.ts";
import { didYouMean } from "../analysis/suggest.ts";
import type { Complain } from "../text/lines.ts";
import { type Cam, MAX_BITS, MAX_WORDS, type Output, OUTPUTS } from "./model.ts";

/** From the test, if there is one and it says. */
const AUTOMATIC = "automatic";

export const camOptions = z.object({
  words: option(z.int().min(1).max(MAX_WORDS).default(4), {
    label: "Words",
    help: "words in the memory",
    placeholder: "N",
    usual: true,
  }),
  bits: option(z.int().min(1).max(MAX_BITS).default(4), {
    label: "Bits",
    help: "bits in a word",
    placeholder: "B",
    usual: true,
  }),
  observe: option(z.string().optional(), {
    label: "Observed outputs",
    help: `what the tester sees, separated by commas: ${OUTPUTS.join(", ")}`,
    placeholder: "LIST",
    repeats: true,
    someOf: OUTPUTS,
    ifUnset: AUTOMATIC,
    usual: true,
  }),
  cell: option(z.enum(["binary", "ternary"]).optional(), {
    label: "Cell",
    help: "a ternary cell may also store x, which matches any key",
    ifUnset: AUTOMATIC,
  }),
  valid: option(z.enum(["no", "yes"]).optional(), {
    label: "Valid bits",
    help: "whether each word has a valid bit",
    ifUnset: AUTOMATIC,
  }),
  priority: option(z.enum(["low", "high"]).optional(), {
    label: "Priority",
    help: "which matching address wins",
    ifUnset: AUTOMATIC,
  }),
});

/** With what it takes to write a test out. */
export const testOptions = z.object({
  ...camOptions.shape,
  any: option(z.enum(["up", "down"]).default("up"), {
    label: "Order of any(…)",
    help: "the direction in which any(…) runs",
    ofTest: true,
  }),
  param: option(z.string().optional(), {
    label: "Parameters",
    help: "gives a param of a test another value; may repeat",
    placeholder: "NAME=n",
    repeats: true,
    ofTest: true,
  }),
});

export type CamOptions = z.output<typeof camOptions>;
export type TestOptions = z.output<typeof testOptions>;

/** What a `memory` line may give. */
export type Settings = Partial<Omit<Cam, "words" | "bits">>;

const refuseFlag: Complain = (message, hint) => {
  throw inputError(`--observe: ${message}.`, hint);
};

export function readOutputs(list: string, complain = refuseFlag): Output[] {
  const names = itemsOf(list.toLowerCase());
  const expected = `Expected some of ${OUTPUTS.join(", ")}.`;
  const unknown = names.find((name) => !OUTPUTS.includes(name as Output));
  if (unknown !== undefined)
    complain(`unknown output "${unknown}"`, didYouMean(unknown, OUTPUTS) ?? expected);
  if (names.length === 0) complain("no output is named", expected);
  return OUTPUTS.filter((output) => names.includes(output));
}

/** Options win over the settings of a test, and those over the defaults. */
export function camOf(options: CamOptions, settings: Settings = {}): Cam {
  return {
    words: options.words,
    bits: options.bits,
    cell: options.cell ?? settings.cell ?? "binary",
    valid: options.valid === undefined ? (settings.valid ?? false) : options.valid === "yes",
    priority: options.priority ?? settings.priority ?? "low",
    observe:
      options.observe === undefined ? (settings.observe ?? ["read", "hit"]) : readOutputs(options.observe),
  };
}
