/** Chooses the engine. Which one is quicker cannot be told beforehand, so each gets growing trials in turn. */
import { untilLimit } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { type Budget, capped, ifItFits, OutOfRoom } from "../../engines/budget.ts";
import type { RaceModel } from "../machine/steps.ts";
import { surveyExplicitly } from "./explicit.ts";
import type { Survey, SurveyRequest } from "./survey.ts";
import { surveySymbolically } from "./symbolic.ts";

/** In operations on diagrams. The explicit engine gets a quarter as many steps, since what it may solve is small anyway. */
const TRIALS = [2 ** 22, 2 ** 25, 2 ** 28, Infinity];
/** The least that the explicit engine needs for a state. */
const BYTES_OF_A_STATE = 56;

/** Only the explicit engine finds the classes of any network. */
function withClasses(counted: Survey, request: SurveyRequest, budget: Budget): Survey {
  if (!request.wantsClasses || !counted.isComplete || counted.terminalClasses !== undefined) return counted;
  if (counted.states * BigInt(BYTES_OF_A_STATE) > budget.bytes) {
    counted.limit = new OutOfRoom(
      `The ${formatCount(String(counted.states))} states are too many to sort into classes in the memory allowed.`,
      "Do without them with --no-classes, or raise --max-memory.",
    ).problem;
    return counted;
  }
  const { terminalClasses, limit } = surveyExplicitly(request, "gsw", budget);
  return Object.assign(counted, { terminalClasses, limit });
}

function bySingleMoves(request: SurveyRequest, budget: Budget, isExplicit: boolean): Survey {
  if (isExplicit) return surveyExplicitly(request, "gsw", budget);
  let best: Survey | undefined;
  for (const operations of TRIALS) {
    const partial = surveyExplicitly(
      request,
      "gsw",
      capped(budget, Infinity, operations / 4 / request.machine.words),
    );
    if (!partial.isOutOfRoom) return partial;
    let counted: Survey | undefined;
    const limit = untilLimit(
      () => (counted = ifItFits(() => surveySymbolically(request, capped(budget, Infinity, operations)))),
    );
    if (counted) return withClasses(counted, request, budget);
    best = Object.assign(partial, limit && { limit });
    if (limit) break;
  }
  return best as Survey;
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
  const survey = surveyExplicitly({ ...request, countsSets: false }, "gmw", budget);
  survey.violation ??= single.violation;
  return survey;
}
