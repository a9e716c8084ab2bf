/** A graph as a file gives it, before any probability is settled. */
import type { Span } from "../../text/scanner.ts";
import type { Value } from "../reading/values.ts";

/** By name, in lower case. */
export type Attributes = Map<string, Value>;

export interface Part {
  name: string;
  span: Span;
  attributes: Attributes;
}

export interface Ends {
  from: number;
  to: number;
  isOneWay: boolean;
}

export class Topology {
  /** By first appearance. */
  readonly nodes: Part[] = [];
  readonly links: (Part & Ends)[] = [];
  readonly #numbers = new Map<string, number>();

  find(name: string): number | undefined {
    return this.#numbers.get(name);
  }

  /** A new node starts with the `defaults`. */
  node(name: string, span: Span, defaults?: Attributes): number {
    if (!this.#numbers.has(name))
      this.#numbers.set(name, this.nodes.push({ name, span, attributes: new Map(defaults) }) - 1);
    return this.#numbers.get(name) as number;
  }

  describe(node: number, attributes: Attributes): void {
    for (const [key, value] of attributes) this.nodes[node].attributes.set(key, value);
  }

  link(ends: Ends, span: Span, attributes: Attributes): void {
    const name = attributes.get("name")?.text ?? `e${this.links.length + 1}`;
    this.links.push({ ...ends, name, span, attributes });
  }
}

export function labelOf({ name, attributes }: Part): string {
  return attributes.get("label")?.text || name;
}
