/** Finds the bits of finished patterns that no fault needs, and fills them as the user asks. The coverage stays. */
import { countBits } from "../../engines/bits.ts";
import { listedPatterns } from "../patterns/patterns.ts";
import { TernarySimulator } from "../simulation/ternary.ts";
import type { PatternBuilder } from "./builder.ts";
import { type Cube, OPEN, textOf } from "./cubes.ts";
import type { Problem } from "./problem.ts";
import type { TestSet } from "./test-set.ts";

export const FILLS = ["random", "0", "1", "x", "adjacent"] as const;
export type Fill = (typeof FILLS)[number];

/** `adjacent` repeats the last bit that has a value, so that a scan chain switches little while it is loaded. */
function filled(cube: Cube, fill: Fill): Cube {
  if (fill === "x") return cube;
  let last = fill === "adjacent" ? (cube.find((bit) => bit !== OPEN) ?? 0) : Number(fill);
  return cube.map((bit) => (bit === OPEN ? last : fill === "adjacent" ? (last = bit) : bit));
}

/**
 * Each pattern keeps what it takes to detect the faults for which it is the last chance. The set is used up. A pattern
 * that would become one of `taken` stays as it is.
 */
export function refill(
  problem: Problem,
  builder: PatternBuilder,
  set: TestSet,
  fill: Fill,
  taken?: Set<string>,
): string[] {
  const simulator = new TernarySimulator(problem);
  const lacking = set.demands;
  const texts: string[] = [];
  for (let first = 0; first < set.slots.length; first += 32) {
    const lackedBefore = lacking.slice();
    const batch = set.slots.slice(first, first + 32).map((pattern, index) => {
      problem.checkpoint();
      const faults = set.essentialsOf(first + index);
      for (const fault of faults) lacking[fault]--;
      set.remove(first + index);
      builder.begin(pattern);
      const text = textOf(filled(builder.cubeFor(faults), fill));
      if (taken?.has(text)) return textOf(pattern as Cube);
      taken?.add(text);
      return text;
    });
    lacking.set(lackedBefore);
    const hits = simulator.simulate(
      listedPatterns(batch, problem.roles),
      0,
      set.faults.filter((fault) => lacking[fault] > 0),
    );
    for (let hit = 0; hit < hits.count; hit++) lacking[hits.faults[hit]] -= countBits(hits.masks[hit]);
    texts.push(...batch);
  }
  return texts;
}
