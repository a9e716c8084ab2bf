/**
 * Colours a torus by simulated annealing. The colour of a cell is its label, with a bit for each generator, and the
 * labels at every position must be affinely independent. Generators are settled lightest first, one at a time, since
 * each changes as often as all the later ones together. The last few leave each other little room, and go together.
 */
import { lowestBit } from "../../engines/bits.ts";
import { range } from "../../engines/combinatorics.ts";
import type { Random } from "../../engines/random.ts";
import type { Torus } from "./torus.ts";

export interface Colouring {
  labels: Int32Array;
  /** Zero if the generators give a complete set. */
  defects: number;
}

interface Layer {
  /** How many generators. */
  width: number;
  moves: number;
  /** Of a defect, against the sum of the labels. */
  price: number;
}

/** So many generators make a square matrix at each position that is small enough for a table of ranks. */
const JOINT = 4;
const JOINT_SHARE = 0.7;
/** A single generator can always mend a defect with one more cell, so any price above 1 will do. */
const SINGLE_PRICE = 2;
/** Temperatures, in prices of a defect. */
const [HOTTEST, COLDEST] = [0.3, 0.08];
/** A rise of so many temperatures is refused without a draw. */
const HOPELESS = 16;
const MOVES_BETWEEN_CHECKS = 1024;

/** Times a syndrome, this puts it into the rows of the matrix that the bits of a label name. */
const SPREAD = Int32Array.from(range(1 << JOINT), (label) =>
  range(JOINT).reduce((spread, bit) => spread | (((label >> bit) & 1) << (JOINT * bit)), 0),
);

let jointRanks: Uint8Array | undefined;
const SINGLE_RANKS = new Uint8Array(1 << 12).fill(1, 1);

function rankTable(): Uint8Array {
  const ranks = new Uint8Array(1 << (JOINT * JOINT));
  for (let matrix = 1; matrix < ranks.length; matrix++) {
    const first = matrix & ((1 << JOINT) - 1);
    const rest = matrix >> JOINT;
    if (first === 0) ranks[matrix] = ranks[rest];
    else ranks[matrix] = 1 + ranks[rest ^ (((rest >> lowestBit(first)) & SPREAD[(1 << JOINT) - 1]) * first)];
  }
  return ranks;
}

/**
 * Anneals some generators. `syndromes` has what a 1 in each place of each position adds, modulo the generators that
 * are settled and the complement. New generators are good at a position if their sums of syndromes are independent.
 */
function annealLayer(
  { cells, size, positions }: Torus,
  syndromes: Int32Array,
  { width, moves, price }: Layer,
  random: Random,
  checkpoint: () => void,
): Colouring {
  const ranks = width === 1 ? SINGLE_RANKS : (jointRanks ??= rankTable());
  const ofCell = positions.map((position, index) => syndromes[position * size + (index % size)]);
  const labels = new Int32Array(cells);
  const matrices = new Int32Array(cells);
  const best: Colouring = { labels: labels.slice(), defects: width * cells };
  let [defects, weight, bestWeight] = [best.defects, 0, 0];
  let isBestUnsaved = false;
  const [hottest, coldest] = [HOTTEST * price, COLDEST * price];
  let temperature = hottest;
  for (let move = 0; move < moves; move++) {
    if (move % MOVES_BETWEEN_CHECKS === 0) {
      checkpoint();
      temperature = hottest * (coldest / hottest) ** (move / moves);
    }
    const cell = move % cells;
    const change = width === 1 ? 1 : 1 + random.below((1 << width) - 1);
    const spread = SPREAD[change];
    let lost = 0;
    for (let index = cell * size; index < (cell + 1) * size; index++) {
      const matrix = matrices[positions[index]];
      lost += ranks[matrix] - ranks[matrix ^ (spread * ofCell[index])];
    }
    const gained = (labels[cell] ^ change) - labels[cell];
    const rise = price * lost + gained;
    if (rise > HOPELESS * temperature) continue;
    if (rise > 0 && random.below(2 ** 30) >= 2 ** 30 * Math.exp(-rise / temperature)) continue;
    // Copying waits until the best is about to be left, as most improvements are followed by another.
    if (isBestUnsaved && (lost || gained) > 0) {
      best.labels.set(labels);
      isBestUnsaved = false;
    }
    for (let index = cell * size; index < (cell + 1) * size; index++)
      matrices[positions[index]] ^= spread * ofCell[index];
    labels[cell] ^= change;
    defects += lost;
    weight += gained;
    if ((defects - best.defects || weight - bestWeight) < 0) {
      best.defects = defects;
      bestWeight = weight;
      isBestUnsaved = true;
    }
  }
  if (isBestUnsaved) best.labels.set(labels);
  return best;
}

/** Divides the syndromes of each position by that of a generator, which takes one bit out of them. */
function settle({ cells, size, members }: Torus, syndromes: Int32Array, generator: Int32Array): void {
  for (let start = 0; start < cells * size; start += size) {
    let sum = 0;
    for (let index = start; index < start + size; index++)
      sum ^= generator[members[index]] * syndromes[index];
    const pivot = sum === 0 ? 0 : lowestBit(sum);
    for (let index = start; index < start + size; index++) {
      const reduced = (syndromes[index] >> pivot) & 1 ? syndromes[index] ^ sum : syndromes[index];
      syndromes[index] = ((reduced >> (pivot + 1)) << pivot) | (reduced & ((1 << pivot) - 1));
    }
  }
}

/** `strictness` is the price of a defect in the last generators, in cells of the lightest of them. */
export function annealGenerators(
  torus: Torus,
  moves: number,
  strictness: number,
  random: Random,
  checkpoint: () => void,
): Colouring {
  const { cells, size } = torus;
  const syndromes = Int32Array.from({ length: cells * size }, (_, index) =>
    index % size === 0 ? (1 << (size - 1)) - 1 : 1 << ((index % size) - 1),
  );
  const singles = Math.max(size - 1 - JOINT, 0);
  const result: Colouring = { labels: new Int32Array(cells), defects: 0 };
  for (let layer = 0; layer <= singles; layer++) {
    const isLast = layer === singles;
    const width = isLast ? size - 1 - singles : 1;
    const share = singles === 0 ? 1 : isLast ? JOINT_SHARE : (1 - JOINT_SHARE) / singles;
    const price = width === 1 ? SINGLE_PRICE : strictness * 2 ** (width - 1);
    const { labels, defects } = annealLayer(
      torus,
      syndromes,
      { width, moves: share * moves, price },
      random,
      checkpoint,
    );
    result.labels = result.labels.map((label, cell) => (label << width) | labels[cell]);
    result.defects += defects;
    if (!isLast) settle(torus, syndromes, labels);
  }
  return result;
}
