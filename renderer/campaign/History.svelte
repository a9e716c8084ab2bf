<!-- The rounds of a campaign, and what has changed between two of them. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { Difference } from "../../core/campaign/difference.ts";
  import type { Standing, TrendPoint } from "../../core/campaign/model.ts";
  import { differenceTable, trendPlot, trendTable } from "../../core/campaign/views.ts";
  import { call } from "../api/client.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import { tabs } from "../state/tabs.svelte.ts";
  import Picture from "../views/Picture.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";
  import Table from "../views/Table.svelte";

  const { plan, standing }: { plan: string; standing: Standing } = $props();
  const trend = new Latest<TrendPoint[]>();
  const difference = new Latest<Difference>();
  const numbers = $derived(trend.value?.map(({ number }) => number) ?? []);
  const picked = $state<{ before?: number; after?: number }>({});
  const pair = $derived({ before: picked.before ?? numbers.at(-2), after: picked.after ?? numbers.at(-1) });
  const problem = $derived(trend.problem ?? difference.problem);

  function openChange(index: string): void {
    const { before, after, gained, lost, added, removed } = (difference.value as Difference).changes[
      Number(index)
    ];
    const run = after?.run ?? before?.run;
    if (run !== undefined)
      tabs.open(
        { type: "run", run },
        { baseline: gained + lost + added + removed > 0 ? before?.run : undefined },
      );
  }

  $effect(() => {
    void standing;
    untrack(() => trend.follow(() => call("trend", { plan })));
  });
  $effect(() => {
    const { before, after } = pair;
    if (before !== undefined && after !== undefined)
      untrack(() => difference.follow(() => call("compareRounds", { plan, before, after })));
  });
</script>

{#snippet chooser(side: "before" | "after", label: string)}
  <label class="row">
    {label}
    <select bind:value={() => pair[side], (number) => (picked[side] = number)}>
      {#each numbers as number (number)}<option value={number}>round {number}</option>{/each}
    </select>
  </label>
{/snippet}

<div class="page" aria-busy={trend.pending || difference.pending}>
  {#if problem}<ProblemBox {problem} />{/if}
  {#if trend.value && numbers.length > 1}
    <Picture view={trendPlot(trend.value)} selection={{}} onselect={() => undefined} />
    <div class="row">
      {@render chooser("before", "From")}
      {@render chooser("after", "to")}
      <p class="grow sentence">{difference.value?.sentence}</p>
    </div>
    {#if difference.value?.changes.length}
      <Table
        view={{
          ...differenceTable(difference.value),
          items: difference.value.changes.map((_, index) => String(index)),
          itemColumn: 0,
        }}
        onchoose={openChange}
      />
    {/if}
  {:else if trend.value}
    <p class="muted">
      A round begins each time that the campaign runs after a change. From the second on, they are charted and
      compared here.
    </p>
  {/if}
  {#if trend.value?.length}<Table view={trendTable(trend.value)} />{/if}
</div>

<style>
  .sentence {
    padding-left: 8px;
    font-weight: 500;
  }
</style>
