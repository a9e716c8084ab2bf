import type { DiagramView } from "../analysis/views.ts";
import { arrowAt, type Point, polyline, rect, type Scene, type Shape, text, textWidth } from "./scene.ts";

const [LINE, LABEL_SIZE] = [15, 10];

function wireShapes({ points, label, labelAt = 0.5 }: DiagramView["wires"][number]): Shape[] {
  const [from, to] = points.slice(-2);
  const [x, y] = [0, 1].map((axis) => from[axis] + labelAt * (to[axis] - from[axis]));
  const isUpright = from[0] === to[0];
  return [
    polyline(points as Point[], "edge", 1.25),
    arrowAt(to as Point, from as Point, { fill: "edge", stroke: "edge" }),
    text(isUpright ? x + 5 : x, isUpright ? y : y - 8, label, {
      size: LABEL_SIZE,
      fill: "muted",
      anchor: isUpright ? "start" : "middle",
    }),
  ];
}

export function diagramScene({ title, boxes, wires }: DiagramView): Scene {
  const shapes = boxes.flatMap(({ title: name, lines, isOutside, ...box }) => {
    const [middle, top] = [box.x + box.width / 2, box.y + (box.height - LINE * lines.length) / 2];
    return [
      rect(box, isOutside ? { fill: "panel", stroke: "edge" } : { fill: "accent-soft", stroke: "accent" }, 5),
      text(middle, top, name, { anchor: "middle", bold: true, size: 12 }),
      ...lines.map((line, index) =>
        text(middle, top + LINE * (index + 1), line, {
          anchor: "middle",
          size: Math.min(10.5, (10.5 * box.width) / textWidth(line, 10.5)),
        }),
      ),
    ];
  });
  return {
    title,
    width: Math.max(...boxes.map(({ x, width }) => x + width)) + 2,
    height: Math.max(...boxes.map(({ y, height }) => y + height)) + 4,
    shapes: [...shapes, ...wires.flatMap(wireShapes)],
    targets: [],
  };
}
