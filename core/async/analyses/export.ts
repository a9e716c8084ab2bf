import * as z from "zod";
import { type Completed, defineAnalysis, type Findings, type Warn } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount, listSome, plural } from "../../analysis/format.ts";
import { amount, metricsOf } from "../../analysis/metrics.ts";
import { chosenRun, firstRuns } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { OutOfRoom } from "../../engines/budget.ts";
import type { StateGraph } from "../../engines/explorer/graph.ts";
import { writeVerilog } from "../../netlist/atomic/verilog-writer.ts";
import { writeAldebaran, writeDot } from "../formats/graphs.ts";
import { writeMnet } from "../formats/mnet-writer.ts";
import { withSinglePins } from "../formats/pins.ts";
import { writePromela } from "../formats/promela.ts";
import { graphFrom, type RaceModel } from "../machine/steps.ts";
import { HANDSHAKE, networkInputs, networkOptions, raceOption } from "./options.ts";
import { type NetworkFacts, Setup } from "./setup.ts";
import { type Kept, onStage, type Painter, runViews } from "./witnesses.ts";

export interface NetworkSummary extends NetworkFacts {
  inputs: string[];
  outputs: string[];
  gates: number;
  modules: number;
  kept: Kept;
}

const inputs = networkInputs(HANDSHAKE);
const options = z.object({ race: raceOption("gsw"), ...networkOptions.shape });

/** The file is made as one string. */
const MOST_EDGES = 4_000_000;
const NAMES_LISTED = 4;

function graphOf({ machine, budget }: Setup, race: RaceModel): StateGraph {
  const graph = graphFrom(machine, race, [machine.initial], budget);
  graph.find(() => graph.transitions > MOST_EDGES);
  if (graph.transitions > MOST_EDGES)
    throw new OutOfRoom(
      `A state graph of more than ${formatCount(MOST_EDGES)} transitions cannot be exported.`,
    );
  return graph;
}

const FORMATS: {
  extension: string;
  label: string;
  write(setup: Setup, race: RaceModel, warn: Warn): string;
}[] = [
  {
    extension: ".dot",
    label: "State graph (DOT)",
    write: (setup, race) => writeDot(setup.machine, setup.display, graphOf(setup, race)),
  },
  {
    extension: ".aut",
    label: "State graph (Aldebaran)",
    write: (setup, race) => writeAldebaran(setup.machine, graphOf(setup, race)),
  },
  {
    extension: ".mnet",
    label: "Network (.mnet)",
    write: ({ network }) => writeMnet(withSinglePins(network)),
  },
  {
    extension: ".v",
    label: "Network (Verilog)",
    write({ network }, _race, warn) {
      const holding = network.elements.flatMap((element) =>
        element.kind === "gate" && element.type.self ? [element.name] : [],
      );
      if (holding.length > 0)
        warn(
          `Verilog has no inner state, so that of ${listSome(holding, NAMES_LISTED)} becomes a feedback wire, which --delay wire would delay.`,
        );
      return writeVerilog(withSinglePins(network), network.start);
    },
  },
  {
    extension: ".pml",
    label: "Network (Promela)",
    write({ machine }, race) {
      if (race !== "gsw")
        throw inputError("In Promela one variable moves at a time, so it takes --race gsw.");
      return writePromela(machine);
    },
  },
];

function formatOf(name: string): (typeof FORMATS)[number] {
  const format = FORMATS.find(({ extension }) => name.toLowerCase().endsWith(extension));
  if (format) return format;
  throw inputError(
    `--out: the format of ${name} is not known.`,
    `Expected one of ${FORMATS.map(({ extension }) => extension).join(", ")}.`,
  );
}

function painterOf(done: Completed<typeof inputs, z.output<typeof options>, NetworkSummary>): Painter {
  return onStage(() => new Setup(done.inputs, done.options, done.context).stage(done.options.race));
}

export const exportAnalysis = defineAnalysis({
  name: "async export",
  title: "Network export",
  summary:
    "A network's state graph as DOT or Aldebaran, or the network under its delay model as .mnet, Verilog or Promela",
  live: true,
  inputs,
  options,

  run(given, chosen, context): Findings<NetworkSummary> {
    const setup = new Setup(given, chosen, context);
    const { nets, elements, inputs: ins, outputs } = setup.loaded.original;
    const gates = elements.filter(({ kind }) => kind === "gate").length;
    const [inputNames, outputNames] = [ins, outputs].map((ports) => ports.map((net) => nets[net]));
    return {
      result: {
        ...setup.facts,
        inputs: inputNames,
        outputs: outputNames,
        gates,
        modules: elements.length - gates,
        kept: { witnesses: [] },
      },
    };
  },

  illustrate: (done) => void (done.result.kept.pictures = firstRuns([], painterOf(done))),
  explain: (done, outcome) => [chosenRun([], outcome, painterOf(done))],

  outputs: {
    out: {
      help: `write this file: ${FORMATS.map(({ extension }) => extension).join(", ")}`,
      files: FORMATS.map(({ extension, label }) => ({ label, name: `network${extension}` })),
      checkName: formatOf,
      write: (done, name) =>
        formatOf(name).write(
          new Setup(done.inputs, done.options, done.context),
          done.options.race,
          done.context.warn,
        ),
    },
  },

  verdict: ({ name, gates, modules, stateVariables }) => ({
    status: "none",
    sentence: `${name} has ${plural(gates, "gate")}, ${plural(modules, "module")} and ${plural(stateVariables, "state variable")}.`,
  }),

  present: (result, medium): View[] => [
    ...metricsOf(
      amount("Inputs", result.inputs.length, listSome(result.inputs, NAMES_LISTED)),
      amount("Outputs", result.outputs.length, listSome(result.outputs, NAMES_LISTED)),
      amount("Gates", result.gates),
      amount("Modules", result.modules),
      amount("Connections", result.connections),
      amount("Feedback lines", result.cut?.length, listSome(result.cut ?? [], NAMES_LISTED)),
    ),
    ...runViews(result.kept, medium),
  ],
});
