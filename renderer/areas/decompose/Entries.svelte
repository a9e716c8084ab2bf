<!-- A table with a line for each block of U and a column for each of V, whose headings may be picked. -->
<script lang="ts">
  import type { TableShown } from "../../../core/decompose/pictures/panels.ts";

  interface Props {
    table: TableShown;
    /** Side 0 is the lines. */
    onpick?: (side: number, index: number) => void;
    /** Some lines or columns, and where in them something is wrong. */
    picked?: { side: number; indices: number[]; obstacles: number[] };
  }

  const { table, onpick, picked }: Props = $props();

  function isPicked(place: number[]): boolean {
    return picked?.indices.includes(place[picked.side]) ?? false;
  }

  function forbids(place: number[]): boolean {
    return isPicked(place) && (picked?.obstacles.includes(place[1 - picked.side]) ?? false);
  }
</script>

{#snippet heading(label: string, side: number, index: number)}
  {#if onpick}
    <button
      aria-pressed={picked?.side === side && picked.indices.includes(index)}
      onclick={() => onpick(side, index)}
    >
      {label}
    </button>
  {:else}{label}{/if}
{/snippet}

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div role="region" aria-label={table.title} tabindex="0">
  <table class="matrix code">
    <thead>
      <tr>
        <td></td>
        {#each table.columns as label, column (column)}<th>{@render heading(label, 1, column)}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each table.cells as cells, line (line)}
        <tr>
          <th scope="row">{@render heading(table.lines[line], 0, line)}</th>
          {#each cells as cell, column (column)}
            <td class:picked={isPicked([line, column])} class:forbids={forbids([line, column])}>{cell}</td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    max-height: 380px;
    overflow: auto;
  }
  tbody td {
    min-width: 44px;
    padding: 2px 8px;
    border: 1px solid var(--line);
  }
  button {
    padding: 1px 5px;
    color: var(--accent);
  }
  button:hover,
  .picked {
    background: var(--accent-soft);
  }
  .forbids {
    background: var(--bad-soft);
    color: var(--bad);
    font-weight: 600;
  }
</style>
