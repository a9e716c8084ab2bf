import * as z from "zod";
import { type Completed, defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { entriesOf } from "../../analysis/lists.ts";
import { amount, metricsOf, OPEN_VERDICT, property } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, VCD_OUTPUT } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import type { Decider } from "../insensitivity/decide.ts";
import type { Witness } from "../machine/witness.ts";
import type { Stage } from "../pictures/space.ts";
import { allExtensionsOf, cardOf, type DelayInsensitivity, oneExtensionOf } from "./di-result.ts";
import { circuitOptions, HANDSHAKE, networkInputs, raceOption } from "./options.ts";
import { Setup } from "./setup.ts";
import { onStage, runViews, vcdOf } from "./witnesses.ts";

const inputs = networkInputs(HANDSHAKE);
const options = z.object({
  race: raceOption("gsw"),
  ...circuitOptions.shape,
  traces: option(z.boolean().default(false), {
    label: "Decide the traces",
    help: "also decide whether every extension keeps to the network's traces",
  }),
  critical: option(z.boolean().default(false), {
    label: "Find the critical wires",
    help: "also list the connections in which delays alone make the network unsafe",
  }),
});

type Done = Completed<typeof inputs, z.output<typeof options>, DelayInsensitivity>;

const NAMES_LISTED = 4;

const REASONS: Record<Decider, string> = {
  theorem2: "A network that is not quasi semi-modular is not strongly delay-insensitive.",
  theorem4: "A delay-dense, quasi semi-modular network is strongly delay-insensitive.",
  theorem5:
    "A network is strongly delay-insensitive if it is quasi semi-modular with a delay in every connection.",
  coverability:
    "No theorem applies, so all extensions were searched at once, with a counter for each connection.",
};

/** Every gate has a delay here, whatever its marks. */
function setupOf(
  { inputs: given, options: chosen, context }: Omit<Done, "result">,
  insert = chosen.insert,
): Setup {
  return new Setup(given, { ...chosen, insert, noZeroDelay: true }, context);
}

function stagesOf(done: Done): (witness: Witness) => Stage {
  const { critical = done.result.kept.card?.critical } = done.result;
  return ({ insert }) => ({ ...setupOf(done, insert?.join()).stage(done.options.race), critical });
}

function verdictOf({
  name,
  stronglyDelayInsensitive,
  safe,
  witness,
  bisimilar,
  kept,
}: DelayInsensitivity): Verdict {
  const holds = stronglyDelayInsensitive ?? safe;
  if (holds === undefined) return OPEN_VERDICT;
  const wires = [...new Set(witness?.insert)];
  const delays = `${witness?.insert.length === 1 ? "a delay" : "delays"} in ${listSome(wires, NAMES_LISTED)}`;
  const stray = kept.witnesses.at(0)?.title;
  if (kept.isExtension)
    return holds
      ? {
          status: "pass",
          sentence: `This extension of ${name} is safe${bisimilar ? ", and bisimilar to it" : ""}.`,
        }
      : { status: "fail", sentence: `This extension of ${name} is not safe: it allows ${stray}.` };
  return holds
    ? {
        status: "pass",
        sentence: `${name} is strongly delay-insensitive: no delays in its wires can change what it does.`,
      }
    : {
        status: "fail",
        sentence: `${name} is not strongly delay-insensitive: with ${delays} it allows ${stray}.`,
      };
}

export const di = defineAnalysis({
  name: "async di",
  title: "Delay-insensitivity",
  summary: "Whether a network works with any delays in its wires, and which forks must be fast",
  live: true,
  inputs,
  options,

  run(given, chosen, context): Findings<DelayInsensitivity> {
    const setup = setupOf({ inputs: given, options: chosen, context });
    if (entriesOf(chosen.insert).length === 0) return allExtensionsOf(setup, chosen.race, chosen);
    if (chosen.critical)
      throw inputError("--critical is about all extensions, and --insert judges one. Give one of them.");
    return oneExtensionOf(setup, chosen.race);
  },

  illustrate(done) {
    const { kept } = done.result;
    if (!kept.isExtension) kept.card = cardOf(setupOf(done), done.result);
    kept.pictures = firstRuns(kept.witnesses, onStage(stagesOf(done)));
  },

  explain: (done, outcome) => [chosenRun(done.result.kept.witnesses, outcome, onStage(stagesOf(done)))],

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      write: (done) => vcdOf(done.result.kept.witnesses.at(0), stagesOf(done), done.context),
    },
  },

  verdict: verdictOf,

  present(result, medium): View[] {
    const { card, race } = result.kept;
    const critical = result.critical ?? card?.critical;
    const notes = (title: string, ...texts: (string | undefined)[]): View => ({
      type: "notes",
      title,
      notes: texts.filter((text) => text !== undefined),
    });
    return [
      ...metricsOf(
        property("Delay-insensitive", result.stronglyDelayInsensitive, true, "in the strong sense"),
        property("Safe", result.safe),
        property("Bisimilar", result.bisimilar, false),
        property("Trace preserving", result.tracePreserving ?? card?.tracePreserving, false),
        property("Complete", result.complete, false),
        property("Livelock-free", result.livelockFree, false),
        property("Quasi semi-modular", result.extensionQuasiSemiModular ?? result.quasiSemiModular, false),
        property("Semi-modular", card?.semiModular, false),
        property("Speed-independent", card?.speedIndependent, false),
        result.kept.isExtension
          ? amount("States", result.extensionStates)
          : property("Delay-dense", result.delayDense, false),
      ),
      ...runViews(result.kept, medium),
      ...(critical && !result.stronglyDelayInsensitive
        ? [
            notes(
              `Critical connections (${result.limitReached ? "at least " : ""}${critical.length} of ${result.connections})`,
              critical.join(", ") || "None: it takes delays in several wires at once.",
            ),
          ]
        : []),
      notes(
        "Assumptions",
        result.decidedBy && REASONS[result.decidedBy],
        `Every gate and module has an inertial, finite delay, even if it is marked as having none. The race model is ${race}.`,
        "The inputs keep their initial values, so an environment must be part of the network.",
      ),
    ];
  },
});
