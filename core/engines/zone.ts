/**
 * A convex set of clock values as a difference-bound matrix, after Dill. All bounds are closed. Clock 0 is the constant
 * zero, and entry (i, j) is the most that clock i may exceed clock j by. Every method leaves the matrix canonical.
 */
export class Zone {
  /** With clock 0. */
  readonly size: number;
  readonly #bounds: Float64Array;

  /** All clocks at zero. */
  constructor(size: number) {
    this.size = size;
    this.#bounds = new Float64Array(size * size);
  }

  /** A zone whose clock i + 1 is this one's clock `sources[i]`. A source of 0 starts a clock. */
  rearranged(sources: number[]): Zone {
    const all = [0, ...sources];
    const zone = new Zone(all.length);
    for (let row = 0; row < all.length; row++)
      for (let column = 0; column < all.length; column++)
        zone.#bounds[row * all.length + column] = this.#bounds[all[row] * this.size + all[column]];
    return zone;
  }

  /** Keeps the values in which `clock` is at least `least`; false, with nothing changed, if there are none. */
  atLeast(clock: number, least: number): boolean {
    if (this.#bounds[clock * this.size] < least) return false;
    if (-least < this.#bounds[clock]) {
      this.#bounds[clock] = -least;
      this.#closeThrough(0);
      this.#closeThrough(clock);
    }
    return true;
  }

  /**
   * Lets time pass until some clock reaches its upper bound. Then it adds the values that can do no more than those in
   * the zone, if each clock is only ever tested against its own two bounds: the extrapolation of Behrmann, Bouyer,
   * Larsen and Pelánek. That keeps the zones finitely many, and every path through them one that can be timed.
   */
  elapse(limits: { lower: number; upper: number }[]): void {
    const { size } = this;
    const bounds = this.#bounds;
    const holdBelowUpperBounds = (): void => {
      limits.forEach(
        ({ upper }, index) => (bounds[(index + 1) * size] = Math.min(bounds[(index + 1) * size], upper)),
      );
      for (let clock = 0; clock < size; clock++) this.#closeThrough(clock);
    };
    for (let clock = 1; clock < size; clock++) bounds[clock * size] = Infinity;
    holdBelowUpperBounds();
    limits.forEach(({ lower, upper }, index) => {
      const clock = index + 1;
      for (let other = 0; other < size; other++) {
        if (other === clock) continue;
        if (lower === 0 || bounds[clock * size + other] > lower) bounds[clock * size + other] = Infinity;
        if (upper === Infinity) bounds[other * size + clock] = other === 0 ? 0 : Infinity;
      }
    });
    holdBelowUpperBounds();
  }

  /** Both must have the same clocks. */
  includes(other: Zone): boolean {
    const [own, theirs] = [this.#bounds, other.#bounds];
    for (let entry = 0; entry < own.length; entry++) if (own[entry] < theirs[entry]) return false;
    return true;
  }

  /** One round of the Floyd-Warshall algorithm. */
  #closeThrough(middle: number): void {
    const { size } = this;
    const bounds = this.#bounds;
    for (let row = 0; row < size; row++) {
      const first = bounds[row * size + middle];
      if (first === Infinity) continue;
      for (let column = 0; column < size; column++)
        bounds[row * size + column] = Math.min(
          bounds[row * size + column],
          first + bounds[middle * size + column],
        );
    }
  }
}
