<script lang="ts">
  import { X } from "@lucide/svelte";
  import { describeProgress } from "../../core/campaign/progress.ts";
  import { call } from "../api/client.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { tabs } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
</script>

<section aria-label="Jobs">
  <header class="row">
    <h2 class="grow">Jobs</h2>
    <IconButton label="Hide the jobs" icon={X} action={() => (workspace.showsJobs = false)} />
  </header>
  <ul class="plain-list">
    {#each workspace.jobs.toReversed() as { id, title, status, progress, problem, run, plan, campaign } (id)}
      <li class="row">
        <span class="grow clipped">{title}</span>
        {#if status === "running"}
          {#if campaign}<span class="muted">{describeProgress(campaign)}</span>{/if}
          <progress value={progress} aria-label="Progress of {title}"></progress>
          <button class="quiet" onclick={() => notices.attempt(() => call("cancel", { job: id }))}>
            Cancel
          </button>
        {:else if run !== undefined}
          <span class="muted">Done</span>
          <button class="quiet link" onclick={() => tabs.open({ type: "run", run })}>Open run {run}</button>
        {:else if plan !== undefined && status === "done"}
          <span class="muted">Done</span>
          <button class="quiet link" onclick={() => tabs.open({ type: "document", name: plan })}>Open</button>
        {:else}
          <span class="clipped" class:failed={problem} class:muted={!problem}>
            {problem ? `Failed: ${problem.message}` : "Cancelled"}
          </span>
        {/if}
      </li>
    {:else}
      <li class="muted">
        No jobs. Campaigns, runs that you keep, and previews that take a while, appear here.
      </li>
    {/each}
  </ul>
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    height: 124px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
  header {
    padding: 3px 6px 0 14px;
  }
  ul {
    padding: 0 14px 6px;
    overflow: auto;
  }
  li {
    gap: 12px;
    min-height: 24px;
  }
  .link {
    color: var(--accent);
  }
  .failed {
    color: var(--bad);
  }
</style>
