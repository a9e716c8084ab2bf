<script lang="ts">
  import { type MemoryKey, memoryLines } from "../../../core/memory/settings.ts";

  const { text, onedit }: { text: string; onedit: (text: string) => void } = $props();
  const FIELDS: [key: MemoryKey, label: string][] = [
    ["rows", "Rows"],
    ["cols", "Words in a row"],
    ["width", "Bits in a word"],
    ["cycleNs", "Cycle time (ns)"],
  ];
  const SCRAMBLING: [key: MemoryKey, label: string, example: string][] = [
    ["rowmap", "Row map", "0 1 3 2"],
    ["colmap", "Column map", "0 2 1 3"],
    ["invert", "Inverted cells", "0/0/1/1"],
  ];
</script>

<div class="fields">
  {#each FIELDS as [key, label] (key)}
    <label>
      {label}
      <input
        inputmode="decimal"
        bind:value={
          () => memoryLines.valueIn(text, key),
          (value) => onedit(memoryLines.withValue(text, key, value.trim()))
        }
      />
    </label>
  {/each}
  <!-- A list is no map until it is whole, so these wait for Enter. -->
  {#each SCRAMBLING as [key, label, example] (key)}
    <label>
      {label}
      <input
        value={memoryLines.valueIn(text, key)}
        placeholder="none, or {example}"
        onchange={({ currentTarget }) => onedit(memoryLines.withValue(text, key, currentTarget.value.trim()))}
      />
    </label>
  {/each}
</div>

<style>
  .fields {
    max-width: 400px;
  }
</style>
