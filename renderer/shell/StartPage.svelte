<script lang="ts">
  import type { ProjectState } from "../../core/project/workbench/api.ts";
  import { tabs } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import VerdictIcon from "../views/VerdictIcon.svelte";
  import Card from "./Card.svelte";
  import { analysisCommands, campaignCommands } from "./commands.ts";
  import { chooseFiles, newDocument } from "../actions/project.ts";

  const { project }: { project: ProjectState } = $props();
  const RUNS_SHOWN = 5;
  const analyses = $derived(analysisCommands());
</script>

<div class="start">
  <div class="column">
    <h1>{project.name}</h1>
    <p class="muted">Start an analysis, or drop a netlist on this window. Ctrl+K finds everything.</p>
    <h2>Campaigns and reviews</h2>
    <div class="cards wide">
      {#each campaignCommands() as command (command.title)}<Card {command} />{/each}
    </div>
    {#each new Set(analyses.map(({ area }) => area)) as area (area)}
      <h2>{area} analyses</h2>
      <div class="cards wide">
        {#each analyses.filter((command) => command.area === area) as command (command)}<Card
            {command}
          />{/each}
      </div>
    {/each}
    <h2>Add to the project</h2>
    <div class="cards">
      {#each workspace.catalog.kinds.filter(({ id }) => id !== "plan") as kind (kind.id)}
        <Card
          command={{
            title: `New ${kind.noun}`,
            detail: kind.extensions.join(", "),
            run: () => newDocument(kind),
          }}
        />
      {/each}
      <Card command={{ title: "Add files", detail: "Or drop them on this window", run: chooseFiles }} />
    </div>
    {#if project.runs.length > 0}
      <h2>Latest runs</h2>
      <ul class="plain-list">
        {#each project.runs.slice(-RUNS_SHOWN).reverse() as { id, verdict, stale } (id)}
          <li>
            <button onclick={() => tabs.open({ type: "run", run: id })}>
              <VerdictIcon status={verdict.status} />
              <span class="clipped">{verdict.sentence}</span>
              {#if stale}<span class="muted">stale</span>{/if}
            </button>
          </li>
        {/each}
      </ul>
    {/if}
  </div>
</div>

<style>
  .start {
    flex: 1;
    overflow: auto;
  }
  .column {
    max-width: 900px;
    margin: 6vh auto;
    padding: 0 32px;
  }
  h1 {
    font-size: 20px;
  }
  h2 {
    margin: 24px 0 8px;
  }
  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
    gap: 10px;
  }
  .wide {
    grid-template-columns: repeat(auto-fill, minmax(250px, 1fr));
  }
  li button {
    width: 100%;
    padding: 4px 6px;
  }
  li button:hover {
    background: var(--panel);
  }
</style>
