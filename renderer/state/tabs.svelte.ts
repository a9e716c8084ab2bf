import { createContext } from "svelte";
import type { Request } from "../../core/analysis/contract.ts";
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
  | { type: "run"; run: number };

/** What a screen adds to the shell while its tab is in front. */
export interface ScreenActions {
  commands?: () => Command[];
  save?: () => unknown;
  /** Whether closing the tab would lose text that is nowhere else. */
  hasOwnEdits?: () => boolean;
}

export interface Tab {
  id: number;
  content: TabContent;
  actions: ScreenActions;
}

export function titleOf(content: TabContent): string {
  if (content.type === "analysis") return content.title;
  return content.type === "document" ? content.name : `Run ${content.run}`;
}

class Tabs {
  list = $state.raw<Tab[]>([]);
  active = $state.raw<Tab>();
  #nextId = 1;

  /** A document or a run has one tab; an analysis may have many. */
  open(content: TabContent): void {
    const same = this.list.find(
      (tab) => tab.content.type === content.type && titleOf(tab.content) === titleOf(content),
    );
    if (same && content.type !== "analysis") return void (this.active = same);
    this.active = { id: this.#nextId++, content, actions: {} };
    this.list = [...this.list, this.active];
  }

  /** Opens an analysis with what its form suggests, apart from the inputs given. */
  openAnalysis(name: string, inputs: Request["inputs"] = {}, title?: string): void {
    const analysis = workspace.analysis(name);
    if (!analysis) return;
    const suggested = Object.fromEntries(analysis.inputs.map((input) => [input.role, input.suggested ?? []]));
    const request = {
      analysis: name,
      inputs: { ...suggested, ...inputs },
      options: analysis.suggestedOptions,
    };
    this.open({ type: "analysis", title: title ?? analysis.title, request });
  }

  closeWhere(matches: (tab: Tab) => boolean): void {
    const position = this.active ? this.list.indexOf(this.active) : 0;
    this.list = this.list.filter((tab) => !matches(tab));
    if (this.active && matches(this.active))
      this.active = this.list.at(Math.min(position, this.list.length - 1));
  }

  cycle(step: number): void {
    if (this.active) this.active = this.list.at((this.list.indexOf(this.active) + step) % this.list.length);
  }
}

export const tabs = new Tabs();

/** The tab that a screen is in. */
export const [useTab, provideTab] = createContext<Tab>();
