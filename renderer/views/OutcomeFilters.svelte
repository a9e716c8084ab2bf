<!-- The heading of the table of outcomes, and all that it can be filtered by. -->
<script lang="ts">
  import { capitalised, formatCount } from "../../core/analysis/format.ts";
  import type { OutcomeFilter } from "../../core/analysis/outcome-rows.ts";
  import { pathsTo } from "../../core/analysis/tree.ts";
  import type { Presentation } from "../../core/project/workbench/api.ts";

  interface Props {
    facets: NonNullable<Presentation["outcomes"]>;
    filter: OutcomeFilter;
    matching: number;
    onchange: (change: OutcomeFilter) => void;
  }

  const { facets, filter, matching, onchange }: Props = $props();
  /** Deeper modules can still be picked in the tree. */
  const MOST_CHOICES = 400;
  const [FINDINGS, ALL] = ["*findings", "*all"];
  const { wording, statuses, excuses, subjects, types } = $derived(facets);
  const groups = $derived(
    facets.nested ? [...new Set(facets.groups.flatMap(pathsTo))].sort() : facets.groups,
  );
  const offered = $derived(
    groups.length <= MOST_CHOICES
      ? groups
      : groups.filter((group) => group === filter.group || group.split("/").length <= 2),
  );
  const hasSeveralFindings = $derived(statuses.filter(({ bad }) => bad).length > 1);

  function chooseStatus(choice: string): void {
    const [status, detail] =
      choice === FINDINGS || choice === ALL
        ? []
        : statuses.some((known) => known.status === choice)
          ? [choice]
          : choice.split(": ");
    onchange({ bad: choice === FINDINGS || undefined, status, detail });
  }
</script>

{#snippet chooser(key: "subject" | "group" | "type", names: string[])}
  {@const [one, many] = wording[key] ?? [key, `${key}s`]}
  {#if names.length > 1}
    <select
      aria-label={capitalised(one)}
      bind:value={() => filter[key] ?? "", (name) => onchange({ [key]: name || undefined })}
    >
      <option value="">All {many}</option>
      {#each names as name (name)}<option>{name}</option>{/each}
    </select>
  {/if}
{/snippet}

<header class="row">
  <h3>
    {filter.bad ? wording.findings : capitalised(wording.item[1])}
    <span class="muted">{formatCount(matching)}</span>
  </h3>
  <input
    type="search"
    aria-label="Find by name"
    placeholder="Find"
    bind:value={() => filter.search ?? "", (search) => onchange({ search })}
  />
  <span class="row choosers">
    <select
      aria-label="Status"
      bind:value={
        () => [filter.status, filter.detail].filter(Boolean).join(": ") || (filter.bad ? FINDINGS : ALL),
        chooseStatus
      }
    >
      <option value={ALL}>Any status</option>
      <option value={FINDINGS}>{wording.findings}</option>
      {#each statuses.filter(({ bad }) => !bad || hasSeveralFindings) as { status } (status)}<option
          value={status}
        >
          {capitalised(status)}
        </option>{/each}
      {#each excuses.length > 1 ? excuses : [] as { status, detail } (status + detail)}<option
          value="{status}: {detail}"
        >
          {capitalised(status)}: {detail}
        </option>{/each}
    </select>
    {@render chooser("subject", subjects)}
    {@render chooser("group", offered)}
    {@render chooser("type", types)}
  </span>
</header>

<style>
  header {
    flex-wrap: wrap;
    gap: 4px 6px;
    font-size: 12px;
    white-space: nowrap;
  }
  h3 {
    margin-right: 6px;
  }
  input {
    flex: 1 1 70px;
    width: 70px;
  }
  .choosers {
    max-width: 100%;
  }
  select {
    max-width: 124px;
  }
</style>
