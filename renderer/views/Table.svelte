<script lang="ts">
  import { formatCount } from "../../core/analysis/format.ts";
  import type { TableView } from "../../core/analysis/views.ts";

  const { view }: { view: TableView } = $props();
  const ROWS_AT_A_TIME = 200;
  let shown = $state(ROWS_AT_A_TIME);
</script>

<section>
  <h3>{view.title}</h3>
  <table aria-label={view.title}>
    <thead>
      <tr>
        {#each view.columns as { label, style }, index (index)}<th class:number={style === "number"}>
            {label}
          </th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each view.rows.slice(0, shown) as cells, row (row)}
        <tr>
          {#each cells as cell, index (index)}<td
              class={view.columns[index].style}
              class:short={cell.length < 24}
            >
              {cell}
            </td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if view.rows.length > shown}
    <button class="quiet" onclick={() => (shown += ROWS_AT_A_TIME)}>
      Show more of the {formatCount(view.rows.length)} rows
    </button>
  {/if}
  {#if view.footnote}<p class="muted">{view.footnote}</p>{/if}
</section>

<style>
  table {
    width: 100%;
    margin: 4px 0;
    border-collapse: collapse;
  }
  th {
    color: var(--muted);
    font-size: 11.5px;
    font-weight: normal;
    white-space: nowrap;
  }
  th,
  td {
    padding: 3px 16px 3px 0;
    border-bottom: 1px solid var(--line);
    text-align: left;
    vertical-align: baseline;
    overflow-wrap: anywhere;
  }
  .short {
    white-space: nowrap;
  }
  .number {
    text-align: right;
    font-variant-numeric: tabular-nums;
  }
</style>
