<!-- The shapes of a scene, inside an svg element, in the colours of the theme. -->
<script lang="ts">
  import type { Shape } from "../../core/pictures/scene.ts";
  import type { Colour } from "../../core/pictures/theme.ts";

  const { shapes }: { shapes: Shape[] } = $props();

  function paint(colour: Colour | undefined): string {
    return colour ? `var(--${colour})` : "none";
  }
</script>

{#each shapes as { tag, attributes, fill, stroke, mono, text }, index (index)}
  <svelte:element
    this={tag}
    xmlns="http://www.w3.org/2000/svg"
    {...attributes}
    class:mono
    style:fill={paint(fill)}
    style:stroke={paint(stroke)}
  >
    {text}
  </svelte:element>
{/each}

<style>
  .mono {
    font-family: var(--mono);
  }
</style>
