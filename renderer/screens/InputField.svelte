<!-- One input of an analysis: what is chosen, as chips, and an editor for the chip that is open. -->
<script lang="ts">
  import { ChevronsUpDown, Save, X } from "@lucide/svelte";
  import { untrack } from "svelte";
  import type { Reference } from "../../core/analysis/contract.ts";
  import type { Problem } from "../../core/analysis/errors.ts";
  import type { AnalysisInfo, KindInfo } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { supportFor } from "../areas/index.ts";
  import Editor from "../editor/Editor.svelte";
  import { createDocument } from "../shell/project-actions.ts";
  import { type Choice, dialogs } from "../state/dialogs.svelte.ts";
  import { drafts } from "../state/drafts.svelte.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import { freshName, isBuiltIn, nameOf } from "./references.ts";

  interface Props {
    input: AnalysisInfo["inputs"][number];
    references: Reference[];
    problem: Problem | undefined;
    /** The main input shows its text whenever it has just one. */
    isMain: boolean;
  }

  let { input, references = $bindable(), problem, isMain }: Props = $props();
  const kind = $derived(workspace.kind(input.kind) as KindInfo);
  const Form = $derived(supportFor(input.kind).form);
  let openName = $state(
    untrack(() =>
      references
        .filter((reference) => typeof reference !== "string")
        .map(nameOf)
        .at(0),
    ),
  );
  const open = $derived(
    isMain && references.length === 1
      ? references[0]
      : references.find((reference) => nameOf(reference) === openName),
  );
  const builtInName = $derived(typeof open === "string" && isBuiltIn(input.kind, open) ? open : undefined);
  const document = $derived(typeof open === "string" && !builtInName ? workspace.document(open) : undefined);
  const builtIn = new Latest<{ name: string; text: string }>();
  const text = $derived.by(() => {
    if (typeof open !== "string") return open?.text;
    return builtInName
      ? builtIn.value?.name === open
        ? builtIn.value.text
        : undefined
      : drafts.textOf(open);
  });

  function replaceOpen(reference: Reference): void {
    references = references.map((other) => (other === open ? reference : other));
    openName = nameOf(reference);
  }

  /** A built-in text cannot change, so editing it makes a copy that lives in this form. */
  function edit(edited: string): void {
    if (document) drafts.edit(document.name, edited);
    else if (open)
      replaceOpen({
        name: typeof open === "string" ? freshName(`${open} (edited)`, references) : open.name,
        text: edited,
      });
  }

  async function save(): Promise<void> {
    if (document) return drafts.save([document.name]);
    const name =
      open &&
      (await createDocument(
        kind,
        text ?? "",
        nameOf(open)
          .replace(/ \(edited\).*/, "-edited")
          .replace(/[\s-]+/g, "-"),
      ));
    if (name) replaceOpen(name);
  }

  function tick(choices: Choice[], ticked: boolean): void {
    const names = choices.map(({ title }) => title);
    const added = ticked ? names.filter((name) => !references.includes(name)) : [];
    references = [
      ...references.filter((reference) => ticked || !names.includes(nameOf(reference))),
      ...added,
    ];
  }

  function writeNew(): void {
    openName = freshName("untitled", references);
    const kept = input.multiple && !isMain ? references : [];
    references = [...kept, { name: openName, text: kind.template }];
  }

  function choices(): Choice[] {
    const named = (section: string, title: string, detail: string): Choice => ({
      section,
      title,
      detail,
      ticked: input.multiple ? references.includes(title) : undefined,
      run: () => (references = [title]),
    });
    return [
      { title: `Write a new ${kind.noun}`, run: writeNew },
      ...workspace.documents
        .filter((item) => item.kind === kind.id)
        .map(({ name, revision }) => named("This project", name, `revision ${revision}`)),
      ...kind.builtIns.map(({ name, summary }) => named("Built in", name, summary)),
    ];
  }

  $effect(() => {
    const name = builtInName;
    if (name)
      builtIn.request(async () => ({ name, ...(await call("readBuiltIn", { kind: kind.id, name })) }));
  });
  $effect(() => {
    const followed = document;
    if (followed) untrack(() => notices.attempt(() => drafts.follow(followed)));
  });
</script>

<section aria-label={input.label}>
  <header class="row">
    <h2 class="grow">{input.label}</h2>
    {#if typeof open === "object" || (document && drafts.isDirty(document.name))}
      <button class="quiet" onclick={() => notices.attempt(save)}>
        <Save size={13} />{document ? "Save" : "Save as…"}
      </button>
    {/if}
    <button
      class="quiet"
      onclick={() => dialogs.choose({ title: input.label, choices, tick: input.multiple ? tick : undefined })}
    >
      Choose<ChevronsUpDown size={13} />
    </button>
  </header>
  <ul class="plain-list">
    {#each references as reference (nameOf(reference))}
      {@const name = nameOf(reference)}
      <li class:open={reference === open} class:faulty={problem?.location?.source === name}>
        <button
          class="name"
          title="Show or hide the text of {name}"
          aria-expanded={reference === open}
          onclick={() => (openName = reference === open ? undefined : name)}
        >
          <span class="clipped">{name}{drafts.isDirty(name) ? " •" : ""}</span>
        </button>
        <IconButton
          label="Remove {name}"
          icon={X}
          action={() => (references = references.filter((other) => other !== reference))}
        />
      </li>
    {:else}
      <li class="none muted">{input.ifAbsent ?? `Choose a ${kind.noun}`}</li>
    {/each}
  </ul>
  {#if open !== undefined}
    {#if Form}
      <Form text={text ?? ""} onedit={edit} />
    {:else}
      <div class="text" class:main={isMain}>
        {#if text !== undefined}
          <Editor
            kind={kind.id}
            label="Text of the {kind.noun}"
            {text}
            problem={problem?.location?.source === nameOf(open) ? problem : undefined}
            onedit={edit}
          />
        {/if}
      </div>
    {/if}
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
