<!-- One input of an analysis: what is chosen, as chips, and an editor for the chip that is open. -->
<script lang="ts">
  import { ChevronsUpDown, Save, X } from "@lucide/svelte";
  import { untrack } from "svelte";
  import type { Problem } from "../../core/analysis/errors.ts";
  import { clip } from "../../core/text/names.ts";
  import { supportFor } from "../areas/index.ts";
  import Editor from "../editor/Editor.svelte";
  import { type Choice, dialogs } from "../state/dialogs.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import type { FormInput } from "./form-input.svelte.ts";

  const { input, problem }: { input: FormInput; problem: Problem | undefined } = $props();
  const LONGEST_CHIP = 32;
  const { info, kind, open } = $derived(input);
  const Form = $derived(supportFor(kind.id).form);
  const text = $derived(open === undefined ? undefined : input.textOf(open));

  function choices(): Choice[] {
    const named = (section: string, title: string, detail?: string): Choice => ({
      section,
      title,
      detail,
      ticked: info.multiple ? input.names.includes(title) : undefined,
      run: () => (input.names = [title]),
    });
    const documents = workspace.documents.filter((document) =>
      [kind.id, ...info.otherKinds].includes(document.kind),
    );
    return [
      { title: `Write a new ${kind.noun}`, run: () => input.writeNew() },
      ...input.writtenNames.map((name) => named("Written in this tab", name)),
      ...documents.map(({ name, revision }) => named("This project", name, `revision ${revision}`)),
      ...kind.builtIns.map(({ name, summary }) => named("Built in", name, summary)),
    ];
  }

  function choose(): void {
    const tick = (ticked: Choice[], isChosen: boolean): void =>
      input.setChosen(
        ticked.map(({ title }) => title),
        isChosen,
      );
    dialogs.choose({ title: info.label, choices, tick: info.multiple ? tick : undefined });
  }

  $effect(() => {
    if (open === undefined) return;
    void input.documentOf(open);
    untrack(() => notices.attempt(() => input.load(open)));
  });
</script>

<section aria-label={info.label}>
  <header class="row">
    <h2 class="grow">{info.label}</h2>
    {#if open !== undefined && input.isUnsaved(open)}
      <button class="quiet" onclick={() => notices.attempt(() => input.save(open))}>
        <Save size={13} />{input.documentOf(open) ? "Save" : "Save as…"}
      </button>
    {/if}
    <button class="quiet" onclick={choose}>Choose<ChevronsUpDown size={13} /></button>
  </header>
  <ul class="plain-list">
    {#each input.names as name (name)}
      <li class:open={name === open} class:faulty={problem?.location?.source === name}>
        <button
          class="name"
          title="Show or hide the text of {name}"
          aria-expanded={name === open}
          onclick={() => input.toggleOpen(name)}
        >
          <span class="clipped">{clip(name, LONGEST_CHIP)}{input.isUnsaved(name) ? " •" : ""}</span>
        </button>
        <IconButton label="Remove {name}" icon={X} action={() => input.setChosen([name], false)} />
      </li>
    {:else}
      <li class="none muted">{info.ifAbsent ?? `Choose a ${kind.noun}`}</li>
    {/each}
  </ul>
  {#if open !== undefined && Form}
    <Form text={text ?? ""} onedit={(edited) => input.edit(open, edited)} />
  {:else if open !== undefined}
    <div class="text" class:main={input.isMain}>
      {#key input.editorKey(open)}
        {#if text !== undefined}
          <Editor
            kind={input.documentOf(open)?.kind ?? kind.id}
            label="Text of the {kind.noun}"
            {text}
            problem={problem?.location?.source === open ? problem : undefined}
            onedit={(edited) => input.edit(open, edited)}
          />
        {/if}
      {/key}
    </div>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 5px;
  }
  header {
    gap: 0;
  }
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
  }
  li {
    display: flex;
    max-width: 100%;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--surface);
  }
  li.open {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  li.faulty {
    border-color: var(--bad);
    border-style: dashed;
  }
  li.none {
    border: 0;
    background: none;
    font-size: 12px;
  }
  .name {
    min-width: 24px;
    padding-left: 8px;
  }
  .text {
    height: 132px;
  }
  .text.main {
    height: clamp(176px, 26vh, 340px);
  }
</style>
