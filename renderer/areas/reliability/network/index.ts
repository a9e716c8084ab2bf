import { highlighter } from "../../../editor/language.ts";
import type { KindSupport } from "../../support.ts";

export const topologySupport: KindSupport = {
  overview: { analysis: "reliability network", role: "network" },
  language: highlighter([
    [/^(?:#|\/\/).*/, "comment"],
    [/^"[^"]*"/, "atom"],
    [/^(?:node|edge|(?:di|sub)?graph)\b/i, "keyword"],
    [/^-[->]/, "operator"],
    [/^\d*\.\d+(?:e[-+]?\d+)?%?/i, "number"],
    [/^\w+/, null],
  ]),
  guide: [
    ["a b 0.99 name", "A link, its chance and its name"],
    ["a -> b", "A one-way link"],
    ["a b - name", "A link whose chance a flag gives"],
    ["node a 0.999", "A node that can fail"],
  ],
};
