import { highlighter } from "../../editor/language.ts";
import { workspace } from "../../state/workspace.svelte.ts";
import type { AreaSupport, KindSupport } from "../support.ts";
import TileForm from "./TileForm.svelte";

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
    [
      /^(?:[⇑⇓⇕↑↓↕^*]|(?:up|down|dn|any|delay|del|fill|bg|set|xor|over|order|save|sig|check|invert|trc|lfsr|rowcol|[udbav])\b)/i,
      "keyword",
    ],
    [/^(?:solid|colstripe|rowstripe|checker|~|=[\w^]+|@[^,)]+|:?[01][01/]*)/i, "number"],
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
    ["=r0^c1", "A pattern from address bits; :0110 has a bit for each cell"],
    ["over(0, 01)[…]", "The elements on each background; @m76 or @FILE lists them"],
    ["order(gray)", "What ⇑ means: also colmajor, complement, stride:K, @FILE"],
    ["save xor(01)", "Transparent: copy the block; write the copy XOR a pattern"],
    ["sig check", "Transparent: keep a signature; compare with it"],
    ["trc(up) lfsr(up,8)", "Shift the block round; invert flips it"],
  ],
};

const faults: KindSupport = {
  language: highlighter([
    [/^\s*#.*/, "comment", "line-start"],
    [/^\s*\[.*\]/, "heading", "line-start"],
    [/^[^<:]+:/, null, "line-start"],
    [/^\s#\s.*/, "comment"],
    [/^(?:[*@]|af\b|sof\b|family\b|rcwsf\b)/i, "keyword"],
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
    ["<10↑0;0/1>", "On the neighbourhood: N, W, E, S; the victim; its wrong value"],
    ["family npsf", "A whole family; also ps:3, msaf:2, rowcol"],
    ["[Class]", "The class of the lines that follow"],
    ["name: …", "A name for the fault"],
  ],
};

const backgrounds: KindSupport = {
  language: highlighter([
    [/^#.*/, "comment"],
    [/^[=^~:/]/, "keyword"],
    [/^1+/, "number"],
    [/^[rc]\d+/i, "atom"],
  ]),
  form: TileForm,
  overview: { analysis: "ram backgrounds", role: "list" },
  guide: [
    ["01/10", "A tile; rows are separated by /"],
    ["=r0^c1^1", "The XOR of bits of the row and the column"],
    ["~checker", "The complement of a named tile"],
    ["0110", "In a .ca file, a vector of a covering array"],
    ["over(@FILE)", "How a test uses the list; pxt:FILE for vectors"],
  ],
};

export const ram: AreaSupport = {
  kinds: { "march-test": marchTest, "ram-faults": faults, "ram-backgrounds": backgrounds },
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
    {
      analysis: "ram coverage",
      title: "Compare pattern tests",
      summary: "Multirun and transparent tests against the neighbourhood faults, with time and storage",
      inputs: () => ({
        test: ["march-c-", "npsf-72n", "march-76n", "mt-npsf-81n", "mt-enpsf", "pxt:3", "pxt:5", "rowcol"],
        faults: ["enpsf"],
      }),
      options: { rows: 8, cols: 8, cycleNs: 5 },
    },
  ],
};
