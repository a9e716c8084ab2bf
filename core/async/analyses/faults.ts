import * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError, untilLimit } from "../../analysis/errors.ts";
import { listSome, percentOf } from "../../analysis/format.ts";
import { entriesOf, lookUp } from "../../analysis/lists.ts";
import { option, requireOption } from "../../analysis/options.ts";
import { chosenRun, firstRuns, subjectOf, VCD_OUTPUT } from "../../analysis/runs.ts";
import { attach, closedBy } from "../behaviours/attachment.ts";
import { readBehaviour } from "../behaviours/behaviour.ts";
import { FaultGrader } from "../faults/grading.ts";
import { type Fault, faultsOf, ownNets, withFault } from "../faults/sites.ts";
import { Display } from "../machine/display.ts";
import { Machine } from "../machine/machine.ts";
import type { Witness } from "../machine/witness.ts";
import { netsByName, type Network } from "../network/model.ts";
import type { Stage } from "../pictures/space.ts";
import { coverageVerdict, coverageViews, outcomesOf, type SelfTimedCoverage } from "./fault-views.ts";
import {
  behaviourInput,
  HANDSHAKE,
  mapOption,
  networkInputs,
  networkOptions,
  raceOption,
} from "./options.ts";
import { Setup } from "./setup.ts";
import { onStage, vcdOf } from "./witnesses.ts";

const { network, lib } = networkInputs(HANDSHAKE);
const spec = {
  ...behaviourInput,
  label: "Environment",
  ofTest: true,
  help: "a behaviour (.sg or .g) that drives the inputs, in place of a further file",
  positional: false,
  suggested: [],
  ifAbsent: "None: the network is closed",
};
const inputs = { network, spec, lib };
const options = z.object({
  race: raceOption("gsw"),
  ...networkOptions.shape,
  require: requireOption,
  observe: option(z.string().optional(), {
    label: "Observed nets",
    help: "the nets that a tester sees; by default the ports of the first file, or all its nets if it has none",
    placeholder: "NET,...",
    repeats: true,
  }),
  map: mapOption,
});

type Done = Completed<typeof inputs, z.output<typeof options>, SelfTimedCoverage>;

interface Campaign {
  setup: Setup;
  closed: Network;
  observed: number[];
  faults: Fault[];
}

function campaignOf({ inputs: given, options: chosen, context }: Omit<Done, "result">): Campaign {
  const setup = new Setup(given, chosen, context);
  const { loaded } = setup;
  if (loaded.original.elements.length === 0)
    throw inputError(`${setup.network.name} has no gates or modules to have faults.`);
  const behaviour = given.spec
    .map((source) => readBehaviour(source, context.warn, { ...setup.budget, states: Infinity }))
    .at(0);
  if (!behaviour && chosen.map !== undefined) throw inputError("--map needs --spec.");
  const closed = behaviour
    ? closedBy(setup.network, behaviour, attach(behaviour, setup.network, chosen.map))
    : setup.network;
  if (closed.inputs.length > 0)
    context.warn(
      `Nothing drives ${listSome(
        closed.inputs.map((net) => closed.nets[net]),
        5,
      )}, so the circuit may not be exercised. Close it with a further file or a behaviour.`,
    );
  const nets = netsByName(loaded.original);
  const named = entriesOf(chosen.observe).map((name) => lookUp("--observe", "net", name, nets));
  const observed = [
    ...new Set(named.length > 0 ? named : loaded.ports.length > 0 ? loaded.ports : ownNets(loaded)),
  ];
  return { setup, closed, observed, faults: faultsOf(loaded, observed) };
}

/** Without a name, of the first fault that is hidden, or else of the first of all. */
function witnessOf(
  done: Done,
  name?: string,
): { witnesses: Witness[]; stageOf: () => Stage; name: string } | undefined {
  const { faults: graded } = done.result;
  const wanted = name ?? (graded.find(({ effect }) => effect === "hidden") ?? graded.at(0))?.name;
  if (wanted === undefined) return undefined;
  const { setup, closed, observed, faults } = campaignOf(done);
  const fault = faults.find((candidate) => candidate.name === wanted);
  if (!fault) throw inputError(`There is no fault "${wanted}".`);
  const [{ race }, machine] = [done.options, new Machine(withFault(closed, fault))];
  const key = JSON.stringify([done.inputs, done.options, wanted]);
  return {
    name: wanted,
    witnesses: [new FaultGrader(closed, observed, race, setup.budget).grade(fault).witness()],
    stageOf: () => ({
      machine,
      display: new Display(machine, entriesOf(done.options.show)),
      race,
      budget: setup.budget,
      key,
    }),
  };
}

export const faults = defineAnalysis({
  name: "async faults",
  title: "Self-timed faults",
  summary: "For each stuck-at fault, whether a self-timed circuit halts, fires out of turn, or hides it",
  live: true,
  inputs,
  options,
  outcomeWording: {
    item: ["fault", "faults"],
    group: ["site", "sites"],
    findings: "Hidden",
    hint: "Click a fault to replay it.",
  },

  run(given, chosen, context): Findings<SelfTimedCoverage> {
    const { setup, closed, observed, faults: all } = campaignOf({ inputs: given, options: chosen, context });
    const graded: SelfTimedCoverage["faults"] = [];
    const limit = untilLimit(() => {
      const grader = new FaultGrader(closed, observed, chosen.race, {
        ...setup.budget,
        tick: () => context.progress(graded.length, all.length),
      });
      for (const fault of all) {
        context.progress(graded.length, all.length);
        const { effect, isCertain } = grader.grade(fault);
        graded.push({ name: fault.name, effect, certain: isCertain });
      }
    });
    const [halts, outOfTurn, hidden] = ["halts", "out of turn", "hidden"].map(
      (wanted) => graded.filter(({ effect }) => effect === wanted).length,
    );
    const result: SelfTimedCoverage = {
      ...setup.facts,
      observed: observed.map((net) => closed.nets[net]),
      total: all.length,
      detected: halts + outOfTurn,
      coverage: percentOf(halts + outOfTurn, all.length),
      certain: graded.filter(({ certain }) => certain).length,
      halts,
      outOfTurn,
      hidden,
      faults: graded,
      required: chosen.require,
      ...(limit && { limitReached: true }),
      kept: { delay: chosen.delay, race: chosen.race, witnesses: [] },
    };
    return { result, outcomes: () => outcomesOf(result), limit };
  },

  illustrate(done) {
    const shown = witnessOf(done);
    if (shown) done.result.kept.pictures = firstRuns(shown.witnesses, onStage(shown.stageOf), shown.name);
  },

  explain(done, outcome) {
    const shown = witnessOf(done, subjectOf(outcome));
    return shown ? [chosenRun(shown.witnesses, outcome, onStage(shown.stageOf))] : [];
  },

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      help: "write a run of the first hidden fault, or else of the first fault, as a waveform",
      write(done) {
        const shown = witnessOf(done);
        return vcdOf(shown?.witnesses[0], () => shown?.stageOf() as Stage, done.context);
      },
    },
  },

  verdict: coverageVerdict,

  present: coverageViews,
});
