<script lang="ts">
  import { type MemoryKey, memorySetting, withMemorySetting } from "../../../core/memory/settings.ts";

  const { text, onedit }: { text: string; onedit: (text: string) => void } = $props();
  const FIELDS: [key: MemoryKey, label: string][] = [
    ["rows", "Rows"],
    ["cols", "Words in a row"],
    ["width", "Bits in a word"],
    ["cycleNs", "Cycle time (ns)"],
  ];
</script>

<div class="fields">
  {#each FIELDS as [key, label] (key)}
    <label>
      {label}
      <input
        inputmode="decimal"
        bind:value={
          () => memorySetting(text, key), (value) => onedit(withMemorySetting(text, key, value.trim()))
        }
      />
    </label>
  {/each}
</div>
