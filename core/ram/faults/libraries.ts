/** The named fault libraries. Each is only text in the fault notation, made when it is asked for. */
import type { Source } from "../../analysis/contract.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import {
  family,
  type FamilyMember,
  type FaultLine,
  linkedPairs,
  linkedVectorFaults,
  vectorFaults,
} from "./families.ts";
import { isFamilyName } from "./pattern-families.ts";

export interface Library {
  name: string;
  summary: string;
  lines(): FaultLine[];
}

const THREE_CELL_SHAPES = "P1,P2,P3,P4,P5,P6";
const TRANSITIONS = ["0w1", "1w0"];
const MULTIPLE_READS = ["and", "or", "y"];

function listed(group: string, texts: string[]): FaultLine[] {
  return texts.map((text) => ({ group, text }));
}

function placed(lines: FaultLine[], places: string): FaultLine[] {
  return lines.map(({ group, text }) => ({ group, text: `${text} @ ${places}` }));
}

function idempotent(group: string, aggressors: string[]): FaultLine[] {
  return listed(
    group,
    aggressors.flatMap((aggressor) => [`<${aggressor};0/1/->`, `<${aggressor};1/0/->`]),
  );
}

function decoderFaults(): FaultLine[] {
  const open = ["open=0", "open=1"];
  return listed("AF", [
    ...open.map((value) => `af x=none ${value}`),
    ...open.flatMap((value) => MULTIPLE_READS.map((multi) => `af x=none y=x+y ${value} multi=${multi}`)),
    "af x=y",
    ...MULTIPLE_READS.map((multi) => `af y=x+y multi=${multi}`),
  ]);
}

function staticFamily(cellCount: number): FamilyMember[] {
  return [...family(cellCount, 0), ...family(cellCount, 1)];
}

function onOneOrTwoCells(operationCount: number): FamilyMember[] {
  return [...family(1, operationCount), ...family(2, operationCount)];
}

/** After Mrozek and Yarmolik, Linked Coupling Faults Detection by Multirun March Tests. */
function twoInversions(): FaultLine[] {
  return TRANSITIONS.flatMap((first) =>
    TRANSITIONS.map((second) => ({
      group: `${first}-${second}`,
      text: `<${first};x/~/->(i,k) * <${second};x/~/->(j,k) @ (i,j,k)`,
    })),
  );
}

function union(...names: string[]): FaultLine[] {
  return names.flatMap((name) => (findLibrary(name) as Library).lines());
}

const ENTRIES: [name: string, summary: string, lines: () => FaultLine[]][] = [
  [
    "classic",
    "Stuck-at, transition, decoder and coupling faults",
    () => union("saf", "tf", "af", "cfin", "cfid", "cfst"),
  ],
  ["saf", "Stuck-at faults", () => listed("SAF", ["<1/0/->", "<0/1/->"])],
  ["tf", "Transition faults", () => listed("TF", ["<0w1/0/->", "<1w0/1/->"])],
  ["af", "Address decoder faults", decoderFaults],
  [
    "cfin",
    "Inversion coupling faults",
    () =>
      listed(
        "CFin",
        TRANSITIONS.map((write) => `<${write};x/~/->`),
      ),
  ],
  ["cfid", "Idempotent coupling faults", () => idempotent("CFid", TRANSITIONS)],
  ["cfst", "State coupling faults", () => idempotent("CFst", ["0", "1"])],
  ["drf", "Data retention faults", () => listed("DRF", ["<0T/1/->", "<1T/0/->"])],
  ["sof", "A stuck-open cell", () => listed("SOF", ["sof"])],
  ["static", "All static faults of one and two cells", () => union("static1", "static2")],
  ["static1", "All static faults of one cell", () => staticFamily(1)],
  ["static2", "All static faults of two cells", () => staticFamily(2)],
  ["static3", "All static faults of three adjacent cells", () => placed(staticFamily(3), THREE_CELL_SHAPES)],
  ["dynamic", "All two-operation faults of one and two cells", () => onOneOrTwoCells(2)],
  ["dynamic1", "All two-operation faults of one cell", () => family(1, 2)],
  ["dynamic2", "All two-operation faults of two cells", () => family(2, 2)],
  [
    "dynamic-raw",
    "Faults sensitised by a write and then a read",
    () => onOneOrTwoCells(2).filter(({ operations }) => /^w.r.$/.test(operations.join(""))),
  ],
  ["dynamic-3op", "All three-operation faults of one and two cells", () => onOneOrTwoCells(3)],
  ["dynamic-4op", "All four-operation faults of one and two cells", () => onOneOrTwoCells(4)],
  ["linked", "Pairs of one-operation faults on one victim", () => linkedPairs(onOneOrTwoCells(1))],
  [
    "linked-dynamic",
    "Pairs of one- or two-operation faults on one victim",
    () => linkedPairs([...onOneOrTwoCells(1), ...onOneOrTwoCells(2)]),
  ],
  ["2cf", "Transition couplings of two cells", () => vectorFaults(2)],
  ["3cf", "Transition couplings of three adjacent cells", () => placed(vectorFaults(3), THREE_CELL_SHAPES)],
  ["4cf", "Transition couplings of a square of four cells", () => placed(vectorFaults(4), "SQ")],
  [
    "3cf-linked",
    "Opposing pairs of three-cell couplings",
    () => placed(linkedVectorFaults(3), THREE_CELL_SHAPES),
  ],
  ["lcf1", "Two inversion couplings on one victim", twoInversions],
];

export const libraries: Library[] = ENTRIES.map(([name, summary, lines]) => ({ name, summary, lines }));

export function findLibrary(name: string): Library | undefined {
  const wanted = name.trim().toLowerCase().replaceAll("_", "-");
  return libraries.find((library) => library.name === wanted);
}

/** Those whose faults depend on the neighbourhood or the size. `example` stands for a name with a parameter. */
export const familyLibraries: { name: string; summary: string; example?: string; needsSize?: boolean }[] = [
  { name: "npsf", summary: "Static, passive and active neighbourhood faults" },
  { name: "snpsf", summary: "Static neighbourhood faults" },
  { name: "pnpsf", summary: "Passive neighbourhood faults" },
  { name: "anpsf", summary: "Active neighbourhood faults" },
  { name: "enpsf", summary: "Neighbourhood faults on any read or write" },
  { name: "npsf-linked", summary: "Opposing pairs of neighbourhood faults" },
  { name: "ps:K", example: "ps:3", summary: "Pattern-sensitive faults of any K cells", needsSize: true },
  { name: "msaf:L", example: "msaf:2", summary: "Stuck-at faults of any L cells", needsSize: true },
  { name: "msaf", summary: "Stuck-at faults of any number of cells", needsSize: true },
  { name: "rowcol", summary: "Faults sensitive to the ones in a cell's row and column", needsSize: true },
];

export function librarySource(reference: string): Source | undefined {
  const [library, name] = [findLibrary(reference), reference.trim().toLowerCase().replaceAll("_", "-")];
  if (library) return { name: library.name, text: libraryText(library) };
  return isFamilyName(name) ? { name, text: `family ${name}\n` } : undefined;
}

export function libraryText(library: Library): string {
  const classes = groupBy(library.lines(), (line) => line.group);
  const sections = [...classes].map(
    ([group, lines]) => `[${group}]\n${lines.map((line) => line.text).join("\n")}\n`,
  );
  return [`# ${library.summary}\n`, ...sections].join("\n");
}
