<!-- The state graph of a run, to explore: a click on a state shows its successors, and offers the ways to it. -->
<script lang="ts">
  import { Boxes } from "@lucide/svelte";
  import { untrack } from "svelte";
  import type { StateGraphView, Walk } from "../../../core/analysis/run-view.ts";
  import { outlineOf, STATE_STYLES, stateGraphScene } from "../../../core/pictures/state-graph/scene.ts";
  import { notices } from "../../state/notices.svelte.ts";
  import { theme } from "../../state/theme.svelte.ts";
  import { DIRECTIONS, ZOOMS } from "../keys.ts";
  import PictureTools from "../PictureTools.svelte";
  import Shapes from "../Shapes.svelte";
  import Frame from "./Frame.svelte";
  import type { GraphCanvas } from "./graph-canvas.ts";

  interface Props {
    view: StateGraphView;
    /** The node of each step. */
    run: (number | undefined)[];
    step: number;
    walk: Walk;
    onstep: (step: number) => void;
    /** Absent if the graph cannot be asked about. */
    onwalk: ((changes: Walk) => void) | undefined;
    onreach: (state: string, goesOn: boolean) => void;
  }

  const { view, run, step, walk, onstep, onwalk, onreach }: Props = $props();
  let container = $state<HTMLElement>();
  let library = $state.raw<typeof GraphCanvas>();
  let canvas = $state.raw<GraphCanvas>();
  let width = $state(0);
  let height = $state(0);
  let wanted = $derived(walk.find ?? "");
  let chosenId = $state<string>();
  /** The state that stays where it is while the graph around it grows, and the search that was last answered. */
  let anchor: string | undefined;
  let answered: string | undefined;
  const chosen = $derived(view.nodes.findIndex(({ id }) => id === chosenId));
  const node = $derived(chosen < 0 ? undefined : view.nodes[chosen]);
  const isLarge = $derived(library?.isLarge(view) ?? false);
  const styles = $derived([...new Set(view.nodes.map(({ kind }) => STATE_STYLES[kind]))]);
  const note = $derived(
    node
      ? [
          node.id === view.found?.id ? view.found.text : "",
          `${STATE_STYLES[node.kind].name}.`,
          node.detail,
        ].join(" ")
      : (view.found?.text ?? view.footnote),
  );

  function choose(index: number | undefined): void {
    const picked = view.nodes.at(index ?? Infinity);
    chosenId = picked?.id;
    if (!picked) return;
    if (run[step] !== index && run.includes(index)) onstep(run.indexOf(index));
    if (picked.hidden === 0 || walk.expanded?.includes(picked.id)) return;
    anchor = picked.id;
    onwalk?.({ expanded: [...(walk.expanded ?? []), picked.id] });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!canvas || event.ctrlKey || event.metaKey || event.altKey) return;
    const [direction, factor, from] = [
      DIRECTIONS[event.key],
      ZOOMS[event.key],
      chosen < 0 ? (run[step] ?? 0) : chosen,
    ];
    if (direction) {
      const next = canvas.neighbourOf(from, direction);
      chosenId = view.nodes[next].id;
      canvas.aimAt(next);
    } else if (factor) canvas.zoom(factor);
    else if (event.key === "0") canvas.showAll();
    else if (event.key === "Enter" || event.key === " ") choose(from);
    else return;
    event.preventDefault();
  }

  /** The wheel scrolls the page until the graph has the focus or Ctrl is held. */
  function onwheelcapture(event: WheelEvent): void {
    if (!event.ctrlKey && document.activeElement !== container) event.stopPropagation();
  }

  notices.attempt(async () => {
    const { GraphCanvas } = await import("./graph-canvas.ts");
    await (await import("../cytoscape.ts")).loadGraphFont();
    library = GraphCanvas;
  });
  $effect(() => {
    if (!library || !container) return undefined;
    const made = (canvas = new library(container, isLarge, choose));
    return () => made.destroy();
  });
  $effect(() => canvas?.setTheme(theme.current));
  $effect(() => {
    const shown = view;
    if (!canvas) return;
    untrack(() => {
      canvas?.show(shown, anchor);
      if (walk.find !== answered) chosenId = shown.found?.id;
      const isNewMatch = walk.find !== answered && chosen >= 0;
      canvas?.aimAt(anchor !== undefined || isNewMatch ? chosen : run[step]);
      [anchor, answered] = [undefined, walk.find];
    });
  });
  $effect(() => canvas?.mark(run, step, chosen));
  const cursor = $derived(step);
  $effect(() => {
    if (width * height === 0) return;
    void cursor;
    untrack(() => {
      canvas?.resize();
      canvas?.aimAt(run[step]);
    });
  });
</script>

<Frame title={view.title} isBusy={!canvas} bind:width bind:height>
  {#snippet tools()}
    {#if onwalk}
      <input
        type="search"
        aria-label="Find a state"
        placeholder="Find a state"
        title="The values of a state, with - for any; or a condition on nets, such as a & !b"
        spellcheck="false"
        bind:value={wanted}
        onkeydown={({ key }) => key === "Enter" && onwalk({ find: wanted.trim() || undefined })}
      />
      <button
        class="quiet"
        aria-label="Collapse to components"
        title="Collapse to components"
        aria-pressed={walk.isCollapsed === true}
        onclick={() => onwalk({ isCollapsed: !walk.isCollapsed || undefined })}
      >
        <Boxes size={14} />
      </button>
    {/if}
    <PictureTools
      title={view.title}
      zoom={(factor) => canvas?.zoom(factor)}
      fit={() => canvas?.showAll()}
      scene={() => stateGraphScene(view, run, run[step])}
    />
  {/snippet}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="canvas"
    role="application"
    aria-label="{view.title}: {view.nodes.length} states shown, now at {view.nodes[run[step] ?? -1]?.label ??
      'none of them'}"
    tabindex="0"
    bind:this={container}
    onpointerdown={() => container?.focus()}
    {onkeydown}
    {onwheelcapture}
  ></div>
  <ul class="plain-list legend" aria-label="Kinds of state">
    {#each styles as style (style.name)}
      <li>
        <svg width="18" height="12" aria-hidden="true">
          <Shapes shapes={outlineOf(style, { x: 9, y: 6, width: 16 }, 10)} />
        </svg>{style.name}
      </li>
    {/each}
    {#if view.nodes.some(({ violates }) => violates)}<li><b>!</b>Violating</li>{/if}
  </ul>
  {#if node && onwalk && run[step] !== chosen}
    <div class="ways">
      <button
        class="button"
        title="Replay a shortest path from the start to this state"
        onclick={() => onreach(node.id, false)}
      >
        Path from the start
      </button>
      <button
        class="button"
        title="Go on from the state at the cursor to this one, by a shortest path"
        onclick={() => onreach(node.id, true)}
      >
        From the cursor
      </button>
    </div>
  {/if}
  {#snippet footer()}
    <p class="muted clipped" title={note} aria-live="polite">{note}</p>
  {/snippet}
</Frame>

<style>
  .canvas {
    position: absolute;
    inset: 0;
    outline-offset: -2px;
  }
  input {
    flex: 0 1 120px;
    min-width: 70px;
    height: 22px;
    margin-right: 2px;
    font-size: 12px;
  }
  [aria-pressed="true"] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .legend,
  .ways {
    position: absolute;
    display: flex;
    gap: 0 8px;
  }
  .legend {
    right: 0;
    bottom: 0;
    flex-wrap: wrap;
    padding: 1px 6px;
    border-top-left-radius: 4px;
    background: var(--surface);
    color: var(--muted);
    font-size: 10.5px;
    pointer-events: none;
  }
  li {
    display: flex;
    align-items: center;
    gap: 3px;
  }
  b {
    color: var(--bad);
  }
  .ways {
    top: 4px;
    left: 4px;
    gap: 4px;
  }
  .ways button {
    height: 22px;
    font-size: 11.5px;
  }
</style>
