import { wordsFor } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { byTurns, type Engine, type Surveyed } from "../engine/turns.ts";
import { surveyExplicitly } from "./explicit.ts";
import { blankSurvey, type StgRequest, type StgSurvey } from "./survey.ts";
import { surveySymbolically } from "./symbolic.ts";

/** A state graph lists its states, so diagrams have nothing to gain on one. */
export function surveyStg(request: StgRequest, budget: Budget, only?: Engine): Surveyed<StgSurvey> {
  const { places, signals, isStateGraph } = request.stg;
  return byTurns(
    {
      words: wordsFor(places.length) + wordsFor(signals.length) + 1,
      blank: () => blankSurvey(request.stg),
      explicit: (survey, own) => surveyExplicitly(request, survey, own),
      symbolic: isStateGraph ? undefined : (survey, own) => surveySymbolically(request, survey, own),
    },
    budget,
    only,
  );
}
