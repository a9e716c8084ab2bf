<!-- Shares of the parts of a hierarchy. A click on a name selects its outcomes. -->
<script lang="ts">
  import { ChevronDown, ChevronRight } from "@lucide/svelte";
  import { SvelteSet } from "svelte/reactivity";
  import { formatCount, formatPercent, percentOf } from "../../core/analysis/format.ts";
  import { pathsTo, type TreeRow, treeRows } from "../../core/analysis/tree.ts";
  import type { Selection, TreeView } from "../../core/analysis/views.ts";
  import { moveFocus } from "./keys.ts";

  const {
    view,
    selection,
    onselect,
  }: { view: TreeView; selection: Selection; onselect: (selection: Selection) => void } = $props();
  const ROWS_AT_A_TIME = 100;
  /** A small tree opens whole, and a large one at its first level. */
  const SMALL = 8;
  const toggled = new SvelteSet<string>();
  let shown = $state(ROWS_AT_A_TIME);
  const all = $derived(treeRows(view));
  const rows = $derived(all.filter(({ path }) => pathsTo(path).slice(0, -1).every(isOpen)));

  function isOpen(path: string): boolean {
    return (all.length <= SMALL || !path.includes("/")) !== toggled.has(path);
  }

  function toggle({ path, hasChildren }: TreeRow): void {
    if (hasChildren && !toggled.delete(path)) toggled.add(path);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<section aria-label={view.title} onkeydown={(event) => moveFocus(event, ".name", "vertical")}>
  <div class="row line">
    <h3 class="grow">{view.title}</h3>
    <span class="count muted">{view.labels[1]}</span><span class="count muted">{view.labels[2]}</span><span
      class="share"
    ></span>
  </div>
  {#each rows.slice(0, shown) as row (row.path)}
    {@const share = percentOf(row.part, row.whole)}
    <div
      class="row line"
      class:selected={row.path === selection.group}
      style:padding-left="{14 * row.depth}px"
    >
      {#if row.hasChildren}
        <button
          class="quiet"
          aria-label="Modules in {row.path}"
          aria-expanded={isOpen(row.path)}
          onclick={() => toggle(row)}
        >
          {#if isOpen(row.path)}<ChevronDown size={13} />{:else}<ChevronRight size={13} />{/if}
        </button>
      {:else}<span class="leaf"></span>{/if}
      <button
        class="grow name code"
        title={row.path}
        aria-pressed={row.path === selection.group}
        onclick={() => onselect({ group: row.path })}
      >
        <span class="clipped">{row.name}</span>
      </button>
      <span class="count">{formatCount(row.part)}</span><span class="count">{formatCount(row.whole)}</span>
      <span class="row share">
        <span class="grow track"><span style:width="{share}%"></span></span><span class="count">
          {formatPercent(share)}
        </span>
      </span>
    </div>
  {/each}
  {#if rows.length > shown}
    <button class="quiet" onclick={() => (shown += ROWS_AT_A_TIME)}>
      Show more of the {formatCount(rows.length)} rows
    </button>
  {/if}
</section>

<style>
  .line {
    gap: 0;
    height: 24px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }
  .selected {
    background: var(--accent-soft);
  }
  .leaf {
    width: 24px;
  }
  .name {
    height: 24px;
  }
  .name:hover {
    color: var(--accent);
  }
  .count {
    flex: none;
    width: 62px;
    text-align: right;
    font-variant-numeric: tabular-nums;
  }
  .share {
    gap: 0;
    width: clamp(110px, 32%, 260px);
    margin-left: 14px;
  }
  .track {
    height: 8px;
    border-radius: 2px;
    background: var(--heat-1);
    overflow: hidden;
  }
  .track span {
    display: block;
    height: 100%;
    background: var(--accent);
  }
</style>
