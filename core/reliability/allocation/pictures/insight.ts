/** What the pictures of a design need beyond its figures. */
import type { UnitState } from "../../../analysis/block-diagram.ts";
import { CERTAIN, type Chance } from "../../chance.ts";
import { chainOf, chanceOfPart, factorOf, isVoting, objectionTo } from "../kinds.ts";
import { chanceOfMix, type Design, type Option } from "../problem.ts";
import type { StageChain } from "../stages.ts";
import type { System } from "../system.ts";

export interface BlockInsight {
  units: UnitState[];
  hasVoter: boolean;
  /** Absent for a mix of rows. */
  chain?: StageChain;
  /** The share of the system's risk that would go if this subsystem never failed. */
  share: number;
  /** The risk that its next valid count saves, for each unit of cost. */
  gain?: number;
}

export interface Insight {
  isSeries: boolean;
  blocks: BlockInsight[];
  hours?: number;
  /** The unreliability at multiples of the mission. */
  ageing: [missions: number, unreliability: number][];
}

const MISSIONS = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 1.75, 2];

function unitsOf({ part: { kind, need }, count }: Option): UnitState[] {
  const running = kind === "active" || kind === "nmr" || kind === "chain" ? count : isVoting(kind) ? 3 : need;
  const firstSpare = kind === "hot" || kind === "warm" ? kind : "cold";
  return Array.from({ length: count }, (_, unit) =>
    unit < running ? "running" : unit === running ? firstSpare : "cold",
  );
}

export function insightInto(system: System, design: Design, hours: number | undefined): Insight {
  const chances = design.map(({ chance }) => chance);
  const whole = system.chanceOf(chances);
  const saved = (subsystem: number, chance: Chance): number => {
    const own = chances[subsystem];
    if (system.structure || own.up === 0)
      return whole.down - system.chanceOf(chances.with(subsystem, chance)).down;
    return ((own.down - chance.down) * whole.up) / own.up;
  };
  const blocks = design.map((option, subsystem): BlockInsight => {
    const { part, count, mix, uses } = option;
    const next = mix ? undefined : [count + 1, count + 2].find((more) => !objectionTo(part, more));
    const price = next === undefined ? 0 : system.costOf((uses[0] / count) * (next - count));
    const factor = factorOf(part, count);
    return {
      units: unitsOf(option),
      hasVoter: factor !== undefined && (part.kind !== "chain" || part.factors.beta !== undefined),
      chain: mix ? undefined : chainOf(part, count),
      share: whole.down > 0 ? saved(subsystem, CERTAIN) / whole.down : 0,
      gain: next !== undefined && price > 0 ? saved(subsystem, chanceOfPart(part, next)) / price : undefined,
    };
  });
  const ageing = MISSIONS.map((missions): [number, number] => [
    missions,
    system.chanceOf(
      design.map(({ part, count, mix }) =>
        mix ? chanceOfMix(mix, missions) : chanceOfPart(part, count, missions),
      ),
    ).down,
  ]);
  return { isSeries: !system.structure, blocks, hours, ageing };
}
