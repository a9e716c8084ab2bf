<script lang="ts">
  import { setDiagnostics } from "@codemirror/lint";
  import { Annotation } from "@codemirror/state";
  import { EditorView } from "@codemirror/view";
  import { untrack } from "svelte";
  import type { Problem } from "../../core/analysis/errors.ts";
  import { type Insertion, supportFor } from "../areas/index.ts";
  import { basicExtensions, diagnosticsOf } from "./setup.ts";

  interface Props {
    kind: string;
    label: string;
    text: string;
    problem: Problem | undefined;
    onedit: (text: string) => void;
  }

  const { kind, label, text, problem, onedit }: Props = $props();
  const { language = [], insertions = [] } = $derived(supportFor(kind));
  const fromOutside = Annotation.define<boolean>();
  let view = $state.raw<EditorView>();

  function mountEditor(host: HTMLElement): () => void {
    // In a shadow root CodeMirror needs no inline style sheet, which the content security policy forbids.
    const root = host.attachShadow({ mode: "open" });
    const reportEdits = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((transaction) => transaction.annotation(fromOutside)))
        onedit(state.doc.toString());
    });
    const editor = untrack(
      () =>
        new EditorView({
          root,
          parent: root,
          doc: text,
          extensions: [basicExtensions(label), language, reportEdits],
        }),
    );
    view = editor;
    return () => editor.destroy();
  }

  /** Puts the cursor where the insertion has `|`, else after it. */
  function insert({ text: snippet }: Insertion): void {
    if (!view) return;
    const { from, to } = view.state.selection.main;
    const anchor = from + (snippet.includes("|") ? snippet.indexOf("|") : snippet.length);
    view.dispatch({
      changes: { from, to, insert: snippet.replace("|", "") },
      selection: { anchor },
      scrollIntoView: true,
    });
    view.focus();
  }

  $effect(() => {
    if (!view || text === view.state.doc.toString()) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      annotations: fromOutside.of(true),
    });
  });
  $effect(() => {
    if (!view) return;
    const diagnostics = diagnosticsOf(problem, view.state.doc);
    view.dispatch(setDiagnostics(view.state, diagnostics));
    // Never while the user types somewhere else in the text.
    if (diagnostics.length > 0 && !view.hasFocus)
      view.dispatch({
        selection: { anchor: diagnostics[0].from },
        effects: EditorView.scrollIntoView(diagnostics[0].from, { y: "center" }),
      });
  });
</script>

<div class="editor">
  {#if insertions.length > 0}
    <div class="row" role="group" aria-label="Insert">
      {#each insertions as insertion (insertion.label)}
        <button class="quiet" title={insertion.title} onclick={() => insert(insertion)}>
          {insertion.label}
        </button>
      {/each}
    </div>
  {/if}
  <div class="host" {@attach mountEditor}></div>
</div>

<style>
  .editor {
    display: flex;
    flex-direction: column;
    height: 100%;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--surface);
  }
  .editor:has(.host:focus-within) {
    border-color: var(--accent);
  }
  .row {
    flex-wrap: wrap;
    gap: 0;
    padding: 1px 2px;
    border-bottom: 1px solid var(--line);
  }
  button {
    color: var(--text);
    font: 13px var(--mono);
  }
  .host {
    flex: 1;
    min-height: 0;
  }
</style>
