/** A state graph in Cytoscape. It is large, so this file is loaded only when there is a graph to show. */
import type { Collection, Core, ElementDefinition, EventObjectNode, NodeSingular } from "cytoscape";
import type { StateGraphView, StateNode } from "../../../core/analysis/run-view.ts";
import type { Box } from "../../../core/pictures/scene.ts";
import {
  boundsOf,
  captionOf,
  type GraphPlacement,
  placeGraph,
} from "../../../core/pictures/state-graph/layout.ts";
import { MOST_EDGES_LABELLED, stepsAlong } from "../../../core/pictures/state-graph/scene.ts";
import type { Theme } from "../../../core/pictures/theme.ts";
import { createGraph } from "../cytoscape.ts";
import { graphStyle } from "./graph-style.ts";

const [MARGIN, LEGEND, TIP] = [14, 14, 7];
const [READABLE, LARGEST_FIT] = [0.7, 1.25];
/** A larger graph is moved as a bitmap, and drawn again when it comes to rest. */
const MOST_DRAWN_LIVE = 600;

/** A canvas cannot underline part of a text, so a second line of underscores is drawn over the first. */
function underlined(node: StateNode): string {
  const caption = captionOf(node);
  return `${caption}\n${caption.replace(/[^]/g, (_, place: number) => (node.excited.includes(place) ? "_" : " "))}`;
}

function elementsOf(view: StateGraphView, { states, bends }: GraphPlacement): ElementDefinition[] {
  const isBusy = view.edges.length > MOST_EDGES_LABELLED;
  const nodes = view.nodes.map((node, index): ElementDefinition => {
    const { x, y, width } = states[index];
    const inset = 1 - (2 * TIP) / width;
    const corners = [-1, 0, -inset, -1, inset, -1, 1, 0, inset, 1, -inset, 1];
    return {
      data: { id: String(index), caption: underlined(node), width, corners },
      position: { x, y },
      classes: [node.kind, node.violates ? "violates" : ""].join(" "),
    };
  });
  const edges = view.edges.map(({ from, to, label, violates }, index): ElementDefinition => ({
    data: { id: `${from} ${to}`, source: String(from), target: String(to), label, bend: bends[index] },
    classes: [
      bends[index] !== 0 && "bent",
      violates && "violates",
      isBusy ? Math.abs(states[to].layer - states[from].layer) > 2 && "far" : "labelled",
    ]
      .filter(Boolean)
      .join(" "),
  }));
  return [...nodes, ...edges];
}

export class GraphCanvas {
  readonly #graph: Core;
  #view: StateGraphView | undefined;
  #drawing = "";
  #bounds: Box = { x: 0, y: 0, width: 1, height: 1 };
  #marked: Collection;
  /** Whether the user has moved the camera since it was last aimed. */
  #isMoved = false;

  constructor(container: HTMLElement, isLarge: boolean, onchoose: (node: number | undefined) => void) {
    this.#graph = createGraph({
      container,
      layout: { name: "preset" },
      minZoom: 0.02,
      maxZoom: 4,
      autoungrabify: true,

      textureOnViewport: isLarge,
    });
    this.#marked = this.#graph.collection();
    this.#graph
      .on("tap", ({ target }: EventObjectNode) =>
        onchoose((target as unknown) === this.#graph ? undefined : Number(target.id())),
      )
      .on("dragpan scrollzoom pinchzoom", () => (this.#isMoved = true))
      .on(
        "mouseover mouseout",
        "node",
        ({ type }) => (container.style.cursor = type === "mouseover" ? "pointer" : ""),
      );
  }

  static isLarge({ nodes, edges }: StateGraphView): boolean {
    return nodes.length + edges.length > MOST_DRAWN_LIVE;
  }

  setTheme(theme: Theme): void {
    this.#graph.style(graphStyle(theme));
  }

  /** The state with the id `anchor` stays where it was on the screen. Without one, the camera is free to aim afresh. */
  show(view: StateGraphView, anchor: string | undefined): void {
    const nodeWith = (shown: StateGraphView | undefined): NodeSingular | undefined =>
      this.#node(shown?.nodes.findIndex(({ id }) => id === anchor));
    const before = nodeWith(this.#view)?.renderedPosition();
    const drawing = JSON.stringify([view.nodes, view.edges]);
    this.#view = view;
    // Drawing thousands of states takes a second or two, and most questions leave them as they are.
    if (drawing === this.#drawing) return;
    const placement = placeGraph(view);
    [this.#drawing, this.#bounds] = [drawing, boundsOf(view, placement)];
    this.#graph.batch(() => {
      this.#graph.elements().remove();
      this.#graph.add(elementsOf(view, placement));
    });
    const after = nodeWith(view)?.renderedPosition();
    this.#isMoved = before !== undefined && after !== undefined;
    if (before && after) this.#graph.panBy({ x: before.x - after.x, y: before.y - after.y });
  }

  /** Marks a run up to a step, and the state that the user has chosen. */
  mark(run: (number | undefined)[], step: number, chosen: number | undefined): void {
    const graph = this.#graph;
    const add = (elements: Collection | NodeSingular | undefined, name: string): void => {
      if (elements) this.#marked.merge(elements.addClass(name));
    };
    graph.batch(() => {
      this.#marked.removeClass("current chosen taken last near");
      this.#marked = graph.collection();
      for (const id of stepsAlong(run)) add(graph.getElementById(id), "taken");
      add(graph.getElementById(`${run[step - 1]} ${run[step]}`), "last");
      add(this.#node(run[step]), "current");
      add(this.#node(chosen), "chosen");
      for (const index of [run[step], chosen]) add(this.#node(index)?.outgoers("edge"), "near");
    });
  }

  /** Shows the whole if it can be read so, and otherwise keeps this state in sight. */
  aimAt(index: number | undefined): void {
    const [graph, node] = [this.#graph, this.#node(index)];
    if (!this.#isMoved && (this.#fitting() >= READABLE || !node)) return this.#fit();
    if (!node) return;
    const { x, y } = node.renderedPosition();
    const isInSight =
      x > 3 * MARGIN && y > 2 * MARGIN && x < graph.width() - 3 * MARGIN && y < graph.height() - 2 * MARGIN;
    if (isInSight && this.#isMoved) return;
    if (!this.#isMoved) graph.zoom(0.9);
    graph.center(node);
    // No empty space at one end while there is more to see at the other.
    const top = graph.pan().y + graph.zoom() * this.#bounds.y;
    const bottom = top + graph.zoom() * this.#bounds.height;
    if (bottom - top > graph.height())
      graph.panBy({ x: 0, y: Math.min(0, -top) + Math.max(0, graph.height() - LEGEND - bottom) });
  }

  /** The nearest state in a direction, where straying to the side counts double. */
  neighbourOf(index: number, [right, down]: [number, number]): number {
    const from = (this.#node(index) as NodeSingular).position();
    const distances = this.#graph.nodes().map((node) => {
      const [x, y] = [node.position("x") - from.x, node.position("y") - from.y];
      return x * right + y * down < 1 ? Infinity : x * right + y * down + 2 * Math.abs(x * down + y * right);
    });
    const least = Math.min(...distances);
    return least === Infinity ? index : Number(this.#graph.nodes()[distances.indexOf(least)].id());
  }

  showAll(): void {
    this.#fit();
    this.#isMoved = true;
  }

  zoom(factor: number): void {
    const graph = this.#graph;
    graph.zoom({
      level: graph.zoom() * factor,
      renderedPosition: { x: graph.width() / 2, y: graph.height() / 2 },
    });
    this.#isMoved = true;
  }

  resize(): void {
    this.#graph.resize();
  }

  destroy(): void {
    this.#graph.destroy();
  }

  #node(index: number | undefined): NodeSingular | undefined {
    const node = this.#graph.getElementById(String(index));
    return node.nonempty() ? node : undefined;
  }

  /** The zoom at which all of it fits. */
  #fitting(): number {
    const [graph, { width, height }] = [this.#graph, this.#bounds];
    return Math.min(graph.width() / width, (graph.height() - LEGEND) / height, LARGEST_FIT);
  }

  #fit(): void {
    const [graph, { x, y, width, height }, zoom] = [this.#graph, this.#bounds, this.#fitting()];
    graph.viewport({
      zoom,
      pan: {
        x: graph.width() / 2 - zoom * (x + width / 2),
        y: (graph.height() - LEGEND) / 2 - zoom * (y + height / 2),
      },
    });
  }
}
