/**
 * Steps a model under its constraints, one event at a time. A state is the nets' values, then the state of each
 * protocol, and from a new word on the position of each monitor.
 */
import { bitAt, wordsFor } from "../../engines/bits.ts";
import { type Field, FieldAllocator, setValue, valueOf } from "../../engines/explorer/fields.ts";
import { NO_STATE } from "../commands/automaton.ts";
import type { Monitor } from "../constraints/monitor.ts";
import { BLOCKED, IDLE } from "../constraints/race.ts";
import { type Model, partiesOf, type Party } from "../model/model.ts";
import type { CompiledGates } from "./gates.ts";

export type Outcome = "taken" | "blocked" | "refused";

/** What `scan` finds. `gate` is the net of the gate that an event has disabled. True leaves that step out. */
export type Report = (
  finding: "conformance" | "hazard" | "deadlock" | "stall" | "end",
  event: number,
  gate: number,
) => boolean | void;

interface Seat {
  party: Party;
  field: Field;
  /** By symbol. */
  isOutput: boolean[];
}

interface Watch {
  monitor: Monitor;
  field: Field;
  /** Each watched net, and then its base value. */
  base: Int32Array;
}

export class Stepper {
  readonly model: Model;
  readonly gates: CompiledGates;
  readonly monitors: Monitor[];
  readonly words: number;
  /** Those before the monitors'. */
  readonly plainWords: number;
  readonly initial: Int32Array;
  /** `prepare` lists here the events whose makers are ready: first so many of the implementation's, then the environment's. */
  readonly due: Int32Array;
  ownEvents = 0;
  dueCount = 0;
  /** Why `take` has failed. */
  blocker: Monitor | undefined;
  refuser: Party | undefined;
  readonly #seats: Seat[];
  /** By net. */
  readonly #listeners: { seat: Seat; symbol: number }[][];
  readonly #watches: Watch[][];
  readonly #next: Int32Array;
  #allowsAny = false;
  #allowsOutput = false;

  constructor(gates: CompiledGates, monitors: Monitor[]) {
    const { model } = gates;
    [this.model, this.gates, this.monitors] = [model, gates, monitors];
    [this.#listeners, this.#watches] = [model.nets.map(() => []), model.nets.map(() => [])];
    const fields = new FieldAllocator();
    const levelWords = model.hasLevels ? wordsFor(model.nets.length) : 0;
    for (let net = 0; net < model.nets.length && model.hasLevels; net++) fields.allocate("", 2);
    this.#seats = partiesOf(model).map((party) => {
      const isOutput = party.nets.map((net) => party.outputs.includes(net));
      const seat = { party, isOutput, field: fields.allocate(party.name, party.protocol.lastState + 1) };
      party.nets.forEach((net, symbol) => this.#listeners[net].push({ seat, symbol }));
      return seat;
    });
    this.plainWords = Math.max(levelWords, fields.words);
    const positions = new FieldAllocator();
    for (const monitor of monitors) {
      const field = positions.allocate("", monitor.race.size);
      const watch = {
        monitor,
        field: { ...field, word: this.plainWords + field.word },
        base: Int32Array.from([...monitor.base].flat()),
      };
      for (const net of monitor.base.keys()) this.#watches[net].push(watch);
    }
    this.words = this.plainWords + (monitors.length > 0 ? positions.words : 0);
    [this.initial, this.#next] = [new Int32Array(this.words), new Int32Array(this.words)];
    if (model.hasLevels) model.start.forEach((value, net) => (this.initial[net >>> 5] |= value << net));
    this.due = new Int32Array(model.nets.length + 1);
  }

  stateOf(party: Party, state: Int32Array): number {
    return valueOf(state, (this.#seats.find((seat) => seat.party === party) as Seat).field);
  }

  /** The events that a protocol allows. */
  allowedBy(party: Party, state: Int32Array): number[] {
    return party.protocol.symbolsIn(this.stateOf(party, state)).map((symbol) => party.nets[symbol]);
  }

  /** Returns how many events are due. */
  prepare(state: Int32Array): number {
    const { due, model } = this;
    const first = model.specification ? 1 : 0;
    let count = this.gates.excite(state, due);
    for (let index = first; index < this.#seats.length; index++) {
      const { party, field, isOutput } = this.#seats[index];
      for (const symbol of party.protocol.symbolsIn(valueOf(state, field)))
        if (isOutput[symbol]) due[count++] = party.nets[symbol];
    }
    this.ownEvents = count;
    if (first === 0) {
      for (const net of model.inputs) if (this.#isAllowedByAll(state, net)) due[count++] = net;
      return (this.dueCount = count);
    }
    const { party, field, isOutput } = this.#seats[0];
    const allowed = party.protocol.symbolsIn(valueOf(state, field));
    for (const symbol of allowed) if (!isOutput[symbol]) due[count++] = party.nets[symbol];
    this.#allowsAny = allowed.length > 0;
    this.#allowsOutput = allowed.length > count - this.ownEvents;
    return (this.dueCount = count);
  }

  dueIn(state: Int32Array): number[] {
    return [...this.due.subarray(0, this.prepare(state))];
  }

  /** After a refusal `next` still has the nets' new values, for a picture. */
  take(state: Int32Array, net: number, next: Int32Array): Outcome {
    for (let word = 0; word < this.words; word++) next[word] = state[word];
    for (const { monitor, field, base } of this.#watches[net]) {
      const position = valueOf(state, field);
      let isAtBase = position === IDLE && net === monitor.slow[0];
      for (let index = 0; isAtBase && index < base.length; index += 2)
        isAtBase = bitAt(state, base[index]) === base[index + 1];
      const advanced = monitor.race.next(position, net, isAtBase);
      if (advanced === BLOCKED) {
        this.blocker = monitor;
        return "blocked";
      }
      setValue(next, field, advanced);
    }
    if (this.model.hasLevels) {
      next[net >>> 5] ^= 1 << net;
      for (const follower of this.gates.fanoutOf(net).followers)
        if (this.gates.isExcited(next, follower)) next[follower >>> 5] ^= 1 << follower;
    }
    for (const { seat, symbol } of this.#listeners[net]) {
      const target = seat.party.protocol.after(valueOf(state, seat.field), symbol);
      if (target === NO_STATE) {
        this.refuser = seat.party;
        return "refused";
      }
      setValue(next, seat.field, target);
    }
    return "taken";
  }

  /** Emits each step from a state, and reports what is wrong there. Neither may use this stepper. */
  scan(state: Int32Array, emit: (next: Int32Array, event: number) => void, report: Report): void {
    const { due, gates } = this;
    const next = this.#next;
    const count = this.prepare(state);
    let isStuck = true;
    for (let index = 0; index < count; index++) {
      const event = due[index];
      const outcome = this.take(state, event, next);
      if (outcome !== "blocked") isStuck = false;
      if (outcome === "refused") report("conformance", event, -1);
      if (outcome !== "taken") continue;
      let isLeftOut = false;
      for (const gate of gates.fanoutOf(event).exposed)
        if (gates.wasExcited[gate] === 1 && !gates.isExcited(next, gate) && report("hazard", event, gate))
          isLeftOut = true;
      if (!isLeftOut) emit(next, event);
    }
    const isSpecified = this.model.specification !== undefined;
    if (isStuck) report(isSpecified && count === 0 && !this.#allowsAny ? "end" : "deadlock", -1, -1);
    if (this.ownEvents === 0 && this.#allowsOutput) report("stall", -1, -1);
  }

  /** The states along a run, as far as its events are taken. */
  follow(events: number[]): Int32Array[] {
    const states = [this.initial];
    for (const event of events) {
      const next = new Int32Array(this.words);
      if (this.take(states[states.length - 1], event, next) !== "taken") break;
      states.push(next);
    }
    return states;
  }

  eventsAlong(states: Int32Array[]): number[] {
    const next = new Int32Array(this.words);
    const leadsOn = (step: number, event: number): boolean =>
      this.take(states[step], event, next) === "taken" &&
      next.every((bits, word) => bits === states[step + 1][word]);
    return states
      .slice(1)
      .map((_, step) => this.dueIn(states[step]).find((event) => leadsOn(step, event)) as number);
  }

  /** The gates that a step has left unexcited, where that is a hazard. */
  withdrawnBy(state: Int32Array, event: number, next: Int32Array): number[] {
    const { gates } = this;
    return gates
      .fanoutOf(event)
      .exposed.filter((gate) => gates.isExcited(state, gate) && !gates.isExcited(next, gate));
  }

  #isAllowedByAll(state: Int32Array, net: number): boolean {
    for (const { seat, symbol } of this.#listeners[net])
      if (seat.party.protocol.after(valueOf(state, seat.field), symbol) === NO_STATE) return false;
    return true;
  }
}
