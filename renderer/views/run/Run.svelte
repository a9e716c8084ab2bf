<!--
  A run on its nets, a schematic, a state graph and a waveform, with one cursor. Stepping needs no help; firing a gate or asking
  about the graph changes the walk, from which the analysis makes the view again.
-->
<script lang="ts">
  import { Maximize2, Minimize2, RotateCcw } from "@lucide/svelte";
  import { type Snippet, untrack } from "svelte";
  import { MediaQuery } from "svelte/reactivity";
  import type { RunView, Walk } from "../../../core/analysis/run-view.ts";
  import type { SchematicAction } from "../../../core/analysis/schematic.ts";
  import type { RunKey } from "../../../core/project/workbench/api.ts";
  import { call } from "../../api/client.ts";
  import { Latest } from "../../state/latest.svelte.ts";
  import { useAmendment } from "../amendment.ts";
  import IconButton from "../IconButton.svelte";
  import Picture from "../Picture.svelte";
  import ProblemBox from "../ProblemBox.svelte";
  import StepControls from "../StepControls.svelte";
  import NextMoves from "./NextMoves.svelte";
  import RunNet from "./RunNet.svelte";
  import RunSchematic from "./RunSchematic.svelte";
  import StateGraph from "./StateGraph.svelte";

  interface Props {
    view: RunView;
    /** The result that it belongs to. */
    of: RunKey | undefined;
    /** Whether it has all the height of its container, and not a place on a page that scrolls. */
    fills?: boolean;
    actions?: Snippet;
  }

  interface Shown {
    /** The view that it grew from. A new result makes it void. */
    opening: RunView;
    view: RunView;
    walk: Walk;
    step: number;
  }

  const { view: opening, of, fills = false, actions }: Props = $props();
  const NARROWEST = 330;
  const isLow = new MediaQuery("max-height: 900px");
  const amend = useAmendment();
  const asked = new Latest<Shown>();
  const shown = $derived(
    asked.value?.opening === opening
      ? asked.value
      : { opening, view: opening, walk: {} as Walk, step: opening.start },
  );
  const { view, walk } = $derived(shown);
  let step = $derived(shown.step);
  let picked = $derived<string[]>((void shown, void step, []));
  let isLarge = $state(false);
  let controls = $state<StepControls>();
  let width = $state(0);
  const pictureCount = $derived([view.schematic, view.graph, ...(view.nets ?? [])].filter(Boolean).length);
  /** In a low place or beside a single net, if each picture is still wide enough. */
  const isWaveformBeside = $derived(
    !isLarge &&
      (fills || isLow.current || (view.nets && pictureCount === 1)) &&
      width >= NARROWEST * (1 + pictureCount),
  );
  const now = $derived(view.steps[Math.min(step, view.steps.length - 1)]);
  const stepsUpTo = (last: number): string[] => view.steps.slice(1, last + 1).map(({ events }) => events);

  /** A walk that changes the run opens at its end; any other leaves the cursor where it is. */
  function ask(changes: Walk, item = view.item): void {
    if (!of) return;
    const [next, cursor, from] = [item === view.item ? { ...walk, ...changes } : changes, step, opening];
    const movesOn = item !== view.item || "steps" in changes;
    asked.request(async () => {
      const [made] = (await call("explain", { of, outcome: { item, walk: next } })) as RunView[];
      const steps = next.target === undefined ? next.steps : made.steps.slice(1).map(({ events }) => events);
      return {
        opening: from,
        view: made,
        walk: { ...next, steps, target: undefined, goesOn: undefined },
        step: movesOn ? made.start : cursor,
      };
    });
  }

  function fire(events: string[]): void {
    const next = view.steps.at(step + 1)?.events.split(" ");
    if (next?.length === events.length && events.every((event) => next.includes(event)))
      controls?.goTo(step + 1);
    else ask({ steps: [...stepsUpTo(step), events.join(" ")] });
  }

  /** With Shift, gathers events for one step. A module makes one move in it. */
  function choose(event: string, isAdding: boolean): void {
    const nodeOf = (name: string): string | undefined => now.moves.find((move) => move.event === name)?.node;
    const others = picked.filter((other) => nodeOf(other) !== nodeOf(event));
    const isInput = now.moves.some((move) => move.event === event && !move.sign);
    const mayJoin = view.allowsSets || (isInput && !view.nets);
    if (isAdding && mayJoin) picked = picked.includes(event) ? others : [...others, event];
    else fire(mayJoin ? [...others, event] : [event]);
  }

  function setDelays(names: string[]): void {
    if (view.delays) amend({ [view.delays.option]: names.join(",") || undefined });
  }

  function act({ list, name }: SchematicAction, isAdding: boolean): void {
    if (list === "delayed") setDelays([...(view.delays?.names ?? []), name]);
    else if (list === "drivers") ask({ drivers: [...(walk.drivers ?? []), name] });
    else choose(name, isAdding);
  }

  function onkeydown(event: KeyboardEvent): void {
    controls?.onkeydown(event);
    if (event.key !== "Escape" || !isLarge) return;
    isLarge = false;
    event.preventDefault();
  }

  $effect(() => {
    void opening;
    untrack(() => (asked.problem = undefined));
  });
</script>

{#snippet waveform()}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="waveform" tabindex="0">
    <Picture
      view={view.waveform}
      selection={{ step }}
      onselect={(selection) => controls?.goTo(selection.step)}
    />
  </div>
{/snippet}

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<section
  aria-label="Replay"
  aria-busy={asked.pending}
  class:fills={fills || isLarge}
  class:large={isLarge}
  {onkeydown}
>
  <header class="row">
    {#if view.choices.length > 1}
      <select aria-label="Run" bind:value={() => view.item, (item) => ask({}, item)}>
        {#each view.choices as { item, title } (item)}<option value={item}>{title}</option>{/each}
      </select>
    {:else}
      <h3 class="clipped">{view.title}</h3>
    {/if}
    <p class="grow clipped muted" title={view.summary}>
      {view.summary || (view.choices.length > 1 ? view.title : "")}
    </p>
    <IconButton
      label="Back to the run that was found"
      icon={RotateCcw}
      action={() =>
        ask({
          steps: undefined,
          expanded: undefined,
          drivers: undefined,
          find: undefined,
          isCollapsed: undefined,
        })}
      disabled={Object.values(walk).every((value) => !value)}
    />
    <IconButton
      label={isLarge ? "Make the replay smaller" : "Make the replay larger"}
      icon={isLarge ? Minimize2 : Maximize2}
      action={() => (isLarge = !isLarge)}
    />
    {#if !isLarge}{@render actions?.()}{/if}
  </header>
  <StepControls
    bind:this={controls}
    bind:step
    last={view.steps.length - 1}
    keySteps={view.keySteps}
    caption={now.caption}
  />
  {#if asked.problem}<ProblemBox problem={asked.problem} />{/if}
  <div class="body" class:pending={asked.pending} bind:clientWidth={width}>
    <div class="pictures">
      {#each view.nets ?? [] as net, index (index)}<RunNet
          view={net}
          state={now.nets?.[index]}
          onact={act}
        />{/each}
      {#if view.schematic}<RunSchematic view={view.schematic} step={now} {picked} onact={act} />{/if}
      {#if view.graph}
        <StateGraph
          view={view.graph}
          run={view.steps.map(({ state }) => state)}
          {step}
          {walk}
          onstep={(target) => controls?.goTo(target)}
          onwalk={view.schematic && of ? ask : undefined}
          onreach={(target, goesOn) =>
            ask({ target, goesOn, steps: stepsUpTo(goesOn ? step : view.steps.length) })}
        />
      {/if}
      {#if isWaveformBeside}{@render waveform()}{/if}
    </div>
    {#if now.readings?.length}
      <p class="row code readings" aria-label="Registers" role="group">
        {#each now.readings as [name, value], index (name)}
          <span class:changed={step > 0 && value !== view.steps[step - 1]?.readings?.[index][1]}>
            {name} = {value}
          </span>
        {/each}
      </p>
    {/if}
    {#if view.schematic ?? view.nets}
      <NextMoves
        moves={now.moves}
        {picked}
        allowsSets={view.allowsSets}
        delays={view.delays?.names}
        onchoose={choose}
        onfire={fire}
        ondelays={setDelays}
      />
    {/if}
    {#if !isWaveformBeside && view.steps.length > 1}{@render waveform()}{/if}
  </div>
</section>

<style>
  section {
    --caption-height: 22px;
    display: flex;
    flex-direction: column;
    min-width: 0;
  }
  .fills {
    flex: 1;
    min-height: 0;
  }
  .large {
    position: fixed;
    z-index: 5;
    inset: 0;
    padding: 10px 16px;
    background: var(--surface);
  }
  header {
    gap: 2px;
  }
  h3,
  select {
    flex: none;
    width: auto;
    max-width: 50%;
    margin-right: 8px;
    font-weight: 600;
  }
  .body {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .pictures {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    grid-template-rows: minmax(0, 1fr);
    column-gap: 12px;
    height: clamp(270px, 42vh, 520px);
  }
  .fills .pictures {
    flex: 1;
    height: auto;
    min-height: 140px;
  }
  .pictures .waveform,
  .fills .waveform {
    overflow: auto;
  }
  .fills .body > .waveform {
    max-height: 34%;
  }
  .readings {
    flex-wrap: wrap;
    gap: 2px 14px;
  }
  .changed {
    color: var(--accent);
    font-weight: bold;
  }
  .pending {
    opacity: 0.6;
    transition: opacity 0.2s 0.4s;
  }
</style>
