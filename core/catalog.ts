/** The one list of areas. An area's code is loaded only when it is used. */
import type { Analysis, Area, DocumentKind, Source } from "./analysis/contract.ts";
import { inputError } from "./analysis/errors.ts";
import { hasExtensionOf } from "./analysis/inputs.ts";
import { didYouMean } from "./analysis/suggest.ts";
import type { AsyncAnalyses } from "./async/index.ts";
import type { CamAnalyses } from "./cam/index.ts";
import type { CmosAnalyses } from "./cmos/index.ts";
import type { DecomposeAnalyses } from "./decompose/index.ts";
import type { LogicAnalyses } from "./logic/index.ts";
import type { ProtocolAnalyses } from "./protocol/index.ts";
import type { RamAnalyses } from "./ram/index.ts";
import type { ReliabilityAnalyses } from "./reliability/index.ts";

/** Every analysis by name, for the types of the package's `run`. */
export type Analyses = RamAnalyses &
  CamAnalyses &
  CmosAnalyses &
  LogicAnalyses &
  AsyncAnalyses &
  ProtocolAnalyses &
  DecomposeAnalyses &
  ReliabilityAnalyses;

export interface AreaEntry {
  name: string;
  title: string;
  summary: string;
  /** Given the name of one of its analyses, an area may leave the others out. */
  load(wanted?: string): Promise<{ area: Area }>;
}

export const areas: AreaEntry[] = [
  {
    name: "ram",
    title: "RAM",
    summary: "March tests and memory faults",
    load: async (wanted) => (await import("./ram/index.ts")).loadArea(wanted),
  },
  {
    name: "cam",
    title: "CAM",
    summary: "Tests and faults of content-addressable memories",
    load: async (wanted) => (await import("./cam/index.ts")).loadArea(wanted),
  },
  {
    name: "cmos",
    title: "CMOS",
    summary: "Transistor cells at switch level",
    load: async (wanted) => (await import("./cmos/index.ts")).loadArea(wanted),
  },
  {
    name: "logic",
    title: "Logic",
    summary: "Gate netlists and their faults",
    load: () => import("./logic/index.ts"),
  },
  {
    name: "async",
    title: "Async",
    summary: "Races, hazards and delay-insensitivity of networks with feedback",
    load: () => import("./async/index.ts"),
  },
  {
    name: "protocol",
    title: "Protocol",
    summary: "Handshake specifications, conformance of circuits, and their timing constraints",
    load: async (wanted) => (await import("./protocol/index.ts")).loadArea(wanted),
  },
  {
    name: "decompose",
    title: "Decomposition",
    summary: "Functional decomposition with blankets, down to lookup tables",
    load: async (wanted) => (await import("./decompose/index.ts")).loadArea(wanted),
  },
  {
    name: "reliability",
    title: "Reliability",
    summary: "Redundancy allocation, and the reliability of networks",
    load: async (wanted) => (await import("./reliability/index.ts")).loadArea(wanted),
  },
];

export async function loadAnalysis(name: string): Promise<Analysis> {
  const entry = areas.find((area) => name.startsWith(`${area.name} `));
  const found = (await entry?.load(name))?.area.analyses.find((analysis) => analysis.name === name);
  if (found) return found;
  const known = (await loadAreas()).flatMap(({ analyses }) => analyses.map((analysis) => analysis.name));
  throw inputError(`There is no analysis "${name}".`, didYouMean(name, known));
}

export async function loadAreas(): Promise<(Area & AreaEntry)[]> {
  return Promise.all(areas.map(async (entry) => ({ ...entry, ...(await entry.load()).area })));
}

export async function loadDocumentKinds(): Promise<DocumentKind[]> {
  const { planKind } = await import("./campaign/plan.ts");
  return [...new Set((await loadAreas()).flatMap(({ documentKinds }) => documentKinds)), planKind];
}

export async function loadDocumentKind(id: string): Promise<DocumentKind> {
  const kind = (await loadDocumentKinds()).find((candidate) => candidate.id === id);
  if (!kind) throw inputError(`There is no kind of document "${id}".`);
  return kind;
}

const SAMPLE_LENGTH = 16_384;

/** The kind of a file: by its extension, else by how its text begins. */
export async function recogniseKind({ name, text }: Source): Promise<DocumentKind> {
  const kinds = await loadDocumentKinds();
  const fits = (candidate: DocumentKind): boolean => candidate.recognise(text.slice(0, SAMPLE_LENGTH));
  const named = kinds.filter((candidate) => hasExtensionOf(candidate, name));
  // Of kinds that share an extension, the first has it unless the text is plainly of another.
  // A spreadsheet's extension says nothing of what it holds.
  const rivals = /\.[ct]sv$/i.test(name) ? [...named, ...kinds] : named.slice(1);
  const kind = rivals.find(fits) ?? named.at(0) ?? kinds.find(fits);
  if (kind) return kind;
  const known = kinds.map(({ noun, extensions }) => `${noun} (${extensions[0]})`).join(", ");
  throw inputError(`${name} is not a kind of file that Faultline knows.`, `Expected one of: ${known}.`);
}
