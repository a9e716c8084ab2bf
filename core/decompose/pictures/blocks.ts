/** Blocks and lookup tables on the shared schematic, and their tables. */
import { plural } from "../../analysis/format.ts";
import type { SchematicView } from "../../analysis/schematic.ts";
import { type Drawing, drawingOf } from "../../netlist/atomic/drawing.ts";
import type { Block } from "../../netlist/atomic/model.ts";
import { CONSTANT_NAMES } from "../../netlist/design.ts";
import type { Assembly } from "../blocks/assembly.ts";
import type { Implementation } from "../blocks/checking.ts";
import { type Ports, type Row, type Signal, spellSet } from "../function/model.ts";
import { someRows } from "../function/rows.ts";
import type { BlocksPanel, RowsShown } from "./panels.ts";

export const ROWS_SHOWN = 256;

export function rowsShown({ inputs, outputs }: Ports, rows: Row[]): RowsShown {
  const spelt = (sets: number[], signals: Signal[]): string[] =>
    signals.map((signal, index) => spellSet(sets[index], signal));
  return {
    inputs: inputs.map(({ name }) => name),
    outputs: outputs.map(({ name }) => name),
    rows: rows
      .slice(0, ROWS_SHOWN)
      .map((row) => [String(row.number), ...spelt(row.inputs, inputs), ...spelt(row.outputs, outputs)]),
    isCut: rows.length > ROWS_SHOWN,
  };
}

export function blockSchematic({ whole, blocks }: Assembly): SchematicView {
  const nets = [
    ...CONSTANT_NAMES,
    ...new Set(
      [whole, ...blocks].flatMap(({ inputs, outputs }) => [...inputs, ...outputs].map(({ name }) => name)),
    ),
  ];
  const namesOf = (signals: Signal[]): string[] => signals.map(({ name }) => name);
  const netsOf = (signals: Signal[]): number[] => signals.map(({ name }) => nets.lastIndexOf(name));
  const elements = blocks.map(({ name, inputs, outputs }): Block => ({
    kind: "module",
    name,
    type: {
      name: `${inputs.length} in, ${outputs.length} out`,
      inputs: namesOf(inputs),
      outputs: namesOf(outputs),
    },
    inputs: netsOf(inputs),
    outputs: netsOf(outputs),
    span: { source: { name, text: "" }, offset: 0, length: 0 },
  }));
  const wiring = {
    name: whole.name,
    nets,
    inputs: netsOf(whole.inputs),
    outputs: netsOf(whole.outputs),
    elements,
  };
  const { view } = drawingOf(wiring, { active: [], spell: () => "" });
  return {
    ...view,
    title: `${whole.name} as ${plural(blocks.length, "block")}`,
    nodes: view.nodes.map((node) => ({ ...node, state: undefined })),
  };
}

export function blocksPanel(assembly: Assembly, steps = ""): BlocksPanel {
  return {
    schematic: blockSchematic(assembly),
    blocks: assembly.blocks.map((block) => ({
      name: block.name,
      ...rowsShown(block, someRows(block, ROWS_SHOWN + 1)),
    })),
    steps: steps.split(";").flatMap((step) => step.trim() || []),
  };
}

/** Of a large circuit, the cone of the `active` nets. */
export function circuitDrawing(implementation: Implementation, active = implementation.outputs): Drawing {
  const drawing = drawingOf(implementation, { active, spell: () => "" });
  const nodes = drawing.view.nodes.map((node) => ({
    ...node,
    type: node.symbol === "box" ? node.type?.replace("COVER", "LUT") : undefined,
    action: undefined,
    inputs: node.inputs.map((pin) => ({ ...pin, name: "" })),
    outputs: node.outputs.map((pin) => ({ ...pin, name: "" })),
  }));
  return { ...drawing, view: { ...drawing.view, nodes } };
}
