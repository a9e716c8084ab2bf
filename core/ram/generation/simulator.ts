/** Grades sketches by the million: a step is compiled once for a family, and after that costs a few ANDs for 32 lanes. */
import { countBits } from "../../engines/bits.ts";
import { groupBy, range } from "../../engines/combinatorics.ts";
import { Family } from "./family.ts";
import type { Lanes, Target } from "./lanes.ts";
import { ALL_ONES, type Sketch, type Step } from "./steps.ts";

/** A family at one kind of position. */
interface Track {
  family: Family;
  /** For each tile, what the cells then hold, and the number of that among the family's contents. */
  contents: Uint8Array;
  codes: Uint8Array;
  /** Where the family's blocks are listed in a step, and for how many contents. */
  listing: { march: number; pattern: number; size: number; known: number[] };
  /** Where its planes lie in a vector of all tracks. */
  offset: number;
}

const ARENA = { least: 1 << 16, most: 1 << 25 };
let latestStamp = 0;

export class Simulator {
  readonly isContinued: boolean;
  readonly startTile: number;
  readonly isTiled: boolean;
  readonly laneCount: number;
  /** The length of a vector for `advance`. */
  readonly vectorSize: number = 0;
  /** About a nanosecond a unit. It paces the search, which so does not depend on the clock. */
  work = 0;
  readonly #tracks: Track[] = [];
  readonly #parts: { targets: Target[]; tracks: Track[] }[] = [];
  readonly #listingSizes = { march: 0, pattern: 0 };
  #arena = new Int32Array(ARENA.least);
  #used = 1;
  #stamp = ++latestStamp;
  #offsets = new Int32Array(64);
  #survivors = new Int32Array(0);

  constructor(lanes: Lanes, targets: Target[], isTiled: boolean) {
    [this.isContinued, this.startTile, this.isTiled] = [lanes.isContinued, lanes.startTile, isTiled];
    const families = new Map<
      string,
      { family: Family; listing: Track["listing"]; tracks: Map<string, Track> }
    >();
    for (const [site, atSite] of groupBy(targets, (target) => lanes.siteOf(target, isTiled))) {
      for (const alike of groupBy(atSite, (target) => lanes.laneOf(target).differences.length).values()) {
        const own = alike.map((target) => lanes.laneOf(target));
        const ids = own.map(({ id }) => id).join();
        const tracks = site.spots.map((spot) => {
          const key = `${site.detail} ${site.isWord} ${spot.isFirst} ${spot.isLast} ${ids}`;
          const shared = families.get(key) ?? {
            family: new Family(own, site, spot),
            listing: { march: 0, pattern: 0, size: 0, known: [] },
            tracks: new Map<string, Track>(),
          };
          const track =
            shared.tracks.get(spot.phases.join()) ??
            this.#addTrack(shared.family, shared.listing, spot.phases);
          families.set(key, shared).get(key)?.tracks.set(spot.phases.join(), track);
          return track;
        });
        this.#parts.push({ targets: alike, tracks });
      }
    }
    for (const { listing } of families.values()) {
      Object.assign(listing, this.#listingSizes, { size: listing.known.length });
      this.#listingSizes.march += 2 * listing.size;
      this.#listingSizes.pattern += 2 * listing.size ** 2;
    }
    for (const track of this.#tracks) {
      track.offset = this.vectorSize;
      this.vectorSize += track.family.words * track.family.planes;
    }
    this.laneCount = this.#tracks.reduce((sum, { family }) => sum + family.lanes.length, 0);
    this.#survivors = new Int32Array(
      this.#tracks.reduce((most, { family }) => Math.max(most, family.words), 0),
    );
  }

  /** How many lanes survive, over all tracks; or some number above `most`, as soon as that is certain. */
  misses(sketch: Sketch, most = Infinity): number {
    this.#makeRoom();
    const tracks = this.#tracks;
    let misses = 0;
    for (let index = 0; index < tracks.length; index++) {
      misses += this.#follow(tracks[index], sketch, most - misses);
      if (misses <= most) continue;
      // The track that ended this one may well end the next.
      if (index > 0) [tracks[index - 1], tracks[index]] = [tracks[index], tracks[index - 1]];
      break;
    }
    return misses;
  }

  missed(sketch: Sketch): Target[] {
    return this.#parts.flatMap(({ targets, tracks }) => {
      const missed = new Int32Array(Math.ceil(targets.length / 32));
      for (const track of tracks) {
        this.#makeRoom();
        this.#follow(track, sketch, Infinity);
        missed.forEach((bits, word) => (missed[word] = bits | this.#survivors[word]));
      }
      return targets.filter((_, index) => (missed[index >> 5] >> index) & 1);
    });
  }

  /** Takes the planes of all tracks through one step; without `from`, through the first. */
  advance(from: Int32Array | undefined, step: Step, tile: number, to: Int32Array): void {
    this.#makeRoom();
    for (const track of this.#tracks) {
      const { words, planes } = track.family;
      let at = this.#blockOf(track, step, tile, from === undefined);
      const arena = this.#arena;
      for (
        let base = track.offset;
        base < track.offset + words * planes;
        base += planes, at += planes * planes
      ) {
        for (let after = 0; after < planes; after++) {
          let bits = from ? 0 : arena[at + after];
          for (let before = 0; from && before < planes; before++)
            bits |= from[base + before] & arena[at + before * planes + after];
          to[base + after] = bits;
        }
      }
      this.work += 12 + 2 * words * planes * planes;
    }
  }

  #addTrack(family: Family, listing: Track["listing"], phases: number[]): Track {
    const contents = Uint8Array.from(range(ALL_ONES + 1), (tile) =>
      phases.reduce((held, phase, cell) => held | (((tile >> phase) & 1) << cell), 0),
    );
    const codes = contents.map((held) =>
      listing.known.includes(held) ? listing.known.indexOf(held) : listing.known.push(held) - 1,
    );
    const track = { family, contents, codes, listing, offset: 0 };
    this.#tracks.push(track);
    return track;
  }

  /** Only between sketches, since it drops every block. */
  #makeRoom(): void {
    if (this.#used < ARENA.most) return;
    this.#arena.fill(0);
    [this.#used, this.#stamp] = [1, ++latestStamp];
  }

  #blockOf({ family, contents, codes, listing }: Track, step: Step, tile: number, isFirst: boolean): number {
    const isMarch = step.kind === "march";
    if (step.stamp !== this.#stamp) {
      step.blocks = new Int32Array(isMarch ? this.#listingSizes.march : this.#listingSizes.pattern);
      step.stamp = this.#stamp;
    }
    const blocks = step.blocks as Int32Array;
    const code =
      2 * (isMarch ? codes[tile] : codes[tile] * listing.size + codes[tile ^ step.flips]) + Number(isFirst);
    const place = (isMarch ? listing.march : listing.pattern) + code;
    if (blocks[place] !== 0) return blocks[place];
    if (this.#used + family.blockSize > this.#arena.length) {
      const larger = new Int32Array(Math.ceil(1.5 * (this.#used + family.blockSize)));
      larger.set(this.#arena);
      this.#arena = larger;
    }
    this.work += family.compile(
      step,
      contents[tile],
      contents[tile ^ step.flips],
      isFirst,
      this.#arena,
      this.#used,
    );
    blocks[place] = this.#used;
    this.#used += family.blockSize;
    return blocks[place];
  }

  /** Leaves the surviving lanes of each word in `#survivors`, and stops once there are more than `most`. */
  #follow(track: Track, sketch: Sketch, most: number): number {
    const { words, planes, lanes } = track.family;
    const count = sketch.length;
    if (count === 0) return (this.#survivors.fill(-1), lanes.length);
    if (this.#offsets.length < count) this.#offsets = new Int32Array(2 * count);
    const offsets = this.#offsets;
    for (let index = 0, tile = this.startTile; index < count; tile ^= sketch[index++].flips)
      offsets[index] = this.#blockOf(track, sketch[index], tile, index === 0);
    let [misses, word] = [0, 0];
    for (; word < words && misses <= most; word++) {
      const survivors =
        planes === 2 ? this.#throughTwoPlanes(4 * word, count) : this.#throughPlanes(word, planes, count);
      this.#survivors[word] = survivors;
      if (survivors !== 0) misses += countBits(survivors);
    }
    this.work += count * (5 + (word * planes * planes) / 2);
    return misses;
  }

  /** The usual case: the one victim is right, or wrong. */
  #throughTwoPlanes(place: number, count: number): number {
    const [arena, offsets] = [this.#arena, this.#offsets];
    let right = arena[offsets[0] + place];
    let wrong = arena[offsets[0] + place + 1];
    for (let index = 1; index < count && (right | wrong) !== 0; index++) {
      const at = offsets[index] + place;
      const stays = (right & arena[at]) | (wrong & arena[at + 2]);
      wrong = (right & arena[at + 1]) | (wrong & arena[at + 3]);
      right = stays;
    }
    return right | wrong;
  }

  #throughPlanes(word: number, planes: number, count: number): number {
    const arena = this.#arena;
    let [current, next] = SCRATCH;
    current.fill(0, 0, planes)[0] = -1;
    let alive = -1;
    for (let index = 0; index < count && alive !== 0; index++) {
      for (let plane = 0; plane < planes; plane++) next[plane] = 0;
      alive = 0;
      for (
        let before = 0, at = this.#offsets[index] + word * planes * planes;
        before < planes;
        before++, at += planes
      )
        for (let after = 0; current[before] !== 0 && after < planes; after++)
          alive |= next[after] |= current[before] & arena[at + after];
      [current, next] = [next, current];
    }
    return alive;
  }
}

const SCRATCH = [new Int32Array(256), new Int32Array(256)];
