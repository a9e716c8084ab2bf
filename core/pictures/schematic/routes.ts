/** The two paths of a race, over a schematic. They differ in their dashes too, and not only in colour. */
import type { SchematicRoute, SchematicView } from "../../analysis/schematic.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { path, rect, type Shape, stepsThrough, text, textWidth } from "../scene.ts";
import type { Colour } from "../theme.ts";
import { geometryOf, NAME_SIZE, valueRoom } from "./geometry.ts";
import type { Placement } from "./layout.ts";

export const ROUTES_LEGEND = "The quick path is solid green, and the slow one dashed violet.";

const COLOURS: Record<SchematicRoute["pace"], Colour> = { quick: "good", slow: "violet" };
const LABEL_HEIGHT = 11;

/** What goes under the wires, and what over the gates. */
export function routeShapes(view: SchematicView, placement: Placement): { below: Shape[]; above: Shape[] } {
  const { routes = [], nodes } = view;
  const room = routes.length > 0 ? valueRoom(view) : 0;
  const bodyOf = (node: number): { x: number; y: number; width: number } => {
    const [{ body }, { x, y }] = [geometryOf(nodes[node], room), placement.nodes[node]];
    return { x: x + body.x, y: y + body.y, width: body.width };
  };
  const below = routes.map(({ pace, pins }) => {
    const wanted = new Set(pins.map((pin) => pin.join(" ")));
    const courses = placement.wires
      .filter(({ node, pin }) => wanted.has(`${nodes[node].id} ${pin}`))
      .map(({ node, pin, points }) => {
        const { net } = nodes[node].inputs[pin];
        const driver = bodyOf(nodes.findIndex(({ outputs }) => outputs.some((output) => output.net === net)));
        return stepsThrough([
          [driver.x + driver.width, points[0][1]],
          ...points,
          [bodyOf(node).x + 2, points[points.length - 1][1]],
        ]);
      });
    const shape = path(courses.join(""), { stroke: COLOURS[pace] }, pace === "slow" ? 6 : 3.5);
    Object.assign(
      shape.attributes,
      pace === "slow" ? { "stroke-dasharray": "6 3", opacity: 0.6 } : { opacity: 0.85 },
    );
    return shape;
  });
  const labels = routes
    .toReversed()
    .flatMap(({ pace, labels: own }) => own.map(([id, label]) => ({ id, label, fill: COLOURS[pace] })));
  const above = [...groupBy(labels, ({ id }) => id)].flatMap(([id, own]) => {
    const body = bodyOf(nodes.findIndex((node) => node.id === id));
    const widths = own.map(({ label }) => textWidth(label, NAME_SIZE) + 5);
    let x = Math.max(0, body.x + body.width / 2 - widths.reduce((sum, width) => sum + width + 1, 0) / 2);
    const y = Math.max(0, body.y - LABEL_HEIGHT - 1);
    return own.flatMap(({ label, fill }, index) => {
      const box = { x, y, width: widths[index], height: LABEL_HEIGHT };
      x += box.width + 1;
      const style = { size: NAME_SIZE, bold: true, anchor: "middle", fill: "surface" } as const;
      return [rect(box, { fill }, 3), text(box.x + box.width / 2, y + LABEL_HEIGHT / 2, label, style)];
    });
  });
  return { below, above };
}
