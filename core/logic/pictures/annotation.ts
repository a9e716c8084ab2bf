/** What an analysis knows of a circuit, for its schematic to show. */
import type { Cell, Sink } from "../circuit/model.ts";
import type { Probe } from "../simulation/probe.ts";

/** The stem of a net, its branch to one sink, or a whole cell. */
export type Place = { net: number; sink?: Sink } | { cell: Cell };

export interface Annotation {
  /** The values, under a pattern in which the exploration's `flipped` columns are inverted already. */
  probe?: Probe;
  /** Whether a click on an input port or a flip-flop asks to flip it. */
  flips?: boolean;
  /** With a fault, the schematic shows its cone. The label is a few letters: "sa0". */
  fault?: { place: Place; label: string };
  /** All are shown, as far as there is room. */
  marks?: { place: Place; label: string }[];
  /** Observed points at which a fault's effect does not count. */
  unobserved?: "ports" | "flip-flops";
}
