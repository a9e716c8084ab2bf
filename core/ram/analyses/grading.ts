/** What every analysis does that holds a test against a list of faults. */
import type { Context, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import type { OutcomeWording } from "../../analysis/outcomes.ts";
import { Grader } from "../engine/grader.ts";
import { type Instance, InstanceList } from "../engine/instances.ts";
import { Budget, type Scope, type Settings } from "../engine/settings.ts";
import { readFaults } from "../faults/reader.ts";
import { withoutRepeats } from "../faults/repeats.ts";
import type { Program } from "../march/program.ts";
import { describeLeftOut } from "./assumptions.ts";

export const INSTANCE_WORDING: OutcomeWording = {
  item: ["instance", "instances"],
  group: ["class", "classes"],
  subject: ["test", "tests"],
  findings: "Escapes",
  costUnit: "n",
  hint: "Click an instance to watch what the test does to it.",
};

/** Also those that are counted for each position, which only `ram coverage` takes. */
export function allInstancesOf(sources: Source[], settings: Scope, { warn }: Context): InstanceList {
  const faults = sources.flatMap((source) => readFaults(source, warn, settings));
  const instances = new InstanceList(withoutRepeats(faults, warn), settings);
  const leftOut = describeLeftOut(instances);
  if (leftOut) warn(leftOut);
  return instances;
}

export function instancesOf(sources: Source[], settings: Scope, context: Context): InstanceList {
  const instances = allInstancesOf(sources, settings, context);
  const other = instances.entries.find(({ fault }) => fault.isByPosition);
  if (!other) return instances;
  throw inputError(
    `This command does not take faults that are counted for each position, such as ${other.fault.id}.`,
    "ram coverage does.",
  );
}

export function instanceNamed(instances: InstanceList, id: string): Instance {
  const instance = instances.find(id);
  if (!instance)
    throw inputError(`These faults have no instance "${id}".`, "Expected an id as the result lists it.");
  return instance;
}

export function maxStatesOf({ settings }: Context): number {
  return settings.maxStates ?? 2_000_000;
}

export function graderOf(
  program: Program,
  settings: Settings,
  context: Context,
  checkpoint = context.checkpoint,
): Grader {
  if (settings.cells && !settings.size && program.phaseCount > 1) {
    throw inputError(
      "--cells needs --rows and --cols when the test has patterns.",
      "The data at an address depend on its row and column.",
    );
  }
  return new Grader(program, settings, new Budget(maxStatesOf(context), checkpoint));
}
