/**
 * Splits a request into searches. Couplings within a word that solid data cannot show get a test of their own, which is
 * run once for each further standard background.
 */
import { range } from "../../engines/combinatorics.ts";
import type { Instance } from "../engine/instances.ts";
import { readBackgrounds } from "../march/backgrounds.ts";
import { bitOf } from "../march/program.ts";
import { isBeyondSolidTests } from "./bounds.ts";
import type { Lane, Lanes, Target } from "./lanes.ts";

export interface Part {
  targets: Target[];
  /** Its elements are written out once with each of these words for 0. */
  words: string[];
}

export interface Parts {
  /** The first is for solid data. */
  parts: Part[];
  /** Whether each target had only one background that it could be detected under, so that a bound on one holds for all. */
  isForced: boolean;
}

/** `given` are the backgrounds for which the whole test will be run, if the user has named any. */
export function partsOf(
  instances: Instance[],
  lanes: Lanes,
  width: number,
  given: string[] | undefined,
): Parts {
  const backgrounds = given ?? readBackgrounds("standard", width);
  const parts: Part[] = [
    { targets: [], words: ["0"] },
    { targets: [], words: backgrounds.slice(1) },
  ];
  const uniform = backgrounds.find((word) => /^(0+|1+)$/.test(word));
  // Pairs of bits that see the same data are one target.
  const taken = new Set<Lane>();
  const beyond = new Map<Lane, boolean>();
  const isDetectable = (target: Target): boolean => {
    const lane = lanes.laneOf(target);
    if (!beyond.has(lane)) beyond.set(lane, isBeyondSolidTests(lane, lanes.siteOf(target, false)));
    return !beyond.get(lane);
  };
  for (const instance of instances) {
    const { region, slots } = instance.placement;
    if (region.kind !== "word") {
      const all = (1 << slots.length) - 1;
      for (const inverted of uniform ? [uniform[0] === "1" ? all : 0] : range(all + 1))
        parts[0].targets.push({ ...instance, inverted });
      continue;
    }
    const choices = backgrounds.map((word) => ({
      ...instance,
      inverted: bitOf(word, region.bits[0]) | (bitOf(word, region.bits[1]) << 1),
    }));
    const choice = Math.max(0, choices.findIndex(isDetectable));
    const lane = lanes.laneOf(choices[choice]);
    if (!taken.has(lane)) parts[given || choice === 0 ? 0 : 1].targets.push(choices[choice]);
    taken.add(lane);
  }
  return {
    parts: parts.filter(({ targets }) => targets.length > 0),
    isForced: taken.size === 0 && (given?.length ?? 1) === 1 && uniform !== undefined,
  };
}
