/** Tour files: the binary state after each step, with `restart STATE` for a jump and `#` for comments. */
import type { DocumentKind, Source, Warn } from "../../analysis/contract.ts";
import { inputError, limitError } from "../../analysis/errors.ts";
import { formatCount, plural } from "../../analysis/format.ts";
import { type Line, linesOf } from "../../text/lines.ts";
import { checkTour, MAX_TOUR_BITS, type Step, type Tour } from "./tour.ts";

interface Word {
  text: string;
  line: Line;
  offset: number;
}

const EXPECTED = 'Expected a state of 0s and 1s, or "restart" and a state.';
const isState = ({ text }: Word): boolean => /^[01]+$/.test(text);
const isRestart = ({ text }: Word): boolean => text.toLowerCase() === "restart";

function refuse({ line, offset, text }: Word, message: string, hint?: string): never {
  throw line.error(offset, text.length, message, hint);
}

/** Lines before the first that holds a state are titles, unless they begin like a mistyped state. */
function wordsOf(source: Source, warn: Warn): Word[] {
  const words: Word[] = [];
  for (const line of linesOf(source)) {
    const matches = line.text.replace(/#.*/, "").matchAll(/[^\s,;"'“”]+/g);
    const own = Array.from(matches, (match) => ({ text: match[0], line, offset: match.index }));
    const mayBeTitle = words.length === 0 && own.length > 0 && !isRestart(own[0]);
    if (mayBeTitle && !/^[01]/.test(own[0].text) && !own.slice(-2).every(isState)) line.skipAsTitle(warn);
    else for (const word of own) words.push(word);
  }
  return words;
}

function valueOf(word: Word, bits: number): number {
  const { text, line, offset } = word;
  if (!isState(word)) refuse(word, `"${text.slice(0, 80)}" is not a state`, EXPECTED);
  if (text.length !== bits)
    refuse(
      word,
      `this state has ${plural(text.length, "bit")}, and the first has ${bits}`,
      "Write every state in full, with its leading zeros.",
    );
  if (bits > MAX_TOUR_BITS)
    throw limitError(`a state may have at most ${MAX_TOUR_BITS} bits`, undefined, line.locate(offset, bits));
  return parseInt(text, 2);
}

export function readTour(source: Source, warn: Warn): Tour {
  const words = wordsOf(source, warn);
  if (words.length === 0) throw inputError(`${source.name} lists no states.`, EXPECTED);
  const bits = words.find(isState)?.text.length ?? 0;
  const steps: Step[] = [];
  let state = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (isRestart(word)) {
      if (++index === words.length) refuse(word, '"restart" needs the state to jump to');
      state = valueOf(words[index], bits);
    } else {
      const from = state;
      state = valueOf(word, bits);
      steps.push({ from, to: state });
      if (index === 0 && state === 0)
        warn(`${source.name}: a tour starts at ${word.text} without listing it, so step 1 is a bad step.`);
    }
  }
  return { bits, steps };
}

export const tourKind: DocumentKind = {
  id: "cam-tour",
  noun: "tour",
  folder: "Tours",
  extensions: [".tour"],
  template: "# The state after each step. A tour starts at all zeros.\n01 11 10 00\n10 11 01 00\n",
  // Rows of bits are also patterns and backgrounds, so only a restart tells.
  recognise: (text) => /^[ \t]*restart[ \t]+[01]+\b/im.test(text),
  check(source, warn) {
    const { steps, edges, covered, badSteps } = checkTour(readTour(source, warn));
    const bad = badSteps.length > 0 ? `, ${formatCount(badSteps.length)} of them bad` : "";
    return `${plural(steps, "step")}${bad}; ${formatCount(covered)} of ${plural(edges, "edge")}`;
  },
};
