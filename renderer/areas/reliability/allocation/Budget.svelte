<!-- The budget as a slider and as a point of the trade-off curve. Either solves the problem again. -->
<script lang="ts">
  import type { BudgetPanel } from "../../../../core/reliability/allocation/pictures/curve.ts";
  import { formatCost } from "../../../../core/reliability/allocation/pictures/design.ts";
  import { useAmendment } from "../../../views/amendment.ts";
  import Picture from "../../../views/Picture.svelte";

  const { data }: { data: BudgetPanel } = $props();
  const amend = useAmendment();
  /** Where the user holds the slider, which a result for an earlier place must not move. */
  let held = $state<number>();
  const value = $derived(held ?? data.value);

  $effect(() => {
    if (data.value === held) held = undefined;
  });

  function spend(budget: number): void {
    amend({ budget, budgetFactor: undefined, require: undefined });
  }
</script>

<section aria-label="Trade-off">
  <label class="row">
    <span>Spend up to</span>
    <input
      class="grow"
      type="range"
      min={data.least}
      max={data.most}
      step={data.step}
      {value}
      oninput={({ currentTarget }) => spend((held = currentTarget.valueAsNumber))}
      onblur={() => (held = undefined)}
    />
    <b aria-hidden="true">{formatCost(value)}</b>
  </label>
  {#if data.chart}
    <Picture
      view={data.chart}
      chosen={String(data.value)}
      selection={{}}
      onselect={({ item }) => spend(Number(item))}
    />
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
  }
  label {
    gap: 10px;
  }
  input {
    padding: 0 !important;
    accent-color: var(--accent);
  }
  b {
    min-width: 6ch;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
