/** The example project: every file under examples/, and the runs listed there. */
import type { Request } from "../analysis/contract.ts";
import requests from "../../examples/runs.json";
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
}
