<script lang="ts">
  import { TriangleAlert } from "@lucide/svelte";
  import type { Problem } from "../../core/analysis/errors.ts";

  const { problem }: { problem: Problem } = $props();
  const { message, hint, location } = $derived(problem);
</script>

<div class="box" role="alert">
  <TriangleAlert size={15} />
  <div class="grow">
    <p>
      {#if location}<strong>{location.source}, line {location.line}:</strong>{/if}
      {#if problem.kind === "internal"}<strong>Faultline failed through a defect of its own:</strong>{/if}
      {message}
    </p>
    {#if hint}<p class="muted">{hint}</p>{/if}
  </div>
</div>

<style>
  .box {
    display: flex;
    gap: 8px;
    padding: 7px 10px;
    border-radius: 4px;
    background: var(--bad-soft);
    overflow-wrap: anywhere;
  }
  .box > :global(svg) {
    margin-top: 2px;
    color: var(--bad);
  }
  strong {
    font-weight: 600;
  }
</style>
