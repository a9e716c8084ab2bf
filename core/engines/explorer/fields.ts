/** Where each variable lies in a packed state. No field spans two words. */

export interface Field {
  name: string;
  word: number;
  shift: number;
  mask: number;
}

export function valueOf(state: Int32Array, { word, shift, mask }: Field): number {
  return (state[word] >>> shift) & mask;
}

export function setValue(state: Int32Array, { word, shift, mask }: Field, value: number): void {
  state[word] = (state[word] & ~(mask << shift)) | (value << shift);
}

export class FieldAllocator {
  words = 1;
  #used = 0;

  allocate(name: string, values: number): Field {
    const width = Math.max(1, 32 - Math.clz32(values - 1));
    if (this.#used + width > 32) [this.words, this.#used] = [this.words + 1, 0];
    this.#used += width;
    return { name, word: this.words - 1, shift: this.#used - width, mask: (1 << width) - 1 };
  }
}
