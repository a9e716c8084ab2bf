import { highlighter } from "../../editor/language.ts";
import { workspace } from "../../state/workspace.svelte.ts";
import type { AreaSupport, KindSupport } from "../support.ts";

const WELL_KNOWN_TESTS = [
  "mats+",
  "mats++",
  "march-y",
  "march-c-",
  "pmovi",
  "march-u",
  "march-lr",
  "march-b",
  "march-mss",
  "march-ss",
  "march-raw",
];

const marchTest: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment"],
    [/^(?:[⇑⇓⇕↑↓↕^*]|(?:up|down|dn|any|delay|del|fill|bg|set|[udbav])\b)/i, "keyword"],
    [/^(?:solid|colstripe|rowstripe|checker|~|[01][01/]*)/i, "number"],
    [/^r[01]*(?![a-qs-vx-z])/i, "atom"],
    [/^w(?:nt|c|t|[01]*)(?![a-qs-vx-z])/i, "operator"],
    [/^\w+/, null],
  ]),
  insertions: [
    { label: "⇑", title: "Ascending element", text: "⇑(|)" },
    { label: "⇓", title: "Descending element", text: "⇓(|)" },
    { label: "⇕", title: "Element in either order", text: "⇕(|)" },
    { label: "r0", title: "Read, expecting 0", text: "r0" },
    { label: "r1", title: "Read, expecting 1", text: "r1" },
    { label: "w0", title: "Write 0", text: "w0" },
    { label: "w1", title: "Write 1", text: "w1" },
    { label: "bg", title: "Change the background", text: "bg(01/10|)" },
    { label: "del", title: "Pause", text: "del" },
  ],
  guide: [
    ["⇑ ⇓ ⇕", "Ascending, descending, either; or up, down, any"],
    ["r0 r1 w0 w1", "Read expecting, or write, a value"],
    ["r w wc", "Read, rewrite, or write the complement of, what a good memory holds"],
    ["fill(01/10)", "Write a tile everywhere; rows are separated by /"],
    ["bg(checker)", "Read and flip the cells that differ from the tile"],
    ["set(01)", "The same without the read"],
    ["del", "A pause, for retention faults"],
  ],
};

const faults: KindSupport = {
  language: highlighter([
    [/^\s*#.*/, "comment", "line-start"],
    [/^\s*\[.*\]/, "heading", "line-start"],
    [/^[^<:]+:/, null, "line-start"],
    [/^\s#\s.*/, "comment"],
    [/^(?:[*@]|af\b|sof\b)/i, "keyword"],
    [/^r[01]/i, "atom"],
    [/^(?:w[01]|[↑↓])/i, "operator"],
    [/^(?:P[1-6]|SQ|[#.][#./]*)/i, "number"],
  ]),
  insertions: [
    { label: "<S/F/R>", title: "Fault of one cell", text: "<0w1|/0/->" },
    { label: "<Sa;Sv/F/R>", title: "Coupling of two cells", text: "<0w1;0|/1/->" },
    { label: "↑", title: "Rising write", text: "↑" },
    { label: "↓", title: "Falling write", text: "↓" },
  ],
  guide: [
    ["<0w1/0/->", "After 0w1 the cell holds 0; the last part is what a read returns"],
    ["<0w1;0/1/->", "Aggressor first, victim last"],
    ["<1T/0/->", "Loses its value during a pause"],
    ["A * B", "Linked: both present at once"],
    ["@ P1,##/#.", "Only on cells in these shapes"],
    ["af x=y", "A decoder fault; sof is a stuck-open cell"],
    ["[Class]", "The class of the lines that follow"],
    ["name: …", "A name for the fault"],
  ],
};

export const ram: AreaSupport = {
  kinds: { "march-test": marchTest, "ram-faults": faults },
  presets: [
    {
      analysis: "ram coverage",
      title: "Compare tests",
      summary: "Your tests beside well-known ones: coverage against length, and a heat map by fault class",
      inputs: () => ({
        test: [
          ...workspace.documents.filter(({ kind }) => kind === "march-test").map(({ name }) => name),
          ...WELL_KNOWN_TESTS,
        ],
      }),
    },
  ],
};
