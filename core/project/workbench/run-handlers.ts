/** The part of the API that runs analyses and shows their results. A job from a window reads only the project. */
import type { Reference, Request } from "../../analysis/contract.ts";
import { cancelledError, inputError } from "../../analysis/errors.ts";
import type { Run } from "../../analysis/record.ts";
import { loadAnalysis } from "../../catalog.ts";
import { REPORT_FORMATS } from "../../report/formats.ts";
import type { Chunks } from "../../report/render.ts";
import { askAbout, requestOf, runJob } from "../jobs.ts";
import type { Pool } from "../pool.ts";
import { reportOn } from "../reports.ts";
import type { Project } from "../store/project.ts";
import type { Download, Handlers } from "./api.ts";
import { describeRun } from "./describe.ts";
import type { JobList } from "./job-list.ts";
import { Results } from "./results.ts";
import type { Session } from "./session.ts";

type RunMethod =
  | "preview"
  | "closePreview"
  | "run"
  | "resume"
  | "stop"
  | "cancel"
  | "showRun"
  | "requestOf"
  | "removeRun"
  | "outcomes"
  | "explain"
  | "report"
  | "output";

function download(fileName: string, chunks: Chunks): Download {
  return {
    fileName,
    base64: Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))).toString("base64"),
  };
}

async function titleOf({ analysis, inputs }: Request): Promise<string> {
  const names = Object.values(inputs)
    .flat()
    .map((reference) => (typeof reference === "string" ? reference : reference.name));
  return [(await loadAnalysis(analysis)).title, names.join(", ")].filter(Boolean).join(": ");
}

function latestRequest(run: Run): Request {
  return requestOf(run, ({ origin, name, document }) => (origin === "built-in" ? name : document));
}

/** What the run has found so far becomes a document, so that the run that goes on from it can be repeated too. */
async function resumption(pool: Pool, project: Project, run: Run): Promise<Request> {
  const { id, stale, analysis } = run.record;
  const changes = await askAbout(pool, run, { type: "resume" });
  const request = stale ? requestOf(run, () => undefined) : latestRequest(run);
  const specs = (await loadAnalysis(analysis)).inputs;
  for (const [role, references] of Object.entries(changes.inputs)) {
    const saved = (reference: Reference): string =>
      typeof reference === "string"
        ? reference
        : project.documents.save(
            `run-${id}-${reference.name}`,
            specs[role].kind.id,
            Buffer.from(reference.text),
          ).name;
    request.inputs[role] = references.map(saved);
  }
  return { ...request, options: { ...request.options, timeLimit: undefined, ...changes.options } };
}

export function runHandlers(session: Session, pool: Pool, jobs: JobList): Pick<Handlers, RunMethod> {
  const results = new Results(session);

  async function keep(request: Request, channel: string | undefined): Promise<{ run: number }> {
    const { project } = session;
    return jobs.track({ title: await titleOf(request), transient: false, channel }, async (control, job) => {
      const finished = await runJob(pool, request, { ...control, shelf: project.documents, isShown: true });
      if (session.current !== project) throw cancelledError();
      job.run = project.runs.add(finished);
      return { run: job.run };
    });
  }

  return {
    async preview({ channel: name, request }) {
      const channel = results.openChannel(name);
      const shelf = session.project.documents;
      const options = { title: await titleOf(request), transient: true, controller: channel.controller };
      channel.latest = await jobs.track(options, (control) =>
        runJob(pool, request, { ...control, shelf, isShown: true }),
      );
      return describeRun({ preview: name }, channel.latest);
    },

    closePreview: ({ channel }) => results.closeChannel(channel),
    run: ({ request, channel }) => keep(request, channel),
    resume: async ({ run, channel }) =>
      keep(await resumption(pool, session.project, results.find({ run }, true)), channel),
    stop: ({ job }) => jobs.stop(job),
    cancel: ({ job }) => jobs.cancel(job),
    showRun: (key) => describeRun(key, results.find(key, true)),
    requestOf: (key) => latestRequest(results.find(key, true)),
    removeRun: ({ run }) => session.project.runs.remove(run),
    outcomes: ({ of, filter, offset, limit }) => results.find(of).outcomes.page(filter, offset, limit),
    explain: ({ of, outcome }) => askAbout(pool, results.find(of), { type: "explain", outcome }),

    async report({ of, format }) {
      const { project } = session;
      const runs = of ? [results.find("run" in of ? { run: of.run } : of, true)] : project.runs.openAll();
      const subject = of && ("run" in of ? `run-${of.run}` : runs[0].record.analysis.replace(" ", "-"));
      const fileName =
        [project.name, subject].filter(Boolean).join("-") + REPORT_FORMATS[format].extensions[0];
      return download(fileName, await reportOn(runs, format, project.name));
    },

    async output({ of, key, name }) {
      const text = await askAbout(pool, results.find(of), { type: "output", key, name });
      if (text === undefined) throw inputError("This run found nothing to put in that file.");
      if (typeof text !== "string") throw inputError(`"${key}" is a folder, which only the command writes.`);
      return download(name, [text]);
    },
  };
}
