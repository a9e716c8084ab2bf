import type {
  AnalysisInfo,
  Catalog,
  DocumentSummary,
  Job,
  KindInfo,
  ProjectState,
  WorkbenchState,
} from "../../core/project/workbench/api.ts";
import { call } from "../api/client.ts";

/** What the core has said of itself: its analyses, the open project and the jobs. */
class Workspace {
  catalog = $state.raw<Catalog>({ version: "", analyses: [], kinds: [] });
  state = $state.raw<WorkbenchState>();
  jobs = $state.raw<Job[]>([]);
  showsJobs = $state(false);
  #latestRefresh = Promise.resolve();
  #mayLeave: ((path: string) => Promise<boolean>) | undefined;

  get project(): ProjectState | undefined {
    return this.state?.project;
  }

  get documents(): DocumentSummary[] {
    return this.project?.documents ?? [];
  }

  document(name: string): DocumentSummary | undefined {
    return this.documents.find((document) => document.name === name);
  }

  kind(id: string): KindInfo | undefined {
    return this.catalog.kinds.find((kind) => kind.id === id);
  }

  analysis(name: string): AnalysisInfo | undefined {
    return this.catalog.analyses.find((analysis) => analysis.name === name);
  }

  runningJob(channel: string): Job | undefined {
    return this.jobs.find((job) => job.channel === channel && job.status === "running");
  }

  /** `mayLeave` is asked before the window follows the core from one project to another. */
  async load(mayLeave: (path: string) => Promise<boolean>): Promise<void> {
    this.#mayLeave = mayLeave;
    this.catalog = await call("catalog", {});
    await this.refresh();
  }

  /** One at a time, so that an older answer never overwrites a newer one. */
  refresh(): Promise<void> {
    const update = async (): Promise<void> => {
      const state = await call("state", {});
      const from = this.project?.path;
      if (from !== undefined && from !== state.project?.path && !(await this.#mayLeave?.(from))) return;
      this.state = state;
      this.jobs = state.jobs;
    };
    return (this.#latestRefresh = this.#latestRefresh.then(update, update));
  }
}

export const workspace = new Workspace();
