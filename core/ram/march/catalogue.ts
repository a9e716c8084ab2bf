/** The named tests. Each is only text in the March notation, where u, d and b stand for ⇑, ⇓ and ⇕. */
import type { Source } from "../../analysis/contract.ts";
import { NO_WARNINGS } from "../../text/lines.ts";
import { complement, formatElement, formatTest, type MarchTest } from "./model.ts";
import { readMarchTest } from "./reader.ts";
import { SEARCHED } from "./searched.ts";
import { isNotation } from "./tokens.ts";

export interface CatalogueEntry {
  name: string;
  text: string;
  /** Who published it. */
  source: string;
  aliases?: string[];
}

/** Each background change followed by the same ascending element. */
function overBackgrounds(operations: string, patterns: string): string {
  return patterns
    .split(" ")
    .map((pattern) => `bg(${pattern}) u(${operations})`)
    .join(" ");
}

const C_MINUS = "b(w0) u(r0,w1) u(r1,w0) d(r0,w1) d(r1,w0)";
const SS = "b(w0) u(r0,r0,w0,r0,w1) u(r1,r1,w1,r1,w0) d(r0,r0,w0,r0,w1) d(r1,r1,w1,r1,w0)";
const B = "b(w0) u(r0,w1,r1,w0,r0,w1) u(r1,w0,w1) d(r1,w0,w1,w0) d(r0,w1,w0)";
const MOVI = "u(r0,w1,r1) u(r1,w0,r0) d(r0,w1,r1) d(r1,w0,r0)";
const RETENTION = "del u(r0,w1) del u(r1)";
const SL = "r0,r0,w1,w1,r1,r1,w0,w0,r0,w1";
const MD2_UP = "r0,w1,w1,r1,w1,w1,r1,w0,w0,r0,w0,w0,r0,w0,w1,w0,w1";
const MD2_DOWN = "r0,w1,r1,w1,r1,r1,r1,w0,r0,w0,r0,r0,r0,w0,w1,w0,w1";
const LSD_RISE = "r0,w1,r1,w1,w1,r1,w1,w0,r0,w1,w1,r1,w0,w1,r1,w1,r1,r1";
const LSD_FALL = "r1,w1,w1,r1,w1,w0,r0,w1,w1,r1,w0,w1,r1,w1,r1,r1,r1,w0";
const MT = "u(r,wc) u(r) u(r,wc) u(r) d(r,wc) d(r) d(r,wc) d(r)";
const STRIPES_AND_CHECKERS = "01 01/10 10 10/01";

function marchSr3c(patterns: string): string {
  return `${SS} ${overBackgrounds("r,r,w,r,wc,r,r,w,r,wc", patterns)} b(r)`;
}

function mtSr3c(patterns: string): string {
  const solid = "b(w0) u(r0,w1,w1,r1) u(r1,w0,w0,r0) d(r0,w1,w1,r1) d(r1,w0,w0,r0)";
  return `${solid} ${overBackgrounds("r,wc,w,r,r,wc,w,r", patterns)} b(r)`;
}

const CLASSIC = "Textbook form";
const MT_PAPER = "Cașcaval and Bennett, Efficient March Test for 3-Coupling Faults in Random Access Memories";
const R3CF_PAPER =
  "Cașcaval, Bennett and Huțanu, Efficient March Tests for a Reduced 3-Coupling and 4-Coupling Faults in Random-Access Memories";
const SR3C_PAPER =
  "Cașcaval and Cașcaval, March SR3C: A Test for a Reduced Model of All Static Simple Three-Cell Coupling Faults in Random-Access Memories";
const MT_SR3C_PAPER =
  "Cașcaval and Cașcaval, March Test Algorithm for Unlinked Static Reduced Three-Cell Coupling Faults in Random-Access Memories";

const NPSF_PAPER =
  "Cașcaval and Cașcaval, Near-Optimal Multirun March Memory Tests for Neighborhood Pattern-Sensitive Faults in Random-Access Memories";
const TRANSPARENT_PAPER =
  "Karpovsky and Yarmolik, Transparent Random Access Memory Testing for Pattern Sensitive Faults";

/** Out and back from each background of a list. */
export function multirun(patterns: string, operations = "r,wc"): string {
  return `⇑(w0);\nover(${patterns})[⇑(${operations}); ⇑(${operations})];\n⇑(r)`;
}

const ENTRIES: [name: string, source: string, text: string, aliases?: string[]][] = [
  ["scan", CLASSIC, "b(w0) b(r0) b(w1) b(r1)"],
  ["mats", CLASSIC, "b(w0) b(r0,w1) b(r1)"],
  ["mats+", CLASSIC, "b(w0) u(r0,w1) d(r1,w0)"],
  ["mats++", CLASSIC, "b(w0) u(r0,w1) d(r1,w0,r0)"],
  ["march-x", CLASSIC, "b(w0) u(r0,w1) d(r1,w0) b(r0)"],
  ["march-y", CLASSIC, "b(w0) u(r0,w1,r1) d(r1,w0,r0) b(r0)"],
  ["march-c-", "van de Goor, after Marinescu", `${C_MINUS} b(r0)`],
  ["march-c", "Marinescu", "b(w0) u(r0,w1) u(r1,w0) b(r0) d(r0,w1) d(r1,w0) b(r0)"],
  ["ifa-9", "Dekker et al.", `${C_MINUS} ${RETENTION}`],
  ["pmovi", "De Jonge and Smeulders", `d(w0) ${MOVI}`],
  ["march-u", "van de Goor and Gaydadjiev", "b(w0) u(r0,w1,r1,w0) u(r0,w1) d(r1,w0,r0,w1) d(r1,w0)"],
  ["march-raw1", "Hamdioui et al.", "b(w0) b(w0,r0) b(r0) b(w1,r1) b(r1) b(w1,r1) b(r1) b(w0,r0) b(r0)"],
  ["march-lr", "van de Goor et al.", "b(w0) d(r0,w1) u(r1,w0,r0,w1) u(r1,w0) u(r0,w1,r1,w0) u(r0)"],
  ["march-sr", "Hamdioui and van de Goor", "d(w0) u(r0,w1,r1,w0) u(r0,r0) u(w1) d(r1,w0,r0,w1) d(r1,r1)"],
  ["march-a", "Suk and Reddy", "b(w0) u(r0,w1,w0,w1) u(r1,w0,w1) d(r1,w0,w1,w0) d(r0,w1,w0)"],
  ["ifa-13", "Dekker et al.", `b(w0) ${MOVI} ${RETENTION}`],
  ["march-b", "Suk and Reddy", B],
  [
    "march-mss",
    "Harutunyan et al.",
    "b(w0) u(r0,r0,w1,w1) u(r1,r1,w0,w0) d(r0,r0,w1,w1) d(r1,r1,w0,w0) b(r0)",
  ],
  ["march-ss", "Hamdioui, van de Goor and Rodgers", `${SS} b(r0)`],
  [
    "march-s2c",
    "Cașcaval et al.",
    "b(w0) u(r0,w1,r1,r1,w1) u(r1,w0,r0,r0,w0) d(r0,w1,r1,r1,w1) d(r1,w0,r0,r0,w0) u(r0)",
  ],
  [
    "march-la",
    "van de Goor et al.",
    "b(w0) u(r0,w1,w0,w1,r1) u(r1,w0,w1,w0,r0) d(r0,w1,w0,w1,r1) d(r1,w0,w1,w0,r0) d(r0)",
  ],
  [
    "march-ab",
    "Benso et al.",
    "b(w1) d(r1,w0,r0,w0,r0) d(r0,w1,r1,w1,r1) u(r1,w0,r0,w0,r0) u(r0,w1,r1,w1,r1) b(r1)",
  ],
  ["march-g", "van de Goor", `${B} del b(r0,w1,r1) del b(r1,w0,r0)`],
  [
    "march-msl",
    "Harutunyan et al.",
    "b(w0) u(r0,w1,w1,r1,r1,w0) u(r0,w0) u(r0) u(r0,w1) u(r1,w0,w0,r0,r0,w1) u(r1,w1) u(r1) d(r1,w0)",
  ],
  [
    "march-g-sym",
    "van de Goor",
    "u(w0) u(r0,w1,r1,w0,w1) u(r1,w0,r0,w1) d(r1,w0,w1,w0) d(r0,w1,r1,w0) u(r0,w1,r1) d(r1,w0,r0)",
  ],
  [
    "march-raw",
    "Hamdioui et al.",
    "b(w0) u(r0,w0,r0,r0,w1,r1) u(r1,w1,r1,r1,w0,r0) d(r0,w0,r0,r0,w1,r1) d(r1,w1,r1,r1,w0,r0) b(r0)",
  ],
  [
    "nta-a",
    "Nair, Thatte and Abraham",
    "u(w0) u(r0,w1) u(r1) u(r1,w0) u(r0) d(r0,w1) d(r1) d(r1,w0) d(r0) u(r0,w1,w0) u(r0) d(r0,w1,w0) d(r0) " +
      "u(w1) u(r1,w0,w1) u(r1) d(r1,w0,w1) d(r1)",
  ],
  [
    "ps-a",
    "Papachristou and Sahgal",
    "u(w0) u(r0,w1,r1) u(r1,w0,r0) u(r0,w1,w0) u(r0,w1) u(r1,w0,w1) u(r1,w0) u(r0,w1,w0) " +
      "d(r0,w1) d(r1,w0) d(r0,w1,w0) d(r0,w1) d(r1,w0,w1) d(r1,w0) d(r0,w1,w0)",
  ],
  ["march-sl", "Hamdioui et al.", `b(w0) u(${SL}) u(${complement(SL)}) d(${SL}) d(${complement(SL)})`],
  [
    "march-md2",
    "Harutunyan et al.",
    `b(w0) u(${MD2_UP}) u(${complement(MD2_UP)}) d(${MD2_DOWN}) d(${complement(MD2_DOWN)}) b(r0)`,
  ],
  [
    "march-lsd",
    "Harutyunyan et al.",
    `b(w0) u(${LSD_RISE}) u(${LSD_FALL}) u(r0) d(${complement(LSD_FALL)}) d(${complement(LSD_RISE)}) d(r0)`,
  ],
  ["mt", MT_PAPER, `fill(0) ${MT} set(01) ${MT} set(01/10) ${MT}`],
  ["mt-r3cf", R3CF_PAPER, `${C_MINUS} ${overBackgrounds("r,wc,r,wc", STRIPES_AND_CHECKERS)} b(r)`],
  [
    "mt-r4cf",
    R3CF_PAPER,
    `fill(0) u(r,wc,r,wc) ${overBackgrounds("r,wc,r,wc", "01 1 10 0/1 01/10 1/0 10/01")} b(r)`,
  ],
  ["march-sr3c", SR3C_PAPER, marchSr3c(STRIPES_AND_CHECKERS), ["march-s3c"]],
  ["march-sr3c-1", SR3C_PAPER, marchSr3c("01 10")],
  ["march-sr3c-2", SR3C_PAPER, marchSr3c("01/10 10/01")],
  ["mt-sr3c", MT_SR3C_PAPER, mtSr3c(STRIPES_AND_CHECKERS)],
  ["mt-sr3c-1", MT_SR3C_PAPER, mtSr3c("01 10")],
  ["mt-sr3c-2", MT_SR3C_PAPER, mtSr3c("01/10 10/01")],
  [
    "march-76n",
    "Huzum and Cașcaval, A Multibackground March Test for Static Neighborhood Pattern-Sensitive Faults in Random-Access Memories",
    multirun("@m76"),
  ],
  ["mt-npsf-81n", NPSF_PAPER, multirun("@mt81")],
  ["mt-enpsf", NPSF_PAPER, multirun("@mt81", "r,w,r,r,wc")],
  ["npsf-74n", "Faultline", multirun("@g74")],
  ["npsf-72n", "Faultline", multirun("@g72")],
  ...SEARCHED.map(([name, text]): (typeof ENTRIES)[number] => [
    name,
    "Faultline, by simulated annealing",
    text,
  ]),
];

export const catalogue: CatalogueEntry[] = ENTRIES.map(([name, source, text, aliases]) => ({
  name,
  source,
  text,
  aliases,
}));

/** Those that need a size. A name with `:` takes a parameter there, and `shorthand.ts` writes it out. */
export const sizedTests: (CatalogueEntry & { summary: string; example?: string })[] = [
  {
    name: "rowcol",
    summary: "For row and column weights",
    text: "rowcol",
    source:
      "Franklin, Saluja and Kinoshita, A Built-In Self-Test Algorithm for Row/Column Pattern Sensitive Faults in RAM's",
  },
  {
    name: "trc",
    summary: "Transparent, twisted ring",
    text: "sig;\ntrc(up);\ncheck;\ntrc(down);\ncheck",
    source: TRANSPARENT_PAPER,
  },
  {
    name: "psr:Q",
    example: "psr:8",
    summary: "Transparent, pseudorandom",
    text: "{sig; lfsr(up,Q); lfsr(down,Q); check; invert; lfsr(up,Q); lfsr(down,Q); invert; check}",
    source: TRANSPARENT_PAPER,
  },
  {
    name: "pxt:K",
    example: "pxt:3",
    summary: "Transparent, pseudoexhaustive",
    text: "{save; over(the rows of a covering array of strength K - 1)[⇓(r,wc); ⇑(r,wc)]; xor(0)}",
    source: TRANSPARENT_PAPER,
  },
  {
    name: "pxt:FILE",
    example: "",
    summary: "Transparent, on given vectors",
    text: "{save; over(the vectors of FILE)[⇓(r,wc); ⇑(r,wc)]; xor(0)}",
    source: TRANSPARENT_PAPER,
  },
  {
    name: "multirun:HxW",
    example: "multirun:4x4",
    summary: "Generated for the neighbourhood",
    text: "{⇑(w0); over(a complete set of H × W tiles)[⇑(r,wc); ⇑(r,wc)]; ⇑(r)}",
    source: "Faultline",
  },
  {
    name: "transparent:TEST",
    example: "transparent:march-c-",
    summary: "A March test made transparent",
    text: "{save; the elements of TEST, relative to the copy}",
    source: "Faultline",
  },
];

/** Letter case, spaces, `_` and inner `-` do not count; a final `-` does. */
function looseName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replace(/[\s_]/g, "")
    .replace(/-(?!$)/g, "");
}

/** A name with a parameter, apart from comment lines. `PSR: {sig; …}` is a test with a label, and no such name. */
export function splitShorthand(text: string): { family: string; parameter: string } | undefined {
  const [, written = "", rest = ""] =
    /^([^:]{1,40}):(.*)$/s.exec(text.replace(/^\s*#.*$/gm, "").trim()) ?? [];
  const [family, parameter] = [looseName(written), rest.trim()];
  const isKnown = sizedTests.some(({ name }) => name.startsWith(`${family}:`));
  return isKnown && (family === "transparent" || !isNotation(parameter)) ? { family, parameter } : undefined;
}

const BY_NAME = new Map(
  [...catalogue, ...sizedTests.filter(({ name }) => !name.includes(":"))].flatMap((entry) =>
    [entry.name, ...(entry.aliases ?? [])].map((name) => [looseName(name), entry]),
  ),
);

export interface CatalogueTest extends MarchTest {
  notation: string;
}

const alreadyRead = new Map<CatalogueEntry, CatalogueTest>();

export function readEntry(entry: CatalogueEntry): CatalogueTest {
  let known = alreadyRead.get(entry);
  if (!known) {
    const test = readMarchTest(entry, NO_WARNINGS);
    alreadyRead.set(entry, (known = { ...test, notation: formatTest(test) }));
  }
  return known;
}

export function catalogueTest(name: string): CatalogueTest | undefined {
  const entry = BY_NAME.get(looseName(name));
  return entry && readEntry(entry);
}

/** As an editor shows it: an element a line, with `over` left as it is. */
export function catalogueText(name: string): Source | undefined {
  const entry = BY_NAME.get(looseName(name));
  if (!entry) return undefined;
  const text = entry.text.includes("\n")
    ? entry.text
    : readEntry(entry).elements.map(formatElement).join(";\n");
  return { name: entry.name, text: `${text}\n` };
}
