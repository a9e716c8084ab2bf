<!-- A picture that ELK lays out once, and whose values then change from step to step. -->
<script lang="ts" generics="Placement">
  import { untrack } from "svelte";
  import type { SchematicAction } from "../../../core/analysis/schematic.ts";
  import type { Handle } from "../../../core/pictures/schematic/nodes.ts";
  import type { SchematicScene } from "../../../core/pictures/schematic/scene.ts";
  import { Latest } from "../../state/latest.svelte.ts";
  import PictureTools from "../PictureTools.svelte";
  import ProblemBox from "../ProblemBox.svelte";
  import { around, Camera } from "../schematic/camera.svelte.ts";
  import Canvas from "../schematic/Canvas.svelte";
  import Frame from "./Frame.svelte";

  interface Props {
    title: string;
    note: string;
    /** Equal for pictures with one placement. */
    shape: string;
    place: () => Promise<Placement>;
    draw: (placement: Placement) => SchematicScene;
    /** What to keep in sight if the whole is too small to read. */
    isBusy: (handle: Handle) => boolean;
    /** Whether it goes to that even if the whole can still be made out. */
    follows?: boolean;
    nets?: string[];
    onact?: (action: SchematicAction, isAdding: boolean) => void;
  }

  const { title, note, shape, place, draw, isBusy, follows = false, nets = [], onact }: Props = $props();
  const camera = new Camera();
  const placed = new Latest<{ shape: string; placement: Placement }>();
  let selected = $state<string>();
  const scene = $derived(placed.value?.shape === shape ? draw(placed.value.placement) : undefined);

  function aim(): void {
    if (!scene || camera.isMoved) return;
    const whole = { x: 0, y: 0, width: scene.width, height: scene.height };
    camera.fit(scene, [...(follows ? [] : [whole]), ...around(scene.handles.filter(isBusy))]);
  }

  $effect(() => {
    const wanted = shape;
    untrack(() => {
      camera.isMoved = false;
      placed.request(async () => ({ shape: wanted, placement: await place() }));
    });
  });
  $effect(() => {
    if (scene && camera.width * camera.height > 0) untrack(aim);
  });
</script>

<Frame {title} isBusy={placed.pending} bind:width={camera.width} bind:height={camera.height}>
  {#snippet tools()}
    <PictureTools
      {title}
      zoom={(factor) => camera.move(0, 0, factor)}
      fit={() => scene && (camera.fit(scene), (camera.isMoved = true))}
      scene={scene && (() => scene)}
    />
  {/snippet}
  {#if placed.problem}<ProblemBox problem={placed.problem} />{/if}
  {#if scene}
    <Canvas
      {scene}
      {nets}
      {camera}
      ownsWheel={false}
      bind:selected
      onact={({ action }, isAdding) => action && onact?.(action, isAdding)}
    />
  {/if}
  {#snippet footer()}<p class="muted clipped" title={note}>{note}</p>{/snippet}
</Frame>
