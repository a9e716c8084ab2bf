<!-- Pictures that share one step cursor, and a sentence on what happens at that step. -->
<script lang="ts">
  import { SquareTerminal, X } from "@lucide/svelte";
  import type { Snippet } from "svelte";
  import { detailOf, nameOfCell, type OpenedCell } from "../../core/analysis/match-array.ts";
  import type { ReplayView, Selection } from "../../core/analysis/views.ts";
  import { copyText } from "./clipboard.ts";
  import IconButton from "./IconButton.svelte";
  import Picture from "./Picture.svelte";
  import StepControls from "./StepControls.svelte";
  import Table from "./Table.svelte";

  const { view, actions }: { view: ReplayView; actions?: Snippet } = $props();
  let step = $derived(view.start);
  let controls = $state<StepControls>();
  const array = $derived(view.pictures.find((picture) => picture.type === "match-array"));
  /** It stays open from step to step, but not into another replay. */
  let opens = $derived<OpenedCell | undefined>(void array);

  function onselect(picked: Selection): void {
    controls?.goTo(picked.step);
    opens = JSON.stringify(picked.opens) === JSON.stringify(opens) ? undefined : picked.opens;
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<section aria-label="Replay" onkeydown={(event) => controls?.onkeydown(event)}>
  <header class="row">
    <h3 class="code clipped subject">{view.title}</h3>
    <p class="grow">{view.summary}</p>
    {#if view.command}
      <IconButton
        label="Copy the command that replays this"
        icon={SquareTerminal}
        action={() => copyText(view.command ?? "")}
      />
    {/if}
    {@render actions?.()}
  </header>
  <div class="pictures" class:alike={view.pictures.every(({ type }) => type !== "waveform")}>
    {#each view.pictures as picture, index (index)}
      <div class={picture.type}>
        {#if picture.type === "listing" && array && opens}
          {@const detail = detailOf(array, step, opens)}
          <div class="opened" role="group" aria-label="Opened cell">
            <div class="row">
              <h4 class="grow clipped">{nameOfCell(array, opens.cell)} ({array.memories[opens.memory]})</h4>
              <IconButton label="Close the cell" icon={X} action={() => (opens = undefined)} />
            </div>
            {#if detail}<Table view={detail} />{:else}<p class="muted">
                This step does not reach the cell, or it holds or takes an x, which the model of its lines
                does not cover.
              </p>{/if}
          </div>
        {:else}
          <Picture view={picture} selection={{ step, opens }} {onselect} />
        {/if}
      </div>
    {/each}
    <StepControls
      bind:this={controls}
      bind:step
      last={view.captions.length - 1}
      keySteps={view.keySteps}
      caption={view.captions[step]}
    />
  </div>
</section>

<style>
  header {
    align-items: flex-start;
    column-gap: 10px;
  }
  header p {
    padding-top: 3px;
  }
  .pictures {
    display: grid;
    grid-template: auto 1fr / max-content minmax(0, 1fr);
    column-gap: 24px;
    margin-top: 2px;
  }
  .opened {
    font-size: 11px;
  }
  .opened :global(:is(td, th)) {
    padding: 0 8px 0 0;
  }
  .opened :global(:is(h3, .code)) {
    font-size: 10.5px;
  }
  h4 {
    margin: 0;
  }
  .grid {
    grid-row: span 2;
  }
  /* With no waveform to stand beside, the pictures are in a row and the controls below them. */
  .alike {
    display: flex;
    flex-wrap: wrap;
  }
  .alike > div {
    flex: 0 1 max-content;
    min-width: 0;
  }
  /* The array is drawn for the room that is left, which an opened cell must not change. */
  .alike > .match-array {
    flex: 1 1 420px;
  }
  .alike > .listing:has(+ .match-array) {
    flex: 0 0 226px;
  }
  .alike > :global(:last-child) {
    flex-basis: 100%;
  }
</style>
