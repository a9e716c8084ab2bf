/** From a fail log to the faults that explain it, and from a test to how well it tells faults apart. */
import { exactInteger } from "../../analysis/format.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { type Instance, instanceId, type InstanceList } from "../engine/instances.ts";
import { detailFor, machineFor } from "../engine/machines.ts";
import { seesEdges } from "../engine/projection.ts";
import { Sites } from "../engine/sites.ts";
import { MAX_CELLS } from "../faults/model.ts";
import { phaseOfAddress } from "../march/program.ts";
import type { LoggedRead } from "./log.ts";
import { failuresAt, type Match, Matcher, type Setting } from "./matching.ts";

export interface CellRange {
  role: string;
  from: number;
  to: number;
  /** With words of several bits. */
  bits?: number[];
}

export interface Location {
  id: string;
  /** The first address that fails; null for a log without failures. */
  victim: number | null;
  /** Every cell of the fault. Not every address within a range need be possible. */
  cells: CellRange[];
  /** Those at which no read fails. */
  aggressors: CellRange[];
  positions: number | string;
}

export interface NearMiss {
  id: string;
  victim: number;
  missing: number;
  extra: number;
}

export interface Explanation {
  address: number;
  candidates: string[];
}

export interface Signature {
  signature: [element: number, op: number][];
  instances: string[];
}

const NEAREST = { addresses: 4, listed: 10 };
export const MOST_EXPLAINED = 10_000;

const isExact = ({ extra, missing }: Match): boolean => extra + missing === 0;
const maskOf = (bits: number[]): bigint => bits.reduce((mask, bit) => mask | (1n << BigInt(bit)), 0n);
const addressesOf = (log: LoggedRead[]): number[] => [...new Set(log.map(({ address }) => address))];

export function exactMatches(
  setting: Setting,
  instances: InstanceList | Instance[],
  log: LoggedRead[],
): Match[] {
  const [held, found] = [addressesOf(log), [] as Match[]];
  if (held.length > MAX_CELLS) return found;
  // Most instances of a wide word lie on other bits than those that were read wrongly.
  const wrong = log.reduce((mask, { wrongBits = 0n }) => mask | wrongBits, 0n);
  const possible = [...instances].filter(
    ({ placement: { region } }) => region.kind !== "word" || (wrong & ~maskOf(region.bits)) === 0n,
  );
  for (const match of new Matcher(setting, log).matches(possible, held))
    if (isExact(match)) found.push(match);
  return found;
}

export function locationsOf(
  matches: Match[],
  log: LoggedRead[],
  width: number,
): { locations: Location[]; positions: bigint } {
  const held = addressesOf(log);
  const sum = (some: Match[]): bigint => some.reduce((total, match) => total + match.count(), 0n);
  const keyOf = ({ instance, lowest }: Match): string =>
    `${instanceId(instance)} ${held.map((address) => lowest.indexOf(address)).join()}`;
  const locations = [...groupBy(matches, keyOf).values()].map((alike): Location => {
    const [{ instance }] = alike;
    const cells = instance.placement.layout.roles.map((role, cell): CellRange => {
      const bits = [...new Set(alike.flatMap((match) => match.bits[cell]))].sort((one, other) => one - other);
      return {
        role,
        from: alike.reduce((least, { lowest }) => Math.min(least, lowest[cell]), Infinity),
        to: alike.reduce((most, { highest }) => Math.max(most, highest[cell]), 0),
        bits: width > 1 && bits.length > 0 ? bits : undefined,
      };
    });
    const aggressors = cells.filter(
      ({ role, from, to }) =>
        role !== "v" && (from !== to || !held.includes(from) || instance.placement.region.kind === "word"),
    );
    return {
      id: instanceId(instance),
      victim: held.at(0) ?? null,
      cells,
      aggressors,
      positions: exactInteger(sum(alike)),
    };
  });
  return { locations, positions: sum(matches) };
}

/** Each instance at its best position on one of the addresses that fail most, the nearest first. */
export function nearestMatches(
  setting: Setting,
  instances: InstanceList | Instance[],
  log: LoggedRead[],
): [Match, number][] {
  const busiest = [...groupBy(log, ({ address }) => address)]
    .sort(([, one], [, other]) => other.length - one.length)
    .slice(0, NEAREST.addresses)
    .map(([address]) => address);
  const distance = ({ extra, missing }: Match): number => extra + missing;
  const [matcher, best] = [new Matcher(setting, log), new Map<string, [Match, number]>()];
  for (const held of [
    ...busiest.map((address) => [address]),
    ...(busiest.length > 1 ? [busiest.slice(0, 2)] : []),
  ]) {
    for (const match of matcher.matches(instances, held)) {
      const [id, explainsSome] = [instanceId(match.instance), match.missing < log.length];
      if (explainsSome && distance(match) < distance(best.get(id)?.[0] ?? { ...match, extra: Infinity }))
        best.set(id, [match, held[0]]);
    }
  }
  return [...best.values()]
    .sort(([one], [other]) => distance(one) - distance(other))
    .slice(0, NEAREST.listed);
}

/** One fault for each failing address. Addresses that fail alike, on one phase and as far from each edge, are worked out once. */
export function explanationsOf(
  setting: Setting,
  instances: InstanceList,
  log: LoggedRead[],
  into: Explanation[],
): void {
  const { program, size } = setting;
  const reach = instances.entries.reduce(
    (most, { placements }) =>
      placements.reduce(
        (own, { region, slots }) =>
          Math.max(own, region.kind === "shape" ? Math.max(region.height, region.width) : slots.length),
        most,
      ),
    1,
  );
  const nearEdge = (place: number, count: number, period: number): number[] =>
    [place, count - 1 - place].map((gap) => Math.min(gap, (reach + 1) * period));
  const known = new Map<string, string[]>();
  for (const [address, reads] of [...groupBy(log, (read) => read.address)].slice(0, MOST_EXPLAINED)) {
    const [row, column] = [Math.floor(address / size.cols), address % size.cols];
    const place = [
      row % program.tile.rows,
      column % program.tile.cols,
      phaseOfAddress(program, size, address),
      ...nearEdge(row, size.rows, program.tile.rows),
      ...nearEdge(column, size.cols, program.tile.cols),
    ];
    const key = [
      ...place,
      ...reads.map(({ element, op, wrongBits }) => `${element} ${op} ${wrongBits}`).sort(),
    ].join();
    if (!known.has(key))
      known.set(key, [
        ...new Set(exactMatches(setting, instances, reads).map(({ instance }) => instanceId(instance))),
      ]);
    into.push({ address, candidates: known.get(key) as string[] });
  }
}

/** The instances by the reads that they make fail from power-up 0, each at one position, away from the array's ends. */
export function signaturesOf(
  setting: Omit<Setting, "size">,
  instances: InstanceList,
  onProgress: (done: number) => void,
): Signature[] {
  const { program, settings, budget } = setting;
  const sites = new Sites(program, settings, budget);
  const groups = new Map<string, Signature>();
  let done = 0;
  for (const instance of instances) {
    onProgress(done++);
    const { fault, placement } = instance;
    const { region, slots, layout } = placement;
    const detail = detailFor(fault, settings.backToBack);
    const { positions } = sites.of(region, detail);
    const inner = positions.find(
      ({ geometry: { rows, cols }, addresses }) =>
        addresses[0] > 0 && (addresses.at(-1) ?? 0) < rows * cols - 1,
    );
    const { geometry, addresses } = (seesEdges(detail) && inner) || positions[0];
    const planes =
      fault.mechanism.kind === "decoder"
        ? sites.anyBit.map((bit) => slots.map(() => bit))
        : [slots.map((slot) => (region.kind === "word" ? region.bits[slot] : 0))];
    const machine = machineFor(fault, layout, settings.backToBack);
    const powerUp = machine.powerUpContents(settings.init ?? 0).slice(0, 1);
    const failures = planes.flatMap(
      (bits) =>
        failuresAt(
          machine,
          setting,
          { geometry, addresses: slots.map((slot) => addresses[slot]), bits },
          detail,
          powerUp,
        )[0],
    );
    const reads = new Map(
      failures.map(({ element, op }): [string, [number, number]] => [`${element} ${op}`, [element, op]]),
    );
    const signature = [...reads.values()].sort((one, other) => one[0] - other[0] || one[1] - other[1]);
    const group = groups.get(signature.join(" ")) ?? { signature, instances: [] };
    groups.set(signature.join(" "), group).get(signature.join(" "))?.instances.push(instanceId(instance));
  }
  return [...groups.values()];
}
