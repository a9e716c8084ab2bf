import type { Budget } from "../../engines/budget.ts";
import { surveyExplicitly } from "./explicit.ts";
import { blankSurvey, type Survey, type SurveyRequest } from "./survey.ts";
import { surveySymbolically } from "./symbolic.ts";
import { byTurns, type Engine, type Surveyed } from "./turns.ts";

export function surveyModel(request: SurveyRequest, budget: Budget, only?: Engine): Surveyed<Survey> {
  return byTurns(
    {
      // A step of a graph that is being unfolded costs more than its words.
      words: request.stepper.words + 2,
      blank: blankSurvey,
      explicit: (survey, own) => surveyExplicitly(request, survey, own),
      symbolic: (survey, own) => surveySymbolically(request, survey, own),
    },
    budget,
    only,
  );
}
