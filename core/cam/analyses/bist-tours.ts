/** The forms of `cam bist` that take no test: a tour file, a generated tour, and the Gray counter. */
import type { Source, Verdict, Warn } from "../../analysis/contract.ts";
import { plural } from "../../analysis/format.ts";
import type { View } from "../../analysis/views.ts";
import { readTour } from "../tours/documents.ts";
import { eulerianTour, grayCounterTour } from "../tours/generators.ts";
import { checkTour, statesOf, type TourCheck } from "../tours/tour.ts";
import { counterViews, statesListing, tourVerdict, tourViews } from "../tours/views.ts";

export interface TourResult extends Partial<TourCheck> {
  /** Of a tour that was generated. */
  states?: string[];
  kept: { form: "tour"; views: View[] };
}

export function checkedTour(source: Source, warn: Warn): TourResult {
  const tour = readTour(source, warn);
  return { ...checkTour(tour), kept: { form: "tour", views: tourViews(tour) } };
}

export function generatedTour(bits: number): TourResult {
  const tour = eulerianTour(bits);
  return {
    ...checkTour(tour),
    states: statesOf(tour),
    kept: { form: "tour", views: [...tourViews(tour), statesListing(tour)] },
  };
}

export function grayCounter(): TourResult {
  const tour = grayCounterTour();
  return { states: statesOf(tour), kept: { form: "tour", views: counterViews(tour) } };
}

export function judgeTour(result: TourResult): Verdict {
  if (result.complete !== undefined) return tourVerdict(result as TourCheck);
  const { states = [] } = result;
  const sentence = `The Gray counter passes through ${plural(new Set(states).size, "state")} in ${plural(states.length, "clock")}.`;
  return { status: "none", sentence };
}
