<script lang="ts">
  import type { MetricsView } from "../../core/analysis/views.ts";

  const { view }: { view: MetricsView } = $props();
</script>

<dl>
  {#each view.metrics as { label, value, detail, tone } (label)}
    <div>
      <dt class="muted">{label}</dt>
      <dd><strong class={tone}>{value}</strong><span class="muted">{detail}</span></dd>
    </div>
  {/each}
</dl>
{#if view.basis}<p class="muted">{view.basis}</p>{/if}

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 8px 30px;
    font-size: 11.5px;
  }
  p {
    margin-top: -8px;
    font-size: 11.5px;
  }
  strong {
    display: block;
    font-size: 20px;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
    line-height: 1.25;
  }
  .good {
    color: var(--good);
  }
  .bad {
    color: var(--bad);
  }
</style>
