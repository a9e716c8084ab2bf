<script lang="ts">
  import { untrack } from "svelte";
  import { toProblem } from "../../core/analysis/errors.ts";
  import CampaignScreen from "../campaign/CampaignScreen.svelte";
  import AnalysisScreen from "../screens/AnalysisScreen.svelte";
  import DocumentScreen from "../screens/DocumentScreen.svelte";
  import RunScreen from "../screens/RunScreen.svelte";
  import { provideTab, type Tab, tabs } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";
  import ProblemBox from "../views/ProblemBox.svelte";

  const { tab }: { tab: Tab } = $props();
  const { id, content } = provideTab(untrack(() => tab));
</script>

<!-- Hidden and not destroyed, so that a tab keeps its form, its selection and its undo history. -->
<div
  role="tabpanel"
  id="panel-{id}"
  aria-labelledby="tab-{id}"
  tabindex="-1"
  hidden={tab !== tabs.active}
  {@attach (panel) => panel.focus()}
>
  <svelte:boundary>
    {#if content.type === "analysis"}
      <AnalysisScreen initial={content.request} />
    {:else if content.type === "document" && workspace.document(content.name)?.kind === "plan"}
      <CampaignScreen name={content.name} />
    {:else if content.type === "document"}
      <DocumentScreen name={content.name} />
    {:else}
      <RunScreen of={content.type === "run" ? { run: content.run } : { merged: content.runs }} />
    {/if}
    {#snippet failed(error)}<ProblemBox problem={toProblem(error)} />{/snippet}
  </svelte:boundary>
</div>

<style>
  div {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    outline: none;
  }
</style>
