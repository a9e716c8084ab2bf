<!-- The schematic at one step of a run. It is laid out once, since only its values change. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { type RunStep, schematicAt } from "../../../core/analysis/run-view.ts";
  import type { SchematicAction, SchematicView } from "../../../core/analysis/schematic.ts";
  import { graphOf, type Placement } from "../../../core/pictures/schematic/layout.ts";
  import { schematicScene } from "../../../core/pictures/schematic/scene.ts";
  import { Latest } from "../../state/latest.svelte.ts";
  import PictureTools from "../PictureTools.svelte";
  import ProblemBox from "../ProblemBox.svelte";
  import { around, Camera } from "../schematic/camera.svelte.ts";
  import Canvas from "../schematic/Canvas.svelte";
  import { place } from "../schematic/placing.ts";
  import Frame from "./Frame.svelte";

  interface Props {
    view: SchematicView;
    step: RunStep;
    picked: string[];
    onact: (action: SchematicAction, isAdding: boolean) => void;
  }

  const { view, step, picked, onact }: Props = $props();
  const camera = new Camera();
  const placed = new Latest<{ shape: string; placement: Placement }>();
  let selected = $state<string>();
  const valued = $derived(schematicAt(view, step, picked));
  /** Equal for views with one placement. */
  const shape = $derived(
    JSON.stringify(
      graphOf(
        schematicAt(
          view,
          untrack(() => step),
        ),
      ),
    ),
  );
  const scene = $derived(
    placed.value?.shape === shape ? schematicScene(valued, placed.value.placement) : undefined,
  );

  /** On what is excited or has just moved, if the whole is too small to read. */
  function aim(): void {
    if (!scene || camera.isMoved) return;
    const moved = step.events.split(" ").map((event) => event.replace(/[+-]$|=[^=]*$/, ""));
    const busy = new Set(
      valued.nodes.filter(({ excited, name }) => excited ?? moved.includes(name)).map(({ id }) => id),
    );
    camera.fit(scene, [
      { x: 0, y: 0, width: scene.width, height: scene.height },
      ...around(scene.handles.filter(({ id }) => busy.has(id))),
    ]);
  }

  $effect(() => {
    const wanted = shape;
    untrack(() => {
      const laidOut = valued;
      camera.isMoved = false;
      placed.request(async () => ({ shape: wanted, placement: await place(laidOut) }));
    });
  });
  $effect(() => {
    if (scene && camera.width * camera.height > 0) untrack(aim);
  });
</script>

<Frame title={view.title} isBusy={placed.pending} bind:width={camera.width} bind:height={camera.height}>
  {#snippet tools()}
    <PictureTools
      title={view.title}
      zoom={(factor) => camera.move(0, 0, factor)}
      fit={() => scene && (camera.fit(scene), (camera.isMoved = true))}
      scene={scene && (() => scene)}
    />
  {/snippet}
  {#if placed.problem}<ProblemBox problem={placed.problem} />{/if}
  {#if scene}
    <Canvas
      {scene}
      nets={view.nets}
      {camera}
      ownsWheel={false}
      bind:selected
      onact={({ action }, isAdding) => action && onact(action, isAdding)}
    />
  {/if}
  {#snippet footer()}
    {@const note =
      view.footnote ||
      (step.moves.length > 0 ? "Click an excited gate to fire it, or an input to change it." : "")}
    <p class="muted clipped" title={note}>{note}</p>
  {/snippet}
</Frame>
