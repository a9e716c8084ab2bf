import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { Bit, Place, Shape } from "../faults/model.ts";
import type { Direction, Order } from "../march/model.ts";
import type { Geometry } from "../march/program.ts";
import type { BackToBack } from "./machines.ts";

/** Which instances of a fault are counted, and which positions each stands for. */
export interface Scope {
  width: number;
  /** Without a size, a result holds for every large enough array. */
  size: Geometry | undefined;
  neighbourhood: Shape;
  /** The top left of each shape's picture. */
  at?: { row: number; column: number };
  /** The only addresses that a fault may have, ascending; shapes then do not count. */
  cells?: number[];
  /** In place of the places of each fault of several cells. */
  shapes?: Place[];
  aggressors: "both" | "shared" | "distinct";
  words: "both" | "inter" | "intra";
}

export interface Settings extends Scope {
  /** What every cell holds at power-up; undefined for any contents. */
  init?: Bit;
  /** Which way a ⇕ element may run. */
  any: Direction | "both";
  backToBack: BackToBack;
}

export function directionsOf(order: Order, any: Settings["any"]): Direction[] {
  if (order !== "any") return [order];
  return any === "both" ? ["up", "down"] : [any];
}

const CHECK_INTERVAL = 1024;

/** Counts what a search stores, and lets a long one be cancelled. */
export class Budget {
  readonly checkpoint: () => void;
  readonly #limit: number;
  #spent = 0;

  constructor(limit: number, checkpoint: () => void) {
    this.#limit = limit;
    this.checkpoint = checkpoint;
  }

  spend(): void {
    if (++this.#spent % CHECK_INTERVAL === 0) this.checkpoint();
    if (this.#spent <= this.#limit) return;
    throw limitError(
      `The cells of a fault can see this test in more than ${formatCount(this.#limit)} different ways.`,
      "Raise the limit with --max-states, or narrow the positions with --shapes, --at or --cells.",
    );
  }
}
