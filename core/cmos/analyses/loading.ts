/** From the files and flags of any verb to its cells. */
import * as z from "zod";
import type { Context, Source, Warn } from "../../analysis/contract.ts";
import { FaultlineError, inputError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { itemsOf, option } from "../../analysis/options.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import type { Cell } from "../cell.ts";
import { spiceKind } from "../documents.ts";
import { type Fault, faultNamed, withFault } from "../network/faults.ts";
import { folded, FOLDS } from "../network/folding.ts";
import { type Network, networkOf, type Structure, structureOf } from "../network/network.ts";
import { flatten } from "../spice/flatten.ts";
import { type Deck, instantiatedBy, readDeck, type Subcircuit } from "../spice/reader.ts";
import { DRIVES } from "../strict/excitation.ts";

function names(label: string, help: string): z.ZodOptional<z.ZodString> {
  return option(z.string().optional(), { label, help, placeholder: "NAME,…" });
}

export const cellOptions = z.object({
  cell: option(z.string().optional(), {
    label: "Cell",
    help: "the subcircuit (default: the only one that nothing instantiates)",
    placeholder: "NAME",
    usual: true,
  }),
  inputs: names("Inputs", "ports that are inputs, whatever the netlist suggests"),
  outputs: names("Outputs", "ports that are outputs"),
  vdd: names("High rails", "further names of high rails"),
  gnd: names("Low rails", "further names of low rails"),
  nmos: names("n models", "further models of n-transistors"),
  pmos: names("p models", "further models of p-transistors"),
  fingers: option(z.boolean().default(false), {
    label: "Keep fingers apart",
    help: "do not merge parallel transistors with one gate",
  }),
});

export const libraryOptions = cellOptions.extend({
  cell: option(z.string().optional(), {
    label: "Cells",
    help: "the subcircuits (default: all)",
    placeholder: "NAME,…",
    usual: true,
  }),
});

export const faultOption = option(z.string().optional(), {
  label: "Injected faults",
  help: "faults to inject, such as open:MP1 or node:n1:0",
  placeholder: "ID,…",
  repeats: true,
  usual: true,
});

export const robustOption = option(z.boolean().default(false), {
  label: "Robust application",
  help: "let the inputs that change pass through X before each vector",
  usual: true,
  ofTest: true,
});

export const strictOptions = cellOptions.extend({
  fold: option(z.enum(FOLDS).default("none"), {
    label: "Fold inverters",
    help: "take inverters to have no delay: those of transmission gates, or all",
    usual: true,
  }),
  drive: option(z.enum(DRIVES).default("proper"), {
    label: "Drive",
    help: "whether a 0 needs a path of n-transistors and a 1 one of p-transistors, or any path will do",
  }),
  fault: faultOption,
});

export type CellOptions = z.output<typeof cellOptions>;
export type StrictOptions = z.output<typeof strictOptions>;

const lowered = (list: string | undefined): string[] => itemsOf(list?.toLowerCase());

/** A foundry's names have a long prefix, which people leave out. */
function suggestCell(typed: string, known: string[]): string | undefined {
  const ending = known.find((name) => name.toLowerCase().endsWith(`_${typed.toLowerCase()}`));
  return ending === undefined ? didYouMean(typed, known) : `Did you mean "${ending}"?`;
}

export class Netlist {
  readonly #deck: Deck;
  readonly #options: CellOptions;
  readonly #name: string;
  readonly #warn: Warn;
  #hasWarnedOfRails = false;

  constructor(sources: Source[], options: CellOptions, context: Pick<Context, "include" | "warn">) {
    [this.#options, this.#name] = [options, sources.map(({ name }) => name).join(", ")];
    this.#warn = context.warn;
    this.#deck = readDeck(sources, (path) => context.include(path, spiceKind), context.warn);
    if (this.#deck.subcircuits.size === 0) throw inputError(`${this.#name} has no .subckt.`);
    const both = lowered(options.inputs).find((name) => lowered(options.outputs).includes(name));
    if (both) throw inputError(`${both} is named by both --inputs and --outputs.`);
  }

  find(name: string): Subcircuit | undefined {
    return this.#deck.subcircuits.get(name.toLowerCase());
  }

  /** Those of --cell, or else all; in the order of the files. */
  chosen(): Subcircuit[] {
    const all = [...this.#deck.subcircuits.values()];
    const wanted = itemsOf(this.#options.cell).map((name) => {
      const found = this.find(name);
      if (found) return found;
      const known = all.map((own) => own.name);
      throw inputError(
        `--cell: ${this.#name} has no subcircuit "${name}".`,
        suggestCell(name, known) ?? `It has ${listSome(known, 5)}.`,
      );
    });
    return this.#withPortsChecked(wanted.length === 0 ? all : all.filter((own) => wanted.includes(own)));
  }

  /** That of --cell, or else the only one that nothing instantiates. */
  one(): Subcircuit {
    const all = this.chosen();
    const used = new Set(
      itemsOf(this.#options.cell).length > 0
        ? []
        : all.flatMap(({ devices }) => devices.map((card) => instantiatedBy(this.#deck, card))),
    );
    const tops = all.filter((own) => !used.has(own));
    // If every one is instantiated, flattening names the recursion.
    if (tops.length === 0) all.forEach((own) => this.cellOf(own));
    if (tops.length !== 1)
      throw inputError(
        `This takes one cell, and there are several: ${listSome(
          tops.map(({ name }) => name),
          4,
        )}.`,
        "Name one with --cell; cmos faults also takes --all.",
      );
    return this.#withPortsChecked(tops)[0];
  }

  /** `declared` says which ports are inputs, after the flags and before PININFO. */
  cellOf(subcircuit: Subcircuit, declared = new Map<string, boolean>()): Cell {
    const { inputs, outputs, fingers, nmos, pmos, vdd, gnd } = this.#options;
    const isInput = new Map(declared);
    for (const name of lowered(inputs)) isInput.set(name, true);
    for (const name of lowered(outputs)) isInput.set(name, false);
    const cell = flatten(this.#deck, subcircuit, {
      warn: this.#warn,
      fingers,
      isInput,
      nmos: lowered(nmos),
      pmos: lowered(pmos),
      vdd: [...lowered(vdd), ...this.#deck.vdd],
      gnd: [...lowered(gnd), ...this.#deck.gnd],
    });
    if (
      cell.transistors.length > 0 &&
      !(cell.rails.includes(0) && cell.rails.includes(1)) &&
      !this.#hasWarnedOfRails
    ) {
      this.#hasWarnedOfRails = true;
      this.#warn(`${cell.name} lacks a high or a low rail; --vdd and --gnd add names of rails.`);
    }
    if (cell.shorts.length > 0) this.#warn(`${cell.name} has a short between a high and a low rail.`);
    return cell;
  }

  #withPortsChecked(subcircuits: Subcircuit[]): Subcircuit[] {
    const ports = subcircuits.flatMap((own) => own.ports);
    for (const flag of ["inputs", "outputs"] as const) {
      const unknown = itemsOf(this.#options[flag]).find(
        (name) => !ports.some((port) => port.toLowerCase() === name.toLowerCase()),
      );
      if (unknown) throw inputError(`--${flag}: there is no port "${unknown}".`, didYouMean(unknown, ports));
    }
    return subcircuits;
  }
}

export interface FaultyCell {
  cell: Cell;
  faults: Fault[];
  network: Network;
}

export function loadCell(
  sources: Source[],
  options: CellOptions & { fault?: string },
  context: Context,
): FaultyCell {
  const netlist = new Netlist(sources, options, context);
  const cell = netlist.cellOf(netlist.one());
  const faults = itemsOf(options.fault).map((id) => faultNamed(cell, id));
  return { cell, faults, network: faults.reduce(withFault, networkOf(cell)) };
}

/** `structure` is that of the folded network. */
export function loadStrict(
  sources: Source[],
  options: StrictOptions,
  context: Context,
): FaultyCell & { structure: Structure } {
  const loaded = loadCell(sources, options, context);
  return { ...loaded, structure: structureOf(folded(loaded.network, options.fold)) };
}

/** By name. A cell that is past a limit is left out, and the others go on until the job's own time is up. */
export function forEachCell<Value>(
  subcircuits: Subcircuit[],
  context: Context,
  analyse: (subcircuit: Subcircuit, index: number) => Value,
): { cells: Record<string, Value>; unfinished?: string[]; limit?: Problem } {
  const done = new Map<string, Value>();
  let limit: Problem | undefined;
  for (const [index, subcircuit] of subcircuits.entries()) {
    const ended = untilLimit(() => context.progress(index, subcircuits.length));
    const own = ended ?? untilLimit(() => done.set(subcircuit.name, analyse(subcircuit, index)));
    limit ??= own;
    if (ended) break;
  }
  if (limit && done.size === 0) throw new FaultlineError(limit);
  const unfinished = subcircuits.map(({ name }) => name).filter((name) => !done.has(name));
  return { cells: Object.fromEntries(done), ...(limit && { unfinished, limit }) };
}
