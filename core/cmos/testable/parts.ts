/** Stages as Brzozowski's testable cell needs them: one node between a p-part and an n-part, and the three assumptions. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { Bdd, FALSE, TRUE } from "../../engines/bdd/manager.ts";
import type { Budget } from "../../engines/budget.ts";
import { N_TYPE, P_TYPE, type Stage, type Structure, type Switch } from "../network/network.ts";

const MOST_TIE_SETS = 100_000;

export interface SplitStage {
  /** Its one state node. */
  node: number;
  /** The n-part, and the p-part: by the level that they pull to. */
  parts: [Switch[], Switch[]];
}

/** The stage in its two parts, or why it has not that form. */
export function split(
  { network, isSource, isState }: Structure,
  { nodes, switches }: Stage,
): SplitStage | string {
  const { names, constants } = network;
  const states = nodes.filter((net) => isState[net]);
  if (states.length === 0) return "none of its nodes gates a transistor or is an output";
  if (states.length > 1) return "several of its nodes gate a transistor or are outputs";
  const short = switches.find(({ type }) => type !== N_TYPE && type !== P_TYPE);
  if (short) return `${short.name} is not a transistor`;
  const parts = [N_TYPE, P_TYPE].map((type) =>
    switches.filter((own) => own.type === type),
  ) as SplitStage["parts"];
  for (const [level, part] of parts.entries()) {
    const stray = part.find(({ ends }) => ends.some((net) => isSource[net] && constants[net] !== level));
    if (stray) return `${stray.name} joins it to ${names[stray.ends.find((net) => isSource[net]) as number]}`;
    if (!part.some(({ ends }) => ends.some((net) => isSource[net])))
      return `it has no ${"np"[level]}-part to a ${level === 0 ? "low" : "high"} rail`;
  }
  const inNPart = new Set(parts[0].flatMap(({ ends }) => ends));
  const shared = parts[1].flatMap(({ ends }) => ends).find((net) => net !== states[0] && inNPart.has(net));
  return shared === undefined ? { node: states[0], parts } : `its two parts share ${names[shared]}`;
}

/** A transistor between two rails of one level, as in a decoupling cell, does nothing and belongs to no stage. */
export function stagesOf({ stages, network: { constants } }: Structure): Stage[] {
  return stages.filter(
    ({ nodes, switches: [own] }) =>
      nodes.length > 0 ||
      own.ends.some((net) => constants[net] === undefined || constants[net] !== constants[own.ends[0]]),
  );
}

/** A stage's gate signals are taken as independent variables. */
export class StageFunctions {
  readonly #bdd: Bdd;
  readonly #signals: number[];
  readonly #stage: SplitStage;
  readonly #structure: Structure;
  /** For each part, where it conducts, and where each of its inner nodes is joined to the stage's node. */
  readonly #parts: { conducts: number; joined: Map<number, number> }[];

  constructor(structure: Structure, stage: SplitStage, budget: Budget) {
    [this.#structure, this.#stage] = [structure, stage];
    const { constants } = structure.network;
    this.#signals = [...new Set(stage.parts.flat().map(({ gate }) => gate))].filter(
      (net) => constants[net] === undefined,
    );
    this.#bdd = new Bdd(this.#signals.length, budget);
    this.#parts = stage.parts.map((part) => this.#flood(part));
  }

  get isComplementary(): boolean {
    return this.#bdd.xor(this.#parts[0].conducts, this.#parts[1].conducts) === TRUE;
  }

  uselessSignals(): number[] {
    const support = new Set(this.#parts.flatMap(({ conducts }) => this.#bdd.support(conducts)));
    return this.#signals.filter((_, level) => !support.has(level));
  }

  uselessNodes(): number[] {
    return this.#parts.flatMap(({ conducts, joined }) =>
      [...joined].filter(([, where]) => this.#bdd.without(where, conducts) === FALSE).map(([net]) => net),
    );
  }

  inessentialSwitches(): Switch[] {
    return this.#stage.parts.flatMap((part) => {
      const tieSets = this.#tieSets(part);
      const { constants } = this.#structure.network;
      const isEssential = (tieSet: Switch[]): boolean => {
        const signals = new Set(tieSet.map(({ gate }) => gate));
        const conducts = ({ gate, on }: Switch): boolean =>
          constants[gate] === undefined ? signals.has(gate) : constants[gate] === on;
        return tieSet.every(conducts) && this.#tieSets(part.filter(conducts), 2).length === 1;
      };
      const essential = new Set(tieSets.filter(isEssential).flat());
      return part.filter((own) => !essential.has(own));
    });
  }

  #flood(part: Switch[]): { conducts: number; joined: Map<number, number> } {
    const [bdd, { isSource, network }, { node }] = [this.#bdd, this.#structure, this.#stage];
    const reach = new Map(part.flatMap(({ ends }) => ends).map((net) => [net, FALSE])).set(node, TRUE);
    const closed = ({ gate, on }: Switch): number =>
      network.constants[gate] === undefined
        ? bdd.literal(this.#signals.indexOf(gate), on)
        : Number(network.constants[gate] === on);
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const own of part) {
        for (const [from, to] of [own.ends, own.ends.toReversed()].filter(([net]) => !isSource[net])) {
          const old = reach.get(to) as number;
          reach.set(to, bdd.or(old, bdd.and(closed(own), reach.get(from) as number)));
          hasGrown ||= reach.get(to) !== old;
        }
      }
    }
    return {
      conducts: bdd.any([...reach].filter(([net]) => isSource[net]).map(([, where]) => where)),
      joined: new Map([...reach].filter(([net]) => !isSource[net] && net !== node)),
    };
  }

  /** The simple paths from the stage's node to a rail, up to `enough` of them. */
  #tieSets(part: Switch[], enough = Infinity): Switch[][] {
    const found: Switch[][] = [];
    let steps = 0;
    const extend = (nets: number[], path: Switch[]): void => {
      if (++steps > MOST_TIE_SETS)
        throw limitError(
          `The stage of ${this.#structure.network.names[this.#stage.node]} has more than ${formatCount(MOST_TIE_SETS)} paths.`,
        );
      const net = nets[nets.length - 1];
      if (this.#structure.isSource[net]) return void found.push(path);
      for (const own of part) {
        const other = own.ends[0] === net ? own.ends[1] : own.ends[0];
        if (own.ends.includes(net) && !nets.includes(other) && found.length < enough)
          extend([...nets, other], [...path, own]);
      }
    };
    extend([this.#stage.node], []);
    return found;
  }
}

/** Whether the cell is well-formed by its design alone. */
export function isComplementaryDesign(structure: Structure, budget: Budget): boolean {
  return stagesOf(structure).every((stage) => {
    const parts = split(structure, stage);
    return typeof parts !== "string" && new StageFunctions(structure, parts, budget).isComplementary;
  });
}
