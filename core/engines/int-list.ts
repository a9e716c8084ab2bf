/** A growing list of 32-bit integers. `items` may be replaced by a push, and is longer than `length`. */
export class IntList {
  items = new Int32Array(64);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = item;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** Shares the list's memory until the next push. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** A copy with room for at least `length` items. It at least doubles, so that growing costs constant time an item. */
export function grown<Items extends Int8Array | Uint8Array | Int32Array | Float64Array>(
  items: Items,
  length: number,
): Items {
  const larger = new (items.constructor as new (length: number) => Items)(Math.max(length, 2 * items.length));
  larger.set(items);
  return larger;
}

/** 0, 1, … */
export function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let index = 0; index < count; index++) all[index] = index;
  return all;
}
