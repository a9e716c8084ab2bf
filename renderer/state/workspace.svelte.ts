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
  #latestRefresh: Promise<void> | undefined;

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

  async load(): Promise<void> {
    this.catalog = await call("catalog", {});
    await this.refresh();
  }

  /** Answers may come out of order, so only the latest counts, and each caller waits for that one. */
  refresh(): Promise<void> {
    const refresh: Promise<void> = call("state", {}).then((state) => {
      if (refresh !== this.#latestRefresh) return this.#latestRefresh;
      this.state = state;
      this.jobs = state.jobs;
      return undefined;
    });
    return (this.#latestRefresh = refresh);
  }
}

export const workspace = new Workspace();
