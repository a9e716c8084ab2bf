/** A state graph in Cytoscape. It is large, so this file is loaded only when there is a graph to show. */
import cytoscape, {
  type Core,
  type ElementDefinition,
  type EventObjectNode,
  type NodeSingular,
} from "cytoscape";
import type { StateGraphView, StateNode } from "../../../core/analysis/run-view.ts";
import { captionOf, placeGraph } from "../../../core/pictures/state-graph/layout.ts";
import { MOST_EDGES_LABELLED, stepsAlong } from "../../../core/pictures/state-graph/scene.ts";
import type { Theme } from "../../../core/pictures/theme.ts";
import { GRAPH_FONT, graphStyle } from "./graph-style.ts";

/** Cytoscape adds a style element, which the content security policy forbids, unless it finds one with this id. */
const OWN_STYLE_ID = "__________cytoscape_stylesheet";
const LOW_LINE = "\u0332";
const [MARGIN, READABLE, LARGEST_FIT, TIP] = [14, 0.7, 1.25, 7];
/** A larger graph is moved as a bitmap, and drawn again when it comes to rest. */
const MOST_DRAWN_LIVE = 600;

function underlined(node: StateNode): string {
  return captionOf(node).replace(/[^]/g, (character, place: number) =>
    node.excited.includes(place) ? character + LOW_LINE : character,
  );
}

function elementsOf(view: StateGraphView): ElementDefinition[] {
  const { states, bends } = placeGraph(view);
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
      view.edges.length <= MOST_EDGES_LABELLED && "labelled",
    ]
      .filter(Boolean)
      .join(" "),
  }));
  return [...nodes, ...edges];
}

export class GraphCanvas {
  readonly #graph: Core;
  #view: StateGraphView | undefined;
  /** Whether the user has moved the camera since it was last aimed. */
  #isMoved = false;

  constructor(container: HTMLElement, isLarge: boolean, onchoose: (node: number | undefined) => void) {
    if (!document.getElementById(OWN_STYLE_ID))
      document.head.append(Object.assign(document.createElement("template"), { id: OWN_STYLE_ID }));
    this.#graph = cytoscape({
      container,
      layout: { name: "preset" },
      minZoom: 0.02,
      maxZoom: 4,
      autoungrabify: true,
      autounselectify: true,
      boxSelectionEnabled: false,
      textureOnViewport: isLarge,
    });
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

  /** A canvas takes whatever font is there when it draws. */
  static async loadFont(): Promise<void> {
    await document.fonts.load(`11px "${GRAPH_FONT}"`);
  }

  setTheme(theme: Theme): void {
    this.#graph.style(graphStyle(theme));
  }

  /** The state with the id `anchor` stays where it was on the screen. Without one, the camera is free to aim afresh. */
  show(view: StateGraphView, anchor: string | undefined): void {
    const nodeWith = (shown: StateGraphView | undefined): NodeSingular | undefined =>
      this.#node(shown?.nodes.findIndex(({ id }) => id === anchor));
    const before = nodeWith(this.#view)?.renderedPosition();
    this.#view = view;
    this.#graph.batch(() => {
      this.#graph.elements().remove();
      this.#graph.add(elementsOf(view));
    });
    const after = nodeWith(view)?.renderedPosition();
    this.#isMoved = before !== undefined && after !== undefined;
    if (before && after) this.#graph.panBy({ x: before.x - after.x, y: before.y - after.y });
  }

  /** Marks a run up to a step, and the state that the user has chosen. */
  mark(run: (number | undefined)[], step: number, chosen: number | undefined): void {
    const graph = this.#graph;
    graph.batch(() => {
      graph.$(".current, .chosen, .taken, .last, .near").removeClass("current chosen taken last near");
      for (const id of stepsAlong(run)) graph.getElementById(id).addClass("taken");
      graph.getElementById(`${run[step - 1]} ${run[step]}`).addClass("last");
      this.#node(run[step])?.addClass("current").outgoers("edge").addClass("near");
      this.#node(chosen)?.addClass("chosen").outgoers("edge").addClass("near");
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
    const { y1: top, y2: bottom } = graph.nodes().renderedBoundingBox({ includeLabels: false });
    if (bottom - top > graph.height())
      graph.panBy({ x: 0, y: Math.min(0, MARGIN - top) + Math.max(0, graph.height() - MARGIN - bottom) });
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

  /** The zoom at which all of it fits. The edges of a large graph take too long to measure. */
  #fitting(): number {
    const graph = this.#graph;
    const { w: width, h: height } = this.#measured().boundingBox({ includeLabels: false });
    return Math.min(
      (graph.width() - 2 * MARGIN) / width,
      (graph.height() - 2 * MARGIN) / height,
      LARGEST_FIT,
    );
  }

  #measured(): cytoscape.Collection | cytoscape.NodeCollection {
    return this.#view && GraphCanvas.isLarge(this.#view) ? this.#graph.nodes() : this.#graph.elements();
  }

  #fit(): void {
    this.#graph.zoom(this.#fitting());
    this.#graph.center(this.#measured());
  }
}
