import { widthOf } from "../function/model.ts";
import type { FrontPoint } from "./double.ts";

export function wiresOf(counts: number[], radix: number): number {
  return widthOf(counts[0], radix) + widthOf(counts[1], radix);
}

/** The fewest inputs of h, then the fewest entries, then the fewest classes of U. */
export function bestOf(points: FrontPoint[], radix: number): FrontPoint {
  const [wires, entries] = [
    ({ counts }: FrontPoint) => wiresOf(counts, radix),
    ({ counts }: FrontPoint) => counts[0] * counts[1],
  ];
  return points.toSorted((one, other) => wires(one) - wires(other) || entries(one) - entries(other))[0];
}
