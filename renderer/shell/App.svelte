<script lang="ts">
  import { onMount, untrack } from "svelte";
  import type { DesktopEvent } from "../../core/project/workbench/bridge.ts";
  import { subscribe } from "../api/client.ts";
  import { dialogs } from "../state/dialogs.svelte.ts";
  import { drafts } from "../state/drafts.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { tabs } from "../state/tabs.svelte.ts";
  import { theme } from "../state/theme.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import ChoiceDialog from "./ChoiceDialog.svelte";
  import { handleShortcut, SHELL_COMMANDS } from "./commands.ts";
  import JobsPanel from "./JobsPanel.svelte";
  import Notices from "./Notices.svelte";
  import { hasUnsavedEdits, importFiles, mayFollowSwitch, openProjectAt } from "../actions/project.ts";
  import ProjectTree from "./ProjectTree.svelte";
  import QuestionDialog from "./QuestionDialog.svelte";
  import StartPage from "./StartPage.svelte";
  import StatusBar from "./StatusBar.svelte";
  import TabBar from "./TabBar.svelte";
  import TabPanel from "./TabPanel.svelte";
  import Welcome from "./Welcome.svelte";

  let isDragging = $state(false);
  const projectPath = $derived(workspace.project?.path);

  function receive(event: DesktopEvent): unknown {
    if (event.type === "jobs") return (workspace.jobs = event.jobs);
    if (event.type === "changed") return workspace.refresh();
    // The native menu stays live while a dialog of ours is open.
    if (dialogs.isOpen) return undefined;
    return event.type === "open" ? openProjectAt(event.path) : SHELL_COMMANDS[event.command].run();
  }

  function dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    isDragging = true;
  }

  function drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    isDragging = false;
    if (files.length === 0) return;
    // Before an editor can take the file for text to insert.
    event.preventDefault();
    event.stopPropagation();
    notices.attempt(() => importFiles(files));
  }

  onMount(() =>
    notices.attempt(async () => {
      await workspace.load(mayFollowSwitch);
      subscribe((event) => notices.attempt(() => receive(event)));
    }),
  );
  $effect.pre(() => theme.apply());
  $effect.pre(() => {
    if (projectPath === undefined) return;
    untrack(() => {
      tabs.recall(projectPath);
      drafts.clear();
    });
  });
</script>

<svelte:head>
  <title>{workspace.project ? `${workspace.project.name} – Faultline` : "Faultline"}</title>
</svelte:head>
<svelte:window
  onkeydowncapture={handleShortcut}
  ondragover={dragOver}
  ondragleave={(event) => (isDragging &&= event.relatedTarget !== null)}
  ondropcapture={drop}
  onpagehide={() => projectPath && tabs.remember(projectPath)}
  onbeforeunload={(event) => {
    if (hasUnsavedEdits()) event.preventDefault();
  }}
/>

<div class="workbench">
  {#if workspace.project}
    <ProjectTree project={workspace.project} />
    <main>
      {#if tabs.list.length > 0}<TabBar />{:else}<StartPage project={workspace.project} />{/if}
      {#each tabs.list as tab (tab.id)}<TabPanel {tab} />{/each}
      {#if workspace.showsJobs}<JobsPanel />{/if}
    </main>
  {:else if workspace.state}
    <Welcome state={workspace.state} />
  {/if}
  <StatusBar />
</div>
{#if isDragging}<div class="drop">Drop files to add them to the project</div>{/if}
{#key dialogs.question}{#if dialogs.question}<QuestionDialog question={dialogs.question} />{/if}{/key}
{#key dialogs.choiceList}{#if dialogs.choiceList}<ChoiceDialog list={dialogs.choiceList} />{/if}{/key}
<Notices />

<style>
  .workbench {
    display: grid;
    grid-template: minmax(0, 1fr) auto / clamp(208px, 15vw, 280px) minmax(0, 1fr);
    height: 100%;
  }
  main {
    display: flex;
    flex-direction: column;
  }
  .drop {
    position: fixed;
    inset: 8px;
    z-index: 20;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 8px;
    background: color-mix(in srgb, var(--accent-soft) 88%, transparent);
    font-size: 16px;
    pointer-events: none;
  }
</style>
