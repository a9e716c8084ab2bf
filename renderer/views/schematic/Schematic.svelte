<!-- A schematic to explore. Each click changes the exploration, from which the analysis makes the view again. -->
<script lang="ts">
  import { RotateCcw } from "@lucide/svelte";
  import { type Snippet, untrack } from "svelte";
  import type { Exploration, SchematicAction, SchematicView } from "../../../core/analysis/schematic.ts";
  import type { Point } from "../../../core/pictures/scene.ts";
  import type { Handle } from "../../../core/pictures/schematic/nodes.ts";
  import { type SchematicScene, schematicScene } from "../../../core/pictures/schematic/scene.ts";
  import type { RunKey } from "../../../core/project/workbench/api.ts";
  import { call } from "../../api/client.ts";
  import { Latest } from "../../state/latest.svelte.ts";
  import IconButton from "../IconButton.svelte";
  import PictureTools from "../PictureTools.svelte";
  import ProblemBox from "../ProblemBox.svelte";
  import { around, Camera } from "./camera.svelte.ts";
  import Canvas from "./Canvas.svelte";
  import { place } from "./placing.ts";

  interface Props {
    view: SchematicView;
    /** The result that it belongs to. */
    of: RunKey | undefined;
    /** Whether it has all the height of its container, and not a place on a page that scrolls. */
    fills?: boolean;
    actions?: Snippet;
  }

  interface Drawn {
    view: SchematicView;
    scene: SchematicScene;
    /** What stays where it was on the screen; without this, the camera is aimed afresh. */
    anchor?: { id: string; at: Point };
  }

  const { view: opening, of, fills = false, actions }: Props = $props();
  const camera = new Camera();
  const drawn = new Latest<Drawn>();
  let exploration = $state.raw<Exploration>({});
  let wanted = $state("");
  let selected = $state<string>();
  const view = $derived(drawn.value?.view ?? opening);
  const canExplore = $derived(of !== undefined && opening.item !== undefined);

  const canFlip = $derived(canExplore && view.nodes.some(({ action }) => action?.list === "flipped"));

  function explore(next: Exploration, anchor?: Drawn["anchor"]): void {
    exploration = next;
    const { item } = opening;
    drawn.request(async () => {
      const views =
        of && item !== undefined && Object.keys(next).length > 0
          ? await call("explain", { of, outcome: { item, exploration: next } })
          : [];
      const made = views.find((candidate) => candidate.type === "schematic") ?? opening;
      return { view: made, scene: schematicScene(made, await place(made)), anchor };
    });
  }

  function act(handle: Handle): void {
    const { list, name } = handle.action as SchematicAction;
    if (list === "fired" || list === "delayed") return;
    const names = exploration[list] ?? [];
    const isUndone = (list === "flipped" || list === "collapsed") && names.includes(name);
    // A dashed net gives way to its driver, so the net's first reader is what stays put.
    const stub = view.nodes.find(({ id, symbol }) => id === handle.id && symbol === "stub");
    const id = stub
      ? view.nodes.find(({ inputs }) => inputs.some(({ net }) => net === handle.net))?.id
      : handle.id.replace(/ (in|out) \d+$/, "");
    const still = drawn.value?.scene.handles.find((candidate) => candidate.id === id) ?? handle;
    explore(
      { ...exploration, [list]: isUndone ? names.filter((other) => other !== name) : [...names, name] },
      { id: still.id, at: camera.screenPoint(still) },
    );
  }

  function find(text: string): void {
    wanted = text;
    explore({ ...exploration, find: text.trim() || undefined });
  }

  function reset(): void {
    [wanted, selected] = ["", undefined];
    explore({});
  }

  function aim({ view: { focus, found, nets }, scene, anchor }: Drawn): void {
    const handleOf = (id: string | undefined): Handle | undefined =>
      scene.handles.find((handle) => handle.id === id);
    const [still, match] = [handleOf(anchor?.id), handleOf(found?.node)];
    if (still) {
      camera.put(still, anchor?.at);
      camera.isMoved = true;
    } else {
      const centre = [match ?? handleOf(focus) ?? []].flat();
      const path = match ? [] : scene.handles.filter(({ isLit }) => isLit);
      const wide =
        match || path.length > 0
          ? around([...centre, ...path])
          : [{ x: 0, y: 0, width: scene.width, height: scene.height }];
      camera.fit(scene, [...wide, ...around(centre)]);
    }
    if (match && !anchor) selected = nets[found?.net ?? match.net ?? -1];
  }

  $effect(() => {
    void opening;
    untrack(reset);
  });
  $effect(() => {
    const { value } = drawn;
    if (value) untrack(() => aim(value));
  });
  $effect(() => {
    if (camera.width * camera.height > 0) untrack(() => drawn.value && !camera.isMoved && aim(drawn.value));
  });
</script>

<figure class:fills aria-busy={drawn.pending}>
  <figcaption class="row">
    <h3 class="grow clipped" title={view.title}>{view.title}</h3>
    {#if canExplore}
      <input
        type="search"
        aria-label="Find a net or a cell"
        placeholder="Find a net or a cell"
        spellcheck="false"
        bind:value={wanted}
        onkeydown={({ key }) => key === "Enter" && find(wanted)}
      />
      <IconButton
        label="Undo the exploring"
        icon={RotateCcw}
        action={reset}
        disabled={Object.keys(exploration).length === 0}
      />
    {/if}
    <PictureTools
      title={view.title}
      zoom={(factor) => camera.move(0, 0, factor)}
      fit={() => drawn.value && camera.fit(drawn.value.scene)}
      scene={drawn.value && (() => (drawn.value as Drawn).scene)}
    />
    {@render actions?.()}
  </figcaption>
  {#if view.summary}<p class="summary" aria-live="polite">{view.summary}</p>{/if}
  {#if view.found && (view.found.node === undefined || view.found.others.length > 0)}
    <p class="row matches muted">
      {view.found.node === undefined ? "No net or cell has that in its name." : "Other matches:"}
      {#each view.found.others as name (name)}<button class="quiet code" onclick={() => find(name)}>
          {name}
        </button>{/each}
    </p>
  {/if}
  {#if drawn.problem}<ProblemBox problem={drawn.problem} />{/if}
  <div
    class="frame"
    class:pending={drawn.pending}
    bind:clientWidth={camera.width}
    bind:clientHeight={camera.height}
  >
    {#if drawn.value}
      <Canvas
        scene={drawn.value.scene}
        nets={view.nets}
        {camera}
        ownsWheel={fills}
        bind:selected
        onact={(handle) => canExplore && act(handle)}
      />
    {/if}
    {#if selected}<span class="net code">{selected}</span>{/if}
  </div>
  <p class="muted footnote">{view.footnote} {canFlip ? "Click an input or a flip-flop to flip it." : ""}</p>
</figure>

<style>
  figure {
    display: flex;
    flex-direction: column;
    gap: 3px;
    height: clamp(320px, 52vh, 640px);
    min-width: 0;
  }
  .fills {
    flex: 1;
    height: auto;
    min-height: 0;
  }
  figcaption {
    gap: 2px;
  }
  input[type="search"] {
    width: 170px;
    height: 24px;
    margin-right: 4px;
    font-size: 12px;
  }
  .summary {
    overflow-wrap: anywhere;
  }
  .matches {
    overflow: hidden;
    font-size: 12px;
    white-space: nowrap;
  }
  .frame {
    position: relative;
    flex: 1;
    min-height: 90px;
    overflow: clip;
    border: 1px solid var(--line);
    border-radius: 4px;
  }
  .pending {
    opacity: 0.5;
    transition: opacity 0.2s 0.3s;
  }
  .net {
    position: absolute;
    bottom: 4px;
    left: 4px;
    padding: 0 6px;
    border-radius: 4px;
    background: var(--accent-soft);
  }
  .footnote {
    font-size: 11.5px;
  }
</style>
