<!-- The rows of a function as a grid. A click turns a binary entry from 0 to 1 to either; the others are typed. -->
<script lang="ts">
  import { Plus, X } from "@lucide/svelte";
  import { formatCount } from "../../../core/analysis/format.ts";
  import {
    type GridCell,
    gridOf,
    MOST_GRID_CELLS,
    withCell,
    withCopyOf,
    withoutRow,
  } from "../../../core/decompose/editing.ts";

  const { text, onedit }: { text: string; onedit: (text: string) => void } = $props();
  const grid = $derived(gridOf(text));
  const conflicts = $derived(grid?.rows.filter((row) => row.conflicts).map(({ number }) => number) ?? []);
  let refused = $state<string>();

  function typed(cell: GridCell, field: HTMLInputElement): void {
    const edited = withCell(text, cell, field.value.replace(/\s/g, ""));
    const isEntry = gridOf(edited)?.rows.length === grid?.rows.length;
    refused = isEntry ? undefined : field.value;
    if (isEntry) onedit(edited);
    else field.value = cell.text;
  }

  /** The grid is one tab stop, and the arrows move within it. */
  function onkeydown({ key, currentTarget }: KeyboardEvent): void {
    const [own, width] = [currentTarget as HTMLElement, (grid?.names.length ?? 0) + 1];
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -width, ArrowDown: width }[key];
    const all = [...(own.closest("tbody")?.querySelectorAll<HTMLElement>("button, input") ?? [])];
    if (step !== undefined) (all[all.indexOf(own) + step] as HTMLElement | undefined)?.focus();
  }
</script>

{#if grid}
  <div class="scroller">
    <table class="matrix code" aria-label="Matrix">
      <thead>
        <tr>
          <td></td>
          {#each grid.names as name, column (column)}
            <th class:output={column === grid.inputCount}>
              <span class:upright={name.length > 2}>{name}</span>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each grid.rows as row, index (index)}
          <tr class:conflicts={row.conflicts}>
            <th scope="row">{row.number}</th>
            {#each row.cells as cell, column (column)}
              {@const label = `Row ${row.number}, ${grid.names[column]}`}
              {@const tabindex = index + column === 0 ? 0 : -1}
              <td class:output={column === grid.inputCount}>
                {#if cell.next === undefined}
                  <input
                    aria-label={label}
                    {tabindex}
                    {onkeydown}
                    value={cell.text}
                    style:width="{cell.text.length + 2}ch"
                    onchange={({ currentTarget }) => typed(cell, currentTarget)}
                  />
                {:else}
                  <button
                    aria-label="{label}: {cell.text}"
                    {tabindex}
                    {onkeydown}
                    onclick={() => onedit(withCell(text, cell, cell.next as string))}
                  >
                    {cell.text}
                  </button>
                {/if}
              </td>
            {/each}
            <td>
              <button
                class="muted"
                aria-label="Remove row {row.number}"
                tabindex="-1"
                {onkeydown}
                onclick={() => onedit(withoutRow(text, row))}
              >
                <X size={11} />
              </button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  <p class="row">
    {#if grid.rows.length > 0}
      <button class="quiet" onclick={() => onedit(withCopyOf(text, grid.rows[grid.rows.length - 1]))}>
        <Plus size={13} />Add a row
      </button>
    {/if}
    <span class="problem" role="status">
      {#if refused !== undefined}“{refused}” is not a set of this signal's values.
      {:else if conflicts.length > 0}Rows {conflicts.join(", ")} contradict each other.{/if}
    </span>
  </p>
{:else}
  <p class="muted">
    The grid needs a table with no error and at most {formatCount(MOST_GRID_CELLS)} entries. Its own tab has the
    text.
  </p>
{/if}

<style>
  .scroller {
    max-height: 320px;
    overflow: auto;
  }
  button:not(.quiet) {
    justify-content: center;
    width: 100%;
    min-width: 16px;
    height: 18px;
    vertical-align: middle;
  }
  button:hover {
    background: var(--raised);
  }
  .matrix input {
    height: 18px !important;
    padding: 0 !important;
    border-color: transparent !important;
    background: none !important;
    text-align: center;
  }
  .matrix td {
    padding: 0 1px;
  }
  .conflicts {
    background: var(--bad-soft);
  }
  .problem {
    color: var(--bad);
    font-size: 12px;
  }
</style>
