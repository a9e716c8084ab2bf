/** Netlists, cell libraries and behaviours as documents, for every area that reads gates. */
import type { DocumentKind, ReviewScope, Source } from "../analysis/contract.ts";
import { plural } from "../analysis/format.ts";
import { readBench } from "./bench.ts";
import { readBlif } from "./blif.ts";
import type { Design } from "./design.ts";
import { readCells } from "./library.ts";
import { readStg } from "./stg.ts";
import { readVerilog } from "./verilog/reader.ts";

const FORMATS = [
  { extension: ".v", looks: /^\s*module\s/m, read: readVerilog },
  { extension: ".bench", looks: /^\s*input\s*\(/im, read: readBench },
  { extension: ".blif", looks: /^\s*\.(model|inputs)\s/m, read: readBlif },
];

/** The format is that of the extension, else the one that the text looks like. */
function formatOf({ name, text }: Source): (typeof FORMATS)[number] {
  const named = FORMATS.find(({ extension }) => name.toLowerCase().endsWith(extension));
  return named ?? FORMATS.find(({ looks }) => looks.test(text)) ?? FORMATS[0];
}

export function isVerilog(source: Source): boolean {
  return formatOf(source).read === readVerilog;
}

export function readDesign(source: Source): Design {
  return formatOf(source).read(source);
}

export const netlistKind: DocumentKind = {
  id: "netlist",
  noun: "netlist",
  folder: "Circuits",
  reviewable: true,
  extensions: FORMATS.map(({ extension }) => extension),
  template: `module full_adder (input a, b, carry_in, output sum, carry_out);
  xor (half, a, b);
  xor (sum, half, carry_in);
  nand (both, a, b);
  nand (passed, half, carry_in);
  nand (carry_out, both, passed);
endmodule
`,
  recognise: (text) => FORMATS.some(({ looks }) => looks.test(text)),
  check(source) {
    const { modules } = readDesign(source);
    const instances = modules.reduce(
      (sum, { items }) => sum + items.filter(({ kind }) => kind === "cell" || kind === "instance").length,
      0,
    );
    return `${plural(modules.length, "module")} with ${plural(instances, "instance")}`;
  },
  isInline: (reference) => reference.includes("\n"),
};

export const cellLibraryKind: DocumentKind = {
  id: "cell-library",
  noun: "cell library",
  folder: "Circuits",
  extensions: [".lib", ".genlib"],
  template: `library (cells) {
  cell (NAND2) {
    pin (A, B) { direction : input; }
    pin (Y) { direction : output; function : "!(A & B)"; }
  }
}
`,
  recognise: (text) => /^\s*(library\s*\(|GATE\s+\S+\s+[\d.]+\s)/m.test(text),
  check(source, warn) {
    const cells = readCells(source);
    for (const { name, unreadable } of cells)
      if (unreadable) warn(`${name} cannot be used: ${unreadable.message}`);
    return plural(cells.length, "cell");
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

/** Loads a design by itself if it can be, else with the project's cell libraries, so that it depends on none in vain. */
export function withLibrariesIfNeeded<Loaded>(
  scope: ReviewScope,
  load: (libraries: Source[]) => Loaded,
): { loaded: Loaded; options: { lib?: string[] } } {
  const lib = scope.namesOf(cellLibraryKind);
  try {
    return { loaded: load([]), options: {} };
  } catch (error) {
    if (lib.length === 0) throw error;
    return { loaded: load(lib.map((name) => scope.read(name))), options: { lib } };
  }
}
