/** A placed schematic as shapes, with what the window needs to make it answer. */
import type { SchematicView } from "../../analysis/schematic.ts";
import { circle, type Point, rect, type Scene, stepsThrough, text } from "../scene.ts";
import { NAME_SIZE, valueRoom } from "./geometry.ts";
import { junctionsOf } from "./junctions.ts";
import { FRAME_HEADER, frameTitle, type Placement } from "./layout.ts";
import { addNode, type Drawing, type Handle, wire } from "./nodes.ts";
import { routeShapes } from "./routes.ts";

export interface SchematicScene extends Scene {
  handles: Handle[];
  /** For each net of the view, all its wires as one path. */
  courses: string[];
  /** The wires that a click does something to, each with the handle at its pin. */
  branches: { course: string; handle: Handle }[];
}

function addFrames({ shapes, handles }: Drawing, { frames }: Placement): void {
  for (const { path, ...box } of frames) {
    const frame = rect(box, { stroke: "edge" }, 5, 0.75);
    frame.attributes["stroke-dasharray"] = "5 3";
    const style = { size: NAME_SIZE + 1, bold: true, fill: "muted" } as const;
    shapes.push(frame, text(box.x + 8, box.y + FRAME_HEADER / 2, `− ${frameTitle(path)}`, style));
    handles.push({
      ...box,
      height: FRAME_HEADER - 2,
      id: `module ${path}`,
      label: `module ${path}. Click to collapse it.`,
      action: { list: "collapsed", name: path },
    });
  }
}

export function schematicScene(view: SchematicView, placement: Placement): SchematicScene {
  const drawing: Drawing = { shapes: [], handles: [], leads: [] };
  const { shapes } = drawing;
  addFrames(drawing, placement);

  const routes = view.nets.map((): Point[][] => []);
  const litRoutes = view.nets.map((): Point[][] => []);
  for (const { node, pin, points } of placement.wires) {
    const { net, lit, mark } = view.nodes[node].inputs[pin];
    routes[net].push(points);
    // The effect of a fault on a branch begins at its mark.
    if (lit && mark === undefined) litRoutes[net].push(points);
  }
  const overlay = routeShapes(view, placement);
  shapes.push(...overlay.below);
  const joined = (wires: Point[][]): string => wires.map(stepsThrough).join("");
  for (const wires of routes) if (wires.length > 0) shapes.push(wire(joined(wires)));
  for (const wires of litRoutes) if (wires.length > 0) shapes.push(wire(joined(wires), true));
  routes.forEach((wires, net) => {
    const isLit = litRoutes[net].length > 0;
    for (const [x, y] of junctionsOf(wires))
      shapes.push(circle(x, y, isLit ? 3 : 2.25, { fill: isLit ? "bad" : "edge" }));
  });

  const room = valueRoom(view);
  view.nodes.forEach((node, index) => addNode(drawing, node, placement.nodes[index], room, view.nets));
  shapes.push(...overlay.above);
  for (const { net, points } of drawing.leads) routes[net].push(points);
  const handles = new Map(drawing.handles.map((handle) => [handle.id, handle]));
  const branches = placement.wires.flatMap(({ node, pin, points }) => {
    const handle = handles.get(`${view.nodes[node].id} wire ${pin}`);
    return handle ? [{ course: stepsThrough(points), handle }] : [];
  });
  const { width, height } = placement;
  return {
    title: view.title,
    width,
    height,
    shapes,
    targets: [],
    handles: drawing.handles,
    courses: routes.map(joined),
    branches,
  };
}
