/** One pane of a transistor schematic at one step. The stages wrap into rows to suit a width. */
import {
  type NetMark,
  type NetState,
  type PlacedDevice,
  type PlacedStage,
  SYMBOL,
  type TransistorFrame,
  type TransistorPane,
  type TransistorView,
} from "../../analysis/transistors.ts";
import { type Box, circle, rect, type Scene, type Shape, type Target, text, textWidth } from "../scene.ts";
import {
  crossAt,
  deviceShapes,
  frameOf,
  keyShape,
  LABEL,
  labelWidth,
  plateShapes,
  shortName,
  STATE_COLOURS,
  supplyShapes,
  tagOf,
  wireShape,
} from "./symbols.ts";

/** A `gate` is the label that stands for a net at a transistor. */
export interface Hotspot extends Target {
  device?: number;
  net?: number;
  isGate?: boolean;
}

export interface TransistorScene extends Scene {
  targets: Hotspot[];
  /** Where the first fault is marked. */
  flawAt?: Box;
}

const [PADDING, GAP] = [8, 10];
const FLAW = { size: 9, bold: true, fill: "bad" } as const;
const CONDUCTION: Record<string, string> = { 0: "off", 1: "conducts", X: "may conduct" };

class Painter {
  readonly scene: TransistorScene;
  readonly #view: TransistorView;
  readonly #flaws: TransistorPane["flaws"];
  readonly #frame: TransistorFrame;

  constructor(view: TransistorView, { title, flaws, frames }: TransistorPane, step: number) {
    [this.#view, this.#flaws, this.#frame] = [view, flaws, frames[step]];
    this.scene = { title, width: 0, height: 0, shapes: [], targets: [] };
  }

  stage({ wires, devices, marks }: PlacedStage, left: number, top: number): void {
    const moved = ([x, y]: [number, number]): [number, number] => [x + left, y + top];
    for (const { net, points } of wires)
      this.scene.shapes.push(wireShape(points.map(moved), this.#stateOf(net)));
    for (const own of devices) this.#device({ ...own, at: moved(own.at) });
    for (const own of marks) this.#mark({ ...own, at: moved(own.at) });
  }

  #stateOf(net: number): NetState {
    return this.#frame.nets[net].state;
  }

  #ring(box: Box): void {
    const ring = rect(
      { x: box.x - 2, y: box.y - 2, width: box.width + 4, height: box.height + 4 },
      { stroke: "bad" },
      5,
      1.5,
    );
    ring.attributes["stroke-dasharray"] = "3 2";
    this.scene.shapes.push(ring);
    this.scene.flawAt ??= box;
  }

  #device(placed: PlacedDevice): void {
    const { device, ends, facing } = placed;
    const { name, polarity, detail } = this.#view.devices[device];
    const [conducts, at] = [this.#frame.devices[device], frameOf(placed)];
    const [one, other] = ends.map((net) => this.#stateOf(net));
    const isFight = one === "fight" || other === "fight" || ["01", "10"].includes(one + other);
    const channel = isFight ? "fight" : one === other || one === "X" ? one : other === "X" ? other : "held";
    const flaw = this.#flaws.find((own) => own.device === device);
    const [[x, y], [farX, farY]] = [at(-14, 22), at(14, -2)];
    const box = {
      x: Math.min(x, farX),
      y: Math.min(y, farY),
      width: Math.abs(farX - x),
      height: Math.abs(farY - y),
    };
    const [nameX, nameY] = facing === "left" ? at(flaw ? -5 : 0, -7) : at(17, 12);
    this.scene.shapes.push(
      ...deviceShapes(placed, { polarity, conducts, states: [one, other, channel] }),
      text(nameX, nameY, shortName(name), flaw ? FLAW : { size: 9, fill: "muted" }),
    );
    if (flaw) {
      this.#ring(box);
      this.scene.shapes.push(
        text(nameX, nameY + (facing === "up" ? -9 : 10), flaw.text.replace("stuck ", ""), FLAW),
      );
      if (conducts === "0") this.scene.shapes.push(crossAt(at(0, 8)));
    }
    const label = `${name}, ${polarity}-channel: ${flaw?.text ?? CONDUCTION[conducts]}. ${detail}`;
    this.scene.targets.push({ ...box, device, label });
    this.#gate(placed);
  }

  #gate(placed: PlacedDevice): void {
    const { gate, isFolded } = this.#view.devices[placed.device];
    const [{ name, role }, { level }] = [this.#view.nets[gate], this.#frame.nets[gate]];
    const seen = (isFolded && level !== "X" ? String(1 - Number(level)) : level) as NetState;
    const words = `${isFolded ? "¬" : ""}${shortName(name)}`;
    const width = labelWidth(`${words} 0`);
    const [x, y] = frameOf(placed)(0, SYMBOL.reach + (placed.facing === "left" ? 3 + width / 2 : 7));
    const box = { x: x - width / 2 - 2, y: y - 7, width: width + 4, height: 14 };
    this.scene.shapes.push(
      text(x - width / 2, y, words, { ...LABEL, bold: role === "input" }),
      text(x + width / 2, y, seen, { ...LABEL, anchor: "end", bold: true, fill: STATE_COLOURS[seen] }),
    );
    const flaw = this.#flaws.find(({ net }) => net === gate);
    if (flaw && (role === "input" || flaw.text.startsWith("gates"))) this.#ring(box);
    this.scene.targets.push({ ...box, net: gate, isGate: true, label: `Gate on ${name}: ${level}` });
  }

  #mark(mark: NetMark): void {
    const {
      net,
      style,
      at: [x, y],
    } = mark;
    const [drawn, { state, text: value }] = [this.#view.nets[net], this.#frame.nets[net]];
    const { shapes, targets } = this.scene;
    if (style === "supply") return void shapes.push(...supplyShapes(mark, drawn));
    if (style === "junction") return void shapes.push(circle(x, y, 2.6, { fill: STATE_COLOURS[state] }));
    const tag =
      style === "node"
        ? tagOf(mark, drawn, state, value)
        : {
            box: { x: x - 5, y: y - 5, width: 10, height: 10 },
            shapes: [circle(x, y, 3, { fill: "surface", stroke: STATE_COLOURS[state] })],
          };
    shapes.push(...tag.shapes);
    const flaw = this.#flaws.find((own) => own.net === net);
    if (flaw) {
      this.#ring(tag.box);
      const [wordsX, wordsY] = style === "node" ? [x + 4, tag.box.y - 8] : [x + 10, y];
      const width = textWidth(flaw.text, FLAW.size);
      shapes.push(
        rect({ x: wordsX, y: wordsY - 5, width, height: 10 }, { fill: "surface" }),
        text(wordsX, wordsY, flaw.text, FLAW),
      );
    }
    targets.push({ ...tag.box, net, label: `Node ${drawn.name}: ${flaw?.text ?? value}` });
  }
}

/** The stages that hold a fault, or in which the panes differ at some step. */
export function stagesThatDiffer({ stages, panes }: TransistorView): PlacedStage[] {
  const [first, last] = [panes[0], panes[panes.length - 1]];
  return stages.filter(({ devices }) =>
    devices.some(
      ({ device, ends }) =>
        last.flaws.some((flaw) => flaw.device === device || ends.includes(flaw.net ?? -1)) ||
        first.frames.some((frame, step) => frame.devices[device] !== last.frames[step].devices[device]),
    ),
  );
}

export function transistorScene(
  view: TransistorView,
  pane: number,
  step: number,
  width: number,
  stages = view.stages,
): TransistorScene {
  const rows: PlacedStage[][] = [];
  let used = Infinity;
  for (const stage of stages) {
    const own = stage.width + 2 * PADDING + GAP;
    if ((used += own) > width + GAP) used = (rows.push([]), own);
    rows[rows.length - 1].push(stage);
  }
  const painter = new Painter(view, view.panes[pane], step);
  const { scene } = painter;
  let y = 1;
  for (const row of rows) {
    const [above, below] = [
      Math.max(...row.map((own) => own.above)),
      Math.max(...row.map((own) => own.below)),
    ];
    let x = 1;
    for (const stage of row) {
      const box = { x, y, width: stage.width + 2 * PADDING, height: above + below + PADDING };
      scene.shapes.push(
        rect(box, { stroke: "line" }, 6),
        text(x + 6, y + 10, String(view.stages.indexOf(stage) + 1), { size: 9, fill: "muted" }),
      );
      painter.stage(stage, x + PADDING, y + above + PADDING / 2);
      x += box.width + GAP;
    }
    scene.width = Math.max(scene.width, x - GAP + 1);
    y += above + below + PADDING + GAP;
  }
  scene.height = Math.max(1, y - GAP + 1);
  return scene;
}

export function legendScene(): Scene {
  const line =
    (state: NetState) =>
    (x: number): Shape[] => [
      wireShape(
        [
          [x, 8],
          [x + 16, 8],
        ],
        state,
      ),
    ];
  const entries: [string, (x: number) => Shape[]][] = [
    ["driven to 1", line("1")],
    ["driven to 0", line("0")],
    ["uncertain", line("X")],
    ["fight", line("fight")],
    ["floating", (x) => plateShapes({ x, y: 2, width: 16, height: 12 }, "held")],
    ["key node", (x) => [keyShape([x + 12, 8])]],
  ];
  const scene: Scene = { title: "Legend", width: 2, height: 16, shapes: [], targets: [] };
  for (const [name, sample] of entries) {
    scene.shapes.push(...sample(scene.width), text(scene.width + 21, 8, name, { size: 10, fill: "muted" }));
    scene.width += 26 + textWidth(name, 10);
  }
  return scene;
}
