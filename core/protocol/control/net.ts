/** Control nets, after Keller and Yoeli: places, nodes of seven kinds, and the registers that they work on. */
import type { Span } from "../../text/scanner.ts";
import type { Formula } from "./expression.ts";

export const NODE_KINDS = ["op", "fork", "union", "choice", "join", "decide", "transform"] as const;
export type NodeKind = (typeof NODE_KINDS)[number];

export interface ControlNode {
  kind: NodeKind;
  /** As it is written, up to its last place: `fork p1 -> p2 p3`. */
  name: string;
  inputs: number[];
  outputs: number[];
  span: Span;
  device?: string;
  assignments: { register: number; value: Formula }[];
  condition?: Formula;
  /** Of a transform, one for each output: a 0, 1 or - for each input. */
  labels: string[];
}

export interface ControlNet {
  name: string;
  places: string[];
  registers: { name: string; width: number }[];
  nodes: ControlNode[];
  start: number;
  halt: number;
  assumptions: Formula[];
  requirements: Formula[];
  observed: number[];
}

export function readsOf({ assignments, condition }: ControlNode): number[] {
  return [...assignments.map(({ value }) => value), ...(condition ? [condition] : [])].flatMap(
    ({ reads }) => [...reads],
  );
}

export function writesOf({ assignments }: ControlNode): number[] {
  return assignments.map(({ register }) => register);
}
