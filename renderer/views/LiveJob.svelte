<!-- A job that is running, with what it has found so far. -->
<script lang="ts">
  import { Square } from "@lucide/svelte";
  import type { Job } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { notices } from "../state/notices.svelte.ts";
  import AnyView from "./AnyView.svelte";

  const { job }: { job: Job } = $props();
  const end = (method: "stop" | "cancel"): void => notices.attempt(() => call(method, { job: job.id }));
</script>

<section aria-label="Progress">
  <div class="row">
    <progress class="grow" value={job.progress} aria-label="Progress of this run"></progress>
    <button class="button" title="End it now, and keep what it has found" onclick={() => end("stop")}>
      <Square size={12} />Stop and keep
    </button>
    {#if !job.keepsBest}<button
        class="button"
        title="End it now, and keep nothing"
        onclick={() => end("cancel")}
      >
        Cancel
      </button>{/if}
  </div>
  {#each job.soFar ?? [] as view, index (index)}<AnyView {view} />{/each}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 14px;
    padding: 12px 16px;
  }
  progress {
    margin-right: 8px;
  }
</style>
