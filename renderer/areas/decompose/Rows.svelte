<!-- The rows of a function or a block, some of them lit. -->
<script lang="ts">
  import type { RowsShown } from "../../../core/decompose/pictures/panels.ts";

  const { shown, label, lit = [] }: { shown: RowsShown; label: string; lit?: number[] } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div role="region" aria-label={label} tabindex="0">
  <table class="matrix code">
    <thead>
      <tr>
        <td></td>
        {#each [...shown.inputs, ...shown.outputs] as name, column (column)}
          <th class:output={column === shown.inputs.length}>{name}</th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each shown.rows as [number, ...cells] (number)}
        <tr class:lit={lit.includes(Number(number))}>
          <th scope="row">{number}</th>
          {#each cells as cell, column (column)}<td class:output={column === shown.inputs.length}>
              {cell}
            </td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if shown.isCut}<p class="muted">The first {shown.rows.length} rows.</p>{/if}
</div>

<style>
  div {
    flex: none;
    max-width: 100%;
    max-height: 300px;
    overflow: auto;
  }
  .lit {
    background: var(--accent-soft);
    font-weight: 600;
  }
</style>
