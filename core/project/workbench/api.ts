/**
 * The one API between the renderer and the core. Electron carries it over IPC and `faultline ui` over HTTP, so
 * all that crosses it is JSON, with bytes in base64. Each method takes one object, checked against its schema.
 */
import * as z from "zod";
import type { InputSpec, Request, Verdict } from "../../analysis/contract.ts";
import type { Problem } from "../../analysis/errors.ts";
import type { OptionField, OptionValues } from "../../analysis/options.ts";
import type { OutcomeFacets, OutcomePage } from "../../analysis/outcome-rows.ts";
import type { OutcomeWording } from "../../analysis/outcomes.ts";
import type { RunRecord } from "../../analysis/record.ts";
import type { View } from "../../analysis/views.ts";
import type { Difference } from "../../campaign/difference.ts";
import type { Note, Standing, TrendPoint } from "../../campaign/model.ts";
import type { CampaignProgress } from "../../campaign/progress.ts";
import { REPORT_FORMAT_NAMES } from "../../report/formats.ts";
import type { DocumentSummary } from "../store/documents.ts";
import type { RunSummary } from "../store/runs.ts";
import type { DocumentCheck } from "../tasks.ts";

export type { DocumentSummary, RunSummary };

const object = z.strictObject;
const name = z.string().min(1).max(4096);
const id = z.int().min(1);
const source = object({ name, text: z.string() });

const request = object({
  analysis: name,
  inputs: z.record(z.string(), z.array(z.union([z.string(), source]))),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).optional()),
});

/** With a baseline, its outcomes are those that differ from that run's. */
const storedKey = object({ run: id, baseline: id.optional() });
const runs = z.array(id).min(1);
/** A stored run, the runs of one design merged, or the latest preview on a channel. */
const runKey = z.union([storedKey, object({ merged: runs }), object({ preview: name })]);
const format = z.enum(REPORT_FORMAT_NAMES);
export type RunKey = z.output<typeof runKey>;

const filter = object({
  subject: z.string().optional(),
  group: z.string().optional(),
  isExact: z.boolean().optional(),
  type: z.string().optional(),
  status: z.string().optional(),
  detail: z.string().optional(),
  bad: z.boolean().optional(),
  search: z.string().optional(),
});

const names = z.array(z.string()).optional();
const outcome = object({
  item: z.string(),
  subject: z.string().optional(),
  group: z.string().optional(),
  type: z.string().optional(),
  exploration: object({
    drivers: names,
    readers: names,
    collapsed: names,
    flipped: names,
    find: z.string().optional(),
  }).optional(),
  walk: object({
    steps: names,
    target: z.string().optional(),
    goesOn: z.boolean().optional(),
    expanded: names,
    drivers: names,
    find: z.string().optional(),
    isCollapsed: z.boolean().optional(),
  }).optional(),
});

export const ARGUMENTS = {
  catalog: object({}),
  state: object({}),
  openProject: object({ path: name }),
  createProject: object({ path: name }),
  openExample: object({}),

  readDocument: object({ name, revision: id.optional() }),
  readBuiltIn: object({ kind: name, name }),
  checkDocument: object({ kind: name, source }),
  createDocument: object({ kind: name, source }),
  saveDocument: object({ kind: name, source }),
  renameDocument: object({ name, newName: name }),
  removeDocument: object({ name }),
  importFiles: object({ files: z.array(object({ name, base64: z.base64() })).min(1) }),

  /** Runs without storing, and cancels the channel's preview before. */
  preview: object({ channel: name, request }),
  closePreview: object({ channel: name }),
  /** The channel tells the caller which of the jobs is its own. */
  run: object({ request, channel: name.optional() }),
  /** Goes on, as a new run, from one that ended at a limit or was stopped. */
  resume: object({ run: id, channel: name.optional() }),
  /** Ends a job with what it has found so far. */
  stop: object({ job: id }),
  cancel: object({ job: id }),
  showRun: runKey,
  /** The request that repeats a run: on the latest revision of each document, or on its stored text if it is gone. */
  requestOf: object({ run: id }),
  removeRun: object({ run: id }),
  outcomes: object({ of: runKey, filter, offset: z.int().min(0), limit: z.int().min(0).max(1000) }),
  explain: object({ of: runKey, outcome }),
  /** Of every run in the project, unless one is named. */
  report: object({ of: runKey.optional(), format }),
  output: object({ of: runKey, key: name, name }),

  /** Of a plan that need not be saved. */
  checkPlan: object({ source }),
  /** A campaign goes by the document of its plan. */
  showCampaign: object({ plan: name }),
  runCampaign: object({ plan: name }),
  pause: object({ job: id, isPaused: z.boolean() }),
  trend: object({ plan: name }),
  compareRounds: object({ plan: name, before: id, after: id }),
  signOff: object({ plan: name, format }),
  /** Writes the plan of a document's review, which then runs as any campaign does. */
  planReview: object({ name }),
  writeNote: object({
    type: z.enum(["waiver", "comment"]),
    runs,
    target: z.union([
      object({ items: z.array(z.string()).min(1) }),
      object({ filter }),
      object({ about: z.string() }),
    ]),
    author: z.string(),
    text: z.string(),
  }),
  withdrawWaiver: object({ id, author: z.string() }),
};

export type Method = keyof typeof ARGUMENTS;
export type ArgumentsOf<Name extends Method> = z.output<(typeof ARGUMENTS)[Name]>;

export interface KindInfo {
  id: string;
  noun: string;
  folder: string;
  extensions: string[];
  template: string;
  reviewable: boolean;
  builtIns: { name: string; summary: string }[];
  /** The keys of the options that such a document supplies. */
  supplies: string[];
}

export interface AnalysisInfo {
  name: string;
  area: string;
  title: string;
  summary: string;
  live: boolean;
  hasOutcomes: boolean;
  inputs: (Omit<InputSpec, "kind" | "otherKinds"> & { role: string; kind: string; otherKinds: string[] })[];
  fields: OptionField[];
  suggestedOptions: OptionValues;
}

export interface Catalog {
  version: string;
  analyses: AnalysisInfo[];
  kinds: KindInfo[];
}

export interface Job {
  id: number;
  title: string;
  status: "running" | "done" | "cancelled" | "failed";
  /** From 0 to 1, once the analysis has reported any. */
  progress?: number;
  /** What is known so far. */
  soFar?: View[];
  /** A cancel keeps what it has found. */
  keepsBest: boolean;
  channel?: string;
  problem?: Problem;
  /** The run that it was stored as. */
  run?: number;
  /** Set if it is a campaign. */
  plan?: string;
  campaign?: CampaignProgress;
}

export interface ProjectState {
  name: string;
  path: string;
  documents: DocumentSummary[];
  runs: RunSummary[];
  /** Changes with each waiver or comment. */
  notesVersion: number;
}

export interface WorkbenchState {
  project?: ProjectState;
  jobs: Job[];
  /** Where a project without a path is put, and the projects that are there. */
  folder: string;
  nearbyProjects: string[];
  /** The author to suggest for a waiver or a comment. */
  user: string;
}

export interface Presentation {
  key: RunKey;
  title: string;
  record: Omit<RunRecord, "result">;
  /** The record's, unless this is a comparison. */
  verdict: Verdict;
  views: View[];
  command: string;
  /** Absent if it has none. */
  outcomes?: OutcomeFacets & { wording: OutcomeWording };
  notes: Note[];
  resumable: boolean;
  /** The analyses to go on with. */
  next: Request[];
  /** What the options that were left out came to. */
  settled: Request["options"];
  outputs: { key: string; label: string; name: string }[];
}

export interface Download {
  fileName: string;
  base64: string;
}

export interface Results extends Record<Method, unknown> {
  catalog: Catalog;
  state: WorkbenchState;
  readDocument: { text: string; history: DocumentSummary[] };
  readBuiltIn: { text: string };
  checkDocument: DocumentCheck;
  importFiles: DocumentSummary[];
  preview: Presentation;
  run: { run: number };
  resume: { run: number };
  showRun: Presentation;
  requestOf: Request;
  outcomes: OutcomePage;
  explain: View[];
  report: Download;
  output: Download;
  checkPlan: { jobs: number; reusable: number };
  /** With a problem in the plan, the standing is that of the latest round, if there is one. */
  showCampaign: { rounds: number; standing?: Standing; problem?: Problem };
  trend: TrendPoint[];
  compareRounds: Difference;
  signOff: Download;
  planReview: { plan: string };
  writeNote: Note;
}

export type Handlers = {
  [Name in Method]: (args: ArgumentsOf<Name>) => Results[Name] | Promise<Results[Name]>;
};

/** After `changed`, ask for the state again. */
export type WorkbenchEvent = { type: "changed" } | { type: "jobs"; jobs: Job[] };
