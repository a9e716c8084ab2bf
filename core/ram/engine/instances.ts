/** An instance is a fault with a placement: one address order of its roles, and one shape if it has shapes. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { range } from "../../engines/combinatorics.ts";
import {
  type Fault,
  type Layout,
  MAX_FREE_CELLS,
  type Place,
  type Shape,
  type Window,
} from "../faults/model.ts";
import { ordersAt } from "../faults/places.ts";
import type { Scope } from "./settings.ts";

const MAX_INSTANCES = 20_000_000;

/** The set of positions that a placement stands for. The cells are numbered in address order. */
export type Region =
  { kind: "anywhere"; cellCount: number; window?: Window } | Shape | { kind: "word"; bits: number[] };

export interface Placement {
  layout: Layout;
  /** The cell that each role takes. */
  slots: number[];
  region: Region;
  /** What follows the fault's id in that of the instance. */
  suffix: string;
  /** The key under which it is counted by shape, if any. */
  shape?: string;
}

export interface Instance {
  fault: Fault;
  placement: Placement;
}

export function instanceId({ fault, placement }: Instance): string {
  return fault.isByPosition ? fault.id : fault.id + placement.suffix;
}

const UNPLACED: Place[] = [{ kind: "anywhere" }];

function fits(region: Region, { size, at, cells }: Scope): boolean {
  if (region.kind === "anywhere")
    return region.cellCount <= (cells?.length ?? (size ? size.rows * size.cols : Infinity));
  if (region.kind === "word" || !size) return true;
  return (at?.row ?? 0) + region.height <= size.rows && (at?.column ?? 0) + region.width <= size.cols;
}

function checkOrderCount(place: Place, { roles }: Layout): void {
  const pinned = place.kind === "shape" ? place.cells.filter(({ role }) => role) : (place.order ?? []);
  if (roles.length - pinned.length > MAX_FREE_CELLS)
    throw limitError(
      `A fault of ${roles.length} cells has too many address orders; ${MAX_FREE_CELLS} cells may lie in any order.`,
      "Fix their order with @ (a1,a2,…), or put the fault on a neighbourhood.",
    );
}

function acrossWords(layout: Layout, places: Place[], scope: Scope): Placement[] {
  const { roles } = layout;
  const anywhere: Region = { kind: "anywhere", cellCount: roles.length };
  const bySuffix = new Map<string, Placement>();
  for (const place of places) {
    const window = place.kind === "anywhere" ? place.window : undefined;
    const region =
      place.kind === "shape" && !scope.cells ? place : window ? { ...anywhere, window } : anywhere;
    if (!fits(region, scope)) continue;
    checkOrderCount(place, layout);
    const isUnique = roles.length === 1 || (region.kind === "shape" && region.isNeighbourhood);
    const isNamedAnywhere = place.kind === "anywhere" && !place.order && !window && places !== UNPLACED;
    const shape =
      region.kind === "shape" && !region.isNeighbourhood
        ? region.name
        : isNamedAnywhere
          ? "anywhere"
          : undefined;
    for (const order of ordersAt(place, layout)) {
      const suffix = isUnique ? "" : ` @ ${region.kind === "shape" ? `${shape}:` : ""}${order.join("<")}`;
      bySuffix.set(suffix, {
        layout,
        slots: roles.map((role) => order.indexOf(role)),
        region,
        suffix,
        shape,
      });
    }
  }
  return [...bySuffix.values()];
}

function withinWord(layout: Layout, width: number): Placement[] {
  const [first, second] = layout.roles;
  const slots = [0, 1];
  return range(width).flatMap((firstBit) =>
    range(width)
      .filter((secondBit) => secondBit !== firstBit)
      .map((secondBit) => ({
        layout,
        slots,
        region: { kind: "word", bits: [firstBit, secondBit] },
        suffix: ` @ ${first}=b${firstBit},${second}=b${secondBit}`,
      })),
  );
}

function placementsOf(fault: Fault, scope: Scope): Placement[] {
  return fault.layouts.flatMap((layout) => {
    if (layout.aggressors && scope.aggressors !== "both" && scope.aggressors !== layout.aggressors) return [];
    const own = fault.places.length > 0 ? fault.places : UNPLACED;
    const places = layout.roles.length > 1 && !fault.isByPosition ? (scope.shapes ?? own) : own;
    const isFree = places.some((place) => place.kind === "anywhere" && !place.order && !place.window);
    const mayShareWord = isFree && layout.roles.length === 2 && fault.mechanism.kind === "primitives";
    return [
      ...(scope.words === "intra" ? [] : acrossWords(layout, places, scope)),
      ...(scope.words === "inter" || !mayShareWord ? [] : withinWord(layout, scope.width)),
    ];
  });
}

/** The instances of a fault list, numbered fault by fault. They do not depend on the test. */
export class InstanceList {
  /** The faults that have an instance, each with its placements; faults of one build share the list. */
  readonly entries: { fault: Fault; placements: Placement[] }[] = [];
  readonly count: number = 0;
  readonly faultsListed: number;

  constructor(faults: Fault[], scope: Scope) {
    this.faultsListed = faults.length;
    const known = new Map<Layout[], Map<Place[], Placement[]>>();
    for (const fault of faults) {
      const byPlaces = known.get(fault.layouts) ?? new Map<Place[], Placement[]>();
      const placements = byPlaces.get(fault.places) ?? placementsOf(fault, scope);
      known.set(fault.layouts, byPlaces.set(fault.places, placements));
      if (placements.length > 0) this.entries.push({ fault, placements });
      this.count += placements.length;
      if (this.count > MAX_INSTANCES) {
        throw limitError(
          `These faults have more than ${formatCount(MAX_INSTANCES)} instances.`,
          "Grade them in parts, or narrow them with --scope, --shapes or --aggressors.",
        );
      }
    }
  }

  *[Symbol.iterator](): Generator<Instance> {
    for (const { fault, placements } of this.entries)
      for (const placement of placements) yield { fault, placement };
  }

  find(id: string): Instance | undefined {
    for (const { fault, placements } of this.entries) {
      if (!id.startsWith(fault.id)) continue;
      const placement = placements.find((own) => instanceId({ fault, placement: own }) === id);
      if (placement) return { fault, placement };
    }
    return undefined;
  }
}
