import type { PictureView } from "../analysis/views.ts";
import { barsScene } from "./bars.ts";
import { bitmapScene } from "./bitmap.ts";
import { blockDiagramScene } from "./block-diagram.ts";
import { cellMapScene } from "./cell-map.ts";
import { chartScene } from "./chart.ts";
import { defectMatrixScene } from "./defect-matrix.ts";
import { diagramScene } from "./diagram.ts";
import { graphScene } from "./graph.ts";
import { gridScene } from "./grid.ts";
import { heatMapScene } from "./heat-map.ts";
import { linesScene } from "./lines.ts";
import { listingScene } from "./listing.ts";
import { matchArrayScene } from "./match-array.ts";
import { matchGridScene } from "./match-grid.ts";
import { plotScene } from "./plot.ts";
import { raceGraphScene } from "./race-graph.ts";
import { rankingScene } from "./ranking.ts";
import { rolesScene } from "./roles.ts";
import type { Scene } from "./scene.ts";
import { siteMapScene } from "./site-map.ts";
import { topologyScene } from "./topology.ts";
import { waveformScene } from "./waveform.ts";

/** Draws a picture to suit a width, which it may exceed. `step` is the cursor of a replay, and `item` the one being explained. */
export function draw(view: PictureView, width: number, step = 0, item?: string): Scene {
  switch (view.type) {
    case "bars":
      return barsScene(view, width);
    case "chart":
      return chartScene(view, width);
    case "topology":
      return topologyScene(view, width);
    case "ranking":
      return rankingScene(view, width);
    case "block-diagram":
      return blockDiagramScene(view, width, item);
    case "heat-map":
      return heatMapScene(view, width);
    case "plot":
      return plotScene(view, width);
    case "lines":
      return linesScene(view, width);
    case "match-array":
      return matchArrayScene(view, width, step);
    case "site-map":
      return siteMapScene(view, width);
    case "grid":
      return gridScene(view, step);
    case "match-grid":
      return matchGridScene(view, width);
    case "waveform":
      return waveformScene(view, width, step);
    case "diagram":
      return diagramScene(view);
    case "bitmap":
      return bitmapScene(view, item);
    case "cell-map":
      return cellMapScene(view, width);
    case "listing":
      return listingScene(view, step);
    case "roles":
      return rolesScene(view);
    case "defect-matrix":
      return defectMatrixScene(view, width);
    case "race-graph":
      return raceGraphScene(view);
    case "graph":
      return graphScene(view);
  }
}
