import { createContext } from "svelte";
import type { Request } from "../../core/analysis/contract.ts";
import type { Problem } from "../../core/analysis/errors.ts";
import type { OutcomeFilter } from "../../core/analysis/outcome-rows.ts";
import { suggestedRequest } from "../areas/index.ts";
import { workspace } from "./workspace.svelte.ts";

export interface Command {
  title: string;
  /** A few words beside the title. */
  detail?: string;
  shortcut?: string;
  run(): unknown;
}

export type TabContent =
  | { type: "analysis"; title: string; request: Request }
  | { type: "document"; name: string }
  | { type: "run"; run: number }
  | { type: "merged"; runs: number[]; title: string };

/** Where in its screen a tab is asked to look. */
export interface Focus {
  section?: string;
  filter?: OutcomeFilter;
  /** The item to explain, or `true` for the one that explains the verdict. */
  item?: string | true;
  baseline?: number;
}

/** What a screen adds to the shell while its tab is in front. */
export interface ScreenActions {
  commands?: () => Command[];
  save?: () => unknown;
  /** Whether closing the tab would lose text that is nowhere else. */
  hasOwnEdits?: () => boolean;
  isUnsaved?: () => boolean;
  /** Tells the tab from others of its title. */
  detail?: () => string | undefined;
  /** The form as it stands. */
  request?: () => Request;
  followRename?: (name: string, newName: string) => void;
}

export class Tab {
  readonly id: number;
  readonly content: TabContent;
  actions = $state.raw<ScreenActions>({});
  focus = $state.raw<Focus>();

  constructor(id: number, content: TabContent) {
    this.id = id;
    this.content = content;
  }
}

export function titleOf(content: TabContent): string {
  if (content.type === "analysis") return content.title;
  if (content.type === "merged") return `Merged: ${content.title}`;
  return content.type === "document" ? content.name : `Run ${content.run}`;
}

class Tabs {
  list = $state.raw<Tab[]>([]);
  active = $state.raw<Tab>();
  /** An error in a document that only an analysis could find. */
  pointedAt = $state.raw<Problem>();
  #nextId = 1;

  /** A document or a run has one tab; an analysis may have many. */
  open(content: TabContent, focus?: Focus): void {
    const identityOf = (some: TabContent): string =>
      some.type + (some.type === "merged" ? some.runs.join() : titleOf(some));
    const same = this.list.find(
      (tab) => content.type !== "analysis" && identityOf(tab.content) === identityOf(content),
    );
    this.active = same ?? new Tab(this.#nextId++, content);
    if (focus) this.active.focus = focus;
    if (!same) this.list = [...this.list, this.active];
  }

  openAt(problem: Problem): void {
    this.pointedAt = { ...problem };
    if (problem.location) this.open({ type: "document", name: problem.location.source });
  }

  openAnalysis(
    name: string,
    inputs: Request["inputs"] = {},
    title?: string,
    options: Request["options"] = {},
  ): void {
    const analysis = workspace.analysis(name);
    if (!analysis) return;
    const request = suggestedRequest(analysis, inputs);
    this.open({
      type: "analysis",
      title: title ?? analysis.title,
      request: { ...request, options: { ...request.options, ...options } },
    });
  }

  closeWhere(matches: (tab: Tab) => boolean): void {
    const position = this.active ? this.list.indexOf(this.active) : 0;
    this.list = this.list.filter((tab) => !matches(tab));
    if (this.active && matches(this.active))
      this.active = this.list.at(Math.min(position, this.list.length - 1));
  }

  /** Keeps the tabs and their forms for a reload of the page. */
  remember(project: string): void {
    const contents = this.list.map(({ content, actions }) => ({ ...content, request: actions.request?.() }));
    sessionStorage.setItem(
      project,
      JSON.stringify({ contents, active: this.list.findIndex((tab) => tab === this.active) }),
    );
  }

  /** Starts afresh, with the tabs remembered for a project. */
  recall(project: string): void {
    const { contents = [], active = 0 } = JSON.parse(sessionStorage.getItem(project) ?? "{}") as {
      contents?: TabContent[];
      active?: number;
    };
    sessionStorage.removeItem(project);
    this.list = contents.map((content) => new Tab(this.#nextId++, content));
    this.active = this.list.at(active);
  }

  cycle(step: number): void {
    if (this.active) this.active = this.list.at((this.list.indexOf(this.active) + step) % this.list.length);
  }
}

export const tabs = new Tabs();

/** The tab that a screen is in. */
export const [useTab, provideTab] = createContext<Tab>();
