/** The strict model of Yoeli and Brzozowski in one state: four values, and no stored charge. */
import { circuitOf, flood, HAS_0, HAS_1 } from "../network/flooding.ts";
import { N_TYPE, P_TYPE, type Stage, type Structure, type Switch } from "../network/network.ts";

export const [UNRELIABLE, FLOATING] = [2, 3];

export const DRIVES = ["proper", "any"] as const;
export type Drive = (typeof DRIVES)[number];

/** The switches that may carry a 0, and a 1. */
export function carriersOf(drive: Drive): [number, number] {
  return drive === "any" ? [N_TYPE | P_TYPE, N_TYPE | P_TYPE] : [N_TYPE, P_TYPE];
}

export interface Excitation {
  /** By net; meaningful for storage nodes. */
  values: Uint8Array;
  /** The first stage that has a fight. */
  fighting?: Stage;
}

/** `state` has a level for each source and key node. */
export function excite(structure: Structure, state: Uint8Array, drive: Drive): Excitation {
  const excitation: Excitation = { values: Uint8Array.from(state) };
  for (const stage of structure.stages) {
    const { circuit, signals } = circuitOf(structure, stage);
    const values = signals.map((net) => state[net]);
    const [any, low, high] = [N_TYPE | P_TYPE, ...carriersOf(drive)].map((types) =>
      flood(circuit, values, ({ gate, on, type }) => values[gate] === on && (type & types) !== 0),
    );
    if (any.hasFight) excitation.fighting ??= stage;
    stage.nodes.forEach((net, node) => {
      const [reached, byLow, byHigh] = [any, low, high].map((own) => own.reached[own.roots[node]]);
      excitation.values[net] =
        reached === 0
          ? FLOATING
          : reached === HAS_0 && byLow !== 0
            ? 0
            : reached === HAS_1 && byHigh !== 0
              ? 1
              : UNRELIABLE;
    });
  }
  return excitation;
}

/** A shortest conducting path from a net to a source at this level, as its switches. */
export function pathFrom(
  { isSource, network }: Structure,
  state: Uint8Array,
  start: number,
  level: number,
): Switch[] | undefined {
  const closed = network.switches.filter(({ gate, on }) => state[gate] === on);
  const paths = new Map<number, Switch[]>([[start, []]]);
  for (const [net, path] of paths) {
    if (net !== start && isSource[net]) {
      if (state[net] === level) return path;
      continue;
    }
    for (const own of closed.filter(({ ends }) => ends.includes(net))) {
      const other = own.ends[0] === net ? own.ends[1] : own.ends[0];
      if (!paths.has(other)) paths.set(other, [...path, own]);
    }
  }
  return undefined;
}

/** A shortest path from a source at 1 to one at 0. */
export function fightingPath(structure: Structure, state: Uint8Array, { switches }: Stage): Switch[] {
  const highs = new Set(
    switches.flatMap(({ ends }) => ends).filter((net) => structure.isSource[net] && state[net] === 1),
  );
  const paths = [...highs]
    .flatMap((net) => [pathFrom(structure, state, net, 0) ?? []])
    .filter(({ length }) => length > 0);
  return paths.sort((one, other) => one.length - other.length)[0];
}
