/** States as strings of the shown variables. */
import { lookUp } from "../../analysis/lists.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { DIGITS } from "../../netlist/ternary.ts";
import { type Element, holdsState, netsByName, type Network } from "../network/model.ts";
import type { Probe } from "./compile.ts";
import type { Machine } from "./machine.ts";

/** A variable, or a net that `--show` names. */
export interface Shown {
  name: string;
  element?: Element;
  /** Absent for a module. */
  net?: number;
}

export const MOST_LISTED = 1000;

export function shownIn(network: Network, names: string[]): Shown[] {
  const entryOf = (element: Element): Shown => ({
    name: element.name,
    element,
    net: element.kind === "gate" ? element.outputs[0] : undefined,
  });
  const variables = network.elements.filter(holdsState);
  if (names.length === 0) return variables.filter(({ isHidden }) => !isHidden).map(entryOf);
  const known = new Map<string, Shown>([...netsByName(network)].map(([name, net]) => [name, { name, net }]));
  for (const element of variables) known.set(element.name, entryOf(element));
  return names.map((name) => lookUp("--show", "variable or net", name, known));
}

/** For a network of gates, from the value of each net. */
export function ternaryText(shown: Shown[], values: Uint8Array): string {
  let text = "";
  for (const { net } of shown) text += DIGITS[values[net as number]];
  return text;
}

export class Display {
  readonly shown: Shown[];
  readonly separator: string;
  /** For each shown entry, its variable, if it is one. */
  readonly variables: (number | undefined)[];
  /** The value of each shown entry; 0 for a module. */
  readonly probe: Probe;
  readonly #machine: Machine;

  constructor(machine: Machine, names: string[]) {
    const numbers = new Map(machine.variables.map(({ element }, variable) => [element, variable]));
    this.#machine = machine;
    this.shown = shownIn(machine.network, names);
    this.variables = this.shown.map(({ element }) => element && numbers.get(element));
    this.probe = machine.probe(this.shown.map(({ net }) => net ?? 0));
    const hasLongState = this.shown.some(
      ({ element }) => element?.kind === "module" && element.type.states.some(({ name }) => name.length > 1),
    );
    this.separator = hasLongState ? "," : "";
  }

  get names(): string[] {
    return this.shown.map(({ name }) => name);
  }

  valuesOf(state: Int32Array): string[] {
    const values = this.probe(state);
    return this.shown.map(({ element }, index) =>
      element?.kind === "module"
        ? element.type.states[valueOf(state, this.#machine.variables[this.variables[index] as number])].name
        : DIGITS[values[index]],
    );
  }

  textOf(state: Int32Array): string {
    return this.valuesOf(state).join(this.separator);
  }
}

/** Counts states, and keeps the first so many different strings. */
export class Listing {
  count = 0n;
  isTruncated = false;
  readonly #display: Display;
  readonly #texts = new Set<string>();

  constructor(display: Display) {
    this.#display = display;
  }

  add(state: Int32Array): void {
    this.count++;
    if (this.isTruncated) return;
    const text = this.#display.textOf(state);
    if (this.#texts.size < MOST_LISTED) this.#texts.add(text);
    else this.isTruncated = !this.#texts.has(text);
  }

  get texts(): string[] {
    return [...this.#texts].sort();
  }
}
