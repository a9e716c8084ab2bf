/** Draws one node of a schematic: its body, the leads of its pins, and their values, marks and badges. */
import { plural } from "../../analysis/format.ts";
import type { SchematicAction, SchematicNode, SchematicPin } from "../../analysis/schematic.ts";
import { clip } from "../../text/names.ts";
import {
  type Box,
  circle,
  type Paint,
  path,
  type Point,
  rect,
  type Shape,
  stepsThrough,
  text,
  type TextStyle,
  textWidth,
} from "../scene.ts";
import type { Colour } from "../theme.ts";
import {
  type Geometry,
  geometryOf,
  isTerminal,
  NAME_SIZE,
  PIN_SIZE,
  shortName,
  VALUE_SIZE,
} from "./geometry.ts";
import { backAt, bodyShapes } from "./symbols.ts";

/** A part of a schematic that answers the pointer and the keyboard. */
export interface Handle extends Box {
  id: string;
  label: string;
  /** The net to highlight with it. */
  net?: number;
  action?: SchematicAction;
  /** Whether a fault or its effect is on it. */
  isLit?: boolean;
}

export interface Drawing {
  shapes: Shape[];
  handles: Handle[];
  /** The leads of the pins, as parts of their nets. */
  leads: { net: number; points: Point[] }[];
}

const BUBBLE = 2.5;
const CROSS = 4;
const BADGE_HEIGHT = 10;

const HINTS: Record<SchematicAction["list"], string> = {
  drivers: "Click to show its driver.",
  readers: "Click to show them.",
  collapsed: "Click to expand it.",
  flipped: "Click to flip it.",
  fired: "Click to fire it.",
  delayed: "Click to insert a delay.",
};

/** A lit wire is also thicker. */
export function wire(course: string, isLit = false): Shape {
  return path(course, { stroke: isLit ? "bad" : "edge" }, isLit ? 2.25 : 1);
}

function valueStyle({ lit, value = "" }: Pick<SchematicPin, "lit" | "value">): TextStyle {
  const fill: Colour = lit
    ? "bad"
    : value.endsWith("X")
      ? "warning"
      : value.endsWith("1")
        ? "accent"
        : "muted";
  return { size: VALUE_SIZE, mono: true, bold: lit, fill };
}

function markShapes(x: number, y: number, label: string, anchor: "start" | "end"): Shape[] {
  const strokes = [CROSS, -CROSS].map((slope) =>
    stepsThrough([
      [x - CROSS, y - slope],
      [x + CROSS, y + slope],
    ]),
  );
  const labelX = anchor === "start" ? x - CROSS : x + CROSS;
  return [
    path(strokes.join(""), { stroke: "surface" }, 4.5),
    path(strokes.join(""), { stroke: "violet" }, 2.25),
    text(labelX, y + 10.5, label, { size: NAME_SIZE, bold: true, fill: "violet", anchor }),
  ];
}

function addBadge(drawing: Drawing, id: string, box: Box, pin: SchematicPin, netName: string): void {
  if (!pin.beyond) return;
  const { count, action } = pin.beyond;
  const isDriver = action.list === "drivers";
  const label = isDriver ? "+" : count > 99 ? "+…" : `+${count}`;
  drawing.shapes.push(
    rect(box, { fill: "raised", stroke: "line" }, BADGE_HEIGHT / 2, 0.75),
    text(box.x + box.width / 2, box.y + box.height / 2, label, {
      size: PIN_SIZE - 0.5,
      anchor: "middle",
      fill: "muted",
    }),
  );
  const what = isDriver ? `${pin.name} reads ${netName}.` : `${netName} has ${plural(count, "more reader")}.`;
  drawing.handles.push({ ...box, id, label: `${what} ${HINTS[action.list]}`, net: pin.net, action });
}

function addInput(
  drawing: Drawing,
  node: SchematicNode,
  geometry: Geometry,
  index: number,
  left: number,
  nets: string[],
): Shape[] {
  const [pin, y, { body }] = [node.inputs[index], geometry.inputs[index], geometry];
  const isSelect = node.symbol === "mux" && index === 2;
  const back = backAt(node, body, y);
  const start = pin.beyond ? left + 16 : left;
  const end: Point[] = isSelect
    ? [
        [body.x + body.width / 2, y],
        [body.x + body.width / 2, body.y + body.height - 4],
      ]
    : [[back, y]];
  const points: Point[] = [[start, y], ...end];
  drawing.leads.push({ net: pin.net, points });
  drawing.shapes.push(wire(stepsThrough(points), pin.lit));
  addBadge(
    drawing,
    `${node.id} in ${index}`,
    { x: left + 2, y: y - BADGE_HEIGHT / 2, width: 14, height: BADGE_HEIGHT },
    pin,
    nets[pin.net],
  );

  if (pin.action) {
    const label = `The wire ${pin.action.name}${pin.lit ? ", which is critical" : ""}. ${HINTS[pin.action.list]}`;
    drawing.handles.push({
      x: start,
      y: y - 3,
      width: body.x - start - 2,
      height: 6,
      id: `${node.id} wire ${index}`,
      label,
      net: pin.net,
      action: pin.action,
    });
  }

  const shapes = pin.inverted ? [circle(back - BUBBLE, y, BUBBLE, { fill: "surface", stroke: "text" })] : [];
  if (pin.mark !== undefined) shapes.push(...markShapes(start + CROSS + 2, y, pin.mark, "start"));
  if (pin.value === undefined) return shapes;
  if (node.symbol === "output") shapes.push(text(body.x + body.width + 4, y, pin.value, valueStyle(pin)));
  else if (pin.mark !== undefined)
    shapes.push(text(body.x - 5, y - 6.5, pin.value, { ...valueStyle(pin), anchor: "end" }));
  return shapes;
}

function addOutput(
  drawing: Drawing,
  node: SchematicNode,
  geometry: Geometry,
  index: number,
  right: number,
  nets: string[],
): Shape[] {
  const [pin, y, { body }] = [node.outputs[index], geometry.outputs[index], geometry];
  const front = body.x + body.width;
  const points: Point[] = [
    [front, y],
    [right, y],
  ];
  drawing.leads.push({ net: pin.net, points });
  drawing.shapes.push(wire(stepsThrough(points), pin.lit));

  const shapes = pin.inverted ? [circle(front + BUBBLE, y, BUBBLE, { fill: "surface", stroke: "text" })] : [];
  if (pin.mark !== undefined) shapes.push(...markShapes(front + 11, y, pin.mark, "start"));
  const width = Math.max(16, textWidth(`+${Math.min(pin.beyond?.count ?? 0, 99)}`, PIN_SIZE) + 4);
  addBadge(
    drawing,
    `${node.id} out ${index}`,
    { x: right - width - 1, y: y + 2, width, height: BADGE_HEIGHT },
    pin,
    nets[pin.net],
  );
  const valueX = front + (pin.mark === undefined ? 6 : 18);
  if (pin.value !== undefined) shapes.push(text(valueX, y - 6.5, pin.value, valueStyle(pin)));
  return shapes;
}

function paintOf(node: SchematicNode): Paint {
  if (node.isBlamed) return { fill: "bad-soft", stroke: "bad" };
  if (node.mark !== undefined || node.excited) return { fill: "warning-soft", stroke: "warning" };
  const isLit =
    node.next?.lit || (node.symbol === "output" ? node.inputs : node.outputs).some(({ lit }) => lit);
  if (node.symbol === "stub") return { fill: "surface", stroke: isLit ? "bad" : "edge" };
  if (isLit) return { fill: "bad-soft", stroke: "text" };
  return { fill: node.action?.list === "flipped" ? "accent-soft" : "panel", stroke: "text" };
}

function describe(node: SchematicNode, nets: string[]): string {
  const kind = node.symbol === "stub" ? "net" : (node.type ?? node.symbol);
  const values = (node.symbol === "output" ? node.inputs : node.outputs)
    .slice(0, 4)
    .flatMap(({ net, value }) => {
      if (nets[net] === node.name || isTerminal(node)) return value === undefined ? [] : [`= ${value}`];
      return [value === undefined ? `drives ${nets[net]}` : `${nets[net]} = ${value}`];
    });
  const marks = [node, ...node.inputs, ...node.outputs].flatMap(({ mark }) =>
    mark ? [`marked ${mark}`] : [],
  );
  const facts = [
    [`${kind} ${node.name}`, values.join(", ")].join(" ").trim(),
    ...marks,
    ...(node.state ? [`in state ${node.state}`] : []),
    ...(node.isBlamed ? ["at fault"] : []),
    ...(node.excited ? ["excited"] : []),
    ...(node.flipped ? [node.excited ? "picked" : "flipped"] : []),
  ];
  return [`${facts.join(", ")}.`, ...(node.action ? [HINTS[node.action.list]] : [])].join(" ");
}

export function addNode(drawing: Drawing, node: SchematicNode, box: Box, room: number, nets: string[]): void {
  const own = geometryOf(node, room);
  const body = { ...own.body, x: own.body.x + box.x, y: own.body.y + box.y };
  const [inputs, outputs] = [own.inputs, own.outputs].map((pins) => pins.map((y) => y + box.y));
  const geometry = { ...own, body, inputs, outputs };
  const net = (node.outputs.at(0) ?? node.inputs.at(0))?.net;
  drawing.handles.push({
    ...body,
    id: node.id,
    label: describe(node, nets),
    net,
    action: node.action,
    isLit: [...node.inputs, ...node.outputs].some(({ lit }) => lit),
  });

  const overBody = [
    ...inputs.flatMap((_, index) => addInput(drawing, node, geometry, index, box.x, nets)),
    ...outputs.flatMap((_, index) => addOutput(drawing, node, geometry, index, box.x + box.width, nets)),
  ];
  const weight =
    node.excited && node.flipped
      ? 3.5
      : node.mark !== undefined || node.flipped || node.excited || node.isBlamed
        ? 2
        : isTerminal(node)
          ? 0.9
          : 1.15;
  const { shapes } = drawing;
  shapes.push(...bodyShapes(node, geometry, paintOf(node), weight), ...overBody);

  const middle = body.x + body.width / 2;
  const below = Math.max(body.y + body.height, ...inputs) + 7.5;
  if (!isTerminal(node) && node.symbol !== "module")
    shapes.push(text(middle, below, shortName(node), { size: NAME_SIZE, anchor: "middle", fill: "muted" }));
  if (node.next)
    shapes.push(
      text(middle, below + 11, `next ${node.next.value}`, { ...valueStyle(node.next), anchor: "middle" }),
    );
  if (node.state)
    shapes.push(
      text(middle, below + 11, clip([node.state, node.excited].join(" ").trim(), 28), {
        size: VALUE_SIZE,
        mono: true,
        anchor: "middle",
        fill: node.excited ? "warning" : "text",
      }),
    );
  else if (node.excited)
    shapes.push(
      text(body.x + body.width + 13, outputs[0] - 6.5, node.excited, {
        size: VALUE_SIZE + 1,
        bold: true,
        fill: "warning",
      }),
    );
  const mark = node.isBlamed ? "at fault" : node.mark;
  if (mark !== undefined)
    shapes.push(
      text(middle, body.y - 7.5, mark, {
        size: NAME_SIZE,
        anchor: "middle",
        bold: true,
        fill: node.isBlamed ? "bad" : "warning",
      }),
    );
}
