import { StreamLanguage } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

export type Style = "comment" | "keyword" | "heading" | "operator" | "atom" | "number";

/** Colours a notation: the first pattern that matches at a place wins. Judging it is left to the core's reader. */
export function highlighter(
  rules: [pattern: RegExp, style: Style | null, where?: "line-start"][],
): Extension {
  return StreamLanguage.define({
    token(stream) {
      const rule = rules.find(
        ([pattern, , where]) => (where === undefined || stream.sol()) && stream.match(pattern),
      );
      if (!rule) stream.next();
      return rule?.[1] ?? null;
    },
  });
}
