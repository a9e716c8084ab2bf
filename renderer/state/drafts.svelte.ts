import { SvelteMap, SvelteSet } from "svelte/reactivity";
import type { DocumentSummary } from "../../core/project/workbench/api.ts";
import { call } from "../api/client.ts";
import { notices } from "./notices.svelte.ts";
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

  readonly #saving = new SvelteSet<string>();

  get anyDirty(): boolean {
    return [...this.#drafts.keys()].some((name) => this.isDirty(name));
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
    if (edited !== undefined && saved !== this.#drafts.get(name)?.saved && !this.#saving.has(name)) {
      const hint = "Saving makes your text the next revision; theirs stays in the list of revisions.";
      notices.warn({
        kind: "input",
        message: `Revision ${history[0].revision} of ${name} arrived while you were editing it.`,
        hint,
      });
    }
    this.#drafts.set(name, { kind, hash: history[0].hash, saved, text: edited ?? saved });
  }

  edit(name: string, text: string): void {
    this.#update(name, { text });
  }

  async save(names: string[]): Promise<void> {
    for (const name of names.filter((candidate) => this.isDirty(candidate))) {
      const { kind, text } = this.#drafts.get(name) as Draft;
      this.#saving.add(name);
      try {
        await call("saveDocument", { kind, source: { name, text } });
        this.#update(name, { saved: text });
      } finally {
        this.#saving.delete(name);
      }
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
