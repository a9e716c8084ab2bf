/** What an analysis knows of a circuit, for its schematic to show. */
import type { FaultPlace } from "../faults/model.ts";
import type { Probe } from "../simulation/probe.ts";

export interface Annotation {
  /** The values, under a pattern in which the exploration's `flipped` columns are inverted already. */
  probe?: Probe;
  /** The values before anything was flipped. They choose the fault's cone, so that it stays put. */
  unflipped?: Probe;
  /** Whether a click on an input port or a flip-flop asks to flip it. */
  flips?: boolean;
  /** With a fault, the schematic shows its cone. The label is a few letters: "sa0". */
  fault?: { place: FaultPlace; label: string };
  /** All are shown, as far as there is room. */
  marks?: { place: FaultPlace; label: string }[];
  /** Observed points at which a fault's effect does not count. */
  unobserved?: "ports" | "flip-flops";
}
