/** The constraints that could rule a run out, read off the causes of its events. */
import { bitAt } from "../../engines/bits.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import type { Stepper } from "../engine/stepper.ts";
import { baseOf, type Chain } from "./chains.ts";

/** An event, with the one after which it last became enabled. */
interface Occurrence {
  edge: string;
  cause?: Occurrence;
}

/** From the occurrence back to one that was enabled from the start. */
function historyOf(last: Occurrence): Occurrence[] {
  const history = [last];
  for (let { cause } = last; cause; cause = cause.cause) history.push(cause);
  return history;
}

/**
 * At each step, for each other event of the implementation that could have come instead: the two lines of causes from
 * their last common event, or from as many events before that as an entry of `leadIns` says.
 */
export function candidatesAlong(plain: Stepper, trace: number[], leadIns: number[]): Chain[] {
  const states = plain.follow(trace);
  const chains: Chain[] = [];
  let enabled = new Map<number, Occurrence>();
  let previous: Occurrence | undefined;
  trace.forEach((event, step) => {
    const [state, waiting] = [states[step], enabled];
    const due = plain.dueIn(state);
    enabled = new Map(
      due.map((net) => [
        net,
        waiting.get(net) ?? { edge: edgeOf(plain.model.nets[net], 1 - bitAt(state, net)), cause: previous },
      ]),
    );
    previous = enabled.get(event) as Occurrence;
    const slow = historyOf(previous);
    for (const rival of due.slice(0, plain.ownEvents).filter((net) => net !== event)) {
      const quick = historyOf(enabled.get(rival) as Occurrence);
      const common = slow.findIndex((occurrence) => quick.includes(occurrence));
      for (const first of common < 0 ? [] : leadIns.flatMap((leadIn) => slow.at(common + leadIn) ?? [])) {
        const edgesOf = (history: Occurrence[]): string[] =>
          history
            .slice(0, history.indexOf(first) + 1)
            .map(({ edge }) => edge)
            .reverse();
        chains.push({ slow: edgesOf(slow), quick: edgesOf(quick), when: [] });
      }
    }
    enabled.delete(event);
  });
  return chains.filter((chain) => typeof baseOf(chain) !== "string");
}
