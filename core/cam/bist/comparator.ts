/** Holds the outputs of a CAM, which come a clock after their operation, to what was expected, and streams what fails. */
import { range } from "../../engines/combinatorics.ts";
import { Circuit } from "../../netlist/rtl/circuit.ts";
import {
  add,
  and,
  bit,
  bitsBelow,
  equal,
  LOW,
  not,
  or,
  repeat,
  type Signal,
  slice,
  xor,
} from "../../netlist/rtl/signal.ts";
import type { Cam, Output } from "../model.ts";
import { busOf, type Generator, widthsOf } from "./ports.ts";

function differs(output: Output, seen: Signal, expected: Signal, checked: Signal): Signal {
  // Where no word wins, the bits of the address mean nothing.
  const actual = output === "address" ? or(seen, repeat(bit(seen, seen.bits - 1), seen.bits)) : seen;
  return not(equal(and(xor(actual, expected), repeat(checked, seen.bits / checked.bits)), 0));
}

/** If the generator can start again, the count of cycles and the result are cleared each time. */
export function comparatorOf(cam: Cam, generator: Generator, cycles: number): Circuit {
  const { ports, predicts } = generator;
  const circuit = new Circuit();
  circuit.part = "comparator";
  const [isActive, isFinished] = [circuit.input("active", 1), circuit.input("finished", 1)];
  const starting = generator.circuit.outputs.has("starting") ? circuit.input("starting", 1) : LOW;
  const cycle = circuit.register("cycle", bitsBelow(Math.max(2, cycles + 1)));
  circuit.update(cycle, [starting, 0], [isActive, add(cycle, 1)]);
  const entries = cam.observe.map((output) => {
    const widths = widthsOf(cam, output);
    const seen = circuit.input(`out_${output}`, ports * widths.value);
    const given = [
      circuit.input(`expected_${output}`, seen.bits),
      circuit.input(`checked_${output}`, ports * widths.checked),
    ];
    // A reference model is as late as the CAM itself.
    const [expected, checked] = given.map((signal, place) =>
      predicts ? circuit.delayed(`${output}_${place === 0 ? "value" : "digits"}`, signal) : signal,
    );
    const part = (bus: Signal, port: number): Signal =>
      slice(bus, (port * bus.bits) / ports, bus.bits / ports);
    const perPort = range(ports).map((port) =>
      differs(output, part(seen, port), part(expected, port), part(checked, port)),
    );
    return { output, seen, checked, failed: circuit.wire(`${output}_differs`, busOf(perPort)) };
  });
  const fails = circuit.wire("fails", or(...entries.map(({ failed }) => not(equal(failed, 0)))));
  const hasFailed = circuit.register("has_failed", 1);
  circuit.update(hasFailed, [starting, 0], [fails, 1]);
  circuit.output("done", circuit.delayed("was_finished", and(isFinished, not(starting))));
  circuit.output("fail", hasFailed);
  circuit.output("log_valid", fails);
  circuit.output("log_cycle", cycle);
  for (const { output, seen, checked, failed } of entries) {
    circuit.output(`log_${output}_failed`, failed);
    circuit.output(`log_${output}`, seen);
    circuit.output(`log_${output}_checked`, checked);
  }
  return circuit;
}
