<!-- Why the chosen outcome is what it is. It follows the result, so an escape can be watched while the test is edited. -->
<script lang="ts">
  import { Maximize2, Minimize2, X } from "@lucide/svelte";
  import type { OutcomeKey } from "../../core/analysis/contract.ts";
  import type { View } from "../../core/analysis/views.ts";
  import type { RunKey } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import AnyView from "../views/AnyView.svelte";
  import IconButton from "../views/IconButton.svelte";
  import ProblemBox from "../views/ProblemBox.svelte";
  import Replay from "../views/Replay.svelte";
  import Run from "../views/run/Run.svelte";
  import Schematic from "../views/schematic/Schematic.svelte";
  import Transistors from "../views/Transistors.svelte";

  const { of, outcome, onclose }: { of: RunKey; outcome: OutcomeKey; onclose: () => void } = $props();
  const views = new Latest<View[]>();
  const [lead, ...rest] = $derived(views.value ?? []);
  let isTall = $state(false);

  let drawer: HTMLElement;
  const list = (): HTMLElement | null | undefined => drawer.parentElement?.querySelector("[role=listbox]");

  function isInUse(): boolean {
    const focused = document.activeElement;
    return focused === list() || (drawer.contains(focused) && !focused?.closest("[popover], [type=search]"));
  }

  function close(): void {
    list()?.focus();
    onclose();
  }

  $effect(() => {
    const query = { of, outcome };
    views.request(() => call("explain", query));
  });
  // An edit has taken the instance, or its test, out of the result.
  $effect(() => {
    if (views.problem?.kind === "input" || views.value?.length === 0) onclose();
  });
</script>

{#snippet actions()}
  {#if lead?.type === "schematic" || lead?.type === "transistors"}
    <IconButton
      label={isTall ? "Make the witness smaller" : "Make the witness larger"}
      icon={isTall ? Minimize2 : Maximize2}
      action={() => (isTall = !isTall)}
    />
  {/if}
  <IconButton label="Close the witness" icon={X} action={close} />
{/snippet}

<svelte:window
  onkeydown={({ key, defaultPrevented }) => key === "Escape" && !defaultPrevented && isInUse() && close()}
/>

<section
  class="drawer"
  class:fixed={lead?.type === "schematic" || lead?.type === "run" || lead?.type === "transistors"}
  class:roomy={lead?.type === "transistors"}
  class:tall={isTall}
  aria-label="Witness"
  aria-busy={views.pending}
  bind:this={drawer}
>
  {#if views.problem || !views.value}
    <div class="row grow waiting">
      <div class="grow muted">
        {#if views.problem}<ProblemBox problem={views.problem} />{:else}Finding a witness…{/if}
      </div>
      {@render actions()}
    </div>
  {:else if lead?.type === "run"}
    <Run view={lead} {of} fills {actions} />
  {:else if lead?.type === "transistors"}
    <Transistors view={lead} {of} fills {actions} />
  {:else if lead?.type === "schematic"}
    <Schematic view={lead} {of} fills {actions} />
    {#if rest.length > 0}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="beside" class:narrow={rest.every(({ type }) => type === "source")} tabindex="0">
        {#each rest as view, index (index)}<AnyView {view} />{/each}
      </div>
    {/if}
  {:else}
    {#each views.value as view, index (index)}
      {#if view.type === "replay"}<Replay {view} {actions} />{:else}<AnyView {view} />{/if}
    {/each}
  {/if}
</section>

<style>
  .drawer {
    flex: none;
    min-height: 262px;
    max-height: 56%;
    padding: 8px 10px 4px 14px;
    overflow: auto;
    border-top: 1px solid var(--edge);
  }
  .fixed {
    display: flex;
    gap: 18px;
    height: 56%;
  }
  .roomy {
    height: 68%;
    max-height: none;
  }
  .fixed.tall {
    height: calc(100% - 46px);
    max-height: none;
  }
  .waiting {
    align-self: start;
  }
  .beside {
    width: 36%;
    overflow: auto;
  }
  .narrow {
    width: 200px;
  }
</style>
