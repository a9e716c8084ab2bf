<!-- A result: its verdict in a sentence, then the pictures, then the table. All share one selection. -->
<script lang="ts">
  import { Download, TriangleAlert } from "@lucide/svelte";
  import type { Snippet } from "svelte";
  import type { OutcomeKey } from "../../core/analysis/contract.ts";
  import type { Problem } from "../../core/analysis/errors.ts";
  import type { OutcomeFilter } from "../../core/analysis/outcome-rows.ts";
  import type { Selection } from "../../core/analysis/views.ts";
  import type { Job, Presentation } from "../../core/project/workbench/api.ts";
  import { cautionsOf } from "../../core/report/report.ts";
  import AnyView from "../views/AnyView.svelte";
  import LiveJob from "../views/LiveJob.svelte";
  import Menu from "../views/Menu.svelte";
  import NoteList from "../views/NoteList.svelte";
  import OutcomeTable from "../views/OutcomeTable.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";
  import SourceText from "../views/SourceText.svelte";
  import VerdictIcon from "../views/VerdictIcon.svelte";
  import NextSteps from "./NextSteps.svelte";
  import { exportCommands } from "./result-commands.ts";

  interface Props {
    presentation: Presentation | undefined;
    problem: Problem | undefined;
    pending: boolean;
    /** The job that will replace the result. */
    job?: Job;
    /** The outcomes to list at first. */
    focus?: OutcomeFilter;
    chosen: OutcomeKey | undefined;
    actions: Snippet;
    footer?: Snippet;
  }

  let { presentation, problem, pending, job, focus, chosen = $bindable(), actions, footer }: Props = $props();
  let selection: Selection = $derived({ group: focus?.group });
  let table = $state<HTMLElement>();
  let scroller = $state<HTMLElement>();
  const views = $derived(presentation?.views ?? []);
  /** The table of outcomes follows the pictures that filter it. */
  const leadCount = $derived(
    Math.max(
      1,
      views.findLastIndex(
        (view) =>
          ["bars", "heat-map", "tree", "drill"].includes(view.type) || (view.type === "source" && view.leads),
      ) + 1,
    ),
  );
  const explaining = $derived({
    of: presentation?.key,
    chosen: chosen?.item,
    onchoose: (item: string) => (chosen = { item }),
  });

  function onselect(picked: Selection): void {
    const isSame =
      picked.subject === selection.subject &&
      picked.group === selection.group &&
      picked.type === selection.type;
    selection = !isSame ? picked : picked.type === undefined ? {} : { ...picked, type: undefined };
    // The next step of a drill-down stands between the picture and the table.
    if (!isSame && !views.some(({ type }) => type === "drill")) table?.scrollIntoView({ block: "nearest" });
  }

  // The replay takes room from below when it opens, which must not push the table out of sight.
  $effect(() => {
    if (!chosen) return;
    const observer = new ResizeObserver(() =>
      (scroller?.querySelector("rect.chosen") ?? table ?? scroller?.querySelector(".chosen"))?.scrollIntoView(
        { block: "nearest" },
      ),
    );
    if (scroller) observer.observe(scroller);
    return () => observer.disconnect();
  });
</script>

<section class="pane" aria-label="Result" aria-busy={pending}>
  <header class="row">
    {#if job}
      <p class="grow clipped">{job.title}</p>
    {:else if problem}
      <div class="grow"><ProblemBox {problem} /></div>
    {:else if presentation}
      <VerdictIcon status={presentation.verdict.status} size={18} />
      <p class="grow verdict" role="status">{presentation.verdict.sentence}</p>
    {:else}
      <p class="grow muted">{pending ? "Running…" : "Choose the inputs, then run the analysis."}</p>
    {/if}
    {@render actions()}
    <Menu
      label="Export"
      icon={Download}
      commands={presentation ? exportCommands(presentation) : []}
      disabled={!presentation || !!problem || pending}
    />
  </header>
  {#if job}
    <LiveJob {job} />
  {:else if presentation}
    <div bind:this={scroller} class="scroller" class:outdated={problem} class:pending inert={!!problem}>
      <div class="layout" class:split={presentation.outcomes}>
        <div class="stack">
          {#each cautionsOf(presentation.record) as caution (caution)}
            <p class="row caution"><TriangleAlert size={14} />{caution}</p>
          {/each}
          {#each views.slice(0, leadCount) as view, index (index)}<AnyView
              {view}
              {selection}
              {onselect}
              {...explaining}
            />{/each}
          <NextSteps requests={presentation.next} />
        </div>
        {#if presentation.outcomes}
          <div class="outcomes" bind:this={table}>
            <OutcomeTable
              of={presentation.key}
              facets={presentation.outcomes}
              status={focus?.status}
              bind:selection
              bind:chosen
            />
          </div>
        {/if}
        <div class="stack">
          {#if presentation.notes.length > 0}<section>
              <h3>Waivers and comments</h3>
              <NoteList notes={presentation.notes} />
            </section>{/if}
          {#each views.slice(leadCount) as view, index (index)}<AnyView
              {view}
              {selection}
              {onselect}
              {...explaining}
            />{/each}
          {@render footer?.()}
          <SourceText title="The same from the command line" text={presentation.command} />
        </div>
      </div>
    </div>
  {/if}
</section>

<style>
  .pane {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  header {
    flex: none;
    gap: 8px;
    min-height: 46px;
    padding: 6px 16px;
    border-bottom: 1px solid var(--line);
  }
  .verdict {
    font-size: 14px;
    font-weight: 500;
    line-height: 1.3;
    overflow-wrap: anywhere;
  }
  .scroller {
    flex: 1;
    overflow: auto;
    container-type: size;
    scroll-padding: 10px;
    scrollbar-gutter: stable;
  }
  .outdated {
    opacity: 0.35;
  }
  /* Only a wait that is long enough to notice dims the result. */
  .pending:not(.outdated) {
    opacity: 0.5;
    transition: opacity 0.2s 0.5s;
  }
  .layout,
  .stack {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 14px;
  }
  .layout {
    padding: 12px 16px 20px;
  }
  .stack:not(:has(*)) {
    display: none;
  }
  .outcomes {
    height: min(300px, 100cqh - 20px);
  }
  @container (min-width: 1000px) {
    .split {
      grid-template: auto 1fr / minmax(0, 1fr) clamp(440px, 42%, 640px);
      column-gap: 28px;
    }
    .outcomes {
      position: sticky;
      top: 12px;
      grid-area: 1 / 2 / 3;
      height: calc(100cqh - 32px);
    }
  }
</style>
