/** Faults as statements for the places that the behavioural CAM leaves for them. Every arbitrary choice is `INIT`. */
import {
  type Behaviour,
  type CellRule,
  CHOSEN,
  type Condition,
  type Coupling,
  type KeyCondition,
  type StuckGate,
  type StuckNet,
} from "../../engine/behaviour.ts";
import type { Cam } from "../../model.ts";
import { X } from "../../test/patterns.ts";
import { block, indented, type Lines } from "./text.ts";

const DIGITS = ["ZERO", "ONE", "DONT_CARE", "MASKED"];
const JUNCTIONS = { and: "&", or: "|", xor: "^" };

function cellText(entry: number): string {
  return entry === CHOSEN ? "{1'b0, INIT}" : DIGITS[entry];
}

function holding(conditions: Condition[], junction = "&&"): string {
  const terms = conditions.map(({ word, column, value }) => `stored(${word}, ${column}) == ${DIGITS[value]}`);
  return terms.join(` ${junction} `) || (junction === "&&" ? "1" : "0");
}

function keyText(condition: KeyCondition, rule: number): string {
  if (condition.kind === "before") return `asked_before[${rule}]`;
  if (condition.kind === "alone") return `&(mask | (ONE_COLUMN << ${condition.column}))`;
  const [first, second] = condition.columns.map((column) => `digit(${column})`);
  return `${first} == ${second} && ${first} != MASKED`;
}

export class Defects {
  /** All lists have the fault that prevails last. */
  readonly #behaviours: Behaviour[];
  readonly #rules: CellRule[];
  readonly #couplings: Coupling[];

  constructor(behaviours: Behaviour[]) {
    this.#behaviours = behaviours.toReversed();
    this.#rules = behaviours.flatMap(({ rules = [] }) => rules).reverse();
    this.#couplings = behaviours.flatMap(({ couplings = [] }) => couplings).reverse();
  }

  #each<Key extends keyof Behaviour>(key: Key): NonNullable<Behaviour[Key]>[] {
    return this.#behaviours
      .map((behaviour) => behaviour[key])
      .filter((part) => part !== undefined && part !== null);
  }

  get #remembers(): boolean {
    return this.#rules.some(({ key }) => key?.kind === "before");
  }

  /** Whether some rule makes an x of its own, as a user's may even in a binary memory. */
  get makesX(): boolean {
    return this.#rules.some(({ table: { write = [], read = [] } }) => [...write, ...read.flat()].includes(X));
  }

  declarations(): Lines {
    const [rules, couplings, prefix] = [
      this.#rules.length,
      this.#couplings.length,
      this.#each("prefix").at(0),
    ];
    return [
      rules + couplings > 0 && [
        "localparam [1:0] ZERO = 0, ONE = 1, DONT_CARE = 2, MASKED = 3;",
        "localparam [BITS-1:0] ONE_COLUMN = 1;",
        "function [1:0] stored(input integer row, input integer place);",
        "  stored = {xs[row][place], ones[row][place]};",
        "endfunction",
        "function [1:0] digit(input integer place);",
        "  digit = mask[place] ? MASKED : {data_x[place], data[place]};",
        "endfunction",
        "integer column;",
      ],
      rules > 0 && `reg [${rules - 1}:0] acts;`,
      this.#remembers && `reg [${rules - 1}:0] asked_now = 0, asked_before = 0;`,
      couplings > 0 && `reg [${couplings - 1}:0] fires;`,
      prefix && `reg [${prefix.logic.names.length - 1}:0] net;`,
    ];
  }

  /** At the start of each clock in which some port acts. */
  newCycle(isActive: string): Lines {
    return [
      this.#remembers &&
        `if (${isActive}) {asked_before, asked_now} = {asked_now, {${this.#rules.length}{1'b0}}};`,
    ];
  }

  /** Once `data` and `mask` are those of the operation. */
  beforeOperation(compares: string): Lines {
    const rules = [...this.#rules.entries()];
    return [
      rules.map(
        ([place, { key }]) =>
          key?.kind === "before" &&
          `if (${compares} && digit(${key.column}) == ${DIGITS[key.bit]}) asked_now[${place}] = 1;`,
      ),
      this.#each("mask").map(({ column, level }) => `mask[${column}] = ${level};`),
      rules.map(
        ([place, { when = [], key }]) =>
          `acts[${place}] = ${key ? `${compares} && (${keyText(key, place)})` : holding(when)};`,
      ),
    ];
  }

  /** Changes `decoded`. */
  decoder(): Lines {
    return this.#each("decoder").map(({ bit, level }) => `decoded[${bit}] = ${level};`);
  }

  /** Sets bits of a vector over the words. */
  stuckRows(line: NonNullable<Behaviour["row"]>["line"], vector: string): string[] {
    return this.#each("row")
      .filter((row) => row.line === line)
      .map(({ word, level }) => `${vector}[${word}] = ${level};`);
  }

  /** The words whose word line is always high. */
  get alwaysRaised(): number[] {
    const levels = new Map(
      this.#each("row")
        .filter(({ line }) => line === "word")
        .map(({ word, level }) => [word, level]),
    );
    return [...levels].filter(([, level]) => level === 1).map(([word]) => word);
  }

  /** For the word numbered `word`, a case for each entry of the rules' tables. */
  #byTable(subject: string, casesOf: (rule: CellRule) => (string | undefined)[] | undefined): Lines {
    return this.#rules.map((rule, place) => {
      const cases = casesOf(rule)?.filter(Boolean) ?? [];
      const columns = rule.column === undefined ? "column = 0; column < BITS" : undefined;
      const choice = [`case (${subject})`, indented(cases), "endcase"];
      return (
        cases.length > 0 &&
        block(
          `if (acts[${place}]${rule.word === undefined ? "" : ` && word == ${rule.word}`})`,
          columns
            ? block(`for (${columns}; column = column + 1)`, choice)
            : [`column = ${rule.column};`, choice],
        )
      );
    });
  }

  #byStoredAndDigit(table: "compare" | "write", action: (entry: number) => string): Lines {
    return this.#byTable("{stored(word, column), digit(column)}", (rule) =>
      rule.table[table]?.map((entry, index) =>
        entry === undefined ? undefined : `{${DIGITS[index >> 2]}, ${DIGITS[index & 3]}}: ${action(entry)};`,
      ),
    );
  }

  /** Changes `agrees`. */
  compare(): Lines {
    return this.#byStoredAndDigit(
      "compare",
      (entry) => `agrees[column] = ${entry === CHOSEN ? "INIT" : entry}`,
    );
  }

  /** Changes `next_xs` and `next_ones`. */
  write(): Lines {
    return this.#byStoredAndDigit(
      "write",
      (entry) => `{next_xs[column], next_ones[column]} = ${cellText(entry)}`,
    );
  }

  /** Changes those too, and `read_xs` and `read_ones`. */
  read(): Lines {
    const targets = "{next_xs[column], next_ones[column], read_xs[column], read_ones[column]}";
    return this.#byTable("stored(word, column)", ({ table }) =>
      table.read?.map(
        (entry, stored) => entry && `${DIGITS[stored]}: ${targets} = {${entry.map(cellText).join(", ")}};`,
      ),
    );
  }

  beforeWrite(): Lines {
    return this.#couplings.map(
      ({ change }, place) =>
        change && `fires[${place}] = ${holding(change.all)} && (${holding(change.some, "||")});`,
    );
  }

  /** The couplings that a write sets off, or those that hold at all times. */
  couple(onWrite: boolean): Lines {
    const own = [...this.#couplings.entries()].filter(([, { change }]) => (change !== undefined) === onWrite);
    return [
      own.map(
        ([place, { when }]) => `fires[${place}] = ${onWrite ? `fires[${place}] && ` : ""}${holding(when)};`,
      ),
      own.map(([place, { victims, value }]) =>
        victims.map(
          ({ word, column }) =>
            `if (fires[${place}]) {xs[${word}][${column}], ones[${word}][${column}]} = ${DIGITS[value]};`,
        ),
      ),
    ];
  }

  /** Changes `high_c` and `high_cn`. */
  keyLines(): Lines {
    return this.#each("keyLine").map(
      ({ column, bit, level }) => `high_${bit === 1 ? "c" : "cn"}[${column}] = ${level};`,
    );
  }

  stuckInputs(gate: StuckGate["gate"], vector: string): string[] {
    return this.#each("gate").flatMap(({ gate: own, word, level }) =>
      own === gate && word !== undefined ? [`${vector}[${word}] = ${level};`] : [],
    );
  }

  stuckOutput(gate: StuckGate["gate"]): string | undefined {
    const stuck = this.#each("gate").findLast(({ gate: own, word }) => own === gate && word === undefined);
    return stuck && `1'b${stuck.level}`;
  }

  /** The gates of the encoder that have a fault. */
  get encoderGates(): ("v" | number)[] {
    return [
      ...new Set(
        this.#each("gate").flatMap(({ gate }) => (gate === "v" || typeof gate === "number" ? [gate] : [])),
      ),
    ];
  }

  /** `onehot` from `lines`, gate by gate, if the prefix logic has a fault. */
  prefixLogic({ words, priority }: Cam): Lines | undefined {
    const faults: StuckNet[] = this.#each("prefix");
    const logic = faults.at(-1)?.logic;
    if (!logic) return undefined;
    const wordOf = (rank: number): number => (priority === "low" ? rank : words - 1 - rank);
    const seen = (text: string, net: number, pin?: number): string => {
      const fault = faults.findLast((own) => own.net === net && own.pin === pin);
      return fault ? `1'b${fault.level}` : text;
    };
    return [
      logic.names.map((_, net) => {
        if (net < logic.inputs) return `net[${net}] = ${seen(`lines[${wordOf(net)}]`, net)};`;
        const { junction, inverts, pins } = logic.gates[net - logic.inputs];
        const terms = pins.map((pin, place) => seen(`${pin.inverted ? "~" : ""}net[${pin.net}]`, net, place));
        return `net[${net}] = ${seen(`${inverts ? "~" : ""}(${terms.join(` ${JUNCTIONS[junction]} `)})`, net)};`;
      }),
      logic.outputs.map((net, rank) => `onehot[${wordOf(rank)}] = net[${net}];`),
    ];
  }
}
