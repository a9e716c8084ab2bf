/** What happens in each step of a run, in a sentence or two. */
import { listSome } from "../../analysis/format.ts";
import { eventOf, inputEventsBetween, withdrawnBy } from "../machine/events.ts";
import type { Machine, Move } from "../machine/machine.ts";

const EVENTS_LISTED = 5;

function joined(events: string[]): string {
  if (events.length > EVENTS_LISTED || events.length === 1) return listSome(events, EVENTS_LISTED);
  return `${events.slice(0, -1).join(", ")} and ${events[events.length - 1]}`;
}

function describeState(excited: string[], variables: number): string {
  if (excited.length === 0) return "The state is stable.";
  return variables > 1 ? `Now ${joined(excited)} race.` : `Now ${excited.join(" or ")} is due.`;
}

/** `isNotable` if the step changes an input or withdraws a move. The first step has no state `before` it. */
export function narrate(
  machine: Machine,
  before: Int32Array | undefined,
  state: Int32Array,
): { caption: string; isNotable: boolean; withdraws: boolean } {
  const words = (moves: Move[]): string[] => moves.map((move) => eventOf(machine, move));
  const now = describeState(words(machine.movesIn(state)), machine.excitedIn(state).length);
  if (!before) return { caption: `The run starts here. ${now}`, isNotable: false, withdraws: false };
  const [inputs, moves] = [
    inputEventsBetween(machine, before, state),
    words(machine.movesBetween(before, state)),
  ];
  const withdrawn = words(withdrawnBy(machine, before, state));
  const events = [...inputs, ...moves];
  const isOne = events.length === 1;
  const action =
    withdrawn.length > 0
      ? `${isOne ? "withdraws" : "together withdraw"} ${joined(withdrawn)}`
      : moves.length === 0
        ? `${isOne ? "arrives" : "arrive together"} from outside`
        : isOne
          ? "fires"
          : "happen together";
  return {
    caption: `${joined(events)} ${action}. ${now}`,
    isNotable: withdrawn.length + inputs.length > 0,
    withdraws: withdrawn.length > 0,
  };
}
