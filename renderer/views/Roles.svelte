<!-- The roles of a linked fault. Its cells can be dragged, or moved with the arrows, into another address order. -->
<script lang="ts">
  import { ImageDown } from "@lucide/svelte";
  import type { RolesView } from "../../core/analysis/views.ts";
  import { CELL_PITCH, describeOrder, rolesScene } from "../../core/pictures/roles.ts";
  import { DIRECTIONS } from "./keys.ts";
  import Menu from "./Menu.svelte";
  import { exportCommands } from "./picture-export.ts";
  import Shapes from "./Shapes.svelte";

  const { view, onchoose }: { view: RolesView; onchoose?: (item: string) => void } = $props();
  const namesKey = $derived(view.names.join());
  let order = $derived(namesKey.split(",").map((_, cell) => cell));
  let dragged: number | undefined;
  const scene = $derived(rolesScene(view, order));
  const spelt = $derived(order.map((cell) => view.names[cell]).join("<"));

  function move(cell: number, place: number): void {
    if (place >= 0 && place < order.length)
      order = order.filter((other) => other !== cell).toSpliced(place, 0, cell);
  }

  function drag(event: PointerEvent & { currentTarget: Element }): void {
    const [first] = scene.targets;
    const offset =
      event.clientX - event.currentTarget.getBoundingClientRect().left - first.x - first.width / 2;
    if (event.buttons === 0) dragged = undefined;
    if (dragged !== undefined) move(dragged, Math.round(offset / CELL_PITCH));
  }
</script>

<figure>
  <figcaption class="row">
    <h3 class="grow">
      {view.title} <span class="muted">Drag a cell to change the order of addresses.</span>
    </h3>
    <Menu
      label="Save the picture: {view.title}"
      icon={ImageDown}
      commands={exportCommands(view.title, () => scene)}
      compact
    />
  </figcaption>
  <svg role="group" aria-label="Roles" width={scene.width} height={scene.height} onpointermove={drag}>
    <Shapes shapes={scene.shapes} />
    {#each view.names as name, cell (name)}
      {@const place = order.indexOf(cell)}
      {@const { x, y, width, height } = scene.targets[place]}
      <rect
        {x}
        {y}
        {width}
        {height}
        rx={width / 2}
        role="slider"
        tabindex="0"
        aria-label="Place of {name}"
        aria-valuemin="1"
        aria-valuemax={order.length}
        aria-valuenow={place + 1}
        onpointerdown={() => (dragged = cell)}
        onkeydown={({ key }) => move(cell, place + (DIRECTIONS[key]?.[0] ?? 0))}
      />
    {/each}
  </svg>
  <p class="row">
    <span aria-live="polite"><code>{spelt}</code> {describeOrder(view, order)}</span>
    {#if view.test !== undefined && onchoose}<button class="button" onclick={() => onchoose(spelt)}>
        Replay this order
      </button>{/if}
  </p>
</figure>

<style>
  figure {
    overflow-x: auto;
  }
  h3 span {
    margin-left: 6px;
    font-weight: normal;
  }
  svg {
    display: block;
    user-select: none;
    touch-action: none;
  }
  rect {
    fill: transparent;
    cursor: grab;
  }
  p {
    gap: 12px;
  }
</style>
