/** The example project: every file under examples/, the runs listed there, and a round of each campaign. */
import type { Request } from "../analysis/contract.ts";
import requests from "../../examples/runs.json";
import { openCampaign, plansOf } from "./campaigns/campaign.ts";
import { localExecutor } from "./campaigns/executor.ts";
import { runCampaign } from "./campaigns/runner.ts";
import { importFiles } from "./import.ts";
import { runJob } from "./jobs.ts";
import type { Pool } from "./pool.ts";
import type { Project } from "./store/project.ts";

const FILES = import.meta.glob<string>("../../examples/*/*", {
  query: "?raw",
  import: "default",
  eager: true,
});

export async function fillWithExample(project: Project, pool: Pool): Promise<void> {
  await importFiles(
    project,
    Object.entries(FILES).map(([path, text]) => ({ path, bytes: Buffer.from(text) })),
  );
  for (const request of requests as unknown as Request[]) {
    project.runs.add(await runJob(pool, request, { shelf: project.documents, isShown: true }));
  }
  for (const { document } of plansOf(project.documents))
    await runCampaign(project, await openCampaign(project, document), localExecutor({}));
}
