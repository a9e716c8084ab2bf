<!-- Pictures that share one step cursor, and a sentence on what happens at that step. -->
<script lang="ts">
  import {
    ChevronLeft,
    ChevronRight,
    Pause,
    Play,
    SkipBack,
    SkipForward,
    SquareTerminal,
  } from "@lucide/svelte";
  import type { Snippet } from "svelte";
  import type { ReplayView } from "../../core/analysis/views.ts";
  import { copyText } from "./clipboard.ts";
  import IconButton from "./IconButton.svelte";
  import { moveInList } from "./keys.ts";
  import Picture from "./Picture.svelte";

  const { view, actions }: { view: ReplayView; actions?: Snippet } = $props();
  const STEP_MS = 650;
  let step = $derived(view.start);
  let isPlaying = $state(false);
  const last = $derived(view.captions.length - 1);
  const earlierEvent = $derived(view.keySteps.findLast((key) => key < step));
  const laterEvent = $derived(view.keySteps.find((key) => key > step));

  function goTo(target: number | undefined): void {
    if (target === undefined) return;
    isPlaying = false;
    step = target;
  }

  function togglePlay(): void {
    if (!isPlaying && step === last) step = 0;
    isPlaying = !isPlaying;
  }

  $effect(() => {
    if (!isPlaying) return undefined;
    const timer = setInterval(() => (step < last ? step++ : (isPlaying = false)), STEP_MS);
    return () => clearInterval(timer);
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<section aria-label="Replay" onkeydown={(event) => goTo(moveInList(event, step, last + 1, "horizontal"))}>
  <header class="row">
    <h3 class="code clipped">{view.title}</h3>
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
  <div class="pictures">
    {#each view.pictures as picture, index (index)}
      <div class={picture.type}>
        <Picture view={picture} selection={{ step }} onselect={(selection) => goTo(selection.step)} />
      </div>
    {/each}
    <div class="controls">
      <div class="row">
        <IconButton
          label="Previous event"
          icon={SkipBack}
          action={() => goTo(earlierEvent)}
          disabled={earlierEvent === undefined}
        />
        <IconButton
          label="Previous step"
          icon={ChevronLeft}
          action={() => goTo(step - 1)}
          disabled={step === 0}
        />
        <IconButton
          label={isPlaying ? "Pause" : "Play"}
          icon={isPlaying ? Pause : Play}
          action={togglePlay}
        />
        <IconButton
          label="Next step"
          icon={ChevronRight}
          action={() => goTo(step + 1)}
          disabled={step === last}
        />
        <IconButton
          label="Next event"
          icon={SkipForward}
          action={() => goTo(laterEvent)}
          disabled={laterEvent === undefined}
        />
        <input class="grow" type="range" aria-label="Step" min="0" max={last} bind:value={() => step, goTo} />
        <span class="muted position">Step {step} of {last}</span>
      </div>
      <p role="status">{view.captions[step]}</p>
    </div>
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
  h3 {
    flex: none;
    max-width: 45%;
    margin-top: 2px;
    padding: 1px 6px;
    border-radius: 4px;
    background: var(--raised);
    font-weight: normal;
  }
  .pictures {
    display: grid;
    grid-template: auto 1fr / max-content minmax(0, 1fr);
    column-gap: 24px;
    margin-top: 2px;
  }
  .grid {
    grid-row: span 2;
  }
  .controls .row {
    gap: 2px;
  }
  input {
    height: 14px;
    margin: 0 10px;
  }
  .position {
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }
  [role="status"] {
    min-height: 38px;
    padding: 2px 5px 0;
  }
</style>
