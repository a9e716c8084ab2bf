<script lang="ts">
  import type { WorkbenchState } from "../../core/project/workbench/api.ts";
  import logo from "../logo.svg";
  import { notices } from "../state/notices.svelte.ts";
  import Card from "./Card.svelte";
  import { newProject, openExample, openProject, openProjectAt } from "../actions/project.ts";

  const { state }: { state: WorkbenchState } = $props();
</script>

<main>
  <div class="column">
    <header>
      <img src={logo} alt="" width="48" height="48" />
      <div>
        <h1>Faultline</h1>
        <p class="muted">Which defects does this test miss, and why?</p>
      </div>
    </header>
    <Card
      command={{
        title: "Open the example project",
        detail: "Memories, March tests, circuits and runs to explore",
        run: openExample,
      }}
    />
    <Card
      command={{
        title: "New project",
        detail: "One file that holds your documents and every run",
        run: newProject,
      }}
    />
    <Card
      command={{
        title: "Open project",
        detail: "A .faultline file of yours or a colleague's",
        run: openProject,
      }}
    />
    {#if state.nearbyProjects.length > 0}
      <h2 class="clipped">In {state.folder}</h2>
      <ul class="plain-list">
        {#each state.nearbyProjects as name (name)}
          <li><button onclick={() => notices.attempt(() => openProjectAt(name))}>{name}</button></li>
        {/each}
      </ul>
    {/if}
  </div>
</main>

<style>
  main {
    grid-column: 1 / -1;
    overflow: auto;
  }
  .column {
    display: grid;
    gap: 10px;
    width: 420px;
    margin: 14vh auto 40px;
  }
  header {
    display: flex;
    align-items: center;
    gap: 14px;
    margin-bottom: 16px;
  }
  h1 {
    font-size: 24px;
    line-height: 1.2;
  }
  h2 {
    margin-top: 14px;
  }
  li button {
    min-height: 24px;
    color: var(--accent);
  }
</style>
