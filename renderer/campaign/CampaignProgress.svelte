<script lang="ts">
  import { Pause, Play } from "@lucide/svelte";
  import { describeProgress } from "../../core/campaign/progress.ts";
  import type { Job } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { notices } from "../state/notices.svelte.ts";

  const { job }: { job: Job } = $props();
  const isPaused = $derived(job.campaign?.isPaused ?? false);
</script>

<section class="row" aria-label="Progress">
  <progress class="grow" value={job.progress} aria-label="Progress of this campaign"></progress>
  <p class="muted">{job.campaign ? describeProgress(job.campaign) : "Starting…"}</p>
  <button
    class="button"
    onclick={() => notices.attempt(() => call("pause", { job: job.id, isPaused: !isPaused }))}
  >
    {#if isPaused}<Play size={13} />Go on{:else}<Pause size={13} />Pause{/if}
  </button>
  <button
    class="button"
    title="End it now. The jobs that are done stay."
    onclick={() => notices.attempt(() => call("cancel", { job: job.id }))}
  >
    Cancel
  </button>
</section>

<style>
  section {
    flex: none;
    gap: 8px;
    padding: 2px 16px 4px;
  }
  p {
    min-width: 310px;
    padding-left: 4px;
    font-variant-numeric: tabular-nums;
  }
</style>
