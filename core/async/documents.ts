/** Module networks as documents. */
import type { DocumentKind } from "../analysis/contract.ts";
import { plural } from "../analysis/format.ts";
import { readMnet } from "./network/mnet.ts";

export const networkKind: DocumentKind = {
  id: "network",
  noun: "network",
  folder: "Networks",
  reviewable: true,
  extensions: [".mnet"],
  template: `# A latch of two NOR gates
input s r
output q
gate q = !(r | p)
gate p = !(s | q)
init s=1 r=1
`,
  recognise: (text) => /^\s*(?:(?:gate|instant)\s+\S+\s*=|module\s+\S+\s+\S+[^(;\n]*:)/m.test(text),
  check(source, warn) {
    const { elements } = readMnet(source, warn);
    const gates = elements.filter(({ kind }) => kind === "gate").length;
    return `${plural(gates, "gate")} and ${plural(elements.length - gates, "module")}`;
  },
  isInline: (reference) => reference.includes("\n"),
};
