/** What the bits of a pattern and of its response stand for. */
import { type Circuit, columnsOf, observedOf, type Scan } from "../circuit/model.ts";

export const LAUNCHES = ["loc", "los", "enhanced"] as const;

export interface Layout {
  circuit: Circuit;
  scan: Scan;
  vectors: 1 | 2;
  /** Where the states of a second vector come from: capture, shift, or the pattern. */
  launch: (typeof LAUNCHES)[number];
  /** Whether a second vector has the input ports of the first. */
  holdPi: boolean;
  /** Whether the output ports go unobserved. */
  maskPo: boolean;
}

/**
 * Patterns with their good responses, as strings of 0, 1 and X. A pattern has the columns of each vector in turn,
 * derived bits included; a response has one character for each of `observedNames`.
 */
export interface TestProgram extends Layout {
  patterns: string[];
  responses: string[];
}

export function columnNames({ circuit, scan }: Layout): string[] {
  return columnsOf(circuit, scan);
}

export function observedNames({ circuit, scan, maskPo }: Layout): string[] {
  return observedOf(circuit, scan).slice(maskPo ? circuit.outputs.length : 0);
}
