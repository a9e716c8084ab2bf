/** Chooses the engine. Which one is quicker cannot be told beforehand, so each gets growing trials in turn. */
import { FaultlineError, type Problem } from "../../analysis/errors.ts";
import { type Budget, capped, OutOfRoom, OutOfSteps } from "../../engines/budget.ts";

export type Engine = "explicit" | "symbolic";

/** Each fills a survey as it goes, so that what it has found outlives a limit. */
export interface Engines<Survey> {
  blank(): Survey;
  explicit(survey: Survey, budget: Budget): void;
  symbolic?(survey: Survey, budget: Budget): void;
  /** Of a packed state, to weigh the steps between states. */
  words: number;
}

export interface Surveyed<Survey> {
  survey: Survey;
  engine: Engine;
  limit?: Problem;
}

/** Words of state that the one engine may go through, and operations on diagrams that the other may take. */
const TRIALS = [
  { explicit: 2 ** 19, symbolic: 2 ** 22 },
  { explicit: 2 ** 24, symbolic: 2 ** 25 },
  { explicit: 2 ** 28, symbolic: 2 ** 28 },
  { explicit: Infinity, symbolic: Infinity },
];

function limitOf(work: () => void): FaultlineError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof FaultlineError && error.problem.kind === "limit") return error;
    throw error;
  }
}

/** A limit on the states means a search that stores them. At a limit, the survey is as far as that search came. */
export function byTurns<Survey>(engines: Engines<Survey>, budget: Budget, only?: Engine): Surveyed<Survey> {
  const isExplicit = only === "explicit" || budget.states < Infinity || !engines.symbolic;
  const hopeful = new Set<Engine>(isExplicit ? ["explicit"] : only ? [only] : ["explicit", "symbolic"]);
  let partial: Surveyed<Survey> | undefined;
  for (const trial of TRIALS) {
    for (const engine of hopeful) {
      const steps =
        hopeful.size === 1 ? Infinity : trial[engine] / (engine === "explicit" ? engines.words : 1);
      const survey = engines.blank();
      const error = limitOf(() => engines[engine]?.(survey, capped(budget, Infinity, steps)));
      if (!error) return { survey, engine };
      if (engine === "explicit" || !partial) partial = { survey, engine, limit: error.problem };
      if (!(error instanceof OutOfRoom)) return { ...partial, limit: error.problem };
      if (!(error instanceof OutOfSteps)) hopeful.delete(engine);
    }
  }
  return partial as Surveyed<Survey>;
}

/** For a caller that has no use for part of a survey. */
export function whole<Survey>({ survey, limit }: Surveyed<Survey>): Survey {
  if (limit) throw new FaultlineError(limit);
  return survey;
}
