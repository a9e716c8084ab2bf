<script lang="ts">
  import type { Selection, View } from "../../core/analysis/views.ts";
  import Metrics from "./Metrics.svelte";
  import Picture from "./Picture.svelte";
  import Replay from "./Replay.svelte";
  import SourceText from "./SourceText.svelte";
  import Table from "./Table.svelte";

  interface Props {
    view: View;
    selection?: Selection;
    onselect?: (selection: Selection) => void;
  }

  const { view, selection = {}, onselect = () => undefined }: Props = $props();
</script>

{#if view.type === "metrics"}
  <Metrics {view} />
{:else if view.type === "table"}
  <Table {view} />
{:else if view.type === "source"}
  <SourceText title={view.title} text={view.text} />
{:else if view.type === "replay"}
  <Replay {view} />
{:else if view.type === "notes"}
  <details open>
    <summary>{view.title}</summary>
    <ul class="muted">
      {#each view.notes as note, index (index)}<li>{note}</li>{/each}
    </ul>
  </details>
{:else if view.type !== "tree" && view.type !== "schematic"}
  <Picture {view} {selection} {onselect} />
{/if}

<style>
  ul {
    padding: 4px 0 0 18px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
