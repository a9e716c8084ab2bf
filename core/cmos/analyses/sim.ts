import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { listSome, plural } from "../../analysis/format.ts";
import { type DumpedSignal, NANOSECOND, writeVcd } from "../../netlist/vcd.ts";
import { namesOf } from "../cell.ts";
import { Simulator } from "../charge/simulator.ts";
import { netlistInput, readVectors, vectorsInput, vectorsKind } from "../documents.ts";
import { cellOptions, faultOption, loadCell, robustOption } from "./loading.ts";
import type { SimResult } from "./results.ts";
import { explainSim, illustrateSim, simViews } from "./sim-views.ts";

function vcdOf({ cell, inputs, vectors, values, floating, fights }: SimResult): string {
  const signal = (name: string, digits: string[]): DumpedSignal => ({
    name,
    width: 1,
    changes: new Map(digits.map((digit, step) => [step * NANOSECOND, digit])),
  });
  return writeVcd(cell, "Charge-holding simulation, one vector a nanosecond", [
    ...inputs.map((name, place) =>
      signal(
        name,
        vectors.map((vector) => vector[place]),
      ),
    ),
    ...Object.entries(values).map(([name, digits]) => signal(name, [...digits])),
    ...Object.entries(floating).map(([name, digits]) => signal(`${name}_floats`, [...digits])),
    signal("fight", [...fights]),
  ]);
}

export const sim = defineAnalysis({
  name: "cmos sim",
  title: "Switch-level simulation",
  summary: "A cell's outputs over a sequence of vectors, with held charge, unknown values and fights",
  live: true,
  inputs: {
    netlist: netlistInput,
    vectors: { ...vectorsInput, suggested: [{ name: "vectors", text: vectorsKind.template + "10\n00\n" }] },
  },
  options: cellOptions.extend({ robust: robustOption, fault: faultOption }),
  outputs: {
    vcd: {
      help: "write the run as a value change dump",
      files: [{ label: "Waveform (VCD)", name: "cell.vcd" }],
      write: ({ result }) => vcdOf(result),
    },
  },

  run(inputs, options, context): Findings<SimResult> {
    const { cell, network } = loadCell(inputs.netlist, options, context);
    const names = namesOf(cell, "input");
    const [vectors, simulator] = [
      readVectors(inputs.vectors[0], context.warn, names),
      new Simulator(network),
    ];
    const [values, floating] = [network.outputs.map(() => ""), network.outputs.map(() => "")];
    let fights = "";
    const limit = untilLimit(() =>
      vectors.forEach((vector, step) => {
        context.progress(step, vectors.length);
        const bits = Array.from(vector, Number);
        if (options.robust && step > 0) simulator.blur(bits);
        simulator.apply(bits);
        network.outputs.forEach((net, place) => {
          values[place] += "01X"[simulator.values[net]];
          floating[place] += Number(simulator.floats(net));
        });
        fights += "01X"[simulator.fight];
      }),
    );
    const byOutput = (rows: string[]): Record<string, string> =>
      Object.fromEntries(namesOf(cell, "output").map((name, place) => [name, rows[place]]));
    return {
      result: {
        cell: cell.name,
        inputs: names,
        vectors: vectors.slice(0, fights.length),
        values: byOutput(values),
        floating: byOutput(floating),
        fights,
      },
      limit,
    };
  },

  verdict({ cell, values, fights }) {
    const last = Object.entries(values).map(([name, digits]) => `${name}=${digits.at(-1) ?? "X"}`);
    const fight = fights.includes("1") ? `; it first has a fight at step ${fights.indexOf("1") + 1}` : "";
    return {
      status: "none",
      sentence: `After ${plural(fights.length, "vector")}, ${cell} has ${listSome(last, 4) || "no outputs"}${fight}.`,
    };
  },
  illustrate: illustrateSim,
  present: simViews,
  explain: explainSim,
});
