/** The shortest test by breadth-first search over the reference's sets of states, with nothing pruned. */
import { range } from "./reference-faults.ts";
import { checksIn, Memory, passes, statesIn } from "./reference.ts";

function movesOf(cam) {
  const patterns = range(cam.bits).reduce(
    (all) => all.flatMap((start) => [..."01x"].map((digit) => [...start, digit])),
    [[]],
  );
  const moveOf = (kind, address, digits = patterns[0]) => {
    const mask = digits.map((digit) => digit === "x" && (kind === "c" || cam.cell === "binary"));
    return { kind, address, mask, data: digits.map((digit, bit) => (mask[bit] ? "0" : digit)) };
  };
  return [
    ...patterns.map((digits) => moveOf("c", -1, digits)),
    ...range(cam.words).flatMap((word) => [
      ...patterns.map((digits) => moveOf("w", word, digits)),
      ...(cam.observe.includes("read") ? [moveOf("r", word)] : []),
      ...(cam.valid ? [moveOf("e", word)] : []),
    ]),
  ];
}

/** Null if the search runs dry, and undefined if it meets more than `most` nodes. */
export function plainLength(cam, faults, init, most = Infinity) {
  const [good, memories] = [new Memory(cam), faults.map((fault) => new Memory(cam, [fault], init))];
  const [moves, remembers] = [movesOf(cam), faults.some(({ type }) => type.endsWith("slow-fall"))];
  const seen = new Set();
  let layer = [
    { known: good.powerUps(true), sets: memories.map((memory) => memory.powerUps(true)), before: [] },
  ];
  for (let length = 0; layer.length > 0; length++) {
    if (layer.some(({ sets }) => sets.every(({ size }) => size === 0))) return length;
    const next = [];
    for (const { known, sets, before } of layer)
      for (const move of moves) {
        const outcomes = good.stepAll(known, move);
        const checks = checksIn(cam, outcomes);
        const node = {
          known: statesIn(outcomes),
          sets: sets.map((set, place) =>
            statesIn(memories[place].stepAll(set, move, before).filter((outcome) => passes(outcome, checks))),
          ),
          before: remembers && move.kind === "c" ? [move] : [],
        };
        const key = JSON.stringify([[node.known, ...node.sets].map((set) => [...set].sort()), node.before]);
        if (seen.size < seen.add(key).size) next.push(node);
        if (seen.size > most) return undefined;
      }
    layer = next;
  }
  return null;
}
