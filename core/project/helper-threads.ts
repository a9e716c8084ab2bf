/** The threads that a job starts to share its work. The job never waits for one to start, only for work that it took. */
import { Worker } from "node:worker_threads";
import type { Recruit } from "../analysis/contract.ts";
import { areas } from "../catalog.ts";
import { WORKER_FILE } from "./modules.ts";

interface Commission {
  area: string;
  helper: string;
  brief: unknown;
}

export function isHelper(workerData: unknown): workerData is Commission {
  return typeof workerData === "object" && workerData !== null && "helper" in workerData;
}

export async function runHelper({ area, helper, brief }: Commission): Promise<void> {
  const loaded = await areas.find(({ name }) => name === area)?.load();
  loaded?.area.helpers?.[helper](brief as never);
}

export class HelperThreads {
  readonly recruit: Recruit | undefined;
  readonly #workers: Worker[] = [];

  constructor(area: string, spare: number) {
    if (spare <= 0) return;
    this.recruit = (helper, brief) => {
      const workerData: Commission = { area, helper, brief };
      for (let count = 0; count < spare; count++) {
        // One that fails to start has taken no work, and the job does it instead.
        this.#workers.push(new Worker(WORKER_FILE, { workerData }).on("error", () => undefined));
      }
    };
  }

  dismiss(): void {
    for (const worker of this.#workers) void worker.terminate();
  }
}
