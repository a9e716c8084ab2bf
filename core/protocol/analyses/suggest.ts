import * as z from "zod";
import { type Completed, defineAnalysis, type Findings, type Verdict } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import { OPEN_VERDICT } from "../../analysis/metrics.ts";
import { option } from "../../analysis/options.ts";
import { chosenRun, firstRuns, NO_RUN, VCD_OUTPUT } from "../../analysis/runs.ts";
import { spellChain } from "../constraints/chains.ts";
import { writeSdc } from "../constraints/sdc.ts";
import type { Stepper } from "../engine/stepper.ts";
import type { Check } from "../engine/survey.ts";
import { paintModel, vcdOf } from "../pictures/model-run.ts";
import type { Blame } from "./blame.ts";
import { findingsOf } from "./common.ts";
import { modelInputs, modelOptions, Setup } from "./setup.ts";
import { describeFound, findConstraints, readLines } from "./suggestion.ts";
import { premisesOf, type Verification, verificationViews } from "./verification.ts";

export interface Suggestion {
  /** From a verification of the constraints as they are printed. Null if a limit has cut the search short. */
  sufficient: boolean | null;
  /** Of the new constraints. */
  count: number;
  constraints: string[];
  complete?: boolean | null;
  missingTrace?: string[] | null;
  /** The failure that no candidate removes, and the constraints under which it stands besides the given ones. */
  counterexample?: { check: Check; trace: string[]; blame: Blame; under: string[] };
  limitReached?: true;
  kept: { name: string; finding: string; given: number; verified?: Verification };
}

const options = modelOptions.extend({
  reject: option(z.string().optional(), {
    label: "Rejected",
    help: "constraints not to use, with semicolons between",
    placeholder: "CHAINS",
  }),
});

type Finished = Completed<typeof modelInputs, z.output<typeof options>, Suggestion>;

const NOTHING_FOUND = "No sufficient constraints were found, so nothing is written.";

function rejectedIn(list = ""): string[] {
  return list.split(/\s*[;\n]\s*/).filter(Boolean);
}

/** Under all the constraints of the result's verification. */
function replayerOf({ inputs, options: given, context, result }: Finished): {
  setup: Setup;
  stepper: Stepper;
} {
  const setup = new Setup(inputs, given, context);
  const added = result.kept.verified?.assumptions.constraints.slice(result.kept.given) ?? [];
  return { setup, stepper: setup.stepper(readLines("the suggested constraints", added)) };
}

function verdictOf({ sufficient, count, kept }: Suggestion): Verdict {
  if (sufficient === null) return OPEN_VERDICT;
  if (!sufficient) return { status: "fail", sentence: kept.finding };
  const further = kept.given > 0 ? "further " : "";
  const need =
    count === 0
      ? `needs no ${further}timing constraint`
      : `passes given ${plural(count, `${further}timing constraint`)}`;
  return { status: "pass", sentence: `${kept.name} ${need}.` };
}

export const suggest = defineAnalysis({
  name: "protocol suggest",
  title: "Timing constraints",
  summary: "Finds a small set of chain constraints under which a circuit obeys its specification",
  live: false,
  inputs: modelInputs,
  options,

  run(inputs, given, context): Findings<Suggestion> {
    const setup = new Setup(inputs, given, context);
    const found = findConstraints(setup, rejectedIn(given.reject));
    const { sufficient, chains, verified, limit } = found;
    const { check, steps: trace = [] } = verified?.kept.witnesses.at(0) ?? {};
    const blame = check && verified?.blame[check];
    const under = verified?.assumptions.constraints.slice(setup.given.length) ?? [];
    const result: Suggestion = {
      sufficient,
      count: chains.length,
      constraints: chains.map(spellChain),
      ...(given.complete && {
        complete: verified?.complete ?? null,
        missingTrace: verified?.missingTrace ?? null,
      }),
      ...(sufficient === false && check && blame && { counterexample: { check, trace, blame, under } }),
      kept: { name: setup.model.name, finding: describeFound(found), given: setup.given.length, verified },
    };
    return findingsOf(result, limit, false, context);
  },

  illustrate(completed) {
    const { constraints, kept } = completed.result;
    const { setup, stepper } = replayerOf(completed);
    if (!kept.verified) return;
    const own = kept.verified.kept;
    if (own.witnesses.length > 0)
      own.pictures = firstRuns(own.witnesses, (...shown) => paintModel(stepper, ...shown));
    const rejecting = { option: "reject", lines: rejectedIn(completed.options.reject) };
    own.constraints = setup.constraintsView(readLines("", constraints), { rejecting });
  },

  explain(completed, outcome) {
    const { stepper } = replayerOf(completed);
    return [
      chosenRun(completed.result.kept.verified?.kept.witnesses ?? [], outcome, (...shown) =>
        paintModel(stepper, ...shown),
      ),
    ];
  },

  outputs: {
    out: {
      help: "write the given and the new constraints as a .rt file",
      files: [{ label: "Constraints", name: "constraints.rt" }],
      write({ result, context }) {
        const { verified } = result.kept;
        if (!result.sufficient || !verified) return void context.warn(NOTHING_FOUND);
        const lines = verified.assumptions.constraints.map(
          (text, index) => `# ${verified.kept.meanings[index]}\n${text}\n`,
        );
        return lines.join("") || "# No constraint is needed.\n";
      },
    },
    sdc: {
      help: "write them as pairs of path constraints",
      files: [{ label: "Path constraints (SDC)", name: "constraints.sdc" }],
      write(completed) {
        if (!completed.result.sufficient) return void completed.context.warn(NOTHING_FOUND);
        const { model, monitors } = replayerOf(completed).stepper;
        return writeSdc(model, monitors);
      },
    },
    vcd: {
      ...VCD_OUTPUT,
      write(completed) {
        const witness = completed.result.kept.verified?.kept.witnesses.at(0);
        return witness ? vcdOf(replayerOf(completed).stepper, witness) : void completed.context.warn(NO_RUN);
      },
    },
  },

  verdict: verdictOf,
  premises: ({ sufficient, kept: { verified } }) => (sufficient && verified ? premisesOf(verified) : []),

  present: ({ kept: { verified, given } }, medium) =>
    verified ? verificationViews(verified, medium, given) : [],
});
