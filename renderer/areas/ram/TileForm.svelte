<!-- The backgrounds of a list as thumbnails. A click on a cell flips it, and rewrites that line alone. -->
<script lang="ts">
  import { Plus } from "@lucide/svelte";
  import { thumbnailsOf, withCellFlipped, withCopyOfLast } from "../../../core/ram/backgrounds/editing.ts";

  const { text, onedit }: { text: string; onedit: (text: string) => void } = $props();
  const thumbnails = $derived(thumbnailsOf(text));

  /** A tile is one tab stop, and the arrows move within it. */
  function onkeydown(event: KeyboardEvent, columns: number): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
    const cells = [...((event.currentTarget as HTMLElement).parentElement?.children ?? [])];
    if (step === undefined) return;
    event.preventDefault();
    (cells[cells.indexOf(event.currentTarget as HTMLElement) + step] as HTMLElement | undefined)?.focus();
  }
</script>

{#if thumbnails}
  <div class="tiles" role="group" aria-label="Background tiles">
    {#each thumbnails as { tile }, index (index)}
      <div>
        <span class="muted">{index}</span>
        <div class="tile" style:--columns={tile[0].length}>
          {#each [...tile.join("")] as digit, cell (cell)}
            {@const [row, column] = [Math.floor(cell / tile[0].length), cell % tile[0].length]}
            <button
              aria-label="Background {index}, row {row}, column {column}: {digit}"
              aria-pressed={digit === "1"}
              tabindex={cell === 0 ? 0 : -1}
              onclick={() => onedit(withCellFlipped(text, thumbnails[index], row, column))}
              onkeydown={(event) => onkeydown(event, tile[0].length)}
            >
              {digit}
            </button>
          {/each}
        </div>
      </div>
    {/each}
    <button class="quiet" onclick={() => onedit(withCopyOfLast(text, thumbnails))}>
      <Plus size={13} />Add
    </button>
  </div>
{:else}
  <p class="muted">Thumbnails need a list of small tiles with no error. Its own tab has the text.</p>
{/if}

<style>
  .tiles {
    display: flex;
    flex-wrap: wrap;
    align-items: flex-end;
    gap: 4px 12px;
    max-height: 260px;
    padding: 2px;
    overflow: auto;
  }
  span {
    font-size: 11px;
  }
  .tile {
    display: grid;
    grid-template-columns: repeat(var(--columns), 17px);
    gap: 1px;
  }
  .tile button {
    height: 17px;
    padding: 0;
    border-radius: 2px;
    background: var(--raised);
    color: var(--muted);
    font-size: 10px;
    justify-content: center;
  }
  .tile button[aria-pressed="true"] {
    background: var(--accent);
    color: var(--on-accent);
  }
  .tile button:hover {
    outline: 1px solid var(--text);
  }
</style>
