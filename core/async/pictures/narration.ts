/** What happens in each step of a run, in a sentence or two. */
import { listSome } from "../../analysis/format.ts";
import { valueOf } from "../../engines/explorer/fields.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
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

/** A module's move is followed by the changes of its outputs. */
function withEffects(machine: Machine, before: Int32Array, move: Move): string {
  const field = machine.variables[move.variable];
  const [{ element }, event] = [field, eventOf(machine, move)];
  if (element.kind === "gate") return event;
  const [old, now] = [valueOf(before, field), move.target].map((state) => element.type.states[state].outputs);
  const edges = element.outputs.flatMap((net, pin) =>
    old[pin] === now[pin] ? [] : [edgeOf(machine.network.nets[net], now[pin])],
  );
  return edges.length === 0 ? event : `${event} (${listSome(edges, EVENTS_LISTED)})`;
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
    machine.movesBetween(before, state).map((move) => withEffects(machine, before, move)),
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
