/** The words of a memory. Those in the same state form a group, so that a compare costs one step for each state. */
import type { Cam } from "../model.ts";
import type { Pattern } from "../test/patterns.ts";
import type { Cells, Word } from "./cells.ts";
import { type Logic, OPEN, TRUE } from "./logic.ts";
import { WordSet } from "./word-set.ts";

export interface Group {
  /** The state of them all. Its index is that of any. */
  state: Word;
  words: WordSet;
  /** Absent from a word that is kept apart. */
  key?: number | string;
}

const STATES_OF_A_BIT = 4;
/** A march empties and refills the same few groups at every word, so a few are kept while they are empty. */
const GROUPS_KEPT = 8;

export class WordStore {
  readonly #cam: Cam;
  readonly #groupOf: Group[];
  readonly #scope: number[] | undefined;
  readonly #byState = new Map<number | string, Group>();
  /** Those that an unmasked key cannot find by their state. */
  readonly #scanned = new Set<Group>();

  /** With a `scope`, only those words exist. The words that a fault names are kept `apart`. */
  constructor(cam: Cam, cells: Cells, logic: Logic, apart: number[], scope?: number[]) {
    [this.#cam, this.#scope] = [cam, scope];
    const alone = (word: number): Group => {
      const group = { state: cells.poweredUp(word), words: new WordSet(cam, word) };
      this.#scanned.add(group);
      return group;
    };
    this.#groupOf = scope?.map(alone) ?? [];
    let common: Group | undefined;
    for (let word = 0; !scope && word < cam.words; word++) {
      if (logic.uniform === undefined || apart.includes(word)) this.#groupOf.push(alone(word));
      else {
        common ??= this.#groupFor(cells.poweredUp(word));
        common.words.add(word);
        this.#groupOf.push(common);
      }
    }
  }

  has(word: number): boolean {
    return this.#scope ? this.#scope.includes(word) : word < this.#cam.words;
  }

  get(word: number): Word {
    return this.#groupOf[this.#placeOf(word)].state;
  }

  set(word: number, state: Word): void {
    const group = this.#groupOf[this.#placeOf(word)];
    if (group.key === undefined) return void (group.state = state);
    const next = this.#groupFor(state);
    if (next === group) return;
    next.words.add(word);
    this.#groupOf[word] = next;
    group.words.delete(word);
    if (group.words.size > 0 || (this.#byState.size <= GROUPS_KEPT && !isScanned(group.state))) return;
    this.#byState.delete(group.key);
    this.#scanned.delete(group);
  }

  /** All that may match the key, and perhaps more. */
  forEachCandidate(key: Pattern, visit: (group: Group) => void): void {
    for (const group of this.#scanned) visit(group);
    if (key.isUnmasked) {
      for (let valid = TRUE; valid <= OPEN; valid++) {
        const group = this.#byState.get(STATES_OF_A_BIT * key.id + valid);
        if (group && group.words.size > 0) visit(group);
      }
    } else
      for (const group of this.#byState.values())
        if (group.words.size > 0 && !isScanned(group.state)) visit(group);
  }

  #placeOf(word: number): number {
    return this.#scope ? this.#scope.indexOf(word) : word;
  }

  #groupFor(state: Word): Group {
    const plain = STATES_OF_A_BIT * state.rest.id + state.valid;
    const key =
      state.cells.length === 0
        ? plain
        : `${plain} ${state.cells.map(({ value, isX }) => `${value}${isX}`).join("")}`;
    let group = this.#byState.get(key);
    if (!group) {
      group = { state, words: new WordSet(this.#cam), key };
      this.#byState.set(key, group);
      if (isScanned(state)) this.#scanned.add(group);
    }
    return group;
  }
}

function isScanned({ rest, cells }: Word): boolean {
  return cells.length > 0 || !rest.isUnmasked || rest.xs !== 0n;
}
