<!-- The tables of the table method as steps, and the compatibility table to merge by hand. -->
<script lang="ts">
  import type { MergingPanel } from "../../../core/decompose/pictures/panels.ts";
  import ByHand from "./ByHand.svelte";
  import Entries from "./Entries.svelte";

  const { data }: { data: MergingPanel } = $props();
  const BY_HAND = "Merge by hand";
  let chosen = $state<string>();
  const table = $derived(
    chosen === BY_HAND ? undefined : (data.tables.find(({ title }) => title === chosen) ?? data.tables[0]),
  );
</script>

<section aria-label="Tables">
  <h3>Tables</h3>
  <div class="chips">
    {#each data.tables as { title }, index (title)}
      <button class="set" aria-pressed={title === table?.title} onclick={() => (chosen = title)}>
        {index + 1}. {title}
      </button>
    {/each}
    <button class="set" aria-pressed={!table} onclick={() => (chosen = BY_HAND)}>{BY_HAND}</button>
  </div>
  {#if table}<Entries {table} />{:else}{#key data}<ByHand {data} />{/key}{/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
  }
</style>
