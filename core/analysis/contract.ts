/**
 * The contract between an area and the shells. From one `Analysis` come the command and its help, the form,
 * the stored run, every report format and the reference page.
 */
import type * as z from "zod";
import type { Problem } from "./errors.ts";
import type { OptionValues, RunSettings } from "./options.ts";
import type { OutcomeTable, OutcomeWording } from "./outcomes.ts";
import type { Walk } from "./run-view.ts";
import type { Exploration } from "./schematic.ts";
import type { Medium, View } from "./views.ts";

/** A text, with the name under which errors and reports refer to it. */
export interface Source {
  name: string;
  text: string;
}

export type Warn = (message: string) => void;

/** A kind of text that analyses read and a project keeps. */
export interface DocumentKind {
  id: string;
  /** In lower case unless it begins with a name: "fault library", "March test". */
  noun: string;
  /** The heading under which the project tree lists it. */
  folder: string;
  /** The first is given to new documents. */
  extensions: string[];
  /** The text of a new document. */
  template: string;
  /** Whether a text with some other extension looks like one of these. */
  recognise(text: string): boolean;
  /** Throws at the first error; otherwise describes the document in a few words. */
  check(source: Source, warn: Warn): string;
  builtIns?: {
    list(): { name: string; summary: string }[];
    find(name: string): Source | undefined;
  };
  /** Whether a reference is the notation itself and not a name. */
  isInline?(reference: string): boolean;
  /** Whether one reference may list several names, separated by commas. */
  commaSeparated?: boolean;
  /** Whether "Review this design" is offered for it. */
  reviewable?: boolean;
  /** The options that such a document supplies to an analysis, unless they are given outright. */
  supplies?: (source: Source, warn: Warn) => OptionValues;
}

export interface InputSpec {
  kind: DocumentKind;
  /** The other kinds that it takes, which are told apart by extension. */
  otherKinds?: DocumentKind[];
  label: string;
  help: string;
  /** Makes the input optional, and says what it means to leave it out. */
  ifAbsent?: string;
  multiple?: boolean;
  /** They are used one after another, so one that is named twice counts twice. */
  isSequence?: boolean;
  /** On the command line it is an argument, and not a flag. */
  positional?: boolean;
  /** The form shows it among the folded options. */
  folded?: boolean;
  /** It is the test, and not what is tested. Runs that differ only in such inputs merge, and share their waivers. */
  ofTest?: boolean;
  /** What the form starts with. */
  suggested?: Reference[];
}

/** Starts one of the area's `helpers` on each spare thread. They share work with the job through shared memory. */
export type Recruit = (helper: string, brief: unknown) => void;

export interface Context {
  settings: RunSettings;
  /** The memory that the job may use. */
  megabytes: number;
  /**
   * Reports progress, with views of what is known so far. Like `checkpoint`, it throws once the job is cancelled,
   * stopped or out of time.
   */
  progress: (done: number, total: number, soFar?: () => View[]) => void;
  /** Absent if the job has only one thread. */
  recruit?: Recruit;
  checkpoint: () => void;
  warn: Warn;
  /** Reads a file that an input includes. The run records it among its inputs. */
  include(name: string, kind: DocumentKind): Source;
}

export interface Verdict {
  /** `none` when nothing was required of the result, or a limit left it open. */
  status: "pass" | "fail" | "none";
  sentence: string;
}

export interface Findings<Result> {
  /** Plain JSON, which the project stores. `--json` prints all but the field `kept`: data for files and pictures. */
  result: Result;
  /** Called only if the outcomes are to be stored, shown or reported. */
  outcomes?: () => OutcomeTable;
  /** Set if the result is only what was known when a limit was reached. */
  limit?: Problem;
}

export type InputSpecs = Record<string, InputSpec>;
export type Inputs<Specs extends InputSpecs> = Record<keyof Specs, Source[]>;

/** One row of the outcomes, or another item that a view names. */
export interface OutcomeKey {
  item: string;
  subject?: string;
  /** What is selected above a `DrillView`. */
  group?: string;
  type?: string;
  /** What the user has done to the schematic of this item. */
  exploration?: Exploration;
  /** Likewise, to its run. */
  walk?: Walk;
}

/** A result with all that gave it. */
export interface Completed<Specs extends InputSpecs, Options, Result> {
  inputs: Inputs<Specs>;
  options: Options;
  result: Result;
  context: Context;
}

/** One text, or the texts of a folder by file name. */
export type Output = string | Map<string, string>;

/** What can be written from a result, asked for with `--KEY FILE`. One keyed `out` takes that flag over. */
export interface OutputSpec<Specs extends InputSpecs, Options, Result> {
  help: string;
  /** What the window offers: one for each format that the file's extension can choose. */
  files: { label: string; name: string }[];
  isFolder?: boolean;
  /** The option without which there is nothing to write. */
  needs?: string;
  /** What asking for it adds to the lists in some options: a check without which it cannot be made. */
  requires?: Record<string, string>;
  /** Refuses a file name before any work is done. */
  checkName?(name: string): void;
  /** Undefined, with a warning, if there is nothing to write. */
  write(completed: Completed<Specs, Options, Result>, name: string): Output | undefined;
}

export interface Analysis<
  Specs extends InputSpecs = InputSpecs,
  Schema extends z.ZodObject = z.ZodObject,
  Result = unknown,
> {
  /** The area and the verb: "ram coverage". */
  name: string;
  title: string;
  summary: string;
  /** Whether it is usually quick enough to rerun while the user types. */
  live: boolean;
  /** Whether it makes random choices, so that its form should offer the seed. */
  seeded?: boolean;
  /** Set on a search that only ever improves its answer: its seconds if no time limit is given. A cancel keeps its best. */
  searchesFor?: number;
  inputs: Specs;
  options: Schema;
  /** Options that its area has in common. The command takes those that it lacks too, and says that they do nothing. */
  tolerates?: string[];
  /** What the form starts with, where the defaults alone would not run. */
  suggestedOptions?: OptionValues;
  outputs?: Record<string, OutputSpec<Specs, z.output<Schema>, Result>>;
  /** What its outcomes are called, if it has any. */
  outcomeWording?: OutcomeWording;
  /** Loads what `run` needs only for some requests. It is given them unchecked, and is awaited before `run`. */
  prepare?(request: Request): Promise<void>;
  run(inputs: Inputs<Specs>, options: z.output<Schema>, context: Context): Findings<Result>;
  /** Adds pictures to what the result keeps. Called only if it is to be stored, shown or reported. */
  illustrate?(completed: Completed<Specs, z.output<Schema>, Result>): void;
  verdict(result: Result): Verdict;
  /** Must accept every result that a release has stored. */
  present(result: Result, medium: Medium): View[];
  /** Shows why one outcome is what it is. */
  explain?(completed: Completed<Specs, z.output<Schema>, Result>, outcome: OutcomeKey): View[];
  /** What the verdict rests on that the built design must still honour, for a sign-off report. */
  premises?(result: Result): string[];
  /** What the options that were left out came to, for the form to show. */
  settled?(result: Result): OptionValues;
  /** The analyses that the window offers to go on with, and what they are given. */
  next?(result: Result, given: Request): Request[];
  /** What to change in the request of a run that ended at a limit, so that it goes on from there, if it can. */
  resume?(
    completed: Completed<Specs, z.output<Schema>, Result>,
  ): Pick<Request, "inputs" | "options"> | undefined;
}

/** Only infers the type parameters. */
export function defineAnalysis<Specs extends InputSpecs, Schema extends z.ZodObject, Result>(
  analysis: Analysis<Specs, Schema, Result>,
): Analysis<Specs, Schema, Result> {
  return analysis;
}

export const SEVERITIES = ["error", "warning", "note"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** One value of an input or option in a plan, or several that go together. */
export type Setting = string | string[];

/** Jobs of one analysis, as a plan lists them. Keys are inputs and options alike. */
export interface PlanEntry {
  name?: string;
  analysis: string;
  /** What the command takes as arguments. */
  files?: string[];
  /** Each combination is one job. */
  matrix?: Record<string, Setting[]>;
  options?: Record<string, Setting>;
  /** The coverage that all the tests of a design must reach together. */
  requireMerged?: number;
  /** How grave it is if one of these jobs fails. Only an error, the default, fails the campaign. A note is listed also if the job has no verdict. */
  severity?: Severity;
}

/** A document to review, among the others of its project. */
export interface ReviewScope extends Pick<Context, "warn" | "checkpoint"> {
  name: string;
  kind: DocumentKind;
  namesOf(kind: DocumentKind): string[];
  read(name: string): Source;
}

export interface Area {
  analyses: Analysis[];
  /** The checks that fit a document; none if it is not for this area. If it throws, the other areas are still asked. */
  review?(scope: ReviewScope): PlanEntry[];
  documentKinds: DocumentKind[];
  helpers?: Record<string, (brief: never) => void>;
}

/** A built-in name, the name of a file or document, or inline notation; or a text given outright. */
export type Reference = string | Source;

/** A job as a shell or a program asks for it. */
export interface Request {
  analysis: string;
  inputs: Record<string, Reference[]>;
  options: OptionValues;
}
