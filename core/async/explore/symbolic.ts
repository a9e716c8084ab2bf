/** Surveys a network by sets of states, under single moves. */
import { Layers } from "../../engines/bdd/layers.ts";
import { FALSE, TRUE } from "../../engines/bdd/manager.ts";
import { imageOf, reachableFrom, type SymbolicEvent } from "../../engines/bdd/reachability.ts";
import { type Budget, ifItFits } from "../../engines/budget.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { diagramOf } from "../../netlist/atomic/diagrams.ts";
import type { Display, Listing } from "../machine/display.ts";
import { withdrawnBy } from "../machine/events.ts";
import type { Machine } from "../machine/machine.ts";
import { Encoding, type SymbolicMove } from "./encoding.ts";
import { Survey, type SurveyRequest } from "./survey.ts";

/** The states in which a move takes a member from, or adds one to, the excitation of a variable that waits. */
interface Interference {
  move: SymbolicMove;
  waiting: number;
  loses: number;
  gains: number;
}

function interferencesOf(machine: Machine, { bdd, moves }: Encoding): Interference[] {
  return machine.reads.flatMap((read, waiting) => {
    const excited = bdd.any(moves[waiting].map(({ guard }) => guard));
    return read.flatMap((variable) =>
      moves[variable].map((move) => {
        const changes = moves[waiting].map(({ guard }) => [
          guard,
          imageOf(bdd, guard, { guard: TRUE, flips: move.flips }),
        ]);
        const [loses, gains] = [0, 1].map((side) =>
          bdd.all([
            move.guard,
            excited,
            bdd.any(changes.map((guards) => bdd.without(guards[side], guards[1 - side]))),
          ]),
        );
        return { move, waiting, loses, gains };
      }),
    );
  });
}

function list(encoding: Encoding, machine: Machine, display: Display, set: number, listing: Listing): void {
  const { bdd, nets } = encoding;
  for (let left = set; left !== FALSE && !listing.isTruncated;) {
    const assignment = bdd.pick(left);
    const state = encoding.stateOf(assignment);
    listing.add(state);
    const alike = display.shown.map(({ net }, index) => {
      if (net !== undefined) return bdd.holds(nets[net], assignment) ? nets[net] : bdd.not(nets[net]);
      const variable = display.variables[index] as number;
      return encoding.has(variable, valueOf(state, machine.variables[variable]));
    });
    left = bdd.without(left, bdd.all(alike));
  }
  listing.count = encoding.countStates(set);
}

function withDisablingStep(machine: Machine, run: Int32Array[]): Int32Array[] {
  const state = run[run.length - 1];
  const successors = machine.movesIn(state).map((move) => machine.stateAfter(state, [move]));
  return [...run, successors.find((next) => withdrawnBy(machine, state, next).length > 0) as Int32Array];
}

/** It has nothing to tell at a limit, and throws. */
export function surveySymbolically(request: SurveyRequest, budget: Budget): Survey {
  const { machine, display, forbidden, countsSets } = request;
  const survey = new Survey("symbolic", display);
  const encoding = new Encoding(machine, countsSets, budget);
  const { bdd, start } = encoding;
  const moves = encoding.moves.flat();
  const interferences = interferencesOf(machine, encoding);
  const runTo = (goal: number): Int32Array[] | undefined =>
    new Layers(bdd, start, moves).runTo(goal)?.states.map((assignment) => encoding.stateOf(assignment));

  // What lies beyond a violation is often far less regular, so it is not entered unless it has to be counted.
  const guards = new Map(moves.map((move) => [move, move.guard]));
  for (const { move, loses } of request.stopsAtViolation ? interferences : [])
    guards.set(move, bdd.without(guards.get(move) as number, loses));
  const reached = reachableFrom(
    bdd,
    start,
    moves.map((move): SymbolicEvent => ({ flips: move.flips, guard: guards.get(move) as number })),
  );
  const occurs = (condition: number): boolean => bdd.and(reached, condition) !== FALSE;

  const losses = interferences.filter(({ loses }) => occurs(loses));
  const violating = bdd.any(losses.map(({ loses }) => bdd.and(reached, loses)));
  const violation = runTo(violating);
  survey.violation = violation && withDisablingStep(machine, violation);
  if (violation && request.stopsAtViolation) return survey;
  if (forbidden)
    survey.forbiddenRun = runTo(
      bdd.and(
        reached,
        diagramOf(bdd, forbidden.expression, (index) => encoding.nets[forbidden.nets[Number(index)]]),
      ),
    );
  if (survey.forbiddenRun && request.stopsAtForbidden) return survey;

  const stable = bdd.and(reached, encoding.stable());
  for (const { waiting } of losses) survey.disabled.add(waiting);
  survey.grows = interferences.some(({ gains }) => occurs(gains));
  survey.isDeterministic = encoding.moves.every((own) => {
    let earlier = FALSE;
    return own.every(({ guard }) => {
      const isAlone = !occurs(bdd.and(earlier, guard));
      earlier = bdd.or(earlier, guard);
      return isAlone;
    });
  });
  survey.states = encoding.countStates(reached);
  survey.transitions = countsSets
    ? encoding.countSetSteps(reached)
    : moves.reduce((sum, { guard }) => sum + encoding.countStates(bdd.and(reached, guard)), 0n);
  list(encoding, machine, display, stable, survey.stable);
  list(encoding, machine, display, violating, survey.violating);
  // Muller's theorem.
  if (request.wantsClasses && survey.isDeterministic && !survey.grows && !violation)
    survey.terminalClasses = 1;
  survey.isComplete = true;
  survey.stableRun = ifItFits(() => runTo(stable));
  return survey;
}
