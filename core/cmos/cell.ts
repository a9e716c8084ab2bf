/** A subcircuit, flattened to transistors on numbered nets. */

export type Level = 0 | 1;
export type Polarity = "n" | "p";

export interface Transistor {
  name: string;
  polarity: Polarity;
  gate: number;
  /** Drain and source, which are interchangeable. */
  ends: [number, number];
  /** The rest changes nothing, and is kept to be shown and written. */
  bulk: number;
  model: string;
  parameters: string[];
  /** The names of the parallel devices that it stands for, its own first. */
  fingers: string[];
}

/** Its net has another name if a short joins it to a rail, an input or an earlier output. */
export interface Port {
  name: string;
  net: number;
  role: "input" | "output" | "rail";
}

export interface Cell {
  name: string;
  nets: string[];
  /** For each net that is a rail, its level. */
  rails: (Level | undefined)[];
  ports: Port[];
  transistors: Transistor[];
  /** Between opposite rails. */
  shorts: [number, number][];
  /** The transistors before fingers are merged. */
  deviceCount: number;
}

export function portsOf({ ports }: Cell, role: Port["role"]): Port[] {
  return ports.filter((port) => port.role === role);
}

export function namesOf(cell: Cell, role: Port["role"]): string[] {
  return portsOf(cell, role).map(({ name }) => name);
}

export function byCodePoint(one: string, other: string): number {
  for (let place = 0; place < one.length && place < other.length; place++) {
    const difference = (one.codePointAt(place) as number) - (other.codePointAt(place) as number);
    if (difference !== 0) return difference;
  }
  return one.length - other.length;
}
