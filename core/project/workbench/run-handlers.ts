/** The part of the API that runs analyses and shows their results. A job from a window reads only the project. */
import type { Request } from "../../analysis/contract.ts";
import { cancelledError, inputError } from "../../analysis/errors.ts";
import type { Run } from "../../analysis/record.ts";
import { loadAnalysis } from "../../catalog.ts";
import { REPORT_FORMATS } from "../../report/formats.ts";
import type { Chunks } from "../../report/render.ts";
import { askAbout, requestOf, runJob } from "../jobs.ts";
import type { Pool } from "../pool.ts";
import { reportOn } from "../reports.ts";
import type { Download, Handlers, RunKey } from "./api.ts";
import { describeRun } from "./describe.ts";
import type { JobList } from "./job-list.ts";
import type { Session } from "./session.ts";

type RunMethod =
  | "preview"
  | "closePreview"
  | "run"
  | "cancel"
  | "showRun"
  | "requestOf"
  | "removeRun"
  | "outcomes"
  | "explain"
  | "report"
  | "output";

/** A page that is closed never says so; its previews go when newer ones need the room. */
const PREVIEWS_KEPT = 32;

interface Channel {
  controller: AbortController;
  latest?: Run;
}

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

export function runHandlers(session: Session, pool: Pool, jobs: JobList): Pick<Handlers, RunMethod> {
  const channels = new Map<string, Channel>();

  function closeChannel(name: string): void {
    channels.get(name)?.controller.abort();
    channels.delete(name);
  }

  function runOf(key: RunKey): Run {
    const run = "run" in key ? session.project.runs.open(key.run) : channels.get(key.preview)?.latest;
    if (!run) throw inputError("This result is no longer in memory.", "Change an input to run it again.");
    return run;
  }

  return {
    async preview({ channel: name, request }) {
      const channel: Channel = { controller: new AbortController(), latest: channels.get(name)?.latest };
      closeChannel(name);
      channels.set(name, channel);
      [...channels.keys()].slice(0, -PREVIEWS_KEPT).forEach(closeChannel);
      const shelf = session.project.documents;
      const options = { title: await titleOf(request), transient: true, controller: channel.controller };
      channel.latest = await jobs.track(options, (control) =>
        runJob(pool, request, { ...control, shelf, withOutcomes: true }),
      );
      return describeRun({ preview: name }, channel.latest);
    },

    closePreview: ({ channel }) => closeChannel(channel),

    async run({ request }) {
      const { project } = session;
      return jobs.track({ title: await titleOf(request), transient: false }, async (control, job) => {
        const finished = await runJob(pool, request, {
          ...control,
          shelf: project.documents,
          withOutcomes: true,
        });
        if (session.current !== project) throw cancelledError();
        job.run = project.runs.add(finished);
        return { run: job.run };
      });
    },

    cancel: ({ job }) => jobs.cancel(job),
    showRun: (key) => describeRun(key, runOf(key)),
    requestOf: (key) =>
      requestOf(runOf(key), ({ origin, name, document }) => (origin === "built-in" ? name : document)),
    removeRun: ({ run }) => session.project.runs.remove(run),
    outcomes: ({ of, filter, offset, limit }) => runOf(of).outcomes.page(filter, offset, limit),
    explain: ({ of, outcome }) => askAbout(pool, runOf(of), { type: "explain", outcome }),

    async report({ of, format }) {
      const { project } = session;
      const runs = of ? [runOf(of)] : project.runs.openAll();
      const subject = of && ("run" in of ? `run-${of.run}` : runs[0].record.analysis.replace(" ", "-"));
      const fileName =
        [project.name, subject].filter(Boolean).join("-") + REPORT_FORMATS[format].extensions[0];
      return download(fileName, await reportOn(runs, format, project.name));
    },

    async output({ of, key, name }) {
      const text = await askAbout(pool, runOf(of), { type: "output", key, name });
      if (typeof text !== "string") throw inputError(`"${key}" is a folder, which only the command writes.`);
      return download(name, [text]);
    },
  };
}
