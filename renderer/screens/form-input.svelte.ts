import { SvelteMap } from "svelte/reactivity";
import type { Reference } from "../../core/analysis/contract.ts";
import type { AnalysisInfo, DocumentSummary, KindInfo } from "../../core/project/workbench/api.ts";
import { createDocument } from "../actions/project.ts";
import { call } from "../api/client.ts";
import { drafts } from "../state/drafts.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

type InputInfo = AnalysisInfo["inputs"][number];

/** One input of a form. Each name in it is built in, a document of the project, or a text written in this tab. */
export class FormInput {
  readonly info: InputInfo;
  readonly kind: KindInfo;
  /** The main input shows its text whenever it has just one. */
  readonly isMain: boolean;
  names = $state.raw<string[]>([]);
  /** The texts written here, also those no longer chosen. `settled` is the text as it was given or last kept. */
  readonly #written = new SvelteMap<string, { text: string; settled?: string }>();
  readonly #builtInTexts = new SvelteMap<string, string>();
  /** A name that takes over from another, as a copy does when a built-in text is edited, takes its editor too. */
  readonly #editors: Partial<Record<string, symbol>> = Object.create(null) as Record<string, symbol>;
  #opened = $state<string>();

  constructor(info: InputInfo, given: Reference[], isMain: boolean) {
    this.info = info;
    this.kind = workspace.kind(info.kind) as KindInfo;
    this.isMain = isMain;
    this.names = given.map((reference) => {
      if (typeof reference === "string") return reference;
      const name = this.#freshName(reference.name);
      this.#written.set(name, { text: reference.text, settled: reference.text });
      return name;
    });
    this.#opened = this.names.find((name) => this.#written.has(name));
  }

  /** The name whose text is shown. */
  get open(): string | undefined {
    if (this.isMain && this.names.length === 1) return this.names[0];
    return this.names.find((name) => name === this.#opened);
  }

  /** Differs for each text, so that each has an undo history of its own. */
  editorKey(name: string): symbol {
    return (this.#editors[name] ??= Symbol(name));
  }

  get writtenNames(): string[] {
    return [...this.#written.keys()];
  }

  get documentNames(): string[] {
    return this.names.filter((name) => this.documentOf(name));
  }

  get hasOwnEdits(): boolean {
    return [...this.#written.values()].some(({ text, settled }) => text !== settled);
  }

  /** An edited document goes as text, since no revision has it. */
  get references(): Reference[] {
    return this.names.map((name) => (this.isUnsaved(name) ? { name, text: this.textOf(name) ?? "" } : name));
  }

  documentOf(name: string): DocumentSummary | undefined {
    return this.#written.has(name) || this.#isBuiltIn(name) ? undefined : workspace.document(name);
  }

  isUnsaved(name: string): boolean {
    return this.#written.has(name) || (this.documentOf(name) !== undefined && drafts.isDirty(name));
  }

  /** Undefined until `load` has fetched it. */
  textOf(name: string): string | undefined {
    return this.documentOf(name)
      ? drafts.textOf(name)
      : (this.#written.get(name)?.text ?? this.#builtInTexts.get(name));
  }

  async load(name: string): Promise<void> {
    const document = this.documentOf(name);
    if (document) await drafts.follow(document);
    else if (this.#isBuiltIn(name) && !this.#builtInTexts.has(name)) {
      this.#builtInTexts.set(name, (await call("readBuiltIn", { kind: this.kind.id, name })).text);
    }
  }

  toggleOpen(name: string): void {
    this.#opened = this.open === name ? undefined : name;
  }

  setChosen(names: string[], isChosen: boolean): void {
    this.names = isChosen
      ? [...this.names, ...names.filter((name) => !this.names.includes(name))]
      : this.names.filter((name) => !names.includes(name));
  }

  writeNew(): void {
    const name = (this.#opened = this.#freshName("untitled"));
    this.#written.set(name, { text: this.kind.template, settled: this.kind.template });
    this.names = this.info.multiple && !this.isMain ? [...this.names, name] : [name];
  }

  /** A built-in text cannot change, so editing it makes a copy that lives in this tab. */
  edit(name: string, text: string): void {
    if (this.documentOf(name)) return drafts.edit(name, text);
    const copy = this.#written.has(name) ? name : this.#freshName(`${name} (edited)`);
    this.#written.set(copy, { ...this.#written.get(copy), text });
    if (copy !== name) this.replace(name, copy);
  }

  /** Saves a document, or asks for a name and makes one. */
  async save(name: string): Promise<void> {
    const written = this.#written.get(name);
    if (!written) return drafts.save([name]);
    const saved = await createDocument(
      this.kind,
      written.text,
      name.replace(/[()]/g, "").replace(/[\s-]+/g, "-"),
    );
    if (saved === undefined) return;
    this.replace(name, saved);
    this.#written.delete(name);
  }

  replace(name: string, successor: string): void {
    if (!this.names.includes(name)) return;
    if (this.open === name) this.#opened = successor;
    this.#editors[successor] = this.editorKey(name);
    this.#editors[name] = undefined;
    this.names = this.names.map((other) => (other === name ? successor : other));
  }

  /** Notes that a run now holds these texts. */
  settle(references: Reference[]): void {
    for (const { name, text } of references.filter((reference) => typeof reference !== "string")) {
      const written = this.#written.get(name);
      if (written) this.#written.set(name, { ...written, settled: text });
    }
  }

  #isBuiltIn(name: string): boolean {
    return this.kind.builtIns.some((builtIn) => builtIn.name === name);
  }

  #freshName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#written.has(name) || this.#isBuiltIn(name) || workspace.document(name); count++)
      name = `${wanted} ${count}`;
    return name;
  }
}
