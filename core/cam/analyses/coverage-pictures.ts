/** The pictures of `cam coverage` that need the test and the faults again: maps of escapes, and replays. */
import type { Completed, OutcomeKey, Request } from "../../analysis/contract.ts";
import { untilLimit } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import type { View } from "../../analysis/views.ts";
import { type FaultType, isListed } from "../faults/model.ts";
import { faultsOf } from "../faults/sites.ts";
import { gradeWhole } from "../grading/grader.ts";
import { joined } from "../grading/grades.ts";
import { DETECTED, REASONS } from "../grading/outcome.ts";
import { OUTPUTS } from "../model.ts";
import { siteMap, typeOf } from "../pictures/places.ts";
import { prefixSchematic } from "../pictures/prefix-schematic.ts";
import { readEachAlone, readSuite, unmetNeed } from "../test/suite.ts";
import {
  type CoverageResult,
  MOST_ESCAPES,
  type SuiteCoverage,
  type Tally,
  tallyOf,
} from "./coverage-result.ts";
import { SELECTED_ESCAPES, typeBars } from "./coverage-views.ts";
import {
  type Grading,
  type gradingInputs,
  gradingOf,
  type GradingOptions,
  gradingOptions,
  nameOf,
} from "./grading.ts";
import { worthOf } from "./output-worth.ts";
import { faultReplay, type Setting } from "./replaying.ts";

type Finished = Completed<typeof gradingInputs, GradingOptions & { matrix: boolean }, CoverageResult>;

/** In operations times types. Above it, grading ten times more would hold up the result; `cam outputs` has no such bound. */
const QUICK_GRADING = 4000;
/** A report replays escapes of tests up to this many operations. */
const QUICK_REPLAY = 20_000;

/** A window pans a schematic, and a report shrinks it to the page. */
const MOST_NETS = { window: 96, report: 24 };

interface Restored extends Grading {
  setting: Setting;
}

function restore({ inputs, options, context }: Finished, subject?: string): Restored | undefined {
  const suites = options.matrix
    ? readEachAlone(inputs.test, options, context.warn)
    : [readSuite(inputs.test, options, context.warn)];
  const suite = suites.find(
    (own) => !unmetNeed(own) && (!options.matrix || (subject ?? nameOf(own)) === nameOf(own)),
  );
  return (
    suite && {
      ...gradingOf(suite, inputs.faults, options, context),
      setting: { suite, libraries: inputs.faults, pcl: options.pcl },
    }
  );
}

function isOfPrefixLogic({ families }: FaultType): boolean {
  return families.some((family) => isListed(family) && family.count > 0 && family.behaviour(0).prefix);
}

/** Those of the prefix logic on its gates, and the others on the array. */
function escapePictures(
  { source, question }: Grading,
  types: FaultType[],
  escapes: string[],
  title: string,
  isCut: boolean,
  mostNets = MOST_NETS.window,
): View[] {
  const { cam } = question.trace;
  const gateTypes = types.filter(isOfPrefixLogic);
  const onGates = new Set(escapes.filter((id) => gateTypes.some(({ name }) => name === typeOf(id))));
  const onArray = escapes.filter((id) => !onGates.has(id));
  const views: View[] = [];
  if (onArray.length > 0)
    views.push(siteMap(isCut ? `${title}: the first ${formatCount(MOST_ESCAPES)}` : title, cam, onArray));
  if (onGates.size > 0) {
    const nets = [];
    for (const { id, behaviour } of faultsOf(gateTypes, cam))
      if (behaviour.prefix && onGates.has(id)) nets.push(behaviour.prefix);
    views.push(prefixSchematic(source.prefixLogic(), nets, mostNets));
  }
  return views;
}

/** From the result if it has them all, and else graded again. */
function gradesOf(
  result: CoverageResult,
  { question }: Grading,
  types: FaultType[],
  shown: FaultType[],
): { tallies: [string, Tally][]; escapes: string[] } {
  if (!("matrix" in result) && !result.truncated) {
    const names = new Set(shown.map(({ name }) => name));
    return {
      tallies: Object.entries(result.byType).filter(([name]) => types.some((type) => type.name === name)),
      escapes: result.escapes.filter((id) => names.has(typeOf(id))),
    };
  }
  const byType = gradeWhole({ ...question, explains: false }, types);
  const escapes: string[] = [];
  joined(shown.flatMap((type) => byType.get(type) ?? [])).forEach(
    (outcome) => outcome !== DETECTED,
    (id) => escapes.push(id) < MOST_ESCAPES,
  );
  return { tallies: types.map((type) => [type.name, tallyOf([type], byType)]), escapes };
}

function selectedEscapes(
  result: CoverageResult,
  grading: Grading,
  { subject, group, type }: OutcomeKey,
): View[] {
  const types = grading.libraries.find(({ name }) => name === group)?.types ?? grading.types;
  const shown = types.some(({ name }) => name === type) ? types.filter(({ name }) => name === type) : types;
  const { tallies, escapes } = gradesOf(result, grading, types, shown);
  const scope = (shown === types ? group : type) ?? "all libraries";
  const title = `Escapes of ${scope}${"matrix" in result ? ` from ${grading.name}` : ""}`;
  const pictures = escapePictures(grading, shown, escapes, title, escapes.length === MOST_ESCAPES);
  return [
    ...typeBars(tallies, { subject, group }),
    ...(pictures.length > 0 ? pictures : [{ type: "notes" as const, title, notes: ["There are none."] }]),
  ];
}

/** The first escape for each reason. */
function stillsOf({ escapes, reasons }: SuiteCoverage, { question, source, setting }: Restored): View[] {
  const examples = REASONS.flatMap((reason) => escapes.find((id) => reasons[id] === reason) ?? []);
  return examples.map((id) => faultReplay(question, source.injected(id)[0], setting, true));
}

export function illustrateCoverage(finished: Finished): void {
  const { result } = finished;
  if ("matrix" in result) return;
  const grading = restore(finished) as Restored;
  const { question, types } = grading;
  const [views, stills] = [MOST_NETS.window, MOST_NETS.report].map((mostNets) =>
    escapePictures(grading, types, result.escapes, "Escapes on the array", result.truncated, mostNets),
  );
  const kept: NonNullable<SuiteCoverage["kept"]> = { views, stills };
  result.kept = kept;
  // A picture that passes a limit is left out, and the result stands.
  untilLimit(() => {
    if (question.trace.length <= QUICK_REPLAY) stills.push(...stillsOf(result, grading));
    if (result.limitReached || question.trace.length * types.length > QUICK_GRADING) return;
    const now = new Map(types.map((type) => [type, result.byType[type.name].detected]));
    kept.worths = OUTPUTS.map((output) => worthOf(question, now, output));
  });
}

export function explainCoverage(finished: Finished, key: OutcomeKey): View[] {
  const grading = restore(finished, key.subject);
  if (!grading) return [];
  if (key.item === SELECTED_ESCAPES) return selectedEscapes(finished.result, grading, key);
  return grading.source
    .injected(key.item)
    .map((fault) => faultReplay(grading.question, fault, grading.setting));
}

/** Where the worth of the outputs was too slow to come with the result. */
export function afterCoverage(result: CoverageResult, { inputs, options }: Request): Request[] {
  if ("matrix" in result || result.kept?.worths) return [];
  const shared = Object.entries(options).filter(([key]) => key in gradingOptions.shape);
  return [{ analysis: "cam outputs", inputs, options: Object.fromEntries(shared) }];
}
