/** Module networks and behaviours as documents. */
import type { DocumentKind } from "../analysis/contract.ts";
import { plural } from "../analysis/format.ts";
import { readStg } from "../netlist/stg.ts";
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

export const behaviourKind: DocumentKind = {
  id: "behaviour",
  noun: "behaviour",
  folder: "Behaviours",
  reviewable: true,
  extensions: [".sg", ".g"],
  template: `# A Muller C-element
.inputs a b
.outputs c
.state graph
low a+ only_a b+ both c+ high
low b+ only_b a+ both
high a- still_b b- neither c- low
high b- still_a a- neither
.marking {low}
.end
`,
  recognise: (text) => /^\s*\.(state\s+)?graph\b/im.test(text),
  check(source, warn) {
    const { signals, places, isStateGraph } = readStg(source, warn);
    return `${plural(signals.length, "signal")} and ${plural(places.length, isStateGraph ? "state" : "place")}`;
  },
  isInline: (reference) => reference.includes("\n"),
};
