<!-- A cell's transistors. A click changes the probe, from which the analysis makes the view again. -->
<script lang="ts">
  import { RotateCcw } from "@lucide/svelte";
  import type { Snippet } from "svelte";
  import { itemOf, type Probe, type TransistorView } from "../../core/analysis/transistors.ts";
  import { sideBySide } from "../../core/pictures/scene.ts";
  import {
    type Hotspot,
    legendScene,
    stagesThatDiffer,
    transistorScene,
  } from "../../core/pictures/transistors/scene.ts";
  import type { RunKey } from "../../core/project/workbench/api.ts";
  import { call } from "../api/client.ts";
  import { Latest } from "../state/latest.svelte.ts";
  import IconButton from "./IconButton.svelte";
  import { moveFocus } from "./keys.ts";
  import Picture from "./Picture.svelte";
  import PictureTools from "./PictureTools.svelte";
  import ProblemBox from "./ProblemBox.svelte";
  import Shapes from "./Shapes.svelte";
  import StepControls from "./StepControls.svelte";

  interface Props {
    view: TransistorView;
    of: RunKey | undefined;
    /** Whether it has all the height of its container, and not a place on a page that scrolls. */
    fills?: boolean;
    actions?: Snippet;
  }

  const { view: opening, of, fills = false, actions }: Props = $props();
  const [PANE_GAP, TITLE_HEIGHT, MOST_SIGNALS] = [16, 20, 32];
  const legend = legendScene();
  const made = new Latest<{ from: TransistorView; view: TransistorView }>();
  const view = $derived(made.value?.from === opening ? made.value.view : opening);
  const { probe, panes, steps, signals, sites } = $derived(view);
  const hint = $derived(
    probe.strict
      ? "Click an input or a key node to flip it."
      : "Click an input to toggle it, and a transistor or a node to inject a fault.",
  );
  let step = $derived(steps.length - 1);
  let controls = $state<StepControls>();
  let sheet = $state<HTMLElement>();
  let [width, height] = $state([0, 0]);
  let zoom = $state<number>();
  let showsAll = $state(false);

  const differing = $derived(panes.length > 1 ? stagesThatDiffer(view) : []);
  const canNarrow = $derived(
    view.stages.length > 2 && differing.length > 0 && differing.length < view.stages.length,
  );
  const stages = $derived(canNarrow && !showsAll ? differing : view.stages);
  const room = $derived((width - PANE_GAP * (panes.length - 1)) / panes.length - 1);
  /** The largest at which all is in sight; if none is, one at which the widest stage is. */
  const fitting = $derived.by(() => {
    const fits = (own: number, tallest: number): boolean => {
      const scene = transistorScene(view, 0, 0, room / own, stages);
      return scene.width * own <= room && scene.height * own <= tallest;
    };
    const tallest = fills ? height - (panes.length > 1 ? TITLE_HEIGHT : 0) - 2 : 320;
    return (
      [...(fills ? [1.6, 1.4, 1.25] : []), 1.1, 1, 0.9, 0.8].find((own) => fits(own, tallest)) ??
      [0.9, 0.8, 0.7, 0.65, 0.6].find((own) => fits(own, Infinity)) ??
      0.55
    );
  });
  const scale = $derived(zoom ?? fitting);
  const scenes = $derived(panes.map((_, pane) => transistorScene(view, pane, step, room / scale, stages)));
  const injected = $derived(sites.find(({ faults }) => faults.some(({ id }) => id === probe.fault)));
  /** The vectors up to the cursor. */
  const history = $derived(probe.vectors.slice(0, probe.vectors.length - steps.length + step + 1));

  function show(changed: Partial<Probe>): void {
    const [from, item] = [opening, itemOf({ ...probe, ...changed })];
    if (!of) return;
    made.request(async () => {
      const views = await call("explain", { of, outcome: { item } });
      return { from, view: views.find((own) => own.type === "transistors") ?? from };
    });
  }

  function toggle(place: number): void {
    const { vector } = steps[step];
    show({
      vectors: [
        ...history,
        vector.slice(0, place) + (vector[place] === "1" ? "0" : "1") + vector.slice(place + 1),
      ],
    });
  }

  function inject(fault: string): void {
    show(fault === "" ? { fault: undefined, vectors: history } : { fault, vectors: undefined });
  }

  /** A second click on the site of a fault goes on to its next one, and at last mends it. */
  function actionOf({ device, net, isGate }: Hotspot): (() => void) | undefined {
    if (!of) return undefined;
    const place = net === undefined ? -1 : signals.findIndex((signal) => signal.net === net);
    if (place >= 0) return () => toggle(place);
    const faults = sites.find((site) => site.device === device && site.net === net)?.faults;
    if (!faults || isGate) return undefined;
    return () => inject(faults.at(faults.findIndex(({ id }) => id === probe.fault) + 1)?.id ?? "");
  }

  function onkeydown(event: KeyboardEvent): void {
    if ((event.target as Element).closest(".pane")) moveFocus(event, ".pane [role=button]", "vertical");
    controls?.onkeydown(event);
  }

  // Numbers, so that a step, which leaves the fault where it is, does not scroll.
  const flawTop = $derived(scenes.at(-1)?.flawAt?.y);
  const flawLeft = $derived((scenes.length - 1) * scenes[0].width + (scenes.at(-1)?.flawAt?.x ?? 0));
  $effect(() => {
    if (flawTop !== undefined)
      sheet?.scrollTo(flawLeft * scale - width / 2, flawTop * scale - height / 2 + TITLE_HEIGHT);
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<section aria-label="Cell" aria-busy={made.pending} class:fills {onkeydown}>
  <header class="row">
    <h3 class="code clipped subject">{view.title}</h3>
    <p class="grow" class:muted={!view.summary}>{view.summary || (of ? hint : "")}</p>
    <IconButton
      label="Start again"
      icon={RotateCcw}
      action={() => made.clear()}
      disabled={view === opening}
    />
    <PictureTools
      title={view.title}
      zoom={(factor) => (zoom = Math.max(0.3, Math.min(3, scale * factor)))}
      fit={() => (zoom = undefined)}
      scene={() => sideBySide(view.title, scenes)}
    />
    {@render actions?.()}
  </header>
  <div class="row tools">
    {#each signals.slice(0, MOST_SIGNALS) as { name }, place (place)}
      {@const level = steps[step].vector[place]}
      <button
        class="button code signal"
        aria-label="Toggle {name} {level}"
        aria-pressed={level === "1"}
        disabled={!of}
        onclick={() => toggle(place)}
      >
        {name} <b>{level}</b>
      </button>
    {/each}
    <span class="grow"></span>
    {#if canNarrow}<label class="row">
        <input type="checkbox" bind:checked={showsAll} />All {view.stages.length} stages
      </label>{/if}
    {#if of && !probe.strict}
      <label class="row" title="Inputs may change in any order">
        <input
          type="checkbox"
          checked={probe.robust}
          onchange={({ currentTarget }) => show({ robust: currentTarget.checked })}
        />Input skew
      </label>
      {#each injected?.faults ?? [] as { id, label } (id)}
        <button class="button" aria-pressed={id === probe.fault} onclick={() => inject(id)}>{label}</button>
      {/each}
      <select
        aria-label="Injected fault"
        value={probe.fault ?? ""}
        onchange={({ currentTarget }) => inject(currentTarget.value)}
      >
        <option value="">No fault</option>
        {#if probe.fault !== undefined && !injected}<option value={probe.fault}>{probe.fault}</option>{/if}
        {#each sites.flatMap(({ faults }) => faults) as { id } (id)}<option value={id}>{id}</option>{/each}
      </select>
    {/if}
  </div>
  {#if made.problem}<ProblemBox problem={made.problem} />{/if}
  <div
    class="sheet"
    bind:this={sheet}
    bind:clientWidth={width}
    bind:clientHeight={height}
    style:gap="{PANE_GAP}px"
  >
    {#each scenes as scene, pane (pane)}
      {@const first = scene.targets.findIndex((target) => actionOf(target))}
      <div class="pane">
        {#if scenes.length > 1}<h4 class:faulty={pane > 0}>{scene.title}</h4>{/if}
        <svg
          role="group"
          aria-label={scene.title}
          viewBox="0 0 {scene.width} {scene.height}"
          width={scene.width * scale}
          height={scene.height * scale}
        >
          <Shapes shapes={scene.shapes} />
          {#each scene.targets as target, index (index)}
            {@const { x, y, label } = target}
            {@const action = actionOf(target)}
            <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
            <rect
              {x}
              {y}
              width={target.width}
              height={target.height}
              rx="3"
              class="hotspot"
              role={action ? "button" : "img"}
              tabindex={action && (index === first ? 0 : -1)}
              onclick={action}
              onkeydown={({ key }) => (key === "Enter" || key === " ") && action?.()}
            >
              <title>{label}</title>
            </rect>
          {/each}
        </svg>
      </div>
    {/each}
  </div>
  <div class="row notes muted">
    <svg aria-hidden="true" width={legend.width} height={legend.height}>
      <Shapes shapes={legend.shapes} />
    </svg>
    <span>{view.footnote}</span>
  </div>
  <StepControls
    bind:this={controls}
    bind:step
    last={steps.length - 1}
    first={probe.vectors.length - steps.length + 1}
    keySteps={[...steps.keys()].filter((place) => steps[place].flag)}
    caption={steps[step].caption}
  />
  {#if view.waveform && !fills}
    <Picture view={view.waveform} selection={{ step }} onselect={(picked) => controls?.goTo(picked.step)} />
  {/if}
</section>

<style>
  section {
    --caption-height: 22px;
    display: flex;
    flex-direction: column;
    gap: 4px;
    min-width: 0;
  }
  .fills {
    flex: 1;
    min-height: 0;
  }
  header {
    align-items: flex-start;
  }
  header p {
    padding: 3px 4px 0;
  }
  h4 {
    position: sticky;
    top: 0;
    height: 20px;
    margin: 0;
    background: var(--surface);
    font-size: 12px;
  }
  .faulty {
    color: var(--bad);
  }
  .tools,
  .notes {
    flex-wrap: wrap;
    font-size: 12px;
  }
  .tools :is(.button, select) {
    height: 22px;
  }
  .signal b {
    color: var(--accent);
  }
  .signal[aria-pressed="true"] b {
    color: var(--good);
  }
  [aria-pressed="true"] {
    border-color: var(--edge);
    background: var(--raised);
  }
  .sheet {
    display: flex;
    align-items: flex-start;
    max-height: 70vh;
    overflow: auto;
    scrollbar-gutter: stable;
  }
  .fills .sheet {
    flex: 1 1 0;
    min-height: 90px;
    max-height: none;
  }
  .pane {
    flex: none;
  }
  .pane svg {
    display: block;
  }
</style>
