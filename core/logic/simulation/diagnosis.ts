/**
 * Which faults predict a fail log best. Only faults in the fan-in of a failing value are suspects; they meet the
 * failing patterns first, and the passing ones only while they can still be among the best.
 */
import { countBits, lowestBit, wordsFor } from "../../engines/bits.ts";
import { indices } from "../../engines/int-list.ts";
import { smallestCover } from "../../engines/set-cover.ts";
import { type FaultyNetwork, STRIDE } from "../network/network.ts";
import { pickPatterns } from "../patterns/patterns.ts";
import { type FailingBit, failureFinder, type Trial } from "./responses.ts";

export interface Candidate {
  fault: number;
  explained: number;
  missed: number;
  extra: number;
}

export interface Diagnosis {
  /** By missed + extra, and then by number: the best that were asked for, and all that are exact. */
  candidates: Candidate[];
  /** How many failing patterns some single fault predicts precisely, and the fewest faults that do so for all of them. */
  explainedPatterns: number;
  multiplet: number[];
}

interface Tally {
  explained: Int32Array;
  extra: Int32Array;
  /** For each pattern that has any, the faults that predict precisely its failing bits. */
  explainers: Map<number, number[]>;
}

function suspectsOf({ network, rules }: FaultyNetwork, log: FailingBit[]): Int32Array {
  const reaches = new Uint8Array(network.size);
  for (const { observed } of log) reaches[network.observed[observed] >> 1] = 1;
  for (let node = network.size - 1; node >= 0; node--) {
    for (let pin = 1; pin < STRIDE && reaches[node] === 1; pin++)
      reaches[network.nodes[STRIDE * node + pin] >> 1] = 1;
  }
  return indices(rules.count).filter((fault) =>
    rules.flipped
      .subarray(rules.ruleStarts[fault], rules.ruleStarts[fault + 1])
      .some((node) => reaches[node] === 1),
  );
}

/** A fault is given up once it has more extra bits than `allowanceOf` it. */
function tally(
  trial: Trial,
  log: FailingBit[],
  faults: Int32Array,
  allowanceOf: (fault: number) => number,
  checkpoint: () => void,
): Tally {
  const { count } = trial.faulty.rules;
  const found: Tally = {
    explained: new Int32Array(count),
    extra: new Int32Array(count),
    explainers: new Map(),
  };
  const failuresIn = failureFinder(trial, checkpoint);
  let live = faults;
  for (let word = 0, next = 0; word < wordsFor(trial.patterns.count) && live.length > 0; word++) {
    const logged = new Map<number, number>();
    const loggedCounts = new Int32Array(32);
    for (; next < log.length && log[next].pattern >> 5 === word; next++) {
      const { pattern, observed } = log[next];
      logged.set(observed, (logged.get(observed) ?? 0) | (1 << pattern));
      loggedCounts[pattern % 32]++;
    }
    const matches = new Int32Array(32);
    for (const [fault, failures] of failuresIn(word, live)) {
      let [matched, wrong] = [0, 0];
      for (let at = 0; at < failures.length; at += 2) {
        const agreed = failures[at + 1] & (logged.get(failures[at]) ?? 0);
        found.explained[fault] += countBits(agreed);
        found.extra[fault] += countBits(failures[at + 1] ^ agreed);
        matched |= agreed;
        wrong |= failures[at + 1] ^ agreed;
        for (let rest = agreed; rest !== 0; rest &= rest - 1) matches[lowestBit(rest)]++;
      }
      for (let rest = matched & ~wrong; rest !== 0; rest &= rest - 1) {
        const place = lowestBit(rest);
        if (matches[place] === loggedCounts[place] && !found.explainers.get(32 * word + place)?.push(fault))
          found.explainers.set(32 * word + place, [fault]);
      }
      if (matched !== 0) matches.fill(0);
    }
    live = live.filter((fault) => found.extra[fault] <= allowanceOf(fault));
  }
  return found;
}

function ranked(
  faults: Int32Array,
  { explained, extra }: Tally,
  missedOf: (fault: number) => number,
): Candidate[] {
  return Array.from(faults, (fault) => ({
    fault,
    explained: explained[fault],
    missed: missedOf(fault),
    extra: extra[fault],
  })).sort((one, other) => one.missed + one.extra - (other.missed + other.extra) || one.fault - other.fault);
}

/** `log` is sorted by pattern. */
export function diagnose(trial: Trial, log: FailingBit[], wanted: number, checkpoint: () => void): Diagnosis {
  const { faulty, patterns, clocking } = trial;
  const failing = [...new Set(log.map(({ pattern }) => pattern))];
  const places = new Map(failing.map((pattern, place) => [pattern, place]));
  // Without scan a fault may reach a failing value through the state, and no pattern can be left out.
  const suspects = clocking && log.length > 0 ? indices(faulty.rules.count) : suspectsOf(faulty, log);
  const first = clocking
    ? tally(trial, log, suspects, () => Infinity, checkpoint)
    : tally(
        { faulty, patterns: pickPatterns(patterns, failing) },
        log.map(({ pattern, observed }) => ({ pattern: places.get(pattern) as number, observed })),
        suspects,
        () => Infinity,
        checkpoint,
      );
  const missedOf = (fault: number): number => log.length - first.explained[fault];
  const scoreOf = ({ missed, extra }: Candidate): number => missed + extra;
  let candidates = ranked(
    suspects.filter((fault) => first.explained[fault] > 0),
    first,
    missedOf,
  );
  if (!clocking) {
    const completed = (some: Candidate[], worst: number): Candidate[] => {
      const faults = Int32Array.from(some, ({ fault }) => fault);
      return ranked(
        faults,
        tally(trial, log, faults, (fault) => worst - missedOf(fault), checkpoint),
        missedOf,
      );
    };
    const likely = completed(candidates.slice(0, 4 * wanted), Infinity).slice(0, wanted);
    const worst = likely.reduce((most, candidate) => Math.max(most, scoreOf(candidate)), 0);
    candidates = completed(
      candidates.filter((candidate) => scoreOf(candidate) <= worst),
      worst,
    );
  }
  const rows = [...first.explainers.values()].map((faults) => faults.sort((one, other) => one - other));
  return {
    candidates: candidates.filter((candidate, rank) => rank < wanted || scoreOf(candidate) === 0),
    explainedPatterns: rows.length,
    multiplet: smallestCover(rows, { checkpoint }).chosen,
  };
}
