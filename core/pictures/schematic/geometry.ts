/**
 * The room that a node takes, and where its body and pins lie in it. None of it depends on the values shown, so
 * that a schematic is not laid out again when they change.
 */
import type { SchematicNode, SchematicPin, SchematicView } from "../../analysis/schematic.ts";
import { clip } from "../../text/names.ts";
import { type Box, textWidth } from "../scene.ts";

export const NAME_SIZE = 9;
export const PIN_SIZE = 8;
export const VALUE_SIZE = 9.5;
export const PORT_TIP = 6;

const GATE_PITCH = 10;
const BOX_PITCH = 14;
/** A pin with a badge or a mark needs more room above and below. */
const ROOMY_PITCH = 22;
const LEAD = 8;
const BADGE_LEAD = 20;
const MARK_LEAD = 18;
const LINE = 12;
const LONGEST_NAME = 18;

/** All from the corner of the node. Each pin's wire ends on its left or right edge. */
export interface Geometry {
  width: number;
  height: number;
  body: Box;
  inputs: number[];
  outputs: number[];
}

export function isTerminal({ symbol }: SchematicNode): boolean {
  return symbol === "input" || symbol === "output" || symbol === "stub" || symbol === "constant";
}

export function hasPinNames({ symbol }: SchematicNode): boolean {
  return symbol === "box" || symbol === "flip-flop" || symbol === "module";
}

/** In a frame, the module's path goes without saying. */
export function shortName({ name, module }: SchematicNode): string {
  const inFrame = module !== undefined && name.startsWith(`${module}/`);
  return clip(inFrame ? name.slice(module.length + 1) : name, LONGEST_NAME);
}

export function pinLabel({ name }: SchematicPin): string {
  return clip(name, LONGEST_NAME);
}

/** The title inside a box, without the prefix that all cells of a library share. */
export function boxTitle(node: SchematicNode): string {
  return node.symbol === "module"
    ? shortName(node)
    : clip(
        (node.type ?? "").replace(/^\w*__(?=\w+$)|^[a-z]+\d\w*?_(?=[a-z]\w*$)/, ""),
        node.type?.includes(" ") ? 26 : 14,
      );
}

/** The width kept free for a value: enough for "1/0", or for "0→1/0" where there are two vectors. */
export function valueRoom({ nodes }: SchematicView): number {
  const values = nodes.flatMap(({ outputs }) => outputs.flatMap(({ value }) => value ?? []));
  if (values.length === 0) return 0;
  return Math.ceil(textWidth(values.some((value) => value.includes("→")) ? "0→1/0" : "1/0", VALUE_SIZE));
}

function spread(count: number, pitch: number, middle: number): number[] {
  return Array.from({ length: count }, (_, index) => middle + (index - (count - 1) / 2) * pitch);
}

function widest(pins: SchematicPin[], label: (pin: SchematicPin) => string, size: number): number {
  return pins.reduce((most, pin) => Math.max(most, textWidth(label(pin), size)), 0);
}

type Body = Pick<Geometry, "width" | "height" | "inputs" | "outputs">;

function bodyOf(node: SchematicNode): Body {
  const { symbol, inputs, outputs } = node;
  const isRoomy = inputs.some(({ mark }) => mark !== undefined);
  const centred = (width: number, height: number, pitch: number): Body => ({
    width,
    height,
    inputs: spread(inputs.length, pitch, height / 2),
    outputs: spread(outputs.length, pitch, height / 2),
  });
  if (isTerminal(node)) return centred(textWidth(shortName(node), NAME_SIZE + 0.5) + 8 + PORT_TIP, 16, 0);
  if (symbol === "buffer") return centred(20, 20, 0);
  if (symbol === "mux") {
    const pitch = isRoomy ? ROOMY_PITCH : BOX_PITCH;
    return { width: 20, height: pitch + 24, inputs: [12, 12 + pitch, pitch + 28], outputs: [12 + pitch / 2] };
  }
  if (!hasPinNames(node)) {
    const pitch = isRoomy ? ROOMY_PITCH : inputs.length <= 2 ? BOX_PITCH : GATE_PITCH;
    return centred(symbol === "xor" ? 36 : 32, (inputs.length - 1) * pitch + 12, pitch);
  }
  const [inputPitch, outputPitch] = [isRoomy ? ROOMY_PITCH : BOX_PITCH, ROOMY_PITCH + 2];
  const rows = Math.max((inputs.length - 1) * inputPitch, (outputs.length - 1) * outputPitch, 0) + BOX_PITCH;
  const names = widest(inputs, pinLabel, PIN_SIZE) + widest(outputs, pinLabel, PIN_SIZE) + 18;
  const title = textWidth(boxTitle(node), PIN_SIZE) + (symbol === "module" ? 24 : 6);
  const middle = LINE + 2 + rows / 2;
  return {
    width: Math.max(36, names, title),
    height: LINE + 4 + rows + (symbol === "flip-flop" ? LINE : 0),
    inputs: spread(inputs.length, inputPitch, middle),
    outputs: spread(outputs.length, outputPitch, middle),
  };
}

export function geometryOf(node: SchematicNode, room: number): Geometry {
  const { inputs, outputs, symbol } = node;
  const body = bodyOf(node);
  const markRoom = (pins: SchematicPin[]): number =>
    pins.some(({ mark }) => mark !== undefined)
      ? Math.max(MARK_LEAD + room, 4 + widest(pins, ({ mark = "" }) => mark, NAME_SIZE + 1))
      : 0;
  const badgeRoom = (pins: SchematicPin[]): number => (pins.some(({ beyond }) => beyond) ? BADGE_LEAD : 0);
  const left = inputs.length === 0 ? 0 : LEAD + markRoom(inputs) + badgeRoom(inputs);
  const ownRoom = symbol === "output" ? room + 4 : 0;
  const right =
    outputs.length === 0 ? ownRoom : LEAD + markRoom(outputs) + Math.max(room, badgeRoom(outputs) + 4);

  const hasCaption = !isTerminal(node) && symbol !== "module";
  const caption = Math.max(
    hasCaption ? textWidth(shortName(node), NAME_SIZE) * 0.95 : 0,
    node.next ? textWidth("next ", VALUE_SIZE) + room : 0,
    textWidth(node.mark ?? "", NAME_SIZE + 1),
  );
  const overhang = (caption - body.width) / 2;
  const x = Math.ceil(Math.max(left, overhang));
  const y = node.mark === undefined ? 6 : LINE + 2;
  const bottom = Math.max(body.height, ...body.inputs);
  return {
    width: Math.ceil(x + body.width + Math.max(right, overhang)),
    height: y + bottom + (hasCaption ? LINE + 2 : 7) + (node.next || node.state !== undefined ? LINE : 0),
    body: { x, y, width: body.width, height: body.height },
    inputs: body.inputs.map((offset) => y + offset),
    outputs: body.outputs.map((offset) => y + offset),
  };
}
