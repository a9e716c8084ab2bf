<!-- The jobs of a campaign as heat maps, and its designs with their tests merged. Each leads to its faults. -->
<script lang="ts">
  import type { Selection } from "../../core/analysis/views.ts";
  import type { Standing } from "../../core/campaign/model.ts";
  import { designsTable, HEAT_LEGEND, heatMaps, summaryMetrics } from "../../core/campaign/views.ts";
  import { formatCount } from "../../core/analysis/format.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { tabs } from "../state/tabs.svelte.ts";
  import Metrics from "../views/Metrics.svelte";
  import Picture from "../views/Picture.svelte";
  import Table from "../views/Table.svelte";

  const { standing, running }: { standing: Standing; running: string[] } = $props();
  const ROWS_AT_A_TIME = 100;
  let rowsShown = $state(ROWS_AT_A_TIME);
  /** As text, so that the maps are drawn again only when other jobs run. */
  const runningKey = $derived(JSON.stringify(running));
  const maps = $derived(heatMaps(standing, JSON.parse(runningKey) as string[]));
  const designs = $derived({
    ...designsTable(standing),
    items: standing.designs.map((_, index) => String(index)),
    itemColumn: 0,
  });

  function openJob({ job = 0 }: Selection): void {
    const { run, problem, label } = standing.jobs[job];
    if (run !== undefined) tabs.open({ type: "run", run });
    else if (problem) notices.warn(problem);
    else notices.tell(`${label} has not run yet.`);
  }

  function openDesign(index: string): void {
    const { runs, title } = standing.designs[Number(index)];
    tabs.open(runs.length === 1 ? { type: "run", run: runs[0] } : { type: "merged", runs, title });
  }
</script>

<div class="page">
  <Metrics view={summaryMetrics(standing)} />
  {#each maps as view (view.title)}
    <Picture view={{ ...view, rows: view.rows.slice(0, rowsShown) }} selection={{}} onselect={openJob} />
    {#if view.rows.length > rowsShown}
      <button class="quiet" onclick={() => (rowsShown += ROWS_AT_A_TIME)}>
        Show more of the {formatCount(view.rows.length)} rows
      </button>
    {/if}
  {/each}
  <p class="muted legend">{HEAT_LEGEND} Click a job for its faults and witnesses.</p>
  {#if standing.designs.length > 0}<Table view={designs} onchoose={openDesign} />{/if}
</div>

<style>
  .legend {
    margin-top: -6px;
    font-size: 11.5px;
  }
</style>
