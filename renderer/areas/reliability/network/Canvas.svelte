<!-- A topology in Cytoscape. The graph stays while only the looks of its parts change, so that zoom and dragging do too. -->
<script lang="ts">
  import type { Core, EventObject, StylesheetJson } from "cytoscape";
  import { untrack } from "svelte";
  import type { TopologyView } from "../../../../core/analysis/topology.ts";
  import { type Colour, colourIn } from "../../../../core/pictures/theme.ts";
  import { captionsOf, lookOf, PARTING, placesOf, radiusOf } from "../../../../core/pictures/topology.ts";
  import type { Highlight } from "../../../../core/reliability/network/pictures/panel.ts";
  import { notices } from "../../../state/notices.svelte.ts";
  import { theme } from "../../../state/theme.svelte.ts";

  interface Props {
    view: TopologyView;
    highlight?: Highlight;
    onpick: (part: number) => void;
    onpoint: (part: number | undefined) => void;
  }

  const { view, highlight, onpick, onpoint }: Props = $props();
  const shape = $derived(
    JSON.stringify([
      view.links.map(({ from, to, isOneWay }) => [from, to, isOneWay]),
      view.nodes.map(({ x, y }) => [x, y]),
    ]),
  );
  let graph = $state.raw<Core>();
  let width = $state(800);
  let height = $state(400);

  export function zoom(factor: number): void {
    graph?.zoom({
      level: graph.zoom() * factor,
      renderedPosition: { x: graph.width() / 2, y: graph.height() / 2 },
    });
  }

  export function fit(): void {
    graph?.resize().zoom(1).center();
  }

  function styleOf(colour: (token: Colour) => string, font: string): StylesheetJson {
    const text = {
      "font-family": font,
      label: "data(caption)",
      "text-background-color": colour("surface"),
      "text-background-opacity": 0.85,
      "overlay-opacity": 0,
    };
    return [
      {
        selector: "node",
        style: {
          ...text,
          color: colour("text"),
          "font-size": 11,
          "text-margin-y": -3,
          width: "data(size)",
          height: "data(size)",
          "background-color": "data(colour)",
          "border-color": colour("text"),
          "border-width": 1,
        },
      },
      { selector: "node.terminal", style: { shape: "round-rectangle", "font-weight": "bold", "z-index": 2 } },
      { selector: "node.failed", style: { "background-opacity": 0, "border-style": "dashed" } },
      {
        selector: "edge",
        style: {
          ...text,
          color: colour("muted"),
          "font-size": 10,
          width: "data(size)",
          "line-color": "data(colour)",
          "target-arrow-color": "data(colour)",
          "curve-style": "bezier",
          "control-point-step-size": 2 * PARTING,
        },
      },
      { selector: "edge.one-way", style: { "target-arrow-shape": "triangle" } },
      { selector: "edge.failed", style: { "line-style": "dashed" } },
      { selector: ".faded", style: { opacity: 0.55 } },
    ] as StylesheetJson;
  }

  /** By part, but for the ends of links. */
  function elementsOf(
    colour: (token: Colour) => string,
  ): { data: Record<string, string | number>; classes: string }[] {
    const [captions, { length }] = [captionsOf(view, placesOf(view, width, height)), view.links];
    return [...view.links, ...view.nodes].map((own, part) => {
      const lit = highlight?.up.includes(part) ? "good" : highlight?.down.includes(part) ? "bad" : undefined;
      const classes = {
        terminal: view.nodes[part - length]?.isTerminal,
        failed: own.isFailed || (lit === "bad" && part < length),
        "one-way": view.links[part]?.isOneWay,
        faded: highlight && !lit && part < length,
      };
      const size =
        part < length ? (lit ? 4 : lookOf(own).width) : 2 * radiusOf(view, part - length) + (lit ? 4 : 0);
      return {
        data: { id: String(part), caption: captions[part], size, colour: colour(lit ?? lookOf(own).colour) },
        classes: Object.entries(classes)
          .flatMap(([name, isOn]) => (isOn ? name : []))
          .join(" "),
      };
    });
  }

  function mount(container: HTMLElement): () => void {
    const [current, { links }] = [theme.current, untrack(() => view)];
    const colour = (token: Colour): string => colourIn(current, token);
    let [own, isGone] = [undefined as Core | undefined, shape === ""];
    const place = (): void => {
      const places = placesOf(view, container.clientWidth, container.clientHeight);
      if (container.clientWidth === 0 || places.length !== own?.nodes().length) return;
      own.nodes().positions((_, node) => ({ x: places[node][0], y: places[node][1] }));
      fit();
    };
    const observer = new ResizeObserver(place);
    notices.attempt(async () => {
      const { createGraph, GRAPH_FONT, loadGraphFont } = await import("../../../views/cytoscape.ts");
      await loadGraphFont();
      if (isGone) return;
      const elements = elementsOf(colour);
      links.forEach(({ from, to }, link) =>
        Object.assign(elements[link].data, {
          source: String(links.length + from),
          target: String(links.length + to),
        }),
      );
      graph = own = createGraph({
        container,
        userZoomingEnabled: false,
        style: styleOf(colour, GRAPH_FONT),
        layout: { name: "preset", fit: false },
        elements,
      });
      const partOf = ({ target }: EventObject): number => Number((target as { id(): string }).id());
      own.on("tap", "node, edge", (event) => onpick(partOf(event)));
      own.on("mouseover", "node, edge", (event) => onpoint(partOf(event)));
      own.on("mouseout", "node, edge", () => onpoint(undefined));
      observer.observe(container);
    });
    return () => {
      [isGone, graph] = [true, undefined];
      observer.disconnect();
      own?.destroy();
    };
  }

  $effect(() => {
    const elements = elementsOf((token) => colourIn(theme.current, token));
    graph?.batch(() => {
      for (const { data, classes } of elements)
        graph?.getElementById(String(data.id)).data(data).classes(classes);
    });
  });
</script>

<div
  role="img"
  aria-label={view.title}
  aria-busy={!graph}
  bind:clientWidth={width}
  bind:clientHeight={height}
  {@attach mount}
></div>

<style>
  div {
    position: relative;
    height: clamp(280px, 46vh, 620px);
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 4px;
  }
</style>
