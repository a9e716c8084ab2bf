<!-- A document: its text, checked while it is typed, its revisions, and the analyses that can read it. -->
<script lang="ts">
  import { Check, ClipboardCheck, Download, FlaskConical, Pencil, Save, Trash2, Undo2 } from "@lucide/svelte";
  import { onDestroy, untrack } from "svelte";
  import type { Request } from "../../core/analysis/contract.ts";
  import type { Presentation, Results } from "../../core/project/workbench/api.ts";
  import { formatInstant } from "../../core/analysis/format.ts";
  import { reviewDesign } from "../actions/campaign.ts";
  import { documentCommands } from "../actions/document.ts";
  import { call } from "../api/client.ts";
  import { suggestedRequest, supportFor } from "../areas/index.ts";
  import Editor from "../editor/Editor.svelte";
  import { drafts } from "../state/drafts.svelte.ts";
  import { Latest, TYPING_DELAY_MS } from "../state/latest.svelte.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { type Command, tabs, useTab } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import { provideAmendment } from "../views/amendment.ts";
  import IconButton from "../views/IconButton.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";
  import { OverviewPreviewer } from "./overview-previewer.ts";
  import Overview from "./Overview.svelte";

  const { name }: { name: string } = $props();
  const tab = useTab();
  const document = $derived(workspace.document(name));
  const hash = $derived(document?.hash);
  const kind = $derived(document?.kind ?? "");
  const { form: Form, guide, overview } = $derived(supportFor(kind));
  const text = $derived(drafts.textOf(name));
  const check = new Latest<Results["checkDocument"]>();
  const stored = new Latest<Results["readDocument"]>();

  const summary = new Latest<Presentation>();
  const previewer = new OverviewPreviewer();
  const problem = $derived(check.problem ?? summary.problem);
  const ownProblem = $derived(
    [problem, tabs.pointedAt].find((candidate) => candidate?.location?.source === name),
  );
  /** As text, so that it changes only with what the overview reads. */
  const overviewRequest = $derived.by(() => {
    if (!overview || text === undefined) return undefined;
    const requests = [overview, overview.fallback].flatMap((choice) => {
      const analysis = choice && workspace.analysis(choice.analysis);
      return analysis
        ? [suggestedRequest(analysis, { [choice.role]: [drafts.isDirty(name) ? { name, text } : name] })]
        : [];
    });
    Object.assign(requests[0].options, overview.optionsFor?.({ name, text }));
    const hashes = Object.values(requests[0].inputs)
      .flat()
      .map((input) => typeof input === "string" && workspace.document(input)?.hash);
    return JSON.stringify({ requests, hashes });
  });

  const uses: Command[] = $derived(
    workspace.catalog.analyses.flatMap((analysis) => {
      const input = analysis.inputs.find((candidate) =>
        [candidate.kind, ...candidate.otherKinds].includes(kind),
      );
      return input
        ? [{ title: analysis.title, run: () => tabs.openAnalysis(analysis.name, { [input.role]: [name] }) }]
        : [];
    }),
  );

  const edit = (edited: string): void => drafts.edit(name, edited);
  const save = (): Promise<void> => drafts.save([name]);
  const { rename, saveCopy, remove } = documentCommands(untrack(() => name));
  const review = $derived(
    workspace.kind(kind)?.reviewable ? [{ title: "Review this design", run: () => reviewDesign(name) }] : [],
  );

  async function restore(revision: number): Promise<void> {
    edit((await call("readDocument", { name, revision })).text);
  }

  provideAmendment((options) => previewer.open(options));

  tab.actions = {
    save,
    isUnsaved: () => drafts.isDirty(name),
    commands: () => [
      ...review,
      ...uses.map((use) => ({ ...use, title: `Use in: ${use.title}` })),
      rename,
      saveCopy,
      remove,
    ],
  };

  $effect(() => {
    if (hash === undefined) return;
    untrack(() => notices.attempt(() => document && drafts.follow(document)));
    stored.request(() => call("readDocument", { name }));
  });
  $effect(() => {
    if (text === undefined || kind === "" || overview) return;
    const query = { kind, source: { name, text } };
    check.request(() => call("checkDocument", query), TYPING_DELAY_MS);
  });
  $effect(() => {
    if (overviewRequest === undefined) return;
    const { requests } = JSON.parse(overviewRequest) as { requests: Request[] };
    summary.request(() => previewer.preview(requests, overview?.fallback?.meantBy), TYPING_DELAY_MS);
  });
  onDestroy(() => overview && notices.attempt(() => previewer.close()));
</script>

{#if !document}
  <p class="gone muted">{name} is no longer in the project.</p>
{:else}
  <header class="row">
    <p class="grow clipped">
      <strong>{name}</strong>
      <span class="muted">
        {workspace.kind(kind)?.noun}, revision {document.revision}{drafts.isDirty(name) ? ", edited" : ""}
      </span>
    </p>
    <IconButton
      label="Discard the edits"
      icon={Undo2}
      action={() => drafts.revert(name)}
      disabled={!drafts.isDirty(name)}
    />
    <IconButton label="Rename" icon={Pencil} action={() => rename.run()} />
    <IconButton label="Save a copy as a file" icon={Download} action={() => saveCopy.run()} />
    <IconButton label="Remove from the project" icon={Trash2} action={() => remove.run()} />
    {#each review as { title, run } (title)}
      <button
        class="button"
        title="Run the checks that fit it, and list the findings"
        onclick={() => notices.attempt(run)}
      >
        <ClipboardCheck size={14} />{title}
      </button>
    {/each}
    <button class="button primary" disabled={!drafts.isDirty(name)} onclick={() => notices.attempt(save)}>
      <Save size={14} />Save
    </button>
  </header>
  <div class="columns">
    <div class="text" aria-busy={summary.pending}>
      {#if summary.value && !problem}<Overview presentation={summary.value} />{/if}
      {#if text !== undefined}
        {#if Form}<div><Form {text} onedit={edit} /></div>{/if}
        <div class="grow editor">
          <Editor {kind} label="Text of {name}" {text} problem={ownProblem} onedit={edit} />
        </div>
      {/if}
      {#if problem}
        <ProblemBox {problem} />
        {#if overview && /--[a-z]/.test(problem.hint ?? "")}
          <p class="row muted">
            <span class="grow">
              {kind === "netlist" ? "A library can be dropped on this window. The other" : "These"} flags are options
              of an analysis.
            </span>
            <button class="button" onclick={() => previewer.open({})}> Set the options </button>
          </p>
        {/if}
      {:else if check.value}
        <p class="row" role="status">
          <Check size={14} color="var(--good)" />{[check.value.summary, ...check.value.warnings].join(". ")}
        </p>
      {/if}
    </div>
    <aside aria-label="About {name}">
      <h2>Use in</h2>
      <div class="uses">
        {#each uses as use (use.title)}<button class="button" onclick={() => use.run()}>
            <FlaskConical size={13} />{use.title}
          </button>{/each}
      </div>
      {#if guide}
        <h2>Notation</h2>
        <dl>
          {#each guide as [notation, meaning] (notation)}
            <dt class="code">{notation}</dt>
            <dd class="muted">{meaning}</dd>
          {/each}
        </dl>
      {/if}
      <h2>Revisions</h2>
      <ul class="plain-list">
        {#each stored.value?.history ?? [] as { revision, savedAt, hash: revisionHash } (revision)}
          <li class="row" title="SHA-256 {revisionHash}">
            <span>{revision}.</span><span class="grow muted">{formatInstant(savedAt)}</span>
            {#if revision !== document.revision}
              <button
                class="quiet"
                aria-label="Load revision {revision}"
                onclick={() => notices.attempt(() => restore(revision))}
              >
                Load
              </button>
            {/if}
          </li>
        {/each}
      </ul>
    </aside>
  </div>
{/if}

<style>
  .gone {
    padding: 16px;
  }
  header {
    flex: none;
    height: 46px;
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
  }
  strong {
    margin-right: 6px;
    font-size: 14px;
    font-weight: 500;
  }
  .columns {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) clamp(260px, 20vw, 380px);
    min-height: 0;
  }
  .text {
    display: flex;
    flex-direction: column;
    gap: 10px;
    padding: 12px 16px;
  }
  .editor {
    min-height: 0;
  }
  aside {
    padding: 0 16px 16px;
    overflow: auto;
    border-left: 1px solid var(--line);
  }
  h2 {
    margin: 16px 0 6px;
  }
  .uses {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(42%) 1fr;
    gap: 5px 12px;
    font-size: 12px;
  }
  li {
    height: 24px;
    font-size: 12px;
  }
</style>
