<script lang="ts">
  import { TriangleAlert } from "@lucide/svelte";
  import type { Problem } from "../../core/analysis/errors.ts";

  import { tabs } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";

  const { problem }: { problem: Problem } = $props();
  const { message, hint, location } = $derived(problem);
  const isInFront = $derived(
    tabs.active?.content.type === "document" && tabs.active.content.name === location?.source,
  );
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
  {#if location && workspace.document(location.source) && !isInFront}
    <button class="button" onclick={() => tabs.openAt(problem)}>Show the line</button>
  {/if}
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
