<!-- A small placed graph in Cytoscape. Its nodes can be dragged, and a series picked out in the legend. -->
<script lang="ts">
  import { ImageDown } from "@lucide/svelte";
  import type { Core, StylesheetJson } from "cytoscape";
  import type { GraphView } from "../../core/analysis/views.ts";
  import { BEND, edgeColour, graphScene, NODE_HEIGHT, nodeWidth } from "../../core/pictures/graph.ts";
  import { type Colour, colourIn } from "../../core/pictures/theme.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { theme } from "../state/theme.svelte.ts";
  import Menu from "./Menu.svelte";
  import { exportCommands } from "./picture-export.ts";

  const { view }: { view: GraphView } = $props();
  const MISSING = -1;
  let graph = $state.raw<Core>();
  let picked = $state<number>();
  const height = $derived(Math.max(...view.nodes.map(({ y }) => y)) + 2 * NODE_HEIGHT);
  const legend = $derived([
    ...view.series.map((name, series) => ({ name, series, colour: edgeColour(series) })),
    ...(view.edges.some(({ series }) => series === undefined)
      ? [{ name: "✗ Never taken", series: MISSING, colour: edgeColour(undefined) }]
      : []),
  ]);

  function styleOf(colour: (token: Colour) => string, font: string): StylesheetJson {
    const text = { "font-family": font, color: colour("text") };
    return [
      {
        selector: "node",
        style: {
          ...text,
          shape: "round-rectangle",
          width: "data(width)",
          height: NODE_HEIGHT,
          label: "data(label)",
          "font-size": 11,
          "text-valign": "center",
          "background-color": colour("panel"),
          "border-color": colour("edge"),
          "border-width": 1,
          "overlay-opacity": 0,
        },
      },
      {
        selector: "edge",
        style: {
          ...text,
          width: 1.6,
          "curve-style": "unbundled-bezier",
          "control-point-distances": [BEND],
          "target-arrow-shape": "triangle",
          "arrow-scale": 0.7,
          "line-color": "data(colour)",
          "target-arrow-color": "data(colour)",
          color: "data(colour)",
          "source-label": "data(label)",
          "source-text-offset": 22,
          "font-size": 10,
          "font-weight": "bold",
          "text-background-color": colour("surface"),
          "text-background-opacity": 1,
          events: "no",
        },
      },
      { selector: `edge[series = ${MISSING}]`, style: { "line-style": "dashed", width: 1 } },
      { selector: "edge.faded", style: { opacity: 0.12 } },
    ] as StylesheetJson;
  }

  function mount(container: HTMLElement): () => void {
    const [{ nodes, edges }, current] = [view, theme.current];
    const colour = (token: Colour): string => colourIn(current, token);
    let [own, isGone] = [undefined as Core | undefined, false];
    const observer = new ResizeObserver(() => own?.resize().center());
    notices.attempt(async () => {
      const { createGraph, GRAPH_FONT, loadGraphFont } = await import("./cytoscape.ts");
      await loadGraphFont();
      if (isGone) return;
      graph = own = createGraph({
        container,
        userZoomingEnabled: false,
        style: styleOf(colour, GRAPH_FONT),
        layout: { name: "preset", fit: false },
        elements: [
          ...nodes.map(({ label, x, y }, node) => ({
            data: { id: `n${node}`, label, width: nodeWidth(label) },
            position: { x, y },
          })),
          ...edges.map(({ from, to, label, series }) => ({
            data: {
              source: `n${from}`,
              target: `n${to}`,
              label,
              series: series ?? MISSING,
              colour: colour(edgeColour(series)),
            },
          })),
        ],
      });

      observer.observe(container);
    });
    return () => {
      isGone = true;
      observer.disconnect();
      own?.destroy();
    };
  }

  $effect(() => {
    const series = legend.find((entry) => entry.series === picked)?.series;
    graph
      ?.edges()
      .forEach(
        (edge) => void edge.toggleClass("faded", series !== undefined && edge.data("series") !== series),
      );
  });
</script>

<figure aria-busy={!graph}>
  <figcaption class="row">
    <h3 class="grow">{view.title}</h3>
    <Menu
      label="Save the picture: {view.title}"
      icon={ImageDown}
      commands={exportCommands(view.title, () => graphScene(view))}
      compact
    />
  </figcaption>
  <div class="columns">
    <div
      class="grow canvas"
      role="img"
      aria-label={view.title}
      style:height="{height}px"
      {@attach mount}
    ></div>
    <ul class="plain-list" aria-label="Legend">
      {#each legend as { name, series, colour } (series)}
        <li>
          <button
            aria-pressed={picked === series}
            onclick={() => (picked = picked === series ? undefined : series)}
          >
            <span class="sample" style:background="var(--{colour})"></span><span class="clipped code">
              {name}
            </span>
          </button>
        </li>
      {/each}
    </ul>
  </div>
  <p class="muted">{view.footnote}</p>
</figure>

<style>
  .columns {
    display: flex;
    gap: 8px;
  }
  .canvas {
    position: relative;
    overflow: hidden;
  }
  ul {
    flex: none;
    width: 160px;
  }
  button {
    width: 100%;
    min-height: 24px;
    padding: 0 4px;
  }
  button:hover,
  [aria-pressed="true"] {
    background: var(--raised);
  }
  .sample {
    flex: none;
    width: 14px;
    height: 3px;
  }
  p {
    font-size: 11.5px;
  }
</style>
