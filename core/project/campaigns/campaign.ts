/** A plan with its jobs: from a document of the project, or from a file, which then becomes one. */
import { dirname, relative, resolve } from "node:path";
import type { Analysis, Source } from "../../analysis/contract.ts";
import { FaultlineError, inputError, toProblem } from "../../analysis/errors.ts";
import type { UsedInput } from "../../analysis/inputs.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { expandPlan, type PlannedJob } from "../../campaign/expansion.ts";
import type { EntryStanding } from "../../campaign/model.ts";
import { type Plan, planKind, readPlan } from "../../campaign/plan.ts";
import { loadAnalysis } from "../../catalog.ts";
import { decodeText } from "../../text/decode.ts";
import { UniqueNames } from "../../text/names.ts";
import { VERSION } from "../../version.ts";
import { readUserFile, sha256 } from "../files.ts";
import { jobKey } from "../job-key.ts";
import type { DocumentRow, Documents } from "../store/documents.ts";
import type { Project } from "../store/project.ts";
import { type PlanDocument, PlanDocuments } from "./plan-documents.ts";

export interface KeyedJob extends PlannedJob {
  key: string;
}

export interface CheckedPlan {
  name: string;
  entries: EntryStanding[];
  jobs: KeyedJob[];
  documents: PlanDocuments;
}

export interface Campaign extends CheckedPlan {
  plan: DocumentRow;
}

export function sourceOf(documents: Documents, plan: DocumentRow): Source {
  return { name: plan.name, text: decodeText(plan.name, documents.bytesOf(plan)) };
}

/** A plan that is being mended has no name to be found by, but its document's. */
export function plansOf(documents: Documents): { document: DocumentRow; plan?: Plan }[] {
  return documents
    .list()
    .filter(({ kind }) => kind === planKind.id)
    .map(({ name }) => {
      const document = documents.find(name) as DocumentRow;
      try {
        return { document, plan: readPlan(sourceOf(documents, document)) };
      } catch (error) {
        if (!toProblem(error).location) throw error;
        return { document };
      }
    });
}

/** By the name of the plan's document, or of its campaign. */
export function findPlan({ documents, path }: Project, name: string): DocumentRow {
  const direct = documents.find(name);
  if (direct?.kind === planKind.id) return direct;
  const plans = plansOf(documents);
  const named = plans.filter(({ plan }) => plan?.name === name).map(({ document }) => document);
  if (named.length === 1) return named[0];
  if (named.length > 1)
    throw inputError(
      `Several plans are called "${name}".`,
      `Name one of their documents: ${named.map((plan) => plan.name).join(", ")}.`,
    );
  const known = plans.map(({ document, plan }) => plan?.name ?? document.name);
  throw inputError(
    `${path} has no campaign "${name}".`,
    didYouMean(name, known) ?? "faultline campaign list shows the campaigns.",
  );
}

async function analysesOf(plan: Plan): Promise<Analysis[]> {
  const analyses: Analysis[] = [];
  for (const [index, { analysis }] of plan.entries.entries()) {
    const located = (error: unknown): never => {
      throw new FaultlineError({ ...toProblem(error), location: plan.locate(["jobs", index, "analysis"]) });
    };
    analyses.push(await loadAnalysis(analysis).catch(located));
  }
  return analyses;
}

/** Throws at the first error anywhere in the plan. What is wrong inside a document is for its jobs to find. */
export async function checkPlan(plan: Plan, documents: PlanDocuments): Promise<CheckedPlan> {
  const analyses = await analysesOf(plan);
  const hashes = new Map<UsedInput, string>();
  const hashOf = (input: UsedInput): string => {
    if (input.origin === "document") return (documents.fetch(input.name) as PlanDocument).hash;
    if (!hashes.has(input)) hashes.set(input, sha256(Buffer.from(input.text)));
    return hashes.get(input) as string;
  };
  const jobs = expandPlan(plan, analyses, documents).map((job) => {
    const inputs = job.inputs.map((input) => ({ role: input.role, name: input.name, hash: hashOf(input) }));
    return { ...job, key: jobKey({ ...job.request, version: VERSION, inputs }) };
  });
  const titles = plan.entries.map(({ name }, index) => name ?? analyses[index].title);
  const entries = plan.entries.map(({ analysis, severity = "error", requireMerged }, index) => {
    const isShared = titles.indexOf(titles[index]) !== titles.lastIndexOf(titles[index]);
    return {
      title: isShared ? `${titles[index]} (${index + 1})` : titles[index],
      analysis,
      severity,
      requireMerged,
    };
  });
  return { name: plan.name, entries, jobs, documents };
}

export async function openCampaign(project: Project, plan: DocumentRow): Promise<Campaign> {
  return {
    ...(await checkPlan(readPlan(sourceOf(project.documents, plan)), new PlanDocuments(project, plan.name))),
    plan,
  };
}

export interface PlanFile extends CheckedPlan {
  bytes: Uint8Array;
}

/** Changes nothing, so a plan that is refused leaves no trace. */
export async function readPlanFile(
  path: string,
  projectPath: string,
  project: Project | undefined,
): Promise<PlanFile> {
  const bytes = readUserFile(path);
  const plan = readPlan({ name: path, text: decodeText(path, bytes) });
  const origin = { folder: dirname(resolve(path)), projectFolder: dirname(resolve(projectPath)) };
  const documents = new PlanDocuments(project, project && planNameFor(project.documents, plan.name), origin);
  return { ...(await checkPlan(plan, documents)), bytes };
}

/** The document that holds the campaign of this name, or a free name for one. */
export function planNameFor(documents: Documents, campaign: string): string {
  const held = plansOf(documents).find(
    ({ document, plan }) => (plan?.name ?? document.name.replace(/\.yaml$/, "")) === campaign,
  );
  const taken = documents
    .names()
    .flatMap((name) => (name.endsWith(".yaml") ? [name.slice(0, -".yaml".length)] : []));
  return held?.document.name ?? `${new UniqueNames(taken).claim(campaign)}.yaml`;
}

/** Saves the plan and the files that it names as documents, all or none. */
export function importPlan(project: Project, { bytes, ...checked }: PlanFile): Campaign {
  const { documents } = project;
  return project.atomically(() => {
    for (const { origin, name, kind } of new Set(checked.jobs.flatMap(({ inputs }) => inputs))) {
      const item = origin === "document" ? checked.documents.fetch(name) : undefined;
      if (!item || item.stored) continue;
      const saved = documents.save(name, kind, item.bytes);
      item.stored = { documentId: saved.id, revision: saved.revision };
    }
    const plan = documents.save(planNameFor(documents, checked.name), planKind.id, bytes);
    const folder = dirname(resolve(project.path));
    project.planFiles.replace(
      plan.name,
      checked.documents.files().map((file) => ({ ...file, path: relative(folder, file.path) })),
    );
    return { ...checked, plan };
  });
}
