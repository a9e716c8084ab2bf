/** From a table and the limits on it to a problem, and from a design back to figures. */
import type { Warn } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount, listSome } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { errorAt } from "../../text/scanner.ts";
import { type Chance, chanceOfLoss } from "../chance.ts";
import { keyOf } from "../reading/sheet.ts";
import type { Decimal } from "../reading/values.ts";
import { chainOf, countsOf, factorOf, type Kind, MOST_UNITS, type Part } from "./kinds.ts";
import { amountOf, COLUMNS, missing, type PartsTable, type Subsystem } from "./parts.ts";
import {
  type Design,
  mixedOptionOf,
  type Option,
  optionOf,
  series,
  type Structure,
  usedBy,
} from "./problem.ts";
import { type Resource, resourceOf, unscaled } from "./resources.ts";
import { meanLifeOf } from "./stages.ts";

export interface SubsystemFigures {
  name: string;
  kind: Kind;
  count: number;
  /** The row that was chosen, where there are alternatives. */
  row?: number;
  mix?: number[];
  cost: number;
  reliability: number;
  unreliability: number;
  mttf?: number;
}

export interface DesignFigures {
  reliability: number;
  unreliability: number;
  cost: number;
  baseReliability: number;
  baseCost: number;
  /** Null if the design never fails. */
  efficiency: number | null;
  counts: number[];
  subsystems: SubsystemFigures[];
}

const MOST_MIXES = 20_000;
const NO_COST: Decimal = { digits: 0n, exponent: 0 };

function mixesOf({ name, parts }: Subsystem, maxCount: number): [Part, number][][] {
  const unfit = parts.find(({ kind, need }) => kind !== "active" || need > 1);
  if (unfit)
    throw errorAt(
      unfit.row.cells[0].span,
      `row ${unfit.row.number}: --mix combines only active rows of which one unit must work`,
    );
  let mixes = [{ mix: [] as [Part, number][], total: 0 }];
  for (const part of parts) {
    mixes = mixes.flatMap(({ mix, total }) => {
      const [least, most] = [part.min ?? 0, Math.min(part.max ?? maxCount, maxCount - total)];
      return Array.from({ length: most - least + 1 }, (_, more) => ({
        mix: [...mix, [part, least + more] as [Part, number]],
        total: total + least + more,
      }));
    });
    if (mixes.length > MOST_MIXES)
      throw limitError(
        `The rows of "${name}" can be mixed in more than ${formatCount(MOST_MIXES)} ways.`,
        "Lower --max-count.",
      );
  }
  return mixes.filter(({ total }) => total > 0).map(({ mix }) => mix);
}

export class System {
  readonly subsystems: Subsystem[];
  /** The cost, and then the columns that are limited. */
  readonly resources: Resource[];
  readonly structure?: Structure;
  readonly #table: PartsTable;
  readonly #warn: Warn;

  constructor(table: PartsTable, warn: Warn, limited: string[] = [], structure?: Structure) {
    const parts = table.subsystems.flatMap((subsystem) => subsystem.parts);
    const resource = (name: string, amount: (part: Part) => Decimal): Resource =>
      resourceOf(name, new Map(parts.map((part) => [part, amount(part)])), MOST_UNITS, warn);
    const column = (name: string): Resource => {
      const key = keyOf(name);
      if (!table.sheet.keys.includes(key))
        throw inputError(`--limit: the table has no column "${name}".`, didYouMean(key, table.sheet.keys));
      return resource(name, ({ row }) => {
        const value = row.fields.get(key);
        if (!value) throw missing(table.sheet, row, [key], "the amount that --limit counts");
        return amountOf(value);
      });
    };
    this.subsystems = table.subsystems;
    this.resources = [resource("cost", ({ cost }) => cost ?? NO_COST), ...limited.map(column)];
    this.structure = structure;
    this.#table = table;
    this.#warn = warn;
  }

  /** In whole numbers. The base system has only the bare units that must work. */
  get baseCost(): number {
    return this.subsystems.reduce(
      (sum, { parts: [part] }) => sum + part.need * (this.resources[0].ofUnit.get(part) ?? 0),
      0,
    );
  }

  costOf(whole: number): number {
    return unscaled(this.resources[0], whole);
  }

  chanceOf(chances: Chance[]): Chance {
    return (this.structure ?? series)(chances);
  }

  /** All that a search may choose, by row and then by count. */
  options(maxCount: number, isMixed = false): Option[][] {
    const options = this.subsystems.map((subsystem) => {
      const unpriced = subsystem.parts.find(({ cost }) => !cost);
      if (unpriced) throw missing(this.#table.sheet, unpriced.row, COLUMNS.cost, "the cost of a unit");
      const own =
        isMixed &&
        (subsystem.parts.length > 1 ||
          subsystem.parts.every(({ kind, need }) => kind === "active" && need === 1))
          ? mixesOf(subsystem, maxCount).map((mix) => mixedOptionOf(mix, this.resources))
          : subsystem.parts.flatMap((part) =>
              countsOf(part, maxCount).map((count) => optionOf(part, count, this.resources)),
            );
      if (own.length > 0) return own;
      const [{ row, kind }] = subsystem.parts;
      throw errorAt(
        row.cells[0].span,
        `row ${row.number}: no count within its bounds is valid for ${kind}`,
        "See its min and max, and --max-count.",
      );
    });
    this.warnOfPerfectLogic(options.flat());
    return options;
  }

  warnOfPerfectLogic(options: Option[]): void {
    const lacking = options.flatMap(({ part, count }) => {
      const factor = factorOf(part, count);
      return factor && part.factors[factor] === undefined ? [`${factor} for ${part.name}`] : [];
    });
    if (lacking.length > 0)
      this.#warn(
        `The logic is taken as perfect where the table gives no factor: ${listSome([...new Set(lacking)], 5)}.`,
      );
  }

  figuresOf(design: Design): DesignFigures {
    const { up, down } = this.chanceOf(design.map(({ chance }) => chance));
    const base = this.chanceOf(
      this.subsystems.map(({ parts: [{ need, exposure }] }) => chanceOfLoss(need * exposure)),
    );
    const subsystems = design.map(({ part, count, mix, chance, uses }, index): SubsystemFigures => {
      const hasAlternatives = this.subsystems[index].parts.length > 1;
      return {
        name: part.name,
        kind: part.kind,
        count,
        ...(mix ? { mix: mix.map(([, units]) => units) } : hasAlternatives && { row: part.row.number }),
        cost: this.costOf(uses[0]),
        reliability: chance.up,
        unreliability: chance.down,
        ...(part.rate && !(mix && hasAlternatives)
          ? { mttf: meanLifeOf(chainOf(part, count)) / part.rate }
          : {}),
      };
    });
    return {
      reliability: up,
      unreliability: down,
      cost: this.costOf(usedBy(design, 0)),
      baseReliability: base.up,
      baseCost: this.costOf(this.baseCost),
      efficiency: down > 0 ? base.down / down : null,
      counts: design.map(({ count }) => count),
      subsystems,
    };
  }
}
