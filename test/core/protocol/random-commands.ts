/** Random trace commands and networks of them, as trees for the reference and as text. */
import { alphabetOf, commandOf } from "./reference-commands.ts";
import { chance, pick, several, shuffled, someOf } from "./trials.ts";

const LOOSEST_FIRST = ["|", ";", "||", "proj", "pref"];

/** With no more brackets than the precedence needs. */
export function spell([operator, first, second], around = 0) {
  if (operator === "eps") return operator;
  if (operator === "!?") return `!${first}?`;
  if (operator === "?" || operator === "!") return first + operator;
  if (operator === "[]") return `[${spell(first)}]`;
  const level = LOOSEST_FIRST.indexOf(operator === "reflect" ? "pref" : operator);
  const left = spell(first, level);
  const text =
    level === 4
      ? `${operator} ${left}`
      : level === 3
        ? `${left} proj {${second}}`
        : `${left} ${operator} ${spell(second, level)}`;
  return level < around ? `(${text})` : text;
}

export function randomTree(
  random,
  atoms,
  depth,
  operators = ["|", ";", ";", "||", "||", "[]", "pref", "reflect", "proj"],
) {
  if (depth === 0 || chance(random, 10)) return chance(random, 5) ? ["eps"] : pick(random, atoms);
  const [operator, operand] = [
    pick(random, operators),
    () => randomTree(random, atoms, depth - 1, operators),
  ];
  if (operator === "proj")
    return [
      operator,
      operand(),
      [...new Set([pick(random, atoms), ...someOf(random, atoms)].map(([, symbol]) => symbol))],
    ];
  return ["|", ";", "||"].includes(operator) ? [operator, operand(), operand()] : [operator, operand()];
}

const joined = (operator, trees) => trees.reduce((left, right) => [operator, left, right]);

/** Prefix-closed, and with exactly these alphabets. */
export function randomComponent(random, inputs, outputs) {
  const [reads, writes] = [inputs.map((symbol) => ["?", symbol]), outputs.map((symbol) => ["!", symbol])];
  const atoms = [...reads, ...writes];
  const phase = (own) =>
    own.length > 0 ? [joined(pick(random, ["||", "||", "|", ";"]), shuffled(random, own))] : [];
  const round = chance(random, 75)
    ? joined(";", [...phase(reads), ...phase(writes)])
    : joined(";", shuffled(random, atoms));
  const body = chance(random, 75)
    ? round
    : [pick(random, ["|", ";"]), round, randomTree(random, atoms, 1, ["|", ";", "||"])];
  return ["pref", chance(random, 90) ? ["[]", body] : body];
}

/** Mostly closed. Half of the specifications are the network's own weave, so that many hold. */
export function randomDecomposition(random) {
  const [inputs, outputs, trees] = [["a", ...someOf(random, ["b"], 30)], [], []];
  let unread = [...inputs];
  for (const index of several(1 + random.below(3), (own) => own)) {
    const reads = [...new Set([unread[0], ...someOf(random, unread, 60), ...someOf(random, inputs, 10)])];
    const writes = [
      `x${index}`,
      ...someOf(random, [`y${index}`], 25),
      ...someOf(random, ["x0"], index > 0 ? 4 : 0),
    ];
    unread = [...new Set([...unread.filter((symbol) => !reads.includes(symbol)), ...writes])];
    trees.push(
      randomComponent(
        random,
        reads,
        writes.filter((symbol) => !reads.includes(symbol)),
      ),
    );
  }
  outputs.push(...unread.filter((symbol) => !inputs.includes(symbol)));
  const order = randomComponent(random, inputs, outputs);
  const members = trees.map((tree, index) => ({ ...commandOf(tree), name: `M${index}` }));
  const isWeavable = outputs.every((symbol) => !members.some((member) => member.inputs.includes(symbol)));
  const wanted =
    isWeavable && chance(random, 50)
      ? ["proj", joined("||", [order, ...trees]), alphabetOf({ inputs, outputs })]
      : order;
  return {
    members,
    specification: commandOf(wanted),
    files: {
      "network.tc": trees.map((tree, index) => `component M${index} = ${spell(tree)}\n`).join(""),
      "wanted.tc": `component Wanted = ${spell(wanted)}\n`,
    },
  };
}
