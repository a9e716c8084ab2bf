<!-- What a quick analysis says of a document, while it is typed. -->
<script lang="ts">
  import { TriangleAlert } from "@lucide/svelte";
  import type { Presentation } from "../../core/project/workbench/api.ts";
  import Graph from "../views/Graph.svelte";
  import Metrics from "../views/Metrics.svelte";
  import Run from "../views/run/Run.svelte";
  import Schematic from "../views/schematic/Schematic.svelte";
  import SourceText from "../views/SourceText.svelte";
  import Table from "../views/Table.svelte";
  import Transistors from "../views/Transistors.svelte";
  import ExplanationDrawer from "./ExplanationDrawer.svelte";

  const { presentation }: { presentation: Presentation } = $props();
  let chosen = $state.raw<{ item: string }>();
</script>

{#snippet warnings()}
  {#each presentation.record.warnings as warning (warning)}<p class="row caution">
      <TriangleAlert size={14} />{warning}
    </p>{/each}
{/snippet}

<section
  aria-label="Overview"
  class:fills={presentation.views.some(
    ({ type }) => type === "schematic" || type === "run" || type === "transistors",
  ) || chosen}
>
  {#if !presentation.views.some(({ type }) => type === "metrics")}{@render warnings()}{/if}
  {#each presentation.views as view, index (index)}
    {#if view.type === "metrics"}
      <Metrics {view} />
      {@render warnings()}
    {:else if view.type === "source" && view.leads}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="rendering" tabindex="0"><SourceText title={view.title} text={view.text} /></div>
    {:else if view.type === "graph"}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="rendering tall" tabindex="0"><Graph {view} /></div>
    {:else if view.type === "schematic"}
      <Schematic {view} of={presentation.key} fills />
    {:else if view.type === "transistors"}
      <Transistors {view} of={presentation.key} fills />
    {:else if view.type === "table" && view.isSortable}
      <div class="rendering tall" hidden={!!chosen}>
        <Table {view} onchoose={(item) => (chosen = { item })} />
      </div>
      {#if chosen}<ExplanationDrawer
          of={presentation.key}
          outcome={chosen}
          onclose={() => (chosen = undefined)}
        />{/if}
    {:else if view.type === "run"}
      <Run {view} of={presentation.key} fills />
    {/if}
  {/each}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    gap: 8px;
    min-height: 0;
  }
  .rendering {
    max-height: 30vh;
    overflow: auto;
  }
  .tall {
    max-height: 48vh;
  }
  section > :global([aria-label="Witness"]) {
    flex: 1;
    padding: 0;
    border: 0;
  }
  .fills {
    flex: 2.6;
  }
  .fills:has(:global(.fixed.tall)) {
    flex: 12;
  }
</style>
