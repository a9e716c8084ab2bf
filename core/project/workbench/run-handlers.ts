/** The part of the API that runs analyses and shows their results. A job from a window reads only the project. */
import type { Reference, Request } from "../../analysis/contract.ts";
import { cancelledError, inputError } from "../../analysis/errors.ts";
import type { Run } from "../../analysis/record.ts";
import { loadAnalysis } from "../../catalog.ts";
import { REPORT_FORMATS } from "../../report/formats.ts";
import { withNotes } from "../campaigns/noting.ts";
import { explainMerged } from "../campaigns/witness.ts";
import { askAbout, latestRequest, requestOf, runJob } from "../jobs.ts";
import type { Pool } from "../pool.ts";
import { reportOn } from "../reports.ts";
import type { Project } from "../store/project.ts";
import type { Handlers, RunKey } from "./api.ts";
import { describeRun } from "./describe.ts";
import { download } from "./download.ts";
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

async function titleOf({ analysis, inputs }: Request): Promise<string> {
  const names = Object.values(inputs)
    .flat()
    .map((reference) => (typeof reference === "string" ? reference : reference.name));
  return [(await loadAnalysis(analysis)).title, names.join(", ")].filter(Boolean).join(": ");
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
    const keepsBest = (await loadAnalysis(request.analysis)).searchesFor !== undefined;
    return jobs.track(
      { title: await titleOf(request), transient: false, keepsBest, channel },
      async (control, job) => {
        const finished = await runJob(pool, request, { ...control, shelf: project.documents, isShown: true });
        if (session.current !== project) throw cancelledError();
        job.run = project.runs.add(finished);
        return { run: job.run };
      },
    );
  }

  async function runsOf(key: RunKey | undefined): Promise<Run[]> {
    const { runs } = session.project;
    if (!key) return runs.openAll();
    if ("preview" in key) return [await results.find(key)];
    return ("run" in key ? [key.run] : key.merged).map((run) => runs.open(run));
  }

  return {
    async preview({ channel: name, request }) {
      const channel = results.openChannel(name);
      const { project } = session;
      const options = { title: await titleOf(request), transient: true, controller: channel.controller };
      channel.latest = await jobs.track(options, async (control) =>
        withNotes(
          project,
          await runJob(pool, request, { ...control, shelf: project.documents, isShown: true }),
        ),
      );
      return describeRun({ preview: name }, channel.latest);
    },

    closePreview: ({ channel }) => results.closeChannel(channel),
    run: ({ request, channel }) => keep(request, channel),
    resume: async ({ run, channel }) =>
      keep(await resumption(pool, session.project, await results.find({ run }, true)), channel),
    stop: ({ job }) => jobs.stop(job),
    cancel: ({ job }) => jobs.cancel(job),
    showRun: async (key) => describeRun(key, await results.find(key, true)),
    requestOf: async (key) => latestRequest(await results.find(key, true)),
    removeRun: ({ run }) => session.project.runs.remove(run),
    outcomes: async ({ of, filter, offset, limit }) =>
      (await results.find(of)).outcomes.page(filter, offset, limit),

    async explain({ of, outcome }) {
      const shown = await results.find(of);
      if (!shown.design) return askAbout(pool, shown, { type: "explain", outcome });
      return explainMerged(pool, (run) => results.find({ run }), shown.design.merged, outcome);
    },

    async report({ of, format }) {
      const { project } = session;
      const runs = await runsOf(of);
      const subject = of && ("run" in of ? `run-${of.run}` : runs[0].record.analysis.replace(" ", "-"));
      const fileName =
        [project.name, subject].filter(Boolean).join("-") + REPORT_FORMATS[format].extensions[0];
      return download(fileName, await reportOn(runs, format, project));
    },

    async output({ of, key, name }) {
      const text = await askAbout(pool, await results.find(of), { type: "output", key, name });
      if (text === undefined) throw inputError("This run found nothing to put in that file.");
      if (typeof text !== "string") throw inputError(`"${key}" is a folder, which only the command writes.`);
      return download(name, [text]);
    },
  };
}
