import type { RankingView } from "../analysis/ranking.ts";
import { clip } from "../text/names.ts";
import { path, rect, round, type Scene, text, textWidth } from "./scene.ts";

const [ROW, LONGEST_LABEL, LEAST_BAR] = [21, 24, 60];

export function rankingScene({ title, rows }: RankingView, width: number): Scene {
  const widest = (texts: string[]): number => Math.max(0, ...texts.map((own) => textWidth(own))) + 12;
  const labels = rows.map(({ label }) => clip(label, LONGEST_LABEL));
  const [left, right] = [widest(labels), widest(rows.map((row) => row.text))];
  const room = Math.max(LEAST_BAR, width - left - right);
  const greatest = Math.max(...rows.map(({ value, spread = 0 }) => value + spread)) || 1;
  const toX = (value: number): number => round(left + (room * Math.max(0, value)) / greatest);
  const shapes = rows.flatMap(({ value, spread, text: written }, index) => {
    const y = (index + 0.5) * ROW;
    const [from, to] = [-1, 1].map((side) => toX(value + side * (spread ?? 0)));
    return [
      text(2, y, labels[index]),
      rect({ x: left, y: y - 4.5, width: toX(value) - left, height: 9 }, { fill: "accent" }, 2),
      ...(spread ? [path(`M${from} ${y - 6}v12m0 -6H${to}m0 -6v12`, { stroke: "text" })] : []),
      text(left + room + right - 2, y, written, { anchor: "end", fill: "muted" }),
    ];
  });
  const whole = left + room + right;
  const targets = rows.map((row, index) => ({
    x: 0,
    y: index * ROW,
    width: whole,
    height: ROW,
    label: `${row.label}: ${row.text}`,
  }));
  return { title, width: whole, height: rows.length * ROW, shapes, targets };
}
