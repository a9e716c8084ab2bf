/** Simulates a generator clock by clock, and holds it to the operations and checks of a test. */
import { range } from "../../engines/combinatorics.ts";
import { type Signal, slice } from "../../netlist/rtl/signal.ts";
import { simulatorOf, valueIn } from "../../netlist/rtl/simulator.ts";
import type { Cam } from "../model.ts";
import { ALL, EVEN, KINDS, ODD, type Operation, type Trace } from "../test/trace.ts";
import { BULK_CODES, type Check, type Generator, STROBES } from "./ports.ts";
import { encodedChecksOf } from "./responses.ts";

const CLOCKS_A_CHECKPOINT = 4096;
const BULKS = new Map([
  [ALL, BULK_CODES.all],
  [EVEN, BULK_CODES.even],
  [ODD, BULK_CODES.odd],
]);

/** The value of one port's part of an output. */
type Probe = (name: string) => bigint;

function asks(probe: Probe, { kind, address, pattern }: Operation, isTernary: boolean): boolean {
  if (!KINDS.every((own) => probe(`cam_${STROBES[own]}`) === (own === kind ? 1n : 0n))) return false;
  if (Number(probe("cam_bulk")) !== (BULKS.get(address) ?? 0)) return false;
  if (address >= 0 && Number(probe("cam_address")) !== address) return false;
  if (kind === "r" || kind === "e") return true;
  if (probe("cam_mask") !== pattern.mask) return false;
  if (kind === "c") return probe("cam_key") === pattern.data;
  return probe("cam_data") === pattern.data && (!isTernary || probe("cam_data_x") === pattern.xs);
}

/** The clocks from `start` to `done`, if within `mostClocks` it issues exactly the vectors of the trace. */
type Replay = (trace: Trace, mostClocks: number, inputs?: Map<string, bigint>) => number | undefined;

/** It is reset only once, so each replay starts where the one before has ended. */
export function replayOf({ circuit, ports, predicts }: Generator, cam: Cam, checkpoint: () => void): Replay {
  const buses = [...circuit.outputs].filter(([name]) => /^(cam|expected|checked)_/.test(name));
  const places = new Map(buses.map(([name], place) => [name, place * ports]));
  const parts = buses.flatMap(([, bus]) =>
    range(ports).map((port) => slice(bus, (port * bus.bits) / ports, bus.bits / ports)),
  );
  const simulator = simulatorOf(circuit, [...parts, circuit.outputs.get("done") as Signal]);
  const { values } = simulator;
  const probes = range(ports).map(
    (port): Probe =>
      (name) =>
        BigInt(values[(places.get(name) as number) + port]),
  );
  const strobes = Object.values(STROBES).map((strobe) => places.get(`cam_${strobe}`) as number);
  const expects = (probe: Probe, checks: Check[]): boolean =>
    checks.every(({ value, checked, counted }, place) => {
      const output = cam.observe[place];
      return (
        probe(`checked_${output}`) === checked && ((probe(`expected_${output}`) ^ value) & counted) === 0n
      );
    });
  const drive = (inputs: Map<string, bigint>): void =>
    circuit.inputs.forEach((input, place) => {
      simulator.inputs[place] = valueIn(input.bits, ("name" in input && inputs.get(input.name)) || 0n);
    });
  return (trace, mostClocks, inputs = new Map()) => {
    const allChecks = encodedChecksOf(trace, cam.observe);
    let [index, cycle] = [0, 0];
    drive(new Map([...inputs, ["start", 1n]]));
    simulator.clock();
    drive(new Map());
    for (let clocks = 0; clocks <= mostClocks; clocks++) {
      if (clocks % CLOCKS_A_CHECKPOINT === 0) checkpoint();
      simulator.clock();
      if (values[parts.length] === 1) return index === trace.length ? clocks : undefined;
      const active = probes.filter((_, port) => strobes.some((place) => values[place + port] === 1));
      if (active.length > 0) cycle++;
      for (const probe of active) {
        const operation = index < trace.length ? trace.at(index++) : undefined;
        if (operation?.cycle !== cycle || !asks(probe, operation, cam.cell === "ternary")) return undefined;
        if (predicts && !expects(probe, allChecks.next().value as Check[])) return undefined;
      }
    }
    return undefined;
  };
}

/** Of a generator that has one test. */
export function clocksToIssue(
  generator: Generator,
  trace: Trace,
  mostClocks: number,
  checkpoint: () => void,
): number | undefined {
  return replayOf(generator, trace.cam, checkpoint)(trace, mostClocks);
}
