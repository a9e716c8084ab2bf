/**
 * Places a pull-up or pull-down network. Series and parallel parts are drawn as such. What is left, such as a bridge,
 * is a ladder: a bar for each node, and a column for each part between two of them.
 */
import { type Drawing, type NetMark, SYMBOL } from "../../analysis/transistors.ts";
import { groupBy } from "../../engines/combinatorics.ts";

export interface Branch {
  device: number;
  ends: [number, number];
}

/** The room that labels need. */
export interface Measures {
  gate(device: number): number;
  name(device: number): number;
  node(net: number): number;
  /** Whether a node inside a network has a label too. */
  isNamed(net: number): boolean;
}

/** It runs from (0, 0) to (0, height). */
export interface Block extends Drawing {
  left: number;
  right: number;
  height: number;
}

type Part = { ends: [number, number] } & ({ device: number } | { series: Part[] } | { parallel: Part[] });

const [LEAD, GAP] = [7, 8];

export function emptyDrawing(): Drawing {
  return { devices: [], wires: [], marks: [] };
}

/** Adds a drawing to another at a place; upside down if `sign` is -1. */
export function paste(
  onto: Drawing,
  { devices, wires, marks }: Drawing,
  x: number,
  y: number,
  sign = 1,
): void {
  const moved = ([ownX, ownY]: [number, number]): [number, number] => [x + ownX, y + sign * ownY];
  for (const own of devices)
    onto.devices.push({ ...own, at: moved(own.at), ends: sign < 0 ? [own.ends[1], own.ends[0]] : own.ends });
  for (const { net, points } of wires) onto.wires.push({ net, points: points.map(moved) });
  for (const own of marks)
    onto.marks.push({ ...own, at: moved(own.at), side: sign < 0 && own.side === "down" ? "up" : own.side });
}

export function addWire(
  onto: Drawing,
  net: number,
  ...[x, y, toX, toY]: [number, number, number, number]
): void {
  if (x !== toX || y !== toY)
    onto.wires.push({
      net,
      points: [
        [x, y],
        [toX, toY],
      ],
    });
}

export function otherEnd({ ends }: Pick<Branch, "ends">, net: number): number {
  return ends[0] === net ? ends[1] : ends[0];
}

export function pairKey({ ends }: Pick<Branch, "ends">): string {
  return `${Math.min(...ends)} ${Math.max(...ends)}`;
}

function reduced(branches: Branch[], isTerminal: (net: number) => boolean): Part[] {
  let parts: Part[] = branches;
  for (;;) {
    parts = [...groupBy(parts, pairKey).values()].map((alike) =>
      alike.length === 1
        ? alike[0]
        : { ends: alike[0].ends, parallel: alike.flatMap((own) => ("parallel" in own ? own.parallel : own)) },
    );
    const touches = groupBy(
      parts.flatMap((part) => part.ends.map((net) => ({ net, part }))),
      ({ net }) => net,
    );
    const link = [...touches].find(([net, { length }]) => length === 2 && !isTerminal(net));
    if (!link) return parts;
    const [net, [{ part: one }, { part: other }]] = link;
    const joined: Part = { ends: [otherEnd(one, net), otherEnd(other, net)], series: [one, other] };
    parts = parts.flatMap((own) => (own === one ? joined : own === other ? [] : own));
  }
}

function inSeries([one, other]: Part[], from: number, measures: Measures): Block {
  const [first, second] = one.ends.includes(from) ? [one, other] : [other, one];
  const net = otherEnd(first, from);
  const [upper, lower] = [blockOf(first, from, measures), blockOf(second, net, measures)];
  const isNamed = measures.isNamed(net);
  const [link, tap] = isNamed ? [2 * LEAD, 2 * GAP] : [0, 0];
  const y = upper.height + link / 2;
  const block = {
    ...upper,
    left: Math.max(upper.left, lower.left),
    right: Math.max(upper.right, lower.right, isNamed ? tap + measures.node(net) : 0),
    height: upper.height + link + lower.height,
  };
  paste(block, lower, 0, upper.height + link);
  addWire(block, net, 0, upper.height, 0, upper.height + link);
  addWire(block, net, 0, y, tap, y);
  block.marks.push({ net, at: [tap, y], style: isNamed ? "node" : "inner", side: "right" });
  return block;
}

function inParallel(parts: Part[], from: number, measures: Measures): Block {
  const [to, blocks] = [otherEnd(parts[0], from), parts.map((part) => blockOf(part, from, measures))];
  const axes = [0];
  for (let place = 1; place < blocks.length; place++)
    axes.push(axes[place - 1] + blocks[place - 1].right + GAP + blocks[place].left);
  const [span, inside] = [axes[axes.length - 1], Math.max(...blocks.map(({ height }) => height))];
  const half = axes.length % 2 === 1 ? axes[axes.length >> 1] : span / 2;
  const block: Block = {
    ...emptyDrawing(),
    left: half + blocks[0].left,
    right: span - half + blocks[blocks.length - 1].right,
    height: inside + 2 * LEAD,
  };
  blocks.forEach((own, place) => {
    const [x, top] = [axes[place] - half, LEAD + (inside - own.height) / 2];
    paste(block, own, x, top);
    addWire(block, from, x, LEAD, x, top);
    addWire(block, to, x, top + own.height, x, LEAD + inside);
  });
  for (const [net, y, end] of [
    [from, LEAD, 0],
    [to, LEAD + inside, block.height],
  ]) {
    addWire(block, net, -half, y, span - half, y);
    addWire(block, net, 0, y, 0, end);
  }
  return block;
}

function blockOf(part: Part, from: number, measures: Measures): Block {
  if ("series" in part) return inSeries(part.series, from, measures);
  if ("parallel" in part) return inParallel(part.parallel, from, measures);
  const { device } = part;
  return {
    ...emptyDrawing(),
    devices: [{ device, at: [0, SYMBOL.length / 2], facing: "left", ends: [from, otherEnd(part, from)] }],
    left: SYMBOL.reach + measures.gate(device),
    right: measures.name(device),
    height: SYMBOL.length,
  };
}

/** `levels` are the nodes from the first bar to the last. */
function ladderOf(
  parts: Part[],
  levels: number[],
  isTerminal: (net: number) => boolean,
  measures: Measures,
): Block {
  const rungs = parts
    .map((part) => {
      const [top, bottom] = part.ends.map((net) => levels.indexOf(net)).sort((one, other) => one - other);
      return { top, bottom, block: blockOf(part, levels[top], measures), x: 0 };
    })
    .sort((one, other) => one.top - other.top || one.bottom - other.bottom);
  const columns: (typeof rungs)[] = [];
  for (const rung of rungs) {
    const free = columns.find((column) => column[column.length - 1].bottom <= rung.top);
    if (free) free.push(rung);
    else columns.push([rung]);
  }
  let width = 0;
  for (const column of columns) {
    const x = width + Math.max(...column.map(({ block }) => block.left));
    for (const rung of column) rung.x = x;
    width = x + Math.max(...column.map(({ block }) => block.right)) + GAP;
  }
  const heights = [LEAD];
  for (let level = 0; level < levels.length - 1; level++)
    heights.push(
      heights[level] +
        GAP +
        Math.max(GAP, ...rungs.map(({ top, block }) => (top === level ? block.height : 0))),
    );
  const [drawing, axis, height] = [emptyDrawing(), rungs[0].x, heights[levels.length - 1] + LEAD];
  for (const { top, bottom, block, x } of rungs) {
    paste(drawing, block, x, heights[top] + GAP / 2);
    addWire(drawing, levels[top], x, heights[top], x, heights[top] + GAP / 2);
    addWire(drawing, levels[bottom], x, heights[top] + GAP / 2 + block.height, x, heights[bottom]);
  }
  let labelled = 0;
  levels.forEach((net, level) => {
    const [y, isEnd] = [heights[level], level === 0 || level === levels.length - 1];
    const stops = rungs.filter(({ top, bottom }) => top === level || bottom === level).map(({ x }) => x);
    if (isEnd) {
      stops.push(axis);
      addWire(drawing, net, axis, y, axis, level === 0 ? 0 : height);
    } else if (isTerminal(net) || measures.isNamed(net)) {
      stops.push(width);
      labelled = Math.max(labelled, measures.node(net));
      drawing.marks.push({ net, at: [width, y], style: "node", side: "right" });
    } else drawing.marks.push({ net, at: [stops[0], y], style: "inner", side: "right" });
    addWire(drawing, net, Math.min(...stops), y, Math.max(...stops), y);
  });
  const ladder = { ...emptyDrawing(), left: axis, right: width + labelled - axis, height };
  paste(ladder, drawing, -axis, 0);
  return ladder;
}

/** From a node to its rail, or else to the farthest net, which is given too. */
export function networkBlock(
  branches: Branch[],
  node: number,
  rail: number | undefined,
  isTerminal: (net: number) => boolean,
  measures: Measures,
): { block: Block; far: number } {
  const parts = reduced(branches, isTerminal);
  const reached = new Set([node]);
  for (const net of reached)
    for (const part of parts) if (part.ends.includes(net)) reached.add(otherEnd(part, net));
  const far = rail ?? [...reached][reached.size - 1];
  const levels = [...[...reached].filter((net) => net !== far), far];
  return {
    block:
      parts.length === 1 ? blockOf(parts[0], node, measures) : ladderOf(parts, levels, isTerminal, measures),
    far,
  };
}

/** A dot wherever three or more lines of one net meet, so that a crossing has none. */
export function junctionsOf({ devices, wires }: Drawing): NetMark[] {
  const leads = devices.flatMap(({ at: [x, y], facing, ends }) =>
    ends.map((net, end) => {
      const offset = (end - 0.5) * SYMBOL.length;
      return { net, points: [[x, y], facing === "left" ? [x, y + offset] : [x + offset, y]] };
    }),
  );
  return [...groupBy([...wires, ...leads], ({ net }) => net)].flatMap(([net, lines]) => {
    const corners = new Map(lines.flatMap(({ points }) => points).map((point) => [point.join(), point]));
    return [...corners.values()].flatMap(([x, y]): NetMark[] => {
      const ways = lines
        .filter(
          ({ points: [from, to] }) => (from[0] - x) * (to[0] - x) <= 0 && (from[1] - y) * (to[1] - y) <= 0,
        )
        .flatMap(({ points }) => points.map(([toX, toY]) => `${Math.sign(toX - x)} ${Math.sign(toY - y)}`))
        .filter((way) => way !== "0 0");
      return new Set(ways).size > 2 ? [{ net, at: [x, y], style: "junction", side: "right" }] : [];
    });
  });
}
