/** Chooses the engine. Which one is quicker cannot be told beforehand, so each gets growing trials in turn. */
import { untilLimit } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { type Budget, capped, ifItFits, OutOfRoom } from "../../engines/budget.ts";
import { capacityFor } from "../../engines/explorer/state-set.ts";
import type { RaceModel } from "../machine/steps.ts";
import { ExplicitSurvey } from "./explicit.ts";
import type { Survey, SurveyRequest } from "./survey.ts";
import { surveySymbolically } from "./symbolic.ts";

/** The steps between states that the one engine may have taken, and then the operations on diagrams that the other may take. */
const TRIALS = [
  { steps: 2 ** 20, operations: 2 ** 22 },
  { steps: 2 ** 23, operations: 2 ** 25 },
  { steps: 2 ** 28, operations: 2 ** 28 },
  { steps: Infinity, operations: Infinity },
];

/** Only the explicit engine finds the classes of any network. */
function withClasses(
  counted: Survey,
  explicit: ExplicitSurvey,
  { wantsClasses, machine }: SurveyRequest,
  budget: Budget,
): Survey {
  if (!wantsClasses || !counted.isComplete || counted.terminalClasses !== undefined) return counted;
  if (counted.states > capacityFor(machine.words, budget)) {
    counted.limit = new OutOfRoom(
      `The ${formatCount(String(counted.states))} states are too many to sort into classes in the memory allowed.`,
      "Do without them with --no-classes, or raise --max-memory.",
    ).problem;
    return counted;
  }
  const { terminalClasses, limit } = explicit.run();
  return Object.assign(counted, { terminalClasses, limit });
}

function bySingleMoves(request: SurveyRequest, budget: Budget, isExplicit: boolean): Survey {
  const explicit = new ExplicitSurvey(request, "gsw", budget);
  if (isExplicit) return explicit.run();
  for (const { steps, operations } of TRIALS) {
    const partial = explicit.run(steps / request.machine.words);
    if (!explicit.isUnfinished) return partial;
    let counted: Survey | undefined;
    const limit = untilLimit(
      () => (counted = ifItFits(() => surveySymbolically(request, capped(budget, Infinity, operations)))),
    );
    if (counted) return withClasses(counted, explicit, request, budget);
    if (limit) return Object.assign(partial, { limit });
    if (operations >= budget.steps) break;
  }
  return explicit.survey;
}

/**
 * Silver and Brzozowski show that a network is quasi semi-modular under both race models or neither, and that it then
 * reaches the same states under both. So the sets of moves are followed only in a network that is not.
 */
export function surveyOf(
  request: Omit<SurveyRequest, "countsSets">,
  race: RaceModel,
  budget: Budget,
  isExplicit: boolean,
): Survey {
  if (race === "gsw") return bySingleMoves({ ...request, countsSets: false }, budget, isExplicit);
  const single = bySingleMoves({ ...request, countsSets: true, stopsAtViolation: true }, budget, isExplicit);
  if (!single.violation || request.stopsAtViolation) return single;
  const survey = new ExplicitSurvey({ ...request, countsSets: false }, "gmw", budget).run();
  survey.violation ??= single.violation;
  return survey;
}
