<script lang="ts">
  import type { Selection, View } from "../../core/analysis/views.ts";
  import type { RunKey } from "../../core/project/workbench/api.ts";
  import { panelNamed } from "../areas/panels.ts";
  import AnyView from "./AnyView.svelte";
  import Constraints from "./Constraints.svelte";
  import Drill from "./Drill.svelte";
  import Graph from "./Graph.svelte";
  import Metrics from "./Metrics.svelte";
  import Picture from "./Picture.svelte";
  import Replay from "./Replay.svelte";
  import Roles from "./Roles.svelte";
  import Run from "./run/Run.svelte";
  import Schematic from "./schematic/Schematic.svelte";
  import SourceText from "./SourceText.svelte";
  import Table from "./Table.svelte";
  import Transistors from "./Transistors.svelte";
  import Tree from "./Tree.svelte";

  interface Props {
    view: View;
    /** The result that it belongs to, and the item of it that is being explained. */
    of?: RunKey;
    chosen?: string;
    onchoose?: (item: string) => void;
    selection?: Selection;
    onselect?: (selection: Selection) => void;
  }

  const { view, of, chosen, onchoose, selection = {}, onselect = () => undefined }: Props = $props();
</script>

{#if view.type === "metrics"}
  <Metrics {view} />
{:else if view.type === "table"}
  <Table {view} {chosen} {onchoose} />
{:else if view.type === "tree"}
  <Tree {view} {selection} {onselect} />
{:else if view.type === "schematic"}
  <Schematic {view} {of} />
{:else if view.type === "transistors"}
  <Transistors {view} {of} />
{:else if view.type === "source"}
  <SourceText title={view.title} text={view.text} />
{:else if view.type === "replay"}
  <Replay {view} />
{:else if view.type === "run"}
  <Run {view} {of} />
{:else if view.type === "constraints"}
  <Constraints {view} {of} />
{:else if view.type === "panel"}
  {@const Panel = panelNamed(view.panel)}
  <Panel data={view.data} {of} />
{:else if view.type === "roles"}
  <Roles {view} {onchoose} />
{:else if view.type === "graph"}
  <Graph {view} />
{:else if view.type === "drill"}
  <Drill {view} {of} {selection}>
    {#snippet show(part)}<AnyView view={part} {of} {chosen} {onchoose} {selection} {onselect} />{/snippet}
  </Drill>
{:else if view.type === "beside"}
  <div class="beside">
    {#each view.views as part, index (index)}<AnyView
        view={part}
        {of}
        {chosen}
        {onchoose}
        {selection}
        {onselect}
      />{/each}
  </div>
{:else if view.type === "notes"}
  <details open>
    <summary>{view.title}</summary>
    <ul class="muted">
      {#each view.notes as note, index (index)}<li>{note}</li>{/each}
    </ul>
  </details>
{:else}
  <Picture
    {view}
    {chosen}
    {selection}
    onselect={(picked) => (picked.item === undefined ? onselect(picked) : onchoose?.(picked.item))}
  />
{/if}

<style>
  .beside {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr));
    align-items: start;
    gap: 14px 24px;
  }
  ul {
    padding: 4px 0 0 18px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
