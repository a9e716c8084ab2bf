/** A CAM design: a named geometry, with what its tester can see, that supplies those options to any CAM analysis. */
import type { DocumentKind, InputSpec, Source, Warn } from "../analysis/contract.ts";
import { inputError, toProblem } from "../analysis/errors.ts";
import { plural } from "../analysis/format.ts";
import { parseOptions } from "../analysis/options.ts";
import { type Line, linesOf } from "../text/lines.ts";
import { contentOf, refuseAsAmbiguous } from "../text/settings.ts";
import { designLines } from "./design-lines.ts";
import { type CamOptions, camOptions, readOutputs } from "./options.ts";

/** The settings that it leaves out come from the test. */
export type CamDesign = Partial<CamOptions> & Pick<CamOptions, "words" | "bits">;

/** One word and then a value that some setting takes. Any other first line is a title. */
const MISTYPED_SETTING = /^\s*[\w-]+[\s:=,;]+([\d.,]+|binary|ternary|yes|no|low|high|(read|hit)\b.*)$/i;

/** What a spreadsheet makes of yes and no. */
const TRUTHS = new Map(Object.entries({ true: "yes", false: "no", 1: "yes", 0: "no" }));

function readSetting(line: Line, values: Partial<CamOptions>): Partial<CamOptions> {
  const expected = "Expected words, bits, cell, valid, priority or observe.";
  const { key, written, complain } = designLines.read(line, values, expected);
  if (key === "observe") return { observe: readOutputs(written, complain).join(",") };
  if (/^\d+[.,]\d{3}$/.test(written)) refuseAsAmbiguous(written, complain);
  const value = key === "valid" ? (TRUTHS.get(written.toLowerCase()) ?? written) : written;
  try {
    return { [key]: parseOptions(camOptions, { [key]: value })[key] };
  } catch (error) {
    const { message, hint } = toProblem(error);
    return complain(message.replace(/^--|\.$/g, ""), hint);
  }
}

export function readDesign(source: Source, warn: Warn): CamDesign {
  const values: Partial<CamOptions> = {};
  const lines = linesOf(source).filter((line) => contentOf(line.text).trim() !== "");
  for (const line of lines) {
    const looksLikeSetting = designLines.keyOf(line.text) ?? MISTYPED_SETTING.test(contentOf(line.text));
    if (line === lines[0] && !looksLikeSetting) line.skipAsTitle(warn);
    else Object.assign(values, readSetting(line, values));
  }
  for (const key of ["words", "bits"]) {
    if (!(key in values))
      throw inputError(`${source.name} does not give "${key}".`, `Add a line such as "${key} 32".`);
  }
  return values as CamDesign;
}

export const designKind: DocumentKind = {
  id: "cam-design",
  noun: "CAM design",
  folder: "Memories",
  reviewable: true,
  extensions: [".camdesign"],
  template: "words 16\nbits 8\ncell binary\nvalid yes\npriority low\nobserve read,hit\n",
  recognise: (text) =>
    (["words", "bits"] as const).every((key) => /^\d/.test(designLines.valueIn(text, key))),
  check(source, warn) {
    const { words, bits, cell, valid, observe } = readDesign(source, warn);
    return [
      `${plural(words, "word")} × ${plural(bits, "bit")}`,
      cell,
      valid === "yes" && "with valid bits",
      observe && `seen through ${observe.replaceAll(",", ", ")}`,
    ]
      .filter(Boolean)
      .join("; ");
  },
  isInline: (reference) => reference.includes("\n"),
  supplies: readDesign,
};

/** Its role is `memory` in every analysis. */
export const designInput = {
  kind: designKind,
  label: "Memory",
  help: "a CAM design, which supplies words, bits, cell, valid bits, priority and observed outputs",
  ifAbsent: "None: the options below describe the memory",
} satisfies InputSpec;
