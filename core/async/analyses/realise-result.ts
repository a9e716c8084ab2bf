/** What `async realise` finds out under one delay model and one mode. */
import type { Context, Findings, Source } from "../../analysis/contract.ts";
import { inputError, untilLimit } from "../../analysis/errors.ts";
import { listSome } from "../../analysis/format.ts";
import { type Budget, ifItFits } from "../../engines/budget.ts";
import { attach } from "../behaviours/attachment.ts";
import { edgeFrom, outputsEnabledIn, readBehaviour } from "../behaviours/behaviour.ts";
import { readBounds, timesOf } from "../behaviours/bounds.ts";
import { type Mode, Realisation, type RealisationTask } from "../behaviours/realise.ts";
import { eventOf, stepsOf } from "../machine/events.ts";
import type { RaceModel } from "../machine/steps.ts";
import type { Witness } from "../machine/witness.ts";
import { Outcome } from "../races/outcome.ts";
import type { Setup } from "./setup.ts";
import type { Model } from "./views.ts";
import type { Kept } from "./witnesses.ts";

/** After `--first`, under bounds and at a limit, what is not known is absent. */
export interface RealisationResult {
  realises?: boolean;
  conforms?: boolean;
  complete?: boolean;
  consistent?: boolean;
  determinate?: boolean;
  states?: number;
  trace?: string[] | null;
  run?: string[] | null;
  /** The edges of the behaviour that are never taken, as a state and an event. */
  untaken?: string[];
  /** Under the feedback model. */
  cut?: string[];
  truncated?: true;
  limitReached?: true;
  kept: Kept & Model & { name: string; behaviour: string; mode: Mode; bounds?: string; grid?: string[][] };
}

export interface RealiseOptions extends Model {
  race: RaceModel;
  mode: Mode;
  map?: string;
  bounds?: string;
  first: boolean;
}

const [NAMES_LISTED, EDGES_LISTED] = [4, 1000];

export function taskOf(
  setup: Setup,
  spec: Source,
  options: RealiseOptions,
  { warn }: Context,
  otherVariables: string[] = [],
): RealisationTask {
  const { machine, network } = setup;
  const behaviour = readBehaviour(spec, warn, { ...setup.budget, states: Infinity });
  const nets = attach(behaviour, network, options.map);
  const excited = machine.movesIn(machine.initial).map((move) => eventOf(machine, move));
  if (excited.length > 0)
    throw inputError(
      `The circuit must start stable, but it is excited to ${listSome(excited, NAMES_LISTED)}.`,
      "Give a stable state with --init.",
    );
  const bounds =
    options.bounds === undefined ? undefined : readBounds(machine, options.bounds, otherVariables);
  return {
    machine,
    behaviour,
    nets,
    mode: options.mode,
    race: options.race,
    bounds,
    stopsAtIllegal: options.first,
  };
}

function witnessOf(
  { machine, bounds }: RealisationTask,
  run: Int32Array[],
  words: Pick<Witness, "title" | "summary" | "ending">,
): Witness {
  return {
    ...words,
    steps: stepsOf(machine, run),
    times: bounds && timesOf(machine, bounds, run),
    isFailure: true,
  };
}

/** A run of single moves is easier to follow, and is taken if it is as short. */
function illegalRun(
  task: RealisationTask,
  found: Realisation,
  budget: Budget,
): { trace: string[]; witness: Witness } | undefined {
  if (!found.illegal) return undefined;
  const { from, next, order, cost } = found.illegal;
  const pairs = found.graph.runTo(from);
  const trace = found.traceOf(pairs, order);
  const events = trace.slice(-order.length).join(" ");
  const witness = witnessOf(task, [...pairs, next], {
    title: `${events} is not allowed`,
    summary: `The circuit can show ${listSome(trace, 40)}, which the behaviour cannot follow.`,
    ending: `The behaviour does not allow ${events} here.`,
  });
  if (task.race === "gsw" || !witness.steps.some((step) => step.includes(" "))) return { trace, witness };
  const singleTask: RealisationTask = { ...task, race: "gsw", stopsAtIllegal: true };
  let single: Realisation | undefined;
  untilLimit(() => (single = ifItFits(() => new Realisation(singleTask, budget).run())));
  return single?.illegal?.cost === cost ? illegalRun(singleTask, single, budget) : { trace, witness };
}

export function realisationOf(
  setup: Setup,
  task: RealisationTask,
  options: RealiseOptions,
  budget: Budget,
): Findings<RealisationResult> {
  const { machine, behaviour, bounds, race, mode } = task;
  const found = new Realisation(task, budget);
  const witnesses: Witness[] = [];
  const kept = {
    name: setup.network.name,
    behaviour: behaviour.name,
    delay: options.delay,
    race,
    mode,
    bounds: options.bounds,
    witnesses,
  };
  const result: RealisationResult = { kept };
  let limit = untilLimit(() => found.run());

  const illegal = illegalRun(task, found, budget);
  if (illegal) witnesses.push(illegal.witness);
  if (illegal)
    Object.assign(result, {
      realises: false,
      conforms: false,
      trace: illegal.trace,
      run: illegal.witness.steps,
    });
  if (illegal && task.stopsAtIllegal && !limit) return { result };
  if (found.deadlock !== undefined) {
    const run = found.graph.runTo(found.deadlock);
    const at = run[run.length - 1][machine.words];
    const due = outputsEnabledIn(behaviour, at)
      .map((signal) => edgeFrom(behaviour, at, signal))
      .join(" or ");
    witnesses.push(
      witnessOf(task, run, {
        title: `${due} never comes`,
        summary: "The circuit comes to rest although an output is due.",
        ending: `The behaviour waits for ${due}.`,
      }),
    );
    Object.assign(result, { realises: false, consistent: false });
  }

  limit ??= untilLimit(() => {
    const untaken = found
      .untaken()
      .map(([state, signal]) => `${behaviour.states[state].name} ${edgeFrom(behaviour, state, signal)}`);
    Object.assign(result, {
      conforms: !illegal,
      complete: untaken.length === 0,
      consistent: found.deadlock === undefined,
      untaken: untaken.slice(0, EDGES_LISTED),
      ...(untaken.length > EDGES_LISTED && { truncated: true }),
      ...(!illegal && { trace: null, run: null }),
      ...(!bounds && { states: found.graph.size }),
      cut: setup.loaded.cut,
    } satisfies Partial<RealisationResult>);
    const unsettled = bounds ? undefined : found.indeterminate();
    if (!bounds) result.determinate = unsettled === undefined;
    result.realises = witnesses.length === 0 && untaken.length === 0 && unsettled === undefined;
    if (unsettled === undefined) return;
    const lead = found.graph.runTo(unsettled);
    const outcome = new Outcome(machine, race, lead[lead.length - 1], budget).find();
    witnesses.push(...outcome.endings(setup.display, lead));
  });
  return { result: { ...result, ...(limit && { limitReached: true }) }, limit };
}
