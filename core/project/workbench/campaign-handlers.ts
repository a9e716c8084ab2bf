/** The part of the API that deals with campaigns, reviews, waivers and comments. */
import { cancelledError, inputError, toProblem } from "../../analysis/errors.ts";
import { readPlan } from "../../campaign/plan.ts";
import { publicNote } from "../../campaign/waivers.ts";
import { REPORT_FORMATS } from "../../report/formats.ts";
import { stemOf } from "../../text/names.ts";
import { type Campaign, checkPlan, findPlan, openCampaign } from "../campaigns/campaign.ts";
import { localExecutor } from "../campaigns/executor.ts";
import { writeNote } from "../campaigns/noting.ts";
import { PlanDocuments } from "../campaigns/plan-documents.ts";
import { planReview } from "../campaigns/reviews.ts";
import { reusableRun, runCampaign } from "../campaigns/runner.ts";
import { compareRounds, findRound, lastStandingOf, standingOf, trendOf } from "../campaigns/standing.ts";
import type { Pool, PoolOptions } from "../pool.ts";
import { signOff } from "../reports.ts";
import type { Handlers } from "./api.ts";
import { download } from "./download.ts";
import type { JobList } from "./job-list.ts";
import type { Session } from "./session.ts";

type CampaignMethod =
  | "checkPlan"
  | "showCampaign"
  | "runCampaign"
  | "pause"
  | "trend"
  | "compareRounds"
  | "signOff"
  | "planReview"
  | "writeNote"
  | "withdrawWaiver";

/** A window asks for the whole state after each change, so it hears of new runs no more often than this. */
const CHANGE_INTERVAL_MS = 700;
const INTERVAL_MS_A_JOB = 0.5;

export function campaignHandlers(
  session: Session,
  pool: Pool,
  jobs: JobList,
  poolOptions: PoolOptions,
): Pick<Handlers, CampaignMethod> {
  const open = (plan: string): Promise<Campaign> =>
    openCampaign(session.project, findPlan(session.project, plan));

  return {
    async checkPlan({ source }) {
      const { project } = session;
      const checked = await checkPlan(readPlan(source), new PlanDocuments(project, source.name));
      const reused = project.consistently(() =>
        checked.jobs.filter((job) => reusableRun(project, checked, job) !== undefined),
      );
      return { jobs: checked.jobs.length, reusable: reused.length };
    },

    async showCampaign({ plan }) {
      const { project } = session;
      const document = findPlan(project, plan);
      const rounds = project.rounds.list(document).length;
      try {
        return { rounds, standing: await standingOf(project, await openCampaign(project, document)) };
      } catch (error) {
        const problem = toProblem(error);
        if (!problem.location) throw error;
        return { rounds, problem, standing: await lastStandingOf(project, document) };
      }
    },

    async runCampaign({ plan }) {
      const { project } = session;
      const campaign = await open(plan);
      if (jobs.list().some((job) => job.plan === plan && job.status === "running"))
        throw inputError(`${campaign.name} is running already.`);
      await jobs.track({ title: campaign.name, transient: false, plan }, async (control, _job, update) => {
        let told = { at: Date.now(), done: 0 };
        const interval = CHANGE_INTERVAL_MS + INTERVAL_MS_A_JOB * campaign.jobs.length;
        try {
          await runCampaign(project, campaign, localExecutor(poolOptions), {
            ...control,
            onProgress(progress) {
              update({ progress: progress.fraction, campaign: progress });
              if (progress.done === told.done || Date.now() - told.at < interval) return;
              told = { at: Date.now(), done: progress.done };
              session.announce();
            },
          });
        } catch (error) {
          throw session.current === project ? error : cancelledError();
        } finally {
          session.announce();
        }
      });
    },

    pause: ({ job, isPaused }) => jobs.pause(job, isPaused),
    trend: ({ plan }) => trendOf(session.project, findPlan(session.project, plan)),

    compareRounds({ plan, before, after }) {
      const { project } = session;
      const document = findPlan(project, plan);
      return compareRounds(project, [
        findRound(project, document, before),
        findRound(project, document, after),
      ]);
    },

    async signOff({ plan, format }) {
      const chunks = await signOff(session.project, pool, await open(plan), format);
      return download(`${stemOf(plan)}-sign-off${REPORT_FORMATS[format].extensions[0]}`, chunks);
    },

    planReview: async ({ name }) => ({ plan: (await planReview(session.project, pool, name)).plan.name }),
    writeNote: (request) => writeNote(session.project, request),
    withdrawWaiver: ({ id, author }) => publicNote(session.project.notes.withdraw(id, author)),
  };
}
