/** A schedule projected onto the cells of one spot, as the symbols that their machine takes. */
import { lowestBit } from "../../engines/bits.ts";
import { BREAK, cellsOf, dataOf, kindOf, PAUSE, READ, SAVE, symbolOf, WRITE } from "../engine/symbols.ts";
import { bitOf } from "../march/program.ts";
import { codeOfValue, valueOfCode } from "../schedule/good-memory.ts";
import type { Schedule } from "../schedule/model.ts";
import type { PartialPlayer } from "../schedule/partial-player.ts";
import type { Pass } from "../schedule/passes.ts";
import { freePasses, Port } from "../schedule/player.ts";
import { descendingIn, type Directions, type Spot } from "./model.ts";

export const NEVER = 2 ** 30;
const MOST_INDEXED_CELLS = 11;
const SHORTEST_INDEXED_RUN = 16;

/** What an access does to a good cell. */
export const ACTIONS = { read: 0, rewrite: 1, flip: 2 } as const;

export function arcKey(before: number, slot: number, action: number, cellCount: number): number {
  return ((slot * 3 + action + 1) << cellCount) | before;
}

/**
 * Symbols in a row. In a transparent test their data, and the good contents, are relative to the copy. An index finds
 * the steps at which a good memory takes an arc, by `arcKey`, or arrives in a state, whose key is the state itself.
 */
export class Run {
  readonly symbols: number[];
  readonly elements: number[];
  /** The good contents before each step and after the last; undefined if some are unknown at the start. */
  readonly good: Int32Array | undefined;
  /** The first step with each key, and for each step the next with its arc, and with its state. */
  readonly index: { first: Int32Array; nextArc: Int32Array; nextState: Int32Array } | undefined;

  constructor(
    symbols: number[],
    elements: number[],
    start: number | undefined,
    cellCount: number,
    isIndexable: boolean,
  ) {
    [this.symbols, this.elements] = [symbols, elements];
    if (start === undefined) return;
    const good = (this.good = new Int32Array(symbols.length + 1));
    good[0] = start;
    symbols.forEach((symbol, step) => {
      good[step + 1] =
        kindOf(symbol) === WRITE ? (good[step] & ~cellsOf(symbol)) | dataOf(symbol) : good[step];
    });
    if (!isIndexable || cellCount > MOST_INDEXED_CELLS || symbols.length < SHORTEST_INDEXED_RUN) return;
    const first = new Int32Array((3 * cellCount + 1) << cellCount).fill(NEVER);
    const [nextArc, nextState] = [new Int32Array(symbols.length), new Int32Array(symbols.length)];
    for (let step = symbols.length - 1; step >= 0; step--) {
      const [symbol, before, after] = [symbols[step], good[step], good[step + 1]];
      nextState[step] = first[after];
      first[after] = step;
      if (cellsOf(symbol) === 0) continue;
      const action =
        kindOf(symbol) !== WRITE ? ACTIONS.read : before === after ? ACTIONS.rewrite : ACTIONS.flip;
      const key = arcKey(before, lowestBit(cellsOf(symbol)), action, cellCount);
      nextArc[step] = first[key];
      first[key] = step;
    }
    this.index = { first, nextArc, nextState };
  }
}

/** One run, or one for each direction of a ⇕ element. */
export type Stretch = Run[];

interface Piece {
  element: number;
  symbols: number[];
}

class Recorder extends Port {
  readonly pieces: Piece[] = [];
  readonly #words: string[];
  readonly #spot: Spot;
  readonly #flips: number;
  readonly #breaks: boolean;
  #symbols: number[] = [];

  constructor({ words, isTransparent }: Schedule, spot: Spot, flips: number, breaks: boolean) {
    super();
    // The copy of an inverted cell is inverted too.
    [this.#words, this.#spot, this.#flips, this.#breaks] = [
      words.all,
      spot,
      isTransparent ? 0 : flips,
      breaks,
    ];
  }

  valueFor(code: number): number {
    return valueOfCode(code);
  }

  override begin({ number, written }: Pass): void {
    this.pieces.push({ element: number, symbols: (this.#symbols = []) });
    this.#interrupt(written.kind === "delay");
  }

  override skip(hasPause: boolean): void {
    if (hasPause) this.pieces.push({ element: 0, symbols: (this.#symbols = []) });
    this.#interrupt(hasPause);
  }

  read(address: number, expected: number | undefined): number {
    this.#access(expected === undefined ? SAVE : READ, address, expected ?? 0);
    return 0;
  }

  write(address: number, value: number): void {
    this.#access(WRITE, address, value);
  }

  #interrupt(isPause: boolean): void {
    if (isPause || this.#breaks) this.#symbols.push(symbolOf(isPause ? PAUSE : BREAK));
  }

  #access(kind: number, address: number, value: number): void {
    const [{ addresses, bits }, word] = [this.#spot, this.#words[codeOfValue(value)]];
    let [cells, data] = [0, 0];
    for (let slot = 0; slot < addresses.length; slot++) {
      if (addresses[slot] !== address) continue;
      cells |= 1 << slot;
      data |= bitOf(word, bits[slot]) << slot;
    }
    this.#symbols.push(symbolOf(kind, cells, data ^ (this.#flips & cells)));
  }
}

export interface ProjectionRequest {
  spot: Spot;
  flips: number;
  /** Whether the end of each visit must be marked. */
  breaks: boolean;
  /** An element that it leaves open gets both directions, which is right only if the spot lies in one block. */
  directions: Directions;
}

export function project(
  schedule: Schedule,
  player: PartialPlayer,
  { spot, flips, breaks, directions }: ProjectionRequest,
): Stretch[] {
  const addresses = [...new Set(spot.addresses)];
  const piecesFor = (descending: Set<number>): Piece[] => {
    const recorder = new Recorder(schedule, spot, flips, breaks);
    player.play(recorder, descending, addresses);
    return recorder.pieces;
  };
  const open = addresses.length > 1 ? freePasses(schedule).filter((number) => !directions.has(number)) : [];
  const upwards = piecesFor(descendingIn(directions));
  const downwards = open.length > 0 ? piecesFor(new Set([...descendingIn(directions), ...open])) : upwards;

  const cellCount = spot.addresses.length;
  const all = (1 << cellCount) - 1;
  const stretches: Stretch[] = [];
  let [good, known] = [0, schedule.isTransparent ? all : 0];
  let [symbols, elements, start]: [number[], number[], number | undefined] = [
    [],
    [],
    known === all ? 0 : undefined,
  ];
  const close = (...others: number[][]): void => {
    if (symbols.length > 0)
      stretches.push(
        [symbols, ...others].map(
          (own) => new Run(own, elements, start, cellCount, addresses.length === cellCount),
        ),
      );
    [symbols, elements, start] = [[], [], known === all ? good : undefined];
  };
  upwards.forEach((piece, index) => {
    const other = downwards[index].symbols;
    const forks = other !== piece.symbols && other.some((symbol, step) => symbol !== piece.symbols[step]);
    if (forks) close();
    for (const symbol of piece.symbols) {
      symbols.push(symbol);
      elements.push(piece.element);
      if (kindOf(symbol) === WRITE)
        [good, known] = [(good & ~cellsOf(symbol)) | dataOf(symbol), known | cellsOf(symbol)];
    }
    if (forks) close(other);
    else if (start === undefined && known === all) close();
  });
  close();
  return stretches;
}
