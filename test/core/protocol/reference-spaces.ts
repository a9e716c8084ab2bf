/** Process spaces. A process is { actions, start, step(state, action), code(state) }, and steps only on its own actions. */
import { closure, explore, sorted } from "./reference-search.ts";
import { advance } from "./reference-verify.ts";

export const [ERROR, REJECT, GOAL] = [2, 4, 6];

export const stepOf = (process) => (state, action) =>
  process.actions.includes(action) ? process.step(state, action) : state;
export const stateAfter = (process, word) => word.reduce(stepOf(process), process.start);

/** `edges[state][action]` lists the successors. A word is accessible or acceptable if some path makes it so. */
export const table = (actions, codes, initials, edges) => ({
  actions,
  start: sorted(initials),
  step: (set, action) => sorted(set.flatMap((state) => edges[state][action])),
  code: (set) => set.reduce((code, state) => code | codes[state], 0),
});

export const reflection = (process) => ({
  ...process,
  code: (state) => ({ [ERROR]: REJECT, [REJECT]: ERROR, [GOAL]: GOAL })[process.code(state)],
});

export const quotient = (process, word) => ({ ...process, start: stateAfter(process, word) });

export const product = (...factors) => ({
  actions: sorted(factors.flatMap(({ actions }) => actions)),
  start: factors.map(({ start }) => start),
  step: (states, action) => factors.map((factor, index) => stepOf(factor)(states[index], action)),
  code(states) {
    const codes = factors.map((factor, index) => factor.code(states[index]));
    return [ERROR, REJECT].find((code) => codes.includes(code)) ?? GOAL;
  },
});

export const hypercube = (actions) => ({
  actions,
  start: Object.fromEntries(actions.map((action) => [action, 0])),
  step: (values, action) => ({ ...values, [action]: 1 - values[action] }),
  code: () => GOAL,
});

/** A trap is its own code. */
export function gate(actions, output, isUnstable, isInertial) {
  const cube = hypercube(actions);
  return {
    ...cube,
    step(values, action) {
      if (typeof values === "number") return values;
      const next = cube.step(values, action);
      if (action === output) return isUnstable(values) ? next : ERROR;
      return !isInertial && isUnstable(values) && !isUnstable(next) ? REJECT : next;
    },
    code: (values) => (typeof values === "number" ? values : isUnstable(values) ? ERROR : GOAL),
  };
}

export function constrained(process, word, slow, quick) {
  const base = JSON.stringify(stateAfter(process, word));
  return {
    actions: process.actions,
    start: [process.start, null],
    step(state, action) {
      if (state === ERROR) return state;
      const position = advance({ slow, quick }, state[1], action, JSON.stringify(state[0]) === base);
      return position === "blocked" ? ERROR : [process.step(state[0], action), position];
    },
    code: (state) => (state === ERROR ? ERROR : process.code(state[0])),
  };
}

export const nodesOf = (process) =>
  explore(
    [process.start],
    (state) => process.actions.map((label) => ({ label, state: process.step(state, label) })),
    JSON.stringify,
    500,
  );

export const shortestReject = (process) =>
  nodesOf(process).find(({ state }) => process.code(state) === REJECT)?.depth;

/** For each state on the way, its code, and the code that it shares with all that follow or else 0. */
export function codesAlong(process, word) {
  const visited = [nodesOf(process)[0]];
  for (const action of word)
    visited.push(visited.at(-1).edges.find(({ label }) => label === action)?.to ?? visited.at(-1));
  const codeOf = ({ state }) => process.code(state);
  return {
    codes: visited.map(codeOf),
    traps: visited.map((node) =>
      closure([node]).every((later) => codeOf(later) === codeOf(node)) ? codeOf(node) : 0,
    ),
  };
}
