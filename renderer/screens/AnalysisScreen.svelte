<!-- The screen of any analysis, made from its description: the form on the left, and its result as it is typed. -->
<script lang="ts">
  import { BookmarkPlus } from "@lucide/svelte";
  import { onDestroy, untrack } from "svelte";
  import type { OutcomeKey, Request } from "../../core/analysis/contract.ts";
  import type { AnalysisInfo, Presentation } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { drafts } from "../state/drafts.svelte.ts";
  import { Latest, TYPING_DELAY_MS } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { tabs, useTab } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import ExplanationDrawer from "./ExplanationDrawer.svelte";
  import InputField from "./InputField.svelte";
  import OptionFields from "./OptionFields.svelte";
  import { formInputs } from "./references.ts";
  import { resultCommands } from "./result-commands.ts";
  import ResultPane from "./ResultPane.svelte";

  const props: { initial: Request } = $props();
  const initial = untrack(() => props.initial);
  const tab = useTab();
  const analysis = workspace.analysis(initial.analysis) as AnalysisInfo;
  const channel = crypto.randomUUID();
  const result = new Latest<Presentation>();

  let inputs = $state.raw(formInputs(analysis, initial.inputs));
  let options = $state.raw(initial.options);
  let chosen = $state.raw<OutcomeKey>();
  let isKeeping = $state(false);
  const request: Request = $derived({ analysis: analysis.name, inputs, options });
  const references = $derived(Object.values(inputs).flat());
  const documentNames = $derived(references.filter((reference) => typeof reference === "string"));
  const ownTexts = $derived(JSON.stringify(references.filter((reference) => typeof reference !== "string")));
  const suppliers = $derived(
    Object.fromEntries(
      analysis.inputs
        .filter(({ role }) => inputs[role].length > 0)
        .flatMap(
          ({ kind, label }) =>
            workspace.kind(kind)?.supplies.map((key) => [key, label.toLowerCase()] as const) ?? [],
        ),
    ),
  );
  let keptTexts = untrack(() => ownTexts);
  let previewed: string | undefined;

  /** Saves the edited documents first, so that the run refers to revisions. */
  async function keep(): Promise<void> {
    if (isKeeping) return;
    isKeeping = true;
    try {
      const [kept, texts] = [request, ownTexts];
      await drafts.save(documentNames);
      const { run } = await call("run", { request: kept });
      keptTexts = texts;
      notices.tell(`Kept as run ${run}.`);
      if (!analysis.live) result.request(() => call("showRun", { run }));
    } finally {
      isKeeping = false;
    }
  }

  const keepTitle = analysis.live ? "Keep run" : "Run";
  tab.actions = {
    commands: () => [
      { title: keepTitle, shortcut: "Ctrl+Enter", run: keep },
      ...resultCommands(result.problem ? undefined : result.value),
    ],
    save: () => drafts.save(documentNames),
    hasOwnEdits: () => ownTexts !== keptTexts && ownTexts !== "[]",
  };

  $effect(() => {
    if (!analysis.live || tabs.active !== tab) return;
    const query = {
      channel,
      request,
      drafts: drafts.unsaved.filter(({ name }) => documentNames.includes(name)),
    };
    const signature = JSON.stringify([query, documentNames.map((name) => workspace.document(name)?.hash)]);
    if (signature === previewed) return;
    result.request(() => call("preview", query), previewed === undefined ? 0 : TYPING_DELAY_MS);
    previewed = signature;
  });
  onDestroy(() => notices.attempt(() => call("closePreview", { channel })));
</script>

<div class="columns">
  <div class="form">
    {#each analysis.inputs as input, index (input.role)}
      <InputField
        {input}
        problem={result.problem}
        isMain={index === 0 && !input.ifAbsent}
        bind:references={() => inputs[input.role], (list) => (inputs = { ...inputs, [input.role]: list })}
      />
    {/each}
    <OptionFields fields={analysis.fields} {suppliers} bind:values={options} />
  </div>
  <ResultPane presentation={result.value} problem={result.problem} pending={result.pending} bind:chosen>
    {#snippet actions()}
      <button
        class="button primary"
        title="Run it and keep the result in the project (Ctrl+Enter)"
        disabled={isKeeping || result.problem?.kind === "input"}
        onclick={() => notices.attempt(keep)}
      >
        <BookmarkPlus size={14} />{keepTitle}
      </button>
    {/snippet}
  </ResultPane>
</div>
{#if chosen && result.value}
  <ExplanationDrawer presentation={result.value} outcome={chosen} onclose={() => (chosen = undefined)} />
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
