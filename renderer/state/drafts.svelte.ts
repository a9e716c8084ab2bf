import { SvelteMap } from "svelte/reactivity";
import type { Source } from "../../core/analysis/contract.ts";
import type { DocumentSummary } from "../../core/project/workbench/api.ts";
import { call } from "../api/client.ts";
import { workspace } from "./workspace.svelte.ts";

interface Draft {
  kind: string;
  /** The hash and text of the latest revision. */
  hash: string;
  saved: string;
  text: string;
}

/** The texts of documents that editors have open. Every editor of a document shows the same draft. */
class Drafts {
  readonly #drafts = new SvelteMap<string, Draft>();

  get unsaved(): Source[] {
    return [...this.#drafts]
      .filter(([name]) => this.isDirty(name))
      .map(([name, { text }]) => ({ name, text }));
  }

  textOf(name: string): string | undefined {
    return this.#drafts.get(name)?.text;
  }

  isDirty(name: string): boolean {
    const draft = this.#drafts.get(name);
    return draft !== undefined && draft.text !== draft.saved;
  }

  /** Fetches the latest revision if it is new. Unsaved edits stay, and become the revision after it. */
  async follow({ name, kind, hash }: DocumentSummary): Promise<void> {
    if (this.#drafts.get(name)?.hash === hash) return;
    const { text: saved, history } = await call("readDocument", { name });
    const edited = this.isDirty(name) ? this.textOf(name) : undefined;
    this.#drafts.set(name, { kind, hash: history[0].hash, saved, text: edited ?? saved });
  }

  edit(name: string, text: string): void {
    this.#update(name, { text });
  }

  async save(names: string[]): Promise<void> {
    for (const name of names.filter((candidate) => this.isDirty(candidate))) {
      const { kind, text } = this.#drafts.get(name) as Draft;
      await call("saveDocument", { kind, source: { name, text } });
      this.#update(name, { saved: text });
    }
    await workspace.refresh();
  }

  revert(name: string): void {
    this.#update(name, { text: this.#drafts.get(name)?.saved });
  }

  forget(name: string): void {
    this.#drafts.delete(name);
  }

  clear(): void {
    this.#drafts.clear();
  }

  #update(name: string, change: Partial<Draft>): void {
    const draft = this.#drafts.get(name);
    if (draft) this.#drafts.set(name, { ...draft, ...change });
  }
}

export const drafts = new Drafts();
