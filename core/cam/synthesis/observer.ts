/**
 * The automaton of the tests that detect one fault, as in the Observer program of Sidorowicz and Brzozowski. Its states
 * are pairs of what is known of the good memory and the set of faulty states that have passed every check so far.
 */
import { lowBits, lowestBit, wordsFor } from "../../engines/bits.ts";
import type { Budget } from "../../engines/budget.ts";
import { StateSet } from "../../engines/explorer/state-set.ts";
import { type Advance, type Automaton, minimised, unfold } from "./automaton.ts";
import type { FaultyTable, GoodTable } from "./tables.ts";

const EMPTY = 0;

export function observerOf(good: GoodTable, faulty: FaultyTable, moves: number, budget: Budget): Automaton {
  const sets = new StateSet(wordsFor(faulty.size), budget, 16 * moves);
  const [members, image] = [new Int32Array(sets.words), new Int32Array(sets.words)];
  const include = (state: number): void => void (image[state >>> 5] |= 1 << state);
  sets.add(members);
  const atPowerUp = sets.add(members.map((_, word) => lowBits(faulty.powerUps - 32 * word)));

  const advance: Advance = (pair, move) => {
    const arc = pair[0] * moves + move;
    sets.read(pair[1], members);
    image.fill(0);
    for (let word = 0; word < members.length; word++)
      for (let rest = members[word]; rest !== 0; rest &= rest - 1)
        faulty.eachPassing(32 * word + lowestBit(rest), move, good.checkOf[arc], include);
    pair[1] = sets.add(image);
    pair[0] = pair[1] === EMPTY ? 0 : good.next[arc];
  };
  return minimised(unfold([0, atPowerUp], moves, advance, budget), budget);
}
