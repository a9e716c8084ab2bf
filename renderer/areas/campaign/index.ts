import { highlighter } from "../../editor/language.ts";
import type { AreaSupport } from "../support.ts";

export const campaign: AreaSupport = {
  kinds: {
    plan: {
      language: highlighter([
        [/^\s*#.*/, "comment", "line-start"],
        [/^\s#.*/, "comment"],
        [/^"(?:[^"\\]|\\.)*"(?!\s*:)|^'[^']*'/, "atom"],
        [/^[\w-]+(?=:(?:\s|$))/, "keyword"],
        [/^[\d.]+(?![^\s,\]}])/, "number"],
        [/^[^\s,[\]{}]+/, null],
      ]),
    },
  },
};
