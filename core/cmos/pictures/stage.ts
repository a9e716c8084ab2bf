/**
 * Places one stage. Its main nodes stand in a row, each with its pull-up above and its pull-down below, and with pass
 * transistors lying between them. Where two of them cannot be neighbours, a label stands for the wire.
 */
import { type DrawnDevice, type DrawnNet, type PlacedStage, SYMBOL } from "../../analysis/transistors.ts";
import { groupBy } from "../../engines/combinatorics.ts";
import { DisjointSets } from "../../engines/disjoint-sets.ts";
import {
  addWire,
  type Branch,
  emptyDrawing,
  junctionsOf,
  type Measures,
  networkBlock,
  otherEnd,
  pairKey,
  paste,
} from "./blocks.ts";

const [STEM, SUPPLY, GAP, LANE, CAPTION] = [13, 24, 10, 9, 14];

function widthOf(name: string, more = 0): number {
  return Math.ceil((Math.min(name.length, SYMBOL.longestName) + more) * SYMBOL.labelSize * 0.61);
}

class StagePlacer {
  readonly stage: PlacedStage = { ...emptyDrawing(), width: 0, above: CAPTION, below: CAPTION };
  readonly #nets: DrawnNet[];
  readonly #devices: DrawnDevice[];
  readonly #measures: Measures;
  /** The nodes of the row. */
  readonly #main = new Set<number>();
  readonly #pulls = new Map<number, { up: Branch[]; down: Branch[] }>();
  readonly #passes: Branch[] = [];

  constructor(branches: Branch[], nets: DrawnNet[], devices: DrawnDevice[], valueLength: number) {
    [this.#nets, this.#devices] = [nets, devices];
    this.#measures = {
      gate: (device) => widthOf(nets[devices[device].gate].name, 2 + Number(devices[device].isFolded)) + 4,
      name: (device) => Math.max(widthOf(devices[device].name), 40) + 4,
      node: (net) => widthOf(nets[net].name, 1 + valueLength) + (nets[net].isKey ? 20 : 12),
      isNamed: (net) => nets[net].role === "output",
    };
    const touches = branches.flatMap(({ device, ends }) =>
      ends.map((net) => ({ net, polarity: devices[device].polarity })),
    );
    const nodes = [...groupBy(touches, (touch) => touch.net)]
      .filter(([net]) => !this.#isSource(net))
      .map(([net, own]) => ({
        net,
        degree: own.length,
        isMixed: own.some(({ polarity }) => polarity !== own[0].polarity),
      }));
    for (const { net, degree, isMixed } of nodes) {
      const hasLoop = branches.some(({ ends }) => ends[0] === net && ends[1] === net);
      // An output within a stack, as beside a control transistor, is only tapped.
      const isTap = degree > 1 && nodes.some((other) => other.isMixed);
      if (isMixed || hasLoop || nets[net].isKey || (nets[net].role === "output" && !isTap))
        this.#main.add(net);
    }
    if (this.#main.size === 0 && nodes.length > 0) this.#main.add(nodes[0].net);
    for (const net of this.#main) this.#pulls.set(net, { up: [], down: [] });
    this.#sort(branches);
  }

  /** Along pass transistors from a loose end, so that as many as can be are wired. An output comes last. */
  place(): void {
    const gates = new Set(groupBy(this.#passes, pairKey).values());
    const at = (net: number): Branch[][] => [...gates].filter(([{ ends }]) => ends.includes(net));
    const waiting = new Set(this.#main);
    const lateness = (net: number): number =>
      4 * at(net).filter(([own]) => waiting.has(otherEnd(own, net))).length +
      (this.#nets[net].role === "output" ? 2 : Number(this.#nets[net].isKey));
    // Nets are numbered in signal order, so a node that later stages feed back to has a newer gate.
    const newestGate = (net: number): number =>
      Math.max(
        0,
        ...Object.values(this.#pulls.get(net) ?? {})
          .flat()
          .map(({ device }) => this.#devices[device].gate),
      );
    const take = (net: number, wanted: (other: number) => boolean): Branch[] | undefined => {
      const gate = at(net).find(([own]) => wanted(otherEnd(own, net)));
      if (gate) gates.delete(gate);
      return gate;
    };
    while (waiting.size > 0) {
      let [net] = [...waiting].sort(
        (one, other) => lateness(one) - lateness(other) || newestGate(one) - newestGate(other),
      );
      const feed = take(net, (other) => !waiting.has(other));
      if (feed) this.#pass(feed, this.#label(otherEnd(feed[0], net), "left"));
      for (let isWired = feed !== undefined; waiting.delete(net); isWired = true) {
        this.#column(net, isWired);
        const gate = take(net, (other) => waiting.has(other)) ?? take(net, () => true);
        if (!gate) break;
        this.#pass(gate, net);
        net = otherEnd(gate[0], net);
        if (!waiting.has(net)) this.#label(net, "right");
      }
      this.stage.width += GAP;
    }
    for (const gate of gates) {
      this.#pass(gate, this.#label(gate[0].ends[0], "left"));
      this.#label(gate[0].ends[1], "right");
      this.stage.width += GAP;
    }
    this.stage.width -= GAP;
    this.stage.marks.unshift(...junctionsOf(this.stage));
  }

  #isSource(net: number): boolean {
    return !["inner", "output"].includes(this.#nets[net].role);
  }

  #isTerminal(net: number): boolean {
    return this.#main.has(net) || this.#isSource(net);
  }

  #railOf(branches: Branch[], role: "high" | "low"): number | undefined {
    return branches.flatMap(({ ends }) => ends).find((net) => this.#nets[net].role === role);
  }

  /** What inner nodes join belongs together, to one node of the row. */
  #sort(branches: Branch[]): void {
    const sets = new DisjointSets(this.#nets.length, (one, other) => one < other);
    for (const { ends } of branches) if (!ends.some((net) => this.#isTerminal(net))) sets.join(...ends);
    const partOf = ({ device, ends }: Branch): number => {
      const inner = ends.find((net) => !this.#isTerminal(net));
      return inner === undefined ? ~device : sets.find(inner);
    };
    for (const part of groupBy(branches, partOf).values()) {
      const node = part.flatMap(({ ends }) => ends).find((net) => this.#main.has(net));
      const [high, low] = [this.#railOf(part, "high"), this.#railOf(part, "low")];
      const pulls = this.#pulls.get(node ?? -1);
      if (!pulls || (partOf(part[0]) < 0 && (high ?? low) === undefined)) this.#passes.push(...part);
      else {
        const isUp =
          (high === undefined) === (low === undefined)
            ? this.#devices[part[0].device].polarity === "p"
            : high !== undefined;
        pulls[isUp ? "up" : "down"].push(...part);
      }
    }
  }

  #label(net: number, side: "left" | "right"): number {
    const { stage } = this;
    const width = this.#measures.node(net);
    stage.marks.push({
      net,
      at: [stage.width + (side === "left" ? width : 0), 0],
      style: "node",
      side,
      room: width,
    });
    stage.width += width;
    return net;
  }

  #column(net: number, isWired: boolean): void {
    const { stage } = this;
    const { up, down } = this.#pulls.get(net) as { up: Branch[]; down: Branch[] };
    const halves = [up, down].flatMap((branches, half) => {
      if (branches.length === 0) return [];
      const rail = this.#railOf(branches, half === 0 ? "high" : "low");
      const placed = networkBlock(branches, net, rail, (own) => this.#isTerminal(own), this.#measures);
      return [{ ...placed, sign: 2 * half - 1, isRail: rail !== undefined }];
    });
    const overhangs = halves.map(({ far, isRail }) => (isRail ? 0 : Math.ceil(this.#measures.node(far) / 2)));
    const axis = stage.width + Math.max(0, ...overhangs, ...halves.map(({ block }) => block.left));
    for (const { block, far, sign, isRail } of halves) {
      const extent = STEM + block.height;
      paste(stage, block, axis, sign * STEM, sign);
      addWire(stage, net, axis, 0, axis, sign * STEM);
      stage.marks.push({
        net: far,
        at: [axis, sign * extent],
        style: isRail ? "supply" : "node",
        side: sign < 0 ? "up" : "down",
      });
      const side = sign < 0 ? "above" : "below";
      stage[side] = Math.max(stage[side], extent + SUPPLY);
    }
    const start = isWired ? stage.width : axis;
    const right = axis + Math.max(0, ...overhangs, ...halves.map(({ block }) => block.right));
    stage.width = Math.max(axis + GAP + 4, right - this.#measures.node(net));
    addWire(stage, net, start, 0, stage.width, 0);
    this.#label(net, "right");
  }

  /** The p-transistors above the line and the n-transistors below it, as in a transmission gate. */
  #pass(gate: Branch[], from: number): void {
    const { stage } = this;
    const to = otherEnd(gate[0], from);
    const half = Math.ceil(
      Math.max(
        ...gate.map(({ device }) =>
          Math.max(this.#measures.gate(device) / 2, this.#measures.name(device) + 12),
        ),
      ),
    );
    const [middle, counts] = [stage.width + half + LANE, { p: 0, n: 0 }];
    const pitch = SYMBOL.reach + CAPTION + LANE;
    for (const { device } of gate) {
      const { polarity } = this.#devices[device];
      const rank = counts[polarity]++;
      const offset = gate.length === 1 ? 0 : LANE + rank * pitch;
      const y = polarity === "p" ? -offset : offset;
      stage.devices.push({
        device,
        at: [middle, y],
        facing: polarity === "p" ? "up" : "down",
        ends: [from, to],
      });
      for (const [net, sign] of [
        [from, -1],
        [to, 1],
      ]) {
        const [end, bar] = [
          SYMBOL.length / 2,
          gate.length > 2 || rank > 0 ? half + 4 : SYMBOL.length / 2,
        ].map((own) => middle + sign * own);
        addWire(stage, net, end, y, bar, y);
        addWire(stage, net, bar, y, bar, 0);
        addWire(stage, net, bar, 0, middle + sign * (half + LANE), 0);
      }
      const side = polarity === "p" ? "above" : "below";
      stage[side] = Math.max(stage[side], offset + SYMBOL.reach + CAPTION + 2);
    }
    stage.width = middle + half + LANE;
  }
}

/** `valueLength` is the most characters that the value of a node takes. */
export function placeStage(
  branches: Branch[],
  nets: DrawnNet[],
  devices: DrawnDevice[],
  valueLength: number,
): PlacedStage {
  const placer = new StagePlacer(branches, nets, devices, valueLength);
  placer.place();
  return placer.stage;
}
