<!-- A stored run with the inputs that gave it, or the runs of one design merged. -->
<script lang="ts">
  import { Pencil, Trash2 } from "@lucide/svelte";
  import { untrack } from "svelte";
  import type { OutcomeKey } from "../../core/analysis/contract.ts";
  import type { OptionValues } from "../../core/analysis/options.ts";
  import type { Presentation } from "../../core/project/workbench/api.ts";
  import { describeTiming, inputsTable } from "../../core/report/report.ts";
  import { runsOfKey } from "../actions/campaign.ts";
  import { call } from "../api/client.ts";
  import { dialogs } from "../state/dialogs.svelte.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { tabs, useTab } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import { provideAmendment } from "../views/amendment.ts";
  import IconButton from "../views/IconButton.svelte";
  import Table from "../views/Table.svelte";
  import ExplanationDrawer from "./ExplanationDrawer.svelte";
  import { resultCommands } from "./result-commands.ts";
  import ResultPane from "./ResultPane.svelte";
  import RunActions from "./RunActions.svelte";

  const props: { of: { run: number } | { merged: number[] } } = $props();
  const of = untrack(() => props.of);
  const runs = runsOfKey(of);
  const [run] = runs;
  const tab = useTab();
  const result = new Latest<Presentation>();
  const channel = crypto.randomUUID();
  let chosen = $state.raw<OutcomeKey>();
  const isStale = $derived(workspace.project?.runs.some(({ id, stale }) => stale && runs.includes(id)));
  const notesVersion = $derived(workspace.project?.notesVersion);

  /** Opens the form with the same options, on the latest revisions of the run's documents. */
  async function runAgain(changed: OptionValues = {}, inputs: Record<string, string[]> = {}): Promise<void> {
    const stored = await call("requestOf", { run });
    const request = {
      ...stored,
      inputs: { ...stored.inputs, ...inputs },
      options: { ...stored.options, ...changed },
    };
    tabs.open({ type: "analysis", title: result.value?.title ?? request.analysis, request });
  }

  /** None if the result's own picture is its witness. */
  async function leadingOutcome(): Promise<OutcomeKey | undefined> {
    const { views, outcomes } = await call("showRun", of);
    const lead = views.find((view) => view.type === "table" && view.lead !== undefined);
    if (lead?.type === "table") return { item: lead.lead as string };
    const row = (await call("outcomes", { of, filter: { bad: true }, offset: 0, limit: 1 })).rows.at(0);
    return row && { item: row.item, subject: outcomes?.subjects.length === 1 ? undefined : row.subject };
  }

  function resume(): void {
    chosen = undefined;
    notices.attempt(async () => tabs.open({ type: "run", ...(await call("resume", { run, channel })) }));
  }

  async function remove(): Promise<void> {
    const question = {
      title: `Delete run ${run}?`,
      message: "Its result cannot be brought back. Its documents stay.",
      action: "Delete",
    };
    if (await dialogs.ask({ ...question, submit: () => call("removeRun", { run }) }))
      tabs.closeWhere((other) => other === tab);
  }

  provideAmendment((...changes) => notices.attempt(() => runAgain(...changes)));

  tab.actions = {
    commands: () =>
      "merged" in of
        ? resultCommands(result.value)
        : [
            { title: "Edit and run again", run: () => runAgain() },
            ...resultCommands(result.value),
            { title: "Delete this run…", run: remove },
          ],
  };

  $effect(() => {
    void [isStale, notesVersion];
    const baseline = tab.focus?.baseline;
    result.request(() => call("showRun", baseline === undefined ? of : { run, baseline }));
  });
  $effect(() => {
    const item = tab.focus?.item;
    if (item === true) notices.attempt(async () => (chosen = await leadingOutcome()));
    else if (item !== undefined) chosen = { item };
  });
</script>

<ResultPane
  presentation={result.value}
  problem={result.problem}
  pending={result.pending}
  job={workspace.runningJob(channel)}
  focus={tab.focus?.filter}
  bind:chosen
>
  {#snippet actions()}
    {#if "run" in of}<RunActions {result} onresume={resume} />
      <IconButton label="Delete this run" icon={Trash2} action={remove} />
      <button
        class="button"
        class:primary={isStale}
        disabled={!result.value}
        onclick={() => notices.attempt(runAgain)}
      >
        <Pencil size={13} />Edit and run again
      </button>{/if}
  {/snippet}
  {#snippet footer()}
    {#if result.value && "run" in of}
      {@const { record } = result.value}
      <Table view={{ ...inputsTable(record), footnote: describeTiming(record) }} />
    {/if}
  {/snippet}
</ResultPane>
{#if chosen && result.value}
  <ExplanationDrawer of={result.value.key} outcome={chosen} onclose={() => (chosen = undefined)} />
{/if}
