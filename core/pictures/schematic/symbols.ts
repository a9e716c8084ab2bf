/** The bodies of nodes: the distinctive shapes of IEEE 91 for gates, and boxes for the rest. */
import type { SchematicNode } from "../../analysis/schematic.ts";
import {
  type Box,
  type Paint,
  path,
  type Point,
  rect,
  round,
  type Shape,
  stepsThrough,
  text,
} from "../scene.ts";
import {
  boxTitle,
  type Geometry,
  hasPinNames,
  isTerminal,
  NAME_SIZE,
  PIN_SIZE,
  pinLabel,
  PORT_TIP,
  shortName,
} from "./geometry.ts";

/** How far the back of an OR gate curves in, and the gap before the second curve of an XOR. */
const HOLLOW = 6;
const XOR_GAP = 4;

function steps(parts: TemplateStringsArray, ...numbers: number[]): string {
  return String.raw(parts, ...numbers.map(round));
}

function polygon(...points: Point[]): string {
  return `${stepsThrough(points)}Z`;
}

function orOutline({ x, y, width, height }: Box): string {
  const [tip, middle, bottom, bulge] = [x + width, y + height / 2, y + height, x + width * 0.7];
  return steps`M${x} ${y}Q${bulge} ${y} ${tip} ${middle}Q${bulge} ${bottom} ${x} ${bottom}Q${x + 2 * HOLLOW} ${middle} ${x} ${y}Z`;
}

function outline({ symbol }: SchematicNode, body: Box): string | undefined {
  const { x, y, width, height } = body;
  const [right, middle, bottom] = [x + width, y + height / 2, y + height];
  switch (symbol) {
    case "and":
    case "c-element": {
      const radius = Math.min(height / 2, width * 0.55);
      return steps`M${x} ${y}H${right - radius}A${radius} ${height / 2} 0 0 1 ${right - radius} ${bottom}H${x}Z`;
    }
    case "or":
      return orOutline(body);
    case "xor":
      return orOutline({ ...body, x: x + XOR_GAP, width: width - XOR_GAP });
    case "buffer":
      return polygon([x, y], [right, middle], [x, bottom]);
    case "mux":
      return polygon([x, y], [right, y + 8], [right, bottom - 8], [x, bottom]);
    case "input":
    case "output":
    case "stub":
      return polygon([x, y], [right - PORT_TIP, y], [right, middle], [right - PORT_TIP, bottom], [x, bottom]);
    default:
      return undefined;
  }
}

/** Where the wire at this height meets the back of the body. */
export function backAt({ symbol }: SchematicNode, body: Box, y: number): number {
  if (symbol !== "or" && symbol !== "xor") return body.x;
  const share = (y - body.y) / body.height;
  return body.x + 4 * HOLLOW * share * (1 - share);
}

function boxLabels(node: SchematicNode, { body, inputs, outputs }: Geometry): Shape[] {
  const style = { size: PIN_SIZE, fill: "muted" } as const;
  const title = node.symbol === "module" ? `+ ${boxTitle(node)}` : boxTitle(node);
  return [
    text(body.x + body.width / 2, body.y + 7.5, title, { size: PIN_SIZE, anchor: "middle", bold: true }),
    ...node.inputs.map((pin, index) => text(body.x + 3, inputs[index], pinLabel(pin), style)),
    ...node.outputs.map((pin, index) =>
      text(body.x + body.width - 3, outputs[index], pinLabel(pin), { ...style, anchor: "end" }),
    ),
  ];
}

/** `geometry` is in the coordinates of the picture. */
export function bodyShapes(node: SchematicNode, geometry: Geometry, paint: Paint, weight: number): Shape[] {
  const { body } = geometry;
  const { x, y, height } = body;
  const [edge, bottom] = [outline(node, body), y + height];
  const shape = edge ? path(edge, paint, weight) : rect(body, paint, 2, weight);
  if (node.symbol === "stub" || node.isInstant) shape.attributes["stroke-dasharray"] = "3 2";
  const shapes = [shape];
  const line = (course: string): number => shapes.push(path(course, { stroke: paint.stroke }, weight));

  if (node.symbol === "xor") line(steps`M${x} ${y}Q${x + 2 * HOLLOW} ${y + height / 2} ${x} ${bottom}`);
  if (node.symbol === "c-element")
    shapes.push(text(x + body.width / 2 - 2, y + height / 2, "C", { anchor: "middle", bold: true }));
  if (node.symbol === "flip-flop") line(steps`M${x} ${bottom - 12}l7 4l-7 4`);
  if (node.symbol === "mux")
    shapes.push(
      ...[0, 1].map((pin) =>
        text(x + 3, geometry.inputs[pin], String(pin), { size: PIN_SIZE, fill: "muted" }),
      ),
    );
  if (hasPinNames(node)) shapes.push(...boxLabels(node, geometry));
  if (isTerminal(node)) {
    const isConstant = node.symbol === "constant";
    const middle = x + (body.width - (isConstant ? 0 : PORT_TIP / 2)) / 2;
    const fill = node.symbol === "stub" ? "muted" : "text";
    shapes.push(
      text(middle, y + height / 2, shortName(node), { size: NAME_SIZE, mono: true, anchor: "middle", fill }),
    );
  }
  return shapes;
}
