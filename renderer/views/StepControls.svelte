<!-- Moves the cursor of a replay, and says what happens at its step. -->
<script lang="ts">
  import { ChevronLeft, ChevronRight, Pause, Play, SkipBack, SkipForward } from "@lucide/svelte";
  import IconButton from "./IconButton.svelte";
  import { moveInList } from "./keys.ts";

  interface Props {
    step: number;
    last: number;
    /** The number by which step 0 is known. */
    first?: number;
    /** The steps worth stopping at, in order. */
    keySteps: number[];
    caption: string;
  }

  let { step = $bindable(), last, first = 0, keySteps, caption }: Props = $props();
  const STEP_MS = 650;
  let isPlaying = $state(false);
  const earlierEvent = $derived(keySteps.findLast((key) => key < step));
  const laterEvent = $derived(keySteps.find((key) => key > step));

  export function goTo(target: number | undefined): void {
    if (target === undefined) return;
    isPlaying = false;
    step = target;
  }

  export function onkeydown(event: KeyboardEvent): void {
    const isTaken = event.defaultPrevented || (event.target as Element).matches("select, [type=search]");
    if (!isTaken) goTo(moveInList(event, step, last + 1, "horizontal"));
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

<div>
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
    <IconButton label={isPlaying ? "Pause" : "Play"} icon={isPlaying ? Pause : Play} action={togglePlay} />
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
    <span class="muted position">Step {first + step} of {first + last}</span>
  </div>
  <p role="status">{caption}</p>
</div>

<style>
  .row {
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
    min-height: var(--caption-height, 38px);
    padding: 2px 5px 0;
  }
</style>
