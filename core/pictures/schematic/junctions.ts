import type { Point } from "../scene.ts";

const TOLERANCE = 0.3;

/** The ways in which a segment leaves a point that lies on it, as bits: left, right, up, down. */
function waysFrom([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [left, right] = [Math.min(fromX, toX) - x, Math.max(fromX, toX) - x];
  const [top, bottom] = [Math.min(fromY, toY) - y, Math.max(fromY, toY) - y];
  if (left > TOLERANCE || right < -TOLERANCE || top > TOLERANCE || bottom < -TOLERANCE) return 0;
  return [-left, right, -top, bottom].reduce(
    (ways, reach, way) => (reach > TOLERANCE ? ways | (1 << way) : ways),
    0,
  );
}

/** Where the orthogonal wires of one net part: the corners from which they run three or four ways. */
export function junctionsOf(wires: Point[][]): Point[] {
  if (wires.length < 2) return [];
  const corners = new Map(wires.flat().map((point) => [point.map(Math.round).join(), point]));
  return [...corners.values()].filter((corner) => {
    let ways = 0;
    for (const points of wires)
      for (let step = 1; step < points.length; step++)
        ways |= waysFrom(corner, points[step - 1], points[step]);
    return [1, 2, 4, 8].filter((way) => ways & way).length >= 3;
  });
}
