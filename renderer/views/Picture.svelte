<!-- Any picture, drawn by the same code as in a report, with its targets open to pointer and keyboard. -->
<script lang="ts">
  import { ImageDown } from "@lucide/svelte";
  import type { PictureView, Selection } from "../../core/analysis/views.ts";
  import { draw } from "../../core/pictures/draw.ts";

  import { moveFocus } from "./keys.ts";
  import Menu from "./Menu.svelte";
  import { exportCommands } from "./picture-export.ts";
  import Shapes from "./Shapes.svelte";

  interface Props {
    view: PictureView;
    chosen?: string;
    selection: Selection;
    onselect: (selection: Selection) => void;
  }

  const { view, chosen, selection, onselect }: Props = $props();
  let measured = $state(0);
  const scene = $derived(
    draw(
      view,
      Math.max(measured - 1, view.type === "bars" || view.type === "site-map" ? 240 : 280),
      selection.step,
      chosen,
    ),
  );
  const firstSelectable = $derived(scene.targets.findIndex(({ selects }) => selects));

  function isSelected({ subject, group, type, item, opens, step, job }: Selection): boolean | undefined {
    if (job !== undefined) return undefined;
    if (item !== undefined) return item === chosen;
    if (opens) return opens.memory === selection.opens?.memory && opens.cell === selection.opens.cell;
    return (
      step === undefined &&
      subject === selection.subject &&
      group === selection.group &&
      (type ?? selection.type) === selection.type
    );
  }

  function onkeydown(event: KeyboardEvent): void {
    // A replay moves its own cursor with the arrows left and right.
    if (selection.step === undefined) moveFocus(event, "[role=button]", "horizontal");
    if (selection.step === undefined || view.type === "match-array")
      moveFocus(event, "[role=button]", "vertical");
  }
</script>

<figure>
  <figcaption class="row">
    <h3 class="grow clipped">{view.title}</h3>
    <Menu
      label="Save the picture: {view.title}"
      icon={ImageDown}
      commands={exportCommands(view.title, () => scene)}
      compact
    />
  </figcaption>
  <div bind:clientWidth={measured}>
    <!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
    <svg role="group" aria-label={view.title} width={scene.width} height={scene.height} {onkeydown}>
      <Shapes shapes={scene.shapes} />
      {#each scene.targets as { label, selects, ...box }, index (index)}
        {#if selects}
          <rect
            {...box}
            class="hotspot"
            class:chosen={view.type === "defect-matrix" && selects.item === chosen}
            rx="3"
            role="button"
            aria-pressed={isSelected(selects)}
            tabindex={index === firstSelectable && selects.step === undefined ? 0 : -1}
            onclick={() => onselect(selects)}
            onkeydown={({ key }) => (key === "Enter" || key === " ") && onselect(selects)}
          >
            <title>{label}</title>
          </rect>
        {:else}
          <rect {...box} class="hotspot" role="img"><title>{label}</title></rect>
        {/if}
      {/each}
    </svg>
  </div>
  {#if (view.type === "defect-matrix" || view.type === "race-graph") && view.footnote}<p class="muted">
      {view.footnote}
    </p>{/if}
</figure>

<style>
  figure {
    min-width: 0;
  }
  div {
    overflow-x: auto;
  }
  svg {
    display: block;
    font-variant-numeric: tabular-nums;
  }
</style>
