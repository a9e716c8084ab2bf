<!-- Opens the form of another analysis on what a result has made. -->
<script lang="ts">
  import { ArrowRight } from "@lucide/svelte";
  import type { Request } from "../../core/analysis/contract.ts";
  import { tabs } from "../state/tabs.svelte.ts";
  import { workspace } from "../state/workspace.svelte.ts";

  const { requests }: { requests: Request[] } = $props();
</script>

{#if requests.length > 0}
  <div class="row" role="group" aria-label="Go on with">
    {#each requests as request (request.analysis)}
      {@const { title = request.analysis, suggestedOptions } = workspace.analysis(request.analysis) ?? {}}
      {@const options = { ...suggestedOptions, ...request.options }}
      <button
        class="button"
        onclick={() => tabs.open({ type: "analysis", title, request: { ...request, options } })}
      >
        <ArrowRight size={13} />{title}
      </button>
    {/each}
  </div>
{/if}
