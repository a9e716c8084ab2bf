<!-- What can happen at the cursor of a run, and the delays that have been inserted. -->
<script lang="ts">
  import { X } from "@lucide/svelte";
  import type { RunStep } from "../../../core/analysis/run-view.ts";

  interface Props {
    moves: RunStep["moves"];
    /** The events that are gathered for one step. */
    picked: string[];
    allowsSets: boolean;
    /** Absent if none can be inserted. */
    delays: string[] | undefined;
    onchoose: (event: string, isAdding: boolean) => void;
    onfire: (events: string[]) => void;
    ondelays: (names: string[]) => void;
  }

  const { moves, picked, allowsSets, delays, onchoose, onfire, ondelays }: Props = $props();
  const MOVES_SHOWN = 16;
  const hints = $derived([
    moves.length > 1 && allowsSets && "Shift picks several for one step.",
    delays && "Click a wire to delay it.",
  ]);
</script>

<div class="row" role="group" aria-label="Next events">
  {#if moves.length > 0}<span class="muted">Next</span>{/if}
  {#each moves.slice(0, MOVES_SHOWN) as { event, sign } (event)}
    <button
      class="code"
      class:excited={sign}
      aria-pressed={picked.includes(event)}
      title={sign ? "Fire it" : "Change this input"}
      onclick={({ shiftKey }) => onchoose(event, shiftKey)}
    >
      {event}
    </button>
  {/each}
  {#if picked.length > 0}<button onclick={() => onfire(picked)}>Fire {picked.length} together</button>{/if}
  {#if delays?.length}
    <span class="muted">Delays</span>
    {#each delays as name, index (index)}
      <button
        class="code"
        aria-label="Remove the delay in {name}"
        onclick={() => ondelays(delays.toSpliced(index, 1))}
      >
        {name}<X size={11} />
      </button>
    {/each}
  {/if}
  <span class="muted grow hint">{hints.filter(Boolean).join(" ")}</span>
</div>

<style>
  div {
    flex: none;
    flex-wrap: wrap;
    gap: 4px;
    min-height: 28px;
    font-size: 11.5px;
  }
  button {
    display: inline-flex;
    align-items: center;
    gap: 3px;
    padding: 0 6px;
    border: 1px solid var(--edge);
    border-radius: 4px;
  }
  button:hover {
    background: var(--raised);
  }
  .excited {
    border-color: var(--warning);
    background: var(--warning-soft);
  }
  [aria-pressed="true"] {
    box-shadow: 0 0 0 2px var(--warning);
  }
  .hint {
    min-width: max-content;
    text-align: right;
  }
</style>
