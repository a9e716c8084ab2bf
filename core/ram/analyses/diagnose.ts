import type * as z from "zod";
import { type Completed, defineAnalysis, type Findings } from "../../analysis/contract.ts";
import { inputError, untilLimit } from "../../analysis/errors.ts";
import { exactInteger } from "../../analysis/format.ts";
import type { View } from "../../analysis/views.ts";
import { memoryInput } from "../../memory/design.ts";
import {
  exactMatches,
  explanationsOf,
  locationsOf,
  MOST_EXPLAINED,
  nearestMatches,
  signaturesOf,
} from "../diagnosis/diagnose.ts";
import { type LoggedRead, logKind, readLog } from "../diagnosis/log.ts";
import type { Setting } from "../diagnosis/matching.ts";
import { faultsInput, testInput } from "../documents.ts";
import { instanceId, type InstanceList } from "../engine/instances.ts";
import { Budget } from "../engine/settings.ts";
import {
  bitmapOf,
  type Diagnosis,
  diagnosisVerdict,
  diagnosisViews,
  type Resolution,
} from "./diagnosis-views.ts";
import { instanceNamed, instancesOf, maxStatesOf } from "./grading.ts";
import { gradingOptions, programOf, settingsOf, warnIfScrambled } from "./options.ts";
import { replayView } from "./replay-view.ts";

const inputs = {
  log: {
    kind: logKind,
    label: "Fail log",
    help: "every failing read of one run of the test; without it, how well the test tells the faults apart",
    positional: true,
    ifAbsent: "None: show the resolution of the test",
    ofTest: true,
  },
  test: { ...testInput, suggested: ["march-ss"] },
  faults: faultsInput,
  memory: memoryInput,
};
const options = gradingOptions.omit({ cycleNs: true, at: true, cells: true });

type Given = Omit<Completed<typeof inputs, z.output<typeof options>, unknown>, "result">;

function prepare({ inputs: given, options: chosen, context }: Given): {
  setting: Omit<Setting, "size">;
  instances: InstanceList;
} {
  const settings = settingsOf(chosen);
  warnIfScrambled(given.memory, context);
  const [program, budget] = [
    programOf(given.test[0], chosen, context),
    new Budget(maxStatesOf(context), context.checkpoint),
  ];
  return { setting: { program, settings, budget }, instances: instancesOf(given.faults, settings, context) };
}

function prepareLog(given: Given): { setting: Setting; instances: InstanceList; log: LoggedRead[] } {
  const { setting, instances } = prepare(given);
  const { size } = setting.settings;
  if (!size)
    throw inputError("A fail log needs the size of its memory.", "Give --rows and --cols, or --memory.");
  return {
    setting: { ...setting, size },
    instances,
    log: readLog(given.inputs.log[0], setting.program, size, given.context),
  };
}

function resolutionOf(given: Given): Resolution {
  const { setting, instances } = prepare(given);
  const all = signaturesOf(setting, instances, (done) => given.context.progress(done, instances.count));
  const groups = all
    .filter(({ signature }) => signature.length > 0)
    .sort((one, other) => other.instances.length - one.instances.length);
  return {
    test: setting.program.test.name,
    total: instances.count,
    detected: groups.reduce((sum, group) => sum + group.instances.length, 0),
    signatures: groups.length,
    unique: groups.filter((group) => group.instances.length === 1).length,
    largestGroup: groups.at(0)?.instances.length ?? 0,
    groups,
  };
}

function diagnosisOf(given: Given): Findings<Diagnosis> {
  const { setting, instances, log } = prepareLog(given);
  const { locations, positions } = locationsOf(
    exactMatches(setting, instances, log),
    log,
    setting.program.width,
  );
  const addresses = new Set(log.map(({ address }) => address)).size;
  const result: Diagnosis = {
    test: setting.program.test.name,
    failingReads: log.length,
    failingAddresses: addresses,
    candidates: [...new Set(locations.map(({ id }) => id))],
    positions: exactInteger(positions),
    locations,
    kept: { bitmap: bitmapOf(setting.size, log) },
  };
  if (locations.length > 0 || log.length === 0) return { result };
  const limit = untilLimit(() => {
    result.nearest = nearestMatches(setting, instances, log).map(
      ([{ instance, missing, extra }, victim]) => ({ id: instanceId(instance), victim, missing, extra }),
    );
    explanationsOf(setting, instances, log, (result.explanations = []));
  });
  return {
    result: {
      ...result,
      ...(addresses > MOST_EXPLAINED && { truncated: true }),
      ...(limit && { limitReached: true }),
    },
    limit,
  };
}

export const diagnose = defineAnalysis({
  name: "ram diagnose",
  title: "Memory diagnosis",
  summary: "The faults and places that explain a memory's fail log, or how well a test tells faults apart",
  live: true,
  inputs,
  options,

  run(given, chosen, context): Findings<Diagnosis | Resolution> {
    const all = { inputs: given, options: chosen, context };
    return given.log.length > 0 ? diagnosisOf(all) : { result: resolutionOf(all) };
  },

  verdict: diagnosisVerdict,
  present: diagnosisViews,

  explain(done, { item }): View[] {
    if (done.inputs.log.length === 0) return [];
    const { setting, instances, log } = prepareLog(done);
    const own = [instanceNamed(instances, item)];
    const match = exactMatches(setting, own, log).at(0) ?? nearestMatches(setting, own, log).at(0)?.[0];
    return match ? [replayView(item, setting.program, match.scenario(), setting.settings.backToBack)] : [];
  },
});
