<!-- The per-fault outcomes of a run. Only the rows in sight are fetched and drawn, however many there are. -->
<script lang="ts">
  import { Check, Minus, X } from "@lucide/svelte";
  import { untrack } from "svelte";
  import type { OutcomeKey } from "../../core/analysis/contract.ts";
  import { plural } from "../../core/analysis/format.ts";
  import type { Outcome, OutcomeFilter, OutcomePage } from "../../core/analysis/outcome-rows.ts";
  import { isDetection } from "../../core/analysis/outcomes.ts";
  import type { Selection } from "../../core/analysis/views.ts";
  import { LAPSED, WAIVED } from "../../core/campaign/waivers.ts";
  import type { Presentation, RunKey } from "../../core/project/workbench/api.ts";
  import { runsOfKey, writeNote } from "../actions/campaign.ts";
  import { call } from "../api/client.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { moveInList } from "./keys.ts";
  import NoteButtons from "./NoteButtons.svelte";
  import OutcomeFilters from "./OutcomeFilters.svelte";
  import ProblemBox from "./ProblemBox.svelte";

  interface Props {
    of: RunKey;
    facets: NonNullable<Presentation["outcomes"]>;
    /** The one to list at first. */
    status?: string;
    selection: Selection;
    chosen: OutcomeKey | undefined;
  }

  let { of, facets, status: firstStatus, selection = $bindable(), chosen = $bindable() }: Props = $props();
  const id = $props.id();
  const ROW_HEIGHT = 24;
  const BLOCK = 100;
  /** Browsers cap the height of an element; past this, the scroll bar is scaled. */
  const TALLEST = 8_000_000;

  let picked: OutcomeFilter = $derived(
    firstStatus === undefined ? {} : { status: firstStatus, bad: undefined },
  );
  let scroller: HTMLElement;
  let scrollTop = $state(0);
  let height = $state(0);
  let cursor = $state(-1);
  const page = new Latest<OutcomePage & { offset: number }>();

  const { subjects, groups, types, statuses, wording } = $derived(facets);
  // A choice lapses while the result has no such thing, since it may have it again after the next edit.
  const filter: OutcomeFilter = $derived({
    subject: subjects.find((subject) => subject === selection.subject),
    group: groups.some((group) => `${group}/`.startsWith(`${selection.group}/`))
      ? selection.group
      : undefined,
    type: types.find((type) => type === selection.type),
    status: statuses.find(({ status }) => status === picked.status)?.status,
    detail: facets.excuses.find(({ detail }) => detail === picked.detail)?.detail,
    bad: "bad" in picked ? picked.bad : (statuses.some(({ bad }) => bad) && !("baseline" in of)) || undefined,
    search: picked.search,
  });
  const filterKey = $derived(JSON.stringify(filter));
  const matching = $derived(page.value?.matching ?? 0);
  const fitting = $derived(Math.max(1, Math.floor(height / ROW_HEIGHT)));
  const hiddenRows = $derived(Math.max(0, matching - fitting));
  const travel = $derived(Math.min(TALLEST, hiddenRows * ROW_HEIGHT));
  const first = $derived(
    travel === 0 ? 0 : Math.min(hiddenRows, Math.round((scrollTop / travel) * hiddenRows)),
  );
  const offset = $derived(Math.max(0, Math.floor(first / BLOCK) - 1) * BLOCK);
  const indices = $derived(
    Array.from({ length: Math.min(fitting + 1, matching - first) }, (_, index) => first + index),
  );

  const runs = $derived(runsOfKey(of));
  const isOpen = (row: Outcome): boolean => !isDetection(row) && row.status !== WAIVED.status;
  const listsOpen = $derived((filter.bad ?? filter.status !== undefined) && page.value?.rows.every(isOpen));

  function onchange(change: OutcomeFilter): void {
    if ("subject" in change || "group" in change || "type" in change) selection = { ...selection, ...change };
    else picked = { ...picked, ...change };
  }

  /** The name that the search has found, if that is an alias. */
  function shownName({ item, aliases }: Outcome): string {
    const has = (name: string): boolean => name.toLowerCase().includes(filter.search?.toLowerCase() ?? "");
    const alias = has(item) ? undefined : aliases.find(has);
    return alias === undefined ? item : `${alias} ≡ ${item}`;
  }

  function rowAt(index: number): Outcome | undefined {
    return page.value?.rows[index - page.value.offset];
  }

  function choose(index: number): void {
    cursor = index;
    notices.attempt(async () => {
      // The keyboard can jump to a row that has not been fetched.
      const row =
        rowAt(index) ?? (await call("outcomes", { of: of, filter, offset: index, limit: 1 })).rows.at(0);
      if (row && cursor === index)
        chosen = { item: row.item, subject: subjects.length > 1 ? row.subject : undefined };
    });
  }

  function onkeydown(event: KeyboardEvent): void {
    const next =
      event.key === "Enter" ? Math.max(cursor, 0) : moveInList(event, cursor, matching, "vertical", fitting);
    if (next === undefined) return;
    const top = Math.min(next, Math.max(first, next - fitting + 1));
    scroller.scrollTop = hiddenRows === 0 ? 0 : (top / hiddenRows) * travel;
    choose(next);
  }

  $effect(() => {
    void filterKey;
    scroller.scrollTop = 0;
    cursor = -1;
  });
  $effect(() => {
    const query = { of: of, filter, offset, limit: 4 * BLOCK };
    untrack(() => page.request(async () => ({ ...(await call("outcomes", query)), offset: query.offset })));
  });
</script>

<section aria-label="Outcomes">
  <OutcomeFilters {facets} {filter} {matching} {onchange} />
  {#if page.problem}<ProblemBox problem={page.problem} />{/if}
  <div class="frame">
    <div
      bind:this={scroller}
      bind:clientHeight={height}
      class="scroller"
      role="listbox"
      aria-label={wording.hint}
      aria-activedescendant={indices.includes(cursor) ? `${id}-${cursor}` : undefined}
      tabindex="0"
      onscroll={() => (scrollTop = scroller.scrollTop)}
      {onkeydown}
    >
      <div class="window">
        {#each indices as index (index)}
          {@const row = rowAt(index)}
          <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
          <div
            id="{id}-{index}"
            class="row outcome"
            class:cursor={index === cursor}
            role="option"
            aria-selected={row !== undefined &&
              row.item === chosen?.item &&
              row.subject === (chosen.subject ?? row.subject)}
            aria-posinset={index + 1}
            aria-setsize={matching}
            onclick={() => choose(index)}
          >
            {#if row}
              {#if row.bad}<X size={13} color="var(--bad)" />{:else if row.excused}<Minus
                  size={13}
                  color="var(--warning)"
                />{:else}<Check size={13} color="var(--good)" />{/if}
              <span class="grow clipped code" title={[row.item, row.type].filter(Boolean).join(", ")}>
                {shownName(row)}
              </span>
              {#if subjects.length > 1}<span class="muted clipped">{row.subject}</span>{/if}
              <span
                class="muted clipped group"
                class:wide={row.type}
                title={[row.group, row.type].filter(Boolean).join(", ")}
              >
                {row.type ?? row.group}
              </span>
              {#if !filter.bad || row.status === LAPSED.status || wording.hasReasons || statuses.filter(({ bad }) => bad).length > 1}
                <span
                  class="muted clipped status"
                  class:reason={wording.hasReasons}
                  title="{row.status} {row.detail}"
                >
                  {row.detail || row.status}
                </span>
              {/if}
            {/if}
          </div>
        {/each}
      </div>
      <div style:height="{travel}px"></div>
    </div>
    {#if page.value && matching === 0}
      <p class="muted">No {wording.item[0]} matches.</p>
    {/if}
  </div>
  <div class="row footer">
    <p class="grow muted hint">{wording.hint}</p>
    {#if runs.length > 0 && chosen}
      {@const row = page.value?.rows.find(({ item }) => item === chosen?.item)}
      <NoteButtons
        subject={{ runs, target: { items: [chosen.item] }, title: chosen.item }}
        label={row && isOpen(row) ? "Waive…" : undefined}
      />
    {/if}
    {#if runs.length > 0 && matching > 1 && listsOpen}
      <button
        class="quiet"
        onclick={() =>
          notices.attempt(() =>
            writeNote("waiver", {
              runs,
              target: { filter },
              title: `All ${plural(matching, ...wording.item)} that are listed`,
            }),
          )}
      >
        Waive all…
      </button>
    {/if}
  </div>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    gap: 5px;
    height: 100%;
    container-type: inline-size;
  }
  .frame {
    position: relative;
    flex: 1;
    min-height: 0;
    border: 1px solid var(--line);
    border-radius: 4px;
  }
  .scroller {
    position: absolute;
    inset: 0;
    overflow-y: auto;
  }
  .window {
    position: sticky;
    top: 0;
    height: 100%;
    overflow: clip;
  }
  .outcome {
    gap: 8px;
    height: 24px;
    padding: 0 8px;
    font-size: 12px;
    cursor: pointer;
  }
  .outcome:hover,
  .scroller:focus-visible .cursor {
    background: var(--raised);
  }
  .outcome[aria-selected="true"] {
    background: var(--accent-soft);
    box-shadow: inset 2px 0 var(--accent);
  }
  .group {
    width: 64px;
  }
  .wide {
    width: 112px;
  }
  @container (max-width: 600px) {
    .wide {
      display: none;
    }
  }
  .status {
    flex: none;
    width: 98px;
  }
  .reason {
    width: 156px;
  }
  .frame p {
    position: absolute;
    inset: 8px 10px auto;
  }
  .footer {
    gap: 0;
    min-height: 24px;
  }
  .hint {
    font-size: 11.5px;
  }
</style>
