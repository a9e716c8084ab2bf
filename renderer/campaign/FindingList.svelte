<!-- A campaign's findings by severity. A click opens the witness below. -->
<script lang="ts">
  import { CircleX, ExternalLink, Info, ShieldCheck, TriangleAlert } from "@lucide/svelte";
  import { capitalised, formatCount } from "../../core/analysis/format.ts";
  import type { Finding, Standing } from "../../core/campaign/model.ts";
  import { groupBy } from "../../core/engines/combinatorics.ts";
  import { keyOfRuns, type NoteSubject } from "../actions/campaign.ts";
  import ExplanationDrawer from "../screens/ExplanationDrawer.svelte";
  import { tabs } from "../state/tabs.svelte.ts";
  import IconButton from "../views/IconButton.svelte";
  import NoteButtons from "../views/NoteButtons.svelte";
  import NoteList from "../views/NoteList.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";

  const { standing, isComplete }: { standing: Standing; isComplete: boolean } = $props();
  const AT_A_TIME = 200;
  const LOOKS = {
    errors: { Icon: CircleX, colour: "var(--bad)" },
    warnings: { Icon: TriangleAlert, colour: "var(--warning)" },
    notes: { Icon: Info, colour: "var(--muted)" },
    waived: { Icon: ShieldCheck, colour: "var(--good)" },
  };
  let shown = $state(AT_A_TIME);
  let chosen = $state.raw<{ runs: number[]; item: string }>();
  const witness = $derived(chosen && { of: keyOfRuns(chosen.runs), outcome: { item: chosen.item } });
  const notes = $derived(new Map(standing.notes.map((note) => [note.id, note])));
  const groups = $derived(
    groupBy(standing.findings, ({ severity, state }): keyof typeof LOOKS =>
      state === "waived" ? "waived" : `${severity}s`,
    ),
  );

  function isChosen({ runs, faults }: Finding): boolean {
    return faults !== undefined && faults.first === chosen?.item && runs.join() === chosen.runs.join();
  }

  function openResult({ runs, where: title, faults }: Finding): void {
    const filter = faults && { group: faults.group, status: faults.status };
    tabs.open(runs.length === 1 ? { type: "run", run: runs[0] } : { type: "merged", runs, title }, {
      filter,
      item: faults?.first ?? true,
    });
  }

  /** A verdict has its witness on the screen of its run. */
  function showWitness(finding: Finding): void {
    if (finding.faults) chosen = { runs: finding.runs, item: finding.faults.first };
    else openResult(finding);
  }

  function subjectOf({ runs, about, faults, title }: Finding): NoteSubject | undefined {
    if (about !== undefined) return { runs, title, target: { about } };
    return faults?.group === undefined
      ? undefined
      : { runs, title, target: { filter: { group: faults.group, status: faults.status, isExact: true } } };
  }
</script>

<div class="page">
  {#each groups as [heading, findings] (heading)}
    {@const { Icon, colour } = LOOKS[heading]}
    <section aria-label={capitalised(heading)}>
      <h2>{capitalised(heading)} <span class="muted">{formatCount(findings.length)}</span></h2>
      <ul class="plain-list">
        {#each findings.slice(0, shown) as finding, index (index)}
          {@const subject = subjectOf(finding)}
          {@const own = finding.notes.flatMap((id) => notes.get(id) ?? [])}
          <li class:chosen={isChosen(finding)}>
            <div class="row line">
              <Icon size={15} color={colour} />
              {#if finding.problem}
                <div class="grow"><ProblemBox problem={finding.problem} /></div>
              {:else}
                <button class="grow title" title="Show the witness" onclick={() => showWitness(finding)}>
                  {finding.title}
                </button>
              {/if}
              {#if finding.state === "lapsed"}<span class="tag">waiver lapsed</span>{/if}
              <span class="muted clipped where" title={finding.where}>{finding.where}</span>
              <span class="row actions">
                {#if subject}
                  <NoteButtons
                    {subject}
                    label={{ open: "Waive…", lapsed: "Renew…", waived: undefined }[finding.state]}
                    reason={own.findLast(({ state }) => state === "lapsed")?.text}
                  />
                {/if}
                {#if finding.runs.length > 0}<IconButton
                    label="Open the result"
                    icon={ExternalLink}
                    action={() => openResult(finding)}
                  />{/if}
              </span>
            </div>
            {#if own.length > 0}<div class="notes"><NoteList notes={own} brief /></div>{/if}
          </li>
        {/each}
      </ul>
      {#if findings.length > shown}<button class="quiet" onclick={() => (shown += AT_A_TIME)}>
          Show more
        </button>{/if}
    </section>
  {:else}
    <p class="muted">
      {isComplete
        ? "No findings. Every check has passed, and every fault is detected."
        : "No findings so far. Some jobs have yet to run."}
    </p>
  {/each}
</div>
{#if witness}<ExplanationDrawer {...witness} onclose={() => (chosen = undefined)} />{/if}

<style>
  h2 {
    padding-bottom: 4px;
    border-bottom: 1px solid var(--line);
  }
  li {
    padding: 2px 0 2px 4px;
    border-bottom: 1px solid var(--line);
  }
  .chosen {
    background: var(--accent-soft);
  }
  .line {
    gap: 8px;
  }
  .title {
    min-height: 26px;
    overflow-wrap: anywhere;
    white-space: normal;
  }
  .title:hover {
    color: var(--accent);
    text-decoration: underline;
  }
  .where {
    flex: none;
    width: 27%;
    font-size: 12px;
  }
  .actions {
    flex: none;
    justify-content: end;
    gap: 0;
    width: 130px;
  }
  .notes {
    padding: 0 0 4px 23px;
  }
</style>
