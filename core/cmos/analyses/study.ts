/** One small cell, with what several verbs need to know of it. */
import { type Allowance, type Budget, budgetOf } from "../../engines/budget.ts";
import { type Extraction, extract, MOST_INPUTS } from "../behaviour/extraction.ts";
import { expressionOf, spellLiberty } from "../behaviour/minimising.ts";
import { type Cell, namesOf } from "../cell.ts";
import { Automaton, checkInputCount } from "../charge/automaton.ts";
import type { StageTables } from "../charge/stage-table.ts";
import type { Bench } from "../faults/classification.ts";
import { type Fault, withFault } from "../network/faults.ts";
import { type Network, networkOf } from "../network/network.ts";
import type { ExtractedCell } from "./results.ts";

export class Study {
  readonly cell: Cell;
  readonly inputs: string[];
  readonly outputs: string[];
  readonly network: Network;
  readonly good: Automaton;
  readonly budget: Budget;
  readonly #tables: StageTables;
  #extraction: Extraction | undefined;

  constructor(cell: Cell, tables: StageTables, context: Allowance) {
    [this.cell, this.inputs, this.outputs, this.#tables] = [
      cell,
      namesOf(cell, "input"),
      namesOf(cell, "output"),
      tables,
    ];
    checkInputCount(cell.name, this.outputs.length === 0 ? 0 : this.inputs.length, MOST_INPUTS);
    this.network = networkOf(cell);
    this.good = new Automaton(this.network, tables);
    // The job's progress is counted in cells or faults, and not in the states of each small search.
    this.budget = { ...budgetOf(context), tick: context.checkpoint };
  }

  get extraction(): Extraction {
    return (this.#extraction ??= extract(this.good, this.outputs.length, this.budget));
  }

  get bench(): Bench {
    return { good: this.good, isSequential: this.extraction.kind === "sequential", budget: this.budget };
  }

  faulty(fault: Fault): Automaton {
    return new Automaton(withFault(this.network, fault), this.#tables);
  }

  describe(): ExtractedCell {
    const [{ inputs, outputs, cell }, { kind, truth }] = [this, this.extraction];
    const columns = outputs.map((name, place): [string, string] => [name, truth[place]]);
    const functionOf = (column: string): string | null =>
      column.includes("X") ? null : spellLiberty(expressionOf(column, inputs, "1", "0", "Z"));
    const floating = columns.filter(([, column]) => column.includes("Z") && !column.includes("X"));
    return {
      kind,
      inputs,
      outputs,
      transistors: cell.deviceCount,
      truth: Object.fromEntries(columns),
      functions: Object.fromEntries(columns.map(([name, column]) => [name, functionOf(column)])),
      threeState: Object.fromEntries(
        floating.map(([name, column]) => [name, spellLiberty(expressionOf(column, inputs, "Z", "01"))]),
      ),
    };
  }
}

/** How many of the items have each of the keys. */
export function countsBy<Key extends string>(keys: readonly Key[], items: Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, items.filter((item) => item === key).length])) as Record<
    Key,
    number
  >;
}
