<script lang="ts">
  import {
    ChevronDown,
    ChevronRight,
    FileDown,
    FilePlus,
    FileText,
    FlaskConical,
    FolderOpen,
    Plus,
  } from "@lucide/svelte";
  import type { Snippet } from "svelte";
  import { SvelteSet } from "svelte/reactivity";
  import type { ProjectState } from "../../core/project/workbench/api.ts";
  import { drafts } from "../state/drafts.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { type Command, type TabContent, tabs, titleOf } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import { moveFocus } from "../views/keys.ts";
  import Menu from "../views/Menu.svelte";
  import VerdictIcon from "../views/VerdictIcon.svelte";
  import { analysisCommands, SHELL_COMMANDS } from "./commands.ts";
  import { chooseFiles, exportProjectReport, newDocument } from "../actions/project.ts";

  const { project }: { project: ProjectState } = $props();
  const RUNS_AT_A_TIME = 100;
  let runsShown = $state(RUNS_AT_A_TIME);
  const analyses = $derived(analysisCommands());
  const projectCommands = (["new-project", "open-project", "open-example"] as const).map(
    (id) => SHELL_COMMANDS[id],
  );

  const CAMPAIGNS = "Campaigns";
  const folders = $derived([...new Set(workspace.catalog.kinds.map(({ folder }) => folder))]);
  const folded = new SvelteSet<string>();

  function unlessFolded<Item>(title: string, items: Item[]): Item[] {
    return folded.has(title) ? [] : items;
  }

  function isInFront(type: TabContent["type"], title: string): boolean {
    return tabs.active?.content.type === type && titleOf(tabs.active.content) === title;
  }

  /** Returns to the analysis if it is open. The palette opens another. */
  function showAnalysis(command: Command): void {
    const open = tabs.list.findLast(
      ({ content }) => content.type === "analysis" && content.title === command.title,
    );
    if (open) tabs.active = open;
    else notices.attempt(() => command.run());
  }
</script>

{#snippet heading(title: string, action?: Snippet)}
  <div class="row heading">
    <h2 class="grow">
      <button aria-expanded={!folded.has(title)} onclick={() => folded.delete(title) || folded.add(title)}>
        {#if folded.has(title)}<ChevronRight size={11} />{:else}<ChevronDown size={11} />{/if}{title}
      </button>
    </h2>
    {@render action?.()}
  </div>
{/snippet}

{#snippet documentsIn(folder: string)}
  {@const kinds = workspace.catalog.kinds.filter((kind) => kind.folder === folder)}
  {@const creations = kinds.map((kind) => ({ title: `New ${kind.noun}`, run: () => newDocument(kind) }))}
  {#snippet add()}
    {#if creations.length === 1}
      <IconButton label={creations[0].title} icon={Plus} action={creations[0].run} />
    {:else}
      <Menu label="Add to {folder}" icon={Plus} commands={creations} compact />
    {/if}
  {/snippet}
  {@render heading(folder, add)}
  {#each unlessFolded( folder, project.documents.filter( ({ kind }) => kinds.some(({ id }) => id === kind) ) ) as { name } (name)}
    <button
      class="item"
      title={name}
      aria-current={isInFront("document", name)}
      onclick={() => tabs.open({ type: "document", name })}
    >
      <FileText size={14} /><span class="grow clipped">{name}</span>
      {#if drafts.isDirty(name)}<span class="tag">edited</span>{/if}
    </button>
  {/each}
{/snippet}

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<nav aria-label="Project" onkeydown={(event) => moveFocus(event, ".item", "vertical")}>
  <header class="row">
    <strong class="grow clipped" title={project.path}>{project.name}</strong>
    <IconButton label="Add files" icon={FilePlus} action={chooseFiles} />
    <Menu label="Projects" icon={FolderOpen} commands={projectCommands} compact />
  </header>
  <div class="sections">
    {@render documentsIn(CAMPAIGNS)}
    {#each new Set(analyses.map(({ area }) => area)) as area (area)}
      {@render heading(`${area} analyses`)}
      {#each unlessFolded( `${area} analyses`, analyses.filter((command) => command.area === area) ) as command (command.title)}
        <button
          class="item"
          title={command.detail}
          aria-current={isInFront("analysis", command.title)}
          onclick={() => showAnalysis(command)}
        >
          <FlaskConical size={14} /><span class="clipped">{command.title}</span>
        </button>
      {/each}
    {/each}

    {#each folders.filter((folder) => folder !== CAMPAIGNS) as folder (folder)}{@render documentsIn(
        folder,
      )}{/each}
    {#if project.documents.length === 0}<p class="empty">Add one with +, or drop a file.</p>{/if}

    {#snippet report()}
      <IconButton
        label="Export a report of all runs"
        icon={FileDown}
        action={exportProjectReport}
        disabled={project.runs.length === 0}
      />
    {/snippet}
    {@render heading("Runs", report)}
    {#each unlessFolded("Runs", project.runs
        .slice(-runsShown)
        .reverse()) as { id, analysis, verdict, inputs, stale } (id)}
      <button
        class="item run"
        title={verdict.sentence}
        aria-current={isInFront("run", `Run ${id}`)}
        onclick={() => tabs.open({ type: "run", run: id })}
      >
        <VerdictIcon status={verdict.status} size={14} />
        <span class="grow">
          <span class="row">
            <span class="grow clipped">{id}. {workspace.analysis(analysis)?.title ?? analysis}</span>
            {#if stale}<span class="tag">stale</span>{/if}
          </span>
          <small class="muted clipped">{inputs.join(", ")}</small>
        </span>
      </button>
    {/each}
    {#if project.runs.length === 0}<p class="empty">Keep a run of an analysis.</p>{/if}
    {#if project.runs.length > runsShown}
      <button class="item muted" onclick={() => (runsShown += RUNS_AT_A_TIME)}>Show earlier runs</button>
    {/if}
  </div>
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }
  header {
    flex: none;
    gap: 0;
    height: 34px;
    padding: 0 6px 0 12px;
    border-bottom: 1px solid var(--line);
  }
  strong {
    font-weight: 600;
  }
  .sections {
    padding-bottom: 12px;
    overflow: auto;
  }
  .heading {
    height: 24px;
    margin-top: 6px;
    padding: 0 6px 0 4px;
  }
  h2 {
    color: var(--muted);
    font-size: 10.5px;
  }
  h2 button {
    gap: 2px;
    width: 100%;
    height: 24px;
    letter-spacing: 0.04em;
    text-transform: uppercase;
  }
  .item {
    display: flex;
    width: 100%;
    min-height: 24px;
    padding: 0 8px 0 17px;
    border-radius: 0;
  }
  .item:not(.run) > :global(svg) {
    color: var(--muted);
  }
  .item:hover {
    background: var(--raised);
  }
  .item[aria-current="true"] {
    background: var(--accent-soft);
    box-shadow: inset 2px 0 var(--accent);
  }
  .run {
    padding-block: 2px;
    line-height: 1.3;
  }
  small {
    display: block;
    font-size: 11px;
  }
  .empty {
    padding: 0 14px;
    color: var(--muted);
    font-size: 12px;
  }
</style>
