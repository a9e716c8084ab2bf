import { defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { timeLimitError } from "../../analysis/errors.ts";
import { chosenRun, firstRuns, NO_RUN, VCD_OUTPUT } from "../../analysis/runs.ts";
import type { View } from "../../analysis/views.ts";
import { paintModel, vcdOf } from "../pictures/model-run.ts";
import { findingsOf } from "./common.ts";
import { modelInputs, modelOptions, Setup } from "./setup.ts";
import { describeFound, findConstraints } from "./suggestion.ts";
import {
  premisesOf,
  verdictOfVerification,
  verification,
  type Verification,
  verificationViews,
} from "./verification.ts";

const SUGGESTING = "suggest";
/** A search that a click has started shows no progress, so it must be short. */
const SECONDS_TO_SUGGEST = 30;

export const verify = defineAnalysis({
  name: "protocol verify",
  title: "Conformance",
  summary: "Whether a circuit obeys its specification for all gate delays, with no hazard or deadlock",
  live: true,
  inputs: modelInputs,
  options: modelOptions,

  run(inputs, options, context): Findings<Verification> {
    const { result, limit } = verification(new Setup(inputs, options, context));
    return findingsOf(result, limit, result.holds === false, context);
  },

  illustrate({ inputs, options, context, result }) {
    const [setup, { kept }] = [new Setup(inputs, options, context), result];
    const stepper = setup.stepper();
    kept.pictures = firstRuns(kept.witnesses, (...shown) => paintModel(stepper, ...shown));
    if (result.holds === false || setup.given.length > 0)
      kept.constraints = setup.constraintsView([], {
        suggesting: result.holds === false ? SUGGESTING : undefined,
      });
  },

  explain({ inputs, options, context, result }, outcome): View[] {
    const [subject, ...rejected] = outcome.item.split("\n");
    if (subject !== SUGGESTING) {
      const stepper = new Setup(inputs, options, context).stepper();
      return [chosenRun(result.kept.witnesses, outcome, (...shown) => paintModel(stepper, ...shown))];
    }
    const deadline = Date.now() + 1000 * SECONDS_TO_SUGGEST;
    const checkpoint = (): void => {
      context.checkpoint();
      if (Date.now() > deadline) throw timeLimitError(SECONDS_TO_SUGGEST);
    };
    const setup = new Setup(inputs, options, { ...context, checkpoint, progress: checkpoint });
    const found = findConstraints(setup, rejected);
    const advice = found.limit ? " The analysis Timing constraints can take longer." : "";
    return [
      setup.constraintsView(found.chains, { suggesting: SUGGESTING, note: describeFound(found) + advice }),
    ];
  },

  outputs: {
    vcd: {
      ...VCD_OUTPUT,
      write({ inputs, options, context, result }) {
        const witness = result.kept.witnesses.at(0);
        return witness
          ? vcdOf(new Setup(inputs, options, context).stepper(), witness)
          : void context.warn(NO_RUN);
      },
    },
  },

  verdict: verdictOfVerification,
  premises: premisesOf,

  present: (result, medium) => verificationViews(result, medium),
});
