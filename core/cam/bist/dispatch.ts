/** How a programmable controller starts: the inputs that choose a program and give its params, and which of them it accepts. */
import type { Circuit } from "../../netlist/rtl/circuit.ts";
import {
  and,
  bitsBelow,
  constant,
  equal,
  HIGH,
  less,
  mux,
  not,
  or,
  type Signal,
} from "../../netlist/rtl/signal.ts";
import type { Output } from "../model.ts";
import type { Layout } from "./program.ts";
import type { Program, Stretch } from "./programs.ts";

/** `program` is a keyword of SystemVerilog. */
export const PROGRAM_PORT = "program_number";

export function portOf(param: string): string {
  return `param_${param}`;
}

export function programBits(programs: Program[]): number {
  return Math.max(1, bitsBelow(programs.length));
}

/** By param. Programs share the port of a param that they name alike. */
export function paramBits(programs: Program[]): Map<string, number> {
  const widths = new Map<string, number>();
  for (const { params, runs } of programs)
    for (const { values } of runs)
      params.forEach((param, place) =>
        widths.set(param, Math.max(widths.get(param) ?? 1, values[place].toString(2).length)),
      );
  return widths;
}

export interface Dispatch {
  /** In the clock in which `start` rises, if no program is running. */
  starting: Signal;
  /** The address in the ROM to go to then. */
  entry: Signal;
  /** What the registers of the params then take, by their names. */
  values: Map<string, Signal>;
}

function isAmong([input, ...others]: Signal[], stretches: Stretch[]): Signal {
  if (stretches.length === 0) return HIGH;
  const within = ({ least, greatest, later }: Stretch): Signal =>
    and(
      least === 0n ? HIGH : not(less(input, constant(input.bits, least))),
      greatest + 1n === 1n << BigInt(input.bits) ? HIGH : less(input, constant(input.bits, greatest + 1n)),
      isAmong(others, later),
    );
  return or(...stretches.map(within));
}

/** Adds the outputs `starting` and `refused`, and for each of `gated` whether the running program observes it. */
export function dispatchOf(
  circuit: Circuit,
  programs: Program[],
  { entries, registers }: Layout,
  { isResting, addressBits, gated }: { isResting: Signal; addressBits: number; gated: Output[] },
): Dispatch {
  const [start, number] = [circuit.input("start", 1), circuit.input(PROGRAM_PORT, programBits(programs))];
  const inputs = new Map(
    [...paramBits(programs)].map(([param, bits]) => [param, circuit.input(portOf(param), bits)]),
  );
  const inputOf = (param: string): Signal => inputs.get(param) as Signal;
  const starting = circuit.wire("starts", and(start, not(circuit.delayed("start_before", start)), isResting));
  const accepts = circuit.wire(
    "accepts",
    or(
      ...programs.map(({ params, accepted }, place) =>
        and(equal(number, place), isAmong(params.map(inputOf), accepted)),
      ),
    ),
  );
  circuit.output("starting", starting);
  circuit.output("refused", not(accepts));
  for (const output of gated) {
    const observers = programs.flatMap(({ suite }, place) =>
      suite.cam.observe.includes(output) ? [equal(number, place)] : [],
    );
    const observes = circuit.register(`${output}_counts`, 1);
    circuit.update(observes, [starting, or(...observers)]);
    circuit.output(`observes_${output}`, observes);
  }
  const chosen = circuit.select(
    "entry",
    number,
    entries.map((entry) => constant(addressBits, entry + 1)),
    programs.map(({ name }) => `for ${name}`),
  );
  return {
    starting,
    // What is refused leads to word 0, so that `done` falls and no earlier result passes for a new one.
    entry: mux(accepts, chosen, 0),
    values: new Map([...registers].map(([param, register]) => [register, inputOf(param)])),
  };
}
