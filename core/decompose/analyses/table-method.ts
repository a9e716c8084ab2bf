/** The table method on one split of a function, for a result and for its pictures. */
import { untilLimit } from "../../analysis/errors.ts";
import { type Blanket, blanketOf, type Block, unionOf } from "../blankets/blanket.ts";
import { mergeTables, type Tables, tablesOf } from "../blankets/tables.ts";
import type { Classes } from "../blocks/separation.ts";
import { checkAssignments, countAssignments, type Row } from "../function/model.ts";
import { matrixOf } from "../function/rows.ts";
import type { Split } from "../function/split.ts";
import { ROWS_SHOWN, rowsShown } from "../pictures/blocks.ts";
import type { BlanketsPanel, Panels } from "../pictures/panels.ts";
import { mergingPanel } from "../pictures/workings.ts";
import type { Setup } from "./setup.ts";

export class TableMethod {
  readonly rows: Row[];
  readonly tables: Tables;
  readonly #setup: Setup;
  readonly #split: Split;

  constructor(setup: Setup, split: Split) {
    [this.#setup, this.#split, this.rows] = [setup, split, matrixOf(setup.read, setup.relation)];
    this.tables = tablesOf(setup.read, this.rows, split, setup.effort.budget);
  }

  outputBlocks(): Block[] {
    return blanketOf(
      this.rows,
      this.#setup.read.outputs,
      (row, output) => row.outputs[output],
      this.#setup.effort.budget,
    ).blocks;
  }

  /** The function that gives each block of one side its class. Side 0 is U. */
  functionOf(side: number, classOf: number[], count = Math.max(0, ...classOf) + 1): Classes {
    const inputs = side === 0 ? this.#split.u : this.#split.v;
    checkAssignments(
      inputs.map((input) => this.#setup.read.inputs[input]),
      "UV"[side],
    );
    return {
      inputs,
      count,
      classOf: this.#blanket(side)
        .blockOf()
        .map((block) => (block < 0 ? -1 : classOf[block])),
    };
  }

  /** First fit on these sides in turn. Gives for each, U first, its function and its blanket. */
  merged(order: number[]): { g: Classes; blanket: Block[] }[] {
    const { classOf } = mergeTables(this.tables, order, this.#setup.effort.budget);
    return order.toSorted().map((side) => {
      const [g, { blocks }] = [this.functionOf(side, classOf[side]), this.#blanket(side)];
      const blanket = [...new Set(classOf[side])].map((own) =>
        unionOf(blocks.filter((_, block) => classOf[side][block] === own)),
      );
      return { g, blanket };
    });
  }

  panels(order: number[], more: BlanketsPanel["blankets"]): Pick<Panels, "blankets" | "merging"> {
    const [{ read, effort }, { u, v }] = [this.#setup, this.tables];
    const blankets = [
      { name: "βU", blocks: u.blocks },
      { name: "βV", blocks: v.blocks },
      { name: "βY", blocks: this.outputBlocks() },
      ...more,
    ];
    return {
      blankets: { matrix: rowsShown(read, this.rows), blankets },
      merging: mergingPanel(this.tables, mergeTables(this.tables, order, effort.budget), order, read.outputs),
    };
  }

  #blanket(side: number): Blanket {
    return side === 0 ? this.tables.u : this.tables.v;
  }
}

/** None for a function with too many rows to look at. */
export function workingsOf(
  setup: Setup,
  split: Split,
  order: number[],
  more: BlanketsPanel["blankets"] = [],
): Pick<Panels, "blankets" | "merging"> {
  const { type, rows, inputs } = setup.read;
  let panels = {};
  if ((type === "fr" ? rows.length : countAssignments(inputs)) <= ROWS_SHOWN)
    untilLimit(() => (panels = new TableMethod(setup, split).panels(order, more)));
  return panels;
}
