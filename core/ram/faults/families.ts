/** Enumerates the systematic fault families, as lines of the fault notation with their classes. */
import { combinations, product, range } from "../../engines/combinatorics.ts";

export interface FaultLine {
  group: string;
  text: string;
}

/** What linking needs to know of a primitive. */
export interface FamilyMember extends FaultLine {
  cellCount: number;
  operations: string[];
  /** If it ends in a read of the victim: each operation after the value held before it, and then F/R. */
  victimRead?: { history: string; effect: string };
}

interface Sequence {
  start: number;
  operations: string[];
  /** Each operation after the value held before it: "0w1 1r1". */
  history: string[];
  leaves: number;
}

function states(cellCount: number): number[][] {
  return [...product(range(cellCount).map(() => [0, 1]))];
}

function sequences(operationCount: number): Sequence[] {
  if (operationCount === 0)
    return [0, 1].map((start) => ({ start, operations: [], history: [], leaves: start }));
  return sequences(operationCount - 1).flatMap(({ start, operations, history, leaves }) =>
    ["w0", "w1", `r${leaves}`].map((next) => ({
      start,
      operations: [...operations, next],
      history: [...history, `${leaves}${next}`],
      leaves: Number(next[1]),
    })),
  );
}

/** The wrong outcomes of a sequence on the victim: the classes for one cell and for several, and F/R. */
function victimEffects({ history, leaves }: Sequence): [single: string, coupled: string, effect: string][] {
  const wrong = 1 - leaves;
  const last = history.at(-1);
  if (last === undefined) return [["SF", "CFst", `${wrong}/-`]];
  if (last[1] === "w")
    return [last[0] === last[2] ? ["WDF", "CFwd", `${wrong}/-`] : ["TF", "CFtr", `${wrong}/-`]];
  return [
    ["RDF", "CFrd", `${wrong}/${wrong}`],
    ["DRDF", "CFdrd", `${wrong}/${leaves}`],
    ["IRF", "CFir", `${leaves}/${wrong}`],
  ];
}

/** Every primitive on so many cells with exactly so many operations, on the victim or the first aggressor. */
export function family(cellCount: number, operationCount: number): FamilyMember[] {
  const prefix = operationCount > 1 ? "d" : "";
  const onAggressor: FamilyMember[] = [];
  const onVictim: FamilyMember[] = [];
  for (const sequence of sequences(operationCount)) {
    const { operations, history } = sequence;
    const written = sequence.start + operations.join("");
    for (const others of states(cellCount - 1)) {
      if (cellCount > 1 && operationCount > 0) {
        const text = `<${[written, ...others].join(";")}/${1 - others[others.length - 1]}/->`;
        onAggressor.push({ group: `${prefix}CFds`, text, cellCount, operations });
      }
      for (const [single, coupled, effect] of victimEffects(sequence)) {
        const group = prefix + (cellCount === 1 ? single : coupled);
        const victimRead = effect.endsWith("-") ? undefined : { history: history.join(" "), effect };
        onVictim.push({
          group,
          text: `<${[...others, written].join(";")}/${effect}>`,
          cellCount,
          operations,
          victimRead,
        });
      }
    }
  }
  return [...onAggressor, ...onVictim];
}

/** Two primitives that the same read would fire, with different results, cannot both be present. */
function contradict({ victimRead: first }: FamilyMember, { victimRead: second }: FamilyMember): boolean {
  if (!first || !second || first.effect === second.effect) return false;
  return first.history.endsWith(second.history) || second.history.endsWith(first.history);
}

/** Unordered pairs of different primitives on one victim, classed by how many of the two have an aggressor. */
export function linkedPairs(members: FamilyMember[]): FaultLine[] {
  const pairs: FaultLine[] = [];
  members.forEach((first, index) => {
    for (const second of members.slice(index + 1)) {
      if (contradict(first, second)) continue;
      pairs.push({
        group: `LF${first.cellCount + second.cellCount - 1}`,
        text: `${first.text}*${second.text}`,
      });
    }
  });
  return pairs;
}

export interface VectorFault extends FaultLine {
  victim: number;
  becomes: number;
}

/** Every victim, state and transition write of a group of cells, in the vector form. */
export function vectorFaults(cellCount: number): VectorFault[] {
  const cells = range(cellCount);
  return [...product<number | number[]>([cells, cells, states(cellCount)])].map((choice) => {
    const [victim, written, state] = choice as [number, number, number[]];
    const before = state.map((value, cell) => (cell === written ? "↑↓"[value] : value));
    const after = state.map((value, cell) => value ^ Number(cell === written) ^ Number(cell === victim));
    const group = victim === written ? "SCF" : "TCF";
    return { group, text: `<${before.join()}:${after.join()}>`, victim, becomes: after[victim] };
  });
}

/** Pairs of vector faults that drive one victim to opposite values. */
export function linkedVectorFaults(cellCount: number): FaultLine[] {
  return [...combinations(vectorFaults(cellCount), 2)]
    .filter(([first, second]) => first.victim === second.victim && first.becomes !== second.becomes)
    .map(([first, second]) => ({
      group: `victim-${"ijkl"[first.victim]}`,
      text: `${first.text} * ${second.text}`,
    }));
}
