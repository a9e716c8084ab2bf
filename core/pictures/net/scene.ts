/** A placed net with its tokens at one step. It answers the pointer as a schematic does. */
import type { NetNode, NetState, NetView } from "../../analysis/net-view.ts";
import { plural } from "../../analysis/format.ts";
import {
  arrowAt,
  type Box,
  circle,
  type Paint,
  path,
  type Point,
  rect,
  round,
  type Shape,
  stepsThrough,
  text,
} from "../scene.ts";
import type { Handle } from "../schematic/nodes.ts";
import type { SchematicScene } from "../schematic/scene.ts";
import type { Colour } from "../theme.ts";
import { captionOf, DETAIL_SIZE, LABEL_SIZE, type NetPlacement, type PlacedArc, RADIUS } from "./layout.ts";

/** Inputs red and outputs blue, as is the custom. Inputs are underlined too. */
const ROLE_COLOURS: Record<NonNullable<NetNode["role"]>, Colour> = {
  input: "bad",
  output: "accent",
  internal: "good",
  dummy: "muted",
};
const [ENABLED, LIT]: Paint[] = [
  { fill: "warning-soft", stroke: "warning" },
  { fill: "accent-soft", stroke: "accent" },
];
const CORNER = 10;

function middleOf({ x, y, width, height }: Box): Point {
  return [x + width / 2, y + height / 2];
}

function towards([x, y]: Point, [toX, toY]: Point, distance: number): Point {
  const share = Math.min(0.5, distance / (Math.hypot(toX - x, toY - y) || 1));
  return [x + share * (toX - x), y + share * (toY - y)];
}

function smoothed(points: Point[]): string {
  const corners = points.slice(1, -1).map((corner, index) => {
    const [before, behind] = [points[index], points[index + 2]].map((other) =>
      towards(corner, other, CORNER).map(round).join(" "),
    );
    return `L${before}Q${corner.map(round).join(" ")} ${behind}`;
  });
  return `${stepsThrough(points.slice(0, 1))}${corners.join("")}L${points[points.length - 1].map(round).join(" ")}`;
}

/** The middle of its longest stretch, which no rounded corner reaches. */
function halfway(points: Point[]): Point {
  const lengths = points
    .slice(1)
    .map(([x, y], index) => Math.hypot(x - points[index][0], y - points[index][1]));
  const longest = lengths.indexOf(Math.max(...lengths));
  return towards(points[longest], points[longest + 1], Infinity);
}

function tokenShapes([x, y]: Point, count: number): Shape[] {
  if (count <= 1) return count === 0 ? [] : [circle(x, y, 4, { fill: "text" })];
  return [
    circle(x, y, 7, { fill: "text" }),
    text(x, y, String(count), { size: 8, bold: true, anchor: "middle", fill: "surface" }),
  ];
}

function nodeShapes(
  { kind, label, detail, role }: NetNode,
  box: Box,
  tokens: number,
  paint?: Paint,
): Shape[] {
  const [x, y] = middleOf(box);
  const small = { size: DETAIL_SIZE, fill: "muted" } as const;
  if (kind === "place")
    return [
      circle(x, y, RADIUS, paint ?? { fill: "surface", stroke: "text" }),
      text(x + RADIUS + 3, y, captionOf(label), small),
      ...tokenShapes([x, y], tokens),
    ];
  if (kind === "state")
    return [
      rect(
        box,
        tokens > 0 ? { fill: "text", stroke: "text" } : { fill: "panel", stroke: "edge" },
        RADIUS + 1,
      ),
      text(x, y, captionOf(label), {
        size: DETAIL_SIZE,
        anchor: "middle",
        bold: tokens > 0,
        fill: tokens > 0 ? "surface" : "text",
      }),
    ];
  const caption = text(x, detail ? y - 6 : y, captionOf(label), {
    size: LABEL_SIZE,
    anchor: "middle",
    mono: true,
    fill: role ? ROLE_COLOURS[role] : "text",
  });
  if (role === "input") caption.attributes["text-decoration"] = "underline";
  return [
    rect(box, paint ?? { fill: "panel", stroke: "line" }, 3, paint ? 1.75 : 1),
    caption,
    ...(detail ? [text(x, y + 7, captionOf(detail), { ...small, anchor: "middle" })] : []),
  ];
}

/** ELK ends an arc on the box round a circle, so it is drawn on to the circle itself. */
function fitted({ points }: PlacedArc, circles: Box[]): Point[] {
  return points.map((point, index) => {
    const isEnd = index === 0 || index === points.length - 1;
    const box =
      isEnd &&
      circles.find((own) =>
        middleOf(own).every((middle, axis) => Math.abs(point[axis] - middle) <= RADIUS + 0.5),
      );
    if (!box) return point;
    const [[x, y], [nextX, nextY]] = [middleOf(box), points[index === 0 ? 1 : index - 1]];
    const share = RADIUS / (Math.hypot(nextX - x, nextY - y) || 1);
    return [x + share * (nextX - x), y + share * (nextY - y)];
  });
}

export function netScene(view: NetView, placement: NetPlacement, state?: NetState): SchematicScene {
  const { tokens: marking = [], enabled = [], lit = [] } = state ?? {};
  const tokens = new Map(marking);
  const [shapes, over, handles] = [[] as Shape[], [] as Shape[], [] as Handle[]];
  const circles = placement.nodes.flatMap((box, node) =>
    box && view.nodes[node].kind === "place" ? [box] : [],
  );
  const firing = (event: string | undefined): Pick<Handle, "action"> =>
    event === undefined ? {} : { action: { list: "fired", name: event } };

  for (const placed of placement.arcs) {
    const { arc, place, label } = placed;
    const points = fitted(placed, circles);
    const event = enabled.find((move) => move.arc !== undefined && move.arc === arc)?.event;
    const stroke = event === undefined ? "edge" : "warning";
    shapes.push(
      path(smoothed(points), { stroke }, event === undefined ? 1 : 1.75),
      arrowAt(points[points.length - 1], points[points.length - 2], { fill: stroke, stroke }),
    );
    if (place !== undefined) over.push(...tokenShapes(halfway(points), tokens.get(place) ?? 0));
    if (!label || arc === undefined) continue;
    const written = view.arcs[arc].label ?? "";
    over.push(
      rect(label, event === undefined ? { fill: "surface" } : ENABLED, 2),
      text(...middleOf(label), captionOf(written), { size: DETAIL_SIZE, anchor: "middle", mono: true }),
    );
    if (event !== undefined)
      handles.push({
        ...label,
        id: `arc ${arc}`,
        label: `${written}, enabled. Click to fire it.`,
        isLit: true,
        ...firing(event),
      });
  }
  view.nodes.forEach((node, index) => {
    const [box, count] = [placement.nodes[index], tokens.get(index) ?? 0];
    if (!box) return;
    const event = enabled.find((move) => move.node === index)?.event;
    shapes.push(
      ...nodeShapes(node, box, count, event !== undefined ? ENABLED : lit.includes(index) ? LIT : undefined),
    );
    const facts = [
      [node.role, node.kind, node.label].filter(Boolean).join(" "),
      node.detail,
      count > 0 && (node.kind === "state" ? "present" : `with ${plural(count, "token")}`),
      event !== undefined && "enabled. Click to fire it",
    ];
    const isLit = event !== undefined || count > 0 || lit.includes(index);
    handles.push({
      ...box,
      id: `node ${index}`,
      label: `${facts.filter(Boolean).join(", ")}.`,
      isLit,
      ...firing(event),
    });
  });
  const { width, height } = placement;
  return {
    title: view.title,
    width,
    height,
    shapes: [...shapes, ...over],
    targets: [],
    handles,
    courses: [],
    branches: [],
  };
}
