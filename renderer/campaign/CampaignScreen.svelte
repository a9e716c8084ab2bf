<!-- A campaign or a review: its plan, its jobs as they run, and what they have found. -->
<script lang="ts">
  import { Download, Ellipsis, Play, Save } from "@lucide/svelte";
  import { untrack } from "svelte";
  import type { Results } from "../../core/project/workbench/api.ts";
  import { signOffCommands } from "../actions/campaign.ts";
  import { documentCommands } from "../actions/document.ts";
  import { call } from "../api/client.ts";
  import { drafts } from "../state/drafts.svelte.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { tabs, useTab } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import Menu from "../views/Menu.svelte";
  import NoteList from "../views/NoteList.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";
  import VerdictIcon from "../views/VerdictIcon.svelte";
  import CampaignProgress from "./CampaignProgress.svelte";
  import FindingList from "./FindingList.svelte";
  import History from "./History.svelte";
  import JobResults from "./JobResults.svelte";
  import PlanPane from "./PlanPane.svelte";

  const { name }: { name: string } = $props();
  const SECTIONS = ["Plan", "Results", "Findings", "Waivers", "Trend"];
  const tab = useTab();
  const shown = new Latest<Results["showCampaign"]>();
  const standing = $derived(shown.value?.standing);
  const problem = $derived(shown.problem ?? shown.value?.problem);
  const hash = $derived(workspace.document(name)?.hash);
  const job = $derived(workspace.jobs.find(({ plan, status }) => plan === name && status === "running"));
  const isDirty = $derived(drafts.isDirty(name));
  let picked = $state<string>();
  const section = $derived(picked ?? (shown.value && (shown.value.rounds > 0 ? "Results" : "Plan")));
  const hasResults = $derived(standing !== undefined && standing.counts.pending < standing.counts.jobs);
  const badges: Partial<Record<string, number>> = $derived({
    Findings: standing?.findings.filter(({ state }) => state !== "waived").length,
    Waivers: standing?.notes.filter(
      ({ type, state }) => type === "waiver" && (state === "active" || state === "lapsed"),
    ).length,
  });
  const runTitle = $derived.by(() => {
    const { jobs = 0, done = 0, stale = 0, pending = 0 } = standing?.counts ?? {};
    if (isDirty || stale + pending === 0 || pending === jobs) return "Run";
    return stale === 0 && done > 0 ? "Resume" : "Run what has changed";
  });

  const save = (): Promise<void> => drafts.save([name]);

  async function run(): Promise<void> {
    if (job) return;
    await save();
    const { problem: refusal } = await call("showCampaign", { plan: name });
    if (refusal) return void (picked = "Plan");
    if (section === "Plan") picked = "Results";
    await call("runCampaign", { plan: name });
  }

  const ownCommands = Object.values(documentCommands(untrack(() => name)));
  tab.actions = {
    save,
    isUnsaved: () => isDirty,
    commands: () => [
      { title: "Run the campaign", shortcut: "Ctrl+Enter", run },
      ...signOffCommands(name).map((command) => ({ ...command, title: `Export: ${command.title}` })),
      ...SECTIONS.map((title) => ({ title: `Show: ${title}`, run: () => (picked = title) })),
      ...ownCommands,
    ],
  };

  $effect(() => {
    if (tab.focus?.section) picked = tab.focus.section;
  });
  $effect(() => {
    if (tabs.pointedAt?.location?.source === name) picked = "Plan";
  });
  $effect(() => {
    void hash;
    const document = untrack(() => workspace.document(name));
    if (document) untrack(() => notices.attempt(() => drafts.follow(document)));
  });
  $effect(() => {
    void workspace.state;
    if (tabs.active === tab && hash !== undefined)
      untrack(() => shown.follow(() => call("showCampaign", { plan: name })));
  });
</script>

<header class="row">
  {#if standing && hasResults && !problem && !job}
    <VerdictIcon status={standing.verdict.status} size={18} />
    <p class="grow verdict" role="status">{standing.verdict.sentence}</p>
  {:else}
    <p class="grow clipped verdict">{standing?.name ?? name}</p>
  {/if}
  {#if isDirty}<button class="button" onclick={() => notices.attempt(save)}>
      <Save size={14} />Save
    </button>{/if}
  <button
    class="button primary"
    title="Run the jobs that have no result yet (Ctrl+Enter)"
    disabled={job !== undefined}
    onclick={() => notices.attempt(run)}
  >
    <Play size={13} />{runTitle}
  </button>
  <Menu
    label="Export"
    icon={Download}
    commands={signOffCommands(name)}
    disabled={!hasResults || !!problem || !!job}
  />
  <Menu label="More" icon={Ellipsis} commands={ownCommands} compact />
</header>
{#if job}<CampaignProgress {job} />{/if}
<div class="row sections" role="group" aria-label="Sections">
  {#each SECTIONS as title (title)}
    <button aria-pressed={title === section} onclick={() => (picked = title)}>
      {title}{#if badges[title]}<span class="badge">{badges[title]}</span>{/if}
    </button>
  {/each}
</div>
<div class="body" aria-busy={shown.pending && !job}>
  <!-- Kept while another section is shown, for the editor's undo history. -->
  <div class="body" hidden={section !== "Plan"}><PlanPane {name} /></div>
  {#if section !== "Plan"}
    {#if problem}<div class="problem"><ProblemBox {problem} /></div>{/if}
    {#if standing && section === "Results"}
      <JobResults {standing} running={job?.campaign?.running ?? []} />
    {:else if standing && section === "Findings"}
      <FindingList {standing} isComplete={standing.counts.done === standing.counts.jobs} />
    {:else if standing && section === "Waivers"}
      <div class="page">
        {#if standing.notes.length > 0}
          <NoteList notes={standing.notes} />
        {:else}
          <p class="muted">No waivers or comments. Write one on a finding, or on a fault of a result.</p>
        {/if}
      </div>
    {:else if standing && section === "Trend"}
      <History plan={name} {standing} />
    {/if}
  {/if}
</div>

<style>
  header {
    flex: none;
    gap: 8px;
    min-height: 46px;
    padding: 6px 10px 2px 16px;
  }
  .verdict {
    font-size: 14px;
    font-weight: 500;
    line-height: 1.3;
  }
  .sections {
    flex: none;
    gap: 2px;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
  }
  .sections button {
    height: 30px;
    padding: 0 8px;
    border-radius: 0;
    color: var(--muted);
  }
  .sections button:hover,
  .sections [aria-pressed="true"] {
    color: var(--text);
  }
  .sections [aria-pressed="true"] {
    box-shadow: inset 0 -2px var(--accent);
  }
  .badge {
    padding: 0 6px;
    border-radius: 8px;
    background: var(--raised);
    font-size: 11px;
  }
  .body {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .problem {
    padding: 12px 16px 0;
  }
</style>
