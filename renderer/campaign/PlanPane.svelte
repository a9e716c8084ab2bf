<!-- A plan as a form and as YAML, side by side. The text is the one truth, and the form edits it. -->
<script lang="ts">
  import { Check, Plus } from "@lucide/svelte";
  import { toProblem } from "../../core/analysis/errors.ts";
  import { formatCount, plural } from "../../core/analysis/format.ts";
  import { type Plan, readPlan } from "../../core/campaign/plan.ts";
  import { editPlan, withEntry } from "../../core/campaign/plan-writer.ts";
  import type { Results } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import Editor from "../editor/Editor.svelte";
  import { dialogs } from "../state/dialogs.svelte.ts";
  import { drafts } from "../state/drafts.svelte.ts";
  import { Latest, TYPING_DELAY_MS } from "../state/latest.svelte.ts";
  import { tabs, useTab } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import ProblemBox from "../views/ProblemBox.svelte";
  import { startingEntry } from "./entry-form.ts";
  import EntryCard from "./EntryCard.svelte";

  const { name }: { name: string } = $props();
  const tab = useTab();
  const text = $derived(drafts.textOf(name));
  const check = new Latest<Results["checkPlan"]>();
  /** While the text cannot be read, the form keeps its last state and takes no input. */
  let lastRead: Plan | undefined;
  const { plan, unreadable } = $derived.by(() => {
    try {
      return {
        plan: (lastRead = text === undefined ? undefined : readPlan({ name, text })),
        unreadable: undefined,
      };
    } catch (error) {
      return { plan: lastRead, unreadable: toProblem(error) };
    }
  });
  const isEmpty = $derived(plan?.entries.length === 0 && !unreadable);
  const problem = $derived(unreadable ?? (isEmpty ? undefined : check.problem));
  const edit = (edited: string): void => drafts.edit(name, edited);

  function addEntry(): void {
    dialogs.choose({
      title: "Analysis",
      choices: () =>
        workspace.catalog.analyses.map((analysis) => ({
          section: analysis.area,
          title: analysis.title,
          detail: analysis.summary,
          run: () => edit(withEntry(text ?? "", startingEntry(analysis))),
        })),
    });
  }

  $effect(() => {
    void workspace.state;
    if (text === undefined || tabs.active !== tab) return;
    const source = { name, text };
    check.request(() => call("checkPlan", { source }), TYPING_DELAY_MS);
  });
</script>

<div class="columns">
  <section class="page" aria-label="Jobs of the plan" inert={unreadable !== undefined}>
    {#each plan?.entries ?? [] as entry, index (index)}
      <EntryCard
        {entry}
        onedit={(changes) =>
          edit(
            editPlan(
              text ?? "",
              changes.map(([path, value]) => [["jobs", index, ...path], value]),
            ),
          )}
      />
    {:else}
      <p class="muted">
        Choose an analysis, and then the designs, tests and fault libraries to run it on. Each combination is
        one job.
      </p>
    {/each}
    <div><button class="button" onclick={addEntry}><Plus size={14} />Add an analysis</button></div>
  </section>
  <div class="text" aria-busy={check.pending}>
    <div class="grow editor">
      {#if text !== undefined}<Editor
          kind="plan"
          label="Text of {name}"
          {text}
          problem={problem?.location?.source === name ? problem : undefined}
          onedit={edit}
        />{/if}
    </div>
    {#if problem}
      <ProblemBox {problem} />
    {:else if check.value && !isEmpty}
      {@const { jobs, reusable } = check.value}
      <p class="row" role="status" aria-label="Check of the plan">
        <Check size={14} color="var(--good)" />{plural(jobs, "job")}{reusable > 0
          ? `, of which ${formatCount(reusable)} can be reused`
          : ""}
      </p>
    {/if}
  </div>
</div>

<style>
  .columns {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 11fr) minmax(0, 9fr);
    min-height: 0;
  }
  [inert] {
    opacity: 0.45;
  }
  .text {
    display: flex;
    flex-direction: column;
    gap: 10px;
    padding: 12px 16px 12px 0;
  }
  .editor {
    min-height: 0;
  }
</style>
