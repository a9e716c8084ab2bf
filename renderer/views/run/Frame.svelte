<!-- One of the pictures of a run: its title and tools, the picture, and a line below. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  interface Props {
    title: string;
    isBusy?: boolean;
    width?: number;
    height?: number;
    tools: Snippet;
    children: Snippet;
    footer: Snippet;
  }

  let {
    title,
    isBusy = false,
    width = $bindable(0),
    height = $bindable(0),
    tools,
    children,
    footer,
  }: Props = $props();
</script>

<figure aria-busy={isBusy}>
  <figcaption class="row">
    <h3 class="grow clipped" {title}>{title}</h3>
    {@render tools()}
  </figcaption>
  <div class="frame" bind:clientWidth={width} bind:clientHeight={height}>{@render children()}</div>
  <div class="row footer">{@render footer()}</div>
</figure>

<style>
  figure {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  figcaption {
    gap: 0;
  }
  .frame {
    position: relative;
    flex: 1;
    overflow: clip;
    border: 1px solid var(--line);
    border-radius: 4px;
  }
  .footer {
    height: 22px;
    font-size: 11.5px;
  }
</style>
