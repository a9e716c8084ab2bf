/** Termination, determinacy, correctness and the races of a control net. */
import { bitAt } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { combinations } from "../../engines/combinatorics.ts";
import { Classes } from "../../engines/explorer/classes.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import type { ControlMachine, Firing } from "./machine.ts";
import { readsOf, writesOf } from "./net.ts";
import { disagreementIn, wrongRunIn } from "./outcomes.ts";
import { type ControlRun, ControlSpace } from "./space.ts";
import type { Starts } from "./starts.ts";

export type ControlProperty =
  "residueFree" | "deadlockFree" | "divergenceFree" | "determinate" | "performs" | "contactFree";

/** It is filled as the search goes, so that what has been found outlives a limit. */
export interface ControlSurvey {
  initialStates: bigint;
  markings: number;
  isWhole: boolean;
  /** One run for each property that fails; for `determinate`, two. */
  failures: Partial<Record<ControlProperty, ControlRun[]>>;
  /** By register and by device, a run to a state in which two nodes want it. */
  dataRaces: Map<number, ControlRun>;
  deviceConflicts: Map<string, ControlRun>;
  /** The observed values, if there is just one initial state. */
  outcomes?: bigint[][];
  /** A run from the start to the end, to show where nothing fails. */
  example?: ControlRun;
}

export function blankControlSurvey(): ControlSurvey {
  return {
    initialStates: 0n,
    markings: 0,
    isWhole: false,
    failures: {},
    dataRaces: new Map(),
    deviceConflicts: new Map(),
  };
}

function makesContact({ net }: ControlMachine, state: Int32Array, { node, unmarks, marks }: Firing): boolean {
  const swallows =
    net.nodes[node].kind === "union" && unmarks.filter((place) => bitAt(state, place)).length > 1;
  return swallows || marks.some((place) => bitAt(state, place) && !unmarks.includes(place));
}

function noteRaces(
  machine: ControlMachine,
  state: Int32Array,
  survey: ControlSurvey,
  runHere: () => ControlRun,
): void {
  const busy = machine
    .nodesAt(state)
    .map((node) => machine.net.nodes[node])
    .filter(
      ({ device, assignments, condition }) => device !== undefined || assignments.length > 0 || condition,
    );
  for (const pair of combinations(busy, 2)) {
    const { device } = pair[0];
    if (device !== undefined && device === pair[1].device && !survey.deviceConflicts.has(device))
      survey.deviceConflicts.set(device, runHere());
    for (const [writer, other] of [pair, pair.toReversed()]) {
      const used = [...readsOf(other), ...writesOf(other)];
      for (const register of writesOf(writer))
        if (used.includes(register) && !survey.dataRaces.has(register))
          survey.dataRaces.set(register, runHere());
    }
  }
}

/** A run with the finite-delay property is one on which no place stays unstable for ever. */
function divergenceIn(space: ControlSpace): ControlRun | undefined {
  const { graph, machine, successors } = space;
  const [state, next] = [new Int32Array(machine.words), new Int32Array(machine.words)];
  const unstableIn = (index: number): number[] => {
    const marked = machine.markedIn(graph.states.read(index, state));
    const unstable: number[] = [];
    successors(index, (successor) => {
      graph.states.read(successor, next);
      for (const place of marked) if (bitAt(next, place) === 0) unstable.push(place);
    });
    return unstable;
  };
  const classes = new Classes(graph.size, successors, unstableIn);
  for (const index of classes.terminal) {
    let cycle: number[] | undefined;
    if (classes.kindOf(index) === "oscillating") cycle = classes.fairCycle(graph, index);
    else successors(index, () => (cycle = [index, index]));
    if (!cycle) continue;
    const way = graph.runTo(index);
    return {
      ...space.runAlong([...way, ...cycle.slice(1).map((own) => graph.states.read(own))]),
      loop: way.length - 1,
    };
  }
  return undefined;
}

export function surveyControl(
  machine: ControlMachine,
  starts: Starts,
  survey: ControlSurvey,
  budget: Budget,
): void {
  const { net, isSchema } = machine;
  const { failures } = survey;
  const space = new ControlSpace(machine, starts.valuations, budget);
  const markings = new StateSet(machine.markingWords, budget);
  const outcomes = new Map<string, bigint[]>();
  survey.initialStates = BigInt(space.roots) * starts.weight;
  space.explore((state, firings, index) => {
    const runHere = (): ControlRun => space.runAlong(space.graph.runTo(index));
    const hasEnded = machine.hasEnded(state);
    markings.add(state);
    if (markings.size > survey.markings && !hasEnded) noteRaces(machine, state, survey, runHere);
    survey.markings = markings.size;
    if (!hasEnded && firings.length === 0) failures.deadlockFree ??= [runHere()];
    const contact = failures.contactFree
      ? undefined
      : firings.find((firing) => makesContact(machine, state, firing));
    if (contact) failures.contactFree = [{ ...runHere(), firings: [...runHere().firings, contact] }];
    if (!hasEnded) return;
    survey.example ??= runHere();
    if (machine.markedIn(state).length > 1) failures.residueFree ??= [runHere()];
    if (survey.initialStates !== 1n) return;
    const values = machine.valuesIn(state);
    const observed = net.observed.map((register) => values[register]);
    outcomes.set(observed.join(), observed);
  });

  const divergence = divergenceIn(space);
  if (divergence) failures.divergenceFree = [divergence];
  if (!isSchema) {
    failures.determinate = disagreementIn(space);
    const wrong = net.requirements.length > 0 ? wrongRunIn(space) : undefined;
    failures.performs = wrong && [wrong];
    if (survey.initialStates === 1n) survey.outcomes = [...outcomes.values()];
  }
  survey.isWhole = true;
}
