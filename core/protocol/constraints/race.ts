/** The monitor of one chain constraint, after Negulescu: a race between two chains of events that begin alike. */

export const IDLE = 0;
/** In place of a position: the event would finish the slow chain first. */
export const BLOCKED = -1;

export function sharedLength<Event>(slow: Event[], quick: Event[]): number {
  const length = slow.findIndex((event, index) => event !== quick[index]);
  return length < 0 ? slow.length : length;
}

/** What is wrong with two chains, if anything. `signalOf` tells which events must not be in both remainders. */
export function flawOf<Event>(
  slow: Event[],
  quick: Event[],
  signalOf: (event: Event) => string,
): string | undefined {
  const shared = sharedLength(slow, quick);
  if (shared === 0) return "the two chains do not begin with the same event";
  if (shared === slow.length || shared === quick.length)
    return "each chain must go on after their shared beginning";
  const ofSlow = new Set(slow.slice(shared).map(signalOf));
  const common = quick
    .slice(shared)
    .map(signalOf)
    .find((signal) => ofSlow.has(signal));
  return common === undefined ? undefined : `${common} is in both chains after their shared beginning`;
}

/** A position says how many events of each chain have occurred. */
export class Race<Event> {
  /** Every position is lower. */
  readonly size: number;
  readonly #slow: Event[];
  readonly #quick: Event[];
  readonly #shared: number;

  constructor(slow: Event[], quick: Event[]) {
    [this.#slow, this.#quick, this.#shared] = [slow, quick, sharedLength(slow, quick)];
    this.size = slow.length * quick.length;
  }

  /** For an event that it watches. Only an idle race asks whether all that it watches is in the base state. */
  next(position: number, event: Event, isAtBase: boolean): number {
    const { length } = this.#quick;
    const slow = Math.floor(position / length);
    const quick = position - slow * length;
    if (slow < this.#shared)
      return event === this.#slow[slow] && (position !== IDLE || isAtBase) ? position + length + 1 : IDLE;
    if (event === this.#slow[slow]) return slow + 1 === this.#slow.length ? BLOCKED : position + length;
    return event === this.#quick[quick] && quick + 1 < length ? position + 1 : IDLE;
  }
}
