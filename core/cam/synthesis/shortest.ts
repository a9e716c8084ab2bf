/** The shortest test that detects every detectable fault of a list. */
import { limitError, type Problem, untilLimit } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { type Budget, ifItFits } from "../../engines/budget.ts";
import type { Fault } from "../faults/model.ts";
import type { Cam, Init } from "../model.ts";
import { shortestAccepted } from "./automaton.ts";
import { type Demand, Essentials, groupsOf } from "./grouping.ts";
import { classesOf, type Repertoire, repertoireOf } from "./moves.ts";
import { observerOf } from "./observer.ts";
import { Search } from "./search.ts";
import { symmetriesOf } from "./symmetry.ts";
import { faultyTable, goodTable } from "./tables.ts";

export interface SynthesisOptions {
  init: Init;
  maxLength?: number;
  budget: Budget;
  /** For each attempt, the most entries in the table of a group of faults. All but the last give up after a while. */
  rounds?: number[];
}

export interface Synthesis {
  /** By id, a shortest test of each fault alone, or null if it has none. After a limit, some may be missing. */
  alone: Map<string, string[] | null>;
  /** Absent if a limit was reached, or if no one test detects them all. */
  test?: string[];
  /** No test is shorter. */
  lowerBound: number;
  limit?: Problem;
}

const ROUNDS = [2 ** 14, 2 ** 18, 2 ** 21];
/** An attempt searches about as long as the next would take to build its tables. */
const STEPS_FOR_AN_ENTRY = 2;
/** Each fault is in two groups, and all groups together take at most half of the memory. */
const BYTES_FOR_AN_ENTRY = 16;
/** The most transitions of the good memory. Each fault takes several times as many. */
const MOST_TRANSITIONS = 3_000_000;

function refuseIfLarge({ words, bits, cell, valid }: Cam): void {
  const states = (cell === "ternary" ? 4 : 3) ** (words * bits) * (valid ? 3 ** words : 1);
  if (states * (words + 1) * 3 ** bits > MOST_TRANSITIONS)
    throw limitError(
      `A memory of ${formatCount(words)} × ${plural(bits, `${cell} cell`)} is too large to search for a shortest test.`,
      "Choose a few cells with --words and --bits, such as 2 and 2.",
    );
}

function spelled({ moves }: Repertoire, test: number[]): string[] {
  return test.map((move) => moves[move].text);
}

function demandsOf(
  repertoire: Repertoire,
  faults: Iterable<Fault>,
  { init, budget }: SynthesisOptions,
  found: Synthesis,
): Demand[] {
  const good = goodTable(repertoire, budget);
  const essentials = new Essentials(budget);
  for (const { id, behaviour } of faults) {
    const rest = { ...budget, bytes: budget.bytes - essentials.bytes };
    const automaton = observerOf(
      good,
      faultyTable(repertoire, good, behaviour, init, rest),
      repertoire.moves.length,
      rest,
    );
    const test = shortestAccepted(automaton);
    found.alone.set(id, test ? spelled(repertoire, test) : null);
    found.lowerBound = Math.max(found.lowerBound, test?.length ?? 0);
    if (test) essentials.add({ automaton, test });
  }
  return essentials.demands;
}

function synthesise(cam: Cam, faults: Iterable<Fault>, options: SynthesisOptions, found: Synthesis): void {
  const { budget, init, maxLength = Infinity, rounds = ROUNDS } = options;
  refuseIfLarge(cam);
  const repertoire = repertoireOf(cam);
  const demands = demandsOf(repertoire, faults, options, found);
  const automata = demands.map(({ automaton }) => automaton);
  // From a fixed power-up there may be no test at all, which only a search of every move can show.
  const symmetries = init === "any" ? symmetriesOf(repertoire, automata) : [];

  const round = (entries: number, steps: number): true => {
    const affordable = budget.bytes / (BYTES_FOR_AN_ENTRY * demands.length);
    const groups = groupsOf(demands, Math.min(entries, affordable) / repertoire.moves.length, budget);
    if (!groups) return true;
    const search = new Search(groups, classesOf(repertoire), { ...budget, steps });
    for (
      found.lowerBound = Math.max(found.lowerBound, search.lowerBound);
      found.lowerBound <= maxLength;
      found.lowerBound++
    ) {
      const test = search.within(found.lowerBound, symmetries);
      found.test = test && spelled(repertoire, test);
      if (test || search.hasRunDry()) return true;
    }
    throw limitError(
      `No test of at most ${plural(maxLength, "operation")} detects them all.`,
      "Raise the limit with --max-length.",
    );
  };
  if (!rounds.slice(0, -1).some((entries) => ifItFits(() => round(entries, entries * STEPS_FOR_AN_ENTRY))))
    round(rounds[rounds.length - 1], Infinity);
}

export function shortestTest(cam: Cam, faults: Iterable<Fault>, options: SynthesisOptions): Synthesis {
  const found: Synthesis = { alone: new Map(), lowerBound: 0 };
  found.limit = untilLimit(() => synthesise(cam, faults, options, found));
  return found;
}
