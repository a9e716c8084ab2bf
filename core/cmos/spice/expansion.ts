/** Expands a subcircuit's hierarchy into transistors and shorts on numbered nets. */
import type { Warn } from "../../analysis/contract.ts";
import { limitError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { didYouMean } from "../../analysis/suggest.ts";
import { remembered } from "../../engines/memo.ts";
import type { Level, Polarity, Transistor } from "../cell.ts";
import { type Card, errorOn } from "./cards.ts";
import { type Deck, instantiatedBy, type Subcircuit } from "./reader.ts";

/** The names that flags add, in lower case. */
export interface Naming {
  nmos: string[];
  pmos: string[];
  vdd: string[];
  gnd: string[];
  warn: Warn;
}

/** The ports are its first nets. */
export interface Expansion {
  nets: string[];
  rails: (Level | undefined)[];
  transistors: Transistor[];
  shorts: [number, number][];
}

const MAX_DEVICES = 2_000_000;
const MAX_DEPTH = 500;

export function railOf(written: string, { vdd, gnd }: Pick<Naming, "vdd" | "gnd">): Level | undefined {
  const name = written.toLowerCase().replace(/!$/, "");
  const isAmong = (names: string[]): boolean => names.some((own) => own.replace(/!$/, "") === name);
  if (isAmong(vdd) || isAmong(gnd)) return isAmong(vdd) ? 1 : 0;
  if (/^(vdd|vcc|vpwr)|pwr$|^(vpb|vnw)$/.test(name)) return 1;
  return /^(vss|gnd|vgnd)|^(0|vnb|vpw)$/.test(name) ? 0 : undefined;
}

export function polarityByName(model: string): Polarity | undefined {
  return /nfet|nmos|nch/i.test(model) ? "n" : /pfet|pmos|pch/i.test(model) ? "p" : undefined;
}

class Expander {
  readonly expansion: Expansion = { nets: [], rails: [], transistors: [], shorts: [] };
  readonly #deck: Deck;
  readonly #naming: Naming;
  /** Rails and global nets, which are the same at any depth. */
  readonly #shared = new Map<string, number>();
  readonly #sizes = new Map<Subcircuit, number>();

  constructor(deck: Deck, naming: Naming) {
    [this.#deck, this.#naming] = [deck, naming];
  }

  /** Also refuses recursion, before anything is built. */
  sizeOf(subcircuit: Subcircuit, path: Subcircuit[]): number {
    return remembered(this.#sizes, subcircuit, () =>
      subcircuit.devices.reduce((sum, card) => {
        const inner = instantiatedBy(this.#deck, card);
        if (inner && path.includes(inner))
          throw errorOn(
            card,
            card.words[card.words.length - 1],
            `${inner.name} contains itself, through ${card.words[0]}`,
          );
        if (path.length > MAX_DEPTH)
          throw limitError(
            `subcircuits are nested more than ${MAX_DEPTH} deep`,
            undefined,
            card.line.locate(0, 1),
          );
        return sum + 1 + (inner ? this.sizeOf(inner, [...path, inner]) : 0);
      }, 0),
    );
  }

  /** Without `connected`, it is the top. */
  expand(subcircuit: Subcircuit, prefix: string, connected?: number[]): void {
    const own = new Map(connected?.map((net, place) => [subcircuit.ports[place].toLowerCase(), net]));
    const netOf = (name: string): number =>
      remembered(own, name.toLowerCase(), () => this.#newNet(name, prefix));
    subcircuit.ports.forEach(netOf);
    const names = new Map<string, Card>();
    for (const card of subcircuit.devices) {
      const [name = ""] = card.words;
      const first = /^[mx]/i.test(name) ? remembered(names, name.toLowerCase(), () => card) : card;
      if (first !== card)
        throw errorOn(
          card,
          name,
          `${subcircuit.name} has two devices named ${name}`,
          `The other is on line ${first.line.number}.`,
        );
      this.#device(card, prefix, netOf);
    }
  }

  #newNet(name: string, prefix: string): number {
    const [{ nets, rails }, rail] = [this.expansion, railOf(name, this.#naming)];
    const add = (whole: string): number => Math.min(nets.push(whole), rails.push(rail)) - 1;
    const isShared = rail !== undefined || this.#deck.globals.has(name.toLowerCase());
    return isShared ? remembered(this.#shared, name.toLowerCase(), () => add(name)) : add(prefix + name);
  }

  #polarityOf(written: string): Polarity | undefined {
    const model = written.toLowerCase();
    const byFlag = this.#naming.nmos.includes(model)
      ? "n"
      : this.#naming.pmos.includes(model)
        ? "p"
        : undefined;
    return this.#deck.models.get(model) ?? polarityByName(model) ?? byFlag;
  }

  #device(card: Card, prefix: string, netOf: (name: string) => number): void {
    const [name = card.parameters[0], ...rest] = card.words;
    const letter = name[0].toLowerCase();
    if (letter === "c" || letter === "d") return;
    if (!"mrx".includes(letter))
      throw errorOn(
        card,
        name,
        `${name} is not a device that a cell may hold`,
        "Expected a transistor (M), an instance (X), a resistor (R), a capacitor (C) or a diode (D).",
      );
    const model = (letter === "m" ? rest.at(4) : rest.at(-1)) ?? "";
    const nets = letter === "r" ? rest : rest.slice(0, letter === "m" ? 4 : -1);
    const inner = instantiatedBy(this.#deck, card);
    const polarity = letter === "r" ? undefined : this.#polarityOf(model);
    if (inner) {
      if (nets.length !== inner.ports.length)
        throw errorOn(
          card,
          name,
          `${name} has ${plural(nets.length, "net")}, but ${inner.name} has ${plural(inner.ports.length, "port")}`,
          `They are ${inner.ports.join(" ")}.`,
        );
      this.expand(inner, `${prefix}${name}/`, nets.map(netOf));
    } else if (model === "" && letter !== "r")
      throw errorOn(
        card,
        name,
        `${name} has too few nets, or no model`,
        "Expected drain, gate, source, bulk and a model.",
      );
    else if (polarity) {
      if (nets.length !== 4)
        throw errorOn(
          card,
          name,
          `${name} has ${plural(nets.length, "net")}`,
          "A transistor has drain, gate, source and bulk.",
        );
      const [drain, gate, source, bulk] = nets.map(netOf);
      const whole = prefix + name;
      this.expansion.transistors.push({
        name: whole,
        polarity,
        gate,
        ends: [drain, source],
        bulk,
        model,
        parameters: card.parameters,
        fingers: [whole],
      });
    } else if (letter === "r" || (letter === "x" && /short|res/i.test(model))) {
      if (nets.length < 2) throw errorOn(card, name, `${name} joins fewer than two nets`);
      if (letter === "x" && nets.length > 3)
        this.#naming.warn(
          `${name} has ${nets.length} nets, but ${model} is not a subcircuit here, so its name makes it a short between the first two.`,
        );
      this.expansion.shorts.push([netOf(nets[0]), netOf(nets[1])]);
    } else if (letter === "m" || !/diode|antenna|cap/i.test(model)) throw this.#unknown(card, letter, model);
  }

  #unknown(card: Card, letter: string, model: string): Error {
    const advice = "If it is a transistor, give it a .model card, or name it with --nmos or --pmos.";
    if (letter === "m")
      return errorOn(card, model, `the model ${model} of ${card.words[0]} is neither n nor p`, advice);
    const names = [...this.#deck.subcircuits.values()].map(({ name }) => name);
    return errorOn(
      card,
      model,
      `${model} is neither a subcircuit nor a known device`,
      didYouMean(model, names) ?? advice,
    );
  }
}

export function expand(deck: Deck, top: Subcircuit, naming: Naming): Expansion {
  const expander = new Expander(deck, naming);
  if (expander.sizeOf(top, [top]) > MAX_DEVICES)
    throw limitError(
      `flattened, ${top.name} has more than ${formatCount(MAX_DEVICES)} devices`,
      "Analyse its blocks one by one.",
      top.card.line.locate(0, 7),
    );
  expander.expand(top, "");
  return expander.expansion;
}
