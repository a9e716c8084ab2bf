/** Sets of the numbers from 0 that can be joined. Each set is represented by its best member. */
export class DisjointSets {
  readonly #parents: Int32Array;
  readonly #isBetter: (one: number, other: number) => boolean;

  constructor(size: number, isBetter: (one: number, other: number) => boolean) {
    this.#parents = new Int32Array(size).map((_, member) => member);
    this.#isBetter = isBetter;
  }

  find(member: number): number {
    const parents = this.#parents;
    let current = member;
    while (parents[current] !== current) current = parents[current] = parents[parents[current]];
    return current;
  }

  join(one: number, other: number): void {
    const [first, second] = [this.find(one), this.find(other)];
    if (this.#isBetter(first, second)) this.#parents[second] = first;
    else this.#parents[first] = second;
  }
}
