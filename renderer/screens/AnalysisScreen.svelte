<!-- The screen of any analysis, made from its description: the form on the left, and its result as it is typed. -->
<script lang="ts">
  import { BookmarkPlus, Play } from "@lucide/svelte";
  import { onDestroy, untrack } from "svelte";
  import type { OutcomeKey, Request } from "../../core/analysis/contract.ts";
  import type { AnalysisInfo, Presentation } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { supportFor } from "../areas/index.ts";
  import { drafts } from "../state/drafts.svelte.ts";
  import { Latest, TYPING_DELAY_MS } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { tabs, useTab } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import { provideAmendment } from "../views/amendment.ts";
  import ExplanationDrawer from "./ExplanationDrawer.svelte";
  import { FormInput } from "./form-input.svelte.ts";
  import InputField from "./InputField.svelte";
  import OptionFields from "./OptionFields.svelte";
  import { resultCommands } from "./result-commands.ts";
  import ResultPane from "./ResultPane.svelte";
  import RunActions from "./RunActions.svelte";
  import { inWordsOfTheForm } from "./wording.ts";

  const props: { initial: Request } = $props();
  const initial = untrack(() => props.initial);
  const tab = useTab();
  const analysis = workspace.analysis(initial.analysis) as AnalysisInfo;
  const inputs = analysis.inputs.map(
    (info, index) =>
      new FormInput(
        info,
        initial.inputs[info.role] ?? [],
        index === 0 && (!info.ifAbsent || supportFor(info.kind).form !== undefined),
      ),
  );
  const channel = crypto.randomUUID();
  const result = new Latest<Presentation>();

  let options = $state.raw(initial.options);
  let chosen = $state.raw<OutcomeKey>();
  let isKeeping = $state(false);
  let previewed: string | undefined;
  const request: Request = $derived({
    analysis: analysis.name,
    inputs: Object.fromEntries(inputs.map(({ info, references }) => [info.role, references])),
    options,
  });
  const documentNames = $derived(inputs.flatMap((input) => input.documentNames));
  const suppliers = $derived(
    Object.fromEntries(
      inputs.flatMap(({ kind, info, names }) =>
        names.length === 0 ? [] : kind.supplies.map((key) => [key, info.label.toLowerCase()]),
      ),
    ),
  );
  const mayKeep = $derived(
    analysis.live ? !isKeeping && (result.pending || result.problem?.kind !== "input") : !result.pending,
  );
  const foldedInputs = inputs.filter(({ info }) => info.folded);

  /** Saves the edited documents first, so that the run refers to revisions. */
  async function store(): Promise<{ run: number }> {
    await drafts.save(documentNames);
    const kept = request;
    const stored = await call("run", { request: kept, channel: analysis.live ? undefined : channel });
    for (const input of inputs) input.settle(kept.inputs[input.info.role]);
    return stored;
  }

  function show(job: () => Promise<{ run: number }>): void {
    chosen = undefined;
    result.request(async () => call("showRun", await job()));
  }

  async function keep(): Promise<void> {
    if (!mayKeep) return;
    if (!analysis.live) return show(store);
    isKeeping = true;
    try {
      notices.tell(`Kept as run ${(await store()).run}.`);
    } finally {
      isKeeping = false;
    }
  }

  async function save(): Promise<void> {
    for (const input of inputs)
      for (const name of input.names.filter((candidate) => input.isUnsaved(candidate)))
        await input.save(name);
  }

  provideAmendment((changed, names = {}) => {
    options = { ...options, ...changed };
    for (const input of inputs) input.names = names[input.info.role] ?? input.names;
    if (!analysis.live) notices.attempt(keep);
  });

  const keepTitle = analysis.live ? "Keep run" : "Run";
  tab.actions = {
    commands: () => [
      { title: keepTitle, shortcut: "Ctrl+Enter", run: keep },
      ...resultCommands(result.problem ? undefined : result.value),
    ],
    save,
    hasOwnEdits: () => inputs.some((input) => input.hasOwnEdits),
    isUnsaved: () =>
      inputs.some((input) => input.hasOwnEdits) || documentNames.some((name) => drafts.isDirty(name)),
    detail: () => (inputs[0]?.names.length === 1 ? inputs[0].names[0] : undefined),
    request: () => request,
    followRename: (name, newName) => inputs.forEach((input) => input.replace(name, newName)),
  };

  // Choosing a memory clears the fields that would overrule it. They can be filled in again.
  let supplied = untrack(() => Object.keys(suppliers));
  $effect.pre(() => {
    const gained = Object.keys(suppliers).filter((key) => !supplied.includes(key));
    supplied = Object.keys(suppliers);
    if (gained.length > 0)
      untrack(
        () =>
          (options = Object.fromEntries(Object.entries(options).filter(([key]) => !gained.includes(key)))),
      );
  });
  $effect(() => {
    if (!analysis.live || tabs.active !== tab) return;
    const query = { channel, request };
    const signature = JSON.stringify([query, documentNames.map((name) => workspace.document(name)?.hash)]);
    if (signature === previewed) return;
    result.request(() => call("preview", query), previewed === undefined ? 0 : TYPING_DELAY_MS);
    previewed = signature;
  });
  onDestroy(() => notices.attempt(() => call("closePreview", { channel })));
</script>

<div class="columns">
  <div class="form">
    {#each inputs.filter(({ info }) => !info.folded) as input (input)}<InputField
        {input}
        problem={result.problem}
      />{/each}
    <OptionFields
      fields={analysis.fields}
      {suppliers}
      settled={result.value?.settled ?? {}}
      problem={result.problem}
      foldedCount={foldedInputs.filter(({ names }) => names.length > 0).length}
      bind:values={options}
    >
      {#each foldedInputs as input (input)}<InputField {input} problem={result.problem} />{/each}
    </OptionFields>
  </div>
  <ResultPane
    presentation={result.value}
    problem={result.problem && inWordsOfTheForm(result.problem, analysis)}
    pending={result.pending}
    job={workspace.runningJob(channel)}
    bind:chosen
  >
    {#snippet actions()}
      <RunActions {result} onresume={(run) => show(() => call("resume", { run, channel }))} />
      <button
        class="button primary"
        title="Run it and keep the result in the project (Ctrl+Enter)"
        disabled={!mayKeep}
        onclick={() => notices.attempt(keep)}
      >
        {#if analysis.live}<BookmarkPlus size={14} />{:else}<Play size={13} />{/if}{keepTitle}
      </button>
    {/snippet}
  </ResultPane>
</div>
{#if chosen && result.value}
  <ExplanationDrawer of={result.value.key} outcome={chosen} onclose={() => (chosen = undefined)} />
{/if}

<style>
  .columns {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .form {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 12px;
    width: clamp(300px, 23vw, 420px);
    padding: 10px 14px 16px;
    overflow: auto;
    border-right: 1px solid var(--line);
  }
</style>
