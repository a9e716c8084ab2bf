<!-- A table of parts as a grid. Cells are typed or pasted from a spreadsheet, and an error shows on its cell. -->
<script lang="ts">
  import { Plus, X } from "@lucide/svelte";
  import {
    gridOf,
    withCells,
    withColumn,
    withoutRow,
    withPasted,
  } from "../../../../core/reliability/allocation/editing.ts";
  import { KINDS } from "../../../../core/reliability/allocation/kinds.ts";
  import { COLUMNS } from "../../../../core/reliability/allocation/parts.ts";

  const { text, onedit }: { text: string; onedit: (text: string) => void } = $props();
  const id = $props.id();
  const [PAGE, MOST_PROBLEMS, WIDEST] = [100, 3, 18];
  const grid = $derived(gridOf(text));
  const problems = $derived(grid?.rows.flatMap(({ problem }) => problem?.message ?? []) ?? []);
  const absent = $derived(
    [COLUMNS.kind, COLUMNS.cost, COLUMNS.count, ...[...COLUMNS.other, "weight"].map((key) => [key])]
      .filter((names) => !names.some((name) => grid?.keys.includes(name)))
      .map(([name]) => name),
  );
  const widths = $derived(
    grid?.headers.map((header, column) =>
      Math.min(
        WIDEST,
        grid.rows.reduce((most, { cells }) => Math.max(most, cells[column].length), header.length - 2),
      ),
    ) ?? [],
  );
  let shown = $state(PAGE);

  function onpaste(event: ClipboardEvent, row: number, column: number): void {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\r\n]/.test(pasted)) return;
    event.preventDefault();
    onedit(withPasted(text, row, column, pasted));
  }

  /** The grid is one tab stop, and the arrows move within it once the caret is at the end of a cell. */
  function onkeydown(event: KeyboardEvent): void {
    const [own, width] = [event.currentTarget as HTMLInputElement, widths.length + 1];
    const [isAtStart, isAtEnd] = [!own.selectionStart, (own.selectionEnd ?? 0) === own.value.length];
    const step = {
      ArrowUp: -width,
      ArrowDown: width,
      ArrowLeft: isAtStart ? -1 : 0,
      ArrowRight: isAtEnd ? 1 : 0,
    }[event.key];
    const all = [...(own.closest("tbody")?.querySelectorAll<HTMLElement>("button, input") ?? [])];
    if (!step || event.altKey) return;
    event.preventDefault();
    (all[all.indexOf(own) + step] as HTMLElement | undefined)?.focus();
  }

  /** A copy of the last row, under a name of its own. */
  function addRow({ keys, rows }: NonNullable<typeof grid>): void {
    const cells = keys.map((key, column) =>
      COLUMNS.name.includes(key) ? `part ${rows.length + 1}` : (rows.at(-1)?.cells[column] ?? "1"),
    );
    shown = Math.max(shown, rows.length + 1);
    onedit(withCells(text, rows.length, 0, [cells]));
  }

  function addColumn(list: HTMLSelectElement): void {
    onedit(withColumn(text, list.value));
    list.value = "";
  }
</script>

{#if grid}
  <div class="scroller">
    <table class="code" aria-label="Parts table">
      <thead>
        <tr>
          <td></td>
          {#each grid.headers as header, column (column)}<th scope="col">{header}</th>{/each}
          <td></td>
        </tr>
      </thead>
      <tbody>
        {#each grid.rows.slice(0, shown) as { cells, problem }, row (row)}
          <tr>
            <th scope="row">{row + 1}</th>
            {#each cells as cell, column (column)}
              {@const isWrong = problem?.column === column}
              <td class:wrong={isWrong}>
                <input
                  aria-label="Row {row + 1}, {grid.headers[column]}"
                  aria-invalid={isWrong}
                  title={isWrong ? problem?.message : undefined}
                  list={COLUMNS.kind.includes(grid.keys[column]) ? id : undefined}
                  tabindex={row + column === 0 ? 0 : -1}
                  spellcheck="false"
                  value={cell}
                  style:width="{widths[column] + 1}ch"
                  {onkeydown}
                  onpaste={(event) => onpaste(event, row, column)}
                  onchange={({ currentTarget }) =>
                    onedit(withCells(text, row, column, [[currentTarget.value]]))}
                />
              </td>
            {/each}
            <td>
              <button
                class="muted"
                aria-label="Remove row {row + 1}"
                tabindex="-1"
                {onkeydown}
                onclick={() => onedit(withoutRow(text, row))}
              >
                <X size={12} />
              </button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  <datalist {id}>
    {#each KINDS as kind (kind)}<option value={kind}></option>{/each}
  </datalist>
  <p class="row">
    <button class="quiet" onclick={() => addRow(grid)}><Plus size={13} />Add a row</button>
    <select aria-label="Add a column" onchange={({ currentTarget }) => addColumn(currentTarget)}>
      <option value="">Add a column</option>
      {#each absent as name (name)}<option>{name}</option>{/each}
    </select>
    {#if grid.rows.length > shown}<button class="quiet" onclick={() => (shown += PAGE)}>
        Show more rows
      </button>{/if}
  </p>
  <div class="problems" role="status">
    {#each problems.slice(0, MOST_PROBLEMS) as message (message)}<p>{message}</p>{/each}
  </div>
{:else}
  <p class="muted">The grid needs a header, and rows that fit under it. The table's own tab has the text.</p>
{/if}

<style>
  .scroller {
    max-height: 300px;
    overflow: auto;
  }
  table {
    border-collapse: collapse;
    font-size: 11px;
  }
  th {
    padding: 2px 3px;
    color: var(--muted);
    font-weight: 500;
    text-align: left;
    white-space: nowrap;
  }
  tbody td:has(input) {
    padding: 0;
    border: 1px solid var(--line);
    background: var(--surface);
  }
  table input {
    min-width: 100%;
    height: 24px !important;
    padding: 0 0 0 3px !important;
    border: 0 !important;
    border-radius: 0 !important;
    background: none !important;
    font: inherit;
  }
  input::-webkit-calendar-picker-indicator {
    display: none !important;
  }
  td.wrong input {
    outline: 2px solid var(--bad);
    outline-offset: -2px;
    background: var(--bad-soft) !important;
  }
  td button {
    justify-content: center;
    width: 24px;
    height: 24px;
    vertical-align: middle;
  }
  select {
    width: auto;
  }
  .problems {
    color: var(--bad);
    font-size: 12px;
  }
</style>
