/** The cells and output ports that a schematic shows. */

import { type Cell, type Circuit, connectedOutputs, type Sink } from "../circuit/model.ts";

/** Layout takes seconds beyond this, and the picture is a maze. */
export const MOST_CELLS = 300;
const READERS_AT_A_TIME = 8;

export class Cone {
  readonly circuit: Circuit;
  readonly cells = new Set<Cell>();
  readonly ports = new Set<string>();
  /** Nets to show even if nothing in the cone reads or drives them. */
  readonly nets = new Set<number>();
  /** Whether something was left out for want of room. */
  isFull = false;
  readonly #drivers: (Cell | undefined)[];

  constructor(circuit: Circuit) {
    this.circuit = circuit;
    this.#drivers = new Array<Cell | undefined>(circuit.nets.length);
    for (const cells of [circuit.gates, circuit.flipFlops])
      for (const cell of cells) for (const net of connectedOutputs(cell)) this.#drivers[net] = cell;
  }

  driverOf(net: number): Cell | undefined {
    return this.#drivers[net];
  }

  has(sink: Sink): boolean {
    return "cell" in sink ? this.cells.has(sink.cell) : this.ports.has(sink.port);
  }

  add(part: { cell: Cell } | { port: string }): void {
    if (!("cell" in part)) this.ports.add(part.port);
    else if (this.cells.size < MOST_CELLS) this.cells.add(part.cell);
    else this.isFull ||= !this.cells.has(part.cell);
  }

  addDriver(net: number): void {
    const cell = this.driverOf(net);
    if (cell) this.add({ cell });
    else if (this.circuit.nets[net].hasStem) this.nets.add(net);
  }

  /** The next few of those not shown yet. */
  addReaders(net: number): void {
    const hidden = this.circuit.nets[net].sinks.filter((sink) => !this.has(sink));
    for (const sink of hidden.slice(0, READERS_AT_A_TIME)) this.add(sink);
  }

  /** Breadth first, up to flip-flops, until `count` more cells are shown. */
  addFanIn(nets: number[], levels: number, count: number): void {
    const most = this.cells.size + count;
    const seen = new Set<Cell>();
    for (let level = 0, front = nets; level < levels && front.length > 0; level++) {
      const next: number[] = [];
      for (const net of front) {
        const cell = this.driverOf(net);
        if (!cell || seen.has(cell)) continue;
        if (this.cells.size >= most) return;
        seen.add(cell);
        this.add({ cell });
        if (!cell.type.flipFlop) for (const input of cell.inputs) next.push(input);
      }
      front = next;
    }
  }
}
