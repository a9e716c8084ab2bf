/**
 * A faulty memory in up to 32 lanes, each with contents of its own. A value holds the lanes of each bit plane in turn.
 * A *squad* is some lanes with one fault at one spot; its machine steps once for all its lanes that are in one state.
 */
import { lowBits, lowestBit } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import { LATCH } from "../engine/machines.ts";
import { BREAK, OTHER_READ, PAUSE, READ, symbolOf, WRITE } from "../engine/symbols.ts";
import { bitOf } from "../march/program.ts";
import { cellsIn } from "../schedule/blocks.ts";
import type { Schedule } from "../schedule/model.ts";
import type { Pass } from "../schedule/passes.ts";
import { Port } from "../schedule/player.ts";
import { ALIASED, ESCAPES, flipsAt, IMPOSSIBLE, type Spot, type Subject } from "./model.ts";
import { Signature } from "./signature.ts";

export interface Crew {
  subject: Subject;
  spot: Spot;
  laneCount: number;
  /** A bit for each of its lanes. */
  contents(address: number, bit: number): number;
}

class Squad {
  readonly subject: Subject;
  readonly lanes: number;
  /** The bit of the word that each plane stands for. */
  readonly bits: number[];
  /** For each cell, how far its plane is shifted in a value. */
  readonly #shifts: number[];
  readonly #flips: number;
  #states: number[] = [];
  #masks: number[] = [];
  #count = 0;
  #nextStates: number[] = [];
  #nextMasks: number[] = [];
  #nextCount = 0;

  constructor(
    schedule: Schedule,
    { subject, spot, laneCount }: Crew,
    firstLane: number,
    lanesInPlane: number,
  ) {
    [this.subject, this.lanes, this.bits] = [
      subject,
      lowBits(laneCount) << firstLane,
      [...new Set(spot.bits)],
    ];
    this.#shifts = spot.bits.map((bit) => lanesInPlane * this.bits.indexOf(bit));
    this.#flips = flipsAt(schedule, spot.addresses);
  }

  /** `values` has the word of each cell. Returns the lanes whose contents the fault changes at once. */
  powerUp(values: number[], latch: number): number {
    let changed = 0;
    for (let rest = this.lanes; rest !== 0; rest &= rest - 1) {
      const lane = lowestBit(rest);
      let contents = this.#flips;
      for (let cell = 0; cell < values.length; cell++)
        contents ^= ((values[cell] >>> (this.#shifts[cell] + lane)) & 1) << cell;
      const state = this.subject.machine.powerUp(contents);
      if (state !== contents) changed |= 1 << lane;
      this.#arrive(this.subject.detail === "other-reads" ? state | (latch * LATCH) : state, 1 << lane);
    }
    this.#swap();
    return changed;
  }

  /** Returns the value with the fault's bits as they are read. */
  read(cells: number, value: number): number {
    const { machine } = this.subject;
    // Against an expected logical 0, what is misread is what was read.
    const symbol = symbolOf(READ, cells, this.#flips & cells);
    let result = value;
    for (let index = 0; index < this.#count; index++) {
      const mask = this.#masks[index];
      this.#arrive(machine.step(this.#states[index], symbol), mask);
      for (let rest = cells; rest !== 0; rest &= rest - 1) {
        const lanes = mask << this.#shifts[lowestBit(rest)];
        result = machine.misread & rest & -rest ? result | lanes : result & ~lanes;
      }
    }
    this.#swap();
    return result;
  }

  /** For a write to the cells, or another address's read as cell 0 sees it. */
  take(kind: number, cells: number, value: number): void {
    for (let data = cells; ; data = (data - 1) & cells) {
      let lanes = this.lanes;
      for (let rest = cells; rest !== 0; rest &= rest - 1) {
        const own = value >>> this.#shifts[lowestBit(rest)];
        lanes &= data & rest & -rest ? own : ~own;
      }
      const symbol =
        kind === WRITE ? symbolOf(kind, cells, data ^ (this.#flips & cells)) : symbolOf(kind, 0, data);
      for (let index = 0; index < this.#count; index++) {
        const mask = this.#masks[index] & lanes;
        if (mask !== 0) this.#arrive(this.subject.machine.step(this.#states[index], symbol), mask);
      }
      if (data === 0) break;
    }
    this.#swap();
  }

  #arrive(state: number, mask: number): void {
    let index = 0;
    while (index < this.#nextCount && this.#nextStates[index] !== state) index++;
    this.#nextMasks[index] = index < this.#nextCount ? this.#nextMasks[index] | mask : mask;
    this.#nextStates[index] = state;
    this.#nextCount = Math.max(this.#nextCount, index + 1);
  }

  #swap(): void {
    const states = this.#states;
    const masks = this.#masks;
    this.#states = this.#nextStates;
    this.#masks = this.#nextMasks;
    this.#count = this.#nextCount;
    this.#nextStates = states;
    this.#nextMasks = masks;
    this.#nextCount = 0;
  }
}

interface Hook {
  squad: Squad;
  cells: number;
}

export class LaneMemory extends Port {
  /** For each lane, after a run. */
  readonly verdicts = new Int32Array(32);
  readonly #schedule: Schedule;
  readonly #signature: Signature | undefined;
  /** What was last written to each word, or first held. */
  readonly #words: Int32Array;
  /** For each address, 1 + its index in `#hooks`, or 0. */
  readonly #hookAt: Int32Array;
  #hooks: Hook[][] = [];
  #hooked: number[] = [];
  #squads: Squad[] = [];
  #values: number[] = [];
  #lanesInPlane = 32;
  #open = 0;
  #element = 0;
  #isNewElement = true;
  #lastAddress = -1;
  #lastRead = { address: -1, value: 0 };

  constructor(schedule: Schedule) {
    super();
    this.#schedule = schedule;
    this.#signature = schedule.signature && new Signature(schedule.signature);
    [this.#words, this.#hookAt] = [
      new Int32Array(cellsIn(schedule.size)),
      new Int32Array(cellsIn(schedule.size)),
    ];
  }

  /** Prepares a run that will access no other addresses than these. */
  load(crews: Crew[], planeCount: number, addresses: number[], latch: number): void {
    const lanesInPlane = (this.#lanesInPlane = Math.floor(32 / planeCount));
    for (const address of this.#hooked) this.#hookAt[address] = 0;
    for (const address of addresses) this.#words[address] = 0;
    [this.#hooks, this.#hooked, this.#open, this.#lastAddress, this.#lastRead.address] = [[], [], 0, -1, -1];
    this.#values = this.#schedule.words.all.map(() => 0);
    this.verdicts.fill(ESCAPES);
    let firstLane = 0;
    this.#squads = crews.map((crew) => {
      const squad = new Squad(this.#schedule, crew, firstLane, lanesInPlane);
      squad.bits.forEach((bit, plane) => {
        const shift = plane * lanesInPlane;
        for (const address of addresses)
          this.#words[address] |= ((crew.contents(address, bit) << firstLane) & squad.lanes) << shift;
        this.#schedule.words.all.forEach(
          (word, code) => (this.#values[code] |= (-bitOf(word, bit) & squad.lanes) << shift),
        );
      });
      const changed = squad.powerUp(
        crew.spot.addresses.map((address) => this.#words[address]),
        latch,
      );
      this.#open |= squad.lanes;
      if (this.#schedule.isTransparent) this.#settle(changed, IMPOSSIBLE);
      for (const address of new Set(crew.spot.addresses)) {
        const cells = crew.spot.addresses.reduce(
          (mask, other, cell) => (other === address ? mask | (1 << cell) : mask),
          0,
        );
        if (this.#hookAt[address] === 0)
          this.#hooks[(this.#hookAt[address] = this.#hooked.push(address)) - 1] = [];
        this.#hooks[this.#hookAt[address] - 1].push({ squad, cells });
      }
      firstLane += crew.laneCount;
      return squad;
    });
    this.isOver = this.#open === 0;
  }

  valueFor(code: number): number {
    return this.#values[code];
  }

  override begin({ number, written }: Pass): void {
    [this.#element, this.#isNewElement] = [number, true];
    if (written.kind === "delay") this.skip(true);
  }

  override skip(hasPause: boolean): void {
    this.#lastAddress = -1;
    if (hasPause) for (const squad of this.#squads) squad.take(PAUSE, 0, 0);
  }

  read(address: number, expected: number | undefined): number {
    const written = this.#words[address];
    let value = written;
    if (this.#hookAt[address] !== 0) {
      for (const { squad, cells } of this.#hooks[this.#hookAt[address] - 1]) {
        this.#catchUp(squad, address);
        if (
          squad.subject.detail === "other-reads" &&
          this.#lastRead.address >= 0 &&
          this.#lastRead.address !== address
        )
          squad.take(
            OTHER_READ,
            1,
            this.#lastRead.value ^ -this.#schedule.wiring.flipInCell(this.#lastRead.address),
          );
        value = squad.read(cells, value);
      }
      if (this.#schedule.isParity) this.#detect(value ^ written);
    }
    if (expected !== undefined && value !== expected) this.#detect(value ^ expected);
    this.#lastAddress = this.#lastRead.address = address;
    this.#lastRead.value = value;
    this.#isNewElement = false;
    return value;
  }

  write(address: number, value: number): void {
    this.#words[address] = value;
    if (this.#hookAt[address] !== 0)
      for (const { squad, cells } of this.#hooks[this.#hookAt[address] - 1]) {
        this.#catchUp(squad, address);
        squad.take(WRITE, cells, value);
      }
    this.#lastAddress = address;
    this.#isNewElement = false;
  }

  override compare(kept: Int32Array, found: Int32Array): void {
    let differing = 0;
    for (let cell = 0; cell < kept.length; cell++) differing |= kept[cell] ^ found[cell];
    if (!this.#signature) return this.#detect(differing);
    const register = new Int32Array(this.#signature.degree);
    for (const { lanes, bits } of this.#squads) {
      for (const [plane, bit] of bits.entries())
        for (let cell = 0; cell < kept.length; cell++) {
          const own = ((kept[cell] ^ found[cell]) >>> (plane * this.#lanesInPlane)) & lanes;
          if (own !== 0) this.#signature.add(register, own, kept.length - 1 - cell, bit);
        }
    }
    // An aliased lane stays open, since a later check may still show it.
    for (const lane of range(32))
      if ((this.#folded(differing) & this.#open & (1 << lane)) !== 0) this.verdicts[lane] = ALIASED;
    this.#settle(
      register.reduce((all, own) => all | own, 0),
      this.#element,
    );
  }

  /** Ends a sequence of back-to-back operations if anything has come between. */
  #catchUp(squad: Squad, address: number): void {
    const { detail } = squad.subject;
    if (detail !== "element-ends" && detail !== "other-accesses") return;
    if (this.#lastAddress !== address || (this.#isNewElement && detail === "element-ends"))
      squad.take(BREAK, 0, 0);
  }

  /** The lanes that have a bit in any plane. */
  #folded(value: number): number {
    let lanes = 0;
    for (let shift = 0; shift + this.#lanesInPlane <= 32; shift += this.#lanesInPlane)
      lanes |= value >>> shift;
    return lanes & lowBits(this.#lanesInPlane);
  }

  #detect(difference: number): void {
    this.#settle(this.#folded(difference), this.#element);
  }

  #settle(lanes: number, verdict: number): void {
    for (let rest = lanes & this.#open; rest !== 0; rest &= rest - 1)
      this.verdicts[lowestBit(rest)] = verdict;
    this.#open &= ~lanes;
    this.isOver = this.#open === 0;
  }
}
