import type { DocumentKind } from "../analysis/contract.ts";
import { plural } from "../analysis/format.ts";
import { readFunction } from "./function/read.ts";

export const functionKind: DocumentKind = {
  id: "function",
  noun: "function",
  folder: "Functions",
  extensions: [".pla", ".smx"],
  template: `# A comparator that is never asked about a = 3
.i 5
.o 2
.ilb a1 a0 b1 b0 enable
.ob less equal
.type fr
----0 00
00001 01
001-1 10
00011 10
01001 00
01011 01
011-1 10
100-1 00
10101 01
10111 10
.e
`,
  recognise: (text) => /^\s*\.(i|mv)\s+\d/im.test(text) || /^\s*\.inputs\s.*\S:\d/im.test(text),
  check(source, warn) {
    const { inputs, outputs, rows } = readFunction(source, warn);
    return `${plural(inputs.length, "input")}, ${plural(outputs.length, "output")} and ${plural(rows.length, "row")}`;
  },
  isInline: (reference) => reference.includes("\n"),
};
