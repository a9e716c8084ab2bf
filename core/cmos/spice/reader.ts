/** Reads the subcircuits of SPICE and CDL files. Their devices are judged only when a cell is flattened. */
import type { Source, Warn } from "../../analysis/contract.ts";
import { FaultlineError, limitError } from "../../analysis/errors.ts";
import { pathFrom } from "../../text/names.ts";
import type { Polarity } from "../cell.ts";
import { type Card, cardsOf, errorOn } from "./cards.ts";

export interface Subcircuit {
  name: string;
  card: Card;
  ports: string[];
  /** By port in lower case, whether PININFO calls it an input. */
  isInput: Map<string, boolean>;
  devices: Card[];
}

/** Every key is in lower case. */
export interface Deck {
  subcircuits: Map<string, Subcircuit>;
  models: Map<string, Polarity>;
  globals: Set<string>;
  /** The rails that comments name, since their own names do not tell. */
  vdd: string[];
  gnd: string[];
}

/** Undefined leaves the file out. */
export type Include = (path: string) => Source | undefined;

const MAX_INCLUDE_DEPTH = 32;

class DeckReader {
  readonly deck: Deck = { subcircuits: new Map(), models: new Map(), globals: new Set(), vdd: [], gnd: [] };
  readonly #include: Include;
  readonly #warn: Warn;
  readonly #read = new Set<string>();
  /** A definition may stand inside another. */
  readonly #open: Subcircuit[] = [];

  constructor(include: Include, warn: Warn) {
    [this.#include, this.#warn] = [include, warn];
  }

  read(source: Source, including: string[] = []): void {
    // Definitions count once however often their file is named, but devices belong to each cell that includes them.
    if (this.#read.has(source.name) && this.#open.length === 0) return;
    this.#read.add(source.name);
    const depth = this.#open.length;
    let hasEnded = false;
    for (const card of cardsOf(source)) {
      // What follows .end is free text, unless files were joined.
      if (card.words.at(0)?.toLowerCase() === ".end") hasEnded = true;
      if (!hasEnded || this.#open.length > 0 || card.words.at(0)?.startsWith("."))
        this.#take(card, [...including, source.name]);
    }
    const unclosed = this.#open.at(depth);
    if (unclosed) throw errorOn(unclosed.card, unclosed.name, `${unclosed.name} has no .ends`);
  }

  #take(card: Card, files: string[]): void {
    const [first = card.parameters[0], ...rest] = card.words;
    const current = this.#open.at(-1);
    switch (first.toLowerCase()) {
      case ".subckt":
        return this.#begin(card, rest);
      case ".ends":
        return this.#end(card, rest.at(0));
      case ".global":
        return rest.forEach((name) => this.deck.globals.add(name.toLowerCase()));
      case ".model": {
        const type = /^([np])mos\b/i.exec(rest.at(1) ?? card.parameters.at(0) ?? "");
        if (type) this.deck.models.set(rest[0].toLowerCase(), type[1].toLowerCase() as Polarity);
        return;
      }
      case ".include":
      case ".inc":
        return this.#includeFile(card, rest.at(0), files);
      case "*.vdd":
      case "*.gnd":
        return void this.deck[/vdd/i.test(first) ? "vdd" : "gnd"].push(
          ...rest.map((name) => name.toLowerCase()),
        );
      case "*.pininfo":
        for (const pin of rest)
          current?.isInput.set(pin.replace(/:[^:]*$/, "").toLowerCase(), /:i$/i.test(pin));
        return;
    }
    if (first.startsWith(".")) return;
    if (!current)
      throw errorOn(
        card,
        first,
        `${first} stands outside any .subckt`,
        "Only subcircuits are read. A title or a comment begins with *.",
      );
    current.devices.push(card);
  }

  #begin(card: Card, [name, ...ports]: string[]): void {
    if (name === undefined) throw errorOn(card, "", "this .subckt has no name");
    const seen = new Set<string>();
    const repeated = ports.find((port) => seen.size === seen.add(port.toLowerCase()).size);
    if (repeated !== undefined) throw errorOn(card, repeated, `${name} has the port ${repeated} twice`);
    const subcircuit: Subcircuit = { name, card, ports, isInput: new Map(), devices: [] };
    const earlier = this.deck.subcircuits.get(name.toLowerCase())?.card.line;
    if (earlier)
      this.#warn(
        `${card.line.source}: line ${card.line.number} defines ${name} again; the one on line ${earlier.number} of ${earlier.source} is used.`,
      );
    else this.deck.subcircuits.set(name.toLowerCase(), subcircuit);
    this.#open.push(subcircuit);
  }

  #end(card: Card, name: string | undefined): void {
    const closed = this.#open.pop();
    if (!closed) throw errorOn(card, "", "this .ends closes no .subckt");
    const isOfOuter = this.#open.some((outer) => outer.name.toLowerCase() === name?.toLowerCase());
    if (isOfOuter) throw errorOn(closed.card, closed.name, `${closed.name} has no .ends`);
  }

  #includeFile(card: Card, written: string | undefined, files: string[]): void {
    if (written === undefined) throw errorOn(card, "", "this .include names no file");
    const path = pathFrom(files[files.length - 1], written.replace(/^["']|["']$/g, ""));
    if (files.includes(path)) throw errorOn(card, written, `${path} includes itself`);
    if (files.length > MAX_INCLUDE_DEPTH)
      throw limitError(
        `files are included more than ${MAX_INCLUDE_DEPTH} deep`,
        undefined,
        card.line.locate(0, 1),
      );
    let source: Source | undefined;
    try {
      source = this.#include(path);
    } catch (error) {
      if (!(error instanceof FaultlineError) || error.problem.kind !== "input" || error.problem.location)
        throw error;
      throw errorOn(card, written, error.message, error.problem.hint);
    }
    if (source) this.read(source, files);
  }
}

export function readDeck(sources: Source[], include: Include, warn: Warn): Deck {
  const reader = new DeckReader(include, warn);
  for (const source of sources) reader.read(source);
  return reader.deck;
}

/** The subcircuit that a device is an instance of, if it is one. */
export function instantiatedBy({ subcircuits }: Deck, { words }: Card): Subcircuit | undefined {
  return words.length > 1 && /^x/i.test(words[0])
    ? subcircuits.get(words[words.length - 1].toLowerCase())
    : undefined;
}
