/** A fault type, and the sites at which it has instances. */
import type { Behaviour, CellAt } from "../engine/behaviour.ts";
import type { PrefixLogic } from "../engine/prefix-logic.ts";
import type { Cam } from "../model.ts";

/** Which words, or columns, an instance involves. */
export type Axis =
  | { kind: "none" }
  /** One, and those at some offsets from it; the first offset is 0. Past an edge there is no instance, unless it `isClipped`. */
  | { kind: "window"; offsets: number[]; isClipped?: boolean }
  /** Any two, in order. */
  | { kind: "pair"; mayCoincide: boolean };

export const WHOLE: Axis = { kind: "none" };
export const EACH: Axis = { kind: "window", offsets: [0] };

/** In a clipped window, in place of a word or column past the edge. */
export const OUTSIDE = -1;

/** One instance for each choice of words and each of columns. What it does must depend on the two lists alone. */
export interface SiteFamily {
  words: Axis;
  columns: Axis;
  /** Whether its name has a second cell, from the last of its words and of its columns. */
  isOfTwoCells?: boolean;
  /** Whether it remembers keys, so that the order of compares matters to it. */
  remembersKeys?: boolean;
  behaviour(words: number[], columns: number[]): Behaviour;
}

/** Instances in the logic round the array, which depend on the addresses themselves. */
export interface ListedFamily {
  count: number;
  site(index: number): string;
  behaviour(index: number): Behaviour;
}

export type Family = SiteFamily | ListedFamily;

export interface FaultType {
  name: string;
  families: Family[];
}

export interface Library {
  /** As it was written. */
  name: string;
  types: FaultType[];
}

/** What the instances of a library depend on. */
export interface Design {
  cam: Cam;
  prefixLogic(): PrefixLogic;
}

export interface Fault {
  id: string;
  type: string;
  /** The cells, row or column of its name. */
  site: Partial<CellAt>[];
  behaviour: Behaviour;
}

export function isListed(family: Family): family is ListedFamily {
  return "count" in family;
}
