/** The input change that `cmos race` follows. */
import * as z from "zod";
import type { Context, Source } from "../../analysis/contract.ts";
import { inputError } from "../../analysis/errors.ts";
import { formatCount } from "../../analysis/format.ts";
import { option } from "../../analysis/options.ts";
import { budgetOf } from "../../engines/budget.ts";
import type { Structure } from "../network/network.ts";
import { StrictFunctions } from "../strict/functions.ts";
import { type FaultyCell, loadStrict, strictOptions } from "./loading.ts";
import { readAssignments, requireValues, stateWith } from "./states.ts";

export const raceOptions = strictOptions.extend({
  state: option(z.string().optional(), {
    label: "From state",
    help: "every input, and the key nodes unless only one stable state fits",
    placeholder: "a=0,y=1",
    repeats: true,
    usual: true,
  }),
  to: option(z.string().optional(), {
    label: "New inputs",
    help: "the inputs that change",
    placeholder: "a=1",
    repeats: true,
    usual: true,
  }),
});

export type RaceOptions = z.output<typeof raceOptions>;

export interface Transition extends FaultyCell {
  structure: Structure;
  functions: StrictFunctions;
  /** By net. The two differ only in the inputs. */
  before: Uint8Array;
  after: Uint8Array;
  startsStable: boolean;
}

export function transitionOf(sources: Source[], options: RaceOptions, context: Context): Transition {
  const loaded = loadStrict(sources, options, context);
  const { cell, structure } = loaded;
  const { network, keyNodes } = structure;
  const given = readAssignments(
    "--state",
    options.state,
    cell,
    [...network.inputs, ...keyNodes],
    context.warn,
  );
  const changes = readAssignments("--to", options.to, cell, network.inputs, context.warn);
  if (changes.size === 0) context.warn("--to changes no input, so this follows only the state itself.");
  requireValues(structure, given, network.inputs);
  const functions = new StrictFunctions(structure, options.drive, budgetOf(context));
  const { bdd } = functions;
  const known = [...network.inputs, ...keyNodes.filter((net) => given.has(net))];
  const fitting = functions.stable(
    bdd.all(known.map((net) => bdd.literal(functions.levelOf(net), given.get(net) ?? 0))),
  );
  const count = bdd.count(fitting);
  if (keyNodes.some((net) => !given.has(net))) {
    if (count !== 1n) {
      const missing = keyNodes.filter((net) => !given.has(net)).map((net) => network.names[net]);
      throw inputError(
        `${count === 0n ? "No stable state fits" : `${formatCount(String(count))} stable states fit`} --state.`,
        `Give the key nodes too: ${missing.join(", ")}.`,
      );
    }
    const assignment = bdd.pick(fitting);
    for (const net of keyNodes) given.set(net, assignment[functions.levelOf(net)]);
  }
  return {
    ...loaded,
    functions,
    before: stateWith(structure, given),
    after: stateWith(structure, new Map([...given, ...changes])),
    startsStable: count === 1n,
  };
}
