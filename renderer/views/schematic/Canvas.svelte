<!-- A placed schematic that answers the pointer and the keyboard. The arrows move between its parts. -->
<script lang="ts">
  import type { Handle } from "../../../core/pictures/schematic/nodes.ts";
  import type { SchematicScene } from "../../../core/pictures/schematic/scene.ts";
  import { DIRECTIONS, ZOOMS } from "../keys.ts";
  import Shapes from "../Shapes.svelte";
  import type { Camera } from "./camera.svelte.ts";

  interface Props {
    scene: SchematicScene;
    nets: string[];
    camera: Camera;
    ownsWheel: boolean;
    /** The name of the net that stays highlighted. */
    selected: string | undefined;
    /** `isAdding` while Shift is held. */
    onact: (handle: Handle, isAdding: boolean) => void;
  }

  let { scene, nets, camera, ownsWheel, selected = $bindable(), onact }: Props = $props();
  const PAN_STEP = 60;
  let svg: SVGSVGElement;
  let hovered = $state<number>();
  let focusedId = $state<string>();
  const highlighted = $derived(
    new Set([hovered, nets.indexOf(selected ?? "")].flatMap((net) => scene.courses[net ?? -1] ?? [])),
  );
  const entry = $derived(
    Math.max(
      0,
      scene.handles.findIndex(({ id }) => id === focusedId),
    ),
  );

  function act(handle: Handle, { shiftKey }: MouseEvent | KeyboardEvent): void {
    if (handle.action) onact(handle, shiftKey);
    else if (handle.net !== undefined) toggle(handle.net);
  }

  function toggle(net: number): void {
    selected = selected === nets[net] ? undefined : nets[net];
  }

  /** The nearest part in a direction, where straying to the side counts double. */
  function neighbour(from: Handle, [right, down]: [number, number]): number {
    const [fromX, fromY] = camera.screenPoint(from);
    const distances = scene.handles.map((handle) => {
      const [x, y] = camera.screenPoint(handle);
      const ahead = (x - fromX) * right + (y - fromY) * down;
      return ahead < 1 ? Infinity : ahead + 2 * Math.abs((x - fromX) * down + (y - fromY) * right);
    });
    const least = Math.min(...distances);
    return least === Infinity ? -1 : distances.indexOf(least);
  }

  function focusOn(index: number): void {
    const elements = svg.querySelectorAll<SVGElement>(".handle");
    elements[index]?.focus({ preventScroll: true });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [direction, factor, handle] = [DIRECTIONS[event.key], ZOOMS[event.key], scene.handles[entry]];
    if (factor) camera.move(0, 0, factor);
    else if (event.key === "0") camera.fit(scene);
    else if (direction && event.shiftKey) camera.move(PAN_STEP * direction[0], PAN_STEP * direction[1]);
    else if (direction) focusOn(neighbour(handle, direction));
    else if (event.key === "Enter" || event.key === " ") act(handle, event);
    else return;
    event.preventDefault();
  }

  function onfocus(handle: Handle, { target }: FocusEvent): void {
    [focusedId, hovered] = [handle.id, handle.net];
    if ((target as Element).matches(":focus-visible")) camera.reveal(handle);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<svg
  bind:this={svg}
  role="group"
  aria-label={scene.title}
  tabindex="-1"
  {onkeydown}
  {@attach (element: SVGSVGElement) => camera.attach(element, ownsWheel)}
>
  <g transform={camera.transform.toString()}>
    {#each highlighted as course (course)}<path class="highlight" d={course} />{/each}
    <Shapes shapes={scene.shapes} />
    <g aria-hidden="true">
      {#each scene.courses as course, net (net)}
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions -->
        <path
          class="wire"
          d={course}
          onclick={() => toggle(net)}
          onpointerenter={() => (hovered = net)}
          onpointerleave={() => (hovered = undefined)}
        >
          <title>{nets[net]}</title>
        </path>
      {/each}
      {#each scene.branches as { course, handle } (handle.id)}
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions -->
        <path class="wire branch" d={course} onclick={(event) => act(handle, event)}>
          <title>{handle.label}</title>
        </path>
      {/each}
    </g>
    {#each scene.handles as handle, index (handle.id)}
      <!-- svelte-ignore a11y_click_events_have_key_events -->
      <rect
        class="handle"
        class:acts={handle.action}
        x={handle.x - 1}
        y={handle.y - 1}
        width={handle.width + 2}
        height={handle.height + 2}
        rx="3"
        role="button"
        tabindex={index === entry ? 0 : -1}
        onclick={(event) => act(handle, event)}
        onfocus={(event) => onfocus(handle, event)}
        onblur={() => (hovered = undefined)}
        onpointerenter={() => (hovered = handle.net)}
        onpointerleave={() => (hovered = undefined)}
      >
        <title>{handle.label}</title>
      </rect>
    {/each}
  </g>
</svg>

<style>
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    outline: none;
    cursor: grab;
    user-select: none;
  }
  .highlight,
  .wire {
    fill: none;
    stroke: var(--accent);
    stroke-width: 6;
    stroke-linejoin: round;
    stroke-opacity: 0.35;
  }
  .wire {
    stroke-opacity: 0;
    cursor: default;
  }
  .branch:hover {
    stroke-opacity: 0.35;
    cursor: pointer;
  }
  .handle {
    fill: var(--accent);
    fill-opacity: 0;
    outline: none;
    cursor: default;
  }
  .acts {
    cursor: pointer;
  }
  .acts:hover {
    fill-opacity: 0.18;
  }
  .handle:focus-visible {
    stroke: var(--accent);
    stroke-width: 2;
  }
</style>
