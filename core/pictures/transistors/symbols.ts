/** The symbols of a transistor schematic. A state shows in the weight or the dashes of a line and in words, and not in colour alone. */
import {
  type DrawnNet,
  type NetMark,
  type NetState,
  type PlacedDevice,
  SYMBOL,
} from "../../analysis/transistors.ts";
import { clip } from "../../text/names.ts";
import {
  type Box,
  circle,
  path,
  type Point,
  polyline,
  rect,
  type Shape,
  stepsThrough,
  text,
} from "../scene.ts";
import type { Colour } from "../theme.ts";

export const STATE_COLOURS: Record<NetState, Colour> = {
  0: "accent",
  1: "good",
  X: "warning",
  fight: "bad",
  held: "violet",
  idle: "edge",
};
const FILLS: Record<NetState, Colour> = {
  0: "accent-soft",
  1: "good-soft",
  X: "warning-soft",
  fight: "bad-soft",
  held: "surface",
  idle: "surface",
};
const [TAG_HEIGHT, CHANNEL, PLATE, HALF] = [17, 10, 14, 9];
export const LABEL = { size: SYMBOL.labelSize, mono: true };

export function labelWidth(words: string): number {
  return words.length * SYMBOL.labelSize * 0.605;
}

export function shortName(name: string): string {
  return clip(name, SYMBOL.longestName);
}

export function wireShape(points: Point[], state: NetState): Shape {
  const weight = state === "fight" ? 3 : state === "idle" ? 1 : state === "held" ? 1.5 : 2;
  const shape = polyline(points, STATE_COLOURS[state], weight);
  if (state === "held" || state === "X") shape.attributes["stroke-dasharray"] = state === "X" ? "5 2" : "2 2";
  else shape.attributes["stroke-linecap"] = "square";
  return shape;
}

/** From along the channel and out towards the gate, to the page. */
export function frameOf({
  at: [x, y],
  facing,
}: Pick<PlacedDevice, "at" | "facing">): (along: number, out: number) => Point {
  return (along, out) =>
    facing === "left" ? [x - out, y + along] : [x + along, facing === "up" ? y - out : y + out];
}

export interface DeviceLook {
  polarity: "n" | "p";
  /** 0, 1 or X. */
  conducts: string;
  /** Of its two ends and its channel. */
  states: [NetState, NetState, NetState];
}

/** A channel that conducts is a solid bar, and one that does not is thin and grey. */
export function deviceShapes(
  placed: Pick<PlacedDevice, "at" | "facing">,
  { polarity, conducts, states }: DeviceLook,
): Shape[] {
  const at = frameOf(placed);
  const ink: Colour = conducts === "0" ? "edge" : "text";
  const leads = [-1, 1].flatMap((sign, end) => {
    const bend = [at(sign * HALF, 0), at(sign * HALF, CHANNEL)];
    return [
      wireShape([at((sign * SYMBOL.length) / 2, 0), bend[0]], states[end]),
      conducts === "1" ? wireShape(bend, states[2]) : polyline(bend, "edge", 1.1),
    ];
  });
  const channel = [at(-HALF - 2, CHANNEL), at(HALF + 2, CHANNEL)];
  return [
    ...leads,
    conducts === "X"
      ? wireShape(channel, "X")
      : polyline(channel, conducts === "1" ? STATE_COLOURS[states[2]] : "edge", conducts === "1" ? 3.5 : 1.1),
    polyline([at(-HALF + 1, PLATE), at(HALF - 1, PLATE)], ink, 1.4),
    polyline([at(0, PLATE + (polarity === "p" ? 6.5 : 0)), at(0, SYMBOL.reach)], ink, 1.1),
    ...(polarity === "p" ? [circle(...at(0, PLATE + 3.6), 2.9, { stroke: ink, fill: "surface" })] : []),
  ];
}

export function crossAt([x, y]: Point): Shape {
  return path(
    `${stepsThrough([
      [x - 5, y - 5],
      [x + 5, y + 5],
    ])}${stepsThrough([
      [x - 5, y + 5],
      [x + 5, y - 5],
    ])}`,
    { stroke: "bad" },
    2.25,
  );
}

/** A bar for a high rail, and the earth symbol for a low one. */
export function supplyShapes({ at: [x, y], side }: NetMark, { name, role }: DrawnNet): Shape[] {
  const [sign, colour] = [side === "up" ? -1 : 1, STATE_COLOURS[role === "high" ? 1 : 0]];
  const bars = (role === "high" ? [11] : [9, 5.5, 2]).map((half, bar) =>
    polyline(
      [
        [x - half, y + sign * (3 + 3 * bar)],
        [x + half, y + sign * (3 + 3 * bar)],
      ],
      colour,
      role === "high" ? 2.5 : 1.6,
    ),
  );
  return [
    polyline(
      [
        [x, y],
        [x, y + sign * 3],
      ],
      colour,
      2,
    ),
    ...bars,
    text(x, y + sign * (role === "high" ? 12 : 17), shortName(name), {
      size: 9,
      anchor: "middle",
      fill: "muted",
    }),
  ];
}

function hatching({ x, y, width, height }: Box): Shape {
  let steps = "";
  for (let start = 4 - height; start < width; start += 5) {
    const [from, to] = [Math.max(0, -start), Math.min(height, width - start)];
    steps += stepsThrough([
      [x + start + from, y + height - from],
      [x + start + to, y + height - to],
    ]);
  }
  const shape = path(steps, { stroke: "violet" }, 1);
  shape.attributes["stroke-opacity"] = 0.35;
  return shape;
}

export function keyShape([x, y]: Point): Shape {
  return path(
    `${stepsThrough([
      [x - 3, y],
      [x, y - 4],
      [x + 3, y],
      [x, y + 4],
    ])}Z`,
    { fill: "text" },
  );
}

export function plateShapes(box: Box, state: NetState, isOutput = false): Shape[] {
  return [
    rect(box, { fill: FILLS[state], stroke: STATE_COLOURS[state] }, isOutput ? 0 : 4, isOutput ? 2 : 1),
    ...(state === "held" ? [hatching(box)] : []),
  ];
}

/** A node's name and value in a box that fills the room kept for it. */
export function tagOf(
  { at: [x, y], side, room }: NetMark,
  net: DrawnNet,
  state: NetState,
  value: string,
): { box: Box; shapes: Shape[] } {
  const words =
    net.role === "high" || net.role === "low" ? shortName(net.name) : `${shortName(net.name)} ${value}`;
  const width = room ?? labelWidth(words) + 12;
  const box = {
    x: x - { left: width, right: 0, up: width / 2, down: width / 2 }[side],
    y: y - { left: TAG_HEIGHT / 2, right: TAG_HEIGHT / 2, up: TAG_HEIGHT, down: 0 }[side],
    width,
    height: TAG_HEIGHT,
  };
  const middle = box.y + TAG_HEIGHT / 2;
  return {
    box,
    shapes: [
      ...plateShapes(box, state, net.role === "output"),
      ...(net.isKey ? [keyShape([box.x + 8, middle])] : []),
      text(box.x + width / 2 + (net.isKey ? 5 : 0), middle, words, {
        ...LABEL,
        anchor: "middle",
        bold: net.role === "output" || state === "fight",
      }),
    ],
  };
}
