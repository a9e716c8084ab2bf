<!-- Why the chosen outcome is what it is. It follows the result, so an escape can be watched while the test is edited. -->
<script lang="ts">
  import { X } from "@lucide/svelte";
  import type { OutcomeKey } from "../../core/analysis/contract.ts";
  import type { View } from "../../core/analysis/views.ts";
  import type { Presentation } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import AnyView from "../views/AnyView.svelte";
  import IconButton from "../views/IconButton.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";
  import Replay from "../views/Replay.svelte";

  const {
    presentation,
    outcome,
    onclose,
  }: { presentation: Presentation; outcome: OutcomeKey; onclose: () => void } = $props();
  const views = new Latest<View[]>();

  let drawer: HTMLElement;
  const list = (): HTMLElement | null | undefined => drawer.parentElement?.querySelector("[role=listbox]");

  function isInUse(): boolean {
    const focused = document.activeElement;
    return focused === list() || (drawer.contains(focused) && !focused?.closest("[popover]"));
  }

  function close(): void {
    list()?.focus();
    onclose();
  }

  $effect(() => {
    const query = { of: presentation.key, outcome };
    views.request(() => call("explain", query));
  });
  // An edit has taken the instance, or its test, out of the result.
  $effect(() => {
    if (views.problem?.kind === "input" || views.value?.length === 0) onclose();
  });
</script>

{#snippet actions()}<IconButton label="Close the replay" icon={X} action={close} />{/snippet}

<svelte:window
  onkeydown={({ key, defaultPrevented }) => key === "Escape" && !defaultPrevented && isInUse() && close()}
/>

<div class="drawer" bind:this={drawer}>
  {#if views.problem || !views.value}
    <div class="row">
      <div class="grow muted">
        {#if views.problem}<ProblemBox problem={views.problem} />{:else}Finding a witness…{/if}
      </div>
      {@render actions()}
    </div>
  {:else}
    {#each views.value as view, index (index)}
      {#if view.type === "replay"}<Replay {view} {actions} />{:else}<AnyView {view} />{/if}
    {/each}
  {/if}
</div>

<style>
  .drawer {
    flex: none;
    min-height: 262px;
    max-height: 56%;
    padding: 8px 10px 4px 14px;
    overflow: auto;
    border-top: 1px solid var(--edge);
  }
</style>
