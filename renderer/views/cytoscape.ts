/** Starts Cytoscape. It is large, so this file is loaded only when there is a graph to show. */
import cytoscape, { type Core, type CytoscapeOptions } from "cytoscape";

export const GRAPH_FONT = "DejaVu Sans Mono";

/** Cytoscape adds a style element, which the content security policy forbids, unless it finds one with this id. */
const OWN_STYLE_ID = "__________cytoscape_stylesheet";

/** A canvas takes whatever font is there when it draws. */
export async function loadGraphFont(): Promise<void> {
  await document.fonts.load(`11px "${GRAPH_FONT}"`);
}

export function createGraph(options: CytoscapeOptions): Core {
  if (!document.getElementById(OWN_STYLE_ID))
    document.head.append(Object.assign(document.createElement("template"), { id: OWN_STYLE_ID }));
  return cytoscape({ autounselectify: true, boxSelectionEnabled: false, ...options });
}
