/**
 * The controller of a microprogram, with its generators. A word of the ROM holds, for each port, the operation and
 * which address, data, key, mask and response the generators are to give; then which registers to load, and a jump.
 * The first word waits for `start`, and the last one stops. A programmable controller leaves either for a program.
 */
import { groupBy, range } from "../../engines/combinatorics.ts";
import { Circuit } from "../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bitsBelow,
  constant,
  equal,
  HIGH,
  LOW,
  mux,
  not,
  or,
  resize,
  shift,
  type Signal,
  slice,
} from "../../netlist/rtl/signal.ts";
import { isSampled } from "../engine/checks.ts";
import type { Cam } from "../model.ts";
import { dataText, expressionText } from "../test/arrows.ts";
import { columnsWith, keepsX } from "../test/expansion.ts";
import type { Data, Expression } from "../test/syntax.ts";
import { KINDS } from "../test/trace.ts";
import { Arithmetic } from "./arithmetic.ts";
import { type Dispatch, dispatchOf } from "./dispatch.ts";
import { loadsText, wordText } from "./listing.ts";
import {
  addressWidth,
  BULK_CODES,
  busOf,
  type Generator,
  type Request,
  requestsOf,
  STROBES,
  widthsOf,
} from "./ports.ts";
import type { Profile } from "./profile.ts";
import type { Layout, Microword, Step } from "./program.ts";
import type { Program } from "./programs.ts";
import type { Predictions } from "./responses.ts";
import { type Choice, noteOf, Rom } from "./rom.ts";

export interface ControlStore {
  words: number;
  bits: number;
}

interface Programmable {
  programs: Program[];
  layout: Layout;
}

const [NEVER, ALWAYS, NOT_STARTED] = ["never", "always", "not started"] as const;

/** Of `else if`. Parsers of Verilog give up on a long one, so a register with more loads takes a `case`. */
const LONGEST_CHAIN = 16;

class Builder {
  readonly circuit = new Circuit();
  readonly rom = new Rom();
  readonly #cam: Cam;
  readonly #arithmetic: Arithmetic;
  /** With the first and the last, which the program does not have. */
  readonly #words: (Microword | undefined)[];
  readonly #programmable?: Programmable;

  constructor(program: Microword[], profile: Profile, programmable?: Programmable) {
    this.#programmable = programmable;
    this.#cam = profile.cam;
    this.#arithmetic = new Arithmetic(this.circuit, profile);
    this.#words = [undefined, ...program, undefined];
  }

  build(ports: number, predictions?: Predictions): void {
    const { circuit } = this;
    circuit.part = "controller";
    const counter = circuit.register("program_counter", bitsBelow(this.#words.length));
    for (const word of this.#words)
      word?.loads.forEach(({ register }) => this.#arithmetic.addRegister(register));
    const dispatch = this.#dispatch(counter, predictions !== undefined);
    const makeControl = this.#control(counter, dispatch);
    const makers = range(ports).map((port) => {
      const [steps, suffix] = [this.#words.map((word) => word?.steps.at(port)), ports > 1 ? `_${port}` : ""];
      return {
        requests: this.#requests(steps, suffix),
        responses: this.#responses(steps, suffix, predictions),
      };
    });
    circuit.part = "microcode ROM";
    const notes = this.#words.map((word, address) =>
      word ? wordText(word) : address === 0 ? "wait for start" : "stop",
    );
    this.rom.build(circuit, counter, notes);
    makeControl();
    const requests = makers.map((maker) => maker.requests());
    for (const [name] of requestsOf(this.#cam))
      circuit.output(`cam_${name}`, busOf(requests.map((own) => own[name])));
    const responses = makers.map((maker) => maker.responses());
    for (const name of responses[0].keys())
      circuit.output(name, busOf(responses.map((own) => own.get(name) as Signal)));
  }

  #pick<Item>(
    name: string,
    bits: number,
    { field, items, notes }: Choice<Item>,
    signalOf: (item: Item) => Signal,
  ): Signal {
    return items.length === 0
      ? constant(bits, 0)
      : this.circuit.wire(name, this.circuit.select(name, field, items.map(signalOf), notes));
  }

  /** As a program starts, each register takes its param or 0, so nothing is left of the run before. */
  #dispatch(counter: Signal, predicts: boolean): Dispatch | undefined {
    if (!this.#programmable) return undefined;
    const [{ circuit }, { programs, layout }] = [this, this.#programmable];
    const dispatch = dispatchOf(circuit, programs, layout, {
      isResting: or(equal(counter, 0), equal(counter, this.#words.length - 1)),
      addressBits: counter.bits,
      gated: predicts ? [] : this.#cam.observe,
    });
    const { starting, entry, values } = dispatch;
    circuit.update(counter, [starting, entry]);
    const loaded = this.#words.flatMap((word) => word?.loads.map(({ register }) => register) ?? []);
    for (const name of new Set([...values.keys(), ...loaded])) {
      const register = this.#arithmetic.addRegister(name);
      circuit.update(register, [starting, resize(values.get(name) ?? LOW, register.bits)]);
    }
    return dispatch;
  }

  #control(counter: Signal, dispatch?: Dispatch): () => void {
    const [{ circuit, rom }, arithmetic, words] = [this, this.#arithmetic, this.#words];
    const last = words.length - 1;
    const tests = words.map((word, address): Expression | string =>
      word ? (word.jump?.condition ?? NEVER) : address === 0 ? NOT_STARTED : ALWAYS,
    );
    const test = rom.declareChoice("jump_test", tests, (own) =>
      typeof own === "string" ? own : expressionText(own),
    );
    const target = rom.declare(
      "jump_target",
      words.map((word, address) => (word ? (word.jump?.target ?? -1) + 1 : address)),
    );
    const idle: Microword = { steps: [], loads: [] };
    const loading = rom.declareChoice(
      "load",
      words.map((word) => word ?? idle),
      (word) => `${word.jump?.repeats ? "again: " : ""}${loadsText(word, Infinity)}`,
    );
    return () => {
      circuit.part = "controller";
      const fixed: Record<string, Signal> = {
        [NEVER]: LOW,
        [ALWAYS]: HIGH,
        [NOT_STARTED]: dispatch ? HIGH : not(circuit.input("start", 1)),
      };
      const jumps = this.#pick("jumps", 1, test(), (own) =>
        typeof own === "string" ? fixed[own] : arithmetic.isTrue(own),
      );
      circuit.update(counter, [HIGH, mux(jumps, target(), add(counter, 1))]);
      circuit.output("done", equal(counter, last));
      this.#loadRegisters(loading(), jumps);
    };
  }

  #loadRegisters({ field, items }: Choice<Microword>, jumps: Signal): void {
    const [{ circuit }, arithmetic] = [this, this.#arithmetic];
    const all = items.flatMap(({ loads, jump }, place) =>
      loads.map((load) => ({ ...load, place, isMade: jump?.repeats ? jumps : HIGH })),
    );
    for (const [name, loads] of groupBy(all, ({ register }) => register)) {
      const register = arithmetic.addRegister(name);
      const sources = loads.map(({ values, index, place }) => {
        const choices = values.map((value) => arithmetic.low(value, register.bits));
        const selector = index && slice(arithmetic.whole(index), 0, bitsBelow(choices.length));
        return selector ? circuit.select(`list_${place}`, selector, choices) : choices[0];
      });
      if (loads.length <= LONGEST_CHAIN) {
        loads.forEach(({ place, isMade }, own) =>
          circuit.update(register, [and(equal(field, place), isMade), sources[own]]),
        );
        continue;
      }
      const choices = items.map(() => register);
      loads.forEach(({ place, isMade }, own) => (choices[place] = mux(isMade, sources[own], register)));
      circuit.update(register, [HIGH, circuit.select(`next_${name}`, field, choices)]);
    }
  }

  #wordOf(data?: Data): Signal {
    const { bits } = this.#cam;
    return data && data.kind !== "digits"
      ? this.#arithmetic.low(data, bits)
      : constant(bits, columnsWith("1", data, bits));
  }

  #maskOf(step: Step): Signal {
    const { bits } = this.#cam;
    const written = step.only
      ? not(shift(constant(bits, 1), "<<", this.#arithmetic.whole(step.only)))
      : this.#wordOf(step.mask);
    return or(written, constant(bits, keepsX(step, this.#cam) ? 0n : columnsWith("x", step.data, bits)));
  }

  #maskText(step: Step): string {
    const { only, mask, data } = step;
    const hasXs = data?.kind === "digits" && data.digits.includes("x") && !keepsX(step, this.#cam);
    const parts = [
      only && `only ${expressionText(only)}`,
      mask && dataText(mask),
      hasXs && `each x of ${dataText(data)}`,
    ];
    return parts.filter(Boolean).join(" and ") || "none";
  }

  #requests(steps: (Step | undefined)[], suffix: string): () => Record<Request, Signal> {
    const [{ circuit, rom }, { bits }] = [this, this.#cam];
    const on = (...kinds: string[]): (Step | undefined)[] =>
      steps.map((step) => (step && kinds.includes(step.kind) ? step : undefined));
    const kind = rom.declare(
      `operation${suffix}`,
      steps.map((step) => (step ? KINDS.indexOf(step.kind) + 1 : 0)),
    );
    const bulk = rom.declare(
      `bulk${suffix}`,
      steps.map((step) => (step?.bulk ? BULK_CODES[step.bulk] : 0)),
    );
    const address = rom.declareChoice(
      `address_choice${suffix}`,
      steps.map((step) => step?.address),
      (own) => expressionText(own),
    );
    const data = rom.declareChoice(
      `data_choice${suffix}`,
      on("w", "drive").map((step) => step?.data),
      dataText,
    );
    const key = rom.declareChoice(
      `key_choice${suffix}`,
      on("c").map((step) => step?.data),
      dataText,
    );
    const mask = rom.declareChoice(`mask_choice${suffix}`, on("w", "drive", "c"), (step) =>
      this.#maskText(step),
    );
    return () => {
      const generated = <Item>(
        part: string,
        name: string,
        width: number,
        choice: Choice<Item>,
        signalOf: (item: Item) => Signal,
      ): Signal => {
        circuit.part = `${part} generator`;
        return this.#pick(name + suffix, width, choice, signalOf);
      };
      const code = slice(kind(), 0, bitsBelow(KINDS.length + 1));
      const strobes = KINDS.map((own, place) => [STROBES[own], equal(code, place + 1)]);
      const width = addressWidth(this.#cam);
      return {
        ...(Object.fromEntries(strobes) as Record<Request, Signal>),
        bulk: slice(bulk(), 0, 2),
        address: generated("address", "address", width, address(), (own) => this.#arithmetic.low(own, width)),
        data: generated("background", "data", bits, data(), (own) => this.#wordOf(own)),
        data_x: generated("background", "data_x", bits, data(), (own) =>
          constant(bits, columnsWith("x", own, bits)),
        ),
        key: generated("comparand", "key", bits, key(), (own) => this.#wordOf(own)),
        mask: generated("mask", "mask", bits, mask(), (step) => this.#maskOf(step)),
      };
    };
  }

  /** Each step that samples an output has a number of its own, so that the ROM is the same whatever is inferred. */
  #responses(
    steps: (Step | undefined)[],
    suffix: string,
    predictions?: Predictions,
  ): () => Map<string, Signal> {
    const { observe } = this.#cam;
    const sampling: (Step | undefined)[] = [undefined];
    const places = steps.map((step) =>
      step && observe.some((output) => isSampled(output, step.kind)) ? sampling.push(step) - 1 : 0,
    );
    const field = this.rom.declare(`response_choice${suffix}`, places);
    return () => {
      this.circuit.part = "response generator";
      const signals = new Map<string, Signal>();
      for (const output of predictions ? observe : []) {
        const own = sampling.map(
          (step) => step && predictions?.get(step)?.find((prediction) => prediction.output === output),
        );
        for (const [prefix, part] of [
          ["expected", "value"],
          ["checked", "checked"],
        ] as const) {
          const bits = widthsOf(this.#cam, output)[part];
          const choice = {
            field: field(),
            items: own,
            notes: own.map((item) => (item ? noteOf(expressionText(item[part])) : "")),
          };
          const signal = this.#pick(`${output}_${part}${suffix}`, bits, choice, (item) =>
            item ? this.#arithmetic.low(item[part], bits) : constant(bits, 0),
          );
          signals.set(`${prefix}_${output}`, signal);
        }
      }
      return signals;
    };
  }
}

export function microcodedGenerator(
  program: Microword[],
  profile: Profile,
  predictions?: Predictions,
  programmable?: Programmable,
): Generator & { controlStore: ControlStore } {
  const ports = program.reduce((most, { steps }) => Math.max(most, steps.length), 1);
  const builder = new Builder(program, profile, programmable);
  builder.build(ports, predictions);
  const controlStore = { words: program.length + 2, bits: builder.rom.bits };
  return { circuit: builder.circuit, ports, predicts: predictions !== undefined, controlStore };
}
