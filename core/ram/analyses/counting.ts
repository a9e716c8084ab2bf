/** The options that say what is counted, and their reading into the settings of an array. */
import * as z from "zod";
import { inputError } from "../../analysis/errors.ts";
import { option } from "../../analysis/options.ts";
import type { ArraySettings } from "../array/model.ts";
import { arrayOptions, readContents } from "./laying-out.ts";
import { gradingOptions, listItems, scopeOf } from "./options.ts";

export const countingOptions = z.object({
  each: option(z.string().optional(), {
    label: "Count each",
    help: "count each position, each content of the array, or both, as an instance of its own",
    placeholder: "position|content|position,content",
  }),
  samples: option(z.int().min(1).max(10_000_000).optional(), {
    label: "Samples",
    ofTest: true,
    help: "estimate the chance of detection from so many random instances, positions and contents",
    placeholder: "N",
  }),
  ...gradingOptions.shape,
  init: option(z.string().default("any"), {
    label: "Contents",
    help: "what the cells hold at the start: any, or a pattern such as 0, 1 or 01/10",
    placeholder: "any|PATTERN",
  }),
  ...arrayOptions.shape,
});

export function arraySettingsOf(options: z.output<typeof countingOptions>): ArraySettings {
  const { samples, any, backToBack } = options;
  const counted = listItems(options.each?.toLowerCase() ?? (samples ? "position" : ""));
  const unknown = counted.find((item) => item !== "position" && item !== "content");
  if (unknown !== undefined)
    throw inputError(
      `--each: "${unknown}" cannot be counted.`,
      "Expected position, content or position,content.",
    );
  const [scope, contents] = [scopeOf(options), readContents(options.init)];
  const isEachContent = counted.includes("content") || samples !== undefined;
  if (isEachContent && contents)
    throw inputError(
      `--init gives the contents, so ${samples ? "--samples cannot draw" : "--each cannot count"} them.`,
      "Leave one of the two out.",
    );
  if (counted.length > 0 && !scope.size)
    throw inputError(
      `${samples ? "--samples" : "--each"} needs a size.`,
      "Give --rows and --cols, --memory or --topology.",
    );
  return { ...scope, any, backToBack, contents, isEachPosition: counted.includes("position"), isEachContent };
}
