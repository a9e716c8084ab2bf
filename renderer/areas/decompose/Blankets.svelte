<!-- The blankets, as chips that light up their rows in the matrix. -->
<script lang="ts">
  import type { BlanketsPanel } from "../../../core/decompose/pictures/panels.ts";
  import Rows from "./Rows.svelte";

  const { data }: { data: BlanketsPanel } = $props();
  const MOST_CHIPS = 128;
  let pointed = $state.raw<number[]>();
  let pressed = $state.raw<number[]>();
  const lit = $derived(
    [pointed, pressed].find((block) => data.blankets.some(({ blocks }) => block && blocks.includes(block))),
  );
</script>

<section aria-label="Blankets">
  <h3>Blankets</h3>
  <div class="parts">
    <Rows shown={data.matrix} label="Rows of the function" {lit} />
    <dl>
      {#each data.blankets as { name, blocks } (name)}
        <dt>{name}</dt>
        <dd class="chips">
          {#each blocks.slice(0, MOST_CHIPS) as block, index (index)}
            <button
              class="set code"
              data-number={index}
              aria-label="{name}, block {index}: {block.join()}"
              aria-pressed={block === pressed}
              onclick={() => (pressed = block === pressed ? undefined : block)}
              onpointerenter={() => (pointed = block)}
              onpointerleave={() => (pointed = undefined)}
            >
              {block.join()}
            </button>
          {/each}
          {#if blocks.length > MOST_CHIPS}<span class="muted">
              and {blocks.length - MOST_CHIPS} more
            </span>{/if}
        </dd>
      {/each}
    </dl>
  </div>
</section>

<style>
  .parts {
    display: flex;
    flex-wrap: wrap;
    align-items: flex-start;
    gap: 10px 24px;
    margin-top: 4px;
  }
  dl {
    display: grid;
    flex: 1 1 260px;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: baseline;
    gap: 10px;
  }
  button::before {
    content: attr(data-number);
    color: var(--muted);
    flex: none;
    font-size: 10px;
  }
</style>
