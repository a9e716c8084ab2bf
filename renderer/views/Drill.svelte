<!-- Views that the analysis makes anew for what is selected in the pictures above them. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { DrillView, Selection, View } from "../../core/analysis/views.ts";
  import type { RunKey } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import ProblemBox from "./ProblemBox.svelte";

  interface Props {
    view: DrillView;
    of: RunKey | undefined;
    selection: Selection;
    show: Snippet<[View]>;
  }

  const { view, of, selection, show }: Props = $props();
  const found = new Latest<View[]>();
  const { subject, group, type } = $derived(selection);
  const isSelected = $derived((subject ?? group ?? type) !== undefined);

  $effect(() => {
    if (!of || !isSelected) return;
    const query = { of, outcome: { item: view.item, subject, group, type } };
    found.request(() => call("explain", query));
  });
</script>

<div class="drill" aria-busy={found.pending}>
  {#if isSelected && found.problem}
    <ProblemBox problem={found.problem} />
  {:else}
    {#each (isSelected && found.value) || view.views as part, index (index)}<div class={part.type}>
        {@render show(part)}
      </div>{/each}
  {/if}
</div>

<style>
  .drill {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 266px), 1fr));
    align-items: start;
    gap: 14px 20px;
  }
  .drill:not(:has(*)) {
    display: none;
  }
  .schematic {
    grid-column: 1 / -1;
  }
  /* Only a wait that is long enough to notice dims it. */
  [aria-busy="true"] {
    opacity: 0.5;
    transition: opacity 0.2s 0.5s;
  }
</style>
