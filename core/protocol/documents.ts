/** Trace commands, chain constraints, scripts and control nets as documents. */
import type { DocumentKind } from "../analysis/contract.ts";
import { plural } from "../analysis/format.ts";
import { readCommands } from "./commands/syntax.ts";
import { readChains } from "./constraints/chains.ts";
import { readControlNet } from "./control/reader.ts";
import { checkScript } from "./spaces/script.ts";

const isInline = (reference: string): boolean => reference.includes("\n");

export const commandKind: DocumentKind = {
  id: "command",
  noun: "trace command",
  folder: "Behaviours",
  extensions: [".tc"],
  template: `# A Muller C-element: both inputs, in either order, and then the output
component Muller = pref[a? || b?; c!]
`,
  recognise: (text) => /^\s*(?:component\s+\S+|def\s+[^=\n]+)\s*=/im.test(text),
  check(source, warn) {
    const statements = readCommands(source, warn);
    const components = statements.filter(({ isComponent }) => isComponent).length;
    return `${plural(components, "component")} and ${plural(statements.length - components, "definition")}`;
  },
  reviewable: true,
  isInline,
};

export const constraintsKind: DocumentKind = {
  id: "constraints",
  noun: "list of timing constraints",
  folder: "Constraints",
  extensions: [".rt"],
  template: `# The slow chain, then the quick one, which ends first:
# chain a+ b- c+ > a+ d- e+
`,
  recognise: (text) => /^\s*chain\s[^\n>]*[+-]\s*>/im.test(text),
  check: (source, warn) => plural(readChains(source, warn).length, "constraint"),
  isInline: (reference) => isInline(reference) || /^\s*chain\s/.test(reference),
};

export const scriptKind: DocumentKind = {
  id: "process-script",
  noun: "process script",
  folder: "Behaviours",
  extensions: [".fm"],
  template: `# Does a NOR gate followed by an inverter refine an OR gate?
= or (hazard-intolerant) (Br) ^ y | a b (ar) 1: y
= nor (quot) (hazard-intolerant) (Br) ^ n ! | a b (ar) 1: n (ar) 1: n
= inverter (quot) (hazard-intolerant) (Br) ^ y ! n (ar) 1: y (ar) 3: y n y
(wb) [= or * nor inverter

# The other way round it fails, and this is how
(wb) [= * nor inverter or
(wa) (aR) * - * nor inverter or
`,
  recognise: (text) => /^\s*(?:\(w[balp]\)\s|=\s+\S+\s+\((?:pr|quot|cc)\))/m.test(text),
  check: (source, warn) => plural(checkScript(source, warn), "statement"),
  isInline,
};

export const controlNetKind: DocumentKind = {
  id: "control-net",
  noun: "control net",
  folder: "Networks",
  extensions: [".cnet"],
  template: `# Two sums side by side, and then their sum
reg A B C D S T : 2
start begin
halt end
fork begin -> left right
op left -> first on adder1 : S = A + B
op right -> second on adder2 : T = C + D
join first second -> both
op both -> end on adder1 : S = S + T
observe S
ensure S == (old(A) + old(B) + old(C) + old(D)) % 4
`,
  recognise: (text) => /^\s*start\s+\S+/im.test(text) && /^\s*halt\s+\S+/im.test(text),
  check(source, warn) {
    const { nodes, places } = readControlNet(source, warn);
    return `${plural(nodes.length, "node")} and ${plural(places.length, "place")}`;
  },
  reviewable: true,
  isInline,
};
