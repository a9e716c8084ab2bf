/** A review is a campaign whose plan the areas write. */
import { writePlan } from "../../campaign/plan-writer.ts";
import { planKind } from "../../campaign/plan.ts";
import { sha256 } from "../files.ts";
import type { Pool } from "../pool.ts";
import type { Project } from "../store/project.ts";
import { type Campaign, openCampaign, planNameFor, sourceOf } from "./campaign.ts";

/** So that a review ends, and says which check did not. */
const SECONDS_FOR_A_CHECK = "300";

/** Edits to the plan stay, until the checks that fit the document change or the plan can no longer run. */
export async function planReview(project: Project, pool: Pool, name: string): Promise<Campaign> {
  const { documents } = project;
  // Refuses a name that is not there.
  documents.history(name);
  const task = { type: "review", name, documents: documents.list() } as const;
  const checks = await pool.perform(task, { shelf: documents });
  const title = `Review of ${name}`.slice(0, 200);
  const entries = checks.map((check) => ({
    ...check,
    options: { ...check.options, timeLimit: SECONDS_FOR_A_CHECK },
  }));
  const text = writePlan(title, entries);
  const heading = `# Checks ${sha256(Buffer.from(text)).slice(0, 8)}. Edits stay until other checks fit the design.\n`;
  const planName = planNameFor(documents, title);
  const earlier = documents.find(planName);
  const isSame = earlier && sourceOf(documents, earlier).text.includes(heading);
  const kept = isSame && (await openCampaign(project, earlier).catch(() => undefined));
  return kept || openCampaign(project, documents.save(planName, planKind.id, Buffer.from(heading + text)));
}
