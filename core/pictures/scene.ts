/** A picture as a list of SVG elements with colour tokens. The window draws it live, and reports as text. */
import type { Selection, Tone } from "../analysis/views.ts";
import { escapeMarkup } from "../text/escape.ts";
import type { Colour } from "./theme.ts";

export interface Paint {
  fill?: Colour;
  stroke?: Colour;
}

export interface Shape extends Paint {
  tag: "rect" | "circle" | "path" | "text";
  attributes: Record<string, string | number>;
  text?: string;
  mono?: boolean;
}

/** An invisible area that answers the pointer and the keyboard. */
export interface Target extends Box {
  label: string;
  selects?: Selection;
}

export type Point = [x: number, y: number];

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Scene {
  title: string;
  width: number;
  height: number;
  shapes: Shape[];
  targets: Target[];
}

export interface TextStyle {
  fill?: Colour;
  size?: number;
  anchor?: "start" | "middle" | "end";
  bold?: boolean;
  mono?: boolean;
  /** Reads from bottom to top. */
  upright?: boolean;
}

export const TONE_COLOURS: Record<Tone, Colour> = { good: "good", bad: "bad", neutral: "warning" };

const TEXT_SIZE = 11;
const ARROW = 6;

export function round(value: number): number {
  return Math.round(value * 100) / 100;
}

/** There is no font to measure with outside the window, so this errs on the wide side. */
export function textWidth(content: string, size = TEXT_SIZE): number {
  return content.length * size * 0.62;
}

export function rect({ x, y, width, height }: Box, paint: Paint, radius = 0, strokeWidth = 1): Shape {
  const attributes = { x: round(x), y: round(y), width: round(width), height: round(height), rx: radius };
  return { tag: "rect", attributes: { ...attributes, "stroke-width": strokeWidth }, ...paint };
}

export function circle(x: number, y: number, radius: number, paint: Paint): Shape {
  return {
    tag: "circle",
    attributes: { cx: round(x), cy: round(y), r: radius, "stroke-width": 1.25 },
    ...paint,
  };
}

export function stepsThrough(points: Point[]): string {
  return points.map(([x, y], index) => `${index === 0 ? "M" : "L"}${round(x)} ${round(y)}`).join("");
}

export function polyline(points: Point[], stroke: Colour, strokeWidth = 1): Shape {
  return path(stepsThrough(points), { stroke }, strokeWidth);
}

export function path(steps: string, paint: Paint, strokeWidth = 1): Shape {
  return { tag: "path", attributes: { d: steps, "stroke-width": strokeWidth }, ...paint };
}

/** A quadratic curve. */
export function stepsOfCurve(start: Point, control: Point, end: Point): string {
  return `${stepsThrough([start])}Q${[...control, ...end].map(round).join(" ")}`;
}

/** Where the line from the middle of a box to a point leaves the box. */
export function leavingPoint(
  [x, y]: Point,
  width: number,
  height: number,
  [towardsX, towardsY]: Point,
): Point {
  const share =
    1 / Math.max(Math.abs(towardsX - x) / (width / 2 + 1), Math.abs(towardsY - y) / (height / 2 + 1));
  return [x + share * (towardsX - x), y + share * (towardsY - y)];
}

/** The head of an arrow that arrives at the first point from the second. */
export function arrowAt([x, y]: Point, [fromX, fromY]: Point, paint: Paint): Shape {
  const angle = Math.atan2(y - fromY, x - fromX);
  const barbs = [-0.42, 0.42].map((turn): Point => [
    x - ARROW * Math.cos(angle + turn),
    y - ARROW * Math.sin(angle + turn),
  ]);
  return path(`${stepsThrough([[x, y], ...barbs])}Z`, paint);
}

/** `y` is the middle of the line. */
export function text(x: number, y: number, content: string, style: TextStyle = {}): Shape {
  const { fill = "text", size = TEXT_SIZE, anchor = "start", bold, mono, upright } = style;
  const attributes: Shape["attributes"] = {
    x: round(x),
    y: round(y + size * 0.36),
    "font-size": size,
    "text-anchor": anchor,
  };
  if (bold) attributes["font-weight"] = "bold";
  if (upright) attributes.transform = `rotate(-90 ${round(x)} ${round(y)})`;
  return { tag: "text", attributes, text: content, fill, mono };
}

/** Scenes side by side under their titles, as one. */
export function sideBySide(title: string, scenes: Scene[], gap = 20): Scene {
  const whole: Scene = { title, width: -gap, height: 0, shapes: [], targets: [] };
  for (const scene of scenes) {
    const [x, y] = [whole.width + gap, scenes.length > 1 ? 18 : 0];
    if (y > 0) whole.shapes.push(text(x + 1, 7, scene.title, { bold: true }));
    for (const shape of scene.shapes)
      whole.shapes.push({ ...shape, attributes: { ...shape.attributes, transform: `translate(${x} ${y})` } });
    for (const target of scene.targets) whole.targets.push({ ...target, x: target.x + x, y: target.y + y });
    whole.width = x + Math.max(scene.width, textWidth(scene.title));
    whole.height = Math.max(whole.height, y + scene.height);
  }
  return whole;
}

export interface SvgStyle {
  colour(token: Colour): string;
  sans: string;
  mono: string;
  background?: Colour;
}

export const SYSTEM_FONTS = {
  sans: "Inter, 'Segoe UI', system-ui, 'DejaVu Sans', sans-serif",
  mono: "'DejaVu Sans Mono', Menlo, Consolas, monospace",
};

export function toSvg({ title, width, height, shapes }: Scene, style: SvgStyle): string {
  const paint = (token: Colour | undefined): string => (token ? style.colour(token) : "none");
  const backdrop = style.background ? [rect({ x: 0, y: 0, width, height }, { fill: style.background })] : [];
  const elements = [...backdrop, ...shapes].map(({ tag, attributes, fill, stroke, mono, text: content }) => {
    const font = content === undefined ? {} : { "font-family": mono ? style.mono : style.sans };
    const all = { ...attributes, ...font, style: `fill:${paint(fill)};stroke:${paint(stroke)}` };
    const written = Object.entries(all).map(([name, value]) => `${name}="${escapeMarkup(String(value))}"`);
    return `<${tag} ${written.join(" ")}>${escapeMarkup(content ?? "")}</${tag}>`;
  });
  const size = `width="${round(width)}" height="${round(height)}" viewBox="0 0 ${round(width)} ${round(height)}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" aria-label="${escapeMarkup(title)}">${elements.join("")}</svg>`;
}
