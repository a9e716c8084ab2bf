/** Random processes, each as a process of the reference with its `text` in a script. */
import * as plain from "./reference-spaces.ts";
import { chance, pick, several, shuffled } from "./trials.ts";

const ACTIONS = ["a", "b", "c", "d"];
const TYPES = { [plain.ERROR]: "t", [plain.REJECT]: "s", [plain.GOAL]: "st" };
const CONNECTIVES = {
  "&": (x, y) => x && y,
  "|": (x, y) => x || y,
  "^": (x, y) => x !== y,
  "->": (x, y) => !x || y,
  "<->": (x, y) => x === y,
};

export const randomWord = (random, most, actions = ACTIONS) =>
  several(random.below(most + 1), () => pick(random, actions));
export const spellWord = (word) => `(ar) ${word.length}: ${word.join(" ")}`;

function randomTable(random) {
  const [actions, size] = [shuffled(random, ACTIONS).slice(0, 1 + random.below(3)), 1 + random.below(4)];
  const percent = chance(random, 30) ? 25 : 0;
  const someStates = () => [...new Set(several(chance(random, percent) ? 2 : 1, () => random.below(size)))];
  const codes = several(size, () => pick(random, [plain.GOAL, plain.GOAL, plain.ERROR, plain.REJECT]));
  const [initials, edges] = [
    someStates(),
    several(size, () => Object.fromEntries(actions.map((action) => [action, someStates()]))),
  ];
  const rows = edges.map((row) => actions.flatMap((action) => row[action].map((to) => `${action} ${to}`)));
  const text = `(pr) ${actions.length} actions; ${size} states; ${rows.flat().length} edges; actions: ${actions.join(", ")};
    states: ${codes.map((code, state) => `${state} ${TYPES[code]}${initials.includes(state) ? "i" : ""}`).join(", ")};
    edges: ${rows.map((row, state) => `from ${state}: ${row.join(", ")}`).join("; ")}.`;
  return { ...plain.table(actions, codes, initials, edges), text };
}

function randomFormula(random, names) {
  if (names.length === 1) {
    const isNegated = chance(random, 30);
    return {
      text: isNegated ? `! ${names[0]}` : names[0],
      value: (values) => Boolean(values[names[0]]) !== isNegated,
    };
  }
  const connective = pick(random, Object.keys(CONNECTIVES));
  const [left, right] = [names.slice(0, 1), names.slice(1)].map((own) => randomFormula(random, own));
  return {
    text: `${connective} ${left.text} ${right.text}`,
    value: (values) => CONNECTIVES[connective](left.value(values), right.value(values)),
  };
}

function randomGate(random) {
  const [names, isInertial] = [shuffled(random, ACTIONS).slice(0, 2 + random.below(2)), chance(random, 40)];
  const [output, { text, value }] = [pick(random, names), randomFormula(random, names)];
  return {
    ...plain.gate(names, output, value, isInertial),
    text: `(${isInertial ? "inertial" : "hazard-intolerant"}) (Br) ${text} ${spellWord([output])}`,
  };
}

function randomConstraint(random) {
  const actions = shuffled(random, ACTIONS).slice(0, 3 + random.below(2));
  const [shared, cut] = [[pick(random, actions), ...randomWord(random, 1, actions)], 1 + random.below(2)];
  const [slow, quick] = [actions.slice(0, cut), actions.slice(cut)].map((own) => [
    ...shared,
    pick(random, own),
    ...randomWord(random, 1, own),
  ]);
  const word = randomWord(random, 2, actions);
  return {
    ...plain.constrained(plain.hypercube(actions), word, slow, quick),
    text: `(cc) (hypercube) ${[actions, word, slow, quick].map(spellWord).join(" ")}`,
  };
}

export function randomProcess(random, depth) {
  const shape = random.below(depth > 0 ? 10 : 5);
  if (shape < 5) return [randomTable, randomTable, randomGate, randomGate, randomConstraint][shape](random);
  const first = randomProcess(random, depth - 1);
  if (shape === 5) return { ...plain.reflection(first), text: `- ${first.text}` };
  if (shape === 6) {
    const word = randomWord(random, 3, first.actions);
    return { ...plain.quotient(first, word), text: `(quot) ${first.text} ${spellWord(word)}` };
  }
  const second = randomProcess(random, depth - 1);
  const text =
    shape === 7
      ? `(prodP) (add) (add) (empty) ${first.text} ${second.text}`
      : `* ${first.text} ${second.text}`;
  return { ...plain.product(first, second), text };
}
