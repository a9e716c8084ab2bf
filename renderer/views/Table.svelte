<script lang="ts">
  import { Download } from "@lucide/svelte";
  import { formatCount } from "../../core/analysis/format.ts";
  import type { TableView } from "../../core/analysis/views.ts";
  import IconButton from "./IconButton.svelte";
  import { type Ordering, rowsOf, saveRows } from "./table-rows.ts";

  const { view, chosen, onchoose }: { view: TableView; chosen?: string; onchoose?: (item: string) => void } =
    $props();
  const ROWS_AT_A_TIME = 200;
  let shown = $state(ROWS_AT_A_TIME);
  let wanted = $state("");
  let ordering = $state.raw<Ordering>();
  const rows = $derived(view.isSortable ? rowsOf(view, wanted, ordering) : [...view.rows.keys()]);

  function sortBy(column: number): void {
    const isDescending = ordering?.column === column;
    ordering = isDescending && ordering?.isDescending ? undefined : { column, isDescending };
  }
</script>

<section>
  {#if view.isSortable}
    <div class="row">
      <h3 class="grow">{view.title}</h3>
      {#if rows.length < view.rows.length}<span class="muted">
          {formatCount(rows.length)} of {formatCount(view.rows.length)}
        </span>{/if}
      <input type="search" placeholder="Filter" aria-label="Filter {view.title}" bind:value={wanted} />
      <IconButton label="Save these rows as CSV" icon={Download} action={() => saveRows(view, rows)} />
    </div>
  {:else}
    <h3>{view.title}</h3>
  {/if}
  <table aria-label={view.title}>
    <thead>
      <tr>
        {#each view.columns as { label, style }, index (index)}
          {@const sorted = ordering?.column === index ? ordering : undefined}
          <th
            class:number={style === "number"}
            aria-sort={sorted && (sorted.isDescending ? "descending" : "ascending")}
          >
            {#if view.isSortable}<button onclick={() => sortBy(index)}>
                {label}{sorted && (sorted.isDescending ? " ↓" : " ↑")}
              </button>{:else}{label}{/if}
          </th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows.slice(0, shown) as row (row)}
        {@const cells = view.rows[row]}
        {@const item = view.items?.[row]}
        <tr class:chosen={item !== undefined && item === chosen}>
          {#each cells as cell, index (index)}<td
              class={[view.columns[index].style, view.columns[index].isToned && view.tones?.[row]]}
              class:short={cell.length < 24}
            >
              {#if item !== undefined && onchoose && (view.itemColumn === undefined ? cell === item : index === view.itemColumn)}<button
                  aria-pressed={view.itemColumn === undefined ? item === chosen : undefined}
                  onclick={() => onchoose(item)}
                >
                  {cell}
                </button>{:else if view.columns[index].isTernary}{#each cell.split(/(X+)/) as part, place (place)}<span
                    class:unknown={place % 2 === 1}
                  >
                    {part}
                  </span>{/each}{:else}{cell}{/if}
            </td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if rows.length > shown}
    <button class="quiet" onclick={() => (shown += ROWS_AT_A_TIME)}>
      Show more of the {formatCount(rows.length)} rows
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
  td button {
    color: var(--accent);
    white-space: normal;
  }
  td button:hover {
    text-decoration: underline;
  }
  .chosen {
    background: var(--accent-soft);
  }
  .unknown {
    background: var(--warning-soft);
    color: var(--warning);
  }
  .good,
  .bad,
  .neutral {
    color: var(--warning);
    font-weight: 600;
  }
  .good {
    color: var(--good);
  }
  .bad {
    color: var(--bad);
  }
  .short {
    white-space: nowrap;
  }
  .number {
    text-align: right;
    font-variant-numeric: tabular-nums;
  }
</style>
