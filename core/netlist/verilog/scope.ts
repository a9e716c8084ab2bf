/** The wires of one Verilog module, each a list of one-bit nets. */
import { range } from "../../engines/combinatorics.ts";
import { errorAt, type Span } from "../../text/scanner.ts";
import { checkSize, type Module } from "../design.ts";

export type Range = [left: number, right: number];

interface Wire {
  range: Range | undefined;
  /** From the left index to the right. */
  nets: number[];
}

function indices([left, right]: Range): number[] {
  return range(Math.abs(left - right) + 1).map((step) => (left > right ? left - step : left + step));
}

export class Scope {
  readonly module: Module;
  readonly #wires = new Map<string, Wire>();

  constructor(module: Module) {
    this.module = module;
  }

  /** A wire may be declared again, as a port and as a `wire` or `reg`, but not with another range. */
  declare(name: string, bounds: Range | undefined, span: Span): number[] {
    const known = this.#wires.get(name);
    if (known && bounds && known.range?.join() !== bounds.join()) {
      throw errorAt(
        span,
        `${name} was ${known.range ? `declared as [${known.range.join(":")}]` : "declared or used as one bit"} before`,
      );
    }
    if (known) return known.nets;
    checkSize(this.module.netNames.length + (bounds ? Math.abs(bounds[0] - bounds[1]) : 0), span);
    const names = bounds ? indices(bounds).map((index) => `${name}[${index}]`) : [name];
    const nets = names.map((bitName) => this.module.addNet(bitName));
    this.#wires.set(name, { range: bounds, nets });
    if (bounds) for (const net of nets) this.module.busBits.add(net);
    return nets;
  }

  /** A name that was never declared is a one-bit wire. */
  select(name: string, part: Range | undefined, span: Span): number[] {
    if (!part) return this.declare(name, undefined, span);
    const wire = this.#wires.get(name);
    if (!wire?.range)
      throw errorAt(span, `${name} is not a bus`, "Declare it with a range before it is used.");
    const [left, right] = wire.range;
    const [first, last] = part.map((index) => (left > right ? left - index : index - left));
    if (first < 0 || last >= wire.nets.length || first > last) {
      throw errorAt(
        span,
        `${name}[${[...new Set(part)].join(":")}] is not a part of ${name}[${left}:${right}]`,
      );
    }
    return wire.nets.slice(first, last + 1);
  }

  /** The escaped name `\a[1] ` keeps its backslash if there is also a bit 1 of a bus `a`. */
  tellEscapedNamesApart(): void {
    const { netNames } = this.module;
    const busBits = new Set([...this.module.busBits].map((net) => netNames[net]));
    for (const [name, { range: bounds, nets }] of this.#wires) {
      if (!bounds && busBits.has(name)) netNames[nets[0]] = `\\${name}`;
    }
  }
}
