/** What there is to show of one fault: a pattern that detects it, or the cells that make it untestable. */
import { indices } from "../../engines/int-list.ts";
import type { Cell } from "../circuit/model.ts";
import { PatternBuilder } from "../generation/builder.ts";
import { textOf } from "../generation/cubes.ts";
import { Problem } from "../generation/problem.ts";
import { coreOf, type Reason } from "../generation/reasons.ts";
import { Survey } from "../generation/survey.ts";
import { reduce } from "../network/reduce.ts";
import { type Patterns, pickPatterns } from "../patterns/patterns.ts";
import { SequentialSimulator } from "../simulation/sequential.ts";
import { reasonsFor } from "./campaign.ts";
import { programOf } from "./outputs.ts";
import type { Setup } from "./setup.ts";

/** As `probe` takes them: with the states, which without scan the faulty machine has of its own. */
export interface Stimulus {
  pattern: string;
  faultyPattern: string;
}

export type Evidence =
  /** A test that is not among the job's patterns. */
  | { kind: "test"; stimulus: Stimulus }
  | { kind: "untestable"; reason: Reason; core: Cell[] }
  | { kind: "undecided" };

/** Enough for nearly every fault, and quick enough for a click. */
const CONFLICTS = 100_000;

/** What the circuit sees in one pattern, counted from 1. `fault` is one of the model's. */
export function stimulusAt(setup: Setup, patterns: Patterns, number: number, fault: number): Stimulus {
  const { clocking, context } = setup;
  const [pattern] = programOf(setup, pickPatterns(patterns, [number - 1])).patterns;
  if (!clocking) return { pattern, faultyPattern: pattern };
  const machine = new SequentialSimulator(setup.trial(patterns, [fault]).faulty, clocking, patterns);
  for (let cycle = 1; cycle < number; cycle++) {
    context.checkpoint();
    machine.step([0], () => undefined);
  }
  return { pattern: pattern + machine.statesOf(), faultyPattern: pattern + machine.statesOf(0) };
}

/** Decides one class on its own. Without scan nothing is decided. */
export function evidenceFor(setup: Setup, faultClass: number): Evidence {
  const { faults, roles, context, clocking } = setup;
  if (clocking) return { kind: "undecided" };
  const compiled = setup.compile(false, [faults.leaders[faultClass]]);
  const problem = new Problem(reduce(compiled), roles, context.settings.seed, context.checkpoint);
  const survey = new Survey(problem);
  survey.decide(indices(1), new PatternBuilder(problem), CONFLICTS);
  if (survey.untestable[0] === 1)
    return {
      kind: "untestable",
      reason: reasonsFor(setup, [faultClass], CONFLICTS)[0],
      core: coreOf(compiled, roles, context.checkpoint),
    };
  if (survey.tests[0] < 0) return { kind: "undecided" };
  const pattern = textOf(survey.patterns[survey.tests[0]]);
  return { kind: "test", stimulus: { pattern, faultyPattern: pattern } };
}
