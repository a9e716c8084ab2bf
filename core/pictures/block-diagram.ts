/** Blocks in rows that wrap like text. A unit's state shows in its letter as well as its colour. */
import type { BlockDiagramView, UnitState } from "../analysis/block-diagram.ts";
import { clip } from "../text/names.ts";
import {
  type Box,
  circle,
  type Paint,
  path,
  rect,
  type Scene,
  type Shape,
  text,
  textWidth,
} from "./scene.ts";

const [UNIT, PITCH, PADDING, HEIGHT, GAP, ROW_GAP] = [13, 16, 8, 58, 14, 16];
const [MOST_UNITS, LONGEST_NAME] = [12, 20];
const LOOKS: Record<UnitState, Paint & { letter: string; meaning: string }> = {
  running: { fill: "accent", stroke: "accent", letter: "", meaning: "running" },
  hot: { fill: "bad-soft", stroke: "bad", letter: "H", meaning: "hot spare" },
  warm: { fill: "warning-soft", stroke: "warning", letter: "W", meaning: "warm spare" },
  cold: { fill: "surface", stroke: "edge", letter: "C", meaning: "cold spare" },
};

type Sign = UnitState | "voter";

function signShapes(sign: Sign, x: number, y: number): Shape[] {
  const letter = (content: string): Shape =>
    text(x + UNIT / 2, y, content, { size: 8, anchor: "middle", bold: true });
  if (sign === "voter")
    return [circle(x + UNIT / 2, y, UNIT / 2, { fill: "surface", stroke: "violet" }), letter("V")];
  const { fill, stroke, letter: content } = LOOKS[sign];
  return [rect({ x, y: y - UNIT / 2, width: UNIT, height: UNIT }, { fill, stroke }, 2), letter(content)];
}

export function blockDiagramScene(
  { title, isSeries, blocks }: BlockDiagramView,
  width: number,
  chosen?: string,
): Scene {
  const scene: Scene = { title, width, height: 0, shapes: [], targets: [] };
  const shown = new Set<Sign>();
  let before: Box | undefined;
  for (const { name, caption, units, hasVoter, detail, item } of blocks) {
    const signs: Sign[] = [...units.slice(0, MOST_UNITS), ...(hasVoter ? ["voter" as const] : [])];
    const label = clip(name, LONGEST_NAME);
    const wide =
      2 * PADDING + Math.max(textWidth(label), 0.9 * textWidth(caption, 10), signs.length * PITCH - 3);
    const next = before ? before.x + before.width + GAP : GAP;
    const wraps = before !== undefined && next + wide + GAP > width;
    const box = {
      x: wraps ? GAP : next,
      y: (before?.y ?? 1) + (wraps ? HEIGHT + ROW_GAP : 0),
      width: wide,
      height: HEIGHT,
    };
    const middle = box.y + HEIGHT / 2;
    if (isSeries) {
      const wire = wraps
        ? `M${next - GAP} ${middle - HEIGHT - ROW_GAP}h${GAP / 2}V${box.y - ROW_GAP / 2}H${GAP / 2}V${middle}H${GAP}`
        : `M${box.x - GAP} ${middle}h${GAP}`;
      scene.shapes.push(path(wire, { stroke: "edge" }, 1.25));
    }
    const isChosen = item !== undefined && item === chosen;
    scene.shapes.push(
      rect(box, { fill: isChosen ? "accent-soft" : "panel", stroke: isChosen ? "accent" : "edge" }, 5),
      text(box.x + PADDING, box.y + 11, label, { bold: true }),
      ...signs.flatMap((sign, index) => signShapes(sign, box.x + PADDING + index * PITCH, middle)),
      text(box.x + PADDING, box.y + HEIGHT - 11, caption, { size: 10, fill: "muted" }),
    );
    scene.targets.push({
      ...box,
      label: `${name}: ${detail}`,
      selects: item === undefined ? undefined : { item },
    });
    for (const sign of signs) shown.add(sign);
    before = box;
  }
  if (!before) return scene;
  if (isSeries)
    scene.shapes.push(
      path(`M${before.x + before.width} ${before.y + HEIGHT / 2}h${GAP}`, { stroke: "edge" }, 1.25),
    );
  let [x, y] = [GAP, before.y + HEIGHT + 16];
  for (const sign of [...Object.keys(LOOKS), "voter"] as Sign[]) {
    if (!shown.has(sign)) continue;
    const meaning = sign === "voter" ? "voter or control" : LOOKS[sign].meaning;
    const needed = PITCH + textWidth(meaning, 10) + 12;
    if (x + needed > width) [x, y] = [GAP, y + 18];
    scene.shapes.push(
      ...signShapes(sign, x, y),
      text(x + PITCH + 2, y, meaning, { size: 10, fill: "muted" }),
    );
    x += needed;
  }
  return { ...scene, height: y + 10 };
}
