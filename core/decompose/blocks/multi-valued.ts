/** Networks with multi-valued wires: a table for each wire, and their BLIF-MV. */
import { limitError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { FALSE } from "../../engines/bdd/manager.ts";
import { lowestBit } from "../../engines/bits.ts";
import { type Ports, type Signal, spellSet, valuesIn } from "../function/model.ts";
import type { Relation } from "../function/relation.ts";
import { disjointRows, MOST_ROWS } from "../function/rows.ts";
import { blifName } from "./covers.ts";

/** Its rows are disjoint, and what they leave out is 0. */
export interface ValueTable {
  inputs: Signal[];
  output: Signal;
  rows: { inputs: number[]; value: number }[];
}

/** Each output takes the least value that it may. */
export function valueTablesOf(block: Relation): ValueTable[] {
  return block.outputs.map((output, index) => {
    const planes = block.planes.map((plane, number) =>
      block.planesOf[index].includes(number) ? plane : FALSE,
    );
    const rows = disjointRows(block, MOST_ROWS, { planes });
    if (!rows) throw limitError(`The table of ${output.name} has more than ${formatCount(MOST_ROWS)} rows.`);
    const fixed = rows.map(({ inputs, outputs }) => ({ inputs, value: lowestBit(outputs[index]) }));
    return { inputs: block.inputs, output, rows: fixed.filter(({ value }) => value > 0) };
  });
}

export function writeBlifMv({ name, inputs, outputs }: Ports, tables: ValueTable[]): string {
  const namesOf = (signals: Signal[]): string => signals.map((signal) => blifName(signal.name)).join(" ");
  const spell = (set: number, signal: Signal): string => {
    const text = spellSet(set, signal);
    return text !== "-" && valuesIn(set).length > 1 ? `(${text})` : text;
  };
  return [
    `.model ${blifName(name)}`,
    `.inputs ${namesOf(inputs)}`,
    `.outputs ${namesOf(outputs)}`,
    ...[...inputs, ...tables.map(({ output }) => output)]
      .filter(({ domain }) => domain > 2)
      .map((signal) => `.mv ${namesOf([signal])} ${signal.domain}`),
    ...tables.flatMap((table) => [
      `.table ${namesOf(table.inputs)} -> ${namesOf([table.output])}`,
      ".default 0",
      ...table.rows.map((row) =>
        [...row.inputs.map((set, input) => spell(set, table.inputs[input])), row.value].join(" "),
      ),
    ]),
    ".end",
    "",
  ].join("\n");
}
