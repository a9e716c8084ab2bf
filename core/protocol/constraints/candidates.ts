/** The constraints that could rule a run out, read off the causes of its events. */
import { bitAt } from "../../engines/bits.ts";
import { edgeOf } from "../../netlist/atomic/model.ts";
import type { Stepper } from "../engine/stepper.ts";
import { baseOf, type Chain } from "./chains.ts";

export interface Candidate {
  chain: Chain;
  /** How many events it begins before the last one that its chains have in common. */
  leadIn: number;
  /** Whether the run fails just the same in the order that the constraint asks for. */
  isDetour: boolean;
}

/** An event, with the one after which it last became enabled. */
interface Occurrence {
  net: number;
  edge: string;
  cause?: Occurrence;
}

/** A state of a run that is being reordered, and the events that are still to come. */
interface Cut {
  state: Int32Array;
  rest: number[];
}

const LEAD_INS = [0, 1, 2, 3, 4, 6];
/** How many events a quick chain may get ahead by. */
const MOST_OVERTAKING = 8;

/** From the occurrence back to one that was enabled from the start. */
function historyOf(last: Occurrence): Occurrence[] {
  const history = [last];
  for (let { cause } = last; cause; cause = cause.cause) history.push(cause);
  return history;
}

export class CandidateFinder {
  /** With no monitors. */
  readonly #plain: Stepper;
  readonly #countsHazards: boolean;
  readonly #inputs: Set<number>;

  constructor(plain: Stepper, countsHazards: boolean) {
    [this.#plain, this.#countsHazards, this.#inputs] = [plain, countsHazards, new Set(plain.model.inputs)];
  }

  /** At each step, for each other event that could have come instead: the two lines of causes that lead to them. */
  along(run: number[]): Candidate[] {
    const states = this.#plain.follow(run);
    const candidates: Candidate[] = [];
    let enabled = new Map<number, Occurrence>();
    let previous: Occurrence | undefined;
    run.forEach((event, step) => {
      const [state, waiting] = [states[step], enabled];
      enabled = new Map(
        this.#plain
          .dueIn(state)
          .map((net) => [net, waiting.get(net) ?? this.#occurrence(state, net, previous)]),
      );
      const fired = enabled.get(event) as Occurrence;
      previous = fired;
      enabled.delete(event);
      const slow = historyOf(fired);
      for (const rival of enabled.values())
        if (historyOf(rival).some((occurrence) => slow.includes(occurrence)))
          candidates.push(
            ...this.#overtaking(slow, rival, { state, rest: run.slice(step) }, MOST_OVERTAKING),
          );
    });
    return candidates;
  }

  #occurrence(state: Int32Array, net: number, cause?: Occurrence): Occurrence {
    return { net, cause, edge: edgeOf(this.#plain.model.nets[net], 1 - bitAt(state, net)) };
  }

  /** Undefined if the event is refused, or disables a gate. */
  #after(state: Int32Array, event: number): Int32Array | undefined {
    const next = new Int32Array(state.length);
    if (this.#plain.take(state, event, next) === "refused") return undefined;
    return this.#countsHazards && this.#plain.withdrawnBy(state, event, next).length > 0 ? undefined : next;
  }

  #goesWrong({ state, rest }: Cut): boolean {
    let now: Int32Array | undefined = state;
    for (const event of rest) {
      if (!this.#plain.due.subarray(0, this.#plain.prepare(now)).includes(event)) return false;
      now = this.#after(now, event);
      if (!now) return true;
    }
    return false;
  }

  /** The rival comes first. If that does not mend the run, then perhaps it does if what the rival causes comes first too. */
  #overtaking(slow: Occurrence[], rival: Occurrence, { state, rest }: Cut, most: number): Candidate[] {
    const next = this.#after(state, rival.net);
    const cut = next && {
      state: next,
      rest: rest.includes(rival.net) ? rest.toSpliced(rest.indexOf(rival.net), 1) : rest,
    };
    const isDetour = !cut || this.#goesWrong(cut);
    // The environment cannot be hurried, but it may lie on the way.
    const isOwn = !this.#inputs.has(rival.net);
    const own =
      isOwn && (!isDetour || most === MOST_OVERTAKING) ? this.#chains(slow, historyOf(rival), isDetour) : [];
    if (!cut || (isOwn && !isDetour) || most === 1) return own;
    const [before, after] = [this.#plain.dueIn(state), this.#plain.dueIn(cut.state)];
    const caused = after.includes(slow[0].net) ? after.filter((net) => !before.includes(net)) : [];
    return [
      ...own,
      ...caused.flatMap((net) =>
        this.#overtaking(slow, this.#occurrence(cut.state, net, rival), cut, most - 1),
      ),
    ];
  }

  #chains(slow: Occurrence[], quick: Occurrence[], isDetour: boolean): Candidate[] {
    const common = slow.findIndex((occurrence) => quick.includes(occurrence));
    return LEAD_INS.filter((leadIn) => common + leadIn < slow.length).flatMap((leadIn) => {
      const edgesOf = (history: Occurrence[]): string[] =>
        history
          .slice(0, history.indexOf(slow[common + leadIn]) + 1)
          .map(({ edge }) => edge)
          .reverse();
      const chain = { slow: edgesOf(slow), quick: edgesOf(quick), when: [] };
      return typeof baseOf(chain) === "string" ? [] : [{ chain, leadIn, isDetour }];
    });
  }
}
