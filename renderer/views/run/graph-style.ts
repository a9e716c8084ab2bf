/** The Cytoscape styles of a state graph, from the same table as its still picture. */
import type { StylesheetJson } from "cytoscape";
import { LABEL_SIZE, STATE_HEIGHT } from "../../../core/pictures/state-graph/layout.ts";
import { EDGE_LABEL_SIZE, STATE_STYLES } from "../../../core/pictures/state-graph/scene.ts";
import { type Colour, colourIn, type Theme } from "../../../core/pictures/theme.ts";
import { GRAPH_FONT } from "../cytoscape.ts";

export function graphStyle(theme: Theme): StylesheetJson {
  const colour = (token: Colour): string => colourIn(theme, token);
  const stroked = (token: Colour): Record<string, string> => ({
    "line-color": colour(token),
    "target-arrow-color": colour(token),
  });
  const text = { "font-family": `${GRAPH_FONT}, monospace`, "min-zoomed-font-size": 5 };
  return [
    {
      selector: "node",
      style: {
        ...text,
        shape: "round-rectangle",
        width: "data(width)",
        height: STATE_HEIGHT,
        label: "data(caption)",
        color: colour("text"),
        "font-size": LABEL_SIZE,
        "text-valign": "center",
        "text-wrap": "wrap",
        "text-justification": "left",
        // Cytoscape takes 0 for the default.
        "line-height": 0.001,
        "border-width": 1,
        "overlay-opacity": 0,
      },
    },
    ...Object.entries(STATE_STYLES).map(([kind, { outline, fill, stroke }]) => ({
      selector: `node.${kind}`,
      style: {
        "background-color": colour(fill),
        "border-color": colour(stroke),
        ...(outline === "double" && { "border-style": "double", "border-width": 3.5 }),
        ...(outline === "dashed" && { "border-style": "dashed", "border-width": 1.5 }),
        ...(outline === "hexagon" && { shape: "polygon", "shape-polygon-points": "data(corners)" }),
      },
    })),
    { selector: "node.violates", style: { color: colour("bad") } },
    {
      selector: "node.chosen",
      style: { "underlay-color": colour("accent"), "underlay-opacity": 0.25, "underlay-padding": 8 },
    },
    {
      selector: "node.current",
      style: { "outline-color": colour("accent"), "outline-width": 2.5, "outline-offset": 4, "z-index": 2 },
    },
    {
      selector: "edge",
      style: {
        ...text,
        ...stroked("edge"),
        width: 0.9,
        "curve-style": "straight",
        "target-arrow-shape": "triangle",
        "arrow-scale": 0.7,
        color: colour("muted"),
        "font-size": EDGE_LABEL_SIZE,
        "text-background-color": colour("surface"),
        "text-background-opacity": 1,
        events: "no",
      },
    },
    {
      selector: "edge.bent",
      style: {
        "curve-style": "unbundled-bezier",
        "control-point-distances": "data(bend)",
        "edge-distances": "node-position",
      },
    },
    { selector: "edge.far", style: stroked("line") },
    { selector: "edge.near", style: { ...stroked("text"), "z-index": 1 } },
    { selector: "edge.labelled, edge.taken, edge.near", style: { label: "data(label)" } },
    { selector: "edge.taken", style: { ...stroked("accent"), width: 2.25, "z-index": 1 } },
    { selector: "edge.violates", style: { ...stroked("bad"), "line-style": "dashed" } },
    { selector: "edge.last", style: { width: 3.5, color: colour("text"), "z-index": 2 } },
  ] as StylesheetJson;
}
