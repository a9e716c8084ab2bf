/** The faults of a cell, by id, and the network that each makes of it. */
import { inputError } from "../../analysis/errors.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { combinations } from "../../engines/combinatorics.ts";
import { byCodePoint, type Cell, type Level, portsOf } from "../cell.ts";
import { joining, type Network, networkOf, structureOf } from "./network.ts";

export const FAULT_KINDS = ["input", "node", "open", "on", "key", "bridge"] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

export type Fault = { id: string } & (
  | { kind: "input" | "node" | "key"; net: number; level: Level }
  | { kind: "open" | "on"; transistor: string }
  | { kind: "bridge"; nets: [number, number] }
);

const LEVELS: Level[] = [0, 1];

function* faultsOfKind(cell: Cell, kind: FaultKind): Generator<Fault> {
  if (kind === "open" || kind === "on") {
    for (const { name } of cell.transistors) yield { id: `${kind}:${name}`, kind, transistor: name };
    return;
  }
  const { storageNodes, keyNodes } = structureOf(networkOf(cell));
  const named = (nets: number[]): { name: string; net: number }[] =>
    nets.map((net) => ({ name: cell.nets[net], net }));
  if (kind === "bridge") {
    const sites = [...portsOf(cell, "input"), ...named(storageNodes)].sort((one, other) =>
      byCodePoint(one.name, other.name),
    );
    for (const [one, other] of combinations(sites, 2))
      yield { id: `bridge:${one.name}:${other.name}`, kind, nets: [one.net, other.net] };
    return;
  }
  for (const { name, net } of kind === "input"
    ? portsOf(cell, "input")
    : named(kind === "node" ? storageNodes : keyNodes))
    for (const level of LEVELS) yield { id: `${kind}:${name}:${level}`, kind, net, level };
}

export function faultsOf(cell: Cell, kinds: readonly FaultKind[]): Fault[] {
  return FAULT_KINDS.filter((kind) => kinds.includes(kind)).flatMap((kind) => [...faultsOfKind(cell, kind)]);
}

/** In any letter case. A bridge may name its nets in either order, and a finger stands for its transistor. */
export function faultNamed(cell: Cell, id: string): Fault {
  const [written, ...site] = id.toLowerCase().split(":");
  const kind = FAULT_KINDS.find((own) => own === written);
  if (!kind)
    throw inputError(
      `Unknown fault "${id}".`,
      `Expected an id that begins with one of ${FAULT_KINDS.join(", ")}, such as open:MP1 or node:n1:0.`,
    );
  const merged = cell.transistors.find(({ fingers }) =>
    fingers.some((name) => name.toLowerCase() === site.join(":")),
  );
  const spellings = [site, kind === "bridge" ? site.toReversed() : [merged?.name.toLowerCase()]].map(
    (parts) => [kind, ...parts].join(":"),
  );
  const ids: string[] = [];
  for (const fault of faultsOfKind(cell, kind)) {
    if (spellings.includes(fault.id.toLowerCase())) return fault;
    if (ids.length < 10_000) ids.push(fault.id);
  }
  throw inputError(
    `${cell.name} has no fault "${id}".`,
    didYouMean(id, ids) ?? (ids.length > 0 ? `Its first of that kind is ${ids[0]}.` : undefined),
  );
}

export function withFault(network: Network, fault: Fault): Network {
  const { constants, switches, levels } = network;
  switch (fault.kind) {
    case "input":
    case "node":
      // A rail, or a net that an earlier fault holds, stays as it is.
      return { ...network, constants: constants.with(fault.net, constants[fault.net] ?? fault.level) };
    case "key":
      return {
        ...network,
        switches: switches.map((own) =>
          own.gate === fault.net ? { ...own, gate: levels[fault.level] } : own,
        ),
      };
    case "open":
      return { ...network, switches: switches.filter(({ name }) => name !== fault.transistor) };
    case "on":
      return {
        ...network,
        switches: switches.map((own) =>
          own.name === fault.transistor ? { ...own, gate: levels[own.on] } : own,
        ),
      };
    case "bridge":
      return { ...network, switches: [...switches, joining(network, fault.id, fault.nets)] };
  }
}
