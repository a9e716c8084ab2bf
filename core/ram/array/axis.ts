/**
 * Sorts the ways to place a few items along one axis of an array into classes that a test cannot tell apart. A gap
 * between two items, or at either end, is *elastic* once it is `reach` long: another period in it changes nothing.
 */
export interface Axis {
  side: number;
  period: number;
  /** Infinity if every place differs. */
  reach: number;
}

export interface AxisClass {
  /** Where each item starts, in the first placing of the class. */
  starts: number[];
  /** How many placings it has. */
  weight: number;
  /** The elastic gaps, each by the item after it; and the periods that they share, all now in the last. */
  elastic: number[];
  spare: number;
  period: number;
}

export function* axisClasses(
  { side, period, reach }: Axis,
  lengths: number[],
  starts: number[] = [],
  elastic: number[] = [],
): Generator<AxisClass> {
  const item = starts.length;
  const from = item === 0 ? 0 : starts[item - 1] + lengths[item - 1];
  const room = side - from - lengths.slice(item).reduce((sum, length) => sum + length, 0);
  const longest = Math.min(room, reach + period - 1);
  const withGap = (gap: number): number[] => (gap >= reach ? [...elastic, item] : elastic);
  if (item < lengths.length) {
    for (let gap = 0; gap <= longest; gap++)
      yield* axisClasses({ side, period, reach }, lengths, [...starts, from + gap], withGap(gap));
    return;
  }
  // The last gap takes what is left. It can be shorter only by periods that an elastic gap takes.
  const least = elastic.length > 0 ? 0 : Math.min(room, reach);
  for (let gap = room - period * Math.ceil((room - longest) / period); gap >= least; gap -= period) {
    const [spare, own] = [(room - gap) / period, withGap(gap)];
    let weight = 1;
    for (let more = 1; more < own.length; more++) weight = (weight * (spare + more)) / more;
    const shifted = starts.map(
      (start, index) => start + (index >= (own.at(-1) ?? item) ? spare * period : 0),
    );
    yield { starts: shifted, weight, elastic: own, spare, period };
  }
}

/** For each placing of a class, how far each item lies from its place in the first. */
export function* shiftsOf(
  own: AxisClass,
  gap = 0,
  left = own.spare,
  shifts = own.starts.map(() => 0),
): Generator<number[]> {
  const { elastic, period } = own;
  if (gap >= elastic.length - 1) {
    yield shifts;
    return;
  }
  const last = elastic[elastic.length - 1];
  for (let taken = 0; taken <= left; taken++) {
    const moved = shifts.map(
      (shift, item) => shift + (item >= elastic[gap] && item < last ? taken * period : 0),
    );
    yield* shiftsOf(own, gap + 1, left - taken, moved);
  }
}
